//! Parse trees as lists of pieces, children first, and the shortest trees of symbols.

use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::corners::Corners;
use crate::analysis::shortest::Shortest;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::Lexer;
use crate::limits;
use crate::lr::{Item, Rules};

/// No tree is made that has more pieces than this.
const MOST_PIECES: usize = 10_000;
/// A token that no text is read as, such as `error`, counts as this many, so that examples avoid it.
const UNWRITABLE: usize = 40;

/// `E + E` under `E → E + E` is the symbols `E`, `+` and `E`, and then the reduction. With only terminals for
/// symbols, the pieces are just the shifts and reductions of an LR parser.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Piece {
    Symbol(Symbol),
    Reduce(ProductionId),
}

impl Piece {
    pub fn symbol(self) -> Option<Symbol> {
        if let Piece::Symbol(symbol) = self { Some(symbol) } else { None }
    }

    pub fn production(self) -> Option<ProductionId> {
        if let Piece::Reduce(production) = self { Some(production) } else { None }
    }
}

/// For each nonterminal: the length of its shortest string that starts with some terminal, the
/// production that this string comes from, and the index of the symbol there that has the terminal.
type Leads = Vec<Option<(usize, ProductionId, usize)>>;

/// The shortest strings of a grammar's symbols.
pub(in crate::diagnosis) struct Yields<'a> {
    pub rules: &'a Rules,
    shortest: Shortest,
    /// The right side of the first production, with the end of input.
    whole: Vec<Symbol>,
    corners: Vec<OnceCell<Corners>>,
    /// How many corners those hold in all.
    corner_count: Cell<usize>,
    leads: RefCell<FxHashMap<TerminalId, Rc<Leads>>>,
    /// For each symbol's column: the productions that can start with that symbol.
    starters: Vec<Vec<ProductionId>>,
}

impl<'a> Yields<'a> {
    /// With a `lexer`, the tokens that it can't give are avoided.
    pub fn new(rules: &'a Rules, lexer: Option<&Lexer>) -> Self {
        let grammar = &rules.grammar;
        let weight = |terminal| match lexer {
            Some(lexer) if terminal != grammar.end() && lexer.sample(terminal).is_none() => {
                UNWRITABLE
            }
            _ => 1,
        };
        let end = (!rules.is_bison()).then_some(Symbol::Terminal(grammar.end()));
        let mut starters = vec![Vec::new(); rules.column_count()];
        for production in grammar.production_ids() {
            let leading = rules.sets.leading(grammar.rhs(production));
            leading.iter().for_each(|&symbol| starters[rules.column(symbol)].push(production));
        }
        Self {
            rules,
            shortest: Shortest::weighted(
                grammar,
                |_| true,
                grammar.terminal_ids().map(weight).collect(),
            ),
            whole: rules.rhs(rules.start).iter().copied().chain(end).collect(),
            corners: grammar.nonterminal_ids().map(|_| OnceCell::new()).collect(),
            corner_count: Cell::new(0),
            leads: RefCell::default(),
            starters,
        }
    }

