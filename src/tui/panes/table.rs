//! The Table pane: the LL(1) table around the active cell, and why that holds what it does.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::Line;

use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::machine::{Basis, Event, Language, ParserRecovery, TopDownEvent};
use crate::report::of_grammar::sets;
use crate::report::of_run::{decisions, narration};
use crate::session::Pane;
use crate::source::{listed, visible};
use crate::timeline::Interest;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Keys, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::{centred, span};
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{
    ACCENT, BAD, FAINT, MARKED, MENDED, PLAIN, RULE, STRONG, TERMINAL,
};
use crate::tui::scene::Scene;

/// The widths that a cell may have. The least has room for `[12]`.
const CELL_COLUMNS: Range<usize> = 4..9;

/// The most that a column is widened for its token's text.
const SPELLING_COLUMNS: usize = 11;

/// A table that does not fit, and has more columns than this, shows only those that the current rule uses.
const FEW_COLUMNS: usize = 10;

type Cell = (NonterminalId, TerminalId);

pub(super) struct Table<'a> {
    scene: Scene<'a>,
    language: &'a Language,
    /// The cell that this step looked up, or that a rejection comes of.
    active: Option<Cell>,
    selected: Option<Cell>,
    /// The cell to keep in view. Between look-ups it is the last one, so that the table holds still.
    centre: Cell,
    shows_synch: bool,
    is_in_own_text: bool,
}

