//! Where the panes go. Only an error moves them while stepping: Recovery then takes the room that it needs.

use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use crate::session::Pane;
use crate::source::visible;
use crate::tui::scene::Scene;

/// From these sizes on there is a column of further panes, and a pane below the five.
const WIDE: u16 = 120;
const TALL: u16 = 34;
/// Below these, only the focused pane is shown.
const NARROW: u16 = 56;
const SHORT: u16 = 13;
/// The source has a column of its own if it has this many lines, and leaves at least this width.
const PROGRAM_LINES: u16 = 6;
const BESIDE_SOURCE: u16 = 76;
/// The lines before and after the current one, the caret, the tokens and the border.
const SOURCE_ROWS: u16 = 7;
/// The least room that the lexer gets beside the table, and above it.
const LEXER_COLUMNS: u16 = 18;
const LEXER_ROWS: u16 = 5;
/// How much of the input's start tells its shape.
const SAMPLE: usize = 8_000;

type Places = Vec<(Pane, Rect)>;

/// The panes with their areas, in the order that Tab visits them. Those that Tab can reach but that
/// are not on screen have no area.
pub(crate) fn panes(scene: Scene, area: Rect) -> Places {
    let (view, plan) = (&scene.session.state().view, Plan::new(scene, area));
    let mut panes = plan.arrange(view.shown);
    if !Pane::FIVE.contains(&view.focus) && panes.iter().all(|&(pane, _)| pane != view.focus) {
        panes = plan.arrange(Some(view.focus));
    }
    if view.zoomed
        || view.focus == Pane::Paper
        || area.width < NARROW
        || area.height < SHORT
        || panes.iter().all(|&(pane, _)| pane != view.focus)
    {
        panes.iter_mut().for_each(|(_, place)| *place = Rect::ZERO);
        match panes.iter_mut().find(|(pane, _)| *pane == view.focus) {
            Some((_, place)) => *place = area,
            None => panes.push((view.focus, area)),
        }
    }
    panes
}

/// Whether `pane` is a table, which wants the whole width.
fn is_broad(pane: Pane) -> bool {
    matches!(
        pane,
        Pane::Trace
            | Pane::Compare
            | Pane::Derivation
            | Pane::Decisions
            | Pane::Problems
            | Pane::Automaton
            | Pane::Why
    )
}

struct Plan<'a> {
    scene: Scene<'a>,
    area: Rect,
    /// How many lines the input has.
    lines: u16,
    columns: u16,
}

