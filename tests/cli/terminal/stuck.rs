//! The debugger answers signals and keys whatever it is doing, and follows its files wherever they go.

use super::pty::Pty;
use crate::shell::Shell;

/// Fixing it takes seconds.
fn slow_grammar() -> String {
    let rule = |at: usize| format!("R{at} -> t{at} R{0} R{at} | R{at} u | R{0}\n", at + 1);
    (0..1_200).map(rule).collect::<String>() + "R1200 -> x\n"
}

/// Looking ahead over it takes long, and `K` asks for that.
fn slow_run() -> Shell {
    Shell::new().with("g", "E -> E + E | n").with("in", "n+".repeat(2_000) + "n")
}

#[test]
fn long_work_shows_its_progress_and_can_be_given_up() {
    let shell = Shell::new().with("g", slow_grammar());
    let mut pty = Pty::open(&shell, "g -e x -k 1");
    pty.sees("step 0")
        .press("F")
        .sees("Fixing the grammar, ")
        .press("\x1b")
        .sees("Stopped at step 0.");
    assert!(!pty.press("l").sees("step 1/").screen().contents().contains("(fixed)"));
    assert_eq!(pty.press("F").sees("Fixing the grammar, ").press("\x03").ends(), 0);

    let shell = slow_run();
    let mut pty = Pty::open(&shell, "g in -k 1");
    pty.sees("step 0").press("K").sees("Looking ahead, ").press("\x1b").sees("Stopped at step 0.");
    pty.press("G").sees("Looking ahead, ").signal("TERM").ends();
    assert!(!pty.screen().alternate_screen());
}

#[test]
fn without_the_debugger_progress_shows_on_a_terminal() {
    let shell = slow_run();
    Pty::open(&shell, "parse g in -k any").sees("Ctrl-C stops.").press("\x03").ends();
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_terminal_ends_it_quietly_with_or_without_a_signal() {
    use std::io::Read;
    for before in ["", "trap '' HUP; setsid -w"] {
        let (shell, pair) =
            (Shell::new(), portable_pty::native_pty_system().openpty(Default::default()).unwrap());
        let mut command = portable_pty::CommandBuilder::new("sh");
        let script =
            format!("trap : HUP; {before} {} expr 2>err; touch ended", crate::shell::BINARY);
        command.args(["-c", &script]);
        command.cwd(shell.path(""));
        command.env("TERM", "xterm");
        let mut child = pair.slave.spawn_command(command).unwrap();
        pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 500]).unwrap();
        drop(pair);
        shell
            .script("for i in $(seq 400); do test -e ended && exit; sleep 0.05; done; exit 1")
            .says(0, &[]);
        child.wait().unwrap();
        assert!(!shell.file("err").contains("panicked"), "{}", shell.file("err"));
    }
}

#[test]
fn a_stop_gives_the_terminal_back_and_stops_the_script_around_it_too() {
    let mut pty = Pty::alone("expr");
    pty.sees("step 0").signal("TSTP").until(|screen| !screen.alternate_screen());
    assert_eq!(pty.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    Shell::new()
        .script(&format!("until ps -o stat= -p {} | grep -q T; do sleep 0.02; done", pty.id()));
    assert_eq!(pty.signal("CONT").sees("step 0").press("q").ends(), 0);

    let shell = Shell::new().with("wrapper", "parsestep expr; echo done");
    let mut pty = Pty::script(&shell.path(""), "PS1='ready> ' exec sh -i");
    pty.sees("ready>").press("sh wrapper\r").sees("step 0").press("\x1a").sees("Stopped");
    pty.press("fg\r").sees("step 0").press("q").sees("done");
}

#[test]
fn a_job_that_is_resumed_the_moment_it_stops_goes_on() {
    let shell = Shell::new().with("wrapper", "parsestep expr; echo done");
    let job = "set -m; sh wrapper; while fg; test $? -gt 128; do :; done";
    let mut pty = Pty::script(&shell.path(""), job);
    for step in 0..10 {
        pty.sees(&format!("step {step}/"));
        let drawn = pty.raw.len();
        pty.press("\x1a").writes_after(drawn, "\x1b[?1049h").press("l");
    }
    pty.sees("step 10/").press("q").sees("done");
}

#[test]
fn ctrl_z_does_nothing_where_no_shell_could_resume_it() {
    Pty::alone("expr").sees("step 0").press("\x1al").sees("step 1/");
}

#[test]
fn a_long_paste_that_is_not_bracketed_is_taken_whole() {
    let typed = format!("i\x15{}z\rG", "a+".repeat(1_600));
    Pty::alone("expr").sees("step 0").press(&typed).sees("accepted");
}

#[test]
fn a_touch_keeps_an_edit_and_watching_follows_new_folders_and_links() {
    let shell = Shell::new();
    shell.script("mkdir d e; echo one >d/in; echo three >e/in; ln -s d/in link");
    let mut pty = Pty::open(&shell, "expr link");
    pty.sees("one").press("i+typed\r").sees("matched");
    shell.script("touch d/in; chmod 600 d/in; sleep 0.4");
    assert!(pty.press("G").sees("accepted").screen().contents().contains("one+typed"));
    for (change, text) in [
        ("rm -r d; sleep 0.3; mkdir d; sleep 0.3; echo two >d/in", "two"),
        ("ln -sf e/in link", "three"),
        ("echo four >e/in", "four"),
    ] {
        shell.script(change);
        pty.sees(text);
    }
}

#[test]
fn a_change_that_is_given_up_half_way_is_recorded() {
    let shell = slow_run();
    let mut pty = Pty::open(&shell, "g in -k 1 --record r");
    pty.sees("step 0").press("lll").sees("step 3/").press("Kg\x1b").sees("Looking ahead, ");
    pty.press("\x1b").sees("Stopped at step 0.");
    pty.until(|screen| !screen.contents().contains("Looking ahead, "));
    assert_eq!(pty.press("q").ends(), 0);
    assert!(shell.file("r").contains(r#""command":"lookahead","k":"any","stopped":true"#));
    assert_eq!(shell.file("r").lines().count(), 6);
}
