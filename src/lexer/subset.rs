//! The subset construction (Rabin and Scott, 1959). Exponential at worst, so it has a budget.
//!
//! A rule with `*?` keeps its nodes in the order of preference, and once it has matched, those that
//! come later are dropped. That is how ANTLR's lexers stop early. Where the first match wins, all nodes are kept
//! in that order, which gives the matches of a backtracking engine such as Python's.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};
use super::pattern::Rule;
use super::{Accept, Automaton, Flaw, NOWHERE, Work, Yield, recursion};
use crate::grammar::{Anchor, ModeId};
use crate::limits;
use crate::source::Diagnostic;

/// Stands for all nodes after a character that was read within a call.
const NESTED: usize = usize::MAX;

/// For each rule: the best-placed rule that it has met in an accepting state, itself if it ever won.
pub(super) struct Contests(Vec<Option<usize>>);

impl Contests {
    pub fn new(rules: usize) -> Self {
        Self(vec![None; rules])
    }

    pub fn flaws(&self, rules: &[Rule], takes_first: bool) -> Vec<(usize, Flaw)> {
        let flaw = |(at, rule): (usize, &Rule)| {
            let flaw = match self.0[at] {
                _ if rule.anchor == Some(Anchor::End)
                    || !recursion::calls(&rule.hir).is_empty() =>
                {
                    return None;
                }
                _ if rule.hir.properties().minimum_len() == Some(0) => Flaw::MatchesEmpty,
                None if takes_first => Flaw::ComesTooLate,
                None => Flaw::MatchesNothing,
                Some(winner) if rules[winner].accept == rule.accept => return None,
                // A scanner's implied last rule has no place, and is meant to lose.
                Some(_) if rule.span.is_empty() && rule.accept.yields == Yield::Skip => {
                    return None;
                }
                Some(winner) => Flaw::LosesTo(rules[winner].definition?),
            };
            Some((rule.definition?, flaw))
        };
        rules.iter().enumerate().filter_map(flaw).collect()
    }
}

/// Which automaton to build.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub mode: ModeId,
    pub is_line_start: bool,
    pub takes_first: bool,
    /// The most states that it may have.
    pub room: usize,
}

