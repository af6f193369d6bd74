//! Puts the usual marks around names and terminals where a file has others, and plain signs for LaTeX's
//! and for long arrows.

use rustc_hash::FxHashSet;

use super::reading::Stated;
use super::sheet::Sheet;
use super::{code, heads, literal};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// So many names in capitals show that tokens have angle brackets.
const TOKENS: usize = 5;

/// Arrows that start like others, each with the usual one.
const DRAWN_OUT: [(&str, &str); 7] = [
    ("::==", "::="),
    ("::=>", "::="),
    (":==", ":="),
    (":=>", ":="),
    ("::>", "::="),
    ("=::", "::="),
    ("=:", ":="),
];

/// Each spelling with one that is no longer.
const LATEX: [(&str, &str); 17] = [
    ("\\longrightarrow", "->"),
    ("\\rightarrow", "->"),
    ("\\Rightarrow", "->"),
    ("\\to", "->"),
    ("\\mid", "|"),
    ("\\vert", "|"),
    ("\\varepsilon", "ε"),
    ("\\epsilon", "ε"),
    ("\\lambda", "ε"),
    ("\\quad", ""),
    ("\\\\", ""),
    ("\\;", ""),
    ("\\,", ""),
    ("\\{", "{"),
    ("\\}", "}"),
    ("\\&", "&"),
    ("&", ""),
];

pub(super) fn unify(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) {
    // Any other arrow that a directive names must stay as it is written.
    if stated.arrow.as_ref().is_none_or(|arrow| arrow.as_deref() == Some("->")) {
        strip_subscripts(sheet);
        strip_formulas(sheet);
        strip_latex(sheet, findings);
        unify_arrows(sheet);
        shorten_arrows(sheet);
        close_arrows(sheet);
    }
    open_blocks(sheet, findings);
    code::strip(sheet, findings);
    angle_names(sheet, findings);
    tighten_names(sheet);
    strip_case_names(sheet, findings);
    strip_glosses(sheet, findings);
    straighten_ticks(sheet);
    unquote_fields(sheet);
}

/// Makes `X3` of LaTeX's `X_{3}`, if a left side is written so.
fn strip_subscripts(sheet: &mut Sheet) {
    let digits = |rest: &str| {
        let inner = literal::bracketed(rest.strip_prefix('_')?, '{', b'}', 5)?;
        inner.parse::<u16>().is_ok().then(|| inner.to_string())
    };
    let has_one = |&line: &Span| {
        let rest = sheet.get(line).trim_start_matches(char::is_alphabetic);
        digits(rest)
            .is_some_and(|own| heads::strong_arrow(rest[own.len() + 3..].trim_start()).is_some())
    };
    if sheet.lines().iter().any(has_one) {
        let found = sheet
            .text
            .match_indices("_{")
            .filter_map(|(at, _)| Some((at, digits(&sheet.text[at..])?)));
        for (at, digits) in found.collect::<Vec<_>>() {
            sheet.put(Span::new(at, at + digits.len() + 3), &digits);
        }
    }
}

/// What comes after the number and the name that start `line`.
fn after_name(line: &str) -> Option<&str> {
    let text = heads::unnumbered(line);
    Some(&text[heads::name(text)?.1..])
}

/// Where nearly all arrows have the same sign after them, as in `::==`, it is no terminal.
fn unify_arrows(sheet: &mut Sheet) {
    let run = |line: Span| {
        let rest = after_name(sheet.get(line))?.trim_start();
        let after = rest.trim_start_matches([':', '=', '-', '>']);
        Some(Span::new(line.end - rest.len(), line.end - after.len())).filter(|own| !own.is_empty())
    };
    let runs: Vec<Span> = sheet.lines().into_iter().filter_map(run).collect();
    for (long, arrow) in DRAWN_OUT {
        let own: Vec<_> = runs.iter().filter(|&&run| sheet.get(run).starts_with(long)).collect();
        if own.len() > 3 && 5 * own.len() >= 4 * runs.len() {
            return own
                .into_iter()
                .for_each(|run| sheet.put(Span::new(run.start, run.start + long.len()), arrow));
        }
    }
}

fn shorten_arrows(sheet: &mut Sheet) {
    for line in sheet.lines() {
        let Some(all) = after_name(sheet.get(line).trim_start_matches(['#', ' '])) else {
            continue;
        };
        let rest = all.trim_start();
        let is_spaced = rest.len() < all.len();
        if let Some((arrow, after)) = long_arrow(rest).or(long_equals(rest).filter(|_| is_spaced)) {
            sheet.put(Span::new(line.end - rest.len(), line.end - after.len()), arrow);
        }
    }
}

