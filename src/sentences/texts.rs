//! Writes terminals out as a person would, and makes sure that the lexer reads them back.

use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::grammar::{ModeId, TerminalId};
use crate::lexer::{Accept, Yield};
use crate::machine::{Language, Settings};
use crate::source::Source;

/// A token is given texts from the first of these lists that it has any of.
const PLAUSIBLE: &[&[&str]] = &[
    &["x", "y", "i", "n", "count", "total", "name", "size", "item", "next"],
    &["0", "1", "2", "7", "10", "42", "100", "3.14", "0.5"],
    &["\"hello\"", "\"name\"", "\"a b\"", "\"id\"", "\"x\""],
    &["'a'", "'x'", "'text'", "'0'"],
    &["A", "N", "MAX", "Point", "List", "T"],
];
/// If the usual texts fail, this many walks are taken through the DFA.
const WALKS: usize = 6;
const WALK_LENGTH: usize = 4;
const WALK_CHARACTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEF0123456789";

pub(crate) struct Writer {
    language: Arc<Language>,
    /// Every derivation gives a sentence, so none has to be parsed to be sure.
    is_sure: bool,
    texts: FxHashMap<(ModeId, TerminalId), Vec<String>>,
}

impl Writer {
    pub fn new(language: &Arc<Language>) -> Self {
        let is_sure = language.grammar.derives_only_sentences();
        Self { language: language.clone(), is_sure, texts: FxHashMap::default() }
    }

    /// `tokens` come from a derivation. `None` if they are no sentence all the same, or if no text
    /// was found that reads as them.
    pub fn write(&mut self, tokens: &[TerminalId], dice: &mut Rng) -> Option<String> {
        (self.is_sure || super::is_sentence(&self.language, tokens.iter().copied()))
            .then_some(())?;
        self.spell(tokens, dice)
    }

    /// A text that reads as `tokens`, whether or not they are a sentence.
    pub fn spell(&mut self, tokens: &[TerminalId], dice: &mut Rng) -> Option<String> {
        let varied = self.varied(tokens, dice).filter(|text| self.reads_as(text, tokens));
        varied.or_else(|| {
            self.language.lexer.spell(tokens).filter(|text| self.reads_as(text, tokens))
        })
    }

    fn reads_as(&self, text: &str, tokens: &[TerminalId]) -> bool {
        let machine = self.language.machine(Source::new("", text), Settings::default());
        machine
            .remaining(usize::MAX)
            .map(|token| token.terminal)
            .eq(tokens.iter().copied().chain([self.language.grammar.end()]))
    }

    fn varied(&mut self, tokens: &[TerminalId], dice: &mut Rng) -> Option<String> {
        let (language, mut text) = (self.language.clone(), String::new());
        let (mut mode, mut below) = (ModeId::default(), Vec::new());
        for &terminal in tokens {
            let gap = whole(&language, mode, " ").filter(|accept| {
                accept.yields == Yield::Skip && language.lexer.switches(*accept).is_empty()
            });
            text.extend(gap.filter(|_| !text.is_empty()).map(|_| ' '));
            let texts = self
                .texts
                .entry((mode, terminal))
                .or_insert_with(|| texts_of(&language, mode, terminal, dice));
            let chosen = dice.choice(&*texts)?;
            text.push_str(chosen);
            mode = language.lexer.mode_after(whole(&language, mode, chosen)?, mode, &mut below);
        }
        Some(text)
    }
}

/// The token that all of `text` is read as, if it is one token.
fn whole(language: &Language, mode: ModeId, text: &str) -> Option<Accept> {
    language
        .lexer
        .longest(mode, text)
        .filter(|&(length, _)| length == text.len())
        .map(|(_, accept)| accept)
}

fn texts_of(
    language: &Language,
    mode: ModeId,
    terminal: TerminalId,
    dice: &mut Rng,
) -> Vec<String> {
    let fits = |text: &String| {
        whole(language, mode, text).is_some_and(|accept| accept.yields == Yield::Token(terminal))
    };
    let shortest = language.lexer.sample(terminal).unwrap_or_default();
    if language.options.token_names || language.lexer.fixed_text(terminal).is_some() {
        return vec![shortest.into()];
    }
    let lists = PLAUSIBLE
        .iter()
        .map(|list| list.iter().map(|text| text.to_string()).filter(fits).collect::<Vec<_>>());
    if let Some(list) = lists.into_iter().find(|list| !list.is_empty()) {
        return list;
    }
    // The shortest text, with characters changed and added for as long as it stays the token.
    let walk = |_| {
        let mut text = shortest.to_string();
        for _ in 0..WALK_LENGTH * WALK_LENGTH {
            let mut other: Vec<char> = text.chars().collect();
            let at = dice.usize(..=other.len());
            let is_full = other.len() >= shortest.len() + WALK_LENGTH;
            let replaced = at..other.len().min(at + usize::from(is_full || dice.bool()));
            other.splice(
                replaced,
                dice.choice(WALK_CHARACTERS.as_bytes()).map(|&byte| char::from(byte)),
            );
            text = Some(String::from_iter(other))
                .filter(|variant| fits(variant) && !variant.eq_ignore_ascii_case(&text))
                .unwrap_or(text);
        }
        text
    };
    (0..WALKS).map(walk).filter(fits).collect()
}
