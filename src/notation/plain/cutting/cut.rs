//! Cuts a file into pieces, once, without deciding what its signs mean.
//!
//! The names that start its lines tell a prime from a quote, and a hyphen from a minus.

use super::{descriptions, lost_quotes};
use crate::notation::plain::model::literal::{self, Budget};
use crate::notation::plain::model::pieces::{Kind, Names, Piece};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::usage::Quoting;
use crate::notation::plain::model::{classes, heads, patterns};
use crate::notation::syntax::Findings;
use crate::source::Span;

const LONGEST_NAME: usize = 200;

/// `arrow` is one to know besides the usual ones.
pub(super) fn cut(
    sheet: &Sheet,
    names: &Names,
    arrow: Option<&str>,
    quoting: Quoting,
    findings: &mut Findings,
) -> Vec<Piece> {
    let wraps_signs = ["<(>", "<;>"].iter().any(|sign| sheet.text.contains(sign));
    let has_classes = quoting.has_texts()
        && ["[a-z", "[A-Z", "[0-9", "[1-9"].iter().any(|class| sheet.text.contains(class));
    let quotes_members = classes::has_quoted_members(&sheet.text);
    let cutter = Cutter { sheet, names, wraps_signs, quoting, has_classes, quotes_members };
    let lines = sheet.lines();
    let mut parts = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        let text = sheet.get(line);
        let is_token = |head: &heads::Head| literal::is_slashed(text[head.end..].trim_start());
        let head = heads::head(text, arrow).or_else(|| heads::first_field(text).filter(is_token));
        let body = line.start + head.map_or(0, |head| head.body);
        let goes_on = lines.get(index + 1).is_some_and(|&next| sheet.get(next).starts_with('|'));
        let whole =
            (body > line.start && !goes_on).then(|| sheet.trim(Span::new(body, line.end)).start);
        let is_body = body > line.start
            || sheet.indent(line) > 0
            || sheet.get(line).starts_with(['|', '=', ':']);
        for (span, is_body) in
            [(Span::new(line.start, body), false), (Span::new(body, line.end), is_body)]
        {
            let part = Part { span, is_body, whole };
            parts.push((part, cutter.part(part, Quotes::Paired)));
        }
    }
    if quoting.has_signs() {
        for (part, pieces) in parts
            .iter_mut()
            .filter(|(line, cut)| lost_quotes::lacks_quote(cut, sheet.get(line.span)))
        {
            let mended = cutter.part(*part, Quotes::ByWord);
            if lost_quotes::mends_quotes(&mended, sheet, findings) {
                *pieces = mended;
            }
        }
    }
    parts.into_iter().flat_map(|(_, cut)| cut).collect()
}

/// A line's head, or the rest of it.
#[derive(Clone, Copy)]
struct Part {
    span: Span,
    is_body: bool,
    /// Where a right side starts that is all on this line.
    whole: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    /// A text goes on to the next quote.
    Paired,
    /// A text ends with its word, and may lack one of its quotes.
    ByWord,
}

struct Cutter<'a> {
    sheet: &'a Sheet,
    names: &'a Names,
    /// Signs stand in angle brackets, as `<;>` does.
    wraps_signs: bool,
    quoting: Quoting,
    /// Terminals are in quotes, and ranges in square brackets.
    has_classes: bool,
    /// Classes have their members in quotes.
    quotes_members: bool,
}

impl Cutter<'_> {
    fn part(&self, Part { span: part, is_body, whole }: Part, quotes: Quotes) -> Vec<Piece> {
        let Self { sheet, names, wraps_signs, quoting, has_classes, quotes_members } = self;
        let (mut at, mut budget, mut pieces) = (part.start, Budget::default(), Vec::new());
        let spaces_bars = sheet.get(part).contains(" | ");
        while let Some(character) = sheet.text[at..part.end].chars().next() {
            if character.is_whitespace() {
                at += character.len_utf8();
                continue;
            }
            let (before, rest) =
                (&sheet.text[part.start..at], budget.window(&sheet.text[at..part.end]));
            let word = (quotes == Quotes::ByWord)
                .then(|| lost_quotes::quoted_word(before, rest))
                .flatten();
            let sign = (wraps_signs.then(|| wrapped(rest)).flatten())
                .map(|sign| (sign, sign.len() + 2))
                .or_else(|| {
                    barred_operator(before, rest, spaces_bars).map(|sign| (sign, sign.len()))
                })
                .or_else(|| padded(before, rest).filter(|_| quoting.has_signs()));
            let marked = if let Some((text, length)) = word {
                Some((Kind::Quoted(text), length))
            } else if let Some((text, length)) = sign {
                Some((Kind::Quoted(text.into()), length))
            } else if let Some((class, length)) =
                classes::with_quoted_members(rest, *quotes_members)
            {
                Some((Kind::Regex(class), length))
            } else if is_body {
                descriptions::find(before, rest, names, *quoting)
                    .map(|(text, length)| (Kind::Special(text.into()), length))
            } else {
                None
            };
            let (kind, length) = marked.unwrap_or_else(|| match character {
                '|' | '∣' | '│' | '¦' | '｜' | '丨' => (Kind::Bar, character.len_utf8()),
                '"' | '\'' if quoting.is_literal() => (Kind::Sign(character), 1),
                _ => symbol(rest, whole == Some(at), names)
                    .or_else(|| {
                        let listed = || classes::listed(rest, names, *has_classes);
                        let (class, length) =
                            classes::loose(rest).filter(|_| !names.all_capitals).or_else(listed)?;
                        Some((Kind::Regex(class), length))
                    })
                    .unwrap_or((Kind::Sign(character), character.len_utf8())),
            });
            pieces.push(Piece { kind, span: Span::new(at, at + length) });
            at += length;
        }
        pieces
    }
}

