//! Writes a set of characters as a person would: `a`, `[0-9]`, `[^"\\]`, `[\p{L}--bc]`.

use std::sync::LazyLock;

use regex_syntax::hir::{ClassUnicode, HirKind};

use crate::source::visible;

/// The classes that are too big to list. `--` takes characters away, as in our patterns.
const NAMES: [&str; 10] = [
    r"\s",
    r"\S",
    r"\d",
    r"\w",
    r"\p{L}",
    r"\p{L}\p{M}",
    r"\p{L}\p{N}",
    r"\p{Lu}",
    r"\p{Ll}",
    r"\p{Alphabetic}",
];

static NAMED: LazyLock<Vec<(&str, ClassUnicode)>> = LazyLock::new(|| {
    let parsed = |name| match regex_syntax::parse(&format!("[{name}]")).ok()?.into_kind() {
        HirKind::Class(class) => Some((name, super::pattern::characters(&class))),
        _ => None,
    };
    NAMES.into_iter().filter_map(parsed).collect()
});

pub(super) fn label(set: &ClassUnicode) -> String {
    let mut others = set.clone();
    others.negate();
    match (set.ranges(), others.ranges()) {
        ([only], _) if only.len() == 1 && only.start() == ' ' => return "\" \"".into(),
        ([only], _) if only.len() == 1 => return character(only.start(), false),
        (_, []) => return "any".into(),
        _ => {}
    }
    let mut forms = Vec::new();
    let is_large = set.ranges().len().min(others.ranges().len()) > 5;
    for (negation, wanted) in [("", set), ("^", &others)] {
        forms.push(Form { negation, name: "", more: wanted.clone(), less: ClassUnicode::empty() });
        for (name, named) in is_large.then(|| NAMED.iter()).into_iter().flatten() {
            let (mut more, mut less) = (wanted.clone(), named.clone());
            more.difference(named);
            less.difference(wanted);
            forms.push(Form { negation, name, more, less });
        }
    }
    // Writing out hundreds of ranges is slow, and such a form would not be the shortest.
    let fewest = forms.iter().map(Form::ranges).min().unwrap_or(0);
    let texts = forms.iter().filter(|form| form.ranges() <= 2 * fewest + 8).map(Form::text);
    texts.min_by_key(|text| text.chars().count()).unwrap_or_default()
}

/// `other letter, digit, _`, going by ASCII. `leads` says whether a character is in the set, or
/// `None` if no rival has it either.
pub(super) fn in_words(leads: impl Fn(char) -> Option<bool>) -> Option<String> {
    let (mut rest, mut words): (Vec<char>, _) =
        ((' '..='~').filter(|&c| leads(c) == Some(true)).collect(), Vec::new());
    if rest.len() > 80 {
        return (' '..='~').all(|c| leads(c).is_some()).then(|| "any other".into());
    }
    type Test = fn(&char) -> bool;
    let kinds: [(&str, Test); 4] = [
        ("letter", char::is_ascii_alphabetic),
        ("a-z", char::is_ascii_lowercase),
        ("A-Z", char::is_ascii_uppercase),
        ("digit", char::is_ascii_digit),
    ];
    for (name, is_of_kind) in kinds {
        let (all, present) =
            ((' '..='~').filter(is_of_kind), rest.iter().filter(|c| is_of_kind(c)).count());
        if 2 * present > all.clone().count() && all.clone().all(|c| leads(c).is_some()) {
            words.push(if present < all.count() { format!("other {name}") } else { name.into() });
            rest.retain(|c| !is_of_kind(c));
        }
    }
    (!words.is_empty() && rest.len() <= 4).then(|| {
        words.into_iter().chain(rest.iter().map(char::to_string)).collect::<Vec<_>>().join(", ")
    })
}

/// One way to write a set: a named class or none, with characters added and taken away.
struct Form {
    negation: &'static str,
    name: &'static str,
    more: ClassUnicode,
    less: ClassUnicode,
}

impl Form {
    fn ranges(&self) -> usize {
        self.more.ranges().len() + self.less.ranges().len()
    }

    fn text(&self) -> String {
        let Form { negation, name, more, less } = self;
        match (listing(more), listing(less)) {
            (more, less) if !less.is_empty() => format!("[{negation}{name}{more}--{less}]"),
            (more, _) if more.is_empty() && negation.is_empty() && name.rfind('\\') == Some(0) => {
                (*name).into()
            }
            (more, _) => format!("[{negation}{name}{more}]"),
        }
    }
}

fn listing(set: &ClassUnicode) -> String {
    let ranges = set.iter().map(|range| {
        let (low, high) = (character(range.start(), true), character(range.end(), true));
        match range.len() {
            1 => low,
            2 => format!("{low}{high}"),
            _ => format!("{low}-{high}"),
        }
    });
    ranges.collect()
}

fn character(character: char, in_class: bool) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().collect(),
        '\\' | '[' | ']' | '^' | '-' if in_class => format!("\\{character}"),
        ' '..='~' => character.into(),
        _ if character.is_alphanumeric()
            || (!in_class && !character.is_whitespace() && !visible::is_unsafe(character)) =>
        {
            character.into()
        }
        '\0'..='\u{FF}' => format!("\\x{:02X}", u32::from(character)),
        _ => format!("\\u{{{:X}}}", u32::from(character)),
    }
}
