//! Trees, stored flat and shared, and the leftmost derivation that one stands for.
//!
//! A parse that only wants a verdict keeps no trees. In the place of each it has a tally: how many
//! nodes it would have, and whether there was a choice of trees within it.

use rustc_hash::FxHashMap;

use super::cover::{Cover, Role};
use crate::grammar::ProductionId;

/// The upper two bits tell the kind: a node or a tally, a leaf, a part that is done, or a pack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tree(u32);

const NUMBER: u32 = (1 << 30) - 1;
const DONE: u32 = 2 << 30;
const PACK: u32 = 3 << 30;

impl Tree {
    pub const NOTHING: Self = Self(1 << 30);
    pub const TOKEN: Self = Self(Self::NOTHING.0 + 1);

    /// The tree that stands for what an earlier parse has read: this many `entries` of the top-down stack.
    pub fn done(entries: usize) -> Self {
        Self(DONE | entries as u32 & NUMBER)
    }

    /// Stands for the best of several trees, until the round is over.
    pub fn pack(index: usize) -> Self {
        Self(PACK | index as u32)
    }

    pub fn as_pack(self) -> Option<usize> {
        (self.0 >= PACK).then_some((self.0 & NUMBER) as usize)
    }

    fn as_done(self) -> Option<usize> {
        (self.0 & !NUMBER == DONE).then_some((self.0 & NUMBER) as usize)
    }

    pub fn is_node(self) -> bool {
        self.0 <= NUMBER
    }

    /// Reads the tree as a tally: its count of nodes, unless they are too many to count, and whether it is
    /// ambiguous.
    pub fn tally(self) -> (Option<u64>, bool) {
        let tally = if self.is_node() { self.0 } else { 0 };
        ((tally | 1 != NUMBER).then_some(u64::from(tally / 2)), tally % 2 == 1)
    }

    pub fn ambiguous(self) -> Self {
        Self(if self.is_node() { self.0 | 1 } else { 1 })
    }
}

// A node is a header, the length of its left spine if that is not 0, and its children. The
// header's lower half is its production.
const ARITY: u32 = 1 << 16;
/// This flag marks a node that covers at least one token.
const SOLID: u32 = 1 << 27;
const SPINE: u32 = 1 << 29;
/// This flag marks a node that is only its children, one after the other.
const SEQUENCE: u32 = 1 << 30;
/// This flag marks a node that stands for its first child, which won a tie against the others.
const TIE: u32 = 1 << 31;

pub(super) struct Forest {
    /// `None` if it only tallies.
    words: Option<Vec<u32>>,
}

/// A step of a derivation that lies before the place where a parse was taken up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lead {
    Expand(ProductionId),
    /// This many entries of the stack have been matched.
    Done(usize),
}

#[derive(Debug, Default)]
pub(crate) struct Derivation {
    /// What leads from the first stack to the one at which `productions` begin.
    pub lead: Vec<Lead>,
    pub productions: Vec<ProductionId>,
    /// By index into `productions`: a production that leads to another tree at that point.
    pub ties: FxHashMap<usize, ProductionId>,
}

impl Forest {
    pub fn new(keeps_trees: bool) -> Self {
        Self { words: keeps_trees.then(Vec::new) }
    }

    #[inline]
    pub fn keeps_trees(&self) -> bool {
        self.words.is_some()
    }

    pub fn is_full(&self) -> bool {
        self.words().len() > NUMBER as usize / 2
    }

    fn words(&self) -> &[u32] {
        self.words.as_deref().unwrap_or_default()
    }

    fn header(&self, tree: Tree) -> u32 {
        match tree {
            _ if tree.is_node() => self.words()[tree.0 as usize],
            Tree::NOTHING => SEQUENCE,
            _ => SEQUENCE | SOLID,
        }
    }

    pub fn production(&self, tree: Tree) -> Option<ProductionId> {
        let header = self.header(tree);
        (header < SEQUENCE).then(|| ProductionId::new((header % ARITY) as usize))
    }

    pub fn is_solid(&self, tree: Tree) -> bool {
        self.header(tree) & SOLID != 0
    }

    /// How many left-recursive productions the derivation of `tree` starts with.
    pub fn spine(&self, tree: Tree) -> u32 {
        if self.header(tree) & SPINE == 0 { 0 } else { self.words()[tree.0 as usize + 1] }
    }

    fn all_children(
        &self,
        tree: Tree,
    ) -> impl DoubleEndedIterator<Item = Tree> + ExactSizeIterator {
        let header = self.header(tree);
        let first =
            if tree.is_node() { tree.0 as usize + 1 + usize::from(header & SPINE != 0) } else { 0 };
        self.words()[first..first + (header % SOLID / ARITY) as usize]
            .iter()
            .map(|&word| Tree(word))
    }

