//! Puts the usual marks around names and terminals where a file has others.

use rustc_hash::FxHashSet;

use super::reading::Stated;
use super::sheet::Sheet;
use super::{code, heads, latex, literal, long_arrows, web};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// So many names in capitals show that tokens have angle brackets.
const TOKENS: usize = 5;
const EMPTIES: [&str; 6] =
    ["empty string", "cadena vacía", "cadena vacia", "cadeia vazia", "palavra vazia", "mot vide"];

pub(super) fn unify(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) {
    // Any other arrow that a directive names must stay as it is written.
    if stated.arrow.as_ref().is_none_or(|arrow| arrow.as_deref() == Some("->")) {
        latex::strip(sheet, findings);
        long_arrows::mend(sheet);
    }
    web::strip(sheet, findings);
    open_blocks(sheet, findings);
    code::strip(sheet, findings);
    angle_names(sheet, findings);
    tighten_names(sheet);
    strip_case_names(sheet, findings);
    strip_glosses(sheet, findings);
    straighten_ticks(sheet);
    unquote_fields(sheet);
    if stated.epsilon.is_none() {
        shorten_empties(sheet, findings);
    }
}

/// Puts ε for its name of two words, where that is all of an alternative and the file has no other.
fn shorten_empties(sheet: &mut Sheet, findings: &mut Findings) {
    let has_other = ["ε", "eps"].iter().any(|own| sheet.text.contains(own));
    for phrase in EMPTIES.into_iter().filter(|_| !has_other) {
        let is_alone = |&at: &usize| {
            let before = sheet.text[..at].trim_end_matches([' ', '\t']);
            let after = sheet.text[at + phrase.len()..].trim_start_matches([' ', '\t', '\r']);
            (before.ends_with('|')
                || heads::arrows().any(|own| heads::is_strong(own) && before.ends_with(own)))
                && after.chars().next().is_none_or(|next| "|\n".contains(next))
        };
        let places: Vec<_> = sheet.text.match_indices(phrase).map(|own| own.0).collect();
        if !places.is_empty() && places.iter().all(is_alone) {
            findings.read_as(format!("{phrase} is the empty string"));
            places.into_iter().for_each(|at| sheet.put(Span::new(at, at + phrase.len()), "ε"));
        }
    }
}

/// Where many left sides stand in other brackets, as `[expr]` does, puts angle brackets around those
/// names wherever they stand so.
fn angle_names(sheet: &mut Sheet, findings: &mut Findings) {
    let lines = sheet.lines();
    let plain = lines.iter().filter(|&&line| heads::head(sheet.get(line), None).is_some()).count();
    for (open, close) in
        [('[', ']'), ('{', '}'), ('(', ')'), ('"', '"'), ('$', '$'), ('%', '%'), ('`', '`')]
    {
        let wrapped = |text: &str| {
            let inner = text.strip_prefix(open)?;
            let length = inner.char_indices().take(80).find(|own| own.1 == close)?.0;
            let name = format!("<{}>", inner[..length].trim_matches(' '));
            heads::angled(&name)
                .is_some_and(|own| own.1 == name.len())
                .then_some((name, length + 2))
        };
        let side = |&line: &Span| {
            let (name, length) = wrapped(sheet.get(line))?;
            let rest = sheet.get(line)[length..].trim_start();
            (heads::arrows().any(|arrow| rest.starts_with(arrow)) || rest.starts_with(['@', '~']))
                .then_some(name)
        };
        let sides: Vec<String> = lines.iter().filter_map(side).collect();
        // A few lines with a text in quotes on the left are a list of tokens.
        let share = if open == close { 1 } else { 4 };
        if sides.len() > 1 && share * sides.len() > plain {
            let (sides, mut at): (FxHashSet<_>, _) = (sides.into_iter().collect(), 0);
            while let Some(found) = sheet.text[at..].find(open) {
                at += found;
                if let Some((name, length)) = wrapped(&sheet.text[at..])
                    .filter(|own| sides.contains(&own.0) || own.0.starts_with("<<"))
                {
                    sheet.put(Span::new(at, at + length), &name);
                }
                at += 1;
            }
            return findings.read_as(format!("rules are named as {open}name{close}"));
        }
    }
}

