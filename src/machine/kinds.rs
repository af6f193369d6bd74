//! Settles a token of several kinds, such as a word that is either a name or the name of a type.
//!
//! Only the scanner's code knows which it is, so the token is taken for the first kind that the parser can use. One token
//! is too short a trial for that: after `int`, a parser of C can take a type's name as well as a variable's. So each kind is
//! tried with the few tokens after it, and the first of those that get furthest wins.

use super::event::Token;
use super::repair::{Budget, Configurations};
use crate::grammar::TerminalId;
use crate::lexer::Lexer;
use crate::limits;

/// How much of the input is read for one trial.
pub(super) const LOOK_BYTES: usize = 4 << 10;

struct Trial<'a, C, I> {
    parser: C,
    lexer: &'a Lexer,
    /// The tokens that have been needed so far, and then the rest.
    tokens: Vec<Token>,
    unread: I,
    budget: Budget,
}

/// The kinds of the first `count` of `tokens`, as far as `parser` can take them. The tokens after those are the trial.
pub(super) fn settle(
    lexer: &Lexer,
    parser: impl Configurations,
    tokens: impl Iterator<Item = Token>,
    count: usize,
) -> Vec<TerminalId> {
    let (first, unread) = (parser.first(), tokens.take(count + limits::KIND_TRIAL_TOKENS));
    let mut trial =
        Trial { parser, lexer, tokens: Vec::new(), unread, budget: Budget::of_one_search() };
    trial.furthest(first, 0).0.into_iter().rev().take(count).collect()
}

impl<C: Configurations, I: Iterator<Item = Token>> Trial<'_, C, I> {
    /// The kinds with which the parser gets furthest from the token at `index` on, the last first, and whether that
    /// is all the way.
    fn furthest(&mut self, from: C::Id, index: usize) -> (Vec<TerminalId>, bool) {
        if index == self.tokens.len() {
            self.tokens.extend(self.unread.next());
        }
        let Some(&token) = self.tokens.get(index) else { return (Vec::new(), true) };
        let mut best = Vec::new();
        for kind in token.all_kinds(self.lexer) {
            let Some(next) = self.parser.feed(from, kind, &mut self.budget) else { continue };
            let (mut kinds, is_whole) = self.furthest(next, index + 1);
            kinds.push(kind);
            if is_whole {
                return (kinds, true);
            } else if kinds.len() > best.len() {
                best = kinds;
            }
        }
        (best, false)
    }
}
