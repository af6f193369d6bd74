//! The Tree pane for a bottom-up parser, and for any parser in the user's own text. Its nodes come from a [`Grove`].
//!
//! In the user's own text, a chain of rules that each have only the next as a child is one row, until it is opened.

use std::rc::Rc;

use ratatui::text::Line;

use crate::report::of_run::tree;
use crate::session::{Command, Move};
use crate::tree::{Node, Placed};
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, FAINT, MENDED};
use crate::tui::grove::Grove;
use crate::tui::panes::stack::breakpoint;
use crate::tui::scene::Scene;

/// The columns kept for a label, however deep its node.
const LABEL_COLUMNS: usize = 22;

/// A row: the indices of the first and the last node of its chain, and its depth among the rows.
#[derive(Clone, Copy)]
struct Shown {
    first: usize,
    last: usize,
    depth: usize,
}

pub(super) struct Trees<'a> {
    scene: Scene<'a>,
    grove: Rc<Grove>,
    shown: Vec<Shown>,
}

impl<'a> Trees<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let (is_own, folds) = (scene.is_in_own_text(), &scene.session.state().view.folds);
        let grove = scene.derived.grove(scene.session, is_own);
        let nodes = &grove.nodes;
        // The index after each node's subtree.
        let (mut ends, mut open) = (vec![nodes.len(); nodes.len()], Vec::<usize>::new());
        for (at, placed) in nodes.iter().enumerate() {
            std::iter::from_fn(|| open.pop_if(|above| nodes[*above].depth >= placed.depth))
                .for_each(|above| ends[above] = at);
            open.push(at);
        }
        let leads_on = |at: usize| {
            is_own
                && at + 1 < ends[at]
                && ends[at + 1] == ends[at]
                && nodes[at + 1].node.production().is_some()
        };
        let (mut shown, mut first, mut opened_to) = (Vec::new(), 0, 0);
        open.clear();
        while first < nodes.len() {
            let mut last =
                (first..).find(|&at| first < opened_to || !leads_on(at)).unwrap_or(first);
            // The key that folds a node opens a chain.
            let is_toggled = folds.contains(&nodes[first].step);
            let is_folded = is_toggled && last == first;
            if is_toggled && last > first {
                (opened_to, last) = (last + 1, first);
            }
            open.retain(|&end| end > first);
            shown.push(Shown { first, last, depth: open.len() });
            open.push(ends[first]);
            first = if is_folded { ends[first] } else { last + 1 };
        }
        Self { scene, grove, shown }
    }

    fn row(&self, Shown { first, last, .. }: Shown, guides: String, is_folded: bool) -> Row {
        let (session, language, nodes) =
            (self.scene.session, self.scene.language(), &self.grove.nodes);
        let (Placed { node, step, depth }, top) = (nodes[last], nodes[first]);
        let ((label, edit), symbol) =
            (tree::label(session.setup(), node), node.symbol(&language.grammar));
        let mut spans = vec![span(guides, FAINT)];
        if first < last {
            let between = if last - first > 1 { " › … › " } else { " › " };
            spans.extend([
                span(tree::label(session.setup(), top.node).0, theme::RULE),
                span(between, FAINT),
            ]);
        }
        let pending = step.checked_sub(session.cursor() + 1).map(|depth| depth as usize);
        let style = symbol.filter(|_| edit.is_none()).map_or(MENDED, theme::of_symbol);
        spans.push(span(label, if pending.is_some() { FAINT } else { style }));
        spans.extend(
            edit.filter(|_| pending.is_none()).map(|edit| span(format!(" ({edit})"), MENDED)),
        );
        spans.extend(
            matches!(node, Node::Rule { is_ambiguous: true, .. })
                .then(|| span(" (ambiguous)", MENDED)),
        );
        let has_children = nodes.get(last + 1).is_some_and(|next| next.depth > depth);
        if has_children && is_folded {
            spans.push(span(" [+]", FAINT));
        } else if node.is_empty_rule(&language.grammar) {
            spans
                .push(span(format!(" {} {}", language.words.arrow, language.words.epsilon), FAINT));
        }
        Row {
            is_current: nodes[first..=last].iter().any(|placed| placed.step == session.cursor()),
            command: Some(Command::Move(
                pending.map_or(Move::Goto { step }, |depth| Move::GotoPush { depth }),
            )),
            breakpoint: symbol.map(breakpoint),
            node: (has_children || first < last).then_some(top.step),
            ..Row::of(spans)
        }
    }
}

impl Listing for Trees<'_> {
    fn current(&self) -> Key {
        let (nodes, cursor) = (&self.grove.nodes, self.scene.session.cursor());
        let made = |&Shown { first, last, .. }: &Shown| {
            Some(nodes[first].step.max(nodes[last].step)).filter(|&step| step <= cursor)
        };
        (0..self.shown.len()).max_by_key(|&row| made(&self.shown[row])).unwrap_or(0) as Key
    }

    fn len(&self) -> Key {
        self.shown.len() as Key
    }

    fn caption(&self) -> String {
        match self.shown.iter().any(|row| row.first < row.last) {
            true => "v opens a chain ›",
            false if self.scene.language().lr.is_some() => "a tree for each symbol on the stack",
            false => "",
        }
        .into()
    }

    fn foot(&self, _: usize) -> Vec<Line<'static>> {
        Vec::from_iter(
            self.grove.since.map(|step| text::line(format!("nodes from step {step} on"), FAINT)),
        )
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let depth = |row: usize| self.shown[row].depth;
        let deepest = keys.iter().map(|&key| depth(key as usize)).max().unwrap_or(0);
        // Shallow levels are left out when that keeps the deepest row's label on screen.
        let base = deepest.saturating_sub((width.saturating_sub(LABEL_COLUMNS) / 2).max(2));
        // The levels at which a sibling is still to come, going up from the last row.
        let (mut open, mut rows) = (Vec::new(), Vec::new());
        for row in (keys.first().map_or(0, |&key| key as usize)..self.shown.len()).rev() {
            let level = depth(row);
            if keys.last().is_some_and(|&last| row as Key <= last) {
                let guide = |at: usize| match (at == level, open.binary_search(&at).is_ok()) {
                    (true, true) => "├ ",
                    (true, false) => "└ ",
                    (false, true) => "│ ",
                    (false, false) => "  ",
                };
                let is_left_out = level <= base && base > 0;
                let guides = if is_left_out {
                    format!("‹{level} ")
                } else {
                    (base + 1..=level).map(guide).collect()
                };
                let is_folded = self.shown.get(row + 1).is_none_or(|next| next.depth <= level);
                rows.push(self.row(self.shown[row], guides, is_folded));
            }
            open.truncate(open.partition_point(|&at| at < level));
            open.push(level);
        }
        rows.reverse();
        rows
    }
}
