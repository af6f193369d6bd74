//! Token definitions from a grammar's names and a program, as plain directives.
//!
//! A grammar and an input go in, and a list of guesses comes out. For `E -> int + int` and the input `1 +
//! 2`, the one guess is `%token int /[0-9]+/`.
//!
//! The names propose (`vocabulary`, `names`, `proposals`) and the program decides (`judge`, `search`).
//! `tokens` puts those together for one set of rules, with `skips` for comments and `learning` for the
//! names that tell nothing. `rules` tries the guesses that change the rules, and compares them by their
//! `fit`: `spelled` finds the rules that are tokens, and `aliases` the terminals that are other symbols.

mod aliases;
mod fit;
mod judge;
mod learning;
mod names;
mod proposals;
mod regexes;
mod rules;
mod search;
mod skips;
mod spelled;
#[cfg(test)]
mod tests;
mod tokenization;
mod tokens;
mod vocabulary;

use std::sync::Arc;

pub(crate) use tokens::sample;

use crate::grammar::{Grammar, Guess, Notation};
use crate::machine::{Language, Options};
use crate::{diagnosis, notation, progress};

/// What a guess may do.
#[derive(PartialEq)]
pub(crate) enum Scope {
    /// Whatever gets the input parsed.
    All,
    /// For judging a grammar. A guess defines tokens, and never stands in for a misspelt or missing rule.
    Tokens {
        /// The names with no rule that were probably meant to have one.
        suspects: Vec<String>,
    },
}

impl Scope {
    pub fn tokens_of(language: &Language) -> Self {
        Self::Tokens { suspects: diagnosis::missing_rules(language) }
    }
}

/// `language` under `options`, with the tokens that `input` calls for if those say to guess.
pub(crate) fn fitted(language: &Arc<Language>, options: Options, input: &str) -> Arc<Language> {
    fitted_within(language, options, input, &Scope::All)
}

/// Like [`fitted`], but makes only the guesses that `scope` allows.
pub(crate) fn fitted_within(
    language: &Arc<Language>,
    options: Options,
    input: &str,
    scope: &Scope,
) -> Arc<Language> {
    let grammar = &language.written;
    let written =
        (!grammar.guesses.is_empty()).then(|| notation::reread(grammar, &[]).ok()).flatten();
    let guesses = match options.guesses && !options.token_names {
        true => guess_within(written.as_ref().unwrap_or(grammar), Some(input), scope),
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
pub(crate) fn from_names(language: &Language, scope: &Scope) -> Option<Arc<Language>> {
    let guesses =
        Some(guess_within(&language.written, None, scope)).filter(|found| !found.is_empty())?;
    Language::new(notation::reread(&language.written, &guesses).ok()?, language.options).ok()
}

/// The directives that `grammar` lacks to read `input`, or with none, any program.
pub(crate) fn guess(grammar: &Grammar, input: Option<&str>) -> Vec<Guess> {
    guess_within(grammar, input, &Scope::All)
}

fn guess_within(grammar: &Grammar, input: Option<&str>, scope: &Scope) -> Vec<Guess> {
    let _stage = progress::stage("Guessing the tokens");
    if !is_open(grammar) {
        return Vec::new();
    }
    rules::best(grammar, input, scope).guesses
}

/// Whether anything may be guessed for `grammar`.
pub(crate) fn is_open(grammar: &Grammar) -> bool {
    // Appended to our own notation, a guess would belong to the last mode only.
    let has_modes = !grammar.lexicon.modes.is_empty() && grammar.notation == Notation::Plain;
    !grammar.lexicon.is_complete && !has_modes
}
