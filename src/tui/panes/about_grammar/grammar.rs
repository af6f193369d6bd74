//! The Grammar pane: each rule's productions, its FIRST and FOLLOW, and its conflicts.

use std::rc::Rc;

use ratatui::text::Line;

use crate::diagnosis::Conflict;
use crate::diagnosis::strings::Which;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use crate::machine::{Event, Language};
use crate::report::of_automaton::Automaton;
use crate::report::of_grammar::conflicts;
use crate::session::{Pane, Question};
use crate::source::{listed, plural, visible};
use crate::timeline::Interest;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{BAD, FAINT, MARKED, MENDED, PLAIN};
use crate::tui::scene::Scene;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Production(ProductionId),
    First(NonterminalId),
    Follow(NonterminalId),
    /// A conflict, by its index.
    Conflict(usize),
}

pub(crate) struct Rules<'a> {
    scene: Scene<'a>,
    conflicts: Rc<[Conflict]>,
    items: Vec<Item>,
}

impl<'a> Rules<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let grammar = &scene.language().grammar;
        let conflicts = scene.derived.conflicts(&scene.session.setup().language);
        let (mut items, mut unlisted) = (Vec::new(), conflicts.iter().enumerate().peekable());
        for rule in grammar.nonterminal_ids() {
            items.extend(
                grammar.nonterminals[rule].productions.iter().copied().map(Item::Production),
            );
            items.extend([Item::First(rule), Item::Follow(rule)]);
            items.extend(
                std::iter::from_fn(|| unlisted.next_if(|next| next.1.rule == rule))
                    .map(|(at, _)| Item::Conflict(at)),
            );
        }
        drop(unlisted);
        Self { scene, conflicts, items }
    }

    fn item_of(&self, event: Event) -> Option<Item> {
        if let Some(production) = event.decision().or(event.production()) {
            return Some(Item::Production(production));
        }
        let (rule, _) = event.cell(&self.scene.language().grammar)?;
        Some(if event.missing().is_some() { Item::Follow(rule) } else { Item::First(rule) })
    }

    /// The members of the set that `item` shows, with `None` for ε.
    fn members(&self, item: Item) -> Vec<Option<TerminalId>> {
        let sets = &self.scene.language().analysis.sets;
        match item {
            Item::First(rule) => sets.first[rule]
                .iter()
                .map(Some)
                .chain(sets.nullable[rule].then_some(None))
                .collect(),
            Item::Follow(rule) => sets.follow[rule].iter().map(Some).collect(),
            _ => Vec::new(),
        }
    }

    /// The selected item, if it is a set with members: the index of the selected one, and their count.
    fn selected_member(&self) -> Option<(Item, usize, usize)> {
        let selection = self.scene.selection(Pane::Grammar)?;
        let item = *self.items.get(selection.row as usize)?;
        let count = self.members(item).len();
        Some((item, selection.column.min(count.checked_sub(1)?), count))
    }

    fn set(&self, item: Item, rule: NonterminalId, which: Which, width: usize) -> Row {
        let Language { grammar, words, .. } = self.scene.language();
        let (members, selected) = (
            self.members(item),
            self.selected_member()
                .filter(|&(selected, ..)| selected == item)
                .map(|(_, member, _)| member),
        );
        let name =
            |at: usize| members[at].map_or(words.epsilon, |terminal| words.terminal(terminal));
        let title = if which == Which::First { "FIRST " } else { "FOLLOW" };
        let mut row =
            Row::of(span(format!("{}{title}", " ".repeat(grammar.number_columns() + 3)), FAINT));
        // The first members give way to a selected one that would be out of sight.
        let mut used = row.line.width() + 6;
        let first = (0..selected.map_or(0, |index| index + 1)).rfind(|&at| {
            used += visible::width(name(at)) + 1;
            used > width && Some(at) != selected
        });
        row.line.extend(first.map(|_| span(" …", FAINT)));
        for at in first.map_or(0, |index| index + 1)..members.len() {
            let start = row.cells.last().map_or_else(|| row.line.width(), |last| last.0.end) + 1;
            let shown = match selected == Some(at) {
                true => span(format!("<{}>", name(at)), theme::lit(MARKED)),
                false => span(name(at), FAINT),
            };
            row.cells.push((start..start + shown.width(), at));
            row.line.extend([span(" ", FAINT), shown]);
        }
        let question = selected.map(|at| Question::new(rule, members[at], Some(which)));
        Row { breakpoint: Some(Breakpoint::Rule(rule)), question, ..row }
    }

    fn row(&self, item: Item, width: usize) -> Row {
        let language @ Language { grammar, words, .. } = self.scene.language();
        let indent = " ".repeat(grammar.number_columns() + 3);
        match item {
            Item::Production(production) => {
                let mut row = Row::of(text::production(language, production));
                if let Some(origin) = conflicts::origin_beside(language, production) {
                    row.line.push_span(span(format!("   from {origin}"), FAINT));
                }
                Row { breakpoint: Some(Breakpoint::Production(production)), ..row }
            }
            Item::First(rule) => self.set(item, rule, Which::First, width),
            Item::Follow(rule) => self.set(item, rule, Which::Follow, width),
            Item::Conflict(at) => {
                let Conflict { rule, kind, productions, terminals, .. } = &self.conflicts[at];
                let rivals =
                    listed(productions.iter().map(|production| production.number()), "and");
                let line = vec![
                    span(format!("{indent}{kind} conflict"), MENDED.bold()),
                    span(
                        format!(" of {rivals} on {}", words.terminals(terminals.iter().copied())),
                        PLAIN,
                    ),
                ];
                Row { breakpoint: Some(Breakpoint::Cell(*rule, terminals[0])), ..Row::of(line) }
            }
        }
    }
}