impl<'a> Table<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let (session, language) = (scene.session, scene.language());
        let grammar = &language.grammar;
        let selected = scene.selection(Pane::Table).and_then(|selection| {
            Some((
                grammar.nonterminal_ids().nth(selection.row as usize)?,
                grammar.terminal_ids().nth(selection.column)?,
            ))
        });
        let mut earlier = session.timeline().up_to(session.cursor(), Interest::Parser).take(100);
        let centre = selected.or_else(|| earlier.find_map(|record| record.event.cell(grammar)));
        let error = session.open_error();
        let about = match session.event() {
            Some(Event::Verdict(_)) => error.map(|error| error.event),
            event => event,
        };
        let settings = &session.setup().settings;
        let mode = error.map_or(settings.parser, |error| settings.parser_at(error.step));
        Self {
            scene,
            language,
            active: about.and_then(|event| event.cell(grammar)),
            selected,
            centre: centre.unwrap_or((grammar.start, TerminalId::default())),
            is_in_own_text: scene.is_in_own_text(),
            shows_synch: mode == ParserRecovery::Sync,
        }
    }

    fn name_width(&self, width: usize) -> usize {
        self.scene.rule_columns().min(width * 2 / 5)
    }

    /// Whether `rule` has a row. In the user's own text, a helper rule has one only while it is in use.
    fn has_row(&self, rule: Key) -> bool {
        !self.is_in_own_text
            || rule == self.current()
            || !self.language.grammar.nonterminals[rule as usize].helper
    }

    /// In the user's own text, a helper rule is named by the rule that it is in.
    fn name(&self, rule: NonterminalId) -> String {
        let (Language { grammar, words, .. }, defined) =
            (self.language, &self.language.grammar.nonterminals[rule]);
        let owner = (self.is_in_own_text && defined.helper)
            .then(|| self.scene.derived.written(self.language).alternative_at(defined.span.start));
        owner.flatten().map_or(words.rule(rule).into(), |(_, owner)| {
            format!("in {}", words.rule(grammar.lhs(owner)))
        })
    }

    /// The productions of the current rule, which say what the numbers in its row stand for.
    fn key(&self) -> Line<'static> {
        let productions =
            self.language.grammar.nonterminals[self.centre.0].productions.iter().take(20);
        let entry = |&production: &ProductionId| {
            [span(production.number().to_string(), STRONG)]
                .into_iter()
                .chain(text::right_side(self.language, production))
                .chain([span("  ", PLAIN)])
        };
        [span(format!("{}: ", self.name(self.centre.0)), FAINT)]
            .into_iter()
            .chain(productions.flat_map(entry))
            .collect()
    }

    /// The columns that fit around the centre, with their widths. They are dealt out in pages, so
    /// that they only move when they have to.
    fn visible(&self, width: usize) -> Vec<(TerminalId, usize)> {
        let Language { grammar, words, analysis, .. } = self.language;
        let room = width.saturating_sub(self.name_width(width) + 1);
        let least = CELL_COLUMNS.start.max(grammar.number_columns() + 2).max(if self.shows_synch {
            5
        } else {
            0
        });
        let (rule, centre) = self.centre;
        let named = |terminal| {
            (visible::width(words.terminal(terminal)) + 1).min(CELL_COLUMNS.end).max(least)
        };
        let is_wide = grammar.terminals.len() > FEW_COLUMNS
            && grammar.terminal_ids().map(named).sum::<usize>() > room;
        let is_used = |&terminal: &TerminalId| {
            !is_wide || terminal == centre || !analysis.table.cell(rule, terminal).is_empty()
        };
        let column = |terminal| {
            let rules = if is_wide {
                rule.index()..rule.index() + 1
            } else {
                0..grammar.nonterminals.len()
            };
            let rules = rules.map(NonterminalId::new);
            let conflicts = rules.filter(|&rule| analysis.table.cell(rule, terminal).len() > 1);
            let contents = conflicts.map(|rule| self.content((rule, terminal)).0.len() + 3);
            let widest = contents.fold(visible::width(words.terminal(terminal)) + 1, usize::max);
            let spelled =
                visible::width(&sets::spelling(self.language, terminal)).min(SPELLING_COLUMNS) + 1;
            let most = if is_wide { 2 * CELL_COLUMNS.end } else { CELL_COLUMNS.end };
            (terminal, widest.min(most).max(least).max(spelled))
        };
        let mut columns: Vec<_> = grammar.terminal_ids().filter(is_used).map(column).collect();
        // Room that the row's own columns leave goes to the first of the others.
        let mut used: usize = columns.iter().map(|column| column.1).sum();
        columns.extend(
            grammar.terminal_ids().filter(|terminal| !is_used(terminal)).map(column).take_while(
                |column| {
                    used += column.1;
                    used <= room
                },
            ),
        );
        columns.sort_unstable();
        let fits = |range: Range<usize>| {
            columns[range].iter().map(|column| column.1).sum::<usize>() <= room
        };
        let (mut start, mut end) = (0, 1);
        while end < columns.len() && (columns[end].0 <= centre || fits(start..end + 1)) {
            start = if fits(start..end + 1) { start } else { end };
            end += 1;
        }
        while start > 0 && fits(start - 1..end) {
            start -= 1;
        }
        columns[start..end].to_vec()
    }

    fn is_synch(&self, (rule, terminal): Cell) -> bool {
        self.shows_synch && self.language.analysis.sets.follow[rule].contains(terminal)
    }

    fn content(&self, cell: Cell) -> (String, Style) {
        match &self.language.analysis.table.numbers(cell.0, cell.1)[..] {
            [] if self.is_synch(cell) => ("syn".into(), MENDED),
            [] if self.active == Some(cell) => ("✗".into(), BAD),
            [] => ("·".into(), FAINT),
            [number] => (number.to_string(), PLAIN),
            numbers => (sets::cell(numbers), MENDED.bold()),
        }
    }

    fn explanation(&self, cell @ (rule, terminal): Cell, width: usize) -> Vec<Line<'static>> {
        let Language { words, analysis, .. } = self.language;
        let (rule_name, name) = (words.rule(rule), words.terminal(terminal));
        let rivals = analysis.table.cell(rule, terminal);
        let (production, basis) = match (self.scene.session.event(), rivals.first()) {
            (Some(Event::TopDown(TopDownEvent::Expand { production, basis, .. })), _)
                if self.active == Some(cell) =>
            {
                (production, basis)
            }
            (_, Some(&production)) => (production, Basis::Table),
            (_, None) if self.is_synch(cell) => {
                return text::wrapped(
                    &format!("empty, but synch: {name} is in FOLLOW({rule_name})"),
                    MENDED,
                    width,
                    2,
                );
            }
            (_, None) => {
                let style = if self.active == Some(cell) { BAD } else { PLAIN };
                return text::wrapped(
                    &format!("empty: no production for {rule_name} on {name}"),
                    style,
                    width,
                    2,
                );
            }
        };
        let others = listed(
            rivals.iter().filter(|&&rival| rival != production).map(|rival| rival.number()),
            "and",
        );
        let why = match basis {
            Basis::Lookahead(count) | Basis::Furthest(count) => {
                let ahead = self.scene.session.machine().ahead().iter().take(count.into());
                text::line(
                    format!(
                        "over {others}, looking at {}",
                        words.terminals(ahead.map(|token| token.terminal))
                    ),
                    MENDED,
                )
            }
            Basis::Tie => text::line(format!("ambiguous with {others}"), MENDED),
            Basis::Far => {
                let length = self
                    .scene
                    .derived
                    .look(self.scene.session)
                    .map(|look| decisions::length(&look));
                text::line(
                    format!("over {others}; the look: {}", length.unwrap_or_default()),
                    MENDED,
                )
            }
            _ => text::line(narration::reason(self.language, production, terminal), PLAIN),
        };
        vec![text::production(self.language, production).into(), why]
    }
}