pub(super) fn determinize(
    nfa: &Nfa,
    rules: &[Rule],
    Order { mode, is_line_start, takes_first, room }: Order,
    alphabet: &Alphabet,
    contests: &mut Contests,
    work: &mut Work,
) -> Result<Automaton, Diagnostic> {
    let mut closure =
        Closure { nfa, rules, takes_first, seen_in: vec![0; nfa.nodes.len()], round: 0 };
    let in_mode = rules
        .iter()
        .zip(&nfa.starts)
        .filter(|(rule, _)| rule.is_in(mode) && (is_line_start || rule.anchor.is_none()));
    let mut start = closure.of(&in_mode.map(|(_, &start)| start).collect::<Vec<_>>(), work)?;
    let matched = |subset: &[usize]| -> Vec<usize> {
        let rule = |&node: &usize| {
            if let Node::Matched(rule) = nfa.nodes[node] { Some(rule) } else { None }
        };
        subset.iter().filter_map(rule).collect()
    };
    let empty = matched(&start).into_iter().filter(|&rule| rules[rule].switches_modes).min();
    // Otherwise a token is never empty, so the start state accepts nothing.
    start.retain(|&node| matches!(nfa.nodes[node], Node::Read(..)));

    let (classes, if_stuck) = (alphabet.len(), empty.map(|rule| rules[rule].accept));
    let mut dfa = Automaton { classes, next: Vec::new(), accepts: Vec::new(), if_stuck };
    // States by their nodes, and by the nodes that lead to those, which saves most closures.
    let mut numbers: FxHashMap<Vec<usize>, u32> = FxHashMap::default();
    let mut targets: FxHashMap<Vec<usize>, u32> = FxHashMap::default();
    let (mut subsets, mut moves) = (vec![start], vec![Vec::new(); classes]);
    while let Some(subset) = subsets.get_mut(dfa.accepts.len()).map(std::mem::take) {
        if subsets.len() > room {
            return Err(work.over(limits::DFA_STATES, "DFA states"));
        }
        work.spend(4 * classes)?;
        moves.iter_mut().for_each(Vec::clear);
        if subset == [NESTED] {
            dfa.accepts
                .push([Some(Accept { yields: Yield::Nested, effect: Default::default() }), None]);
            dfa.next.extend(std::iter::repeat_n(NOWHERE, classes));
            continue;
        }
        let mut ends = Vec::new();
        for &node in &subset {
            match nfa.nodes[node] {
                Node::Read(set, next) => {
                    work.spend(alphabet.members[set].len())?;
                    let next = if nfa.is_called.contains(node) { NESTED } else { next };
                    alphabet.members[set].iter().for_each(|&class| moves[class].push(next));
                }
                Node::End(next) => ends.push(next),
                Node::Matched(_) | Node::Fork(_) | Node::Call(..) | Node::Return => {}
            }
        }
        let rules_matched = matched(&subset);
        let winner = rules_matched.iter().copied().min();
        rules_matched.into_iter().for_each(|rule| contests.0[rule] = contests.0[rule].max(winner));
        let at_end = matched(&closure.of(&ends, work)?).into_iter().min();
        at_end.into_iter().for_each(|rule| _ = contests.0[rule].get_or_insert(rule));
        dfa.accepts.push([winner, at_end].map(|rule| Some(rules[rule?].accept)));
        for nodes in &moves {
            let known = if nodes.is_empty() { Some(&NOWHERE) } else { targets.get(nodes) };
            let target = match known {
                Some(&known) => known,
                None => {
                    let target =
                        *numbers.entry(closure.of(nodes, work)?).or_insert_with_key(|target| {
                            subsets.push(target.clone());
                            subsets.len() as u32 - 1
                        });
                    work.spend(8 * nodes.len())?;
                    *targets.entry(nodes.clone()).or_insert(target)
                }
            };
            dfa.next.push(target);
        }
    }
    Ok(dfa)
}

struct Closure<'a> {
    nfa: &'a Nfa,
    rules: &'a [Rule],
    takes_first: bool,
    /// For each node: the last round that reached it, which saves clearing marks.
    seen_in: Vec<usize>,
    round: usize,
}

impl Closure<'_> {
    /// The nodes other than forks that `nodes` lead to without reading, in order.
    fn of(&mut self, nodes: &[usize], work: &mut Work) -> Result<Vec<usize>, Diagnostic> {
        if nodes.contains(&NESTED) {
            return Ok(vec![NESTED]);
        }
        self.round += 1;
        let Nfa { lazy_rules, gives_way, .. } = self.nfa;
        let (mut pending, mut reached): (Vec<_>, _) =
            (nodes.iter().rev().copied().collect(), Vec::new());
        // A rule's nodes come together, so the last rule to have matched is all that matters.
        let mut has_matched = None;
        while let Some(node) = pending.pop() {
            work.spend(2)?;
            if std::mem::replace(&mut self.seen_in[node], self.round) != self.round {
                match &self.nfa.nodes[node] {
                    Node::Fork(targets) => pending.extend(targets.iter().rev()),
                    Node::Call(body, next) => pending.extend(
                        [*body]
                            .into_iter()
                            .chain(self.nfa.is_empty_call(*body).then_some(*next))
                            .rev(),
                    ),
                    Node::Return => {}
                    Node::Matched(rule) if self.takes_first && !self.rules[*rule].is_keyword => {
                        reached.push(node);
                        break;
                    }
                    Node::Matched(_) => {
                        has_matched = lazy_rules[node];
                        reached.push(node);
                    }
                    _ if gives_way.contains(node) && has_matched == lazy_rules[node] => {}
                    _ => reached.push(node),
                }
            }
        }
        if !self.takes_first {
            reached.sort_by_key(|&node| lazy_rules[node].unwrap_or(node));
        }
        Ok(reached)
    }
}
