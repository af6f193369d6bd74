//! The Paper pane: the sets and the table, as far as they have been worked out.

use std::collections::BTreeMap;
use std::rc::Rc;

use ratatui::text::Line;

use crate::analysis::worksheet::{Entry, Phase, Turn, Worksheet};
use crate::grammar::{NonterminalId, TerminalId};
use crate::limits;
use crate::machine::Language;
use crate::report::of_grammar::{sets, working};
use crate::session::{Command, Move, Question, ViewCommand};
use crate::source::visible;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::{Spans, span};
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{BAD, FAINT, GOOD, MENDED, PLAIN, RULE, STRONG, TERMINAL};
use crate::tui::scene::Scene;

const REASON_LINES: usize = 4;

/// The Paper pane. Its rows are the rules.
pub(in crate::tui) struct Paper<'a> {
    language: &'a Language,
    sheet: Rc<Worksheet>,
    turns: usize,
}

pub(crate) fn too_large() -> Vec<Line<'static>> {
    let why = format!(
        "This grammar is over the limit of {} productions to work through.",
        limits::WORKSHEET_PRODUCTIONS
    );
    vec![text::line(why, BAD), text::line("r shows its sets, and y explains a member.", PLAIN)]
}

impl<'a> Paper<'a> {
    /// `None` if the grammar is too large.
    pub fn new(scene: Scene<'a>) -> Option<Self> {
        let sheet = scene.derived.worksheet(&scene.session.setup().language)?;
        Some(Self {
            language: scene.language(),
            turns: scene.session.state().view.turns.min(sheet.turns.len()),
            sheet,
        })
    }

    pub fn headline(&self) -> String {
        working::headline(self.language, &self.sheet, self.turns)
    }

    /// What a `command` that moves the parse does here: a step is a rule, and a token a round.
    pub fn instead_of(&self, command: &Command) -> Option<Command> {
        let (round, all) = (self.language.grammar.nonterminals.len(), self.sheet.turns.len());
        let turns = match command {
            Command::Move(Move::Step) => self.turns + 1,
            Command::Move(Move::Back) => self.turns.saturating_sub(1),
            Command::Move(Move::NextToken) => (self.turns / round + 1) * round,
            Command::Move(Move::PreviousToken) => self.turns.saturating_sub(1) / round * round,
            Command::Move(Move::Start) => 0,
            Command::Move(Move::End) => all,
            _ => return None,
        };
        Some(Command::View(ViewCommand::Paper { turns: turns.min(all) }))
    }

    fn turn(&self) -> Option<Turn> {
        self.sheet.turns.get(self.turns.checked_sub(1)?).copied()
    }

    /// The entries of one set or row, each with whether it is new.
    fn entries(&self, phase: Phase, rule: NonterminalId) -> impl Iterator<Item = (&Entry, bool)> {
        let old = self.sheet.after(self.turns.saturating_sub(1)).len();
        let all = self.sheet.after(self.turns).iter().enumerate();
        all.filter(move |(_, entry)| (entry.phase, entry.rule) == (phase, rule))
            .map(move |(at, entry)| (entry, at >= old))
    }

    fn set(&self, phase: Phase, rule: NonterminalId) -> Spans {
        let words = &self.language.words;
        let members = self.entries(phase, rule).flat_map(|(entry, is_new)| {
            let name = entry.terminal.map_or(words.epsilon, |terminal| words.terminal(terminal));
            [span(name, if is_new { theme::lit(GOOD) } else { TERMINAL }), span(" ", PLAIN)]
        });
        members.collect()
    }

    /// The widths of the names, and of the FIRST sets when they are complete.
    fn widths(&self, width: usize) -> (usize, usize) {
        let Language { words, analysis, .. } = self.language;
        let firsts = analysis
            .sets
            .first
            .iter()
            .map(|set| visible::width(&words.terminals(set.iter())) + words.epsilon.len() + 3);
        (words.rule_columns().min(width / 4) + 2, firsts.max().unwrap_or(0).max(12).min(width / 2))
    }

    /// The table's columns with their widths: all if they fit, and else those of the current row.
    fn columns_in(&self, turn: Turn, width: usize) -> Vec<(TerminalId, usize)> {
        let Language { grammar, words, analysis, .. } = self.language;
        let column = |terminal| {
            let cells = grammar
                .nonterminal_ids()
                .map(|rule| sets::cell(&analysis.table.numbers(rule, terminal)).len());
            (terminal, cells.fold(visible::width(words.terminal(terminal)), usize::max).min(12) + 2)
        };
        let mut columns: Vec<_> = grammar.terminal_ids().map(column).collect();
        if columns.iter().map(|&(_, columns_taken)| columns_taken).sum::<usize>()
            + self.widths(width).0
            > width
        {
            columns.retain(|&(terminal, _)| !analysis.table.cell(turn.rule, terminal).is_empty());
        }
        columns
    }

