//! The head of a rule: an optional number, a name and an arrow.

use super::literal;

/// Arrows that are seldom anything else. A file may mix them.
const STRONG: &[&str] = &[
    "::=",
    ":: =",
    "-->",
    "==>",
    ":=",
    "->",
    "=>",
    "→",
    "⟶",
    "⇒",
    "_>",
    "—>",
    "–>",
    "⩴",
    "➔",
    "\u{F0E0}",
    "\u{F0AE}",
    "：：＝",
    "::＝",
    "：：=",
    "：＝",
    "－＞",
    "-＞",
    "—＞",
    "—〉",
    "-〉",
    "－〉",
    "—》",
    "-》",
];
/// Arrows that are also common in headers and as terminals.
const WEAK: &[&str] = &["::", ":", "=", ">", "-", "：", "＝"];
/// The most words that a bare name has after its first.
pub(super) const MORE_WORDS: usize = 4;

pub(crate) fn arrows<'a>() -> impl Iterator<Item = &'a str> {
    STRONG.iter().chain(WEAK).copied()
}

pub(crate) fn is_usual(arrow: &str) -> bool {
    arrows().any(|known| known == arrow)
}

pub(crate) fn is_strong(arrow: &str) -> bool {
    STRONG.contains(&arrow)
}

/// Whether `text` starts with a name and a strong arrow.
pub(crate) fn starts_strong(text: &str) -> bool {
    head(text, None).is_some_and(|head| is_strong(&head.arrow))
}

/// The strong arrow that `text` starts with.
pub(crate) fn strong_arrow(text: &str) -> Option<&'static str> {
    STRONG.iter().copied().find(|arrow| text.starts_with(arrow))
}

pub(crate) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′' | '`' | '´')
}

/// The sign that starts `rest`, if people put it after a name in place of a prime.
pub(crate) fn hat(rest: &str) -> Option<&'static str> {
    ["^", "~", "\"", "\\'"].into_iter().find(|hat| rest.starts_with(hat))
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || matches!(character, '\u{300}'..='\u{36F}')
}

/// A name as it is stored: one kind of prime, and single spaces.
pub(crate) fn tidy(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").replace(is_prime, "'")
}

/// The length of the word that starts `text`, with the hyphens inside it but not its primes.
pub(crate) fn word_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_word_character);
    while rest.len() < text.len()
        && let Some(more) = rest.strip_prefix('-').filter(|m| m.starts_with(is_word_character))
    {
        rest = more.trim_start_matches(is_word_character);
    }
    text.len() - rest.len()
}

/// The length of the word that starts `text`, with the signs that a left side may have in it.
pub(crate) fn signed_length(text: &str) -> usize {
    let mut length = word_length(text);
    for _ in 0..MORE_WORDS {
        let Some(rest) =
            text[length..].strip_prefix(['*', '+', '?', '.', '/', '&', '#', '$', '(', ')', ']'])
        else {
            break;
        };
        length += 1 + word_length(rest);
    }
    length
}

/// The length of the word that starts `text`, with a prime between two of its parts, as in `sum'-tail`.
pub(crate) fn primed_length(text: &str) -> usize {
    let length = word_length(text);
    let rest = text[length..].trim_start_matches(is_prime);
    match rest.strip_prefix(['-', '_']).map(word_length) {
        Some(more @ 1..) if length + rest.len() < text.len() => text.len() - rest.len() + 1 + more,
        _ => length,
    }
}

/// The name in angle brackets that starts `text`, and its length with them.
pub(crate) fn angled(text: &str) -> Option<(String, usize)> {
    if let Some(inner) =
        text.strip_prefix("<<").filter(|inner| inner.starts_with(is_word_character))
    {
        let length = word_length(inner);
        return inner[length..].starts_with(">>").then(|| (inner[..length].into(), length + 4));
    }
    let inner = text.strip_prefix(['<', '⟨', '〈', '＜'])?;
    let inside =
        |c| is_word_character(c) || is_prime(c) || "-–—./*+?#&,:".contains(c) || is_space(c);
    let rest = inner.trim_start_matches(inside);
    let name = &inner[..inner.len() - rest.len()];
    let after = rest.strip_prefix(['>', '⟩', '〉', '＞'])?;
    let primes = &after[..after.len() - after.trim_start_matches('\'').len()];
    // In `<a>'+'` the quote opens a terminal.
    let primes = if literal::quoted(after).is_some() { "" } else { primes };
    (name.trim_start_matches('`').starts_with(is_word_character)
        && !name.contains("::")
        && !name.ends_with(is_space))
    .then(|| (tidy(&format!("{name}{primes}")), text.len() - after.len() + primes.len()))
}

