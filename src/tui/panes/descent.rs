//! The Descent pane: the current rule as the function that recursive descent derives for it, with
//! the current line and the call stack.

use super::stack;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::machine::{Event, Language, Step};
use crate::session::Session;
use crate::source::visible;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::listing::{Row, Whole};
use crate::tui::scene::Scene;
use crate::tui::text::{self, span};
use crate::tui::theme::{ACCENT, BAD, FAINT, PLAIN, RULE, STRONG, TERMINAL};

/// How many callers are named. Each may cost an interval's re-execution.
const CALLERS: usize = 10;
/// Of a rule with more alternatives, only the current one has its body shown.
const UNFOLDED: usize = 12;
/// A lookahead set is broken into lines of this width. It is fixed, so that rows are the same on
/// any screen.
const SET_COLUMNS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Entry,
    Case(ProductionId),
    /// The call or match of a production's symbol.
    Statement(ProductionId, usize),
    Error,
}

/// The statements that the entry at `slot` was pushed for, and those of its callers in turn.
fn callers(
    session: &Session,
    mut step: Step,
    mut slot: usize,
) -> impl Iterator<Item = (ProductionId, usize)> {
    std::iter::from_fn(move || {
        let pusher = session.timeline().pusher(step, slot)?;
        let Event::Expand { production, .. } = pusher.event else { return None };
        let at = pusher.height.checked_sub(slot + 1)?;
        (step, slot) = (pusher.step - 1, pusher.slot);
        Some((production, at))
    })
}

pub(super) fn descent(scene: Scene, width: usize) -> Whole {
    let (session, language) = (scene.session, scene.language());
    let (grammar, words) = (&language.grammar, &language.words);
    // A step that pops is about the entry it popped, and any other about the one on top.
    let popping = session.record().filter(|record| record.event.pops());
    let (step, slot) = popping
        .map_or((session.cursor(), session.machine().stack().len() - 1), |record| {
            (record.step - 1, record.slot)
        });
    let mut callers = callers(session, step, slot);
    let (rule, line) =
        match (session.event(), session.event().and_then(|event| event.cell(grammar))) {
            (
                Some(Event::Expand { production, .. } | Event::LeftRecursion { production, .. }),
                _,
            ) => (grammar.lhs(production), Some(Line::Case(production))),
            (_, Some((rule, _))) => (rule, Some(Line::Error)),
            _ => match callers.next() {
                Some((production, at)) => {
                    (grammar.lhs(production), Some(Line::Statement(production, at)))
                }
                None => (grammar.start, (slot > 0).then_some(Line::Entry)),
            },
        };
    let mut names: Vec<&str> = callers
        .take(CALLERS + 1)
        .map(|(production, _)| words.rule(grammar.lhs(production)))
        .collect();
    if let Some(beyond) = names.get_mut(CALLERS) {
        *beyond = "…";
    }
    names.insert(0, words.rule(rule));
    let calls = match line {
        Some(_) => format!("call stack: {}", names.join(" ‹ ")),
        None => format!("{} has returned, and the input has to end.", words.rule(rule)),
    };
    Whole {
        rows: function(language, rule, line),
        foot: text::wrapped(&calls, ACCENT, width, 3),
        ..Whole::default()
    }
}

fn function(language: &Language, rule: NonterminalId, current: Option<Line>) -> Vec<Row> {
    let Language { grammar, words, analysis, .. } = language;
    // Fixed text is quoted, as it would be in a program.
    let written = |terminal| match words.spoken(terminal) {
        quoted if quoted.starts_with(['"', '\'']) => quoted,
        _ => words.terminal(terminal),
    };
    let mut rows = Vec::new();
    let mut add = |line: Option<Line>, breakpoint, spans: text::Spans| {
        rows.push(Row {
            is_current: line.is_some() && line == current,
            breakpoint,
            ..Row::of(spans)
        });
    };
    add(
        Some(Line::Entry),
        Some(Breakpoint::Rule(rule)),
        vec![span("def ", STRONG), span(words.rule(rule), RULE), span("():", PLAIN)],
    );
    let productions = &grammar.nonterminals[rule].productions;
    for (index, &production) in productions.iter().enumerate() {
        let set = grammar
            .terminal_ids()
            .filter(|&terminal| analysis.table.cell(rule, terminal).contains(&production));
        let set: Vec<_> = set.map(written).collect();
        let (opening, closing) =
            if set.len() == 1 { (" next == ", ":") } else { (" next in (", "):") };
        let lines = visible::wrapped(&set.join(", "), SET_COLUMNS);
        for (at, members) in lines.iter().enumerate() {
            let mut case = match (at, index) {
                (0, 0) => vec![span("  if", STRONG), span(opening, PLAIN)],
                (0, _) => vec![span("  elif", STRONG), span(opening, PLAIN)],
                _ => vec![span(" ".repeat(6), PLAIN)],
            };
            case.push(span(members, TERMINAL));
            if at + 1 == lines.len() {
                case.extend([
                    span(closing, PLAIN),
                    span(format!("  # {}", production.number()), FAINT),
                ]);
            }
            add(
                (at == 0).then_some(Line::Case(production)),
                Some(Breakpoint::Production(production)),
                case,
            );
        }
        let is_entered = match current {
            Some(Line::Case(this) | Line::Statement(this, _)) => this == production,
            _ => false,
        };
        if productions.len() > UNFOLDED && !is_entered {
            continue;
        }
        for (at, &symbol) in grammar.rhs(production).iter().enumerate() {
            let statement = match symbol {
                Symbol::Nonterminal(called) => {
                    [span("    ", PLAIN), span(words.rule(called), RULE), span("()", PLAIN)]
                }
                Symbol::Terminal(wanted) => {
                    [span("    match(", PLAIN), span(written(wanted), TERMINAL), span(")", PLAIN)]
                }
            };
            add(
                Some(Line::Statement(production, at)),
                Some(stack::breakpoint(symbol)),
                statement.into(),
            );
        }
        if grammar.rhs(production).is_empty() {
            add(
                None,
                None,
                vec![span("    return", STRONG), span(format!("  # {}", words.epsilon), FAINT)],
            );
        }
    }
    add(None, None, vec![span("  else", STRONG), span(":", PLAIN)]);
    add(Some(Line::Error), Some(Breakpoint::Error), vec![span("    error()", BAD)]);
    rows
}
