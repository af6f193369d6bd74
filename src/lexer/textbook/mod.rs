//! From one pattern to its minimal DFA, the way that it is done on paper.
//!
//! A pattern goes in, and a [`Construction`] comes out, with every stage kept. `(a|b)*abb` gives an NFA of 11 states, 5
//! subsets and a minimal DFA of 4, all numbered as by Aho, Lam, Sethi and Ullman (sections 3.7 and 3.9).
//!
//! The lexer's alphabet and labels serve here too. Its other algorithms reach the same minimal DFA by other ways: they merge
//! `a|b` into one class, keep only the important states of a subset, and split one block at a time. So `thompson`,
//! `subsets` and `partitions` follow the book, and a test holds their result to the lexer's.

mod expression;
mod partitions;
mod subsets;
#[cfg(test)]
mod tests;
mod thompson;

pub(crate) use expression::Spelling;
pub(crate) use partitions::{GroupId, Partition};
pub(crate) use subsets::{Subset, SubsetId};
pub(crate) use thompson::{Edge, Nfa, NfaId, Operator, Piece};

use super::alphabet::{Alphabet, ClassId};
use super::{Work, label};
use crate::source::{Diagnostic, Span};
use crate::{limits, progress};

pub(crate) struct Construction {
    pub pattern: String,
    /// How the empty string is shown: `ε`, or `eps` where only ASCII is wanted.
    pub epsilon: &'static str,
    pub nfa: Nfa,
    /// The input symbols, with their labels. Each is a class of characters that the pattern does not tell apart.
    pub symbols: Vec<(ClassId, String)>,
    pub subsets: Vec<Subset>,
    /// The first partition, and then one for each round that splits a group.
    pub partitions: Vec<Partition>,
    alphabet: Alphabet,
}

/// Where the three automata are after some characters of a text.
pub(crate) struct Reached {
    /// The last of those characters.
    pub after: Option<char>,
    pub nfa: Vec<NfaId>,
    pub subset: Option<SubsetId>,
    pub group: Option<GroupId>,
}

fn too_big(pattern: &str, what: &str) -> Diagnostic {
    let limit = limits::TEXTBOOK_STATES;
    Diagnostic::new(Span::new(0, pattern.len()), format!("this pattern needs more than {limit} {what}, which is the limit for working step by step"))
        .help("try a part of it; parsestep check --show dfa prints the DFA of a whole lexer")
}

impl Construction {
    pub fn new(pattern: &str, spelling: Spelling) -> Result<Self, Diagnostic> {
        let _stage = progress::stage("Building the automata");
        let nfa = Nfa::new(&expression::parse(pattern, spelling)?)
            .ok_or_else(|| too_big(pattern, "NFA states"))?;
        let mut work = Work { left: limits::DFA_WORK, span: Span::new(0, pattern.len()) };
        let alphabet = Alphabet::new(&nfa.sets, &mut work)?;
        let is_used = |class: &ClassId| {
            alphabet.members.iter().any(|members| members.binary_search(class).is_ok())
        };
        let labelled = |class| (class, label::label(&alphabet.characters(|other| other == class)));
        let symbols = alphabet.classes().filter(is_used).map(labelled).collect();
        let mut construction = Self {
            pattern: pattern.into(),
            epsilon: "ε",
            nfa,
            symbols,
            subsets: Vec::new(),
            partitions: Vec::new(),
            alphabet,
        };
        construction.subsets =
            subsets::build(&construction).ok_or_else(|| too_big(pattern, "subsets"))?;
        construction.partitions = partitions::refine(&construction.subsets);
        Ok(construction)
    }

    /// The last partition. Its groups are the states of the minimal DFA.
    pub fn minimal(&self) -> &Partition {
        &self.partitions[self.partitions.len() - 1]
    }

    /// What an edge reads, or `ε`.
    pub fn label(&self, edge: &Edge) -> String {
        match edge.set.map(|set| label::label(&self.nfa.sets[set])) {
            Some(letter) if letter == "ε" => "[ε]".into(),
            Some(label) => label,
            None => self.epsilon.into(),
        }
    }

    /// The book's move(T, a): the states that an edge on `symbol` leads to from `states`.
    pub fn moved(&self, states: &[NfaId], symbol: ClassId) -> Vec<NfaId> {
        let reads = |edge: &&Edge| {
            edge.set.is_some_and(|set| self.alphabet.members[set].binary_search(&symbol).is_ok())
        };
        states
            .iter()
            .flat_map(|&state| self.nfa.edges_from(state))
            .filter(reads)
            .map(|edge| edge.to)
            .collect()
    }

    /// The place of `character` among the input symbols.
    fn column(&self, character: char) -> Option<usize> {
        self.symbols.binary_search_by_key(&self.alphabet.class(character), |symbol| symbol.0).ok()
    }

    /// Runs each automaton by its own table, from its start until `text` ends or the NFA has no state left.
    pub fn run<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Reached> + 'a {
        let (mut characters, minimal) = (text.chars(), self.minimal());
        let start = Reached {
            after: None,
            nfa: self.nfa.closure(&[NfaId::START]),
            subset: Some(SubsetId::START),
            group: Some(minimal.group_of[SubsetId::START]),
        };
        std::iter::successors(Some(start), move |before| {
            let character = characters.next().filter(|_| !before.nfa.is_empty())?;
            let next = |subset: SubsetId| self.subsets[subset].next[self.column(character)?];
            Some(Reached {
                after: Some(character),
                nfa: self.nfa.closure(&self.moved(&before.nfa, self.alphabet.class(character))),
                subset: before.subset.and_then(next),
                group: before
                    .group
                    .and_then(|group| next(minimal.groups[group][0]))
                    .map(|to| minimal.group_of[to]),
            })
        })
    }

    /// The whole run of `text`. It is empty if there is no text.
    pub fn trail(&self, text: Option<&str>) -> Vec<Reached> {
        text.into_iter().flat_map(|text| self.run(text)).collect()
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.run(text).last().is_some_and(|end| self.is_accepting(&end))
    }

    pub fn is_accepting(&self, reached: &Reached) -> bool {
        reached.nfa.contains(&self.nfa.accepting())
    }
}
