//! Why, working on paper, and the quiz.

use super::{Desk, SMALL};

#[track_caller]
fn sees(desk: &mut Desk, keys: &str, wanted: &[&str]) {
    let screen = desk.press(keys);
    assert!(wanted.iter().all(|text| screen.contains(text)), "{wanted:?} in\n{screen}");
}

#[test]
fn y_explains_the_selected_member_or_cell_or_else_the_last_look_up() {
    let mut desk = Desk::new("expr", "a + b", SMALL);
    sees(&mut desk, "r/Term' → ε\rjj]y", &[") is in FOLLOW(Term')", "7 Factor → ( Expr )"]);
    sees(&mut desk, "y\t\t\tjj]]]y", &["The cell of Expr' on ) holds production 3"]);
    sees(&mut desk, "nl", &["the last look-up", "The cell of Expr on IDENT holds production 1"]);
    sees(&mut desk, ":why Term' eps\r", &["Term' can vanish"]);
}

#[test]
fn the_sets_are_worked_out_forwards_and_back_and_the_parse_stays() {
    let mut desk = Desk::new("expr", "a", SMALL);
    sees(&mut desk, "Pnlll", &["round 2", "FIRST(Term) gets ( IDENT NUMBER from FIRST(Factor)"]);
    insta::assert_snapshot!("paper", desk.screen);
    assert!(!desk.press("h").contains("Term    ("));
    sees(&mut desk, "nnn", &["round 4", "so FIRST is complete"]);
    sees(&mut desk, "G", &["Term'   6  5  ·  6", "step 0/"]);
    sees(
        &mut Desk::new(&format!("S -> a{}", " | a".repeat(500)), "a", SMALL),
        "P",
        &["limit of 500"],
    );
}

#[test]
fn the_quiz_hides_the_table_explains_a_slip_and_keeps_the_score() {
    let mut desk = Desk::new("expr", "a + )", SMALL);
    sees(&mut desk, "Q", &["Factor is on top, and IDENT \"a\" comes next"]);
    assert!(!desk.screen.contains(" Table ") && !desk.screen.contains("Expand"));
    sees(&mut desk, "8\r", &["✓ Right.", "1 of 1 right"]);
    sees(&mut desk, "\r5\r", &["✗ Not quite. It is 6", "can't start with +", "1 of 2 right"]);
    insta::assert_snapshot!("quiz", desk.screen);
    sees(&mut desk, "\r2\r\rnone\r", &["✓ Right. No production fits", "3 of 4 right"]);
    sees(&mut desk, "\t{(, IDENT, NUMBER}\r", &["4 of 5 right"]);
    sees(&mut desk, "\r+\r", &["ε is missing", "4 of 6 right"]);
    sees(&mut desk, "\t(=1 IDENT=1 NUMBR=1\r", &["there is no terminal NUMBR", "4 of 6 right"]);
    sees(&mut desk, "\t\t\t(=1 IDENT=1 NUMBER=1\r", &["✓ Right."]);
    sees(&mut desk, "\x1b", &["The quiz is over: 5 of 7 right.", " Table "]);
}

#[test]
fn the_descent_pane_marks_the_branch_that_the_machine_takes_in_each_language() {
    let mut desk = Desk::new("dangling-else", "if a then go else go", SMALL);
    sees(&mut desk, ":b conflict\rcf", &["if self.at(Kind.ELSE):", "▸     self.derive(3)"]);
    sees(&mut desk, "V", &["in Java", "▸     derive(3);"]);
    sees(&mut desk, "Vl", &["in Rust", "▸     node.add_token(self.expect(Kind::Else)?);"]);
    sees(&mut Desk::new("E -> E + E | n", "n", SMALL), "f", &["A sketch only: E is ambiguous"]);
}

#[test]
fn enter_on_a_conflict_opens_its_sentence_and_x_takes_the_other_action() {
    let mut desk = Desk::new("not-lalr", "in 7 cm", SMALL);
    assert!(desk.press("U!").contains("conflict 1  line 6    state 6 on"), "{}", desk.screen);
    assert!(desk.press("jj\r").contains("This step is at conflict"), "{}", desk.screen);
    assert!(desk.press("G").contains("rejected"));
    assert!(desk.press(":b conflict\rCxG").contains("accepted"));
    desk.press("R");
    assert_eq!(desk.debugger.session().setup().input.text, "in 7 cm");
}

#[test]
fn top_down_problems_has_left_recursion_and_ambiguity_under_any_lookahead() {
    let mut desk = Desk::new("E -> E + E | n", "n", SMALL);
    let screen = desk.press("K!");
    assert!(
        screen.contains("direct left recursion") && screen.contains("n + n + n has two trees"),
        "{screen}"
    );
    assert!(desk.press("jjj\r").contains("This step is at conflict 1"), "{}", desk.screen);
}

#[test]
fn m_opens_the_making_of_the_selected_tokens_dfa_and_the_parse_stays() {
    let mut desk = Desk::new("%token t /(a|b)*abb/\nS -> x t", "x babb", SMALL);
    sees(&mut desk, "M", &["x leads from 0 to 1"]);
    sees(&mut desk, "\x1b]]Mnlll", &["t  (a|b)*abb", "move(A, b) = {5}"]);
    insta::assert_snapshot!("subsets", desk.screen);
    sees(&mut desk, "G", &["\"babb\" is accepted"]);
    sees(&mut desk, "q", &["step 0/"]);
    sees(&mut Desk::new("S -> ε", "", SMALL), "M", &["comes from no pattern"]);
}

#[test]
fn the_making_of_a_dfa_is_drawn_at_every_step_on_any_screen() {
    for size in [(1, 1), (12, 5), (40, 9), SMALL] {
        let mut desk = Desk::new("%token t /(界|b+|[c-e]{1,2})*x?y/\nS -> t", "界cy", size);
        desk.press("M");
        (0..90).for_each(|_| _ = desk.press("j]l"));
        let last = desk.screen.clone();
        assert_eq!(desk.press("gGhl"), last);
    }
}
