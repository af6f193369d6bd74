//! The Tree pane: the trees that stand on the stack, from left to right.
//!
//! A parent is made after its children, so the rows can't be read off the steps in order. They are worked out
//! from a fixed number of the latest steps instead, so a frame costs the same however long the run is.

use std::rc::Rc;

use ratatui::text::Line;

use crate::report::of_run::tree;
use crate::session::{Command, Move};
use crate::tree::Placed;
use crate::tui::derived::Grove;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, FAINT, MENDED};
use crate::tui::panes::stack::breakpoint;
use crate::tui::scene::Scene;

/// The columns kept for a label, however deep its node.
const LABEL_COLUMNS: usize = 22;

pub(super) struct Trees<'a> {
    scene: Scene<'a>,
    grove: Rc<Grove>,
    /// The indices of the nodes that no fold hides.
    shown: Vec<usize>,
}

impl<'a> Trees<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let (grove, folds) =
            (scene.derived.grove(scene.session), &scene.session.state().view.folds);
        let mut folded_at = usize::MAX;
        let is_shown = |&at: &usize| {
            let Placed { step, depth, .. } = grove.nodes[at];
            depth <= folded_at && {
                folded_at = if folds.contains(&step) { depth } else { usize::MAX };
                true
            }
        };
        let shown = (0..grove.nodes.len()).filter(is_shown).collect();
        Self { scene, grove, shown }
    }

    fn row(&self, at: usize, guides: String) -> Row {
        let (session, language) = (self.scene.session, self.scene.language());
        let Placed { node, step, depth } = self.grove.nodes[at];
        let ((label, edit), symbol) =
            (tree::label(session.setup(), node), node.symbol(&language.grammar));
        let style = symbol.filter(|_| edit.is_none()).map_or(MENDED, theme::of_symbol);
        let mut spans = vec![span(guides, FAINT), span(label, style)];
        spans.extend(edit.map(|edit| span(format!(" ({edit})"), MENDED)));
        let has_children = self.grove.nodes.get(at + 1).is_some_and(|next| next.depth > depth);
        if has_children && session.state().view.folds.contains(&step) {
            spans.push(span(" [+]", FAINT));
        } else if node.is_empty_rule(&language.grammar) {
            spans
                .push(span(format!(" {} {}", language.words.arrow, language.words.epsilon), FAINT));
        }
        Row {
            is_current: step == session.cursor(),
            command: Some(Command::Move(Move::Goto { step })),
            breakpoint: symbol.map(breakpoint),
            node: has_children.then_some(step),
            ..Row::of(spans)
        }
    }
}

impl Listing for Trees<'_> {
    fn current(&self) -> Key {
        (0..self.shown.len()).max_by_key(|&row| self.grove.nodes[self.shown[row]].step).unwrap_or(0)
            as Key
    }

    fn len(&self) -> Key {
        self.shown.len() as Key
    }

    fn caption(&self) -> String {
        "a tree for each symbol on the stack".into()
    }

    fn foot(&self, _: usize) -> Vec<Line<'static>> {
        Vec::from_iter(
            self.grove.since.map(|step| text::line(format!("nodes from step {step} on"), FAINT)),
        )
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let depth = |row: usize| self.grove.nodes[self.shown[row]].depth;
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
                rows.push(self.row(self.shown[row], guides));
            }
            open.truncate(open.partition_point(|&at| at < level));
            open.push(level);
        }
        rows.reverse();
        rows
    }
}
