//! Names that tell nothing: the program shows what they stand for, by a sign or a kind of word that
//! no token covers, at places where they would do.
//!
//! A slip is also text that no token covers. So one place alone is only evidence if nothing that is
//! already defined could stand there.

use std::collections::BTreeSet;

use super::Scope;
use super::proposals::{self, Open};
use super::search::{Search, Trial};
use super::tokenization::Spelling;
use super::vocabulary::Kind;
use crate::grammar::{Grammar, TerminalId};
use crate::notation::is_wordy;
use crate::source::closest;

/// The most signs that are looked into.
const SIGNS: usize = 24;

/// Makes the one best change, if any is borne out.
pub(super) fn improve(search: &mut Search, best: &mut Trial) -> bool {
    let unexplained: Vec<TerminalId> = search
        .open
        .iter()
        .filter(|open| is_unexplained(search, open, best))
        .map(|open| open.terminal)
        .collect();
    let mut proposed: Vec<(TerminalId, Spelling)> = Vec::new();
    for &candidate in &unexplained {
        let known = match &best.tokenization.spellings[candidate] {
            Spelling::Texts(signs) => signs.clone(),
            _ => Vec::new(),
        };
        let signs = troubled_signs(search, best).into_iter().filter(|sign| !known.contains(sign));
        proposed.extend(
            signs.map(|sign| (candidate, Spelling::Texts([known.clone(), vec![sign]].concat()))),
        );
        let kinds = stray_kinds(search, best).into_iter().filter(|_| known.is_empty());
        proposed.extend(
            kinds.flat_map(|kind| proposals::of_kind(kind).take(1)).map(|kind| (candidate, kind)),
        );
    }
    let mut learned: Option<Trial> = None;
    for (candidate, spelling) in proposed {
        if search.is_spent() {
            break;
        }
        let trial = search.trial(best.tokenization.with(candidate, spelling));
        if trial.beats(learned.as_ref().unwrap_or(best), search.judge)
            && is_borne_out(search, best, &trial, candidate, &unexplained)
        {
            learned = Some(trial);
        }
    }
    learned.map(|learned| *best = learned).is_some()
}

fn is_unexplained(search: &Search, open: &Open, best: &Trial) -> bool {
    let name = &search.grammar.terminals[open.terminal].name;
    let is_learning = match &best.tokenization.spellings[open.terminal] {
        Spelling::Own => true,
        Spelling::Texts(texts) => !texts[0].starts_with(is_wordy),
        _ => false,
    };
    let is_mute =
        open.name.senses.is_empty() && (open.name.looks_like_a_token || !open.name.is_keyword);
    // In `stmt -> id = expr ;` with no rule for `expr`, an input such as `x = 1;` would make it a number.
    let may_be_a_rule = *search.scope != Scope::All && is_named_like_a_rule(search.grammar, name);
    is_mute
        && !may_be_a_rule
        && open.keyword.is_none()
        && !open.is_spelled
        && is_learning
        && name.starts_with(is_wordy)
}

/// Whether `name` has capitals and small letters where the name of some rule has them.
fn is_named_like_a_rule(grammar: &Grammar, name: &str) -> bool {
    let style =
        |name: &str| (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase));
    grammar.nonterminals.iter().any(|rule| !rule.helper && style(&rule.name) == style(name))
}

/// The signs that fit no token, and the runs of signs that trouble is next to.
fn troubled_signs(search: &Search, best: &Trial) -> BTreeSet<String> {
    let (text, lexemes) = (search.sample.text, &best.lexemes);
    let joins = |c: char| !is_wordy(c) && !c.is_whitespace() && !"()[]{},;\"'".contains(c);
    let mut signs = BTreeSet::new();
    let is_troubled =
        |index: usize| index < lexemes.len() && search.judge.cost_at(lexemes, index) > 0;
    for index in (0..lexemes.len()).filter(|&index| is_troubled(index) || is_troubled(index + 1)) {
        let (at, word) = (lexemes[index].span.start, &text[lexemes[index].span.range()]);
        let run = &text[text[..at].trim_end_matches(joins).len()
            ..text.len() - text[at..].trim_start_matches(joins).len()];
        // A name that only may mean a sign gives it up to one that suits it better.
        let is_guessed =
            |terminal: TerminalId| best.tokenization.spellings[terminal] == Spelling::text(word);
        let is_stray = lexemes[index].terminal.is_none_or(is_guessed)
            && !word.starts_with(is_wordy)
            && !word.starts_with(['"', '\'']);
        let found = [
            is_stray.then_some(word),
            (run.len() > word.len() && run.len() < 5 && word.starts_with(joins)).then_some(run),
        ];
        signs.extend(
            found.into_iter().flatten().filter(|sign| !sign.trim().is_empty()).map(String::from),
        );
        if signs.len() >= SIGNS {
            break;
        }
    }
    signs
}

