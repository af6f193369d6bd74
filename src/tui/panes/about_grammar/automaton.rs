//! The DFA pane: the path taken so far, and under it every state with its transitions.

use ratatui::text::Line;

use crate::lexer::StateId;
use crate::report::of_grammar::dfa;
use crate::source::{plural, visible};
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{ACCENT, FAINT, GOOD, PLAIN, STRONG, TERMINAL};
use crate::tui::panes::walk::{Leg, Walk};
use crate::tui::scene::Scene;

const PATH_LINES: usize = 3;

/// The Automaton pane. Its rows are the states, and those on the current path come first, in the path's
/// order.
pub(crate) struct Automaton<'a> {
    scene: Scene<'a>,
    walk: Walk,
    legs: Vec<Leg>,
    states: Vec<StateId>,
    visited: usize,
}

impl<'a> Automaton<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let (lexer, walk) = (&scene.language().lexer, Walk::of(scene.session));
        let (legs, mode) = (walk.legs(scene.session), lexer.mode_of(walk.state));
        let mut seen = rustc_hash::FxHashSet::default();
        let path = [lexer.start_of(walk.state)]
            .into_iter()
            .chain(legs.iter().map(|leg| leg.to))
            .chain([walk.state]);
        let mut states: Vec<_> = path.filter(|&state| seen.insert(state)).collect();
        let visited = states.len();
        states.extend(lexer.states(mode).filter(|state| !seen.contains(state)));
        Self { scene, walk, legs, states, visited }
    }

    fn row(&self, at: usize, width: usize) -> Row {
        let (language, state) = (self.scene.language(), self.states[at]);
        let (lexer, names) = (&language.lexer, self.states.len().to_string().len() + 2);
        let accepts =
            dfa::accepts(language, state).map_or(String::new(), |name| format!("✓ {name}"));
        let mut line = Line::from(vec![
            span(
                format!("{:<names$}", lexer.name(state)),
                if at < self.visited { ACCENT.bold() } else { PLAIN },
            ),
            span(text::column(&accepts, (width / 5).min(14)), TERMINAL),
        ]);
        let is_taken = |to: StateId| self.legs.iter().any(|leg| (leg.from, leg.to) == (state, to));
        let mut targets = lexer.targets(state);
        targets.sort_by_key(|&to| !is_taken(to));
        for to in targets.into_iter().take(width / 4) {
            let (label, arrow) =
                if is_taken(to) { (theme::lit(ACCENT), ACCENT) } else { (PLAIN, FAINT) };
            line.extend([
                span("  ", PLAIN),
                span(lexer.gist(state, to), label),
                span(format!(" → {}", lexer.name(to)), arrow),
            ]);
        }
        Row { is_current: state == self.walk.state, ..Row::of(line) }
    }
}

impl Listing for Automaton<'_> {
    fn current(&self) -> Key {
        self.states.iter().position(|&state| state == self.walk.state).unwrap_or(0) as Key
    }

    fn len(&self) -> Key {
        self.states.len() as Key
    }

    fn caption(&self) -> String {
        plural(self.states.len(), "state")
    }

    /// The end of the path, if it is longer than its lines.
    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let (language, input) = (self.scene.language(), &self.scene.session.setup().input);
        let first = self.legs.first().map_or(self.walk.state, |leg| leg.from);
        let legs = self.legs[self.legs.len().saturating_sub(width)..].iter().map(|leg| {
            let read = visible::clipped(&input.slice(leg.text).replace(' ', "␣"), 12);
            vec![
                span(" ─", FAINT),
                span(read, STRONG),
                span("→ ", FAINT),
                span(language.lexer.name(leg.to), ACCENT.bold()),
            ]
        });
        let end = dfa::accepts(language, self.walk.state)
            .map(|name| vec![span(format!("  ✓ {name}"), GOOD)]);
        let mut lines = vec![text::line(language.lexer.name(first), ACCENT.bold())];
        for part in legs.chain(end).map(Line::from) {
            match lines.last_mut() {
                Some(last) if last.width() + part.width() <= width => last.extend(part.spans),
                _ => lines.push(part),
            }
        }
        let mut lines = lines.split_off(lines.len().saturating_sub(PATH_LINES));
        lines.push(Line::default());
        lines
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        keys.iter().map(|&key| self.row(key as usize, width)).collect()
    }
}
