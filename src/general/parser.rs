//! Reads tokens: on the plain stack while there is one way on, and by rounds where there are more.

use super::General;
use super::automaton::{Action, Automaton};
use super::completion;
use super::cover::Cover;
use super::forest::{Derivation, Forest, Tree};
use super::order::Order;
use super::packs::Judge;
use super::round::{Ground, Next, Round};
use super::stacks::{Spot, Stacks};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::limits;
use crate::progress;

/// After this many reductions for one token, the parser may be going round in a circle. It then switches to
/// a round, which ends such circles.
const PLAIN_REDUCTIONS: usize = 2_000;
/// How often rules may match the end of input.
pub(super) const ENDS: usize = 8;

/// Why a parse can't go on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Halt {
    /// No sentence goes on with the token. The parser is then of no further use.
    Stuck,
    /// The parse is over the limit of work, and much of the work went to this rule.
    TooMuchWork(NonterminalId),
    /// The stacks are over their limit of size.
    TooDeep,
}

/// What is known of an input that is a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sentence {
    pub is_ambiguous: bool,
    /// The steps of the sentence's derivation and the matches of `$` in it, if it has only one derivation.
    pub extra_steps: Option<u64>,
}

pub(crate) struct Parser<'a> {
    general: &'a General,
    stacks: Stacks,
    round: Round,
    forest: Forest,
    order: Order,
    /// The tally of the plain stack.
    tally: Sentence,
    /// How many nodes the graph may have before it is swept.
    room: usize,
    /// The work that it may do besides what each token earns.
    allowance: usize,
    /// Whether what the parser was asked for could have ended anywhere so far.
    pub has_met_goals: bool,
}

impl General {
    /// A parser that only tells whether its input is a sentence.
    pub fn recogniser(&self, from: &Stacks) -> Parser<'_> {
        self.parser_with(from, None)
    }

    /// A parser that gives the derivation that comes first in `order`.
    pub fn parser(&self, from: &Stacks, order: Order) -> Parser<'_> {
        self.parser_with(from, Some(order))
    }

    fn parser_with(&self, from: &Stacks, order: Option<Order>) -> Parser<'_> {
        let mut stacks = from.clone();
        stacks.forget_trees(&self.cover, &self.automaton(), order.is_some());
        // Starting afresh copies the stacks, which counts as work.
        stacks.work +=
            (stacks.plain.len() + stacks.edges.len() + limits::GENERAL_WORK_A_TOKEN) as u64;
        Parser {
            general: self,
            stacks,
            round: Round::default(),
            forest: Forest::new(order.is_some()),
            order: order.unwrap_or(Order::Table),
            tally: Sentence { is_ambiguous: false, extra_steps: Some(0) },
            room: 1 << 12,
            allowance: limits::GENERAL_WORK,
            has_met_goals: false,
        }
    }

    /// The stacks before an input that has to match `symbols`, as on a top-down stack.
    pub fn expecting(&self, symbols: impl Iterator<Item = Symbol>) -> Stacks {
        let mut goals: Vec<_> = symbols.map(|symbol| self.cover.letter(symbol)).collect();
        goals.extend(
            goals.is_empty().then(|| self.cover.letter(Symbol::Terminal(self.cover.end()))),
        );
        let mut stacks = Stacks::new();
        let head = stacks.add_node(self.automaton().goal(&self.cover, goals[0]), 0);
        stacks.add_edge(head, Spot::BOTTOM, Tree::NOTHING);
        Stacks { heads: vec![head], goals: Some(goals.into()), ..stacks }
    }
}

