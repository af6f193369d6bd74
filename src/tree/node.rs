//! One node of a parse tree, and the step that makes it.

use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::machine::{Basis, BottomUpEvent, EditEvent, Event, Token, TopDownEvent};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Node {
    /// `is_ambiguous` says that another production here gives another tree of the same input.
    Rule {
        production: ProductionId,
        is_ambiguous: bool,
    },
    /// The only child of a rule that derives ε.
    Empty,
    Token(Token),
    /// A symbol that recovery took as missing from the input.
    Missing(Symbol),
    /// A token that recovery threw away. It stands for no symbol of its parent's production.
    Discarded(Token),
    /// A symbol that the parse has not come to.
    Unreached(Symbol),
    /// The start symbol, over this many trees that a bottom-up parser had built when it stopped.
    Unfinished(usize),
}

impl Node {
    /// The node that a step makes, if it makes one.
    pub fn of(event: &Event) -> Option<Self> {
        Some(match *event {
            Event::TopDown(TopDownEvent::Expand { production, basis, .. }) => {
                Node::Rule { production, is_ambiguous: basis == Basis::Tie }
            }
            Event::TopDown(TopDownEvent::Match { token }) => Node::Token(token),
            Event::TopDown(TopDownEvent::Pop { symbol, .. }) => Node::Missing(symbol),
            Event::Edit(EditEvent::Discard { token, .. }) => Node::Discarded(token),
            Event::BottomUp(
                BottomUpEvent::Shift { token, .. } | BottomUpEvent::ShiftError { token, .. },
            ) => Node::Token(token),
            Event::BottomUp(BottomUpEvent::Reduce { production, .. }) => {
                Node::Rule { production, is_ambiguous: false }
            }
            Event::BottomUp(BottomUpEvent::Assume { rule, .. }) => {
                Node::Missing(Symbol::Nonterminal(rule))
            }
            Event::BottomUp(BottomUpEvent::Clear { token }) => Node::Discarded(token),
            _ => return None,
        })
    }

    /// The node's symbol, or `None` for ε.
    pub fn symbol(self, grammar: &Grammar) -> Option<Symbol> {
        match self {
            Node::Rule { production, .. } => Some(Symbol::Nonterminal(grammar.lhs(production))),
            Node::Empty => None,
            Node::Unfinished(_) => Some(Symbol::Nonterminal(grammar.start)),
            Node::Token(token) | Node::Discarded(token) => Some(Symbol::Terminal(token.terminal)),
            Node::Missing(symbol) | Node::Unreached(symbol) => Some(symbol),
        }
    }

    pub fn token(self) -> Option<Token> {
        if let Node::Token(token) | Node::Discarded(token) = self { Some(token) } else { None }
    }

    pub fn production(self) -> Option<ProductionId> {
        if let Node::Rule { production, .. } = self { Some(production) } else { None }
    }

    /// Whether the node is a rule that derives ε. No step makes its child, [`Node::Empty`].
    pub fn is_empty_rule(self, grammar: &Grammar) -> bool {
        self.production().is_some_and(|production| grammar.rhs(production).is_empty())
    }

    /// The node, and after it the ε that it has as its child, if it has.
    pub fn with_empty_child(self, grammar: &Grammar) -> impl Iterator<Item = Node> + use<> {
        [self].into_iter().chain(self.is_empty_rule(grammar).then_some(Node::Empty))
    }
}
