//! Tries tokens without building trees, from any stacks that it has come to before.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::General;
use super::automaton::{Action, StateId};
use super::forest::Tree;
use super::parser::ENDS;
use super::round::{Ground, Next, Round};
use super::stacks::{Spot, Stacks};
use crate::analysis::TerminalSet;
use crate::grammar::TerminalId;
use crate::limits;

/// A set of stacks. Equal sets mostly have equal ids, and unequal ones never.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ProbeId(u32);

impl ProbeId {
    /// The stacks at which the probe began.
    pub const FIRST: Self = Self(0);
}

/// Stands for all that lies below a node.
type Print = u128;

pub(crate) struct Probe<'a> {
    general: &'a General,
    stacks: Stacks,
    round: Round,
    heads: Vec<Vec<Spot>>,
    ids: FxHashMap<Print, ProbeId>,
    /// The fingerprint of each node, or 0 until it is asked for.
    prints: Vec<Print>,
}

impl General {
    pub fn probe(&self, from: &Stacks) -> Probe<'_> {
        let (stacks, heads) = (Stacks { work: 0, ..from.clone() }, vec![from.tops()]);
        let (ids, prints) = Default::default();
        Probe { general: self, stacks, round: Round::default(), heads, ids, prints }
    }

    /// Exactly the terminals that a sentence can go on with.
    pub fn expected(&self, from: &Stacks) -> TerminalSet {
        let (mut probe, mut expected) = (self.probe(from), TerminalSet::default());
        let terminals = (0..self.cover.terminals).map(TerminalId::new);
        let fitting = terminals.filter(|&terminal| probe.feed(ProbeId::FIRST, terminal).is_some());
        fitting.for_each(|terminal| expected.insert(terminal));
        expected
    }

    /// Whether no input ever leaves two ways on, which shows that none has two trees. False too if
    /// that takes over `most_cells` to see.
    pub fn is_deterministic(&self, most_cells: usize) -> bool {
        let cover = &self.cover;
        // The probe has an automaton of its own, so that its count of work does not depend on earlier
        // inputs.
        let mut automaton = super::Automaton::new(cover);
        let mut done = 0;
        while done < automaton.len() {
            for state in automaton.ids(done) {
                done += 1;
                let forks =
                    |terminal| match automaton.action(cover, state, TerminalId::new(terminal)) {
                        Action::Fork(index) => {
                            let fork = &automaton.forks[index as usize];
                            let shifts = fork.shift != StateId::DEAD && !fork.shift_yields;
                            fork.reductions.len() + usize::from(shifts) > 1
                        }
                        _ => false,
                    };
                if done * cover.follow.len() > most_cells || (0..cover.terminals).any(forks) {
                    return false;
                }
                for letter in cover.terminals..cover.follow.len() + cover.operands.len() {
                    automaton.goto(cover, state, letter as u32);
                }
            }
        }
        true
    }
}

impl Probe<'_> {
    pub fn work(&self) -> u64 {
        self.stacks.work
    }

    /// The stacks after `terminal`, if a sentence goes on with that terminal. `$` has to end a sentence.
    pub fn feed(&mut self, from: ProbeId, terminal: TerminalId) -> Option<ProbeId> {
        let (cover, automaton) = (&self.general.cover, &mut *self.general.automaton());
        let mut heads = self.heads[from.0 as usize].clone();
        let (nodes, edges) = (self.stacks.nodes.len(), self.stacks.edges.len());
        let most_work = self.stacks.work + limits::GENERAL_WORK as u64;
        for _ in 0..=ENDS {
            let mut ground = Ground { cover, automaton, stacks: &mut self.stacks };
            self.round.reduce(&mut ground, &heads, Next::Token(terminal), most_work);
            if terminal == cover.end() && self.round.finished(&self.stacks).is_some() {
                return Some(from);
            }
            self.round.shift(&mut self.stacks, &mut heads, Tree::TOKEN);
            if heads.is_empty() {
                break;
            } else if terminal != cover.end() {
                return Some(self.intern(heads));
            }
        }
        self.stacks.nodes.truncate(nodes);
        self.stacks.edges.truncate(edges);
        None
    }

    fn intern(&mut self, heads: Vec<Spot>) -> ProbeId {
        let print = heads.iter().fold(0, |sum: Print, &head| sum.wrapping_add(self.print(head)));
        *self.ids.entry(print).or_insert_with(|| {
            self.heads.push(heads);
            ProbeId(self.heads.len() as u32 - 1)
        })
    }

    /// A node on a circle of edges stands for itself there, so it equals no other.
    fn print(&mut self, top: Spot) -> Print {
        self.prints.resize(self.stacks.nodes.len(), 0);
        let mut pending = vec![(top, false)];
        while let Some((spot, is_ready)) = pending.pop() {
            let Some(node) = spot.node() else { continue };
            if is_ready {
                let below = |spot: Spot| spot.node().map_or(mix(spot, 1), |node| self.prints[node]);
                let below = self.stacks.edges(spot).map(|edge| below(edge.to));
                let identity = (self.stacks.state(spot), self.stacks.nodes[node].goal);
                self.prints[node] = mix(identity, below.fold(0, Print::wrapping_add));
            } else if self.prints[node] == 0 {
                self.prints[node] = mix(spot, 2);
                pending.push((spot, true));
                pending.extend(self.stacks.edges(spot).map(|edge| (edge.to, false)));
            }
        }
        self.prints[top.index()]
    }
}

fn mix(identity: impl std::hash::Hash, below: Print) -> Print {
    const ODD: Print = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
    let stir = |value: Print| (value ^ value >> 61).wrapping_mul(ODD);
    stir(stir(stir(below ^ ODD) ^ Print::from(FxBuildHasher.hash_one(identity)))) | 1
}
