//! The token list, and the textbook's table of stack, input and action.

use std::io::{self, Write};

use super::faults;
use super::faults::Fault;
use crate::grammar::Symbol;
use crate::limits;
use crate::machine::{Basis, BottomUpEvent, Event, Machine, Step, TopDownEvent};
use crate::report::formats::grid::{Grid, Layout, Sheet};
use crate::source::visible;

const HEADER: [&str; 3] = ["stack", "input", "action"];
/// The widest that the stack and input columns get. Longer contents are cut.
const STACK_COLUMNS: usize = 56;
const INPUT_COLUMNS: usize = 40;
/// The width of the stack and of the input on paper, where a cell can have several lines.
const PAPER_COLUMNS: usize = 90;
/// The columns are fitted to this many rows.
const MEASURED_ROWS: usize = 500;

pub(crate) fn write_tokens(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let setup = machine.setup();
    let words = &setup.language.words;
    let names = setup
        .language
        .grammar
        .terminal_ids()
        .map(|terminal| visible::width(words.terminal(terminal)));
    let width = names.max().unwrap_or(0).min(24);
    for token in machine.tokens() {
        let place = setup.input.place(token.span.start).to_string();
        let name = visible::padded(words.terminal(token.terminal), width);
        match token.span.is_empty() {
            true => writeln!(out, "{place:<7} {}", name.trim_end())?,
            false => {
                writeln!(out, "{place:<7} {name}  {}", visible::quoted(faults::text(setup, token)))?
            }
        }
    }
    Ok(())
}

/// As many of `words` as fit in `columns`, with `…` for the rest.
fn fitted<'a>(
    words: impl Iterator<Item = &'a str>,
    complete: impl Fn(&str) -> bool,
    columns: usize,
) -> String {
    let (mut text, mut used, mut last) = (String::new(), 0, "");
    for word in words {
        let shown = visible::clipped(word, 20);
        used += visible::width(&shown) + 1;
        if used + usize::from(!complete(word)) > columns + usize::from(complete(word)) {
            last = "";
            break;
        }
        text.extend([shown.as_str(), " "]);
        last = word;
    }
    if complete(last) { text.trim_end().into() } else { text + "…" }
}

/// The states with their symbols between them, top last: `0 E 1 + 6`. A rule that waits for its goto ends it.
fn states(machine: &Machine, columns: usize) -> String {
    let words = &machine.setup().language.words;
    let name = |symbol| visible::clipped(words.symbol(symbol), 20);
    let entries = machine.states_below(0).zip(machine.symbols()).take(machine.height() - 1);
    let entries = entries.map(|(state, symbol)| format!("{} {state}", name(symbol)));
    let reduced = machine.reduced().map(|rule| name(Symbol::Nonterminal(rule)));
    let (mut shown, mut used) = (Vec::new(), 1);
    for entry in reduced.into_iter().chain(entries) {
        used += visible::width(&entry) + 1;
        if used > columns {
            break;
        }
        shown.push(entry);
    }
    shown.push(if used > columns { "…" } else { "0" }.into());
    shown.reverse();
    shown.join(" ")
}

/// The stack as the book has it: top first for a top-down parser, and top last for a bottom-up one.
pub(crate) fn stack(machine: &Machine, columns: usize) -> String {
    if machine.setup().language.lr.is_some() {
        return states(machine, columns);
    }
    let words = &machine.setup().language.words;
    fitted(machine.symbols().map(|symbol| words.symbol(symbol)), |last| last == "$", columns)
}

/// A top-down stack without its helper rules.
pub(crate) fn written_stack(machine: &Machine, columns: usize) -> String {
    let language = &machine.setup().language;
    let written =
        machine.symbols().take(1_000).filter(|&symbol| !language.grammar.is_helper(symbol));
    fitted(written.map(|symbol| language.words.symbol(symbol)), |last| last == "$", columns)
}

/// The tokens not yet matched.
pub(crate) fn input(machine: &Machine, columns: usize) -> String {
    let tokens = machine.remaining(16 * columns).map(|token| faults::text(machine.setup(), token));
    fitted(tokens, |last| last == "$", columns)
}