impl Parser<'_> {
    /// The parser with a smaller allowance of work, for a check that can be done without.
    pub fn within(self, allowance: usize) -> Self {
        Self { allowance, ..self }
    }

    /// How many tokens have been read since the input began.
    pub fn read(&self) -> usize {
        self.stacks.read
    }

    pub fn work(&self) -> u64 {
        self.stacks.work
    }

    /// The stacks as they are now, for another parser to go on from.
    pub fn stacks(&self) -> Stacks {
        self.stacks.swept()
    }

    fn most_work(&self) -> u64 {
        (self.allowance as u64) + limits::GENERAL_WORK_A_TOKEN as u64 * self.stacks.read as u64
    }

    fn too_much(&self) -> Halt {
        let cover = &self.general.cover;
        let production = self.round.busiest.and_then(|shape| cover.shape(shape).production());
        Halt::TooMuchWork(production.map_or(cover.start, |production| cover.facts[production].rule))
    }

    /// `tokens` must not hold `$`.
    pub fn feed(&mut self, tokens: impl IntoIterator<Item = TerminalId>) -> Result<(), Halt> {
        progress::tick();
        let (cover, mut automaton) = (&self.general.cover, self.general.automaton());
        for terminal in tokens {
            let is_read = self.stacks.heads.is_empty()
                && match self.forest.keeps_trees() {
                    true => self.read_plainly::<true>(cover, &mut automaton, terminal),
                    false => self.read_plainly::<false>(cover, &mut automaton, terminal),
                };
            if !is_read {
                if self.stacks.read.is_multiple_of(32)
                    || !self.stacks.heads.is_empty() && self.stacks.nodes.len() > 256
                {
                    progress::tick();
                }
                self.reduce(&mut automaton, Next::Token(terminal))?;
                self.shift(Tree::TOKEN)?;
            }
            self.stacks.read += 1;
        }
        match self.stacks.plain.len() + self.stacks.nodes.len() > limits::STACK {
            true => Err(Halt::TooDeep),
            false if self.forest.is_full() => Err(self.too_much()),
            false => Ok(()),
        }
    }

    /// Takes `symbol` as read, though it is not there. It must not be one that can vanish.
    pub fn pass(&mut self, symbol: Symbol) -> Result<(), Halt> {
        let next = match symbol {
            Symbol::Terminal(terminal) => Next::Token(terminal),
            Symbol::Nonterminal(_) => Next::Rule(self.general.cover.letter(symbol)),
        };
        self.reduce(&mut self.general.automaton(), next)?;
        self.stacks.read += 1;
        self.shift(Tree::done(1))
    }

    /// The LR algorithm. False where it does not have exactly one thing to do.
    #[inline(always)]
    fn read_plainly<const TREES: bool>(
        &mut self,
        cover: &Cover,
        automaton: &mut Automaton,
        terminal: TerminalId,
    ) -> bool {
        let Stacks { plain, trees, .. } = &mut self.stacks;
        let (mut top, mut reductions) = (plain[plain.len() - 1], 0);
        let is_read = loop {
            match automaton.action(cover, top, terminal) {
                Action::Shift(state) => {
                    plain.push(state);
                    if TREES {
                        trees.push(Tree::TOKEN);
                    }
                    break true;
                }
                Action::Reduce { length, shape, column } if reductions < PLAIN_REDUCTIONS => {
                    let kept = plain.len() - usize::from(length);
                    top = automaton.goto(cover, plain[kept - 1], column);
                    plain.truncate(kept);
                    plain.push(top);
                    reductions += 1;
                    if TREES {
                        let tree = self.forest.node(cover, cover.shape(shape).role, &trees[kept..]);
                        trees.truncate(kept);
                        trees.push(tree);
                    }
                }
                _ => break false,
            }
        };
        self.tally.extra_steps.iter_mut().for_each(|steps| *steps += reductions as u64);
        is_read
    }

    fn reduce(&mut self, automaton: &mut Automaton, next: Next) -> Result<(), Halt> {
        let (mut heads, most_work) = (std::mem::take(&mut self.stacks.heads), self.most_work());
        heads.extend(heads.is_empty().then(|| self.stacks.plain_top()));
        let mut ground = Ground { cover: &self.general.cover, automaton, stacks: &mut self.stacks };
        let is_done = self.round.reduce(&mut ground, &heads, next, most_work);
        self.stacks.heads = heads;
        self.has_met_goals |= self.round.finished(&self.stacks).is_some();
        if is_done { Ok(()) } else { Err(self.too_much()) }
    }

    fn settle(&mut self, tops: &[Spot]) -> Result<(), Halt> {
        let (mut work, most_work) = (self.stacks.work, self.most_work());
        let (cover, forest, order) = (&self.general.cover, &mut self.forest, self.order);
        let mut judge = Judge { cover, forest, order, work: &mut work, most_work };
        let settled = self.round.settle(&mut self.stacks, tops, &mut judge);
        self.stacks.work = work;
        settled.ok_or_else(|| self.too_much())
    }

    fn shift(&mut self, leaf: Tree) -> Result<(), Halt> {
        let mut heads = std::mem::take(&mut self.stacks.heads);
        self.round.shift(&mut self.stacks, &mut heads, leaf);
        if heads.is_empty() {
            return Err(Halt::Stuck);
        }
        self.settle(&heads)?;
        self.stacks.heads = heads;
        let (keeps_trees, tally) = (self.forest.keeps_trees(), &mut self.tally);
        self.stacks.rejoin(|tree| {
            if !keeps_trees {
                tally.add(tree);
            }
            keeps_trees.then_some(tree)
        });
        if self.stacks.nodes.len() > self.room {
            self.stacks = self.stacks.swept();
            self.room = self.room.max(4 * (self.stacks.nodes.len() + self.stacks.plain.len()));
        }
        Ok(())
    }

    /// Reads the end of input, and gives the tree and how often rules matched `$`.
    fn end(&mut self) -> Result<(Tree, u64), Halt> {
        let end = Next::Token(self.general.cover.end());
        for matches in 0..=ENDS as u64 {
            self.reduce(&mut self.general.automaton(), end)?;
            if let Some(last) = self.round.finished(&self.stacks) {
                self.settle(&[last])?;
                return Ok((self.stacks.goals_behind(last).1, matches));
            }
            self.shift(Tree::TOKEN)?;
        }
        Err(Halt::Stuck)
    }

    /// Reads the end of input, for a caller that only asks whether the input is a sentence.
    pub fn sentence(&mut self) -> Result<Sentence, Halt> {
        let (tree, matches) = self.end()?;
        self.tally.add(tree);
        let Sentence { is_ambiguous, extra_steps } = self.tally;
        let extra_steps = extra_steps.filter(|_| !is_ambiguous).map(|steps| steps + matches);
        Ok(Sentence { is_ambiguous, extra_steps })
    }

    /// Reads the end of input, and gives the derivation of all that was read.
    pub fn derivation(&mut self) -> Result<Derivation, Halt> {
        self.short_derivation(usize::MAX)
    }

    /// The derivation, unless it has more than `most` productions. An empty text may take exponentially
    /// many.
    pub fn short_derivation(&mut self, most: usize) -> Result<Derivation, Halt> {
        let (tree, _) = self.end()?;
        self.derive(tree, most)
    }

    /// A derivation of what was read, as the start of the shortest sentence that it can become.
    pub fn derivation_so_far(&mut self) -> Result<Derivation, Halt> {
        let mut automaton = self.general.automaton();
        let mut ground = Ground {
            cover: &self.general.cover,
            automaton: &mut automaton,
            stacks: &mut self.stacks,
        };
        let tree = completion::cheapest(&mut ground, &mut self.forest).ok_or(Halt::Stuck)?;
        self.derive(tree, usize::MAX)
    }

    fn derive(&self, tree: Tree, most: usize) -> Result<Derivation, Halt> {
        let most = usize::try_from(self.most_work()).map_or(most, |allowed| allowed.min(most));
        self.forest.derivation(tree, most).ok_or_else(|| self.too_much())
    }
}

impl Sentence {
    fn add(&mut self, tally: Tree) {
        let (nodes, is_ambiguous) = tally.tally();
        self.extra_steps = self.extra_steps.zip(nodes).map(|(steps, nodes)| steps + nodes);
        self.is_ambiguous |= is_ambiguous;
    }
}
