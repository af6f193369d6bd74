//! The events that make a run's tree, in preorder.

use std::collections::VecDeque;

use crate::general::{Lead, Order, Stacks};
use crate::grammar::Symbol;
use crate::machine::recovery::repair::WINDOW;
use crate::machine::{Basis, Event, Language, Machine, ParserRecovery, Step};

/// Whether `event` makes a node of the tree.
pub(crate) fn is_node(event: &Event) -> bool {
    event.pops() || matches!(event, Event::Discard { .. })
}

/// Gives `visit` each such event of the run that lies before `machine`. Returns the symbols that a
/// rejection left unreached.
pub(super) fn each<E>(
    machine: &Machine,
    visit: impl FnMut(Event) -> Result<(), E>,
) -> Result<Vec<Symbol>, E> {
    let (language, mut ended) = (&machine.setup().language, machine.clone());
    let is_rebuilt = language.looks_far()
        && std::iter::from_fn(|| ended.run(Step::MAX))
            .any(|event| matches!(event, Event::Rebuild { .. }));
    if let Some((events, unreached)) =
        is_rebuilt.then(|| regrown(language, machine.clone())).flatten()
    {
        return events.into_iter().try_for_each(visit).map(|()| unreached);
    }
    ended = machine.clone();
    standing(&mut ended).try_for_each(visit)?;
    Ok(ended.stack().symbols().take(ended.stack().len() - 1).collect())
}

/// The events that make nodes, less those that a repair takes back. Those that it still might
/// are held back.
fn standing(machine: &mut Machine) -> impl Iterator<Item = Event> {
    let delay =
        if machine.setup().settings.parser == ParserRecovery::Repair { WINDOW + 1 } else { 0 };
    let mut held: VecDeque<(Step, u64, Event)> = VecDeque::new();
    std::iter::from_fn(move || {
        loop {
            let is_safe = |&mut (_, matched, _): &mut (Step, u64, Event)| {
                matched + delay as u64 <= machine.counts().matched
            };
            if held.front_mut().is_some_and(is_safe) || machine.verdict().is_some() {
                return held.pop_front().map(|(.., event)| event);
            }
            match machine.skim(Step::MAX)? {
                Event::Repair { back_to, .. } => {
                    held.truncate(held.partition_point(|entry| entry.0 <= back_to))
                }
                event if is_node(&event) => {
                    held.push_back((machine.steps(), machine.counts().matched, event))
                }
                _ => {}
            }
        }
    })
}

/// Where the stack was rebuilt, the expansions before that are not those of the final tree. So its
/// leaves are parsed again, as the one input that recovery has made of them.
fn regrown(language: &Language, mut machine: Machine) -> Option<(Vec<Event>, Vec<Symbol>)> {
    let Language { grammar, analysis, .. } = language;
    let is_leaf = |event: &Event| match *event {
        Event::Pop { symbol, .. } => !analysis.sets.is_nullable(symbol),
        _ => !matches!(event, Event::Expand { .. }),
    };
    let leaves: Vec<Event> = standing(&mut machine).filter(is_leaf).collect();
    let mut parser = language.general().parser(&Stacks::new(), Order::of(grammar));
    for leaf in &leaves {
        match *leaf {
            Event::Match { token } if token.terminal != grammar.end() => {
                parser.feed([token.terminal]).ok()?
            }
            Event::Pop { symbol: Symbol::Terminal(terminal), .. } => {
                parser.feed([terminal]).ok()?
            }
            Event::Pop { symbol, .. } => parser.pass(symbol).ok()?,
            _ => {}
        }
    }
    let is_complete = machine.stack().len() == 1;
    let derivation =
        if is_complete { parser.derivation() } else { parser.derivation_so_far() }.ok()?;
    let mut steps =
        derivation.lead.into_iter().chain(derivation.productions.into_iter().map(Lead::Expand));
    let token = machine.remaining(usize::MAX).next().or(leaves.iter().find_map(Event::token))?;
    let (mut stack, mut leaves, mut events) =
        (vec![Symbol::Nonterminal(grammar.start)], leaves.into_iter().peekable(), Vec::new());
    loop {
        // What was discarded before the first token goes under the root too.
        let has_root = !events.is_empty();
        events.extend(std::iter::from_fn(|| {
            leaves.next_if(|leaf| has_root && matches!(leaf, Event::Discard { .. }))
        }));
        let Some(top) = stack.pop_if(|_| is_complete || leaves.peek().is_some()) else { break };
        match top.nonterminal().and_then(|_| steps.next()) {
            Some(Lead::Expand(production)) => {
                events.push(Event::Expand { production, token, basis: Basis::Far });
                stack.extend(grammar.rhs(production).iter().rev());
            }
            _ => events.extend(leaves.next()),
        }
    }
    stack.reverse();
    Some((events, stack))
}
