//! What each undefined terminal might stand for, going by its name and by the program's words.

use std::collections::BTreeSet;

use super::judge::Judge;
use super::names::{Name, Sense};
use super::tokenization::{Spelling, escaped};
use super::vocabulary::{self, Kind, Meaning};
use crate::grammar::{Grammar, TerminalId, TerminalKind, class_pattern};
use crate::notation::is_wordy;

/// Keywords that a language may cut short.
const LONG_FORMS: [&str; 7] =
    ["integer", "boolean", "character", "constant", "function", "procedure", "program"];

/// A terminal that no directive defines.
pub(super) struct Open {
    pub terminal: TerminalId,
    pub name: Name,
    /// The program has its name, as it is written, for a word.
    pub is_spelled: bool,
    /// The ways in which the program spells it as a keyword.
    pub keyword: Option<Spelling>,
    /// The spellings to try, with the likeliest first.
    pub spellings: Vec<Spelling>,
}

pub(super) fn words(text: &str) -> BTreeSet<&str> {
    text.split(|c| !is_wordy(c)).filter(|word| !word.is_empty()).collect()
}

pub(super) fn of_kind(kind: Kind) -> impl Iterator<Item = Spelling> {
    let patterns = vocabulary::texts(Meaning::Is(kind)).iter();
    patterns.map(move |&pattern| Spelling::Kind(kind, pattern.into()))
}

/// `text` is `None` if any program may come.
pub(super) fn proposals(grammar: &Grammar, judge: &Judge, text: Option<&str>) -> Vec<Open> {
    let words = words(text.unwrap_or_default());
    let mut is_declared = vec![false; grammar.terminals.len()];
    let declared = grammar.lexicon.definitions.iter().filter(|definition| definition.declared);
    declared
        .filter_map(|d| d.terminal)
        .chain(grammar.lexicon.newline)
        .for_each(|t| is_declared[t] = true);
    let is_open = |&terminal: &TerminalId| {
        let kind = grammar.terminals[terminal].kind;
        !is_declared[terminal]
            && !grammar.is_error_token(terminal)
            && matches!(kind, TerminalKind::Literal | TerminalKind::Named)
    };
    let names = Name::all(grammar.terminals.iter().map(|terminal| terminal.name.as_str()));
    let mut open: Vec<Open> = (grammar.terminal_ids().filter(is_open))
        .map(|terminal| {
            let written = grammar.terminals[terminal].name.as_str();
            let name = names[terminal].clone();
            let keyword = keyword(written, &name, &words);
            Open {
                terminal,
                name,
                is_spelled: words.contains(written),
                keyword,
                spellings: Vec::new(),
            }
        })
        .collect();
    // Among keywords that are spelled as written, one in another case is a slip.
    let is_recased = |open: &Open| open.keyword.is_some() && !open.name.looks_like_a_token;
    let is_exact = |open: &Open| open.name.is_keyword && open.is_spelled;
    if open.iter().filter(|open| is_recased(open)).count() == 1 && open.iter().any(is_exact) {
        open.iter_mut().filter(|open| is_recased(open)).for_each(|open| open.keyword = None);
    }
    let context = Context { grammar, judge, text, names };
    open.iter_mut().for_each(|open| open.spellings = context.spellings(open));
    open
}

/// How `words` spell the keyword that `name` may be, unless that is just as it is `written`.
fn keyword(written: &str, name: &Name, words: &BTreeSet<&str>) -> Option<Spelling> {
    let mut stems = name.stems.iter().filter(|stem| stem.chars().count() > 1);
    let found = stems.find_map(|stem| {
        let is_it = |word: &&&str| word.len() == stem.len() && word.to_lowercase() == *stem;
        Some((stem, words.iter().filter(is_it).collect::<Vec<_>>()))
            .filter(|found| !found.1.is_empty())
    });
    // The keyword of `MAIN` may be `_main`.
    let found = found.or_else(|| {
        let stem = name.stems.first().filter(|_| name.is_keyword && name.looks_like_a_token)?;
        Some((stem, vec![words.get(format!("_{stem}").as_str())?]))
    });
    // The keyword of `TYPE_INTEGER` may be `int`.
    let found = found.or_else(|| {
        let stem = name.stems.iter().find(|candidate| {
            name.looks_like_a_token && LONG_FORMS.contains(&candidate.as_str())
        })?;
        let is_short = |word: &&&str| {
            word.len() > 2 && stem.starts_with(**word) && vocabulary::means(word, Meaning::Keyword)
        };
        Some((stem, vec![words.iter().find(is_short)?]))
    });
    match found? {
        (_, found) if found == [&written] => None,
        (_, found) if found.len() == 1 => Some(Spelling::text(found[0])),
        (stem, _) => Some(Spelling::Folded(stem.clone())),
    }
}

struct Context<'a> {
    grammar: &'a Grammar,
    judge: &'a Judge,
    text: Option<&'a str>,
    /// What the name of each terminal says.
    names: Vec<Name>,
}