/// In `Sum.Add -> Sum + Term` the name after the dot is the production's, if the rule is used without.
fn strip_case_names(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut cases, mut used) = (Vec::new(), FxHashSet::default());
    for line in sheet.lines() {
        let text = sheet.get(line);
        let Some(head) = heads::head(text, None).filter(|own| !own.angled) else { continue };
        used.extend(text[head.body..].split_whitespace());
        if let Some(dot) = text[head.start..head.end].find('.') {
            let case = Span::new(line.start + head.start + dot, line.start + head.end);
            cases.push((&text[head.start..][..dot], head.name, case));
        }
    }
    if cases.len() > 2
        && cases.iter().all(|own| used.contains(own.0) && !used.contains(own.1.as_str()))
    {
        let cases: Vec<Span> = cases.into_iter().map(|own| own.2).collect();
        let message = "passed over, here and below: a production's name after its rule's";
        findings.warn_once(cases[0], message, "if it is part of the rule's name, use that in full");
        cases.into_iter().for_each(|case| sheet.blank(case));
    }
}

/// In `statement Stmt -> …` the words before the last explain it, if right sides have only that one.
fn strip_glosses(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut glosses, mut used, mut rules) = (Vec::new(), FxHashSet::default(), 0);
    for line in sheet.lines() {
        let text = sheet.get(line);
        let head = heads::head(text, None).filter(|own| {
            let is_declared = ["rule ", "def "].iter().any(|word| own.name.starts_with(word));
            heads::is_strong(&own.arrow) || own.arrow == "=" || is_declared
        });
        let body = &text[head.as_ref().map_or(0, |own| own.body)..];
        used.extend(body.split(|own| own != '-' && !heads::is_word_character(own)));
        let Some(head) = head else { continue };
        rules += 1;
        if let Some((gloss, name)) =
            text[head.start..head.end].rsplit_once(char::is_whitespace).filter(|_| !head.angled)
        {
            glosses.push((gloss.trim_end(), name, Span::new(line.start, line.start + head.end)));
        }
    }
    let telling = glosses
        .iter()
        .filter(|own| used.contains(own.1) && !own.0.split(' ').all(|word| used.contains(word)));
    if glosses.len() > 3 && 2 * telling.count() > rules {
        let glosses: Vec<_> = glosses.into_iter().map(|own| (own.1.to_string(), own.2)).collect();
        let message = "passed over, here and below: the words before a rule's name";
        findings.warn_once(glosses[0].1, message, "if they are part of the name, use that in full");
        glosses.into_iter().for_each(|(name, side)| sheet.put(side, &name));
    }
}

/// A table that is saved as CSV has quotes around each right side with a comma in it.
fn unquote_fields(sheet: &mut Sheet) {
    let field = |line: Span| {
        let length = heads::name(sheet.get(line))?.1;
        sheet.get(line)[length..]
            .starts_with(',')
            .then(|| Span::new(line.start + length + 1, line.end))
    };
    let fields: Option<Vec<Span>> = sheet.lines().into_iter().map(field).collect();
    for field in fields.unwrap_or_default() {
        let inner = sheet.get(field).strip_prefix('"').and_then(|own| own.strip_suffix('"'));
        if inner.is_some_and(|own| own.contains(',') && !own.contains('"')) {
            [field.start, field.end - 1]
                .into_iter()
                .for_each(|at| sheet.blank(Span::new(at, at + 1)));
        }
    }
}

/// Where several words and signs stand between backticks, those are quotes.
fn straighten_ticks(sheet: &mut Sheet) {
    let mut found = Vec::new();
    for line in sheet.lines() {
        let (text, mut at) = (sheet.get(line), 0);
        while let Some(open) = text[at..].find('`').map(|open| at + open) {
            let inner = text[open + 1..]
                .split(|c: char| c == '`' || c.is_whitespace())
                .next()
                .unwrap_or_default();
            at = open + 1 + inner.len();
            let is_prime = text[..open]
                .ends_with(|c| heads::is_word_character(c) || heads::is_prime(c) || c == '"');
            if !inner.is_empty() && text[at..].starts_with('`') && !is_prime {
                found.push((
                    line.start + open,
                    line.start + at,
                    if inner.contains('"') { "'" } else { "\"" },
                ));
                at += 1;
            }
        }
    }
    for &(open, close, quote) in found.iter().filter(|_| found.len() > 2) {
        [open, close].into_iter().for_each(|at| sheet.put(Span::new(at, at + 1), quote));
    }
}