/// Takes the spaces out of an arrow such as `: :=`, if most rules have it without.
fn close_arrows(sheet: &mut Sheet) {
    let lines = sheet.lines();
    let arrows: Vec<_> =
        lines.iter().filter_map(|&line| Some(heads::head(sheet.get(line), None)?.arrow)).collect();
    let is_usual =
        |arrow: &&str| 2 * arrows.iter().filter(|own| own == arrow).count() > arrows.len();
    let Some(arrow) = ["::=", ":=", "->"].into_iter().find(is_usual) else { return };
    for line in lines {
        let Some(rest) = after_name(sheet.get(line)).map(str::trim_start) else { continue };
        let after = arrow.chars().try_fold(rest, |rest, sign| rest.trim_start().strip_prefix(sign));
        if let Some(after) = after.filter(|own| rest.len() - own.len() > arrow.len()) {
            sheet.put(Span::new(line.end - rest.len(), line.end - after.len()), arrow);
        }
    }
}

/// An arrow may be drawn out to any length, and have a space before its tip. Gives the usual one, and
/// what follows.
fn long_arrow(text: &str) -> Option<(&'static str, &str)> {
    let tip = text.trim_start_matches(['-', '—', '–', '─', '=']);
    let is_long = text[..text.len() - tip.len()].chars().count() > 2 || text.starts_with("==>");
    Some(("->", tip.strip_prefix('>').or(tip.strip_prefix(" > ")).filter(|_| is_long)?))
}

/// The same for slips of `::=`. Before a bar, their last sign is a terminal.
fn long_equals(text: &str) -> Option<(&'static str, &str)> {
    [("::==", "::="), (":==", ":="), ("::-", "::"), ("=::", "::=")].into_iter().find_map(
        |(long, arrow)| {
            let after = text
                .strip_prefix(long)
                .filter(|own| own.chars().next().is_none_or(char::is_whitespace))?;
            // At the line's end, `::==` may be a rule for the sign.
            let is_arrow =
                if after.is_empty() { long == ":==" } else { !after.trim_start().starts_with('|') };
            is_arrow.then_some((arrow, after))
        },
    )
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
        let head = heads::head(text, None).filter(|own| heads::is_strong(&own.arrow));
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

/// One of LaTeX's signs between dollars, as in `$\lambda$`, is that sign in any file.
fn strip_formulas(sheet: &mut Sheet) {
    let formula = |(at, _): (usize, _)| {
        let rest = &sheet.text[at + 1..];
        let (after, plain) =
            LATEX[..9].iter().find_map(|own| Some((rest.strip_prefix(own.0)?, own.1)))?;
        let after = after.strip_prefix(' ').unwrap_or(after).strip_prefix('$')?;
        let is_quoted = sheet.text[..at].ends_with(['"', '\'']);
        (!is_quoted).then(|| (Span::new(at, sheet.text.len() - after.len()), plain))
    };
    let found: Vec<_> = sheet.text.match_indices("$\\").filter_map(formula).collect();
    found.into_iter().for_each(|(span, plain)| sheet.put(span, plain));
}

/// In a file with LaTeX's arrows, puts plain signs for its commands, and drops those of type faces.
fn strip_latex(sheet: &mut Sheet, findings: &mut Findings) {
    let has_arrow = |line: &Span| {
        let text = sheet.get(*line);
        let rest = heads::name(text)
            .map_or("", |name| text[name.1..].trim_start_matches([' ', '\t', '&']));
        LATEX[..4].iter().any(|arrow| {
            rest.strip_prefix(arrow.0).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        })
    };
    if !sheet.lines().iter().any(has_arrow) {
        return;
    }
    findings.read_as("LaTeX");
    let mut at = 0;
    while let Some(found) = sheet.text[at..].find(['\\', '&']) {
        at += found;
        let rest = &sheet.text[at..];
        let command = 1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let known = LATEX
            .iter()
            .find(|own| rest.starts_with(own.0) && (own.0.len() >= command || own.0 == "&"));
        let close = literal::bracketed(&rest[command..], '{', b'}', 80).map(str::len);
        let (length, plain) = match (known, close) {
            (Some(known), _) => (known.0.len(), known.1.to_string()),
            (_, Some(close)) if ["\\begin", "\\end"].contains(&&rest[..command]) => {
                (command + close + 2, String::new())
            }
            (_, Some(close)) if rest[command..][..close + 1].is_ascii() => {
                (command + close + 2, rest[command + 1..][..close].into())
            }
            _ => (command, rest[..command].into()),
        };
        sheet.put(Span::new(at, at + length), &plain);
        at += length;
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
        sheet.lines().into_iter().filter(|&line| heads::starts_strong(sheet.get(line))).count();
    if blocks.len() > 3.max(strong)
        && 2 * blocks.iter().filter(|own| used.contains(own.0)).count() > blocks.len()
    {
        for (arrow, close) in blocks.into_iter().map(|own| (own.1, own.2)).collect::<Vec<_>>() {
            sheet.put(arrow, "->");
            sheet.blank(close);
        }
        findings.read_as("rules are blocks in braces");
    }
}
