//! The top-down engine's half of the fast path: it parses a batch of tokens at once.
//!
//! An LL(1) grammar goes by its table of moves. Where cells have conflicts, [`match_batch`] asks the
//! oracle or the DFA of decisions for each production. It stops only right after a match past which
//! nothing has been looked at, since only there has it done just what single steps would have.

use super::TopDown;
use super::oracle::Oracle;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lexer::Cell;
use crate::limits;
use crate::machine::counts::{Progress, Step};
use crate::machine::feed::Context;
use crate::machine::language::Language;
use crate::machine::tables::decisions::Finding;
use crate::machine::tables::entry::{Entry, SymbolStack};

/// How many entries one batch may add to the stack.
const HEIGHT: usize = 1 << 18;

/// Why the parser stopped within a batch.
enum Pause {
    NeedsTokens,
    NeedsSteps,
}

impl TopDown {
    /// Takes the fast path, ending no later than step `limit`. True if any token was matched.
    pub fn run_batches(&mut self, context: &mut Context, limit: Step) -> bool {
        let (language, stack) = (&*context.setup.language, &mut self.stack);
        self.incident.is_none()
            && context.run_batches(limit, |tokens, most| {
                match (&mut self.oracle, language.moves()) {
                    // Single steps have to report the limit of the stack.
                    _ if stack.len() >= limits::STACK - 2 * HEIGHT => Progress::default(),
                    (Some(oracle), _) => by_oracle(language, oracle, stack, tokens, most),
                    (None, Some(moves)) => moves.feed(stack, tokens, most),
                    (None, None) => by_lookahead(language, stack, tokens, most),
                }
            })
    }
}

fn by_oracle(
    language: &Language,
    oracle: &mut Oracle,
    stack: &mut SymbolStack,
    tokens: &[Cell],
    most: Step,
) -> Progress {
    let Some((productions, covered)) = oracle.ahead() else { return Progress::default() };
    let mut productions = productions.iter();
    let next = |_, _: &[Cell]| {
        productions.next().map(|&production| (production, 1)).ok_or(Pause::NeedsSteps)
    };
    let done = match_batch(language, stack, &tokens[..tokens.len().min(covered)], most, next);
    oracle.expanded += done.steps as usize - done.matched;
    if done.matched > 0 {
        oracle.pass_tokens(done.matched);
    }
    done
}

fn by_lookahead(
    language: &Language,
    stack: &mut SymbolStack,
    tokens: &[Cell],
    most: Step,
) -> Progress {
    let mut edges = language.decisions.edges();
    match_batch(language, stack, tokens, most, |rule, ahead| {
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

/// What `tokens` say about `rivals`. `fresh` is the number for a new state of the DFA.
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

/// Parses `tokens` within `most` steps. `decide` gives the production for a rule, and how many of the
/// tokens ahead it looked at.
#[inline]
fn match_batch(
    language: &Language,
    stack: &mut SymbolStack,
    tokens: &[Cell],
    most: Step,
    mut decide: impl FnMut(NonterminalId, &[Cell]) -> Result<(ProductionId, usize), Pause>,
) -> Progress {
    let mut entries = stack.top_part().to_vec();
    // `low` is the least height since the last place where the batch could stop. `taken` has the entries
    // that were above `low` at that place, so that the stack can be put back as it was there.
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
                entries.extend(top.children(&language.grammar, &language.analysis, production));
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
