//! The Items pane: the items of the state on top of the stack, with their dots and lookaheads.

use crate::analysis::TerminalSet;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::{Item, StateId};
use crate::report::of_automaton::Automaton;
use crate::session::{Pane, Question};
use crate::source::visible;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text::{self, Spans, span};
use crate::tui::drawing::theme::{self, FAINT, GOOD, MARKED, PLAIN, RULE};
use crate::tui::scene::Scene;

/// The items that the next step goes by are marked.
pub(super) fn items(scene: Scene, automaton: Automaton, width: usize) -> Whole {
    let (session, table, machine) = (scene.session, automaton.table, scene.session.machine());
    let state = machine.states_below(0).next().unwrap_or_default();
    let found = machine.ahead().front().map(|token| token.terminal);
    let action = super::next_action(session).zip(found);
    let is_used = |item: Item| match (machine.reduced(), action) {
        (Some(rule), _) => table.rules.next(item) == Some(Symbol::Nonterminal(rule)),
        (None, action) => action.is_some_and(|(action, found)| table.gives(item, action, found)),
    };
    let rows = rows(automaton, state, found, width)
        .into_iter()
        .map(|(item, row)| Row { is_current: is_used(item), ..row });
    let next = match (machine.reduced(), action) {
        (Some(rule), _) => format!(", next: goto on {}", automaton.language.words.rule(rule)),
        (None, action) => action
            .map(|(action, _)| format!(", next: {}", automaton.deed(action)))
            .unwrap_or_default(),
    };
    let hint = if scene.selection(Pane::Items).is_some() { "; y says why" } else { "" };
    Whole {
        rows: rows.collect(),
        caption: format!("state {state}{next}{hint}"),
        ..Whole::default()
    }
}

/// A row for each item of `state`. The lookahead `found` is lit, and comes first where they do not all fit.
pub(super) fn rows(
    automaton: Automaton,
    state: StateId,
    found: Option<TerminalId>,
    width: usize,
) -> Vec<(Item, Row)> {
    let (table, items) = (automaton.table, automaton.table.items_with_lookaheads(state));
    let lines: Vec<Spans> =
        items.iter().map(|&(item, _)| spans(automaton, item, width * 3 / 4)).collect();
    let width_of = |spans: &Spans| spans.iter().map(|span| span.width()).sum::<usize>();
    let column = lines.iter().map(width_of).max().unwrap_or(0).min(width * 3 / 5);
    let row =
        |(at, ((item, lookaheads), mut line)): (usize, ((Item, Option<TerminalSet>), Spans))| {
            if at >= table.kernel(state).len() {
                line[0].style = FAINT;
            }
            if let Some(set) = &lookaheads {
                let used = width_of(&line).max(column);
                line.push(span(" ".repeat(used - width_of(&line) + 2), PLAIN));
                line.extend(lookahead_spans(automaton, set, found, width.saturating_sub(used + 3)));
            }
            let lookahead =
                found.filter(|&found| lookaheads.as_ref().is_none_or(|set| set.contains(found)));
            let lookahead = lookahead.or_else(|| lookaheads.as_ref()?.iter().next());
            let production = automaton.language.grammar.productions.get(item.production.index());
            let row =
                Row {
                    breakpoint: Some(production.map_or(Breakpoint::State(state), |_| {
                        Breakpoint::Production(item.production)
                    })),
                    question: Some(Question::of_cell(
                        state,
                        table.rules.next(item).or(lookahead.map(Symbol::Terminal)),
                    )),
                    written: production.map(|production| production.span),
                    ..Row::of(line)
                };
            (item, row)
        };
    items.into_iter().zip(lines).enumerate().map(row).collect()
}

/// The item. If its dot would be further than `width` along, symbols from its start give way.
fn spans(automaton: Automaton, item: Item, width: usize) -> Spans {
    let (language, words) = (automaton.language, &automaton.language.words);
    let (before, after) = automaton.table.rules.rhs(item.production).split_at(item.dot.into());
    let mut line = vec![
        span(automaton.left_side(item.production), RULE),
        span(format!(" {}", words.arrow), FAINT),
    ];
    let mut used =
        line[0].width() + 6 + after.first().map_or(0, |&next| visible::width(words.symbol(next)));
    let cut = before.iter().rposition(|&symbol| {
        used += visible::width(words.symbol(symbol)) + 1;
        used > width
    });
    let hidden = cut.map_or(0, |at| (at + 1).min(before.len() - 1));
    line.extend((hidden > 0).then(|| span(" …", FAINT)));
    line.extend(text::symbols(language, before[hidden..].iter().copied()));
    line.push(span(format!(" {}", automaton.dot()), MARKED.bold()));
    line.extend(text::symbols(language, after.iter().copied()));
    line
}

fn lookahead_spans(
    automaton: Automaton,
    set: &TerminalSet,
    found: Option<TerminalId>,
    width: usize,
) -> Spans {
    let words = &automaton.language.words;
    let mut members: Vec<_> = set.iter().collect();
    if members.iter().map(|&member| words.terminal(member).len() + 1).sum::<usize>() > width {
        members.sort_by_key(|&member| Some(member) != found);
    }
    let name = |member| {
        span(words.terminal(member), if Some(member) == found { theme::lit(GOOD) } else { FAINT })
    };
    let shown =
        members.into_iter().take(width / 2 + 1).flat_map(|member| [span(" ", PLAIN), name(member)]);
    [span(",", FAINT)].into_iter().chain(shown).collect()
}
