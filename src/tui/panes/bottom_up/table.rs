//! The Table pane: the ACTION and GOTO table around the cell in use.

use std::ops::Range;

use ratatui::text::Line;

use crate::grammar::Symbol;
use crate::lr::StateId;
use crate::machine::Event;
use crate::report::of_automaton::Automaton;
use crate::session::{Pane, Question};
use crate::source::visible;
use crate::timeline::Interest;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, ACCENT, FAINT, MARKED, MENDED, PLAIN};
use crate::tui::scene::Scene;

/// The most that a column is widened for its name.
const NAME_COLUMNS: usize = 12;
/// A table of more pages than this shows only the columns that the current state uses.
const PAGES: usize = 2;

type Cell = (StateId, Symbol);

pub(super) struct Table<'a> {
    scene: Scene<'a>,
    automaton: Automaton<'a>,
    /// The cell that this step looked up, or that a rejection comes of.
    active: Option<Cell>,
    selected: Option<Cell>,
    /// The cell to keep in view. Between look-ups it is the last one, so that the table holds still.
    centre: Cell,
    /// The digits of the last state's number.
    digits: usize,
}

impl<'a> Table<'a> {
    pub fn new(scene: Scene<'a>, automaton: Automaton<'a>) -> Self {
        let (session, table) = (scene.session, automaton.table);
        let selected = scene.selection(Pane::Table).and_then(|selection| {
            table
                .all_states()
                .nth(selection.row as usize)
                .zip(automaton.columns().nth(selection.column))
        });
        let about = match session.event() {
            Some(Event::Verdict(_)) => session.open_error().map(|error| error.event),
            event => event,
        };
        let mut earlier = session.timeline().up_to(session.cursor(), Interest::Parser).take(100);
        let centre = selected.or_else(|| earlier.find_map(|record| record.event.lr_cell()));
        Self {
            scene,
            automaton,
            active: about.and_then(|event| event.lr_cell()),
            selected,
            centre: centre.unwrap_or((StateId::default(), Symbol::Terminal(Default::default()))),
            digits: table.all_states().len().to_string().len(),
        }
    }

    /// The cell's text. One that has no action of its own shows the state's default.
    fn content(&self, cell @ (state, symbol): Cell) -> String {
        let default =
            self.automaton.table.default_action(state).filter(|_| symbol.terminal().is_some());
        match (self.automaton.cell(state, symbol), default) {
            (own, _) if !own.is_empty() => own,
            (_, Some(default)) => default.to_string(),
            _ if self.active == Some(cell) => "✗".into(),
            _ => "·".into(),
        }
    }

    /// The columns that fit around the centre: each with its index, its symbol and its width. They are dealt
    /// out in pages, so that they only move when they have to.
    fn visible(&self, width: usize) -> Vec<(usize, Symbol, usize)> {
        let (automaton, (state, centre)) = (self.automaton, self.centre);
        let room = width.saturating_sub(self.digits + 2);
        let named =
            |symbol| visible::width(automaton.language.words.symbol(symbol)).min(NAME_COLUMNS) + 1;
        let least = |symbol: Symbol| self.digits + 2 + usize::from(symbol.terminal().is_some());
        let is_wide =
            automaton.columns().map(|symbol| named(symbol).max(least(symbol))).sum::<usize>()
                > PAGES * room.max(40);
        let is_used = |&(_, symbol): &(usize, Symbol)| {
            !is_wide || symbol == centre || !automaton.cell(state, symbol).is_empty()
        };
        let conflicts =
            automaton.table.conflicts().filter(|conflict| !is_wide || conflict.0 == state);
        let conflicts: Vec<Cell> =
            conflicts.map(|(state, cell)| (state, Symbol::Terminal(cell.terminal))).collect();
        let column = |(index, symbol)| {
            let cells = conflicts
                .iter()
                .copied()
                .filter(|cell| cell.1 == symbol)
                .chain(is_wide.then_some((state, symbol)));
            let contents = cells.map(|cell| self.content(cell).len().min(NAME_COLUMNS) + 2);
            (index, symbol, contents.fold(named(symbol).max(least(symbol)), usize::max))
        };
        let columns: Vec<_> = automaton.columns().enumerate().filter(is_used).map(column).collect();
        let fits = |range: Range<usize>| {
            columns[range].iter().map(|column| column.2).sum::<usize>() <= room
        };
        let (mut start, mut end) = (0, 1.min(columns.len()));
        while end < columns.len() && (columns[end].1 <= centre || fits(start..end + 1)) {
            start = if fits(start..end + 1) { start } else { end };
            end += 1;
        }
        while start > 0 && fits(start - 1..end) {
            start -= 1;
        }
        columns[start..end].to_vec()
    }
}

