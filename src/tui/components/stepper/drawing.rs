//! The stepper's screen: the pattern, the NFA, the two tables that matter at this step, and its sentence.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::Stepper;
use super::table::{Shown, first_shown};
use crate::lexer::textbook::{NfaId, SubsetId};
use crate::report::of_pattern::Stage;
use crate::report::of_pattern::diagram::Part;
use crate::report::of_pattern::steps::{self, Step};
use crate::source::visible;
use crate::tui::components::field;
use crate::tui::drawing::chrome::{frame, hint_bar};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, ACCENT, BAD, FAINT, GOOD, PLAIN, STRONG};

/// The columns that a frame and its margin take, and the rows that a frame takes.
const AROUND: (usize, usize) = (4, 2);

/// The most rows that the sentence of a step takes.
const SENTENCE_ROWS: usize = 4;

impl Stepper {
    /// Returns where the terminal's cursor belongs.
    pub(in crate::tui) fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let area = buffer.area;
        Clear.render(area, buffer);
        let step = self.step();
        let style = match step {
            Step::Verdict if self.trail.last().is_some_and(|end| self.built.is_accepting(end)) => {
                GOOD
            }
            Step::Verdict => BAD,
            _ => PLAIN,
        };
        let width = usize::from(area.width.saturating_sub(2)).max(1);
        let lines = text::wrapped(
            &steps::sentence(step, &self.built, &self.text, &self.trail),
            style,
            width,
            SENTENCE_ROWS,
        );
        let [title, stages, panes, sentence, hints] = area.layout(&Layout::vertical([
            Length(1),
            Length(1),
            Fill(1),
            Length(lines.len().max(2) as u16),
            Length(1),
        ]));
        text::put(buffer, title, &self.title(title.width.into()), 0);
        text::put(buffer, stages, &self.stages(), 0);
        self.draw_panes(panes, buffer);
        let (sentence, hints) = (sentence.inner(Margin::new(1, 0)), hints.inner(Margin::new(1, 0)));
        let keys = match (&self.typing, &self.token) {
            (Some(_), _) => vec![("Enter", "run this text"), ("Esc", "cancel")],
            (None, token) => vec![
                ("→", "step"),
                ("←", "back"),
                ("n N", "stage"),
                ("i", "run a text"),
                ("↑ ↓ [ ]", "scroll"),
                ("g G", "start, end"),
                if token.is_some() { ("Esc", "close") } else { ("q", "quit") },
            ],
        };
        text::put(buffer, hints, &hint_bar(&[], keys, 1, hints.width.into()), 0);
        if let Some(input) = &self.typing {
            let [label, row] = sentence.layout(&Layout::horizontal([Length(6), Fill(1)]));
            let (before, after) = field::halves(input);
            text::put(buffer, label, &text::line("Text:", STRONG), 0);
            return Some(field::draw(buffer, row, before, after));
        }
        text::put_all(buffer, sentence, &lines);
        None
    }

    /// The pattern, with the part that this step builds lit up.
    fn title(&self, width: usize) -> Line<'static> {
        let pattern = &self.built.pattern;
        let lit = if let Step::Piece(piece) = self.step() {
            self.built.nfa.pieces[piece].span.range()
        } else {
            0..0
        };
        let name = format!(" {}  ", self.token.as_deref().unwrap_or("Pattern"));
        let parts = vec![
            span(&pattern[..lit.start], PLAIN),
            span(&pattern[lit.clone()], theme::lit(ACCENT)),
            span(&pattern[lit.end..], PLAIN),
        ];
        let room = width.saturating_sub(visible::width(&name));
        let hidden = first_shown(
            parts[0].width() + parts[1].width(),
            visible::width(&visible::escaped(pattern)) + 1,
            room,
            &mut 0,
        );
        [span(name, STRONG)].into_iter().chain(text::without_columns(parts, hidden)).collect()
    }

    fn stages(&self) -> Line<'static> {
        let now = self.step().stage();
        let tabs = Stage::ALL.into_iter().flat_map(|stage| {
            let (mark, style) = if stage == now { ("▸ ", ACCENT.bold()) } else { ("", FAINT) };
            [span(" ", PLAIN), span(format!("{mark}{}", stage.title()), style), span("  ", PLAIN)]
        });
        tabs.chain([span(format!("  step {} of {}", self.at + 1, self.steps.len()), FAINT)])
            .collect()
    }

    fn draw_panes(&mut self, area: Rect, buffer: &mut Buffer) {
        let (now, height) = (self.step().stage(), usize::from(area.height));
        let (earlier, current): (&[Stage], &[Stage]) = match now {
            Stage::Nfa => (&[], &[]),
            Stage::Subsets => (&[], &[Stage::Subsets]),
            Stage::Partitions => (&[], &[Stage::Subsets, Stage::Partitions]),
            Stage::Dfa => (&[Stage::Subsets], &[Stage::Partitions, Stage::Dfa]),
            Stage::Run => (&[Stage::Subsets, Stage::Partitions], &[Stage::Run, Stage::Dfa]),
        };
        let rows = |stages: &[Stage]| {
            stages
                .iter()
                .map(|&stage| self.tables[stage as usize].len() + 1 + AROUND.1)
                .max()
                .unwrap_or(0)
        };
        // The NFA gives way to tables that need its room, and may go while the subsets are minimised.
        let (whole, spare) = (self.diagram.height + AROUND.1, height.saturating_sub(rows(current)));
        let earlier_rows = if whole + rows(earlier) <= spare { rows(earlier) } else { 0 };
        let nfa_rows = match now {
            Stage::Nfa => height,
            _ if whole <= spare => (whole + 2).min(spare - earlier_rows),
            Stage::Partitions | Stage::Dfa => 0,
            _ => whole.min(spare.max(height / 2)),
        };
        let [nfa, upper, lower] = area.layout(&Layout::vertical([
            Length(nfa_rows as u16),
            Length(earlier_rows as u16),
            Fill(1),
        ]));
        let scrolls = [
            vec![self.draw_nfa(nfa, buffer)],
            self.draw_tables(earlier, upper, buffer),
            self.draw_tables(current, lower, buffer),
        ]
        .concat();
        // Scrolling past the end of every pane is forgotten.
        let furthest = |axis: fn(&(isize, isize)) -> isize| {
            scrolls.iter().map(axis).max_by_key(|by| by.abs()).unwrap_or(0)
        };
        self.scroll = (furthest(|by| by.0), furthest(|by| by.1));
    }

    /// Draws the tables of `stages` side by side, and returns how far each could be scrolled.
    fn draw_tables(
        &self,
        stages: &[Stage],
        area: Rect,
        buffer: &mut Buffer,
    ) -> Vec<(isize, isize)> {
        let now = self.step().stage();
        let shares = stages.iter().map(|&stage| {
            Fill((self.tables[stage as usize].width() + AROUND.0).clamp(32, 60) as u16)
        });
        let areas = Layout::horizontal(shares).split(area);
        let draw = |(&stage, &area): (&Stage, &Rect)| {
            // The size of a table that is still being worked out would give the answer away.
            let is_known = stage < now || stage >= Stage::Dfa;
            let caption =
                if is_known { stage.caption(&self.built, &self.text) } else { String::new() };
            let (inner, mut scroll) =
                (frame(buffer, area, stage.title(), &caption, stage == now), self.scroll);
            self.tables[stage as usize].draw(
                self.shown(stage),
                &mut scroll,
                inner.inner(Margin::new(1, 0)),
                buffer,
            );
            scroll
        };
        stages.iter().zip(areas.iter()).filter(|_| !area.is_empty()).map(draw).collect()
    }

    fn shown(&self, table: Stage) -> Shown {
        let (built, all) = (&self.built, Shown::default());
        let last = self.trail.len().saturating_sub(1);
        let count = if let Step::Read(count) = self.step() { count } else { last };
        match (table, self.step()) {
            (Stage::Subsets, Step::StartSubset) => {
                Shown { rows: Some(1), filled_to: Some((0, 1)), lit: Some((0, 1)) }
            }
            (Stage::Subsets, Step::Move(from, column)) => {
                let cell = Some((from.index(), column + 2));
                Shown {
                    rows: Some(steps::last_found(built, from, column + 1).index() + 1),
                    filled_to: cell,
                    lit: cell,
                }
            }
            (Stage::Partitions, Step::Round(round)) => {
                Shown { rows: Some(round + 1), lit: Some((round, 1)), ..all }
            }
            (Stage::Partitions, _) => Shown { lit: Some((built.partitions.len() - 1, 0)), ..all },
            (Stage::Run, _) => Shown { rows: Some(count + 1), lit: Some((count, 1)), ..all },
            (_, Step::Read(_) | Step::Verdict) => {
                let row = self.trail.get(count).and_then(|it| {
                    if table == Stage::Dfa {
                        it.group.map(|group| group.index())
                    } else {
                        it.subset.map(SubsetId::index)
                    }
                });
                Shown { lit: row.map(|row| (row, 0)), ..all }
            }
            _ => all,
        }
    }

    /// The states that this step is about.
    fn lit_states(&self) -> Vec<NfaId> {
        let built = &self.built;
        let subset = match self.step() {
            Step::Piece(piece) => {
                return vec![built.nfa.pieces[piece].start, built.nfa.pieces[piece].end];
            }
            Step::StartSubset => Some(SubsetId::START),
            Step::Move(from, column) => built.subsets[from].next[column],
            Step::Round(_) | Step::Minimal => None,
            Step::Read(count) => self.trail.get(count).and_then(|reached| reached.subset),
            Step::Verdict => self.trail.last().and_then(|reached| reached.subset),
        };
        subset.map_or(Vec::new(), |subset| built.subsets[subset].states.clone())
    }

    /// Returns how far it could be scrolled.
    fn draw_nfa(&self, area: Rect, buffer: &mut Buffer) -> (isize, isize) {
        let (nfa, diagram, lit, mut scroll) =
            (&self.built.nfa, &self.diagram, self.lit_states(), self.scroll);
        let new = if let Step::Piece(piece) = self.step() {
            nfa.pieces[piece].edges.clone()
        } else {
            nfa.edges.len()..nfa.edges.len()
        };
        let is_cut = diagram.width + AROUND.0 > area.width.into()
            || diagram.height + AROUND.1 > area.height.into();
        let caption = Stage::Nfa.caption(&self.built, "")
            + if is_cut { "; scroll to see the rest" } else { "" };
        let inner = frame(buffer, area, "NFA", &caption, self.step().stage() == Stage::Nfa)
            .inner(Margin::new(1, 0));
        let inner = inner.centered(
            Length(diagram.width.min(inner.width.into()) as u16),
            Length(diagram.height.min(inner.height.into()) as u16),
        );
        let focus = diagram
            .marks
            .iter()
            .rfind(|mark| Some(mark.of) == lit.last().copied().map(Part::State));
        let (x, y) = focus.map_or((0, 0), |mark| (mark.x + mark.text.len(), mark.y));
        let left = first_shown(x, diagram.width, inner.width.into(), &mut scroll.0);
        let top = first_shown(y, diagram.height, inner.height.into(), &mut scroll.1);
        let mut is_built = vec![false; nfa.states().len()];
        nfa.edges[..new.end]
            .iter()
            .for_each(|edge| (is_built[edge.from], is_built[edge.to]) = (true, true));
        for mark in &diagram.marks {
            let style = match mark.of {
                Part::State(state) if lit.binary_search(&state).is_ok() => theme::lit(ACCENT),
                Part::State(state) if is_built[state] => STRONG,
                Part::Edge(edge) if new.contains(&edge) => ACCENT.bold(),
                Part::Edge(edge) if edge < new.start && nfa.edges[edge].is_epsilon() => FAINT,
                Part::Edge(edge) if edge < new.start => theme::TERMINAL.bold(),
                _ => continue,
            };
            let (x, line) = (
                mark.x.saturating_sub(left).min(inner.width.into()) as u16,
                text::line(&mark.text, style),
            );
            for y in mark.y.max(top)..(mark.y + mark.rows).min(top + usize::from(inner.height)) {
                let row = Rect {
                    x: inner.x + x,
                    y: inner.y + (y - top) as u16,
                    width: inner.width - x,
                    height: 1,
                };
                text::put(buffer, row, &line, left.saturating_sub(mark.x));
            }
        }
        scroll
    }
}
