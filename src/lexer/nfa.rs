//! Thompson's construction (1968), built from the end of each pattern backwards. Linear in the
//! pattern's size once counted repetitions are written out.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::FxHashMap;

use super::pattern::Rule;
use crate::limits;
use crate::source::Diagnostic;

pub(super) enum Node {
    /// On a character of the set with this index, go to that node.
    Read(usize, usize),
    Fork(Vec<usize>),
    /// The rule with this index has matched.
    Matched(usize),
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    /// By rule.
    pub starts: Vec<usize>,
    pub sets: Vec<ClassUnicode>,
    known_sets: FxHashMap<Vec<(char, char)>, usize>,
}

/// The NFA has no room for another node.
struct Full;

pub(super) fn characters(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(set) => set.clone(),
        Class::Bytes(set) => set.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
    }
}

impl Nfa {
    pub fn new(rules: &[Rule]) -> Result<Self, Diagnostic> {
        let mut nfa = Self::default();
        for (index, rule) in rules.iter().enumerate() {
            let start = nfa.add(Node::Matched(index)).and_then(|end| nfa.before(&rule.hir, end));
            let full = |Full| {
                super::too_big(super::pattern::largest(rules), limits::NFA_STATES, "NFA states")
            };
            nfa.starts.push(start.map_err(full)?);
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
            HirKind::Empty | HirKind::Look(_) => self.add(Node::Fork(vec![next])),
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
                match repetition.max {
                    None => {
                        next = self.add(Node::Fork(Vec::new()))?;
                        self.nodes[next] =
                            Node::Fork(vec![self.before(&repetition.sub, next)?, exit]);
                    }
                    Some(max) => {
                        for _ in repetition.min..max {
                            let once = self.before(&repetition.sub, next)?;
                            next = self.add(Node::Fork(vec![once, exit]))?;
                        }
                    }
                }
                (0..repetition.min).try_fold(next, |next, _| self.before(&repetition.sub, next))
            }
        }
    }
}
