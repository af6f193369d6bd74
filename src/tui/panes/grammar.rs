//! The Grammar pane: each rule's productions, its FIRST and FOLLOW, and its conflicts.

use std::rc::Rc;

use ratatui::text::Line;

use crate::analysis::TerminalSet;
use crate::diagnosis::Conflict;
use crate::grammar::{NonterminalId, ProductionId};
use crate::machine::{Event, Language};
use crate::report::conflicts;
use crate::source::{listed, plural};
use crate::timeline::Interest;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::listing::{Key, Listing, Row};
use crate::tui::scene::Scene;
use crate::tui::text::{self, span};
use crate::tui::theme::{BAD, FAINT, MENDED, PLAIN};

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Production(ProductionId),
    First(NonterminalId),
    Follow(NonterminalId),
    /// By its index.
    Conflict(usize),
}

pub(super) struct Rules<'a> {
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
        match event {
            Event::Expand { production, .. } | Event::LeftRecursion { production, .. } => {
                Some(Item::Production(production))
            }
            Event::Pop { .. } => Some(Item::Follow(event.cell(&self.scene.language().grammar)?.0)),
            _ => Some(Item::First(event.cell(&self.scene.language().grammar)?.0)),
        }
    }

    fn row(&self, item: Item) -> Row {
        let language @ Language { grammar, words, analysis, .. } = self.scene.language();
        let indent = " ".repeat(grammar.number_columns() + 3);
        let set = |name: &str, rule, set: &TerminalSet, epsilon: bool| {
            let members =
                [words.terminals(set.iter()).as_str(), if epsilon { words.epsilon } else { "" }]
                    .join(" ");
            let line = vec![span(format!("{indent}{name:<7}"), FAINT), span(members.trim(), FAINT)];
            Row { breakpoint: Some(Breakpoint::Rule(rule)), ..Row::of(line) }
        };
        match item {
            Item::Production(production) => {
                let mut row = Row::of(text::production(language, production));
                if let Some(origin) = conflicts::origin_beside(language, production) {
                    row.line.push_span(span(format!("   from {origin}"), FAINT));
                }
                Row { breakpoint: Some(Breakpoint::Production(production)), ..row }
            }
            Item::First(rule) => {
                set("FIRST", rule, &analysis.sets.first[rule], analysis.sets.nullable[rule])
            }
            Item::Follow(rule) => set("FOLLOW", rule, &analysis.sets.follow[rule], false),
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
        match self.conflicts.len() {
            0 if self.scene.language().analysis.is_ll1() => "LL(1)".into(),
            count => format!("not LL(1): {}", plural(count, "conflict")),
        }
    }

    fn head(&self, _: usize) -> Vec<Line<'static>> {
        let is_left_recursive = self.scene.language().analysis.has_left_recursion();
        Vec::from_iter(
            is_left_recursive
                .then(|| text::line("Left-recursive: F opens the fixed grammar.", BAD)),
        )
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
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
                ..self.row(item)
            })
            .collect()
    }
}
