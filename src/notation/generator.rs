//! What a reader of the yacc family notes for the bottom-up parsers, and its lowering to a [`Generator`].

use rustc_hash::FxHashMap;

use super::syntax::Atom;
use crate::grammar::{Code, Generator, NonterminalId, Production, TerminalId, Tool, Wishes};
use crate::source::Span;

/// A block of code in an alternative.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The span of the alternative, which is also that of its production.
    pub alternative: Span,
    pub span: Span,
    pub errok: bool,
    pub clearin: bool,
}

#[derive(Default)]
pub(super) struct Notes {
    pub wishes: Wishes,
    /// The tokens in the order in which the tool numbers them.
    pub tokens: Vec<Atom>,

    pub no_default_precedence: bool,
    /// The blocks of all alternatives, in the file's order.
    pub blocks: Vec<Block>,
    /// The first rule, if the reader has guessed another start symbol.
    pub start: Option<String>,
}

impl Notes {
    pub fn of(tool: Tool) -> Self {
        Self { wishes: Wishes { tool, ..Wishes::default() }, ..Self::default() }
    }

    /// `written` are the productions of the file's own alternatives, before any has the precedence of its
    /// last terminal. `has_prec` says which of them have a `%prec`.
    pub fn lower(
        self,
        written: &[Production],
        has_prec: &[bool],
        terminal: impl Fn(&Atom) -> Option<TerminalId>,
        rules: &FxHashMap<String, NonterminalId>,
    ) -> Generator {
        let rule = |name: &String| rules.get(name).map(|rule| rule.index());
        let mut seen = rustc_hash::FxHashSet::default();
        let tokens = self.tokens.iter().filter_map(terminal).filter(|&token| seen.insert(token));
        let is_unranked = |&at: &usize| {
            written[at].precedence.is_none() && (has_prec[at] || self.no_default_precedence)
        };
        Generator {
            tokens: tokens.map(TerminalId::index).collect(),

            unranked: (0..written.len()).filter(is_unranked).collect(),
            actions: actions(&self.blocks, written),
            start: self.start.as_ref().and_then(rule),
            start_warning: None,
            wishes: self.wishes,
        }
    }
}

/// A block is a mid-rule action if a symbol or another block comes after it.
fn actions(blocks: &[Block], written: &[Production]) -> Vec<Code> {
    let by_place: FxHashMap<usize, usize> =
        written.iter().enumerate().map(|(at, production)| (production.span.start, at)).collect();
    let action = |(at, &Block { alternative, span, errok, clearin }): (usize, &Block)| {
        let production = *by_place.get(&alternative.start)?;
        let places = &written[production].places;
        let before = places.iter().filter(|place| place.start < span.start).count();
        let is_mid_rule = before < places.len()
            || blocks.get(at + 1).is_some_and(|next| next.alternative == alternative);
        let (after, at) = (is_mid_rule.then_some(before), (span.start, span.end));
        (is_mid_rule || errok || clearin).then_some(Code { production, after, at, errok, clearin })
    };
    blocks.iter().enumerate().filter_map(action).collect()
}
