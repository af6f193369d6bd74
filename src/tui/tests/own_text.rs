//! The debugger in the user's own text, its previews, and finding an action.

use super::programs::{ANTLR, COURSE, opened};
use super::{Desk, LARGE, SMALL};
use crate::machine::Verdict;
use crate::session::Pane;

const LEVELS: [&str; 16] =
    ["||", "&&", "|", "^", "&", "==", "!=", "<", ">", "<<", ">>", "+", "-", "*", "/", "%"];
const MISSING_BRACKET: &str = "do7 a;\ndo9 b + (c * d;\ndo1 e;";

/// 200 kinds of statement over 16 levels of operators.
fn large_antlr() -> String {
    let kinds: Vec<_> = (0..200).map(|kind| format!("statement{kind}")).collect();
    let mut text = format!("grammar Large;\nfile : ({})* EOF ;\n", kinds.join("\n  | "));
    text.extend(
        (0..200).map(|kind| format!("statement{kind} : 'do{kind}' level0 (',' level0)* ';' ;\n")),
    );
    text.extend((0..).zip(LEVELS).map(|(level, sign)| {
        format!(
            "// The operator {sign}.\nlevel{level} : level{0} ('{sign}' level{0})* ;\n",
            level + 1
        )
    }));
    text + "level16 : NAME | '(' level0 ')' ;\nNAME : [a-z] ;\nSPACE : [ \\n] -> skip ;\n"
}

fn large_yacc() -> String {
    let mut text: String = LEVELS.iter().map(|sign| format!("%left \"{sign}\"\n")).collect();
    text += "%%\nfile : %empty | file statement ';' ;\n";
    text.extend(
        (0..200).map(|kind| format!("statement : \"do{kind}\" value {{ run({kind}, $2); }} ;\n")),
    );
    text += "value : 'a' | 'b' | 'c' | 'd' | 'e'\n  | '(' value ')' /* a group */\n";
    text.extend(
        LEVELS.map(|sign| format!("  | value \"{sign}\" value {{ $$ = $1 {sign} $3; }}\n")),
    );
    text + "  ;\n"
}

fn current_line(screen: &str) -> &str {
    screen.lines().find(|line| line.starts_with("┃▸")).unwrap_or(screen)
}

#[test]
fn screens_look_as_they_were_reviewed() {
    let (antlr, yacc) = (large_antlr(), large_yacc());
    for (size, name) in [(SMALL, "small"), (LARGE, "large")] {
        insta::assert_snapshot!(
            format!("expr-{name}"),
            Desk::new("expr", "a + b * c", size).press("nnnl")
        );
        insta::assert_snapshot!(
            format!("antlr-{name}"),
            opened(["Large.g4", &antlr, MISSING_BRACKET], size).press("e")
        );
        insta::assert_snapshot!(
            format!("yacc-{name}"),
            opened(["large.y", &yacc, MISSING_BRACKET], size).press(":parser lalr\reH")
        );
    }
    insta::assert_snapshot!("source", opened(COURSE, SMALL).press("eH"));
}

#[test]
fn the_dot_follows_the_parser_and_goes_to_the_rule_of_the_last_token() {
    let mut desk = opened(ANTLR, SMALL);
    assert!(
        current_line(desk.press("H:b token STRING\rc")).contains("17 •STRING"),
        "{}",
        desk.screen
    );
    assert!(
        current_line(desk.press("sll")).contains("setting : 'let' NAME '=' value •';'"),
        "{}",
        desk.screen
    );
}

#[test]
fn b_breaks_on_the_selected_line_of_the_file() {
    let mut desk = opened(ANTLR, SMALL);
    assert!(
        desk.press("H/| NAME '='\rb").contains("Breakpoint set: production"),
        "{}",
        desk.screen
    );
    assert!(desk.press("\x1b\x1bc").contains("step → •NAME '=' value ';'"), "{}", desk.screen);
}

#[test]
fn stepping_out_leaves_the_users_rule_and_not_just_a_helper() {
    let grammar = "S = L, \"end\" ;\nL = \"(\", { \"a\", \"b\" }, \")\" ;";
    let mut desk = Desk::new(grammar, "( a b a b ) end", SMALL);
    desk.press(":b token b\rcs:delete\r");
    let step = desk.debugger.session().cursor();
    let mut top_after = |keys: &str| {
        desk.press(&format!(":goto {step}\r{keys}"));
        let session = desk.debugger.session();
        session.setup().language.grammar.name(session.machine().top().symbol).to_string()
    };
    assert_eq!((top_after("u"), top_after("Xu")), ("end".into(), ")".into()));
}

