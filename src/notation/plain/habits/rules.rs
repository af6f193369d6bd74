//! Rules that parse, but not as they were meant: a comment for a right side, a keyword with its rule's name,
//! and a bar that is a terminal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::habit::{Found, Habit, Parsed, Stage, among_quoted_signs, each, example, once};
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::reading::Operators;
use crate::notation::plain::model::{empty, heads, literal, patterns};
use crate::notation::syntax::{self, Alternative, Atom, Item, Rule};
use crate::source::Span;

/// The most characters of a comment that describes a token.
const LONGEST_COMMENT: usize = 200;

pub(super) const COMMENTED_PATTERNS: Habit = Habit {
    stage: Stage::Rules(|parsed| {
        describe(parsed, |comment| Some(Atom::Regex(pattern(comment)?.into())))
    }),
    message: each(
        "there is only a comment here, which is taken as a pattern",
        "write a pattern such as /[a-z]+/, or ε if it is empty",
    ),
    example: among_quoted_signs("S -> N Op\nN -> /* [0-9]+ */", "S -> N Op\nN -> /[0-9]+/"),
};

pub(super) const COMMENTED_TOKENS: Habit = Habit {
    stage: Stage::Rules(|parsed| describe(parsed, token_name)),
    message: each(
        "there is only a comment here, which is taken as the name of a token",
        "write a pattern such as /[a-z]+/, or ε if it is empty",
    ),
    example: among_quoted_signs("S -> N Op\nN -> /* any number */", "S -> N Op\nN -> 'any number'"),
};

fn token_name(comment: &str) -> Option<Atom> {
    let is_words = comment.split_whitespace().count() > 1 && !empty::is_spoken_of(comment);
    is_words.then(|| Atom::Bare(heads::tidy(comment)))
}

/// Gives a symbol to each rule whose right side, or first alternative, is only a comment that `atom` makes
/// one of.
fn describe(
    Parsed { rules, page, reading, operators, found, .. }: Parsed,
    atom: fn(&str) -> Option<Atom>,
) {
    // After yacc's colon, a comment stands for nothing.
    let may_describe = operators == Operators::All
        || (page.quoting.has_signs() && reading.arrow.as_deref() != Some(":"));
    for rule in rules.iter_mut().filter(|_| may_describe && !page.stated.is_yacc) {
        let [first, others @ ..] = &mut rule.alternatives[..] else { continue };
        let rest = page.sheet.written(Span::new(rule.span.end, page.sheet.text.len()));
        let Some((comment, after)) = comment(rest).filter(|_| first.items.is_empty()) else {
            continue;
        };
        // With the bar on a later line, the comment is a title.
        let is_one = others.is_empty()
            || (after.trim_start_matches(' ').starts_with('|') && !comment.starts_with("no "));
        if let Some(atom) = atom(comment).filter(|_| is_one) {
            first.items.push(Item::Atom(atom, rule.span));
            found.at(rule.span);
        }
    }
}

/// The words of the comment that comes right after the arrow in `rest`, and what follows it.
fn comment(rest: &str) -> Option<(&str, &str)> {
    let rest = rest.trim_start_matches(|c: char| c.is_whitespace() || ":=->→".contains(c));
    [("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("#", "\n")].into_iter().find_map(|(open, close)| {
        let (words, _) =
            literal::first(rest.strip_prefix(open)?, LONGEST_COMMENT).split_once(close)?;
        let mark = if close == "\n" { 0 } else { close.len() };
        Some((words.trim(), &rest[open.len() + words.len() + mark..]))
    })
}

/// The regular expression that is all of `comment`, but for a word such as `regex:`.
fn pattern(comment: &str) -> Option<&str> {
    let labelled =
        comment.split_once(' ').filter(|&(label, _)| label.to_lowercase().starts_with("reg"));
    let regex = labelled.map_or(comment, |(_, rest)| rest.trim_start());
    let is_one = regex.contains(['[', '\\']) && !regex.contains(char::is_whitespace);
    Some(regex).filter(|regex| is_one && patterns::is_usable(regex))
}

