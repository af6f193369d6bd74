//! The Tree pane: the parse tree as it stands at the cursor, and below it what is still to come.
//!
//! No tree is built. A node is a step that pops the stack, in preorder, and its depth is in the
//! entry that it popped. That depth leaves out the tails of lists, which are drawn beside their parents,
//! marked `↳`, once the true tree is too deep for the pane.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use ratatui::text::Line;

use super::stack;
use crate::machine::{Basis, Entry, Event, Step};
use crate::report::tree;
use crate::session::{Command, Session};
use crate::timeline::{Interest, Record};
use crate::tui::listing::{Key, Keys, Listing, Row};
use crate::tui::scene::Scene;
use crate::tui::text::{self, Spans, span};
use crate::tui::theme::{self, FAINT, MENDED};

/// The columns kept for a label, however deep its node.
const LABEL_COLUMNS: usize = 22;
/// The true depths are worked out for a run of up to so many steps.
const RETRACED: Step = 20_000;

/// Its rows are nodes by their steps, and after the cursor's step the entries of the stack.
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
            (session.timeline(), session.cursor(), session.machine().stack().len());
        let folded =
            session.state().view.folds.range(..=cursor).filter_map(|&step| timeline.record(step));
        let hidden = folded
            .filter(|node| node.event.pops() && !session.is_taken_back(node.step))
            .map(|node| {
                node.step + 1
                    ..=timeline
                        .subtree_end(&node, cursor)
                        .unwrap_or(cursor + height.saturating_sub(node.slot) as Key)
            });
        Self { scene, session, cursor, hidden: hidden.collect(), end: cursor + height as Key }
    }

    fn is_node(&self, record: &Record) -> bool {
        tree::is_node(&record.event) && !self.session.is_taken_back(record.step)
    }

    fn hiding(&self, key: Key) -> Option<&RangeInclusive<Key>> {
        self.hidden.iter().find(|range| range.contains(&key))
    }

    fn node(&self, record: &Record) -> Row {
        let (setup, language) = (self.session.setup(), self.scene.language());
        let (label, edit) = tree::label(setup, &record.event);
        let symbol = match record.event {
            Event::Discard { token, .. } => crate::grammar::Symbol::Terminal(token.terminal),
            _ => record.top.symbol,
        };
        let mut spans =
            vec![span(label, if edit.is_some() { MENDED } else { theme::of_symbol(symbol) })];
        spans.extend(edit.map(|edit| span(format!(" ({edit})"), MENDED)));
        let has_children = record.event.pops() && record.height > record.slot;
        if matches!(record.event, Event::Expand { basis: Basis::Tie, .. }) {
            spans.push(span(" (ambiguous)", MENDED));
        }
        if has_children && self.session.state().view.folds.contains(&record.step) {
            spans.push(span(" [+]", FAINT));
        } else if !has_children && matches!(record.event, Event::Expand { .. }) {
            spans
                .push(span(format!(" {} {}", language.words.arrow, language.words.epsilon), FAINT));
        }
        Row {
            is_current: record.step == self.cursor,
            command: Some(Command::Goto { step: record.step }),
            breakpoint: Some(stack::breakpoint(symbol)),
            node: has_children.then_some(record.step),
            ..Row::of(spans)
        }
    }

    /// By key: the row's true depth, if none is over `most`.
    fn depths(&self, most: usize) -> Option<BTreeMap<Key, usize>> {
        (self.cursor <= RETRACED).then_some(())?;
        let (mut stack, mut depths) = (vec![0, 0], BTreeMap::new());
        for record in self.session.timeline().between(0, self.cursor, Interest::Parser) {
            if matches!(record.event, Event::Rebuild { .. }) {
                return None;
            } else if self.is_node(&record) {
                let depth = *stack.get(record.slot).filter(|&&depth| depth <= most)?;
                depths.insert(record.step, depth);
                stack.truncate(record.slot + usize::from(!record.event.pops()));
                stack.resize(record.height, depth + 1);
            }
        }
        depths.extend((self.cursor + 1..self.end).zip(stack.into_iter().rev()));
        depths.values().all(|&depth| depth <= most).then_some(depths)
    }

    /// The levels at which there are more nodes after the row `key`.
    fn levels_after(&self, key: Key, most: usize) -> BTreeSet<usize> {
        let (machine, skipped) = match key.checked_sub(self.cursor + 1) {
            Some(depth) => (self.session.machine().clone(), depth as usize + 1),
            None => (self.session.timeline().machine_at(key), 0),
        };
        let below = machine
            .stack()
            .entries_below(skipped)
            .take((machine.stack().len() - 1).saturating_sub(skipped));
        below.take(4 * most).map(Entry::level).collect()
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
                let node = records.find(|record| self.is_node(record));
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
                            .find(|record| self.is_node(record))?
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
            (self.session.machine().stack().entries_below(first_depth), first_depth);
        let row = |&key: &Key| match key.checked_sub(self.cursor + 1).map(|depth| depth as usize) {
            None => self
                .session
                .timeline()
                .record(key)
                .map(|record| (record.top, record.event.pops(), self.node(&record))),
            Some(depth) => {
                entries.nth(depth - std::mem::replace(&mut next_depth, depth + 1)).map(|entry| {
                    let (command, breakpoint) =
                        (Some(Command::GotoPush { depth }), Some(stack::breakpoint(entry.symbol)));
                    (
                        entry,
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
        let mut rows: Vec<(Entry, bool, Row)> = keys.iter().filter_map(row).collect();

        // Shallow levels are left out when that keeps the deepest row's label on screen.
        let (most, last) = (levels(width), keys.last().copied().unwrap_or_default());
        let depths = self.depths(most);
        let place = |key: &Key, entry: &Entry, is_own: bool| match &depths {
            Some(depths) => (depths.get(key).copied().unwrap_or_default(), false),
            None => (entry.level(), entry.is_tail() && is_own),
        };
        let deepest =
            keys.iter().zip(&rows).map(|(key, own)| place(key, &own.0, true).0).max().unwrap_or(0);
        let base = deepest.saturating_sub(most);
        let mut open = match &depths {
            Some(depths) => depths
                .range(last + 1..)
                .scan(usize::MAX, |least, own| {
                    *least = (*least).min(*own.1);
                    Some(*least)
                })
                .collect(),
            None => self.levels_after(last, most),
        };
        for (key, (entry, is_own, row)) in keys.iter().zip(&mut rows).rev() {
            let (level, is_tail) = place(key, entry, *is_own);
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