/// The `||` that starts `rest` is an operator of the language, unless bars are glued to everything. So
/// is a `|=` that comes right after a bar.
fn barred_operator(before: &str, rest: &str, spaces_bars: bool) -> Option<&'static str> {
    if rest.starts_with("|=") && before.ends_with([' ', '\t']) && before.trim_end().ends_with('|') {
        return Some("|=");
    }
    let after = rest.strip_prefix("||")?;
    let is_spaced =
        before.chars().next_back().is_none_or(|last| last.is_whitespace() || "({[".contains(last))
            && after.chars().next().is_none_or(|next| next == ' ');
    let is_between = !after.is_empty()
        && !after.starts_with('|')
        && (spaces_bars
            || (!before.is_empty() && before.trim().is_empty())
            || (before.ends_with('>') && after.starts_with('<')));
    (is_spaced || is_between).then_some("||")
}

/// A bar or a quote in quotes, with a space on each side of it, and the length of all that.
fn padded<'a>(before: &str, rest: &'a str) -> Option<(&'a str, usize)> {
    let quoted = ["\" | \"", "' | '", "\" \" \"", "' ' '"]
        .into_iter()
        .find(|form| rest.starts_with(form))?;
    let is_apart = before.chars().next_back().is_none_or(char::is_whitespace)
        && rest[quoted.len()..].chars().next().is_none_or(char::is_whitespace);
    is_apart.then(|| (&rest[2..3], quoted.len()))
}

fn wrapped(rest: &str) -> Option<&str> {
    let inner = rest.strip_prefix('<')?;
    let run = inner.bytes().take(4).take_while(u8::is_ascii_punctuation).count();
    let closes = |&at: &usize| inner[at..].starts_with('>') && !inner[at + 1..].starts_with('>');
    (1..run).find(closes).map(|at| &inner[..at])
}

/// The symbol that starts `rest`, and its length. `is_whole` says that `rest` is a whole rule.
fn symbol(rest: &str, is_whole: bool, names: &Names) -> Option<(Kind, usize)> {
    // mpc marks the two ends of the input so.
    if let Some(nothing) = ["%empty", "/^/", "/$/"].iter().find(|mark| rest.starts_with(*mark)) {
        return Some((Kind::Quoted(String::new()), nothing.len()));
    }
    if let Some((regex, length)) =
        patterns::marked(rest, is_whole).or_else(|| patterns::named_class(rest))
    {
        return Some((Kind::Regex(regex), length));
    }
    if let Some((text, length)) = literal::quoted(rest) {
        // In `" chars "` the quotes are terminals themselves.
        let is_bare = text.starts_with(' ')
            && (text.contains(" | ") || (text.ends_with(' ') && names.is_any_in(&text)));
        return (!is_bare).then_some((Kind::Quoted(text), length));
    }
    if let Some((name, length)) = heads::angled(rest) {
        // Among bare names, `List<Type>` has two terminals around a rule.
        let is_generic = names.is_rule(&name) && names.all_bare;
        let is_phrase = name.contains(' ') && !names.all_angled && !names.rules.contains(&name);
        return (!is_generic && !is_phrase).then_some((Kind::Angled(name), length));
    }
    if let Some((regex, length)) = patterns::unquoted(rest, is_whole, names) {
        return Some((Kind::Regex(regex), length));
    }
    if let Some(after) = rest.strip_prefix("%prec").filter(|after| after.starts_with([' ', '\t'])) {
        let after = after.trim_start();
        let bare = || after.split_whitespace().next().map(|word| (word.into(), word.len()));
        let (name, length) = literal::quoted(after).or_else(|| heads::name(after)).or_else(bare)?;
        return Some((Kind::Precedence(name), rest.len() - after.len() + length));
    }
    if let Some(word) = after_keyword_label(rest, names)
        && let length @ 1.. = heads::word_length(word)
        && !names.is_rule("KEYWORD")
    {
        return Some((Kind::Quoted(word[..length].into()), rest.len() - word.len() + length));
    }
    if let Some(word) = rest.strip_prefix("KEYWORD(")
        && let length @ 1.. = heads::word_length(word)
        && word[length..].starts_with(')')
    {
        return Some((Kind::Quoted(word[..length].into()), rest.len() - word.len() + length + 1));
    }
    if let Some(digits) =
        rest.strip_prefix("U+").and_then(|after| after.get(..heads::word_length(after)))
        && (4..=6).contains(&digits.len())
        && let Some(character) = literal::code(digits)
    {
        return Some((Kind::Quoted(character.into()), digits.len() + 2));
    }
    if let Some((name, length)) = names.phrase(rest) {
        return Some((Kind::Word(name), length));
    }
    let length = word(rest, names)?;
    Some((Kind::Word(heads::tidy(&rest[..length])), length))
}