    /// `None` if `symbols` derive no string.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        self.shortest.length(symbols)
    }

    pub(super) fn corners(&self, rule: NonterminalId) -> &Corners {
        self.corners[rule].get_or_init(|| {
            let corners = Corners::of(self, rule);
            self.corner_count.set(self.corner_count.get() + corners.all.len());
            corners
        })
    }

    /// Whether the searches have to stop. In a chain of n rules, the corners of all of them number n²/2.
    pub(super) fn has_too_many_corners(&self) -> bool {
        self.corner_count.get() > limits::LEFT_CORNERS
    }

    /// What `item` has left to read. The first production ends in the end of input.
    pub fn rest(&self, item: Item) -> &[Symbol] {
        if item.production == self.rules.start {
            &self.whole[item.dot.into()..]
        } else {
            self.rules.rest(item)
        }
    }

    /// The left side of `item`. `None` for the first production, which nothing calls for.
    pub fn rule(&self, item: Item) -> Option<NonterminalId> {
        (item.production != self.rules.start).then(|| self.rules.grammar.lhs(item.production))
    }

    /// `item` with its dot `by` symbols back. All the items of one rule that have the dot first are made the same.
    pub fn stepped_back(&self, item: Item, by: u16) -> Item {
        match self.rule(item).filter(|_| item.dot == by) {
            Some(rule) => Item::first_of(self.rules.grammar.nonterminals[rule].productions[0]),
            None => Item { dot: item.dot - by, ..item },
        }
    }

    /// The place in `symbols` from which `terminal` comes first in the fewest tokens, and that number of tokens.
    fn best_lead(
        &self,
        leads: &Leads,
        symbols: &[Symbol],
        terminal: TerminalId,
    ) -> Option<(usize, usize)> {
        let lengths =
            self.rules.sets.leading(symbols).iter().enumerate().filter_map(|(at, &symbol)| {
                let own = match symbol {
                    Symbol::Terminal(found) => (found == terminal).then_some(1)?,
                    Symbol::Nonterminal(rule) => leads[rule]?.0,
                };
                Some((self.length(&symbols[at + 1..])?.saturating_add(own), at))
            });
        lengths.min()
    }

    fn leads(&self, terminal: TerminalId) -> Rc<Leads> {
        let make = || {
            let grammar = &self.rules.grammar;
            let (mut leads, mut queue) =
                (vec![None; grammar.nonterminals.len()], BinaryHeap::new());
            let mut found = Some(Symbol::Terminal(terminal));
            loop {
                for &production in
                    found.iter().flat_map(|&symbol| &self.starters[self.rules.column(symbol)])
                {
                    let best = self.best_lead(&leads, grammar.rhs(production), terminal);
                    queue.extend(best.map(|(length, at)| Reverse((length, production, at))));
                }
                let Some(Reverse(best @ (_, production, _))) = queue.pop() else {
                    return Rc::new(leads);
                };
                let rule = grammar.lhs(production);
                found = leads[rule].is_none().then_some(Symbol::Nonterminal(rule));
                leads[rule].get_or_insert(best);
            }
        };
        self.leads.borrow_mut().entry(terminal).or_insert_with(make).clone()
    }

    /// The length of the shortest string of `symbols` that starts with `terminal`.
    pub fn length_from(&self, symbols: &[Symbol], terminal: TerminalId) -> Option<usize> {
        self.rules.sets.starts_with(symbols, terminal).then_some(())?;
        Some(self.best_lead(&self.leads(terminal), symbols, terminal)?.0)
    }

    /// `symbols`, opened just so far that `terminal` comes first, after any that vanish.
    pub fn opened(&self, symbols: &[Symbol], terminal: TerminalId) -> Option<Vec<Piece>> {
        let (leads, mut symbols) = (self.leads(terminal), symbols);
        let (mut pieces, mut closings, mut reduction) = (Vec::new(), Vec::new(), None);
        let mut at = self.best_lead(&leads, symbols, terminal)?.1;
        while pieces.len() + closings.len() < MOST_PIECES {
            pieces.extend(symbols[..at].iter().copied().map(Piece::Symbol));
            closings.extend(
                reduction
                    .into_iter()
                    .chain(symbols[at + 1..].iter().rev().copied().map(Piece::Symbol)),
            );
            let Symbol::Nonterminal(rule) = symbols[at] else {
                pieces.push(Piece::Symbol(symbols[at]));
                return Some(pieces.into_iter().chain(closings.into_iter().rev()).collect());
            };
            let (_, production, inner) = leads[rule]?;
            at = inner;
            (symbols, reduction) = (self.rules.rhs(production), Some(Piece::Reduce(production)));
        }
        None
    }

    /// `pieces`, with the shortest tree of each nonterminal in its place.
    pub fn expanded(&self, pieces: &[Piece]) -> Option<Vec<Piece>> {
        let (mut pending, mut done): (Vec<Piece>, _) =
            (pieces.iter().rev().copied().collect(), Vec::new());
        while let Some(piece) = pending.pop() {
            let Piece::Symbol(Symbol::Nonterminal(rule)) = piece else {
                done.push(piece);
                continue;
            };
            let production = self
                .shortest
                .production(rule)
                .filter(|_| done.len() + pending.len() < MOST_PIECES)?;
            pending.push(Piece::Reduce(production));
            pending.extend(self.rules.rhs(production).iter().rev().copied().map(Piece::Symbol));
        }
        Some(done)
    }

    /// The tokens of expanded `pieces`, without the end of input.
    pub fn tokens(&self, pieces: &[Piece]) -> Vec<TerminalId> {
        let terminals = pieces.iter().filter_map(|piece| piece.symbol()?.terminal());
        terminals.filter(|&terminal| terminal != self.rules.grammar.end()).collect()
    }

    /// The leftmost derivation of the tree whose expanded `pieces` these are.
    pub fn leftmost(&self, pieces: &[Piece]) -> Vec<ProductionId> {
        // A rule goes before the first piece of its subtree, and before the rules that are there already.
        let (mut starts, mut order) = (Vec::new(), Vec::new());
        for (at, piece) in pieces.iter().enumerate() {
            let length =
                piece.production().map_or(0, |production| self.rules.rhs(production).len());
            let start = starts.drain(starts.len() - length..).next().unwrap_or(at);
            order.extend(piece.production().map(|production| (start, Reverse(at), production)));
            starts.push(start);
        }
        order.sort_unstable();
        let first = self.rules.is_start_written().then_some(self.rules.start);
        first.into_iter().chain(order.into_iter().map(|(.., production)| production)).collect()
    }
}
