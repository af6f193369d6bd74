use std::sync::Arc;

use proptest::prelude::*;

use super::command::NamedEdit;
use super::*;
use crate::diagnosis::strings::Which;
use crate::grammar::Parser;
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Reach, Settings, Verdict};
use crate::testing::{language, setup};

pub(crate) const PANES: [Pane; 20] = {
    use Pane::*;
    [
        Tokens,
        Lexer,
        Stack,
        Table,
        Recovery,
        Tree,
        Grammar,
        Trace,
        Derivation,
        Descent,
        Compare,
        Breakpoints,
        Guesses,
        Decisions,
        Problems,
        Automaton,
        Why,
        Paper,
        Items,
        Source,
    ]
};

/// Commands of every kind, also with arguments that make no sense.
pub(crate) fn any_command() -> impl Strategy<Value = Command> {
    use prop::sample::select;
    let moves = select(vec![
        Command::Move(Move::Step),
        Command::Move(Move::Step),
        Command::Move(Move::Step),
        Command::Move(Move::Back),
        Command::Move(Move::NextToken),
        Command::Move(Move::PreviousToken),
        Command::Move(Move::NextError),
        Command::Move(Move::NextError),
        Command::Move(Move::NextError),
        Command::Move(Move::PreviousError),
        Command::Move(Move::Start),
        Command::Move(Move::End),
        Command::Move(Move::Continue),
        Command::Move(Move::ReverseContinue),
        Command::Move(Move::Over),
        Command::Move(Move::Out),
        Command::Move(Move::OverSymbol),
        Command::Move(Move::OutOfRule),
        Command::View(ViewCommand::Lowered { on: true }),
        Command::View(ViewCommand::Lowered { on: false }),
        Command::Change(Change::ClearChoices),
        Command::Change(Change::OtherTree),
        Command::Change(Change::UnbreakAll),
        Command::Change(Change::Guess { on: true }),
        Command::Change(Change::Guess { on: false }),
    ]);
    let number = || prop_oneof![9 => 0..40_usize, 1 => Just(usize::MAX)];
    let text =
        |texts: &[&str]| select(texts.iter().map(|text| text.to_string()).collect::<Vec<_>>());
    let named = |texts: &[&str]| text(texts).prop_map(|text| Text::new("\x1b[2J", text));
    let input = || named(&["", "a b", "[1 2, {\"a\" tru]", "é字\n\t\x1b[31m e\u{301}", "(a +\nb"]);
    let grammar = named(&[
        "json",
        "S -> a S | a | S b",
        "S -> ( S ) S | ε",
        "S = { a [ b ] | S } c ;",
        "%%\ns : s { f(); } 'a' | error 'b' | ;",
        "S -> \"\\x1b\" S |",
        "%token",
    ]);
    let breakpoint = || {
        text(&[
            "error", "conflict", "1", "3", "at 1:3", "S", "value", "token ,", "token a",
            "cell S a", "?", "state 2", "reduce 1",
        ])
    };
    let modes = (select(&LexerRecovery::ALL[..]), select(&ParserRecovery::ALL[..]));
    let edit =
        (-7..3_isize, text(&["a", ",", "$", "slash"]), 0..3).prop_map(|(at, terminal, kind)| {
            match kind {
                0 => NamedEdit::Insert { at, terminal },
                1 => NamedEdit::Delete { at },
                _ => NamedEdit::Replace { at, terminal },
            }
        });
    let selection =
        (number(), number()).prop_map(|(row, column)| Selection { row: row as u64, column });
    prop_oneof![
        24 => moves,
        3 => number().prop_map(|step| Command::Move(Move::Goto { step: step as u64 })),
        1 => (number(), number()).prop_map(|(line, column)| Command::Move(Move::GotoPlace { line, column })),
        1 => number().prop_map(|depth| Command::Move(Move::GotoPush { depth: depth / 8 })),
        4 => modes.prop_map(|(lex, syn)| Command::Change(Change::Modes { lex, syn })),
        3 => (0..6_usize).prop_map(|production| Command::Change(Change::Pick { production })),
        3 => prop::option::of(select(&Mode::NUMBERED[..])).prop_map(|mode| Command::Change(Change::Recover { mode })),
        3 => prop::collection::vec(edit, 0..3).prop_map(|edits| Command::Change(Change::Repair { edits })),
        1 => (0..6_usize).prop_map(|k| Command::Change(Change::Lookahead { k: if k == 0 { Reach::Any } else { Reach::Tokens(k) } })),
        3 => select(&Parser::ALL[..]).prop_map(|parser| Command::Change(Change::Parser { parser })),
        1 => input().prop_map(|input| Command::Change(Change::Edit { input })),
        1 => input().prop_map(|input| Command::Change(Change::ReloadInput { input })),
        1 => grammar.prop_map(|grammar| Command::Change(Change::ReloadGrammar { grammar })),
        2 => breakpoint().prop_map(|at| Command::Change(Change::Break { at })),
        1 => breakpoint().prop_map(|at| Command::Change(Change::Unbreak { at })),
        1 => any::<bool>().prop_map(|shown| Command::Change(Change::LexerSteps { shown })),
        1 => text(&["", "a note \x1b]0;title\x07\u{9b}"]).prop_map(|text| Command::Change(Change::Note { text })),
        3 => select(&PANES[..]).prop_map(|pane| Command::View(ViewCommand::Focus { pane })),
        3 => prop::option::of(select(&PANES[..])).prop_map(|pane| Command::View(ViewCommand::Show { pane })),
        1 => any::<bool>().prop_map(|on| Command::View(ViewCommand::Zoom { on })),
        1 => select(&crate::descent::Target::ALL[..]).prop_map(|language| Command::View(ViewCommand::Code { language })),
        1 => number().prop_map(|turns| Command::View(ViewCommand::Paper { turns })),
        2 => (number(), prop::option::of(number()), prop::option::of(select(&[Which::First, Which::Follow][..])))
            .prop_map(|(rule, terminal, set)| Command::View(ViewCommand::Why { question: Some(Question { rule: rule / 10, terminal: terminal.map(|index| index / 8), set, state: (rule % 3 == 0).then_some(rule / 10), items: rule % 2 == 0 }) })),
        1 => any::<bool>().prop_map(|on| Command::View(ViewCommand::Sparse { on })),
        1 => (select(&PANES[..]), selection.clone()).prop_map(|(pane, selection)| Command::View(ViewCommand::Reveal { pane, selection })),
        3 => prop::option::of(selection).prop_map(|selection| Command::View(ViewCommand::Select { selection })),
        2 => number().prop_map(|step| Command::View(ViewCommand::Fold { step: step as u64 })),
    ]
}

