//! The sentences on a bottom-up parser's steps: what each did, and why.

use super::disputes;
use super::faults::{Fault, spoken};
use crate::grammar::{Parser, TerminalId};
use crate::lr::{Action, StateId};
use crate::machine::{BottomUpEvent, EditEvent, Event, Language, Machine, ParserRecovery, Verdict};
use crate::report::of_automaton::Automaton;
use crate::source::listed;

/// At the verdict of a longer input, the debugger does not work out what decided it.
pub(super) const BLAMED_BYTES: usize = 1 << 16;

/// `machine` has just taken the step. `None` for a step that is told alike under every parser.
pub(super) fn narrate(machine: &Machine, event: Option<&Event>) -> Option<String> {
    let (setup, automaton) = (machine.setup(), Automaton::of(&machine.setup().language)?);
    let (words, state) = (&setup.language.words, machine.states_below(0).next()?);
    let Some(&event) = event else {
        return Some("Ready: the stack holds state 0, and nothing has been read.".into());
    };
    let found = event.token().map(|token| spoken(setup, token)).unwrap_or_default();
    Some(match event {
        Event::BottomUp(BottomUpEvent::Shift { token, from, to, is_picked }) => {
            let why = reason(automaton, from, token.terminal, Action::Shift(to), is_picked);
            format!("Shift {found} and go to state {to}: {why}.")
        }
        Event::BottomUp(BottomUpEvent::Reduce { production, token, state, is_picked }) => {
            let why =
                reason(automaton, state, token.terminal, Action::Reduce(production), is_picked);
            format!("Reduce by {}, {}: {why}.", production.number(), words.production(production))
        }
        Event::BottomUp(BottomUpEvent::Goto { rule, from, to, .. }) => {
            format!(
                "Go to state {to}: the reduction uncovered state {from}, and GOTO[{from}, {}] is {to}.",
                words.rule(rule)
            )
        }
        Event::BottomUp(BottomUpEvent::Loop { .. }) => {
            format!("Stop: {}.", Fault::new(machine, event).summary(setup))
        }
        Event::BottomUp(BottomUpEvent::Pop { state, wanted: None, .. }) => {
            format!("Pop state {state}: it can't shift error.")
        }
        Event::BottomUp(BottomUpEvent::Pop { state, wanted: Some(rule), .. }) => {
            format!(
                "Pop state {state}: further down is a goto on {}, which {found} can follow.",
                words.rule(rule)
            )
        }
        Event::BottomUp(BottomUpEvent::Assume { rule, to, .. }) => {
            format!(
                "Take {} as missing, and go to state {to}: {found} can follow it.",
                words.rule(rule)
            )
        }
        Event::BottomUp(BottomUpEvent::ShiftError { to, .. }) => {
            format!(
                "Shift error and go to state {to}. New errors are kept quiet until three tokens have been shifted."
            )
        }
        Event::BottomUp(BottomUpEvent::Quiet { shifted, .. }) => format!(
            "Another error, at {found}, is kept quiet by the three-token rule: only {} shifted since error.",
            if shifted == 1 { "one token was" } else { "two tokens were" }
        ),
        Event::BottomUp(BottomUpEvent::Clear { .. }) => {
            format!("Discard {found}: the action has yyclearin.")
        }
        Event::Edit(EditEvent::Discard { mode: ParserRecovery::Yacc, .. }) => {
            format!(
                "Discard {found}, and report no new error: state {state} can't use it, and no token was shifted since error."
            )
        }
        Event::Edit(EditEvent::Discard { mode: ParserRecovery::Panic, .. }) => {
            format!("Discard {found}: the parser can't shift it from state {state}.")
        }
        Event::Edit(EditEvent::Discard { mode: ParserRecovery::Sync, .. }) => {
            format!(
                "Discard {found}: it can follow no rule that a state on the stack has a goto on."
            )
        }
        Event::Edit(EditEvent::Insert { before, mode: ParserRecovery::Phrase, .. }) => {
            format!(
                "Insert {found} before {}: no other keyword or sign lets the parse go on.",
                spoken(setup, before)
            )
        }
        Event::Verdict(Verdict::Accepted) => {
            match (setup.input.text.len() <= BLAMED_BYTES)
                .then(|| disputes::other_tree(setup))
                .flatten()
            {
                Some(other) => format!("Accepted, but {other}."),
                None => format!(
                    "The input is accepted: all of it has been reduced to {}.",
                    words.rule(setup.language.grammar.start)
                ),
            }
        }
        _ => return None,
    })
}

/// Why `state` took `action` on `terminal`.
fn reason(
    automaton: Automaton,
    state: StateId,
    terminal: TerminalId,
    action: Action,
    is_picked: bool,
) -> String {
    let (table, Language { words, grammar, .. }) = (automaton.table, automaton.language);
    let token = words.spoken(terminal);
    if let Some(dispute) = table.dispute(state, terminal) {
        let others = |actions: &[Action]| {
            listed(
                actions
                    .iter()
                    .filter(|&&other| other != action)
                    .map(|&other| automaton.deed(other)),
                "or",
            )
        };
        return match dispute.rulings.last() {
            _ if is_picked => {
                format!("your pick, where it could also {}", others(&dispute.actions))
            }
            Some(&(production, ruling)) if !dispute.is_conflict() => {
                automaton.placed_ruling(terminal, production, ruling)
            }
            _ if action.production().is_none() => {
                format!(
                    "a shift wins conflict {}; it could also {}",
                    automaton.conflict_number(state, dispute),
                    others(&dispute.left)
                )
            }
            _ => format!(
                "the earlier production wins conflict {} on {token}; it could also {}",
                automaton.conflict_number(state, dispute),
                others(&dispute.left)
            ),
        };
    }
    let Action::Reduce(production) = action else {
        let item = automaton
            .items_behind(state, terminal, action)
            .first()
            .map(|&item| automaton.item(item));
        return format!("state {state} has {}", item.unwrap_or_default());
    };
    match table.parser {
        _ if table.own_action(state, terminal).is_none() => {
            format!("it is the default of state {state}, which has nothing for {token}")
        }
        Parser::Lr0 => "LR(0) reduces whatever comes next".into(),
        Parser::Slr => format!(
            "{} is in FOLLOW({})",
            words.terminal(terminal),
            words.rule(grammar.lhs(production))
        ),
        _ => format!("{token} can follow it here"),
    }
}

/// Why `mode` could not recover from the error that a rejected run stands at.
pub(super) fn why_it_stands(machine: &Machine, mode: ParserRecovery) -> String {
    let grammar = &machine.setup().language.grammar;
    let is_at_the_end = machine.ahead().front().is_some_and(|next| next.terminal == grammar.end());
    match mode {
        ParserRecovery::Off => "parser recovery is off".into(),
        ParserRecovery::Phrase => {
            format!("phrase only puts in a missing keyword or sign; {}", beyond_phrase(machine))
        }
        ParserRecovery::Yacc if grammar.error_token().is_none() => {
            "the grammar has no error production".into()
        }
        ParserRecovery::Yacc if machine.is_going_round() => {
            "with yyerrok and no token used up, bison's parser would report this error for ever"
                .into()
        }
        ParserRecovery::Yacc if machine.height() == 1 || !is_at_the_end => {
            "no state on the stack shifts error".into()
        }
        _ => "the input ran out before the parser could go on".into(),
    }
}

/// What is wrong at an error that `phrase` could not mend.
pub(super) fn beyond_phrase(machine: &Machine) -> String {
    match machine.insertions().len() {
        0 => "none helps here".into(),
        count => format!("it can't choose among {count} that would help"),
    }
}
