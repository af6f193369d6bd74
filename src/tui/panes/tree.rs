//! The Tree pane: the parse tree as it stands at the cursor, and below it what is still to come.
//!
//! No tree is built. A row is the [`Node`] that a step made, or an entry of the stack. In a short run an
//! [`Outline`] gives each row its depth. In a long or deep one, the row goes by the [`Nesting`] in its
//! stack entry. That leaves out the tails of lists, which are then drawn beside their parents, marked `↳`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use ratatui::text::Line;

use super::stack;
use crate::machine::{Nesting, Step};
use crate::report::of_run::tree;
use crate::session::{Command, Move, Session};
use crate::timeline::{Interest, Record};
use crate::tree::{Node, Outline};
use crate::tui::drawing::listing::{Key, Keys, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::{Spans, span};
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{FAINT, MENDED};
use crate::tui::scene::Scene;

/// The columns kept for a label, however deep its node.
const LABEL_COLUMNS: usize = 22;
/// The true depths are worked out for a run of up to this many steps.
const RETRACED: Step = 20_000;

/// The Tree pane. Its rows are nodes by their steps, and after the cursor's step the entries of the stack.
pub(super) struct Tree<'a> {
    scene: Scene<'a>,
    session: &'a Session,
    cursor: Step,
    /// The keys that folds hide.
    hidden: Vec<RangeInclusive<Key>>,
    /// The key after the last.
    end: Key,
}

impl<'a> Tree<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let session = scene.session;
        let (timeline, cursor, height) =
            (session.timeline(), session.cursor(), session.machine().height());
        let folded =
            session.state().view.folds.range(..=cursor).filter_map(|&step| timeline.record(step));
        let hidden = folded
            .filter(|node| node.event.is_move() && !session.is_taken_back(node.step))
            .map(|node| {
                node.step + 1
                    ..=timeline
                        .subtree_end(&node, cursor)
                        .unwrap_or(cursor + height.saturating_sub(node.top_slot()) as Key)
            });
        Self { scene, session, cursor, hidden: hidden.collect(), end: cursor + height as Key }
    }

    /// The node that the step of `record` made, unless a repair has taken it back.
    fn node_of(&self, record: &Record) -> Option<Node> {
        Node::of(&record.event).filter(|_| !self.session.is_taken_back(record.step))
    }

    fn hiding(&self, key: Key) -> Option<&RangeInclusive<Key>> {
        self.hidden.iter().find(|range| range.contains(&key))
    }

    fn row(&self, record: &Record) -> Option<Row> {
        let (setup, language) = (self.session.setup(), self.scene.language());
        let node = Node::of(&record.event)?;
        let ((label, edit), symbol) = (tree::label(setup, node), node.symbol(&language.grammar)?);
        let mut spans =
            vec![span(label, if edit.is_some() { MENDED } else { theme::of_symbol(symbol) })];
        spans.extend(edit.map(|edit| span(format!(" ({edit})"), MENDED)));
        let has_children = record.effect.pushed > 0;
        if matches!(node, Node::Rule { is_ambiguous: true, .. }) {
            spans.push(span(" (ambiguous)", MENDED));
        }
        if has_children && self.session.state().view.folds.contains(&record.step) {
            spans.push(span(" [+]", FAINT));
        } else if node.is_empty_rule(&language.grammar) {
            spans
                .push(span(format!(" {} {}", language.words.arrow, language.words.epsilon), FAINT));
        }
        Some(Row {
            is_current: record.step == self.cursor,
            command: Some(Command::Move(Move::Goto { step: record.step })),
            breakpoint: Some(stack::breakpoint(symbol)),
            node: has_children.then_some(record.step),
            ..Row::of(spans)
        })
    }

    /// The true depth of each row by its key, if no row is deeper than `most`.
    fn depths(&self, most: usize) -> Option<BTreeMap<Key, usize>> {
        (self.cursor <= RETRACED).then_some(())?;
        let (grammar, machine) = (&self.scene.language().grammar, self.session.machine());
        let (mut outline, mut depths) = (Outline::default(), BTreeMap::new());
        let mut add = |key: Key, node: Node, is_after_the_tree: bool| {
            let depth = outline.place(grammar, node).1.len();
            node.with_empty_child(grammar)
                .skip(1)
                .for_each(|empty| _ = outline.place(grammar, empty));
            depths.insert(key, if is_after_the_tree { 0 } else { depth });
            (depth <= most).then_some(())
        };
        for record in self.session.timeline().between(0, self.cursor, Interest::Parser) {
            if record.event.is_rebuild() {
                return None;
            } else if let Some(node) = self.node_of(&record) {
                add(record.step, node, record.top_slot() == 0)?;
            }
        }
        let mut pending = (self.cursor + 1..self.end).zip(machine.symbols());
        pending.try_for_each(|(key, symbol)| add(key, Node::Unreached(symbol), false))?;
        Some(depths)
    }

    /// The levels at which there are more nodes after the row `key`.
    fn levels_after(&self, key: Key, most: usize) -> BTreeSet<usize> {
        let (machine, skipped) = match key.checked_sub(self.cursor + 1) {
            Some(depth) => (self.session.machine().clone(), depth as usize + 1),
            None => (self.session.timeline().machine_at(key), 0),
        };
        let below =
            machine.entries_below(skipped).take((machine.height() - 1).saturating_sub(skipped));
        below.take(4 * most).map(|entry| entry.nesting.level()).collect()
    }
}

