//! Nothing is lost to `-o`, to `fix` or to a pipe that closes.

use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::shell::{Shell, run_on};
use crate::terminal::pty::Pty;

#[test]
fn an_open_descriptor_is_written_in_place() {
    for (name, redirection) in [("/dev/stdout", ">>"), ("/dev/stderr", "2>>"), ("/dev/fd/3", "3>>")]
    {
        let shell = Shell::new().with("log", "before\n");
        shell.script(&format!("parsestep check expr -o {name} {redirection}log")).says(0, &[]);
        assert!(shell.file("log").starts_with("before\nexpr is LL(1)"), "{name}");
    }
}

#[test]
fn a_file_stays_behind_its_links_with_its_owner_and_permissions() {
    let shell = Shell::new().with("own", "").with("twin", "");
    std::fs::set_permissions(shell.path("own"), PermissionsExt::from_mode(0o640)).unwrap();
    // Only root may give a file away. For others, the owner is their own.
    let _ = std::os::unix::fs::chown(shell.path("own"), Some(1234), Some(1234));
    let facts = || {
        shell
            .path("own")
            .metadata()
            .map(|metadata| (metadata.uid(), metadata.gid(), metadata.mode()))
            .unwrap()
    };
    let before = facts();
    let script = "ln twin hard; ln -s new dangling; for f in own hard dangling; do parsestep check expr -o $f; done";
    shell.script(script).says(0, &[]);
    assert_eq!(facts(), before);
    assert!(shell.path("dangling").is_symlink());
    assert!(
        ["own", "twin", "new"].iter().all(|name| shell.file(name).starts_with("expr is LL(1)"))
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_in_the_midst_of_writing_leaves_the_old_file_and_no_other() {
    let shell =
        Shell::new().with("in", format!("[{}1]", "1,".repeat(2_000_000))).with("out", "old");
    let script = "parsestep parse json in --show trace -o out &
        until ls -l /proc/$!/fd | grep -q '(deleted)'; do sleep 0.01; done; kill $!; wait; ls -A";
    assert_eq!(shell.script(script).out, "in\nout\n");
    assert_eq!(shell.file("out"), "old");
}

#[test]
fn fix_over_its_own_file_keeps_the_original_the_comments_and_the_other_rules() {
    let text =
        "# Sums.\n<sum> ::= <sum> + <term>  # leans left\n  | <term>\n\n<term> ::= id   # a name\n";
    let shell = Shell::new().with("g.bnf", text).with("g.bnf.orig", "earlier");
    shell.run(&["fix", "g.bnf", "-o", "g.bnf"]).says(0, &["the original is in g.bnf.orig2"]);
    assert_eq!(
        (shell.file("g.bnf.orig2").as_str(), shell.file("g.bnf.orig").as_str()),
        (text, "earlier")
    );
    assert_eq!(
        shell.file("g.bnf"),
        "# Sums.\n# <sum> ::= <sum> + <term>  # leans left\n#   | <term>\n<sum> ::= <term> <sum'>\n<sum'> ::= + <term> <sum'> | ε\n\n<term> ::= id   # a name\n"
    );
    let shell = Shell::new().with("g.y", "%%\ns : s 'a' | 'b' ; /* why */");
    shell.run(&["fix", "g.y", "-o", "g.y"]).says(0, &["g.y.orig, which alone has its comments"]);
    shell.run(&["parse", "g.y", "-e", "baa"]).says(0, &["accepted"]);
}

#[test]
fn fix_over_a_program_writes_a_grammar_and_no_mix_of_the_two() {
    let text = "def p_list(p):\n    'list : list ITEM'\n    p[0] = p[1]\n\n\
                def p_first(p):\n    'list : ITEM'\n";
    let shell = Shell::new().with("g.py", text);
    let plain = shell.run(&["fix", "g.py"]).out;
    shell.run(&["fix", "g.py", "-o", "g.py"]).says(0, &["g.py.orig, which alone has its comments"]);
    assert_eq!((shell.file("g.py"), shell.file("g.py.orig").as_str()), (plain, text));
    shell.run(&["parse", "g.py", "-e", "ITEM ITEM"]).says(0, &["accepted"]);
}

#[test]
fn a_closed_pipe_changes_no_result() {
    let shell = Shell::new()
        .with("lines", "1\n".repeat(20_000) + "[\n")
        .with("bad", format!("[{}]", "1 ".repeat(5_000)));
    shell
        .script("{ parsestep parse json lines --lines 2>/dev/null; echo status $? >&2; } | head -1")
        .says(0, &["status 1"]);
    let script =
        "{ parsestep parse json bad --syn repair -o out 2>&1; echo status $? >&2; } | true";
    shell.script(script).says(0, &["status 1"]);
    assert!(shell.file("out").starts_with("recovered"));
}

#[test]
fn a_pattern_has_its_flags_and_any_class() {
    for (pattern, good, bad) in [
        ("/a.b/s", "a\nb", "ab"),
        ("/a b/ix", "AB", "a b"),
        ("/[[:alpha:]/]+/", "a/b", "a]"),
        ("/[]/]+/", "]/]", "a"),
        ("/[^]/]+/", "ab", "a/"),
    ] {
        for grammar in [
            format!("%token t {pattern}\nS -> t"),
            format!("S -> {}", pattern.replace("a b", "[a] b")),
        ] {
            run_on(&grammar, &["parse", "g", "-e", good]).says(0, &["accepted"]);
            run_on(&grammar, &["parse", "g", "-e", bad]).says(1, &["rejected"]);
        }
    }
    run_on("%token t /a/q\nS -> t", &["check", "g"]).says(0, &["this is no flag"]);
}

#[test]
fn no_writer_replaces_a_file_that_is_read_under_any_name() {
    let files = [("g.y", "%token A\n%%\ns : A ;\n"), ("g.l", "%%\na return A;\n"), ("in", "a")];
    let shell = files.iter().fold(Shell::new(), |shell, (name, text)| shell.with(name, text));
    shell.script("ln g.y hard.y; ln g.l hard.l; ln in hard; ln -s in soft").says(0, &[]);
    for command in [
        "check g.y -o hard.y",
        "check g.y --auto -o hard.l",
        "parse g.y in --auto -o g.l",
        "parse g.y in -o hard",
        "parse g.y -o soft < in",
        "fix g.y --auto -o hard.l",
        "generate g.y in --auto --to python -o hard",
    ] {
        shell.script(&format!("parsestep {command}")).says(2, &["which is being read"]);
    }
    for name in ["hard.y", "hard.l", "soft"] {
        let mut pty = Pty::open(&shell, &format!("g.y in --force --record {name}"));
        assert_eq!(pty.sees("can't record").ends(), 2);
        let mut pty = Pty::open(&shell, "g.y in");
        pty.sees("step 0").press(&format!(":save! {name}\r")).sees("which is being read");
    }
    files.iter().for_each(|(name, text)| assert_eq!(shell.file(name), *text));
}

#[test]
fn fix_writes_no_file_that_would_not_open() {
    let antlr = "grammar X;\ns : s 'a' | 'b' ;\n";
    let shell = Shell::new().with("X.g4", antlr).with("x.abnf", "s = \"a\"\n");
    for (from, to) in
        [("X.g4", "X.g4"), ("x.abnf", "x.abnf"), ("X.g4", "X.cup"), ("expr", "x.pest")]
    {
        let instead = format!("write it to {}.bnf", &to[..1]);
        shell.run(&["fix", from, "-o", to]).says(2, &["would not open", &instead]);
    }
    let mut pty = Pty::open(&shell, "X.g4 -e b");
    pty.sees("step 0").press("F").sees("(fixed)").press(":write\r").sees("X.bnf");
    pty.press(":write Y.g4\r").sees("Y.bnf").press(":write X.bnf\r").sees("Wrote");
    assert_eq!(shell.script("ls").out, "X.bnf\nX.g4\nx.abnf\n");
    assert_eq!(shell.file("X.g4"), antlr);
    shell.run(&["parse", "X.bnf", "-e", "baa"]).says(0, &["accepted"]);
}