impl<'a> Plan<'a> {
    fn new(scene: Scene<'a>, area: Rect) -> Self {
        let text = &scene.session.setup().input.text;
        let end =
            (0..=SAMPLE.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let lines = || text[..end].split('\n');
        let columns =
            lines().map(|line| visible::width(&line.replace('\t', "    "))).max().unwrap_or(0);
        Self { scene, area, lines: lines().count() as u16, columns: columns.min(SAMPLE) as u16 }
    }

    fn arrange(&self, asked: Option<Pane>) -> Places {
        if self.scene.session.state().view.sparse {
            self.sparse(asked)
        } else if self.area.width >= WIDE && self.lines >= PROGRAM_LINES {
            self.beside_source(asked)
        } else {
            self.under_source(asked)
        }
    }

    /// The input, the stack and one more: the table, Recovery at an error, or what was asked for.
    fn sparse(&self, asked: Option<Pane>) -> Places {
        let area = self.area.centered_horizontally(Length(WIDE));
        let [tokens, rest] =
            Layout::vertical([Length(self.source_rows(area.height)), Fill(1)]).areas(area);
        let usual = match self.scene.session.open_error() {
            Some(_) => Pane::Recovery,
            None if self.is_bottom_up() => Pane::Items,
            None => Pane::Table,
        };
        [vec![(Pane::Tokens, tokens)], self.instead(asked.unwrap_or(usual), rest)].concat()
    }

    /// A program: the source is a column, and the others share the rest.
    fn beside_source(&self, asked: Option<Pane>) -> Places {
        let most = (self.area.width - BESIDE_SOURCE).min(self.area.width * 2 / 5).max(40);
        let [tokens, rest] =
            Layout::horizontal([Length((self.columns + 12).clamp(40, most)), Fill(1)])
                .areas(self.area);
        let mut panes = vec![(Pane::Tokens, tokens)];
        if self.area.height < TALL {
            panes.extend(asked.map_or_else(|| self.machine(rest), |pane| self.instead(pane, rest)));
            return panes;
        }
        let rules =
            self.scene.language().grammar.nonterminals.iter().filter(|rule| !rule.helper).count();
        let table = if self.table_columns() > 60 { (rules + 8).clamp(11, 18) as u16 } else { 11 };
        let upper = if self.is_bottom_up() { 18 } else { table }
            + self.recovery_rows(rest.height * 2 / 3).max(6);
        let [upper, lower] = Layout::vertical([Length(upper), Fill(1)]).areas(rest);
        panes.extend(self.machine(upper));
        let [tree, further] = Layout::horizontal([Percentage(45), Fill(1)]).areas(lower);
        match asked {
            Some(pane) if is_broad(pane) || pane == Pane::Tree => panes.push((pane, lower)),
            _ => panes.extend([(Pane::Tree, tree), (asked.unwrap_or(self.rules_pane()), further)]),
        }
        panes
    }

    fn under_source(&self, asked: Option<Pane>) -> Places {
        let (area, is_wide, is_tall) =
            (self.area, self.area.width >= WIDE, self.area.height >= TALL);
        let below = asked.filter(|&pane| is_broad(pane) && is_tall);
        let aside = asked.filter(|&pane| !is_broad(pane) && is_wide);
        let lower = aside.filter(|&pane| pane != Pane::Tree);
        let side = if is_wide { (area.width * 2 / 7).max(38) } else { 0 };
        let side = if is_wide && (lower.is_some() || self.scene.is_in_own_text()) {
            side.max(area.width - 106).min(area.width / 2)
        } else {
            side
        };
        let [main, side] = Layout::horizontal([Fill(1), Length(side)]).areas(area);
        let rows =
            if below.is_some() { (area.height * 2 / 5).max(14) } else { area.height * 2 / 7 };
        let [main, under] =
            Layout::vertical([Fill(1), Length(if is_tall { rows } else { 0 })]).areas(main);
        let [tokens, rest] =
            Layout::vertical([Length(self.source_rows(main.height)), Fill(1)]).areas(main);

        let mut panes = vec![(Pane::Tokens, tokens)];
        let instead = asked.filter(|_| below.or(aside).is_none());
        panes.extend(instead.map_or_else(|| self.machine(rest), |pane| self.instead(pane, rest)));
        panes.extend(is_tall.then_some((below.unwrap_or(Pane::Trace), under)));
        if is_wide {
            let [upper, under] = Layout::vertical([Percentage(55), Fill(1)]).areas(side);
            panes.extend([(Pane::Tree, upper), (lower.unwrap_or(self.rules_pane()), under)]);
        }
        panes
    }

    /// How many of `height` rows the source gets, where it lies above the other panes.
    fn source_rows(&self, height: u16) -> u16 {
        let share = (height - self.recovery_rows(height).min(height)) * 9 / 19;
        let least =
            if self.lines > 1 && height >= 17 { SOURCE_ROWS.min(self.lines + 4) } else { 4 };
        (self.lines + 4).min(share).max(least)
    }

    /// How many of `height` rows the Recovery pane needs for its errors, decisions and remedies.
    fn recovery_rows(&self, height: u16) -> u16 {
        let (session, share) = (self.scene.session, (height * 7 / 20).clamp(3, 10));
        let counts = session.machine().counts();
        let told = (counts.lexer_troubles + counts.parser_troubles).clamp(1, 10) as u16;
        match self.scene.derived.remedies(session).len() as u16 {
            0 => (2 + told).min(share * 3 / 4).max(3),
            remedies => (2 + told + remedies)
                .min(share - u16::from(self.lines > 1 && height < 22 && share > 3)),
        }
    }

    fn stack_columns(&self, area: Rect) -> u16 {
        if self.scene.has_calls() {
            return area.width * 9 / 20;
        }
        let state = self
            .scene
            .language()
            .lr
            .as_ref()
            .map_or(0, |table| table.states().len().to_string().len());
        ((self.scene.language().words.rule_columns() + state).clamp(8, 100) as u16 + 6)
            .min(area.width / 4)
    }

    /// `pane` in the place of the machine's four.
    fn instead(&self, pane: Pane, area: Rect) -> Places {
        let [stack, further] =
            Layout::horizontal([Length(self.stack_columns(area)), Fill(1)]).areas(area);
        if is_broad(pane) || (pane == Pane::Source && area.width < 100) {
            vec![(pane, area)]
        } else {
            vec![(Pane::Stack, stack), (pane, further)]
        }
    }

    fn rules_pane(&self) -> Pane {
        if self.scene.is_in_own_text() { Pane::Source } else { Pane::Grammar }
    }

    /// The width that the whole LL(1) table needs, with its frame.
    fn table_columns(&self) -> u16 {
        let (grammar, words) = (&self.scene.language().grammar, &self.scene.language().words);
        let column = |terminal| (visible::width(words.terminal(terminal)) + 1).clamp(4, 9);
        (grammar.terminal_ids().take(100).map(column).sum::<usize>()
            + self.scene.rule_columns()
            + 5)
        .min(1_000) as u16
    }

    fn is_bottom_up(&self) -> bool {
        self.scene.language().lr.is_some()
    }

    /// The stack has the full height. Beside it, the items lie under the lexer and the table, and are wide.
    fn bottom_up_machine(&self, area: Rect) -> Places {
        let rows = self.recovery_rows(self.area.height).min(area.height.saturating_sub(8).max(3));
        let [middle, recovery] = Layout::vertical([Fill(1), Length(rows)]).areas(area);
        let [stack, rest] =
            Layout::horizontal([Length(self.stack_columns(area)), Fill(1)]).areas(middle);
        let [upper, items] =
            Layout::vertical([Length((rest.height / 2).max(4)), Fill(1)]).areas(rest);
        let [lexer, table] =
            Layout::horizontal([Length((rest.width / 3).min(34)), Fill(1)]).areas(upper);
        vec![
            (Pane::Lexer, lexer),
            (Pane::Stack, stack),
            (Pane::Table, table),
            (Pane::Items, items),
            (Pane::Recovery, recovery),
        ]
    }

    fn machine(&self, area: Rect) -> Places {
        if self.is_bottom_up() {
            return self.bottom_up_machine(area);
        }
        let rows = self.recovery_rows(self.area.height).min(area.height / 2);
        let [middle, recovery] = Layout::vertical([Fill(1), Length(rows)]).areas(area);
        let (stack, usual) = (self.stack_columns(area), (area.width * 3 / 10).clamp(26, 34));
        let spare = area.width.saturating_sub(stack + self.table_columns());
        let [lexer, stack, table] = if spare < LEXER_COLUMNS && middle.height >= LEXER_ROWS + 9 {
            // The table needs the width, and there is height to spare, so the lexer goes above it.
            let [stack, rest] = Layout::horizontal([Length(stack), Fill(1)]).areas(middle);
            let [lexer, table] = Layout::vertical([Length(LEXER_ROWS), Fill(1)]).areas(rest);
            [lexer, stack, table]
        } else {
            Layout::horizontal([Length(spare.clamp(LEXER_COLUMNS, usual)), Length(stack), Fill(1)])
                .areas(middle)
        };
        vec![
            (Pane::Lexer, lexer),
            (Pane::Stack, stack),
            (Pane::Table, table),
            (Pane::Recovery, recovery),
        ]
    }
}
