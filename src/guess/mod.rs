//! Token definitions from a grammar's names and a program, as plain directives.
//!
//! The names propose (`vocabulary`, `names`, `proposals`) and the program decides (`judge`,
//! `search`). `skips` finds its comments, `learning` what names stand for that tell nothing, and
//! `spelled` the rules that are tokens. Guesses that change the rules are compared by their `fit`.

mod fit;
mod judge;
mod learning;
mod names;
mod proposals;
mod reading;
mod search;
mod skips;
mod spelled;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::sync::Arc;

use crate::grammar::{Grammar, Notation};
use crate::limits;
use crate::machine::{Language, Options};
use crate::notation;
use crate::progress;
use fit::{Fit, Strangers};
use judge::{Judge, STRAY};
use proposals::Open;
use reading::{Reading, Sample, Spelling};
use search::{Search, Trial};

/// The most rules that are each tried without being a token.
const DOUBTED_RULES: usize = 6;
const PRUNED: &str = "%unreachable off";

/// `language` under `options`, with the tokens that `input` calls for if those say to guess.
pub(crate) fn fitted(language: &Arc<Language>, options: Options, input: &str) -> Arc<Language> {
    let grammar = &language.grammar;
    let written =
        (!grammar.guesses.is_empty()).then(|| notation::reread(grammar, &[]).ok()).flatten();
    let guesses = match options.guesses && !options.token_names {
        true => guess(written.as_ref().unwrap_or(grammar), Some(input)),
        false => Vec::new(),
    };
    let fitted = match guesses == grammar.guesses {
        true if options == language.options => None,
        true => Some(Grammar::clone(grammar)),
        false => notation::reread(grammar, &guesses).ok(),
    };
    fitted
        .and_then(|grammar| Language::new(grammar, options).ok())
        .unwrap_or_else(|| language.clone())
}

/// `language` with the tokens that its names call for, if there are any.
pub(crate) fn from_names(language: &Language) -> Option<Arc<Language>> {
    let guesses = Some(guess(&language.grammar, None)).filter(|own| !own.is_empty())?;
    Language::new(notation::reread(&language.grammar, &guesses).ok()?, language.options).ok()
}

/// The directives that `grammar` lacks to read `input`, or with none, any program.
pub(crate) fn guess(grammar: &Grammar, input: Option<&str>) -> Vec<String> {
    let _stage = progress::stage("Guessing the tokens");
    // Appended to our own notation, a guess would belong to the last mode only.
    if grammar.lexicon.is_complete
        || (!grammar.lexicon.modes.is_empty() && grammar.notation == Notation::Plain)
    {
        return Vec::new();
    }
    let with_lines = |lines: &[String]| {
        let changed = (!lines.is_empty()).then(|| notation::reread(grammar, lines).ok());
        let Some(changed) = changed else { return Some(tokens(grammar, input)) };
        let fit = tokens(&changed?, input);
        Some(Fit { lines: [lines, &fit.lines].concat(), ..fit })
    };
    // Manuals list their comments, white space and keywords in rules that nothing uses.
    let with_rules = |rules: &[String]| {
        let fit = with_lines(rules)?;
        let pruned = (fit.strangers != Strangers::None)
            .then(|| with_lines(&[&[PRUNED.into()], rules].concat()))
            .flatten();
        let is_better = |pruned: &Fit| {
            pruned.cost == 0 || (fit.strangers == Strangers::Others && pruned.cost < fit.cost)
        };
        Some(pruned.filter(is_better).unwrap_or(fit))
    };
    let mut rules =
        if grammar.lexicon.skips_white_space { spelled::token_rules(grammar) } else { Vec::new() };
    let mut best = with_rules(&rules).or_else(|| with_rules(&[])).unwrap_or_default();
    // Characters can be spaced at will, so they hide a slip or two. A token must do far worse to go.
    for at in (0..rules.len().min(DOUBTED_RULES)).rev() {
        let fewer = [&rules[..at], &rules[at + 1..]].concat();
        if let Some(other) = (best.cost > STRAY).then(|| with_rules(&fewer)).flatten()
            && other.is_far_better_than(&best)
        {
            (rules, best) = (fewer, other);
        }
    }
    // Of two readings of the file that are nearly as good, the input may bear out the second.
    for rival in grammar.rivals.iter().filter(|_| input.is_some()) {
        let other = (best.cost > 0).then(|| with_rules(std::slice::from_ref(rival))).flatten();
        best = other.filter(|own| own.cost == 0 || own.is_far_better_than(&best)).unwrap_or(best);
    }
    best.lines
}

