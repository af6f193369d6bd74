//! The least k for which strong LL(k) settles a conflict: a depth-first search over the prefixes
//! that two productions still share.

use rustc_hash::FxHashSet;

use super::Conflict;
use crate::grammar::{ProductionId, TerminalId};
use crate::limits;
use crate::machine::Language;

/// Ordered from best to worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    Settled(usize),
    /// The budget ran out.
    Unknown,
    /// No k up to the limit will do. With a lookahead that two productions share, if one was found.
    Beyond(Vec<TerminalId>),
}

pub(crate) struct Depths<'a> {
    language: &'a Language,
    /// How many words the budget allows, and those looked into so far.
    most: usize,
    seen: FxHashSet<Vec<TerminalId>>,
}

impl<'a> Depths<'a> {
    pub fn new(language: &'a Language, work: usize) -> Self {
        Self { language, most: language.lookahead().words_within(work), seen: FxHashSet::default() }
    }

    pub fn of(&mut self, conflict: &Conflict) -> Depth {
        if self.language.analysis.left_recursive[conflict.rule] {
            return Depth::Beyond(Vec::new());
        }
        self.worst(
            &mut Vec::new(),
            conflict.terminals.iter().map(|&terminal| (terminal, conflict.productions.clone())),
        )
    }

    /// The deepest of the ways in which `word` can go on, each with the productions that allow it.
    fn worst(
        &mut self,
        word: &mut Vec<TerminalId>,
        ways: impl Iterator<Item = (TerminalId, Vec<ProductionId>)>,
    ) -> Depth {
        let mut worst = Depth::Settled(word.len() + 1);
        for (terminal, rivals) in ways.filter(|way| way.1.len() > 1) {
            word.push(terminal);
            worst = worst.max(self.after(word, &rivals));
            word.pop();
            if worst >= Depth::Unknown {
                break;
            }
        }
        worst
    }

    fn after(&mut self, word: &mut Vec<TerminalId>, rivals: &[ProductionId]) -> Depth {
        let language = self.language;
        if word.len() == limits::LOOKAHEAD || word.last() == Some(&language.grammar.end()) {
            return Depth::Beyond(word.clone());
        }
        self.seen.extend((0..word.len()).map(|from| word[from..].to_vec()));
        if self.seen.len() > self.most {
            return Depth::Unknown;
        }
        let after = language.lookahead().after(word);
        let sets: Vec<_> = rivals.iter().map(|&rival| (rival, after.predict(rival))).collect();
        let allowing = |terminal| {
            sets.iter().filter(|set| set.1.contains(terminal)).map(|set| set.0).collect()
        };
        self.worst(
            word,
            language.grammar.terminal_ids().map(|terminal| (terminal, allowing(terminal))),
        )
    }
}