/// What stands before a column: a rule before the first of the GOTO table.
fn divider(columns: &[(usize, Symbol, usize)], at: usize) -> &'static str {
    let is_goto = |at: usize| columns[at].1.nonterminal().is_some();
    if is_goto(at) && (at == 0 || !is_goto(at - 1)) { "│" } else { "" }
}

impl Listing for Table<'_> {
    fn current(&self) -> Key {
        self.centre.0.index() as Key
    }

    fn len(&self) -> Key {
        self.automaton.table.states().len().max(self.centre.0.index() + 1) as Key
    }

    fn columns(&self) -> Option<(usize, usize)> {
        let columns = self.automaton.columns();
        Some((
            columns.clone().position(|symbol| symbol == self.centre.1).unwrap_or(0),
            columns.count(),
        ))
    }

    fn caption(&self) -> String {
        let Some((state, symbol)) = self.selected.or(self.active) else {
            return "ACTION, GOTO".into();
        };
        let (table, name) = (self.automaton.table, self.automaton.language.words.symbol(symbol));
        let Symbol::Terminal(terminal) = symbol else { return format!("GOTO[{state}, {name}]") };
        let aside = match table.dispute(state, terminal) {
            Some(dispute) if dispute.is_conflict() => ": conflict",
            Some(_) => ": by precedence",
            None if table.own_action(state, terminal) != table.action(state, terminal) => {
                ": default"
            }
            None => "",
        };
        format!("ACTION[{state}, {name}]{aside}")
    }

    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let (columns, words) = (self.visible(width), &self.automaton.language.words);
        let more = |is_more, sign| if is_more { sign } else { "" };
        let before = more(columns.first().is_some_and(|first| first.0 > 0), "‹");
        let mut line = text::line(format!("{before:>0$}", self.digits), FAINT);
        for (at, &(_, symbol, width)) in columns.iter().enumerate() {
            let is_active = self.selected.or(self.active).is_some_and(|cell| cell.1 == symbol);
            let style = if is_active {
                theme::of_symbol(symbol).bold().underlined()
            } else {
                theme::of_symbol(symbol)
            };
            let [before, name, after] = text::centred(words.symbol(symbol), width - 1);
            line.extend([
                span(divider(&columns, at), FAINT),
                span(before + " ", PLAIN),
                span(name, style),
                span(after, PLAIN),
            ]);
        }
        line.push_span(span(
            more(columns.last().map(|last| last.1) != self.automaton.columns().last(), "›"),
            FAINT,
        ));
        vec![line]
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (columns, table) = (self.visible(width), self.automaton.table);
        let row = |state: StateId| {
            let mut row = Row::of(span(format!("{:>1$}", state.index(), self.digits), ACCENT));
            for (at, &(index, symbol, width)) in columns.iter().enumerate() {
                let (cell, content) = ((state, symbol), self.content((state, symbol)));
                let dispute = symbol.terminal().and_then(|terminal| table.dispute(state, terminal));
                let (content, style) = match () {
                    () if self.selected == Some(cell) => {
                        (format!("<{content}>"), theme::lit(MARKED))
                    }
                    () if self.active == Some(cell) => (
                        format!("[{content}]"),
                        theme::lit(ACCENT.patch(theme::of_event(self.scene.session.event()))),
                    ),
                    () if dispute.is_some_and(|dispute| dispute.is_conflict()) => {
                        (content, MENDED.bold())
                    }
                    () if self.automaton.cell(state, symbol).is_empty() => (content, FAINT),
                    () => (content, PLAIN),
                };
                row.line.push_span(span(divider(&columns, at), FAINT));
                row.cells.push((row.line.width()..row.line.width() + width, index));
                let [before, content, after] = text::centred(&content, width);
                row.line.extend([span(before, PLAIN), span(content, style), span(after, PLAIN)]);
            }
            Row {
                is_current: self.active.is_some_and(|cell| cell.0 == state),
                breakpoint: Some(Breakpoint::State(state)),
                question: Some(Question::of_cell(state, Some(self.centre.1))),
                ..row
            }
        };
        keys.iter().map(|&key| row(StateId::new(key as usize))).collect()
    }
}
