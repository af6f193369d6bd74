//! The subset construction (Rabin and Scott, 1959). Exponential at worst, so it has a budget.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};
use super::pattern::Rule;
use super::{Automaton, Flaw, Work};
use crate::grammar::ModeId;
use crate::limits;
use crate::source::Diagnostic;

/// By rule: the best-placed rule that it has met in an accepting state, itself if it ever won.
pub(super) struct Contests(Vec<Option<usize>>);

impl Contests {
    pub fn new(rules: usize) -> Self {
        Self(vec![None; rules])
    }

    pub fn flaws(&self, rules: &[Rule]) -> Vec<(usize, Flaw)> {
        let flaw = |(at, rule): (usize, &Rule)| {
            let flaw = match self.0[at] {
                _ if rule.hir.properties().minimum_len() == Some(0) => Flaw::MatchesEmpty,
                None => Flaw::MatchesNothing,
                Some(winner) if rules[winner].accept == rule.accept => return None,
                Some(winner) => Flaw::LosesTo(rules[winner].definition?),
            };
            Some((rule.definition?, flaw))
        };
        rules.iter().enumerate().filter_map(flaw).collect()
    }
}

pub(super) fn determinize(
    nfa: &Nfa,
    rules: &[Rule],
    mode: ModeId,
    alphabet: &Alphabet,
    room: usize,
    contests: &mut Contests,
    work: &mut Work,
) -> Result<Automaton, Diagnostic> {
    let mut closure = Closure { nfa, seen_in: vec![0; nfa.nodes.len()], round: 0 };
    let in_mode =
        rules.iter().zip(&nfa.starts).filter(|(rule, _)| rule.mode.is_none_or(|m| m == mode));
    let mut start = closure.of(in_mode.map(|(_, &start)| start).collect(), work)?;
    // A token is never empty.
    start.retain(|&node| !matches!(nfa.nodes[node], Node::Matched(_)));

    let mut dfa = Automaton { next: Vec::new(), accepts: Vec::new() };
    let mut numbers: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
    let mut subsets = vec![start];
    while let Some(subset) = subsets.get_mut(dfa.next.len()).map(std::mem::take) {
        if subsets.len() > room {
            return Err(work.over(limits::DFA_STATES, "DFA states"));
        }
        work.spend(4 * alphabet.len())?;
        let mut moves = vec![Vec::new(); alphabet.len()];
        let mut matched = Vec::new();
        for &node in &subset {
            match nfa.nodes[node] {
                Node::Read(set, next) => {
                    work.spend(alphabet.members[set].len())?;
                    alphabet.members[set].iter().for_each(|&class| moves[class].push(next));
                }
                Node::Matched(rule) => matched.push(rule),
                Node::Fork(_) => {}
            }
        }
        let winner = matched.iter().copied().min();
        for rule in matched {
            contests.0[rule] = contests.0[rule].max(winner);
        }
        dfa.accepts.push(winner.map(|winner| rules[winner].accept));
        let mut row = Vec::new();
        for targets in moves {
            let target = closure.of(targets, work)?;
            row.push((!target.is_empty()).then(|| {
                *numbers.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                })
            }));
        }
        dfa.next.push(row);
    }
    Ok(dfa)
}

struct Closure<'a> {
    nfa: &'a Nfa,
    /// By node: the last round that reached it, which saves clearing marks.
    seen_in: Vec<usize>,
    round: usize,
}

impl Closure<'_> {
    /// The nodes other than forks that `pending` lead to without reading, in order.
    fn of(&mut self, mut pending: Vec<usize>, work: &mut Work) -> Result<Vec<usize>, Diagnostic> {
        self.round += 1;
        let mut reached = Vec::new();
        while let Some(node) = pending.pop() {
            work.spend(1)?;
            if std::mem::replace(&mut self.seen_in[node], self.round) != self.round {
                match &self.nfa.nodes[node] {
                    Node::Fork(targets) => pending.extend(targets),
                    _ => reached.push(node),
                }
            }
        }
        reached.sort_unstable();
        Ok(reached)
    }
}