/// A left side that has lost one of its angle brackets, and its length.
fn half_angled(text: &str) -> Option<(String, usize)> {
    let inner = text.strip_prefix('<').unwrap_or(text);
    let (name, rest) = inner.split_at(word_length(inner));
    let after = if inner.len() < text.len() { rest } else { rest.strip_prefix('>')? };
    (!name.is_empty() && strong_arrow(after.trim_start()).is_some())
        .then(|| (name.into(), text.len() - after.len()))
}

fn is_space(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

pub(crate) fn names_comment(name: &str) -> bool {
    ["comment", "coment", "kommentar"].iter().any(|word| name.to_lowercase().contains(word))
}

/// Whether `word` names a set that is worked out from the rules.
pub(crate) fn is_set_name(word: &str) -> bool {
    ["first", "follow", "select", "predict"].iter().any(|name| name.eq_ignore_ascii_case(word))
}

/// The one-word or bracketed name that starts `text`, and its length.
pub(crate) fn name(text: &str) -> Option<(String, usize)> {
    angled(text).or_else(|| {
        let word = Some(word_length(text)).filter(|&length| length > 0)?;
        // `E^` is a name like `E'`, unless the sign is an arrow or an operator.
        let is_hatted =
            text[word..].strip_prefix('^').is_some_and(|rest| rest.starts_with([' ', '\t', '\'']));
        let has_arrow = |hat: &&str| {
            let rest = text[word + hat.len()..].trim_start_matches([' ', '\t']);
            strong_arrow(rest).is_some() || rest.starts_with("= ")
        };
        let hat = hat(&text[word..]).filter(has_arrow).map_or(usize::from(is_hatted), str::len);
        let signed = signed_length(text);
        // `FIRST(E)` is a set, and `SELECT(E->T)` has a rule in it.
        let is_call = text[..signed].contains('(')
            && (is_set_name(&text[..word]) || !text[..signed].ends_with(')'));
        let is_signed = !is_call
            && !text[..signed].ends_with(is_prime)
            && strong_arrow(text[signed..].trim_start()).is_some();
        let word = if is_signed { signed } else { word + hat };
        let length = text.len() - text[word..].trim_start_matches(is_prime).len();
        let whole = primed_length(text);
        let is_primed = whole > length && strong_arrow(text[whole..].trim_start()).is_some();
        let length = if is_primed { whole } else { length };
        Some((tidy(&text[..length]), length))
    })
}

fn is_label_character(character: char) -> bool {
    character.is_alphanumeric() || "_.()[]:".contains(character)
}

/// Whether `label` is a production's number, such as `7.`, `R7` or `P(7)`.
pub(crate) fn is_number(label: &str) -> bool {
    let is_lettered = || {
        label.strip_prefix(['P', 'R', 'p', 'r']).is_some_and(|number| number.parse::<u16>().is_ok())
    };
    label.chars().all(is_label_character)
        && label.contains(|c: char| c.is_ascii_digit())
        && (label.contains(['.', ')', ']', ':']) || is_lettered())
}

/// The rule after a label such as `R7.`, `P(7)`, `2.1` or `Sum.`, or after any word if its name is in angle brackets.
fn unlabelled(line: &str) -> Option<&str> {
    let (label, rest) =
        line.split_at(line.bytes().take(16).position(|byte| matches!(byte, b' ' | b'\t'))?);
    let rest = rest.trim_start();
    let after = rest[name(rest)?.1..].trim_start();

    let is_label = label.chars().all(is_label_character)
        && (is_number(label)
            || (rest.starts_with('<') && word_length(label) == label.len())
            || (label.strip_suffix('.').is_some_and(|word| word_length(word) == word.len())
                && after.starts_with("::=")));
    // JSGF exports a rule so.
    let has_arrow = strong_arrow(after).is_some() || (label == "public" && after.starts_with('='));
    (is_label && has_arrow).then_some(rest)
}

/// `line` without a rule number such as `7.`, `7)`, `(7)` or `[7]`, a label, or a tick such as `(+)`.
pub(crate) fn unnumbered(line: &str) -> &str {
    if let Some(rule) = unlabelled(line) {
        return rule;
    }
    if let [b'(' | b'[', b'+' | b'-' | b'!' | b'?', b')' | b']', b' ', ..] = line.as_bytes()
        && name(line[3..].trim_start()).is_some()
    {
        return line[3..].trim_start();
    }
    let digits = line.strip_prefix(['(', '[']).unwrap_or(line);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    // With no arrow after the name, `1 - a` is a subtraction.
    if let Some(rule) = rest.trim_start().strip_prefix(['-', '–']).map(str::trim_start)
        && rest.len() < digits.len()
        && name(rule).is_some_and(|name| {
            let after = rule[name.1..].trim_start();
            strong_arrow(after).is_some() || after.starts_with([':', '='])
        })
    {
        return rule;
    }
    let marks = [".-", ")-", ".)", ".", ")", "]", ":"];
    let after = marks.iter().find_map(|mark| rest.strip_prefix(mark)).unwrap_or(rest).trim_start();
    let is_number = rest.len() < digits.len() && after.len() < rest.len();
    if is_number && name(after).is_some() { after } else { line }
}

#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub name: String,
    pub angled: bool,
    pub arrow: String,
    /// Where the name starts and ends, and where the right side starts, within the text.
    pub start: usize,
    pub end: usize,
    pub body: usize,
}