fn stray_kinds(search: &Search, best: &Trial) -> BTreeSet<Kind> {
    let strays = best.lexemes.iter().filter(|lexeme| lexeme.terminal.is_none());
    let kind = |first: char| match first {
        '0'..='9' => Some(Kind::Number),
        '"' => Some(Kind::Text),
        '\'' => Some(Kind::Character),
        _ => first.is_alphabetic().then_some(Kind::Identifier),
    };
    strays
        .filter_map(|stray| kind(search.sample.text[stray.span.start..].chars().next()?))
        .collect()
}

fn is_borne_out(
    search: &Search,
    before: &Trial,
    trial: &Trial,
    candidate: TerminalId,
    unexplained: &[TerminalId],
) -> bool {
    let (grammar, judge, lexemes) = (search.grammar, search.judge, &trial.lexemes);
    let text = |index: usize| &search.sample.text[lexemes[index].span.range()];
    let is_new = |index: usize| {
        before
            .lexemes
            .binary_search_by_key(&lexemes[index].span.start, |old| old.span.start)
            .ok()
            .is_none_or(|old| before.lexemes[old] != lexemes[index])
    };
    let places = (0..lexemes.len())
        .filter(|&index| lexemes[index].terminal == Some(candidate) && is_new(index));
    let (fitting, others): (Vec<_>, Vec<_>) =
        places.partition(|&index| judge.suits(lexemes, index, candidate));
    let texts: BTreeSet<&str> = fitting.iter().map(|&index| text(index)).collect();
    let name = grammar.terminals[candidate].name.as_str();
    let Some(&first) = fitting.first().filter(|_| 3 * others.len() <= fitting.len()) else {
        return false;
    };
    if matches!(trial.tokenization.spellings[candidate], Spelling::Kind(Kind::Identifier, _)) {
        // One word in a keyword's place is more likely a misspelling.
        return texts.len() > 1 && texts.iter().all(|word| closest(word, [name]).is_none());
    }
    // Where letters stand for themselves, a letter that the input lacks does so too.
    let is_letter = |open: &Open| {
        grammar.terminals[open.terminal].name.chars().count() == 1 && open.name.tells_nothing()
    };
    let is_used = |open: &Open| lexemes.iter().any(|lexeme| lexeme.terminal == Some(open.terminal));
    let is_among_letters = name.chars().count() == 1
        && search
            .open
            .iter()
            .any(|open| open.terminal != candidate && is_letter(open) && is_used(open));
    let is_sign = matches!(trial.tokenization.spellings[candidate], Spelling::Texts(_));
    let has_signs = grammar
        .terminals
        .iter()
        .any(|t| t.name.len() < 3 && t.name != "$" && !t.name.starts_with(is_wordy));
    let is_word =
        search.open.iter().any(|open| open.terminal == candidate && !open.name.looks_like_a_token);
    let is_keyword =
        search.open.iter().any(|open| open.terminal == candidate && open.name.is_keyword);
    let is_no_slip = is_sign && texts.iter().all(|sign| sign.chars().count() > 1);
    if is_among_letters
        || (is_keyword && !is_no_slip)
        || (is_sign && has_signs && is_word && texts.len() + fitting.len() < 4)
    {
        return false;
    }
    let would_do = |terminal: TerminalId| {
        let mut tried = lexemes.clone();
        tried[first].terminal = Some(terminal);
        // With the terminal the parse is whole, so a rival has to make it whole too.
        let fails = |at: usize| at == first || trial.first_error(judge).is_none();
        judge.suits(lexemes, first, terminal) && !judge.first_error(&tried).is_some_and(fails)
    };
    let is_defined =
        |terminal: &TerminalId| !unexplained.contains(terminal) && *terminal != grammar.end();
    !is_sign || fitting.len() > 1 || !grammar.terminal_ids().filter(is_defined).any(would_do)
}
