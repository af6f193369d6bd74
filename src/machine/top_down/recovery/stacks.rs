//! The top-down stacks of a search for repairs. They share their lower parts, and equal stacks have
//! equal ids.

use rustc_hash::FxHashMap;

use crate::general::{Probe, ProbeId};
use crate::grammar::{Symbol, TerminalId};
use crate::machine::language::Language;
use crate::machine::repair::{Budget, Configurations};
use crate::machine::tables::entry::SymbolStack;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum StackId {
    /// The machine's stack, less this many symbols from its top.
    Base(u32),
    Node(u32),
    /// Under `-k any`: all the stacks that some tokens allow.
    Set(ProbeId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// A symbol on top of a stack.
    On(Symbol, StackId),
    /// With more lookahead a choice is settled by later tokens, so both ways stay open until then.
    Either(StackId, StackId),
}

pub(super) struct Stacks<'a> {
    language: &'a Language,
    /// The machine's stack from the top down, as far as it has been needed, and the rest of it.
    base: Vec<Symbol>,
    unread: Box<dyn Iterator<Item = Symbol> + 'a>,
    nodes: Vec<Node>,
    ids: FxHashMap<Node, u32>,
    probe: Option<Probe<'a>>,
}

impl<'a> Stacks<'a> {
    pub fn new(language: &'a Language, base: &'a SymbolStack, probe: Option<Probe<'a>>) -> Self {
        let (unread, ids) = (Box::new(base.symbols()), FxHashMap::default());
        Self { language, base: Vec::new(), unread, nodes: Vec::new(), ids, probe }
    }

    fn intern(&mut self, node: Node) -> StackId {
        match node {
            Node::On(symbol, StackId::Base(depth @ 1..))
                if self.base[depth as usize - 1] == symbol =>
            {
                StackId::Base(depth - 1)
            }
            _ => StackId::Node(*self.ids.entry(node).or_insert_with(|| {
                self.nodes.push(node);
                self.nodes.len() as u32 - 1
            })),
        }
    }

    fn open(&mut self, stack: StackId) -> Option<Node> {
        match stack {
            StackId::Node(index) => Some(self.nodes[index as usize]),
            StackId::Set(_) => None,
            StackId::Base(depth) => {
                if depth as usize == self.base.len() {
                    self.base.push(self.unread.next()?);
                }
                Some(Node::On(self.base[depth as usize], StackId::Base(depth + 1)))
            }
        }
    }
}

impl Configurations for Stacks<'_> {
    type Id = StackId;

    fn first(&self) -> StackId {
        if self.probe.is_some() { StackId::Set(ProbeId::FIRST) } else { StackId::Base(0) }
    }

    fn feed(
        &mut self,
        stack: StackId,
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Option<StackId> {
        if let (StackId::Set(set), Some(probe)) = (stack, &mut self.probe) {
            return Configurations::feed(probe, set, terminal, budget).map(StackId::Set);
        }
        let Language { grammar, analysis, options, .. } = self.language;
        let (mut next, mut others, mut fed) = (Some(stack), Vec::new(), None);
        while let Some(stack) = next.take().or_else(|| others.pop()) {
            budget.spent += 1;
            match self.open(stack).filter(|_| !budget.is_spent())? {
                Node::Either(one, other) => others.extend([one, other]),
                Node::On(Symbol::Terminal(wanted), _) if wanted != terminal => {}
                Node::On(Symbol::Terminal(_), below) => {
                    fed = Some(match fed {
                        Some(other) if other != below => self.intern(Node::Either(other, below)),
                        _ => below,
                    });
                }
                Node::On(Symbol::Nonterminal(rule), below) => {
                    let cell = analysis.table.cell(rule, terminal);
                    for &production in
                        cell.iter().take(if options.k.tokens() == 1 { 1 } else { usize::MAX })
                    {
                        let rhs = grammar.rhs(production).iter().rev();
                        budget.spent += rhs.len() as u64 / 4;
                        others.extend(next.replace(
                            rhs.fold(below, |on, &symbol| self.intern(Node::On(symbol, on))),
                        ));
                    }
                }
            }
        }
        fed
    }
}
