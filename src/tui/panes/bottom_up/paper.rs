//! The Paper pane: the item sets, built one transition at a time.

use std::collections::BTreeSet;

use crate::grammar::Symbol;
use crate::limits;
use crate::lr::StateId;
use crate::report::of_automaton::Automaton;
use crate::session::{Command, Move, ViewCommand};
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, FAINT, GOOD, PLAIN, STRONG};
use crate::tui::scene::Scene;

pub(in crate::tui) struct Paper<'a> {
    automaton: Automaton<'a>,
    /// The transitions in the order in which one works them out. Empty if the automaton is too large.
    transitions: Vec<(StateId, Symbol, StateId)>,
    /// How many of them have been worked out.
    turns: usize,
}

impl<'a> Paper<'a> {
    pub fn new(scene: Scene, automaton: Automaton<'a>) -> Self {
        let table = automaton.table;
        let states = table.states().filter(|_| table.states().len() <= limits::WORKSHEET_STATES);
        let transitions = states.flat_map(|from| {
            let mut waiting = table.rules.by_next_symbol(&table.items(from));
            waiting.dedup_by_key(|(symbol, _)| *symbol);
            let kept = move |(symbol, _)| {
                table.transitions(from).find(|transition| transition.0 == symbol)
            };
            waiting.into_iter().filter_map(kept).map(move |(symbol, to)| (from, symbol, to))
        });
        let transitions: Vec<_> = transitions.collect();
        Self {
            automaton,
            turns: scene.session.state().view.turns.min(transitions.len()),
            transitions,
        }
    }

    pub fn headline(&self) -> String {
        let Some((&(from, symbol, to), earlier)) = self.transitions[..self.turns].split_last()
        else {
            return "I0 is the closure of the first item: a rule after a dot brings its productions in.".into();
        };
        let name = self.automaton.language.words.symbol(symbol);
        let end = if self.turns == self.transitions.len() { " No set is left to do." } else { "" };
        match earlier.iter().any(|known| known.2 == to) {
            true => format!(
                "GOTO(I{from}, {name}) has the same items as I{to}, so there is no new set.{end}"
            ),
            false => format!(
                "GOTO(I{from}, {name}) is new, I{to}: move the dot over {name}, and take the closure.{end}"
            ),
        }
    }

    /// What a `command` that moves the parse does here: a step is a transition, and a token all those of a set.
    pub fn instead_of(&self, command: &Command) -> Option<Command> {
        let all = self.transitions.len();
        let ends_a_set =
            |&turns: &usize| self.transitions[turns - 1].0 != self.transitions[turns].0;
        let turns = match command {
            Command::Move(Move::Step) => all.min(self.turns + 1),
            Command::Move(Move::Back) => self.turns.saturating_sub(1),
            Command::Move(Move::NextToken) => (self.turns + 1..all).find(ends_a_set).unwrap_or(all),
            Command::Move(Move::PreviousToken) => (1..self.turns).rfind(ends_a_set).unwrap_or(0),
            Command::Move(Move::Start) => 0,
            Command::Move(Move::End) => all,
            _ => return None,
        };
        Some(Command::View(ViewCommand::Paper { turns }))
    }

    /// The sets so far, each with the transitions from it that have been worked out.
    pub(super) fn listing(&self, width: usize) -> Whole {
        let (automaton, done) = (self.automaton, &self.transitions[..self.turns]);
        if automaton.table.states().len() > limits::WORKSHEET_STATES {
            let limit = limits::WORKSHEET_STATES;
            let why = format!(
                "This automaton is over the limit of {limit} states to work through. :why N explains the items of state N."
            );
            return super::remark(&why, width);
        }
        let known: BTreeSet<_> =
            done.iter().map(|transition| transition.2).chain([StateId::default()]).collect();
        let (last, mut rows) = (done.last().copied(), Vec::new());
        for &state in &known {
            let is_target = last.map_or(StateId::default(), |(.., to)| to) == state;
            let mut title =
                text::line(format!("I{state}"), if is_target { theme::lit(GOOD) } else { STRONG });
            for &(_, symbol, to) in done.iter().filter(|transition| transition.0 == state) {
                let style =
                    if last == Some((state, symbol, to)) { theme::lit(GOOD) } else { FAINT };
                title.extend([
                    span("  ", PLAIN),
                    span(format!("on {} to I{to}", automaton.language.words.symbol(symbol)), style),
                ]);
            }
            rows.push(Row { is_current: is_target, ..Row::of(title) });
            for (_, mut row) in super::items::rows(automaton, state, None, width.saturating_sub(3))
            {
                row.line.spans.insert(0, span("   ", PLAIN));
                rows.push(row);
            }
        }
        // The items that the turn has moved the dot in stay in view, wherever their set is.
        let foot = last.into_iter().flat_map(|(from, symbol, _)| {
            let items = automaton.table.items(from).into_iter();
            let moved = items.filter(move |&item| automaton.table.rules.next(item) == Some(symbol));
            moved.take(3).map(move |item| {
                text::line(format!("from I{from}: {}", automaton.item(item)), PLAIN)
            })
        });
        let mut foot: Vec<_> = foot.collect();
        foot.resize(3, Default::default());
        foot.insert(0, Default::default());
        let caption = format!(
            "the item sets, worked out: {} of {} transitions",
            self.turns,
            self.transitions.len()
        );
        Whole { rows, caption, foot, head: Vec::new() }
    }
}
