//! The nodes of a whole run's tree, parents first.

use std::collections::VecDeque;

use super::forest::Forest;
use super::node::Node;
use crate::general::{Lead, Order, Stacks};
use crate::grammar::Symbol;
use crate::machine::{Event, Language, Machine, ParserRecovery, Step, Verdict, WINDOW};

/// Gives `visit` each node of the run that lies before `machine`. After a rejection, the symbols that
/// were left on the stack come last, as unreached. Bottom-up, they are trees, under a root that is unfinished.
pub(crate) fn for_each<E>(
    machine: &Machine,
    mut visit: impl FnMut(Node) -> Result<(), E>,
) -> Result<(), E> {
    let (language, mut ended) = (&machine.setup().language, machine.clone());
    let mut visit = |node: Node| node.with_empty_child(&language.grammar).try_for_each(&mut visit);
    if language.lr.is_some() {
        let mut forest = Forest::default();
        standing_steps(&mut ended)
            .for_each(|(step, event)| forest.grow(&language.grammar, step, &event));
        match ended.verdict() {
            Some(Verdict::Rejected) => visit(Node::Unfinished(forest.len()))?,
            _ => forest.finish(),
        }
        return forest.walk().try_for_each(|placed| visit(placed.node));
    }
    let is_rebuilt = language.looks_far()
        && std::iter::from_fn(|| ended.run(Step::MAX)).any(|event| event.is_rebuild());
    if let Some(nodes) = is_rebuilt.then(|| parsed_again(language, machine.clone())).flatten() {
        return nodes.into_iter().try_for_each(visit);
    }
    ended = machine.clone();
    standing(&mut ended).try_for_each(&mut visit)?;
    ended.symbols().take(ended.height() - 1).map(Node::Unreached).try_for_each(visit)
}

/// The nodes that the steps make, less those that a repair takes back.
fn standing(machine: &mut Machine) -> impl Iterator<Item = Node> {
    standing_steps(machine).filter_map(|(_, event)| Node::of(&event))
}

/// The parser's steps, less those that a repair takes back. A step is held back for as long as a repair
/// could still do that.
fn standing_steps(machine: &mut Machine) -> impl Iterator<Item = (Step, Event)> {
    let delay =
        if machine.setup().settings.parser == ParserRecovery::Repair { WINDOW + 1 } else { 0 };
    // Each event with its step, and the number of tokens that were matched by then.
    let mut held: VecDeque<(Step, u64, Event)> = VecDeque::new();
    std::iter::from_fn(move || {
        loop {
            let is_safe = |&(_, matched, _): &(Step, u64, Event)| {
                matched + delay as u64 <= machine.counts().matched
            };
            if held.front().is_some_and(is_safe) || machine.verdict().is_some() {
                return held.pop_front().map(|(step, _, event)| (step, event));
            }
            let event = machine.step_past_transitions(Step::MAX)?;
            if let Some(back_to) = event.backs_up_to() {
                held.truncate(held.partition_point(|&(step, ..)| step <= back_to));
            }
            held.extend(
                (!event.is_lexical()).then(|| (machine.steps(), machine.counts().matched, event)),
            );
        }
    })
}

/// Where the stack was rebuilt, the expansions before that are not those of the final tree. So the
/// leaves are parsed again, as the one input that recovery has made of them.
fn parsed_again(language: &Language, mut machine: Machine) -> Option<Vec<Node>> {
    let Language { grammar, analysis, .. } = language;
    let is_leaf = |node: &Node| match *node {
        Node::Missing(symbol) => !analysis.sets.is_nullable(symbol),
        _ => node.production().is_none(),
    };
    let leaves: Vec<Node> = standing(&mut machine).filter(is_leaf).collect();
    let mut parser = language.general().parser(&Stacks::new(), Order::of(grammar));
    for leaf in &leaves {
        match *leaf {
            Node::Token(token) if token.terminal != grammar.end() => {
                parser.feed([token.terminal]).ok()?
            }
            Node::Missing(Symbol::Terminal(terminal)) => parser.feed([terminal]).ok()?,
            Node::Missing(symbol) => parser.pass(symbol).ok()?,
            _ => {}
        }
    }
    let is_complete = machine.height() == 1;
    let derivation =
        if is_complete { parser.derivation() } else { parser.derivation_so_far() }.ok()?;
    let mut steps =
        derivation.lead.into_iter().chain(derivation.productions.into_iter().map(Lead::Expand));
    let (mut stack, mut leaves, mut nodes) =
        (vec![Symbol::Nonterminal(grammar.start)], leaves.into_iter().peekable(), Vec::new());
    loop {
        // What was discarded before the first token goes under the root too.
        let has_root = !nodes.is_empty();
        nodes.extend(std::iter::from_fn(|| {
            leaves.next_if(|leaf| has_root && matches!(leaf, Node::Discarded(_)))
        }));
        let Some(top) = stack.pop_if(|_| is_complete || leaves.peek().is_some()) else { break };
        match top.nonterminal().and_then(|_| steps.next()) {
            Some(Lead::Expand(production)) => {
                nodes.push(Node::Rule { production, is_ambiguous: false });
                stack.extend(grammar.rhs(production).iter().rev());
            }
            _ => nodes.extend(leaves.next()),
        }
    }
    nodes.extend(stack.into_iter().rev().map(Node::Unreached));
    Some(nodes)
}
