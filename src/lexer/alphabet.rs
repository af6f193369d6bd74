//! Groups the characters that no pattern tells apart, so a DFA row has a few dozen columns.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Work;
use crate::id::id;
use crate::source::{Diagnostic, visible};

id!(ClassId);

#[derive(Debug)]
pub(super) struct Alphabet {
    /// The first character of each stretch, in order, and its class.
    pub stretches: Vec<(char, ClassId)>,
    ascii: [ClassId; 128],
    /// For each class: the member that is best to show or insert.
    pub samples: Vec<char>,
    /// For each set given to `new`: the classes that make it up.
    pub members: Vec<Vec<ClassId>>,
}

impl Alphabet {
    pub fn new(sets: &[ClassUnicode], work: &mut Work) -> Result<Self, Diagnostic> {
        let ranges = sets.iter().flat_map(|set| set.iter());
        let edges =
            ranges.flat_map(|range| [Some(range.start()), (range.end()..=char::MAX).nth(1)]);
        let mut firsts: Vec<char> = edges.flatten().chain(['\0']).collect();
        firsts.sort_unstable();
        firsts.dedup();
        let covered = |set: &ClassUnicode| -> Vec<usize> {
            let index = |character| firsts.partition_point(|&first| first <= character) - 1;
            set.iter().flat_map(|range| index(range.start())..=index(range.end())).collect()
        };

        // Each set splits the groups that it covers in part.
        let (mut groups, mut count) = (vec![0; firsts.len()], 1);
        for set in sets {
            let mut split: FxHashMap<usize, usize> = FxHashMap::default();
            for stretch in covered(set) {
                work.spend(1)?;
                let fresh = count + split.len();
                groups[stretch] = *split.entry(groups[stretch]).or_insert(fresh);
            }
            count += split.len();
        }

        let mut best: FxHashMap<usize, char> = FxHashMap::default();
        for (at, &group) in groups.iter().enumerate() {
            let stretch = (firsts[at]..=char::MAX)
                .take_while(|c| firsts.get(at + 1).is_none_or(|end| c < end));
            let sample = stretch.take(128).min_by_key(|&c| awkwardness(c)).unwrap_or(firsts[at]);
            let known = best.entry(group).or_insert(sample);
            *known = std::cmp::min_by_key(*known, sample, |&c| awkwardness(c));
        }
        let mut samples: Vec<char> = best.values().copied().collect();
        samples.sort_unstable_by_key(|&c| awkwardness(c));
        if samples.len() > usize::from(u16::MAX) {
            return Err(work.over(u16::MAX.into(), "kinds of character"));
        }
        let class = |group| {
            ClassId::new(samples.partition_point(|&c| awkwardness(c) < awkwardness(best[group])))
        };
        let stretches: Vec<_> = firsts.iter().copied().zip(groups.iter().map(class)).collect();
        let members = sets.iter().map(|set| {
            let mut classes: Vec<ClassId> =
                covered(set).into_iter().map(|at| stretches[at].1).collect();
            classes.sort_unstable();
            classes.dedup();
            classes
        });
        let ascii = std::array::from_fn(|byte| search(&stretches, char::from(byte as u8)));
        Ok(Self { members: members.collect(), stretches, ascii, samples })
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    /// The classes, those with the plainest members first.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.len()).map(ClassId::new)
    }

    #[inline]
    pub fn class(&self, character: char) -> ClassId {
        self.ascii
            .get(character as usize)
            .copied()
            .unwrap_or_else(|| search(&self.stretches, character))
    }

    /// One character for each group that neither this alphabet nor `other` tells apart, the plainest first.
    pub fn samples_with(&self, other: &Alphabet) -> Vec<char> {
        let firsts = self.stretches.iter().chain(&other.stretches).map(|stretch| stretch.0);
        let mut samples: Vec<char> = firsts.chain(' '..='~').collect();
        samples.sort_unstable_by_key(|&character| awkwardness(character));
        let mut seen = FxHashSet::default();
        samples.retain(|&character| seen.insert((self.class(character), other.class(character))));
        samples
    }

    /// The characters of the classes that `wanted` picks.
    pub fn characters(&self, wanted: impl Fn(ClassId) -> bool) -> ClassUnicode {
        let ends = self.stretches.iter().skip(1).filter_map(|&(next, _)| ('\0'..next).next_back());
        let stretches = self.stretches.iter().zip(ends.chain([char::MAX]));
        let picked = stretches.filter(|&(&(_, class), _)| wanted(class));
        ClassUnicode::new(picked.map(|(&(first, _), last)| ClassUnicodeRange::new(first, last)))
    }
}

fn search(stretches: &[(char, ClassId)], character: char) -> ClassId {
    stretches[stretches.partition_point(|&(first, _)| first <= character) - 1].1
}

/// Orders characters by how well they serve as an example.
fn awkwardness(character: char) -> (u8, char) {
    let rank = match character {
        'a'..='z' => 0,
        '0'..='9' | 'A'..='Z' => 1,
        '!'..='~' => 2,
        ' ' => 3,
        _ if !visible::is_unsafe(character) => 4,
        _ => 5,
    };
    (rank, character)
}
