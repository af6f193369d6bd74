//! Tries the guesses that change a grammar's rules, each with the tokens that suit it best.

use rustc_hash::FxHashSet;

use super::fit::{Fit, Strangers};
use super::judge::STRAY;
use super::{Scope, spelled, tokens};
use crate::grammar::{Grammar, Guess, Notation, Terminal, TerminalKind};
use crate::notation;

/// The most rules that are each tried without being a token.
const DOUBTED_RULES: usize = 6;
/// The most lines that change the rules to get past an error, and the most that are tried for that.
const LEADS: usize = 12;
const TRIED_LEADS: usize = 24;

pub(super) fn best(grammar: &Grammar, input: Option<&str>, scope: &Scope) -> Fit {
    let case = Case { grammar, input, scope };
    // An ISO grammar has a rival reading until it is read by characters.
    let is_by_characters = !grammar.lexicon.skips_white_space
        || (grammar.notation == Notation::Iso && grammar.distant_rivals.is_empty());
    let spelled = if is_by_characters { Vec::new() } else { spelled::token_rules(grammar) };
    let Some(first) = case.attempt(spelled).or_else(|| case.attempt(Vec::new())) else {
        return Fit::default();
    };
    let mut best = case.follow_leads(first.clone());
    if !best.fit.is_flawless() {
        let other = case.weigh_rivals(case.doubt_rules(first.clone()));
        best = if other.changes == first.changes { best } else { case.follow_leads(other) };
    }
    case.rejoin(&best.fit.guesses).unwrap_or(best).fit
}

#[derive(Clone, Copy)]
struct Case<'a> {
    grammar: &'a Grammar,
    input: Option<&'a str>,
    scope: &'a Scope,
}

#[derive(Clone)]
struct Attempt {
    /// The lines that change the rules.
    changes: Vec<Guess>,
    fit: Fit,
}

impl Case<'_> {
    fn fit(self, lines: &[Guess]) -> Option<Fit> {
        let fit = match lines {
            [] => tokens::fit(self.grammar, self.input, self.scope),
            _ => tokens::fit(&notation::reread(self.grammar, lines).ok()?, self.input, self.scope),
        };
        Some(Fit { guesses: [lines, &fit.guesses].concat(), ..fit })
    }

    /// Manuals list their comments, white space and keywords in rules that nothing uses, so those may go.
    fn attempt(self, changes: Vec<Guess>) -> Option<Attempt> {
        let fit = self.fit(&changes)?;
        let pruned = (fit.strangers != Strangers::None)
            .then(|| self.fit(&[&[Guess::DropUnreachable], &changes[..]].concat()))
            .flatten();
        let is_better = |pruned: &Fit| {
            pruned.cost == 0 || (fit.strangers == Strangers::Others && pruned.cost < fit.cost)
        };
        Some(Attempt { fit: pruned.filter(is_better).unwrap_or(fit), changes })
    }

    /// Tries each rule that was made a token as a rule again. Its characters can then be spaced at will,
    /// which hides a slip or two, so the token has to do far worse before it is dropped.
    fn doubt_rules(self, mut best: Attempt) -> Attempt {
        for at in (0..best.changes.len().min(DOUBTED_RULES)).rev() {
            let fewer = [&best.changes[..at], &best.changes[at + 1..]].concat();
            let other = (best.fit.cost > STRAY).then(|| self.attempt(fewer)).flatten();
            best =
                other.filter(|attempt| attempt.fit.is_far_better_than(&best.fit)).unwrap_or(best);
        }
        best
    }

    /// Of two readings of the file that are nearly as good, the input may bear out the second. A
    /// less likely reading is taken only if the input is a sentence under it.
    fn weigh_rivals(self, mut best: Attempt) -> Attempt {
        for rival in self.grammar.rivals.iter().filter(|_| self.input.is_some()) {
            let other = (best.fit.cost > 0).then(|| self.attempt(vec![rival.clone()])).flatten();
            let is_better = |attempt: &Attempt| {
                attempt.fit.cost == 0 || attempt.fit.is_far_better_than(&best.fit)
            };
            best = other.filter(is_better).unwrap_or(best);
        }
        for rival in self.grammar.distant_rivals.iter().filter(|_| self.input.is_some()) {
            let is_open = best.fit.cost > 0
                || (self.grammar.notation == Notation::Iso && !best.fit.is_flawless());
            let other = is_open.then(|| self.attempt(vec![rival.clone()])).flatten();
            best = other.filter(|other| other.fit.is_flawless()).unwrap_or(best);
        }
        best
    }

    /// A `%token` line parts a name from the same name in quotes, which was one terminal with it. The
    /// one in quotes is then a keyword, or needs an alias.
    fn rejoin(self, lines: &[Guess]) -> Option<Attempt> {
        let is_named = |terminal: &&Terminal| terminal.kind == TerminalKind::Named;
        let is_quoted = |name: &str| {
            ['"', '\'']
                .iter()
                .any(|quote| self.grammar.source.text.contains(&format!("{quote}{name}{quote}")))
        };
        lines
            .iter()
            .filter(|guess| matches!(guess, Guess::Token { .. }))
            .filter_map(Guess::name)
            .any(is_quoted)
            .then_some(())?;
        let terminals = notation::reread(self.grammar, lines).ok()?.terminals;
        let named: FxHashSet<&str> =
            terminals.iter().filter(is_named).map(|terminal| terminal.name.as_str()).collect();
        terminals
            .iter()
            .any(|terminal| !is_named(&terminal) && named.contains(terminal.name.as_str()))
            .then_some(())?;
        let parted = Attempt { changes: lines.to_vec(), fit: self.fit(lines)? };
        Some(self.follow_leads(parted)).filter(|attempt| attempt.changes.len() > lines.len())
    }

    /// Adds one line after another that gets the parse further, and makes nothing else worse.
    fn follow_leads(self, mut best: Attempt) -> Attempt {
        let mut tries = 0..TRIED_LEADS;
        for _ in (0..LEADS).filter(|_| self.input.is_some()) {
            let with = |(line, _): (&Guess, _)| {
                let other = self.attempt([&best.changes[..], std::slice::from_ref(line)].concat());
                other.filter(|attempt| attempt.fit.gets_further_than(&best.fit))
            };
            let Some(better) = best.fit.leads.iter().zip(&mut tries).find_map(with) else { break };
            best = better;
        }
        best
    }
}