#[test]
fn the_tree_has_no_helper_rules_and_opens_a_chain_when_asked() {
    let text = large_antlr();
    let mut desk = opened(["Large.g4", &text, "do7 a;"], SMALL);
    let folded = desk.press("Gtz").to_string();
    assert!(folded.contains("level0 › … › level16") && !folded.contains('‹'), "{folded}");
    desk.click_twice("level0 ›");
    assert!(desk.press("v").contains("└ level2"), "{}", desk.screen);
    assert!(desk.press("XG").contains('‹'), "{}", desk.screen);
}

#[test]
fn a_long_expected_set_is_summed_up_and_y_has_it_whole() {
    let text = large_antlr();
    let mut desk = opened(["Large.g4", &text, MISSING_BRACKET], LARGE);
    assert!(desk.press("e").contains("expected \")\" or an operator of level0"), "{}", desk.screen);
    assert!(desk.press("y").contains("all 17 expected tokens: \"||\", \"&&\""), "{}", desk.screen);
}

#[test]
fn a_preview_ends_as_the_run_does_when_its_key_is_pressed() {
    for (grammar, input) in
        [("json", "[1 2, 3 4, , 5]"), ("expr", ") a * + b"), ("pl0", "begin x := (1; y := end.")]
    {
        for key in "3456".chars() {
            let mut desk = Desk::new(grammar, input, LARGE);
            let rows =
                desk.press("e").lines().find(|line| line.starts_with(&format!("│    {key} ")));
            let promised = rows.unwrap().split("→ ").nth(1).unwrap().starts_with("recovered");
            desk.press(&format!("{key}G"));
            let verdict = desk.debugger.session().machine().verdict();
            assert_eq!(promised, verdict == Some(Verdict::Recovered), "{key} on {input}");
        }
    }
}

#[test]
fn sync_says_when_it_gives_up_the_start_symbol() {
    let mut desk = Desk::new("expr", ") a * + b", LARGE);
    assert!(desk.press("e").contains("pop the start symbol, drop the rest"), "{}", desk.screen);
    assert!(desk.press("5l").contains("all the rest of the input is dropped"), "{}", desk.screen);
}

#[test]
fn the_projector_holds_the_previews_back_until_asked() {
    let mut desk = Desk::new("expr", "a + * b", SMALL);
    assert!(!desk.press("Le").contains("discard"), "{}", desk.screen);
    assert!(desk.press("a").contains("discard"), "{}", desk.screen);
}

#[test]
fn the_palette_finds_an_action_shows_its_key_and_does_it() {
    let mut desk = Desk::new("expr", "a + b", SMALL);
    assert!(desk.press(".deriv").contains("▸ d         derivation"), "{}", desk.screen);
    desk.press("\r");
    assert_eq!(desk.debugger.session().state().view.shown, Some(Pane::Derivation));
    assert!(desk.press(".zzz").contains("Nothing has those letters."));
}

#[test]
fn another_reading_is_shown_with_what_it_changes_and_can_be_applied() {
    let mut desk = Desk::new("S -> a S | nil\n", "a a", SMALL);
    let offered = desk.press("Hj\r").to_string();
    assert!(
        offered.contains("Other readings")
            && offered.contains("S → ε")
            && offered.contains("S → nil"),
        "{offered}"
    );
    let before = desk.debugger.session().setup().language.grammar.productions[1].rhs.len();
    assert!(desk.press("\r").contains("for now"), "{}", desk.screen);
    assert_eq!(
        desk.debugger.session().setup().language.grammar.productions[1].rhs.len(),
        1 - before
    );
}

#[test]
fn at_an_error_the_source_lists_the_lines_that_could_have_gone_on() {
    let antlr = "grammar G;\nfile : list ';' ;\nlist : item ('.' item)* ;\nitem : 'a' 'b'? ;";
    let yacc =
        "%%\nfile : list ';' ;\nlist : item\n | list '.' item ;\nitem : 'a' | 'a' 'b' | ',' ;";
    for (name, text, keys, wanted) in [
        ("G.g4", &*format!("{antlr}\nCOMMA : ',' ;"), "eH", "3 list : item •('.' item)* ;"),
        ("g.y", yacc, ":parser lalr\reH", "| list •'.' item ;"),
    ] {
        let screen = opened([name, text, "a,a;"], SMALL).press(keys).to_string();
        let listed =
            screen.split_once("could have gone on at 3 lines:").map_or("", |parts| parts.1);
        assert!(listed.contains(wanted) && listed.contains("list •';'"), "{screen}");
    }
}
