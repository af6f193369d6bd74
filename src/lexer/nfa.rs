//! Thompson's construction (1968), built from the end of each pattern backwards. Linear in the
//! pattern's size once counted repetitions are written out.

use fixedbitset::FixedBitSet;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::FxHashMap;

use super::pattern::{Rule, characters, is_lazy};
use crate::limits;
use crate::source::Diagnostic;

pub(super) enum Node {
    /// On a character of the set with this index, go to that node.
    Read(usize, usize),
    /// The first is preferred.
    Fork(Vec<usize>),
    /// At the end of the input, go to that node.
    End(usize),
    /// The rule with this index has matched.
    Matched(usize),
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    /// The start node of each rule.
    pub starts: Vec<usize>,
    /// For each node: the first node of its rule, if that rule has a `*?`.
    pub lazy_rules: Vec<Option<usize>>,
    /// For each node: whether it comes after a `*?`, and so gives way once its rule has matched.
    pub gives_way: FixedBitSet,
    lazy_forks: Vec<usize>,
    pub sets: Vec<ClassUnicode>,
    known_sets: FxHashMap<Vec<(char, char)>, usize>,
}

/// The NFA has no room for another node.
struct Full;

impl Nfa {
    pub fn new(rules: &[Rule]) -> Result<Self, Diagnostic> {
        let mut nfa = Self::default();
        for (index, rule) in rules.iter().enumerate() {
            let first = nfa.nodes.len();
            let start = nfa.add(Node::Matched(index)).and_then(|end| nfa.before(&rule.hir, end));
            let full = |Full| {
                super::too_big(super::pattern::largest(rules), limits::NFA_STATES, "NFA states")
            };
            nfa.starts.push(start.map_err(full)?);
            nfa.lazy_rules.resize(nfa.nodes.len(), is_lazy(&rule.hir).then_some(first));
        }
        nfa.gives_way.grow(nfa.nodes.len());
        while let Some(node) = nfa.lazy_forks.pop() {
            match &nfa.nodes[node] {
                _ if nfa.gives_way.put(node) => {}
                Node::Fork(next) => nfa.lazy_forks.extend(next),
                Node::Read(_, next) | Node::End(next) => nfa.lazy_forks.push(*next),
                Node::Matched(_) => {}
            }
        }
        Ok(nfa)
    }

    fn add(&mut self, node: Node) -> Result<usize, Full> {
        self.nodes.push(node);
        if self.nodes.len() > limits::NFA_STATES { Err(Full) } else { Ok(self.nodes.len() - 1) }
    }

    fn read(&mut self, set: ClassUnicode, next: usize) -> Result<usize, Full> {
        let key = set.iter().map(|range| (range.start(), range.end())).collect();
        let index = *self.known_sets.entry(key).or_insert_with(|| {
            self.sets.push(set);
            self.sets.len() - 1
        });
        self.add(Node::Read(index, next))
    }

    /// A node that matches `hir` and then goes on to `next`.
    fn before(&mut self, hir: &Hir, mut next: usize) -> Result<usize, Full> {
        match hir.kind() {
            HirKind::Empty => self.add(Node::Fork(vec![next])),
            HirKind::Look(_) => self.add(Node::End(next)),
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
                .chars()
                .rev()
                .try_fold(next, |next, character| {
                    self.read(
                        ClassUnicode::new([ClassUnicodeRange::new(character, character)]),
                        next,
                    )
                }),
            HirKind::Class(class) => self.read(characters(class), next),
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.before(choice, next));
                let starts = starts.collect::<Result<_, _>>()?;
                self.add(Node::Fork(starts))
            }
            HirKind::Repetition(repetition) => {
                let exit = next;
                let fork = |again| {
                    Node::Fork(if repetition.greedy {
                        vec![again, exit]
                    } else {
                        vec![exit, again]
                    })
                };
                match repetition.max {
                    None => {
                        next = self.add(Node::Fork(Vec::new()))?;
                        let once = self.before(&repetition.sub, next)?;
                        self.nodes[next] = fork(once);
                        // With a copy for the first round, each `+` within another would double the size.
                        if repetition.min == 1 && repetition.greedy {
                            return Ok(once);
                        }
                    }
                    Some(max) => {
                        for _ in repetition.min..max {
                            let once = self.before(&repetition.sub, next)?;
                            next = self.add(fork(once))?;
                        }
                    }
                }
                self.lazy_forks.extend((!repetition.greedy).then_some(next));
                (0..repetition.min).try_fold(next, |next, _| self.before(&repetition.sub, next))
            }
        }
    }
}