/// What follows a `KEYWORD:` or its like that starts `rest`. After capitals, spaces may come first.
fn after_keyword_label<'a>(rest: &'a str, names: &Names) -> Option<&'a str> {
    ["KEYWORD", "KWRD", "KWD", "KW", "keyword", "Keyword"].into_iter().find_map(|label| {
        let after =
            rest.strip_prefix(label)?.strip_prefix(':').filter(|_| !names.is_rule(label))?;
        Some(if label.contains(char::is_lowercase) { after } else { after.trim_start_matches(' ') })
    })
}

fn word(rest: &str, names: &Names) -> Option<usize> {
    let mut length = Some(heads::word_length(rest)).filter(|&length| length > 0)?;
    let whole = &rest[..length];
    // Cutting a very long word at each hyphen would go over the rest of it each time.
    if length > LONGEST_NAME {
        return Some(length);
    }
    let primed = heads::primed_length(rest);
    if primed > length && names.is_rule(&heads::tidy(&rest[..primed])) {
        return Some(primed);
    }
    let signed = heads::signed_length(rest);
    if let Some(end) = (length + 1..=signed.min(LONGEST_NAME))
        .rfind(|&end| rest.get(..end).is_some_and(|name| names.is_rule(name)))
    {
        return Some(end);
    }
    let fraction =
        rest[length..].strip_prefix('.').filter(|after| after.starts_with(char::is_numeric));
    if let Some(fraction) = fraction.filter(|_| whole.chars().all(char::is_numeric)) {
        return Some(length + 1 + heads::word_length(fraction));
    }
    // `E-T` is a subtraction, `if-stmt` a name.
    let is_operand = |part: &str| names.is_rule(part) || part.chars().count() == 1;
    let is_name =
        names.is_defined(whole) || heads::name(rest).is_some_and(|n| names.is_defined(&n.0));

    if let Some(hyphen) = whole.find('-').filter(|_| !is_name)
        && ((whole.split('-').all(is_operand) && !names.has_hyphens) || names.all_capitals)
    {
        length = hyphen;
    }
    let hatted = heads::hat(&rest[length..]).map(|hat| length + hat.len());
    length = hatted.filter(|&end| names.is_rule(&rest[..end])).unwrap_or(length);
    // A quote after a word is a prime if it makes a rule's name or opens no text.
    while let Some(prime) = rest[length..].chars().next().filter(|&c| heads::is_prime(c)) {
        let primed = heads::tidy(&rest[..length + prime.len_utf8()]);
        let last = primed.rfind(char::is_uppercase).unwrap_or(0);
        let is_name = |name: &str| {
            (0..3).any(|more| names.rules.contains(&format!("{name}{}", "'".repeat(more))))
        };
        if !is_name(&primed)
            && !is_name(&primed[last..])
            && literal::quoted(&rest[length..]).is_some()
        {
            break;
        }
        length += prime.len_utf8();
        // Ada's `Character'Val` is one word, and so is `I'mDone`.
        let after = &rest[length..][..heads::word_length(&rest[length..])];
        if !is_name(&primed)
            && !names.all_capitals
            && (primed.len() > 3 || primed == "I'")
            && after.len() > 2
            && names.is_unknown(after)
        {
            return Some(length + after.len());
        }
    }
    Some(length)
}
