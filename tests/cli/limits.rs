//! Past each limit, the refusal names it.

use crate::shell::{Ran, Shell, run};

/// Runs with `grammar` in the file `g`, and where the system allows, in 2 GB and a minute of work.
fn run_on(grammar: &str, args: &[&str]) -> Ran {
    let shell = Shell::new().with("g", grammar);
    #[cfg(target_os = "linux")]
    return shell
        .script(&format!("ulimit -v 2000000; ulimit -t 60; parsestep '{}'", args.join("' '")));
    #[cfg(not(target_os = "linux"))]
    shell.run(args)
}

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

fn doubling(levels: usize) -> String {
    numbered(levels, |at| format!("R{at} -> R{0} R{0}\n", at + 1)) + &format!("R{levels} -> ε\n")
}

#[test]
fn a_rule_that_takes_ages_to_vanish_is_refused_under_any_lookahead() {
    run_on(&doubling(60), &["parse", "g", "-e", ""]).says(2, &["limit of 4000000 expansions", "R"]);
    run_on(&doubling(12), &["parse", "g", "-e", ""]).says(0, &["accepted"]);
    let left_recursive = format!("S -> S a | R0\n{}", doubling(60));
    run_on(&left_recursive, &["parse", "g", "-e", "a", "-k", "any", "--json"])
        .says(2, &["limit of 40000000"]);
}

#[test]
fn a_recording_of_such_a_rule_comes_to_an_end() {
    let header = crate::shell::read("tests/fixtures/recording-v1.jsonl");
    let mut header: serde_json::Value =
        serde_json::from_str(header.lines().next().unwrap()).unwrap();
    (header["grammar"]["text"], header["input"]["text"]) = (doubling(60).into(), "".into());
    let recording = format!("{header}\n{{\"ms\":0,\"command\":\"end\"}}\n");
    run_on(&recording, &["replay", "g", "--verify"]).says(0, &["ending at step 40000"]);
}

#[test]
fn the_stack_has_a_limit_that_fits_in_memory() {
    let grammar = format!("S -> a S{} | ε", " b".repeat(998));
    run_on(&grammar, &["parse", "g", "-e", &"a".repeat(101_000)])
        .says(2, &["limit of 100000000 symbols"]);
}

#[test]
fn building_a_lexer_and_deciding_on_lookahead_have_limits_on_work() {
    let letters =
        numbered(900, |at| format!(" | \"{}\"", char::from_u32(0x4E00 + at as u32).unwrap()));
    run_on(&format!("%token t /(.?){{900}}x/\nS -> t{letters}"), &["check", "g"])
        .says(2, &["limit of 200000000"]);
    let grammar =
        format!("S -> T T T T a | T T T T b\nT -> t{}", numbered(300, |at| format!(" | t{at}")));
    let grammar = grammar.replace("S -> T T T T a | T T T T b", "S -> T T T a | T T T b");
    run_on(&grammar, &["check", "g", "-k", "4"]).says(2, &["limit of 20000000"]);
}

#[test]
fn a_long_count_in_a_token_leaves_scanning_linear() {
    for pattern in ["[a-z]{1,1000}:", "_*[a-z]{1,1000}:"] {
        let grammar = format!("%token l /[a-z]/\n%token w /{pattern}/\nS -> l S | w S | ε");
        run_on(&grammar, &["parse", "g", "-e", &"a".repeat(1_500)]).says(0, &["accepted"]);
    }
}

#[test]
fn sentences_and_latex_have_limits_on_their_length() {
    run_on(&doubling(60).replace('ε', "a"), &["sample", "g"]).says(2, &["limit of 10000 tokens"]);
    run(&["parse", "expr", "-e", &"a+".repeat(5_000), "--show", "tree", "--format", "latex"])
        .says(2, &["limit of 20000 steps"]);
}

#[test]
fn recursive_descent_has_limits_on_productions_and_nesting() {
    let arguments = ["generate", "g", "--to", "python"];
    run_on(&format!("S -> a{}", " | a".repeat(16_000)), &arguments).says(2, &["limit of 16000"]);
    run_on(&numbered(50, |at| format!("S -> a{}\n", " a".repeat(at))), &arguments)
        .says(2, &["limit of 40 nested"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_long_chain_of_left_recursive_rules_is_checked_in_little_memory() {
    let rules = numbered(3_000, |at| format!("R{at} -> R{at} a{0} R{1} | R{1}\n", at % 50, at + 1))
        + "R3000 -> x\n";
    Shell::new()
        .with("g", rules)
        .script("ulimit -d 300000; parsestep check g")
        .says(1, &["it has left recursion"]);
}
