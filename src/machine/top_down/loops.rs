//! Watches for the three ways in which a top-down parser can go on for ever without reading a token.

use crate::grammar::NonterminalId;
use crate::machine::event::{Basis, EditEvent, Event};

/// A rule such as `A → $ A` reads nothing, so it counts as left recursion after this many rounds.
const MOST_ENDS: usize = 1_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Loops {
    /// How often a rule has matched `$`.
    ends_matched: usize,
    /// The left-recursive rules that were expanded since the last match and are not finished, each
    /// with the height of the stack under it.
    unfinished: Vec<(NonterminalId, usize)>,
    /// The least height of the stack since the last match, and the expansions since it was reached.
    idle: Option<(usize, usize)>,
}

impl Loops {
    /// Keeps up with the steps that start the watch afresh.
    #[inline]
    pub fn follow(&mut self, event: &Event) {
        match event {
            // With another lookahead, the same rule may take another production.
            Event::Edit(EditEvent::Discard { .. } | EditEvent::Insert { .. }) => {
                self.unfinished.clear()
            }
            Event::Verdict(_) => self.ends_matched = 0,
            _ => {}
        }
    }

    pub fn count_end(&mut self) {
        self.ends_matched += 1;
    }

    pub fn matches_only_ends(&self) -> bool {
        self.ends_matched > MOST_ENDS
    }

    /// Notes that the left-recursive `rule` is expanded on a stack of this `height`. False if the
    /// parser is inside that rule already, unless the user picked the production.
    pub fn enter(&mut self, rule: NonterminalId, height: usize, basis: Basis) -> bool {
        let is_new =
            basis == Basis::Chosen || self.unfinished.iter().all(|&(open, _)| open != rule);
        self.unfinished.extend(is_new.then_some((rule, height - 1)));
        is_new
    }

    /// Forgets the rules that have nothing left on a stack of this `height`.
    pub fn leave_finished(&mut self, height: usize) {
        self.unfinished.retain(|&(_, under)| under < height);
    }

    /// Counts an expansion on a stack of this `height`, and gives how many there have been since the
    /// stack was last lower than ever.
    pub fn count_expansion(&mut self, height: usize) -> usize {
        let (least, count) = self.idle.filter(|&(least, _)| least <= height).unwrap_or((height, 0));
        self.idle = Some((least, count + 1));
        count + 1
    }

    pub fn forget_expansions(&mut self) {
        self.unfinished.clear();
        self.idle = None;
    }
}
