//! The debugger, driven through a pseudo-terminal.

mod files;
pub mod pty;
mod stuck;

use std::fs;
use std::path::Path;

use pty::Pty;

use crate::shell::Shell;

const RIGHT: &str = "\x1b[C";
const DOWN: &str = "\x1b[B";

#[test]
fn a_user_steps_to_the_error_watches_panic_recover_and_rewinds() {
    let mut pty = Pty::alone("url -e 'http://w.c?s/a+b'");
    pty.sees("step 0/").press(RIGHT).sees("Read \"h\"");
    pty.press("e").sees("Syntax error: found \"/\"").press("3").sees("parser: panic");
    pty.press(RIGHT).sees("Discard \"/\": search_1 has no rule for it.");
    pty.press("G").sees("The parse has recovered").press("g").sees("step 0/").press("q");
    assert_eq!(pty.ends(), 0);
}

#[test]
fn the_terminal_is_given_back_however_the_debugger_ends() {
    for ending in ["q", "\x03", "TERM", "INT", "HUP"] {
        let mut pty = Pty::alone("expr");
        pty.sees("q quit");
        assert!(pty.screen().alternate_screen() && !pty.settings().contains("ICANON"));
        if ending.len() == 1 { pty.press(ending) } else { pty.signal(ending) }.ends();
        let screen = pty.screen();
        assert!(
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste(),
            "{ending:?}"
        );
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(pty.settings().contains("ICANON"), "{ending:?}");
    }
}

#[test]
fn the_start_screen_opens_examples_and_the_tour() {
    let mut pty = Pty::alone("");
    pty.sees("Examples").press(DOWN).sees("a + b * 2").press("\r").sees("start symbol Expr");
    pty.press("S").sees("Grammars").press("t").sees("Four broken addresses");
}

#[test]
fn piped_input_is_stepped_and_survives_any_resize() {
    let mut pty = Pty::script(Path::new("."), "echo '[1, 2]' | parsestep json");
    pty.sees("[1, 2]")
        .resize(2, 2)
        .press("l")
        .resize(160, 48)
        .sees("Tree")
        .press("G")
        .sees("is accepted");
}

#[test]
fn play_runs_by_itself_to_the_verdict() {
    Pty::alone("expr -e a").sees("step 0/").press("++++p").sees("is accepted");
}

#[test]
fn typed_lines_are_answered_one_by_one() {
    let mut pty = Pty::alone("parse expr --lines");
    pty.press("a + b\n")
        .sees("accepted   a + b")
        .press("a +\n")
        .sees("rejected   a +")
        .press("\x04");
    assert_eq!(pty.ends(), 1);
}

#[test]
fn continue_and_reverse_continue_stop_at_breakpoints() {
    let mut pty = Pty::alone("json -e '[11, 22, 33]' --break 'token number'");
    pty.sees("step 0/")
        .press("cc")
        .sees("Token number \"22\"")
        .press("C")
        .sees("Token number \"11\"");
    pty.press(":delete\r:break production 18\rc").sees("Expand more_elements → ε");
}

#[test]
fn a_conflict_opens_at_its_cell() {
    Pty::alone("dangling-else --conflict 1").sees("[3|4]").press("x").sees("your pick");
}

#[test]
fn a_saved_file_is_reloaded_and_a_broken_one_is_not() {
    let shell = Shell::new().with("g", "S -> a S | b").with("in", "a a c");
    let mut pty = Pty::open(&shell, "g in");
    pty.sees("step 0/").press("e").sees("Lexical error");
    fs::write(shell.path("g.new"), "S -> a S | b | c").unwrap();
    fs::rename(shell.path("g.new"), shell.path("g")).unwrap();
    pty.sees("Reloaded g").sees("matched a a   next");
    fs::write(shell.path("g"), "%token x /(/\nS -> x").unwrap();
    pty.sees("g:1:").press("G").sees("is accepted");
    fs::write(shell.path("in"), "a a a b").unwrap();
    pty.sees("Reloaded in").sees("matched a a a b");
}

#[test]
fn a_killed_recording_holds_every_finished_command_and_replays() {
    let shell = Shell::new().with("in", "http://w.c?s/a+b");
    let mut pty = Pty::open(&shell, "url in --record r");
    pty.sees("step 0/")
        .press("e3:note watch the slash\rG")
        .sees("has recovered")
        .signal("KILL")
        .ends();
    fs::remove_file(shell.path("in")).unwrap();
    shell.run(&["replay", "r", "--verify"]).says(0, &["4 commands"]);
    Pty::open(&shell, "replay r")
        .sees("replay 4/4 ended")
        .sees("watch the slash")
        .sees("has recovered");

    let recorded = shell.file("r");
    assert_eq!(Pty::open(&shell, "url --record r").sees("already exists").ends(), 2);
    assert_eq!(shell.file("r"), recorded);
    let shell = shell
        .with("torn", &recorded[..recorded.len() - 9])
        .with("other", recorded.replace("\"matched\":6", "\"matched\":5"));
    shell.run(&["replay", "torn", "--verify"]).says(0, &["warning", "3 commands"]);
    shell.run(&["replay", "other", "--verify"]).says(1, &["differs at line 2"]);
}

#[test]
fn save_stores_the_session_and_replaces_a_file_only_when_told_to() {
    let shell = Shell::new().with("r", "mine");
    let mut pty = Pty::open(&shell, "expr");
    pty.sees("step 0/").press("ll:save r\r").sees("r exists");
    assert_eq!(shell.file("r"), "mine");
    pty.press(":save! r\r").sees("Saved 2 commands");
    shell.run(&["replay", "r", "--verify"]).says(0, &["step 2"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_and_the_debugger_carries_on() {
    Pty::alone("expr --record /dev/full").sees("No space left").press("G").sees("is accepted");
}

#[test]
fn a_recording_sends_nothing_of_its_own_to_the_terminal() {
    let trick = r"\u001b]0;TRICK\u0007";
    let text = |name| format!(r#"{{"name":"{trick}","text":"{name} {trick}"}}"#);
    let header = format!(
        r#"{{"format":"parsestep-recording","version":1,"lex":"off","syn":"off","k":1,"tokens":false,"grammar":{},"input":{}}}"#,
        text("S -> a"),
        text("a")
    );
    let shell = Shell::new()
        .with("r", format!("{header}\n{{\"ms\":0,\"command\":\"note\",\"text\":\"{trick}\"}}\n"));
    let mut pty = Pty::open(&shell, "replay r");
    pty.sees("ended").sees("TRICK");
    assert!(!pty.raw.contains(&7) && !pty.raw.windows(2).any(|pair| pair == b"\x1b]"));
}

#[test]
fn no_color_and_ascii_are_obeyed() {
    let mut pty = Pty::script(Path::new("."), "NO_COLOR=1 exec parsestep expr --ascii");
    pty.sees("q quit").press("G").sees("is accepted").press("?").sees("Help");
    assert!(pty.raw.is_ascii() && !String::from_utf8_lossy(&pty.raw).contains("38;5"));
}
