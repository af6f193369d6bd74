//! Past each limit, the refusal names it.

use crate::shell::{Shell, run, run_on};

fn numbered(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn a_file_over_its_limit_is_refused_unread() {
    let shell = Shell::new();
    std::fs::File::create(shell.path("huge")).unwrap().set_len((1 << 30) + 1).unwrap();
    shell.run(&["parse", "json", "huge"]).says(2, &["limit of 1024 MiB"]);
    shell.run(&["replay", "huge", "--verify"]).says(2, &["limit of 1024 MiB"]);
    shell.run(&["check", "huge"]).says(2, &["limit of 1 MiB"]);
}

#[test]
fn a_grammar_over_a_limit_is_refused() {
    for (grammar, limit) in [
        (format!("S -> a{}", " | a".repeat(60_000)), "60000"),
        (numbered(20_001, |at| format!("R{at} -> a R{}\n", at + 1)), "20000"),
        (numbered(5_001, |at| format!("S -> t{at}\n")), "5000"),
        (format!("S ->{}", " a".repeat(1_001)), "1000"),
        (format!("S = {}\"a\"{} .", "[ ".repeat(65), " ]".repeat(65)), "64"),
        (numbered(101, |at| format!("%mode m{at}\n")) + "S -> a", "100"),
        ("%token t /(a{1000}){1000}/\nS -> t".into(), "500000"),
        ("%token t /(a|b)*a(a|b){30}/\nS -> t".into(), "50000"),
    ] {
        run_on(&grammar, &["check", "g"]).says(2, &["limit", limit]);
    }
}

#[test]
fn lookahead_has_limits_on_its_depth_and_its_sets() {
    run(&["check", "expr", "-k", "5"]).says(2, &["limit of 4"]);
    let grammar = format!("S -> T T T T\nT -> t{}", numbered(40, |at| format!(" | t{at}")));
    run_on(&grammar, &["check", "g", "-k", "4", "--show", "first"]).says(2, &["limit of 100000"]);
}

#[test]
fn fix_stops_where_the_grammar_would_grow_too_much() {
    let grammar = numbered(24, |at| {
        format!("R{at} -> R{0} a | R{0} b | R{1} c | d\n", (at + 1) % 24, (at + 23) % 24)
    });
    let ran = run_on(&grammar, &["fix", "g"]);
    ran.says(1, &["limit"]);
    assert!(ran.out.len() < 100 * grammar.len());
}

#[test]
fn a_cell_may_hold_nearly_all_the_productions_that_are_allowed() {
    let grammar = format!("S -> {}b", "a | ".repeat(50_000));
    run_on(&grammar, &["parse", "g", "-e", "b"]).says(0, &["accepted"]);
}