/// No list is named so.
const CONTROL: [&str; 12] = [
    "if", "else", "elif", "elseif", "elsif", "while", "for", "do", "repeat", "switch", "return",
    "print",
];
/// These words are keywords if the rule of that name would derive nothing otherwise.
const OTHERS: [&str; 22] = [
    "program",
    "class",
    "function",
    "func",
    "procedure",
    "import",
    "include",
    "const",
    "var",
    "let",
    "struct",
    "enum",
    "type",
    "case",
    "read",
    "write",
    "loop",
    "main",
    "module",
    "break",
    "continue",
    "select",
];

pub(crate) fn keywords<'a>() -> impl Iterator<Item = &'a str> {
    CONTROL.into_iter().chain(OTHERS)
}

pub(crate) fn is_control(word: &str) -> bool {
    CONTROL.contains(&word)
}

pub(super) const KEYWORD_RULES: Habit = Habit {
    stage: Stage::Rules(tell_apart),
    message: once(
        "read as a keyword, here and below: a rule's own name at its start",
        "put it in quotes, or if the rule is meant, rename that",
    ),
    example: example(
        "S -> while | a\nwhile -> while ( c ) S",
        "S -> while | a\nwhile -> 'while' ( c ) S",
    ),
};

/// Makes a keyword of a rule's own name at its start, as in `while -> while ( test ) body`.
fn tell_apart(Parsed { rules, names, found, .. }: Parsed) {
    let recurs = |name: &str, alternative: &Alternative| matches!(alternative.items.first(), Some(Item::Atom(Atom::Rule(first), _)) if first == name);
    let has_exit = |word: &str| {
        let same = rules.iter().filter(|rule| rule.name.eq_ignore_ascii_case(word));
        same.into_iter().any(|rule| {
            rule.alternatives.iter().any(|alternative| !recurs(&rule.name, alternative))
        })
    };
    let keywords: Vec<&str> =
        OTHERS.into_iter().filter(|word| !has_exit(word)).chain(CONTROL).collect();
    // Where the keyword is there in another case, the rule's name is the rule.
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let terminals: FxHashSet<String> = atoms
        .filter_map(|(atom, ..)| match atom {
            Atom::Bare(word) if keywords.contains(&word.as_str()) => Some(word.clone()),
            _ => None,
        })
        .collect();
    let is_keyword = |name: &str| {
        keywords.iter().any(|&word| name.eq_ignore_ascii_case(word) && !terminals.contains(word))
    };
    // A rule's name is a keyword too if every alternative starts with it and then `(`, `.` or `!`.
    let is_call = |name: &str, alternative: &Alternative| {
        let next = alternative.items.get(1).and_then(Item::atom);
        // If the sign has quotes, a keyword would have quotes too, unless the name is all in small letters.
        let sign = match next {
            Some(Atom::Bare(sign)) => sign.as_str(),
            Some(Atom::Quoted(sign)) if name.chars().all(char::is_lowercase) => sign,
            _ => "",
        };
        recurs(name, alternative) && ["(", ".", "!"].contains(&sign)
    };
    let mut calls = FxHashMap::<String, bool>::default();
    for Rule { name, alternatives, .. } in rules.iter().filter(|rule| rule.name.chars().count() > 2)
    {
        *calls.entry(name.clone()).or_insert(true) &=
            alternatives.iter().all(|alternative| is_call(name, alternative));
    }
    let is_keyword = |name: &str| is_keyword(name) || calls.get(name) == Some(&true);
    for Rule { name, alternatives, .. } in
        rules.iter_mut().filter(|rule| names.is_rule(&rule.name) && is_keyword(&rule.name))
    {
        for alternative in alternatives.iter_mut().filter(|alternative| recurs(name, alternative)) {
            let span = alternative.items[0].span();
            alternative.items[0] = Item::Atom(Atom::Quoted(name.clone()), span);
            found.at(span);
        }
    }
}