impl Head {
    /// Whether `text`, which it starts, is like `name : statement`, with the colon among its symbols.
    pub fn is_label(&self, text: &str) -> bool {
        self.arrow == ":"
            && self.body > self.end + 1
            && self.body < text.len()
            && !text.contains('\n')
    }
}

/// The head that starts `text`, if any. `stated` is an arrow to know besides the usual ones.
pub(crate) fn head(text: &str, stated: Option<&str>) -> Option<Head> {
    let start = text.len() - unnumbered(text).len();
    let angled = angled(&text[start..]).is_some();
    let ending_at = |end: usize, name: String| {
        let rest = text[end..].trim_start();
        let arrow = stated.into_iter().chain(arrows()).find(|arrow| rest.starts_with(arrow))?;
        let starts_comment = arrow == "-" && rest.starts_with("-- ");
        let is_keyword = name.ends_with("KEYWORD")
            && text[end..]
                .strip_prefix(':')
                .is_some_and(|word| word.starts_with(is_word_character));
        if starts_comment || is_keyword {
            return None;
        }
        let body = text.len() - rest.len() + arrow.len();
        Some(Head { name, angled, arrow: arrow.into(), start, end, body })
    };
    if let Some((name, length)) = half_angled(&text[start..]) {
        return ending_at(start + length, name).map(|head| Head { angled: true, ..head });
    }
    let (first, length) = name(&text[start..])?;
    let mut end = start + length;
    let mut found = ending_at(end, first);
    // A bare name may be a few words long.
    for _ in 0..if angled { 0 } else { MORE_WORDS } {
        let rest = text[end..].trim_start_matches(is_space);
        if found.is_some() || word_length(rest) == 0 {
            break;
        }
        end = text.len() - rest.len() + word_length(rest);
        found = ending_at(end, tidy(&text[start..end]));
    }
    // In `A-b` the hyphen is the arrow, and so it is in `A-b=c`.
    let is_assignment = |head: &Head| {
        head.arrow == "="
            && head.body == head.end + 1
            && !text[head.body..].starts_with(' ')
            && matches!(
                head.name.as_bytes(),
                [b'A'..=b'Z', b'-', b'a'..=b'z'] | [b'A'..=b'Z', b'-', b'i', b'd']
            )
    };
    found.filter(|head| angled || !is_assignment(head)).or_else(|| {
        let hyphen = start + text[start..start + length].find('-').filter(|_| !angled)?;
        (text[start..hyphen].chars().count() == 1).then_some(())?;
        ending_at(hyphen, tidy(&text[start..hyphen]))
    })
}

/// The head of a rule that has no arrow.
pub(crate) fn first_field(text: &str) -> Option<Head> {
    let start = text.len() - unnumbered(text).len();
    let (name, length) = name(&text[start..])?;
    let (end, angled) = (start + length, text[start..].starts_with('<'));
    (!name.starts_with(|c: char| c.is_ascii_digit())).then(|| Head {
        name,
        angled,
        arrow: String::new(),
        start,
        end,
        body: end,
    })
}