impl Context<'_> {
    fn spellings(&self, open: &Open) -> Vec<Spelling> {
        let occurs = |sign: &&str| self.text.is_none_or(|text| text.contains(*sign));
        let is_free = |sign: &&str| self.grammar.terminal_named(sign).is_none();
        let mut spellings = Vec::new();
        for sense in &open.name.senses {
            match sense {
                Sense::Type(kind) if !self.may_be_literal(open.terminal, *kind) => {}
                Sense::Is(kind) => spellings.extend(self.of_kind(*kind)),
                Sense::Type(kind) => {
                    spellings.extend(self.of_kind(*kind));
                    spellings.extend(self.word_or_literal(open, *kind));
                }
                Sense::Sort(kind) => {
                    spellings.extend(of_kind(*kind).take(1).chain(of_kind(Kind::Marked)))
                }
                Sense::Sign(signs) => spellings.extend(
                    signs.iter().copied().filter(occurs).filter(is_free).map(Spelling::text),
                ),
                Sense::Class(groups) => {
                    let members = |group: &&'static str| group.split(' ').filter(is_free);
                    let class = |groups: &[&'static str]| {
                        Spelling::Texts(groups.iter().flat_map(members).map(String::from).collect())
                    };
                    let used =
                        groups[1..].iter().filter(|group| members(group).any(|sign| occurs(&sign)));
                    let used: Vec<&str> = [groups[0]].into_iter().chain(used.copied()).collect();
                    spellings.push(class(&used[..1]));
                    spellings.extend(used[1..].iter().map(|&extra| class(&[used[0], extra])));
                    spellings.extend((used.len() > 2).then(|| class(&used)));
                }
                Sense::LineEnd => spellings.extend([Spelling::LineEnd, Spelling::text("\n")]),
                Sense::End => spellings.push(Spelling::End),
            }
        }
        spellings.retain(|spelling| *spelling != Spelling::Texts(Vec::new()));
        let is_kind = matches!(open.name.senses.first(), Some(Sense::Is(_)));
        let at = if open.name.is_keyword && !is_kind { 0 } else { spellings.len() };
        spellings.splice(at..at, open.keyword.clone());
        spellings
    }

    /// One terminal may be both the name of a type and its literals.
    fn word_or_literal(&self, open: &Open, kind: Kind) -> Option<Spelling> {
        let word = match &open.keyword {
            Some(Spelling::Texts(words)) => &words[0],
            _ => open.is_spelled.then_some(&self.grammar.terminals[open.terminal].name)?,
        };
        let pattern =
            vocabulary::texts(Meaning::Is(kind)).first().filter(|_| kind < Kind::Marked)?;
        open.name.is_keyword.then(|| Spelling::Kind(kind, format!("{}|{pattern}", escaped(word))))
    }

    /// Where a minus is no operator, it can only be a number's sign.
    fn of_kind(&self, kind: Kind) -> Vec<Spelling> {
        if kind == Kind::Prose {
            return self.prose().into_iter().collect();
        }
        let is_minus = |name: &Name| {
            name.senses.iter().any(|sense| match sense {
                Sense::Sign(signs) => signs.contains(&"-"),
                Sense::Class(groups) => groups[0].contains('-'),
                _ => false,
            })
        };
        let has_minus =
            self.grammar.terminal_named("-").is_some() || self.names.iter().any(is_minus);
        let is_signed = !has_minus && matches!(kind, Kind::Fraction | Kind::Integer | Kind::Number);
        let signed = vocabulary::texts(Meaning::Is(kind)).iter().take(usize::from(is_signed));
        let marked =
            (kind == Kind::Identifier).then(|| of_kind(Kind::Marked)).into_iter().flatten();
        let is_marked = |spelling: &Spelling| matches!(spelling, Spelling::Kind(_, pattern) if !pattern.starts_with(['[', '_']));
        of_kind(kind)
            .chain(marked.filter(is_marked))
            .chain(signed.map(|pattern| Spelling::Kind(kind, format!("-?{pattern}"))))
            .collect()
    }

    /// Only markup has running text, which would swallow keywords that start with a letter.
    fn prose(&self) -> Option<Spelling> {
        let terminals = self
            .grammar
            .terminals
            .iter()
            .zip(&self.names)
            .filter(|&(terminal, _)| terminal.kind == TerminalKind::Literal);
        let has_keywords = terminals.clone().any(|(terminal, name)| {
            name.is_keyword && name.senses.is_empty() && terminal.name.starts_with(is_wordy)
        });
        let signs = terminals
            .filter_map(|(terminal, _)| terminal.name.chars().next())
            .filter(|&first| !is_wordy(first));
        let signs: Vec<_> =
            signs.map(|sign| (sign, sign)).collect::<BTreeSet<_>>().into_iter().collect();
        let class = class_pattern(&signs);
        let signs = &class[1..class.len() - 1];
        (!has_keywords && !signs.is_empty())
            .then(|| Spelling::Kind(Kind::Prose, format!(r"[^\s{signs}][^{signs}]*")))
    }

    /// A type's name is a keyword if another name says that it is the literal, or if it always
    /// comes before an identifier, as in a declaration.
    fn may_be_literal(&self, terminal: TerminalId, kind: Kind) -> bool {
        let is =
            |terminal: TerminalId, kind| self.names[terminal].senses.contains(&Sense::Is(kind));
        let is_number = matches!(kind, Kind::Fraction | Kind::Integer);
        let is_taken = |other| is(other, kind) || (is_number && is(other, Kind::Number));
        let declares = self.judge.next(terminal).iter().all(|next| is(next, Kind::Identifier));
        !declares && !self.grammar.terminal_ids().any(is_taken)
    }
}
