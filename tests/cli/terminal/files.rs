//! The debugger beside the user's files and editor.

use std::fs;

use super::pty::Pty;
use crate::shell::Shell;

#[test]
fn a_reload_tells_of_a_likely_typo() {
    let shell = Shell::new().with("g", "S -> a rest\nrest -> b");
    let mut pty = Pty::open(&shell, "g -e 'a b'");
    pty.sees("step 0/");
    fs::write(shell.path("g"), "S -> a rset | rest\nrest -> b").unwrap();
    pty.sees("Reloaded g").sees("did you mean rest?");
}

#[test]
fn a_fix_outlives_a_save_and_can_be_written() {
    let shell = Shell::new().with("g", "# Lists.\nS -> S a | a\n");
    let mut pty = Pty::open(&shell, "g -e 'a b'");
    pty.sees("step 0/").press("F").sees("The fixed grammar is LL(1)");
    fs::write(shell.path("g"), "# Lists.\nS -> S a | S b | a\n").unwrap();
    pty.sees("It is fixed again").press(":write g\r").sees("g exists");
    pty.press(":write new\r").sees("Wrote the fixed grammar to new");
    shell.run(&["parse", "new", "-e", "a b"]).says(0, &["accepted"]);
    pty.press(":write\r").sees("the original is in g.orig");
    assert_eq!(shell.file("g.orig"), "# Lists.\nS -> S a | S b | a\n");
    assert!(shell.file("g").starts_with("# Lists."));
    shell.run(&["check", "g"]).says(0, &["is LL(1)"]);
}

#[test]
fn the_editor_opens_at_the_current_line_and_its_changes_are_taken() {
    let shell = Shell::new()
        .with("g", "S -> a T\n\nT -> b")
        .with("my input", "a\n\n\na")
        .with("edit", "echo \"$1 ${2##*/}\" >> asked; echo 'a b' > 'my input'");
    let mut pty =
        Pty::script(&shell.path(""), "VISUAL= EDITOR='sh edit' exec parsestep g 'my input' -k 1");
    pty.sees("step 0/").press("e").sees("Syntax error").press("O").sees("Reloaded my input");
    pty.press("G").sees("is accepted").press("r/T →\r").sees("T → b").press("O");
    pty.until(|_| shell.file("asked").lines().count() == 2);
    assert_eq!(shell.file("asked"), "+4 my input\n+3 g\n");
}

#[test]
fn the_start_screen_has_the_open_grammar_and_those_in_the_folder() {
    let shell = Shell::new()
        .with("mine", "S -> a b\n%example \"a b\" both of them")
        .with("other.bnf", "T -> x");
    let mut pty = Pty::open(&shell, "mine");
    pty.sees("step 0/").press("S").sees("Grammars").sees("other.bnf").sees("both of them");
    pty.press("\r").sees("start symbol S");
}