    fn cells(&self, rule: NonterminalId, columns: &[(TerminalId, usize)]) -> Spans {
        let mut cells: BTreeMap<_, (Vec<usize>, bool)> = BTreeMap::new();
        for (entry, is_new) in self.entries(Phase::Table, rule) {
            let cell = cells.entry(entry.terminal).or_insert((Vec::new(), is_new));
            cell.0.extend(entry.cause.map(|cause| cause.0.number()));
        }
        let is_done = self.turn().is_some_and(|turn| rule <= turn.rule);
        let cell = |&(terminal, width): &(TerminalId, usize)| {
            let (content, style) = cells.get(&Some(terminal)).map_or(
                (if is_done { "·" } else { "" }.into(), FAINT),
                |(numbers, is_new)| {
                    let style = if numbers.len() > 1 {
                        MENDED
                    } else if *is_new {
                        GOOD
                    } else {
                        PLAIN
                    };
                    (
                        visible::clipped(&sets::cell(numbers), width - 2),
                        if *is_new { theme::lit(style) } else { style },
                    )
                },
            );
            let gap = " ".repeat(width - visible::width(&content));
            [span(content, style), span(gap, PLAIN)]
        };
        columns.iter().flat_map(cell).collect()
    }
}

impl Listing for Paper<'_> {
    fn current(&self) -> Key {
        self.turn().map_or(0, |turn| turn.rule.index() as Key)
    }

    fn len(&self) -> Key {
        self.language.grammar.nonterminals.len() as Key
    }

    fn caption(&self) -> String {
        format!("the sets and the table, worked out: {} of {}", self.turns, self.sheet.turns.len())
    }

    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let (names, firsts) = self.widths(width);
        let titles = match self.turn().filter(|turn| turn.phase == Phase::Table) {
            Some(turn) => self
                .columns_in(turn, width)
                .into_iter()
                .map(|(terminal, width)| {
                    text::column(self.language.words.terminal(terminal), width - 2) + "  "
                })
                .collect(),
            None => text::column("FIRST", firsts) + "FOLLOW",
        };
        vec![text::line(" ".repeat(names) + &titles, STRONG)]
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (names, firsts) = self.widths(width);
        let columns = self
            .turn()
            .filter(|turn| turn.phase == Phase::Table)
            .map(|turn| self.columns_in(turn, width));
        let row = |rule: NonterminalId| {
            let mut line =
                text::line(text::column(self.language.words.rule(rule), names - 2) + "  ", RULE);
            if let Some(columns) = &columns {
                line.extend(self.cells(rule, columns));
            } else {
                line.extend(self.set(Phase::First, rule));
                let follow = self.set(Phase::Follow, rule);
                let gap = (names + firsts)
                    .checked_sub(line.width())
                    .map_or("│ ".into(), |gap| " ".repeat(gap));
                line.extend(
                    (!follow.is_empty()).then(|| span(gap, FAINT)).into_iter().chain(follow),
                );
            }
            Row {
                is_current: self.turn().is_some_and(|turn| turn.rule == rule),
                question: Some(Question::new(rule, None, None)),
                ..Row::of(line)
            }
        };
        keys.iter().map(|&key| row(NonterminalId::new(key as usize))).collect()
    }

    fn foot(&self, _: usize) -> Vec<Line<'static>> {
        let mut reasons = working::reasons(self.language, self.sheet.added(self.turns));
        if let Some(more @ 1..) = reasons.len().checked_sub(REASON_LINES) {
            reasons.splice(REASON_LINES - 1.., [format!("… and {} more", more + 1)]);
        }
        let mut lines: Vec<_> = reasons.iter().map(|line| text::line(line, PLAIN)).collect();
        if let Some(turn) = self.turn().filter(|_| lines.is_empty()) {
            let productions = &self.language.grammar.nonterminals[turn.rule].productions;
            lines.extend(
                productions
                    .iter()
                    .map(|&production| text::production(self.language, production).into()),
            );
        }
        lines.resize(REASON_LINES, Line::default());
        [vec![Line::default()], lines].concat()
    }
}