/// The action column. `machine` has just taken the step.
pub(crate) fn action(machine: &Machine, event: &Event) -> String {
    let setup = machine.setup();
    let words = &setup.language.words;
    match *event {
        Event::TopDown(TopDownEvent::Expand { production, basis, .. }) => {
            let aside = match basis {
                Basis::Table => String::new(),
                Basis::Lookahead(count) | Basis::Furthest(count) => {
                    format!("  (looking at {count} tokens)")
                }
                Basis::Far => "  (looking ahead)".into(),
                Basis::Tie => "  (ambiguous)".into(),
                Basis::Default => "  (conflict: the default)".into(),
                Basis::Chosen => "  (conflict: your pick)".into(),
            };
            format!("{} {}{aside}", production.number(), words.production(production))
        }
        Event::TopDown(TopDownEvent::Match { token }) => {
            format!("match {}", words.terminal(token.terminal))
        }
        Event::BottomUp(BottomUpEvent::Shift { to, is_picked, .. }) => {
            format!("shift {to}{}", settled(machine, event, is_picked))
        }
        Event::BottomUp(BottomUpEvent::Reduce { production, is_picked, .. }) => format!(
            "reduce {} {}{}",
            production.number(),
            words.production(production),
            settled(machine, event, is_picked)
        ),
        Event::BottomUp(BottomUpEvent::Goto { to, .. }) => format!("goto {to}"),
        Event::Verdict(verdict) => verdict.to_string(),
        _ if event.is_error() => format!("error: {}", Fault::new(machine, *event).summary(setup)),
        _ => faults::decision(setup, event)
            .map(|(mode, deed)| format!("{mode}: {deed}"))
            .unwrap_or_default(),
    }
}

/// What decided a shift or a reduction whose cell had several actions.
fn settled(machine: &Machine, event: &Event, is_picked: bool) -> &'static str {
    let cell = machine.setup().language.lr.as_ref().zip(event.lr_cell());
    match cell.and_then(|(table, (state, symbol))| table.dispute(state, symbol.terminal()?)) {
        None => "",
        Some(_) if is_picked => "  (conflict: your pick)",
        Some(dispute) if dispute.is_conflict() => "  (conflict: the default)",
        Some(_) => "  (by precedence)",
    }
}

/// A row for each step but the lexer's routine ones, showing the state before it.
fn rows(
    mut machine: Machine,
    stack_columns: usize,
    input_columns: usize,
) -> impl Iterator<Item = [String; 3]> {
    std::iter::from_fn(move || {
        loop {
            // The parser only moves when it has a lookahead.
            let before = (!machine.ahead().is_empty()).then(|| machine.clone());
            let event = machine.step_past_transitions(Step::MAX)?;
            if event.is_traced() {
                let before = before.as_ref().unwrap_or(&machine);
                return Some([
                    stack(before, stack_columns),
                    input(before, input_columns),
                    action(&machine, &event),
                ]);
            }
        }
    })
}

/// The trace for a handout. A last row says so if it is cut at the limit.
pub(crate) fn on_paper(machine: &Machine) -> Grid {
    let (limit, mut steps) =
        (limits::HANDOUT_ROWS, rows(machine.clone(), STACK_COLUMNS, INPUT_COLUMNS));
    let mut rows = Vec::from_iter(
        [HEADER.map(String::from)].into_iter().chain(steps.by_ref().take(limit)).map(Vec::from),
    );
    rows.extend(steps.next().map(|_| {
        vec!["…".into(), "…".into(), format!("cut after {limit} rows; parse --show trace has all")]
    }));
    Grid(rows)
}

pub(crate) fn write_trace(
    machine: &Machine,
    layout: Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    let header = HEADER.map(String::from);
    if layout != Layout::Text {
        let mut sheet = Sheet::new(&header, layout, out)?;
        rows(machine.clone(), PAPER_COLUMNS, PAPER_COLUMNS).try_for_each(|row| sheet.add(&row))?;
        return sheet.finish();
    }
    let sample: Vec<_> =
        rows(machine.clone(), STACK_COLUMNS, INPUT_COLUMNS).take(MEASURED_ROWS).collect();
    let width = |column: usize, most| match sample.len() {
        MEASURED_ROWS => most,
        _ => sample.iter().map(|row| visible::width(&row[column])).fold(5, usize::max),
    };
    let (stack_columns, input_columns) = (width(0, STACK_COLUMNS), width(1, INPUT_COLUMNS));
    for [stack, input, action] in
        [header].into_iter().chain(rows(machine.clone(), STACK_COLUMNS, INPUT_COLUMNS))
    {
        writeln!(
            out,
            "{}  {}  {action}",
            visible::padded(&stack, stack_columns),
            visible::padded(&input, input_columns)
        )?;
    }
    Ok(())
}
