//! The ways found in one round to derive each part of the input, and the choice among them.
//!
//! A way may be found after the part has been used, so nothing is chosen until the round is over.
//! Then only what a surviving stack needs is made into trees.

use super::cover::{Cover, Role};
use super::forest::{Forest, Tree};
use super::order::Order;

/// The most trees that are remembered, of those that lose a tie.
const LOSERS: usize = 3;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Way {
    /// `None` for the tail of a right side.
    role: Option<Role>,
    children: [Tree; 2],
    /// The pack's next way.
    next: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Open,
    /// A way that leads back to it is a cycle.
    Pending,
    /// The pack can't be settled yet, because each of its ways leads back to a pack that is pending.
    Blocked,
    Made(Tree),
}

#[derive(Default)]
pub(super) struct Packs {
    /// Each with its latest way.
    packs: Vec<(u32, Choice)>,
    ways: Vec<Way>,
    /// The packs being chosen for, each with the way and the child that it has come to.
    path: Vec<(usize, u32, usize)>,
    trees: Vec<Tree>,
}

pub(super) struct Judge<'a> {
    pub cover: &'a Cover,
    pub forest: &'a mut Forest,
    pub order: Order,
    pub work: &'a mut u64,
    pub most_work: u64,
}

impl Packs {
    pub fn clear(&mut self) {
        self.packs.clear();
        self.ways.clear();
    }

    #[inline]
    pub fn open(&mut self, role: Option<Role>, children: [Tree; 2]) -> Tree {
        self.ways.push(Way { role, children, next: NONE });
        self.packs.push((self.ways.len() as u32 - 1, Choice::Open));
        Tree::pack(self.packs.len() - 1)
    }

    pub fn add(&mut self, pack: Tree, role: Option<Role>, children: [Tree; 2]) {
        let Some(pack) = pack.as_pack() else { return };
        let next = std::mem::replace(&mut self.packs[pack].0, self.ways.len() as u32);
        self.ways.push(Way { role, children, next });
    }

    fn choice(&self, tree: Tree) -> Choice {
        tree.as_pack().map_or(Choice::Made(tree), |pack| self.packs[pack].1)
    }

    /// The best tree that `tree` stands for, children first. `None` past the limit of work.
    pub fn settle(&mut self, tree: Tree, judge: &mut Judge) -> Option<Tree> {
        self.enter(tree);
        while let Some((pack, way, child)) = self.path.pop() {
            *judge.work += 1;
            match self.ways.get(way as usize) {
                _ if *judge.work > judge.most_work => self.path.clear(),
                None => self.packs[pack].1 = self.choose(pack, judge),
                Some(&Way { children, next, .. }) => {
                    self.path.push(if child == 0 { (pack, way, 1) } else { (pack, next, 0) });
                    self.enter(children[child]);
                }
            }
        }
        match self.choice(tree) {
            Choice::Made(tree) => Some(tree),
            _ => None,
        }
    }

    #[inline]
    fn enter(&mut self, tree: Tree) {
        if let (Some(pack), Choice::Open | Choice::Blocked) = (tree.as_pack(), self.choice(tree)) {
            self.packs[pack].1 = Choice::Pending;
            self.path.push((pack, self.packs[pack].0, 0));
        }
    }

    fn choose(&mut self, pack: usize, judge: &mut Judge) -> Choice {
        let Judge { cover, forest, order, work, .. } = judge;
        let (mut next, mut cycle, mut count) = (self.packs[pack].0, None, 0);
        self.trees.clear();
        while let Some(&Way { role, children, next: after }) = self.ways.get(next as usize) {
            (next, count) = (after, count + 1);
            let [Choice::Made(first), Choice::Made(rest)] =
                children.map(|child| self.choice(child))
            else {
                cycle = role.filter(|&role| role != Role::Goal).or(cycle);
                continue;
            };
            let tree = match role {
                Some(role) => forest.node(cover, role, &[first, rest]),
                None => forest.sequence([first, rest]),
            };
            self.trees.push(tree);
            let last = self.trees.len() - 1;
            if last > 0
                && forest.keeps_trees()
                && order.prefers(cover, forest, [tree, self.trees[0]], work)
            {
                self.trees.swap(0, last);
            }
        }
        Choice::Made(match self.trees.first() {
            None => return Choice::Blocked,
            Some(&only) if count == 1 => only,
            Some(any) if !forest.keeps_trees() => any.ambiguous(),
            Some(_) => {
                self.trees.truncate(1 + LOSERS);
                self.trees.extend(cycle.map(|role| forest.node(cover, role, &[Tree::NOTHING; 2])));
                forest.tie(&self.trees)
            }
        })
    }
}
