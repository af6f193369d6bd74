//! The best tokenization of a program under one set of rules.

use super::fit::Fit;
use super::judge::Judge;
use super::proposals::Open;
use super::search::{Search, Trial};
use super::tokenization::{Sample, Spelling, Tokenization};
use super::{Scope, learning, skips};
use crate::grammar::Grammar;
use crate::limits;

pub(super) fn fit(grammar: &Grammar, input: Option<&str>, scope: &Scope) -> Fit {
    let (judge, whole) = (Judge::new(grammar), input.unwrap_or_default());
    let text = sample(whole);
    let is_whole = input.is_some() && text.len() == whole.len();
    let mut search = Search::new(grammar, &judge, scope, Sample::new(grammar, text, is_whole));
    let mut best = search.trial(Tokenization::as_written(grammar));
    if input.is_some() && best.is_flawless(&judge) {
        return Fit::default();
    }
    search.open = search.proposals(Some(text));
    // Where the rules list the alphabet, `i` and `n` are letters like the others.
    let is_letter = |name: &str| name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
    let lists_letters =
        grammar.terminals.iter().filter(|terminal| is_letter(&terminal.name)).count() > 20;
    // In `aib` under `S → a S b | i`, the letters are the tokens.
    if lists_letters || best.lexemes.iter().all(|lexeme| lexeme.terminal.is_some()) {
        search.open.retain(|open| !is_letter(&grammar.terminals[open.terminal].name));
    }
    // Single changes can get stuck where only two together help, so the search starts from both ends.
    let mut other = search.trial(search.filled(best.tokenization.clone()));
    for trial in [&mut other, &mut best] {
        while skips::improve(&mut search, trial) | search.improve(trial) {}
    }
    if other.beats(&best, &judge) {
        best = other;
    }
    reserve(&mut search, &mut best);
    while !best.is_flawless(&judge) && learning::improve(&mut search, &mut best) {
        skips::improve(&mut search, &mut best);
        search.improve(&mut best);
    }
    let fit = Fit::of(&mut search, &best);
    let mut tokenization = best.tokenization;
    if !is_whole {
        search.open = search.proposals(None);
        tokenization = completed(&mut search, tokenization, best.cost);
    }
    Fit { guesses: tokenization.directives(grammar), ..fit }
}

/// The part of `input` that guesses go by: its first lines, within the limit.
pub(crate) fn sample(input: &str) -> &str {
    let cut = (0..=limits::GUESS_BYTES).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0);
    match input[..cut].rfind('\n').or(input[..cut].rfind(' ')) {
        Some(end) if cut < input.len() => &input[..end],
        _ => &input[..cut],
    }
}

/// Where keywords go by token names, so do those whose neighbours are not known yet, and those that
/// only stand in the wrong place. They are then left as they are.
fn reserve(search: &mut Search, best: &mut Trial) {
    let words = best.lexemes.iter().map(|lexeme| &search.sample.text[lexeme.span.range()]);
    let code = words.collect::<Vec<_>>().join(" ");
    let keywords = search.proposals(Some(&code)).into_iter();
    let keywords: Vec<Open> =
        keywords.filter(|open| open.name.looks_like_a_token && open.keyword.is_some()).collect();
    if !keywords
        .iter()
        .any(|open| open.keyword.as_ref() == Some(&best.tokenization.spellings[open.terminal]))
    {
        return;
    }
    for Open { terminal, name, keyword, .. } in keywords {
        let is_free = |keyword: &Spelling| !best.tokenization.spellings.contains(keyword);
        let is_open = best.tokenization.spellings[terminal] == Spelling::Own
            && (name.is_keyword || name.senses.is_empty());
        let Some(keyword) = keyword.filter(is_free).filter(|_| is_open) else { continue };
        let trial = search.trial(best.tokenization.with(terminal, keyword));
        if name.is_keyword || name.stems[0].len() > 3 || trial.cost <= best.cost {
            *best = trial;
            search.open.retain(|open| open.terminal != terminal);
        }
    }
}

/// For what has not been seen of the program, the names alone decide, if it does the rest no harm.
fn completed(search: &mut Search, mut tokenization: Tokenization, cost: usize) -> Tokenization {
    for open in
        search.open.iter_mut().filter(|open| open.name.is_keyword && open.name.looks_like_a_token)
    {
        if !open.spellings.iter().any(|spelling| matches!(spelling, Spelling::Kind(..))) {
            open.spellings.insert(0, Spelling::Folded(open.name.stems[0].clone()));
        }
    }
    let filled = search.filled(tokenization.clone());
    for terminal in search.grammar.terminal_ids() {
        if tokenization.spellings[terminal] != filled.spellings[terminal] {
            let trial =
                search.trial(tokenization.with(terminal, filled.spellings[terminal].clone()));
            tokenization = if trial.cost <= cost { trial.tokenization } else { tokenization };
        }
    }
    tokenization
}