/// How many levels `width` has room for.
fn levels(width: usize) -> usize {
    (width.saturating_sub(LABEL_COLUMNS) / 2).max(2)
}

impl Listing for Tree<'_> {
    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        let has_tails = self.scene.language().analysis.continues_list.contains(&true)
            && self.depths(levels(width)).is_none();
        Vec::from_iter(
            has_tails.then(|| text::line("↳ last child, drawn beside its parent", FAINT)),
        )
    }

    fn current(&self) -> Key {
        self.before(self.cursor + 1).next().unwrap_or(self.cursor + 1)
    }

    fn lead(&self, height: usize) -> usize {
        height * 2 / 3
    }

    fn from(&self, mut key: Key) -> Keys<'_> {
        let timeline = self.session.timeline();
        Box::new(std::iter::from_fn(move || {
            loop {
                let mut records =
                    timeline.between(key.saturating_sub(1), self.cursor, Interest::Parser);
                let node = records.find(|record| self.node_of(record).is_some());
                let next = node.map_or(key.max(self.cursor + 1), |node| node.step);
                key = self.hiding(next).map_or(next, |range| *range.end()).saturating_add(1);
                if next >= self.end || self.hiding(next).is_none() {
                    return (next < self.end).then_some(next);
                }
            }
        }))
    }

    fn before(&self, key: Key) -> Keys<'_> {
        let (timeline, mut key) = (self.session.timeline(), key.min(self.end));
        Box::new(std::iter::from_fn(move || {
            loop {
                key = match key.checked_sub(1)? {
                    pending if pending > self.cursor => pending,
                    step => {
                        timeline
                            .up_to(step, Interest::Parser)
                            .find(|record| self.node_of(record).is_some())?
                            .step
                    }
                };
                match self.hiding(key) {
                    Some(range) => key = *range.start(),
                    None => return Some(key),
                }
            }
        }))
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let words = &self.scene.language().words;
        let first_depth =
            keys.iter().find_map(|key| key.checked_sub(self.cursor + 1)).unwrap_or(0) as usize;
        let (mut entries, mut next_depth) =
            (self.session.machine().entries_below(first_depth), first_depth);
        let row = |&key: &Key| match key.checked_sub(self.cursor + 1).map(|depth| depth as usize) {
            None => self.session.timeline().record(key).and_then(|record| {
                Some((record.top.nesting, record.event.is_move(), self.row(&record)?))
            }),
            Some(depth) => {
                entries.nth(depth - std::mem::replace(&mut next_depth, depth + 1)).map(|entry| {
                    let (command, breakpoint) = (
                        Some(Command::Move(Move::GotoPush { depth })),
                        Some(stack::breakpoint(entry.symbol)),
                    );
                    (
                        entry.nesting,
                        true,
                        Row {
                            command,
                            breakpoint,
                            ..Row::of(span(words.symbol(entry.symbol), FAINT))
                        },
                    )
                })
            }
        };
        // Each row with the nesting of the entry that was on top, and whether the row stands for that
        // entry, as a discarded token does not.
        let mut rows: Vec<(Nesting, bool, Row)> = keys.iter().filter_map(row).collect();

        // Shallow levels are left out when that keeps the deepest row's label on screen.
        let (most, last) = (levels(width), keys.last().copied().unwrap_or_default());
        let depths = self.depths(most);
        let place = |key: &Key, nesting: &Nesting, is_of_entry: bool| match &depths {
            Some(depths) => (depths.get(key).copied().unwrap_or_default(), false),
            None => (nesting.level(), nesting.is_tail() && is_of_entry),
        };
        let deepest =
            keys.iter().zip(&rows).map(|(key, row)| place(key, &row.0, true).0).max().unwrap_or(0);
        let base = deepest.saturating_sub(most);
        let mut open = match &depths {
            Some(depths) => depths
                .range(last + 1..)
                .scan(usize::MAX, |least, (_, depth)| {
                    *least = (*least).min(*depth);
                    Some(*least)
                })
                .collect(),
            None => self.levels_after(last, most),
        };
        for (key, (nesting, is_of_entry, row)) in keys.iter().zip(&mut rows).rev() {
            let (level, is_tail) = place(key, nesting, *is_of_entry);
            let guide = |at: usize| match (at == level, open.contains(&at)) {
                (true, _) if is_tail => "↳ ",
                (true, true) => "├ ",
                (true, false) => "└ ",
                (false, true) => "│ ",
                (false, false) => "  ",
            };
            let guides: String = match level {
                0 if base == 0 && is_tail => "↳ ".into(),
                _ if level <= base && base > 0 => format!("‹{level} "),
                _ => (base + 1..=level).map(guide).collect(),
            };
            let spans: Spans = [span(guides, FAINT)]
                .into_iter()
                .chain(std::mem::take(&mut row.line.spans))
                .collect();
            row.line.spans = spans;
            open.split_off(&level);
            open.insert(level);
        }
        rows.into_iter().map(|(.., row)| row).collect()
    }
}