/// Each production with its row.
pub(in crate::tui) fn production_rows(scene: Scene) -> Vec<(Key, ProductionId)> {
    let row = |(row, item)| {
        if let Item::Production(production) = item { Some((row, production)) } else { None }
    };
    (0..).zip(Rules::new(scene).items).filter_map(row).collect()
}

impl Listing for Rules<'_> {
    fn current(&self) -> Key {
        let session = self.scene.session;
        let mut earlier = session.timeline().up_to(session.cursor(), Interest::Parser).take(100);
        let last = earlier.find_map(|record| self.item_of(record.event));
        self.items.iter().position(|&item| Some(item) == last).unwrap_or(0) as Key
    }

    fn len(&self) -> Key {
        self.items.len() as Key
    }

    fn caption(&self) -> String {
        if let Some(automaton) = Automaton::of(self.scene.language()) {
            return automaton.verdict();
        }
        match self.conflicts.len() {
            0 if self.scene.language().analysis.is_ll1() => "LL(1)".into(),
            count => format!("not LL(1): {}", plural(count, "conflict")),
        }
    }

    fn head(&self, _: usize) -> Vec<Line<'static>> {
        let is_left_recursive = self.scene.language().lr.is_none()
            && self.scene.language().analysis.has_left_recursion();
        Vec::from_iter(
            is_left_recursive
                .then(|| text::line("Left-recursive: F opens the fixed grammar.", BAD)),
        )
    }

    fn columns(&self) -> Option<(usize, usize)> {
        self.selected_member().map(|(_, at, count)| (at, count))
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let active = self.scene.session.event().and_then(|event| self.item_of(event));
        let items = keys.iter().map(|&key| self.items[key as usize]);
        let grammar = &self.scene.language().grammar;
        let span = |item| match item {
            Item::Production(production) => grammar.productions[production].span,
            Item::First(rule) | Item::Follow(rule) => grammar.nonterminals[rule].span,
            Item::Conflict(at) => grammar.nonterminals[self.conflicts[at].rule].span,
        };
        items
            .map(|item| Row {
                is_current: Some(item) == active,
                written: Some(span(item)),
                ..self.row(item, width)
            })
            .collect()
    }
}
