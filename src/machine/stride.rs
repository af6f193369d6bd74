//! The parser's half of the fast path where cells have conflicts, and a look ahead settles them.
//!
//! It stops only right after a match that nothing beyond has been looked at for, since only there
//! are its steps the same as single ones, whatever their order.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::moves::Progress;
use super::sight::Sight;
use super::stack::Stack;
use super::{Entry, Language, Step};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::Cell;
use crate::limits;

/// The lookahead DFA is emptied when it has this many edges.
const EDGES: usize = 1 << 20;

/// How high one stride may build.
pub(super) const HEIGHT: usize = 1 << 18;

/// What the tokens seen so far say about a conflicted cell.
#[derive(Clone, Copy, Debug)]
enum Finding {
    Take(ProductionId),
    /// The number of a state to go on from.
    LookFurther(usize),
    /// Single steps have to deal with it.
    Unsettled,
}

/// Strong LL(k) decisions as a DFA, built as it is needed. Its first states are the nonterminals.
#[derive(Debug, Default)]
pub(super) struct Decisions(Mutex<FxHashMap<(usize, TerminalId), Finding>>);

/// Why a stride ended.
enum Pause {
    NeedsTokens,
    NeedsSteps,
}

pub(super) fn by_sight(
    language: &Language,
    sight: &mut Sight,
    stack: &mut Stack,
    tokens: &[Cell],
    most: Step,
) -> Progress {
    let Some((productions, covered)) = sight.ahead() else { return Progress::default() };
    let mut productions = productions.iter();
    let next = |_, _: &[Cell]| {
        productions.next().map(|&production| (production, 1)).ok_or(Pause::NeedsSteps)
    };
    let done = stride(language, stack, &tokens[..tokens.len().min(covered)], most, next);
    sight.expanded += done.steps as usize - done.matched;
    if done.matched > 0 {
        sight.pass_tokens(done.matched);
    }
    done
}

pub(super) fn by_lookahead(
    language: &Language,
    stack: &mut Stack,
    tokens: &[Cell],
    most: Step,
) -> Progress {
    let mut edges = language.decisions.0.lock().unwrap_or_else(PoisonError::into_inner);
    if edges.len() > EDGES {
        edges.clear();
    }
    stride(language, stack, tokens, most, |rule, ahead| {
        let rivals = match language.analysis.table.cell(rule, ahead[0].terminal) {
            _ if language.analysis.left_recursive[rule] => return Err(Pause::NeedsSteps),
            &[only] => return Ok((only, 1)),
            rivals => rivals,
        };
        let mut state = rule.index();
        for (seen, token) in (1..).zip(ahead) {
            let fresh = language.grammar.nonterminals.len() + edges.len();
            match *edges
                .entry((state, token.terminal))
                .or_insert_with(|| find(language, rivals, &ahead[..seen], fresh))
            {
                Finding::Take(production) => return Ok((production, seen)),
                Finding::LookFurther(next) => state = next,
                Finding::Unsettled => return Err(Pause::NeedsSteps),
            }
        }
        Err(Pause::NeedsTokens)
    })
}

fn find(language: &Language, rivals: &[ProductionId], tokens: &[Cell], fresh: usize) -> Finding {
    let (word, mut left): (Vec<_>, _) =
        (tokens.iter().map(|token| token.terminal).collect(), rivals.to_vec());
    for at in 0..word.len() {
        let after = language.lookahead().after(&word[..at]);
        left.retain(|&rival| after.predict(rival).contains(word[at]));
    }
    match left[..] {
        [only] => Finding::Take(only),
        [_, _, ..] if word.len() < language.options.k.tokens() => Finding::LookFurther(fresh),
        _ => Finding::Unsettled,
    }
}

/// `decide` gives a rule's production and how many of the tokens ahead it has looked at.
#[inline]
fn stride(
    language: &Language,
    stack: &mut Stack,
    tokens: &[Cell],
    most: Step,
    mut decide: impl FnMut(NonterminalId, &[Cell]) -> Result<(ProductionId, usize), Pause>,
) -> Progress {
    let mut entries = stack.top_part().to_vec();
    // Since the last place to stop at: the least height, and the entries that were above it then.
    let (mut low, mut taken) = (entries.len(), Vec::<Entry>::new());
    let (mut done, mut now, mut seen, mut least) =
        (Progress::default(), Progress::default(), 0, low);
    let (mut pause, most) = (Pause::NeedsTokens, most.min(limits::IDLE_EXPANSIONS as Step) as u32);
    while let Some(token) = tokens.get(now.matched) {
        let (&[_, .., top], true) =
            (&entries[..], now.steps + token.steps() < most && entries.len() < HEIGHT)
        else {
            pause = if entries.len() < 2 { Pause::NeedsTokens } else { Pause::NeedsSteps };
            break;
        };
        entries.pop();
        if entries.len() < low {
            low = entries.len();
            taken.push(top);
        }
        now.steps += 1;
        let decided = match top.symbol {
            Symbol::Nonterminal(rule) => decide(rule, &tokens[now.matched..]),
            Symbol::Terminal(wanted) if wanted != token.terminal => Err(Pause::NeedsSteps),
            Symbol::Terminal(_) => {
                now.matched += 1;
                if now.matched >= seen {
                    (done, least, low) = (now, least.min(low), entries.len());
                    taken.clear();
                }
                continue;
            }
        };
        match decided {
            Ok((production, looked_at)) => {
                entries.extend(language.children(top, production));
                seen = seen.max(now.matched + looked_at);
            }
            Err(why) => {
                pause = why;
                break;
            }
        }
    }
    entries.truncate(low);
    entries.extend(taken.into_iter().rev());
    if done.matched > 0 {
        stack.replace_top(least, entries[least..].iter().copied());
    }
    Progress { can_go_on: matches!(pause, Pause::NeedsTokens), ..done }
}