    /// Replaces the last of `pending` with its children, the first last.
    pub fn open(&self, pending: &mut Vec<Tree>) {
        let Some(tree) = pending.pop() else { return };
        let shown = if self.header(tree) & TIE == 0 { usize::MAX } else { 1 };
        pending.extend(self.all_children(tree).take(shown).rev());
    }

    fn add(&mut self, mut header: u32, spine: u32, children: &[Tree]) -> Tree {
        let is_kept = |child: &&Tree| ![Tree::NOTHING, Tree::TOKEN].contains(child);
        for child in children {
            header |= self.header(*child) & SOLID;
            header += ARITY * u32::from(is_kept(&child));
        }
        let words = self.words.get_or_insert_default();
        let node = Tree(words.len() as u32);
        words.push(header | if spine > 0 { SPINE } else { 0 });
        words.extend((spine > 0).then_some(spine));
        words.extend(children.iter().filter(is_kept).map(|child| child.0));
        node
    }

    fn sum(count: u32, children: &[Tree]) -> Tree {
        let tallies = children.iter().filter(|child| child.is_node());
        let add =
            |sum: u32, child: &Tree| (sum + (child.0 & !1)).min(NUMBER - 1 + sum % 2) | child.0 & 1;
        Tree(tallies.fold(2 * count, add))
    }

    pub fn sequence(&mut self, children: [Tree; 2]) -> Tree {
        match children {
            [only, Tree::NOTHING] | [Tree::NOTHING, only] => only,
            [Tree::TOKEN, Tree::TOKEN] => Tree::TOKEN,
            _ if self.keeps_trees() => self.add(SEQUENCE, 0, &children),
            _ => Self::sum(0, &children),
        }
    }

    /// The tree of a shape in that `role`. The first of `children` is that of its first letter.
    pub fn node(&mut self, cover: &Cover, role: Role, children: &[Tree]) -> Tree {
        match (role, children) {
            (Role::Goal, _) => self.sequence([children[0], children[1]]),
            _ if !self.keeps_trees() => Self::sum(1, children),
            (Role::Whole(production), _) => {
                let is_leftward = cover.facts[production].is_leftward;
                let spine = if is_leftward { 1 + self.spine(children[0]) } else { 0 };
                self.add(production.index() as u32, spine, children)
            }
            (Role::After(production), _) => {
                let item = self.add(production.index() as u32, 0, &children[1..]);
                self.add(SEQUENCE, 0, &[children[0], item])
            }
        }
    }

    /// The first of `trees`, with a note that the others were there too.
    pub fn tie(&mut self, trees: &[Tree]) -> Tree {
        self.add(TIE, self.spine(trees[0]), trees)
    }

    /// The first nodes at which the derivations of two trees differ in what `key` gives.
    pub fn difference<K: PartialEq>(
        &self,
        trees: [Tree; 2],
        key: impl Fn(Tree, ProductionId) -> K,
        work: &mut u64,
    ) -> Option<[(Tree, ProductionId); 2]> {
        let mut pending = trees.map(|tree| vec![tree]);
        loop {
            *work += 1;
            let tops = [*pending[0].last()?, *pending[1].last()?];
            match tops.map(|top| self.production(top)) {
                _ if tops[0] == tops[1] => pending.iter_mut().for_each(|pending| _ = pending.pop()),
                [Some(one), Some(other)] if key(tops[0], one) != key(tops[1], other) => {
                    return Some([(tops[0], one), (tops[1], other)]);
                }
                [Some(_), Some(_)] => pending.iter_mut().for_each(|pending| self.open(pending)),
                // The younger may hold the older, which is then passed over on both sides.
                [None, None] => self.open(&mut pending[usize::from(tops[0] < tops[1])]),
                [one, _] => self.open(&mut pending[usize::from(one.is_some())]),
            }
        }
    }

    /// `None` if it has over `most` steps.
    pub fn derivation(&self, tree: Tree, most: usize) -> Option<Derivation> {
        let (mut derivation, mut pending) = (Derivation::default(), vec![tree]);
        let mut rivals: FxHashMap<u32, ProductionId> = FxHashMap::default();
        while let Some(&tree) = pending.last() {
            let Derivation { lead, productions, ties } = &mut derivation;
            if let Some(entries) = tree.as_done() {
                lead.extend(productions.drain(..).map(Lead::Expand).chain([Lead::Done(entries)]));
                ties.clear();
            } else if let Some(production) = self.production(tree) {
                if !rivals.is_empty() {
                    ties.extend(rivals.remove(&tree.0).map(|rival| (productions.len(), rival)));
                }
                productions.push(production);
            } else if self.header(tree) & TIE != 0 {
                let mut trees = self.all_children(tree);
                let winner = trees.next()?;
                for loser in trees {
                    let parting =
                        self.difference([winner, loser], |_, production| production, &mut 0);
                    rivals.extend(parting.map(|[(node, _), (_, rival)]| (node.0, rival)));
                }
            }
            if productions.len() > most {
                return None;
            }
            self.open(&mut pending);
        }
        Some(derivation)
    }
}