/// Takes the spaces out of `< name >`, if a rule has that name in angle brackets, or if it is in capitals
/// as many tokens in such brackets are.
fn tighten_names(sheet: &mut Sheet) {
    let tight = |text: &str| {
        let inner = literal::bracketed(text, '<', b'>', 80)?;
        let name = format!("<{}>", inner.trim_matches([' ', '\t']));
        heads::angled(&name)
            .is_some_and(|own| own.1 == name.len())
            .then_some((name, inner.len() + 2))
    };
    let side = |line: Span| {
        let text = heads::unnumbered(sheet.get(line));
        let (name, length) = tight(text)?;
        let rest = text[length..].trim_start();
        (heads::arrows().any(|arrow| rest.starts_with(arrow)) || rest.starts_with("<="))
            .then_some(name)
    };
    let is_token =
        |name: &str| name.len() > 3 && !name.contains(char::is_lowercase) && !name.contains(' ');
    let written = sheet.text.match_indices('<').filter_map(|(at, _)| tight(&sheet.text[at..]));
    let tokens = written.filter(|(name, length)| name.len() == *length && is_token(name)).count();

    let (sides, mut at): (FxHashSet<_>, _) =
        (sheet.lines().into_iter().filter_map(side).collect(), 0);
    let has_tokens = tokens > TOKENS && sides.is_empty();
    let names =
        sheet.text.match_indices('<').filter(|own| heads::angled(&sheet.text[own.0..]).is_some());
    let has_names = names.count() > 4 * TOKENS;
    // Among many names, `< name>` has a slip on one side.
    let is_lopsided = |text: &str, (name, length): &(String, usize)| {
        has_names
            && name.len() > 5
            && name.len() + 1 == *length
            && !name.contains(' ')
            && text.starts_with("< ")
    };
    while let Some(found) = sheet.text[at..].find('<') {
        at += found;
        let is_quoted = sheet.text[..at].ends_with(['"', '\'']);
        if let Some((name, length)) = tight(&sheet.text[at..]).filter(|own| {
            !is_quoted
                && (sides.contains(&own.0)
                    || is_lopsided(&sheet.text[at..], own)
                    || (has_tokens && is_token(&own.0)))
        }) {
            sheet.put(Span::new(at, at + length), &name);
        }
        at += 1;
    }
}

/// Where rules are blocks, a name and `{` above and `}` below, puts an arrow for the first brace and blanks the
/// second. Blocks of a program or of settings don't name each other.
fn open_blocks(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut blocks, mut open, mut used) = (Vec::new(), None, FxHashSet::default());
    for line in sheet.lines() {
        let text = sheet.get(line);
        if sheet.indent(line) > 0 {
            used.extend(open.iter().flat_map(|_| text.split(|own| !heads::is_word_character(own))));
        } else if let Some((name, brace)) = open.take().filter(|_| text == "}") {
            blocks.push((name, brace, line));
        } else {
            let name = text
                .strip_suffix(" {")
                .filter(|name| !name.is_empty() && heads::word_length(name) == name.len());
            open = name.map(|name| (name, Span::new(line.end - 2, line.end)));
        }
    }
    let strong =
        || sheet.lines().into_iter().filter(|&line| heads::starts_strong(sheet.get(line))).count();
    if blocks.len() > 3
        && blocks.len() > strong()
        && 2 * blocks.iter().filter(|own| used.contains(own.0)).count() > blocks.len()
    {
        for (arrow, close) in blocks.into_iter().map(|own| (own.1, own.2)).collect::<Vec<_>>() {
            sheet.put(arrow, "->");
            sheet.blank(close);
        }
        findings.read_as("rules are blocks in braces");
    }
}