pub(super) const TERMINAL_BARS: Habit = Habit {
    stage: Stage::EmptyAlternatives(keep_bars),
    message: each("this bar is read as a terminal", "put it in quotes, or remove it"),
    example: example("more -> | item more | ε", "more -> '|' item more | ε"),
};

/// A rule that has ε written out has no second empty alternative, so the bar after that gap is a terminal.
fn keep_bars(Parsed { rules, page, found, .. }: Parsed) {
    let is_gap = |rule: &Rule, alternative: &Alternative| is_gap(page, rule, alternative);
    let choices = rules.iter().filter(|rule| rule.alternatives.len() > 1);
    let led = choices.clone().filter(|rule| is_gap(rule, &rule.alternatives[0])).count();
    // Where many rules start with a bar, it is only there for looks.
    let first = usize::from(led > 1 && 4 * led > choices.count());
    for rule in rules {
        join_gaps(page, rule, found);
        let all = &rule.alternatives;
        let has_epsilon = all.iter().any(|alternative| {
            alternative.items.is_empty()
                && !alternative.span.is_empty()
                && !is_gap(rule, alternative)
        });
        let bar = |at: usize| {
            let before = page.sheet.text[..all[at + 1].items.first()?.span().start].trim_end();
            let gap = before.strip_suffix('|')?;
            let is_on_line = !gap.trim_end_matches([' ', '\t']).ends_with('\n');
            (is_gap(rule, &all[at]) && is_on_line).then(|| (at, Span::new(gap.len(), before.len())))
        };
        if let Some((at, span)) = (first..all.len() - 1).find_map(bar).filter(|_| has_epsilon) {
            rule.alternatives.remove(at);
            lead_with(&mut rule.alternatives[at], "|", span, found);
        }
    }
}

/// Nothing at all is written for `alternative`.
fn is_gap(page: &Page, rule: &Rule, alternative: &Alternative) -> bool {
    alternative.items.is_empty()
        && (alternative.span == rule.span || page.sheet.get(alternative.span) == "|")
}

/// In `& | | | ^` the bar between two gaps is an alternative.
fn join_gaps(page: &Page, rule: &mut Rule, found: &mut Found) {
    let is_pair = |two: &[Alternative]| {
        let before = page.sheet.text[..two[1].span.start].trim_end_matches([' ', '\t']);
        two.iter().all(|alternative| is_gap(page, rule, alternative))
            && two[1].span != rule.span
            && !before.ends_with('\n')
    };
    let Some(at) = rule.alternatives.windows(2).position(is_pair) else {
        return fill_gap(page, rule, found);
    };
    let (mut bar, mut gaps) = (rule.alternatives[at + 1].span, at..at + 1);
    // In `more->||item` both bars are one terminal.
    if at == 0 && rule.alternatives.len() == 3 && page.sheet.text[bar.end..].starts_with('|') {
        (bar.end, gaps.end) = (bar.end + 1, 2);
    }
    rule.alternatives.drain(gaps);
    lead_with(&mut rule.alternatives[at], page.sheet.get(bar), bar, found);
}

/// In `& | | ^` one bar too few is written, since no list of operators has ε in its middle.
fn fill_gap(page: &Page, rule: &mut Rule, found: &mut Found) {
    let is = |alternative: &Alternative, signs: &[&str]| matches!(&alternative.items[..], [Item::Atom(Atom::Bare(sign), _)] if signs.contains(&sign.as_str()));
    let is_it = |three: &[Alternative]| {
        is(&three[0], &["&", "&&"])
            && is_gap(page, rule, &three[1])
            && is(&three[2], &["^", "~", "!", "<<"])
    };
    if let Some(at) = rule.alternatives.windows(3).position(is_it) {
        let gap = &mut rule.alternatives[at + 1];
        lead_with(gap, "|", gap.span, found);
    }
}

fn lead_with(alternative: &mut Alternative, bar: &str, span: Span, found: &mut Found) {
    alternative.items.insert(0, Item::Atom(Atom::Quoted(bar.into()), span));
    alternative.span = span.to(alternative.span);
    found.at(span);
}
