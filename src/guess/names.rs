//! What a name says about its token, whatever its case, prefix or word order.

use super::vocabulary::{self, Kind, Meaning, means};

/// If this many names share their first or last part, that part is an affix.
const SHARERS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Sense {
    Is(Kind),
    /// A keyword, or that kind.
    Type(Kind),
    /// The name is for one sort of this kind of token, as the name of a function is one sort of identifier.
    Sort(Kind),
    /// The name stands for one of these signs.
    Sign(Vec<&'static str>),
    Class(&'static [&'static str]),
    LineEnd,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    /// The words that it may be as a keyword, in small letters, the likeliest first.
    pub stems: Vec<String>,
    pub senses: Vec<Sense>,
    pub is_keyword: bool,
    /// The name has several parts, or no small letters, as few keywords do.
    pub looks_like_a_token: bool,
}

impl Name {
    pub fn new(name: &str) -> Self {
        Self::among(name, &[])
    }

    /// Of all a grammar's terminals. A first or last part that several share is an affix.
    pub fn all<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<Self> {
        let mut counts: rustc_hash::FxHashMap<(bool, String), usize> = Default::default();
        let ends = |name: &str| match &parts(name)[..] {
            [first, .., last] => vec![(true, first.clone()), (false, last.clone())],
            _ => Vec::new(),
        };
        names.clone().flat_map(ends).for_each(|end| *counts.entry(end).or_default() += 1);
        let name = |name| {
            let shared =
                ends(name).into_iter().filter(|end| counts[end] >= SHARERS && is_idle(&end.1));
            Self::among(name, &shared.map(|end| end.1).collect::<Vec<_>>())
        };
        names.map(name).collect()
    }