pub(crate) fn session(grammar: &str, input: &str) -> Session {
    Session::new(setup(&language(grammar), input, Settings::default()))
}

impl Session {
    /// Carries `commands` out to their ends, and gives the last one's event as a recording has it.
    pub(crate) fn given(&mut self, commands: impl IntoIterator<Item = Command>) -> String {
        for command in commands {
            self.apply(command, 0).unwrap();
            self.settle();
        }
        Mark::of(self.machine(), self.event()).event
    }

    fn matched(&self) -> &str {
        &self.setup().input.text[..self.machine().matched_to()]
    }
}

fn syn(mode: &str) -> Command {
    let Settings { lexer, parser, .. } = Settings::named("off", mode).unwrap();
    Command::Change(Change::Modes { lex: lexer, syn: parser })
}

fn stop(at: &str) -> Command {
    Command::Change(Change::Break { at: at.into() })
}

#[test]
fn a_mode_keeps_the_cursor_or_moves_it_to_the_first_step_that_differs() {
    let mut session = session("url", "http://w.c?s/a+b");
    assert_eq!(session.given([Command::Move(Move::NextError)]), "error");
    let error = session.cursor();
    assert_eq!(session.given([syn("panic")]), "error");
    assert_eq!(session.given([Command::Move(Move::End)]), "recovered");
    assert_eq!(session.given([syn("off")]), "rejected");
    assert_eq!(session.cursor(), error + 1);
    assert_eq!(session.given([syn("panic")]), "recovery");
    assert_eq!(session.cursor(), error + 1);
}

#[test]
fn each_kind_of_breakpoint_stops_both_ways() {
    for (at, event, matched) in [
        ("rule Factor", "expand 8", ["", "a + b *"]),
        ("production 5", "expand 5", ["a + b", "a + b"]),
        ("token IDENT", "token IDENT", ["", "a + b *"]),
        ("cell Term' +", "expand 6", ["a", "a"]),
        ("at 1:5", "token IDENT", ["a +", "a +"]),
        ("error", "error", ["a + b * c", "a + b * c"]),
    ] {
        let mut session = session("expr", "a + b * c )");
        assert_eq!(session.given([stop(at), Command::Move(Move::Continue)]), event, "{at}");
        assert_eq!(session.matched(), matched[0], "{at}");
        assert_eq!(
            session.given([Command::Move(Move::End), Command::Move(Move::ReverseContinue)]),
            event,
            "{at}"
        );
        assert_eq!(session.matched(), matched[1], "{at}");
    }
}

#[test]
fn over_finishes_the_top_of_the_stack_and_out_finishes_its_rule() {
    let mut session = session("expr", "(a * b + c) * d");
    // Inside the brackets, Expr has just become Term Expr'.
    session.given([
        stop("production 1"),
        Command::Move(Move::Continue),
        Command::Move(Move::Continue),
        Command::Change(Change::UnbreakAll),
    ]);
    let inside = session.cursor();
    session.given([Command::Move(Move::Over)]);
    assert_eq!(session.matched(), "(a * b");
    session.given([Command::Move(Move::Goto { step: inside }), Command::Move(Move::Out)]);
    assert_eq!(session.matched(), "(a * b + c");
}