impl Listing for Table<'_> {
    fn current(&self) -> Key {
        self.centre.0.index() as Key
    }

    fn len(&self) -> Key {
        self.language.grammar.nonterminals.len() as Key
    }

    fn from(&self, key: Key) -> Keys<'_> {
        Box::new((key..self.len()).filter(|&rule| self.has_row(rule)))
    }

    fn before(&self, key: Key) -> Keys<'_> {
        Box::new((0..key.min(self.len())).rev().filter(|&rule| self.has_row(rule)))
    }

    fn columns(&self) -> Option<(usize, usize)> {
        Some((self.centre.1.index(), self.language.grammar.terminals.len()))
    }

    fn caption(&self) -> String {
        let words = &self.language.words;
        let cell = self.selected.or(self.active);
        let Some((rule, terminal)) = cell else { return String::new() };
        let is_conflict = self.language.analysis.table.cell(rule, terminal).len() > 1;
        let numbers = self.language.analysis.table.numbers(rule, terminal);
        let mark = if is_conflict {
            format!("conflict {}: ", visible::clipped(&sets::cell(&numbers), 24))
        } else {
            String::new()
        };
        format!("{mark}{} on {}", self.name(rule), words.terminal(terminal))
    }

    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let (columns, names) = (self.visible(width), self.name_width(width));
        let more = |is_more, sign| if is_more { sign } else { "" };
        let mut line =
            text::line(format!("{:>names$}", more(columns[0].0.index() > 0, "‹")), FAINT);
        for &(terminal, width) in &columns {
            let is_active = self.selected.or(self.active).is_some_and(|cell| cell.1 == terminal);
            let [before, name, after] = centred(self.language.words.terminal(terminal), width - 1);
            let style = if is_active { TERMINAL.bold().underlined() } else { TERMINAL };
            line.extend([span(before + " ", PLAIN), span(name, style), span(after, PLAIN)]);
        }
        line.push_span(span(
            more(columns[columns.len() - 1].0 != self.language.grammar.end(), "›"),
            FAINT,
        ));
        let text = |terminal| sets::spelling(self.language, terminal);
        let texts: String = columns
            .iter()
            .map(|&(terminal, width)| format!(" {}", centred(&text(terminal), width - 1).concat()))
            .collect();
        let is_spelled =
            self.language.grammar.terminal_ids().any(|terminal| !text(terminal).is_empty());
        [line]
            .into_iter()
            .chain(is_spelled.then(|| text::line(" ".repeat(names) + &texts, FAINT)))
            .collect()
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (columns, names, session) =
            (self.visible(width), self.name_width(width), self.scene.session);
        let row = |rule: NonterminalId| {
            let mut row = Row::of(span(text::column(&self.name(rule), names), RULE));
            for &(terminal, width) in &columns {
                let (cell, (content, style)) = ((rule, terminal), self.content((rule, terminal)));
                // Rivals that don't fit are counted, and a column is left between cells.
                let rivals = self.language.analysis.table.cell(rule, terminal).len();
                let content = if rivals > 1 && content.len() + 2 >= width {
                    format!("×{rivals}")
                } else {
                    content
                };
                let is_set =
                    session.state().breakpoints.contains(&Breakpoint::Cell(rule, terminal));
                let (content, style) = match () {
                    () if self.selected == Some(cell) => {
                        (format!("<{content}>"), theme::lit(MARKED))
                    }
                    () if self.active == Some(cell) => (
                        format!("[{content}]"),
                        theme::lit(ACCENT.patch(theme::of_event(session.event()))),
                    ),
                    () if is_set => (format!("◆{content}"), MARKED),
                    () => (content, style),
                };
                row.cells.push((row.line.width()..row.line.width() + width, terminal.index()));
                let [before, content, after] = centred(&content, width);
                row.line.extend([span(before, PLAIN), span(content, style), span(after, PLAIN)]);
            }
            let is_current = self.active.is_some_and(|cell| cell.0 == rule);
            Row { is_current, breakpoint: Some(Breakpoint::Cell(rule, self.centre.1)), ..row }
        };
        keys.iter().map(|&key| row(NonterminalId::new(key as usize))).collect()
    }

    /// Always three lines, so that the rows hold still.
    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        let (words, machine) = (&self.language.words, self.scene.session.machine());
        let idle = |text: String| text::wrapped(&text, FAINT, width, 2);
        let mut lines =
            match (self.selected.or(self.active), self.scene.session.event(), machine.top().symbol)
            {
                (Some(cell), ..) => self.explanation(cell, width),
                (_, Some(Event::Verdict(_)), _) => Vec::new(),
                (_, Some(Event::TopDown(TopDownEvent::Match { .. })), _)
                | (.., Symbol::Terminal(_)) => {
                    idle("no look-up: a terminal is matched as it is".into())
                }
                (.., Symbol::Nonterminal(rule)) => idle(match machine.ahead().front() {
                    Some(token) => {
                        format!("next: {} on {}", words.rule(rule), words.terminal(token.terminal))
                    }
                    None => format!("{} waits for a token", words.rule(rule)),
                }),
            };
        lines.truncate(2);
        lines.push(self.key());
        lines.resize(3, Line::default());
        lines
    }
}