fn tokens(grammar: &Grammar, input: Option<&str>) -> Fit {
    let (judge, whole) = (Judge::new(grammar), input.unwrap_or_default());
    let text = start_of(whole);
    let is_whole = input.is_some() && text.len() == whole.len();
    let mut search = Search::new(grammar, &judge, Sample::new(grammar, text, is_whole));
    let mut best = search.trial(Reading::as_written(grammar));
    if input.is_some() && best.is_flawless(&judge) {
        return Fit::default();
    }
    search.open = proposals::proposals(grammar, &judge, Some(text));
    // In `aib` under `S → a S b | i`, the letters are the tokens.
    if best.lexemes.iter().all(|lexeme| lexeme.terminal.is_some()) {
        let is_letter =
            |name: &str| name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
        search.open.retain(|open| !is_letter(&grammar.terminals[open.terminal].name));
    }
    // Single changes can get stuck where only two together help, so the search starts from both ends.
    let mut other = search.trial(search.filled(best.reading.clone()));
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
    let fit = Fit::of(&search, &best);
    let mut reading = best.reading;
    if !is_whole {
        search.open = proposals::proposals(grammar, &judge, None);
        reading = completed(&mut search, reading, best.cost);
    }
    Fit { lines: reading.directives(grammar), ..fit }
}

/// The lines within the limit.
fn start_of(input: &str) -> &str {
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
    let keywords = proposals::proposals(search.grammar, search.judge, Some(&code)).into_iter();
    let keywords: Vec<Open> =
        keywords.filter(|open| open.name.looks_like_a_token && open.keyword.is_some()).collect();
    if !keywords
        .iter()
        .any(|open| open.keyword.as_ref() == Some(&best.reading.spellings[open.terminal]))
    {
        return;
    }
    for Open { terminal, name, keyword, .. } in keywords {
        let is_free = |keyword: &Spelling| !best.reading.spellings.contains(keyword);
        let is_open = best.reading.spellings[terminal] == Spelling::Own
            && (name.is_keyword || name.senses.is_empty());
        let Some(keyword) = keyword.filter(is_free).filter(|_| is_open) else { continue };
        let trial = search.trial(best.reading.with(terminal, keyword));
        if name.is_keyword || name.stems[0].len() > 3 || trial.cost <= best.cost {
            *best = trial;
            search.open.retain(|open| open.terminal != terminal);
        }
    }
}

/// For what has not been seen of the program, the names alone decide, if it does the rest no harm.
fn completed(search: &mut Search, mut reading: Reading, cost: usize) -> Reading {
    for open in
        search.open.iter_mut().filter(|open| open.name.is_keyword && open.name.looks_like_a_token)
    {
        if !open.spellings.iter().any(|spelling| matches!(spelling, Spelling::Kind(..))) {
            open.spellings.insert(0, Spelling::Folded(open.name.stems[0].clone()));
        }
    }
    let filled = search.filled(reading.clone());
    for terminal in search.grammar.terminal_ids() {
        if reading.spellings[terminal] != filled.spellings[terminal] {
            let trial = search.trial(reading.with(terminal, filled.spellings[terminal].clone()));
            reading = if trial.cost <= cost { trial.reading } else { reading };
        }
    }
    reading
}

/// A guess as its directive, the terminal that it names if any, and the rest.
pub(crate) fn split(guess: &str) -> (&str, Option<&str>, &str) {
    let (directive, rest) = guess.split_once(' ').unwrap_or((guess, ""));
    let (name, after) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
    match directive {
        "%token" | "%newline" | "%eof" => (directive, Some(name), after),
        _ => (directive, None, rest),
    }
}
