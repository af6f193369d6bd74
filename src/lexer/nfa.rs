//! Thompson's construction (1968), built from the end of each pattern backwards. Linear in the
//! pattern's size once counted repetitions are written out.

use fixedbitset::FixedBitSet;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pattern::{characters, is_lazy};
use super::recursion;
use crate::limits;
use crate::source::{Diagnostic, Span};

#[derive(Debug, PartialEq)]
pub(super) enum Node {
    /// On a character of the set with this index, go to that node.
    Read(usize, usize),
    /// The first is preferred.
    Fork(Vec<usize>),
    /// At the end of the input, go to that node.
    End(usize),
    /// Go to the first node, and at its `Return` go on with the second.
    Call(usize, usize),
    Return,
    /// The rule with this index has matched.
    Matched(usize),
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    /// The start node of each rule.
    pub starts: Vec<usize>,
    /// For each node: the first node of its rule, if that rule has a `*?`.
    pub lazy_rules: Vec<Option<usize>>,
    /// For each node: whether it comes after a `*?`, and so gives way once its rule has matched.
    pub gives_way: FixedBitSet,
    lazy_forks: Vec<usize>,
    /// For each node: whether it is reached only within a call.
    pub is_called: FixedBitSet,
    /// The groups that the rule being built calls, each with the node that enters it.
    callees: Vec<(String, usize)>,
    pub sets: Vec<ClassUnicode>,
    known_sets: FxHashMap<Vec<(char, char)>, usize>,
}

/// The NFA has no room for another node.
struct Full;

impl Nfa {
    /// `largest` is the place of the pattern to blame if there are too many states.
    pub fn new<'a>(
        patterns: impl Iterator<Item = &'a Hir>,
        largest: Span,
    ) -> Result<Self, Diagnostic> {
        let mut nfa = Self::default();
        for hir in patterns {
            nfa.add_rule(hir)
                .map_err(|Full| super::too_big(largest, limits::NFA_STATES, "NFA states"))?;
        }
        nfa.gives_way.grow(nfa.nodes.len());
        while let Some(node) = nfa.lazy_forks.pop() {
            match &nfa.nodes[node] {
                _ if nfa.gives_way.put(node) => {}
                Node::Fork(next) => nfa.lazy_forks.extend(next),
                Node::Read(_, next) | Node::End(next) => nfa.lazy_forks.push(*next),
                Node::Call(body, next) => nfa.lazy_forks.extend([body, next]),
                Node::Matched(_) | Node::Return => {}
            }
        }
        Ok(nfa)
    }

    fn add_rule(&mut self, hir: &Hir) -> Result<(), Full> {
        let first = self.add(Node::Matched(self.starts.len()))?;
        let start = self.before(hir, first)?;
        self.starts.push(start);
        // Each group that is called gets one more copy, which ends in a return.
        let (first_called, mut done) = (self.nodes.len(), 0);
        while let Some((name, entry)) = self.callees.get(done).cloned() {
            let end = self.add(Node::Return)?;
            let body =
                recursion::group(hir, &name).map(|body| self.before(body, end)).transpose()?;
            self.nodes[entry] = Node::Fork(body.into_iter().collect());
            done += 1;
        }
        self.callees.clear();
        self.is_called.grow(self.nodes.len());
        self.is_called.insert_range(first_called..);
        self.lazy_rules.resize(self.nodes.len(), is_lazy(hir).then_some(first));
        Ok(())
    }

    /// The node that `node` goes to on `character`.
    pub fn after(&self, node: usize, character: char) -> Option<usize> {
        let Node::Read(set, next) = self.nodes[node] else { return None };
        let ranges = self.sets[set].ranges();
        let range = ranges.get(ranges.partition_point(|range| range.end() < character))?;
        (range.start() <= character).then_some(next)
    }

    /// Whether a call of the group that starts at `body` can return without reading.
    pub fn is_empty_call(&self, body: usize) -> bool {
        let (mut pending, mut seen) = (vec![body], FxHashSet::default());
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                Node::Return => return true,
                Node::Fork(targets) if seen.insert(node) => pending.extend(targets),
                _ => {}
            }
        }
        false
    }

    fn call(&mut self, name: &str, next: usize) -> Result<usize, Full> {
        let entry = match self.callees.iter().find(|callee| callee.0 == name) {
            Some(&(_, entry)) => entry,
            None => self
                .add(Node::Fork(Vec::new()))
                .inspect(|&entry| self.callees.push((name.into(), entry)))?,
        };
        self.add(Node::Call(entry, next))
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
            HirKind::Capture(capture) => match recursion::callee(hir) {
                Some(name) => self.call(name, next),
                None => self.before(&capture.sub, next),
            },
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