#[test]
fn a_pick_at_a_conflict_changes_the_rest_of_the_run() {
    let mut session = session("S -> a b | a c", "a c");
    assert_eq!(session.timeline().verdict(), Some(Verdict::Rejected));
    assert_eq!(session.given([stop("conflict"), Command::Move(Move::Continue)]), "expand 1");
    assert_eq!(session.given([Command::Change(Change::Pick { production: 2 })]), "expand 2");
    assert_eq!(session.given([Command::Move(Move::End)]), "accepted");
    assert_eq!(
        session.given([Command::Change(Change::ClearChoices), Command::Move(Move::End)]),
        "rejected"
    );
}

#[test]
fn a_mode_chosen_for_one_error_leaves_the_next_standing() {
    let mut session = session("json", r#"{"a" 1, "b" 2}"#);
    session.given([
        Command::Move(Move::NextError),
        Command::Change(Change::Recover { mode: Mode::named("phrase").unwrap() }),
    ]);
    assert_eq!(session.given([Command::Move(Move::End)]), "rejected");
    assert_eq!(session.matched(), r#"{"a" 1, "b""#);
}

#[test]
fn a_reload_stays_at_the_same_place_and_a_broken_one_changes_nothing() {
    let mut session = session("S -> a S | b", "a a a b");
    session.given([stop("at 1:5"), Command::Move(Move::Continue)]);
    assert_eq!(session.matched(), "a a");
    let reload = |text| Command::Change(Change::ReloadGrammar { grammar: Text::new("g", text) });
    session.given([reload("S -> A S | b\nA -> a")]);
    assert_eq!(session.matched(), "a a");
    session.given([Command::Change(Change::ReloadInput { input: Text::new("", "  a a a b") })]);
    assert_eq!(session.matched(), "  a a");
    assert!(session.apply(reload("%token"), 0).unwrap_err().to_string().starts_with("g:1:7"));
    assert_eq!(session.setup().language.grammar.productions.len(), 3);
}

#[test]
fn a_long_move_returns_early_and_is_stopped_by_the_next_command() {
    let mut session = session("json", &format!("[{}0]", "1,".repeat(40_000)));
    session.apply(Command::Move(Move::End), 0).unwrap();
    let reached = session.progress().unwrap();
    session.apply(Command::Move(Move::Back), 0).unwrap();
    assert_eq!((session.cursor(), session.timeline().verdict().is_none()), (reached - 1, true));
    assert!(session.journal().1.get(0).unwrap().stopped);
}

#[test]
fn long_inputs_are_kept_out_of_memory_and_read_back_whole() {
    let mut session = session("json", "1");
    let reload = |number: usize| {
        Command::Change(Change::ReloadInput {
            input: Text::new("in", format!("{number}{}", " ".repeat(300_000))),
        })
    };
    session.given([reload(2), reload(3)]);
    let second = Arc::downgrade(&session.setup().input);
    session.given([Command::Change(Change::ReloadInput { input: Text::new("in", "4") })]);
    assert!(second.upgrade().is_none());
    let kept = |at| session.journal().1.get(at).unwrap().command.clone();
    assert!(kept(1) == reload(3) && kept(0) == reload(2));
}

#[test]
fn a_change_of_parser_keeps_the_place_in_the_input() {
    let mut session = session("expr", "a + b * c");
    session.given([stop("at 1:7"), Command::Move(Move::Continue)]);
    for parser in [Parser::Lalr, Parser::Lr1, Parser::Ll] {
        session.given([Command::Change(Change::Parser { parser })]);
        assert_eq!((session.setup().language.options.parser, session.matched()), (parser, "a + b"));
    }
}

#[test]
fn bottom_up_a_run_stops_at_a_state_and_at_a_reduction_and_takes_a_pick() {
    let slr = || Command::Change(Change::Parser { parser: Parser::Slr });
    for (at, event, matched) in
        [("state 7", "shift 7", "a + b *"), ("reduce 3", "reduce 3", "a + b * c")]
    {
        let mut session = session("sums", "a + b * c");
        assert_eq!(session.given([slr(), stop(at), Command::Move(Move::Continue)]), event);
        assert_eq!(session.matched(), matched);
    }
    let mut session = session("not-lalr", "in 7 s");
    assert_eq!(session.given([slr(), stop("conflict"), Command::Move(Move::Continue)]), "reduce 5");
    assert_eq!(session.timeline().verdict(), Some(Verdict::Rejected));
    assert_eq!(session.given([Command::Change(Change::Pick { production: 6 })]), "reduce 6");
    assert_eq!(session.given([Command::Move(Move::End)]), "accepted");
}