    fn among(name: &str, shared: &[String]) -> Self {
        let parts = parts(name);
        let is_affix = |part: &&String| means(part, Meaning::Affix);
        let core: Vec<String> = parts.iter().filter(|part| !is_affix(part)).cloned().collect();
        let mut tokenizations = vec![&parts[..], &core[..]];
        // A prefix of the author's own, which the type in `INT_LITERAL` is not.
        let is_typed = matches!(compound(&parts.concat()), Some(Sense::Is(_)));
        let prefixed = parts.split_first().filter(|(first, _)| first.len() < 4 && !is_typed);
        tokenizations.extend(prefixed.map(|split| split.1));
        tokenizations
            .extend(parts.split_last().filter(|(last, _)| is_affix(last)).map(|split| split.1));
        // In `LEFT_SQUARE_B`, the last part only says again that it is a bracket.
        tokenizations.extend(
            parts
                .split_last()
                .filter(|(last, rest)| rest.len() > 1 && means(last, Meaning::Bracket))
                .map(|split| split.1),
        );
        let unshared: Vec<String> =
            core.iter().filter(|part| !shared.contains(part)).cloned().collect();
        let mut stems = vec![name.to_lowercase()];
        stems.extend(tokenizations.iter().flat_map(|parts| [parts.concat(), parts.join("_")]));
        let glued = |stem: &str| {
            ["sym", "token", "tok", "kw", "op"].iter().find_map(|affix| {
                let rest = stem.strip_suffix(affix).or(stem.strip_prefix(affix));
                rest.filter(|rest| rest.len() > 1).map(String::from)
            })
        };
        stems.extend(glued(&parts.concat()));
        // The name without its shared parts is the last resort.
        let tells =
            |stem: &String| vocabulary::rows(stem).next().is_some() || compound(stem).is_some();
        if !stems.iter().any(tells) {
            stems.extend([unshared.concat(), unshared.join("_")]);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        stems.retain(|stem| !stem.is_empty() && seen.insert(stem.clone()));

        let mut senses: Vec<Sense> = stems.iter().flat_map(|stem| senses(stem)).collect();
        let is_keyword = stems.iter().any(|stem| means(stem, Meaning::Keyword));
        if senses.is_empty() && !is_keyword {
            senses.extend(stems.iter().find_map(|stem| compound(stem)));
        }
        if senses.is_empty() && !is_keyword {
            senses.extend(sort(name, &core));
        }
        senses.sort_by_key(
            |sense| matches!(sense, Sense::Class(groups) if groups[0].starts_with('=')),
        );
        stems.sort_by_key(|stem| !means(stem, Meaning::Keyword));
        let is_shouted = !name.contains(char::is_lowercase);
        Self { stems, senses, is_keyword, looks_like_a_token: parts.len() > 1 || is_shouted }
    }

    pub fn kind(&self) -> Option<Kind> {
        self.senses.iter().find_map(|sense| match sense {
            Sense::Is(kind) | Sense::Type(kind) => Some(*kind),
            _ => None,
        })
    }

    pub fn tells_nothing(&self) -> bool {
        self.senses.is_empty() && !self.is_keyword
    }
}

/// `MultEqual` is no `Mult`, and `if_stmt` no `if`, however many names end so.
fn is_idle(part: &str) -> bool {
    ![Meaning::Sign, Meaning::Constant, Meaning::Phrase].iter().any(|&meaning| means(part, meaning))
}

/// `TK_LeftParen` as `tk`, `left` and `paren`, and `<ID>` as `id`.
fn parts(name: &str) -> Vec<String> {
    let angled = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    let name = angled.filter(|inner| !inner.contains(char::is_lowercase)).unwrap_or(name);
    let name = name
        .strip_prefix(['$', ':'])
        .filter(|inner| inner.len() > 1 && inner.starts_with(char::is_alphabetic))
        .unwrap_or(name);
    let (mut parts, mut last) = (vec![String::new()], ' ');
    for character in name.chars() {
        let is_gap = matches!(character, '_' | '-' | ' ');
        if is_gap || (last.is_lowercase() && character.is_uppercase()) {
            parts.push(String::new());
        }
        parts
            .last_mut()
            .into_iter()
            .filter(|_| !is_gap)
            .for_each(|part| part.extend(character.to_lowercase()));
        last = character;
    }
    parts.retain(|part| !part.is_empty());
    parts
}

fn senses(stem: &str) -> impl Iterator<Item = Sense> {
    vocabulary::rows(stem).filter_map(|row| match row.meaning {
        Meaning::Is(kind) => Some(Sense::Is(kind)),
        Meaning::Type(kind) => Some(Sense::Type(kind)),
        Meaning::Sign => Some(Sense::Sign(row.texts.into())),
        Meaning::Class => Some(Sense::Class(row.texts)),
        Meaning::LineEnd => Some(Sense::LineEnd),
        Meaning::End => Some(Sense::End),
        _ => None,
    })
}

/// A name that has a word for identifiers at either end, as `FUNID` and `id_library` do.
fn sort(name: &str, parts: &[String]) -> Option<Sense> {
    let is_it = |part: &String| part.len() > 1 && means(part, Meaning::Is(Kind::Identifier));
    let is_glued = |part: &String| {
        ["ident", "identifier"].iter().any(|ending| part.ends_with(ending))
            || (["id", "name"].iter().any(|ending| part.ends_with(ending))
                && !name.contains(char::is_lowercase))
    };
    let is_sort = parts.first().is_some_and(is_it)
        || parts.last().is_some_and(|last| is_it(last) || is_glued(last));
    is_sort.then_some(Sense::Sort(Kind::Identifier))
}

/// A name of two words in either order: a side and a bracket, or a type and "constant".
fn compound(stem: &str) -> Option<Sense> {
    let halves = stem.char_indices().skip(1).take(40).map(|(at, _)| stem.split_at(at));
    let pairs = halves.flat_map(|(one, other)| [(one, other), (other, one)]);
    let rows = pairs.flat_map(|(one, other)| vocabulary::rows(one).map(move |row| (row, other)));
    let senses = rows.filter_map(|(row, other)| match row.meaning {
        Meaning::Type(kind) | Meaning::Is(kind) if means(other, Meaning::Constant) => {
            Some(Sense::Is(kind))
        }
        Meaning::Bracket => {
            let side =
                [Meaning::Opening, Meaning::Closing].iter().position(|&side| means(other, side))?;
            Some(Sense::Sign(row.texts.iter().map(|pair| &pair[side..=side]).collect()))
        }
        _ => None,
    });
    // In `num_int` either word could be the type, and `int` says more.
    senses.min_by_key(|sense| *sense == Sense::Is(Kind::Number))
}
