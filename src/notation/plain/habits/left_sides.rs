//! Unusual ways to write the name of a rule, or the arrow after it.

use rustc_hash::FxHashSet;

use super::habit::{Cleaning, Habit, SILENT, Stage, example, once, phrase};
use crate::grammar::Role;
use crate::notation::plain::model::reading::Stated;
use crate::notation::plain::model::{heads, literal};
use crate::source::Span;

/// More than this many names in capitals and angle brackets show that tokens are written so.
const TOKENS: usize = 5;
pub(super) const BRACKETED_NAMES: Habit = Habit {
    stage: Stage::Markup(angle_names),
    message: phrase("rules are named as {}"),
    example: example("[S] -> a [T]\n[T] -> b", "S -> a T\nT -> b"),
};

/// Where many left sides stand in other brackets, as `[expr]` does, puts angle brackets around those
/// names wherever they stand so.
fn angle_names(Cleaning { sheet, found, .. }: Cleaning) {
    let lines = sheet.lines();
    let plain = lines.iter().filter(|&&line| heads::head(sheet.get(line), None).is_some()).count();
    for (open, close) in
        [('[', ']'), ('{', '}'), ('(', ')'), ('"', '"'), ('$', '$'), ('%', '%'), ('`', '`')]
    {
        let wrapped = |text: &str| {
            let inner = text.strip_prefix(open)?;
            let length = inner.char_indices().take(80).find(|&(_, c)| c == close)?.0;
            let name = format!("<{}>", inner[..length].trim_matches(' '));
            heads::angled(&name)
                .is_some_and(|(_, angled_length)| angled_length == name.len())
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
            while let Some(offset) = sheet.text[at..].find(open) {
                at += offset;
                if let Some((name, length)) = wrapped(&sheet.text[at..])
                    .filter(|found| sides.contains(&found.0) || found.0.starts_with("<<"))
                {
                    sheet.put(Span::new(at, at + length), &name, Role::Nonterminal);
                }
                at += 1;
            }
            return found.throughout(format!("{open}name{close}"));
        }
    }
}

pub(super) const NAMED_PRODUCTIONS: Habit = Habit {
    stage: Stage::Markup(strip_case_names),
    message: once(
        "passed over, here and below: a production's name after its rule's",
        "if it is part of the rule's name, use that in full",
    ),
    example: example(
        "Sum.Add -> Sum + Term\nSum.One -> Term\nTerm.Id -> id",
        "Sum -> Sum + Term | Term\nTerm -> id",
    ),
};

/// In `Sum.Add -> Sum + Term` the name after the dot is the production's, if the rule is used without.
fn strip_case_names(Cleaning { sheet, found, .. }: Cleaning) {
    let (mut cases, mut used) = (Vec::new(), FxHashSet::default());
    for line in sheet.lines() {
        let text = sheet.get(line);
        let Some(head) = heads::head(text, None).filter(|head| !head.angled) else { continue };
        used.extend(text[head.body..].split_whitespace());
        if let Some(dot) = text[head.start..head.end].find('.') {
            let case = Span::new(line.start + head.start + dot, line.start + head.end);
            cases.push((&text[head.start..][..dot], head.name, case));
        }
    }
    if cases.len() > 2
        && cases
            .iter()
            .all(|(rule, full_name, _)| used.contains(rule) && !used.contains(full_name.as_str()))
    {
        let cases: Vec<Span> = cases.into_iter().map(|(.., case)| case).collect();
        found.at(cases[0]);
        cases.into_iter().for_each(|case| sheet.blank(case, Role::Ignored));
    }
}

pub(super) const GLOSSED_NAMES: Habit = Habit {
    stage: Stage::Markup(strip_glosses),
    message: once(
        "passed over, here and below: the words before a rule's name",
        "if they are part of the name, use that in full",
    ),
    example: example(
        "program P -> S\nstatement S -> x E\nexpression E -> T\nterm T -> y",
        "P -> S\nS -> x E\nE -> T\nT -> y",
    ),
};

/// In `statement Stmt -> …` the words before the last only explain the name, if right sides have just the
/// last word.
fn strip_glosses(Cleaning { sheet, found, .. }: Cleaning) {
    let (mut glosses, mut used, mut rules) = (Vec::new(), FxHashSet::default(), 0);
    for line in sheet.lines() {
        let text = sheet.get(line);
        let head = heads::head(text, None).filter(|head| {
            let is_declared = ["rule ", "def "].iter().any(|word| head.name.starts_with(word));
            heads::is_strong(&head.arrow) || head.arrow == "=" || is_declared
        });
        let body = &text[head.as_ref().map_or(0, |head| head.body)..];
        used.extend(body.split(|c| c != '-' && !heads::is_word_character(c)));
        let Some(head) = head else { continue };
        rules += 1;
        if let Some((gloss, name)) =
            text[head.start..head.end].rsplit_once(char::is_whitespace).filter(|_| !head.angled)
        {
            glosses.push((gloss.trim_end(), name, Span::new(line.start, line.start + head.end)));
        }
    }
    let telling = glosses.iter().filter(|&&(gloss, name, _)| {
        used.contains(name) && !gloss.split(' ').all(|word| used.contains(word))
    });
    if glosses.len() > 3 && 2 * telling.count() > rules {
        let glosses: Vec<_> =
            glosses.into_iter().map(|(_, name, side)| (name.to_string(), side)).collect();
        found.at(glosses[0].1);
        glosses.into_iter().for_each(|(name, side)| sheet.put(side, &name, Role::Ignored));
    }
}

pub(super) const PADDED_NAMES: Habit = Habit {
    stage: Stage::Markup(tighten_names),
    message: SILENT,
    example: example("< S > ::= a < T >\n< T > ::= b", "S -> a T\nT -> b"),
};

/// Takes the spaces out of `< name >`, if a rule has that name in angle brackets, or if it is in capitals
/// as many tokens in such brackets are.
fn tighten_names(Cleaning { sheet, .. }: Cleaning) {
    let tight = |text: &str| {
        let inner = literal::bracketed(text, '<', b'>', 80)?;
        let name = format!("<{}>", inner.trim_matches([' ', '\t']));
        heads::angled(&name)
            .is_some_and(|(_, angled_length)| angled_length == name.len())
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
    let names = sheet
        .text
        .match_indices('<')
        .filter(|&(offset, _)| heads::angled(&sheet.text[offset..]).is_some());
    let has_names = names.count() > 4 * TOKENS;
    // Among many names, `< name>` has a slip on one side.
    let is_lopsided = |text: &str, (name, length): &(String, usize)| {
        has_names
            && name.len() > 5
            && name.len() + 1 == *length
            && !name.contains(' ')
            && text.starts_with("< ")
    };
    while let Some(offset) = sheet.text[at..].find('<') {
        at += offset;
        let is_quoted = sheet.text[..at].ends_with(['"', '\'']);
        if let Some((name, length)) = tight(&sheet.text[at..]).filter(|found| {
            !is_quoted
                && (sides.contains(&found.0)
                    || is_lopsided(&sheet.text[at..], found)
                    || (has_tokens && is_token(&found.0)))
        }) {
            sheet.put(Span::new(at, at + length), &name, Role::Nonterminal);
        }
        at += 1;
    }
}

pub(super) const RULES_AS_BLOCKS: Habit = Habit {
    stage: Stage::Markup(open_blocks),
    message: phrase("rules are blocks in {}"),
    example: example(
        "S {\n  A B\n}\nA {\n  a\n}\nB {\n  C\n}\nC {\n  c\n}",
        "S -> A B\nA -> a\nB -> C\nC -> c",
    ),
};

/// Where rules are blocks, a name and `{` above and `}` below, puts an arrow for the first brace and blanks the
/// second. Blocks of a program or of settings don't name each other.
fn open_blocks(Cleaning { sheet, found, .. }: Cleaning) {
    let (mut blocks, mut open, mut used) = (Vec::new(), None, FxHashSet::default());
    for line in sheet.lines() {
        let text = sheet.get(line);
        if sheet.indent(line) > 0 {
            used.extend(open.iter().flat_map(|_| text.split(|c| !heads::is_word_character(c))));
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
        && 2 * blocks.iter().filter(|&&(name, ..)| used.contains(name)).count() > blocks.len()
    {
        for (arrow, close) in
            blocks.into_iter().map(|(_, brace, end)| (brace, end)).collect::<Vec<_>>()
        {
            sheet.put(arrow, "->", Role::Operator);
            sheet.blank(close, Role::Operator);
        }
        found.throughout("braces");
    }
}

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

/// What comes after the number and the name that start `line`.
fn after_name(line: &str) -> Option<&str> {
    let text = heads::unnumbered(line);
    Some(&text[heads::name(text)?.1..])
}

pub(super) const DRAWN_OUT_ARROWS: Habit = Habit {
    stage: Stage::Markup(unify_arrows),
    message: SILENT,
    example: example(
        "S ::=> A B\nA ::=> a\nB ::=> C\nC ::=> c",
        "S -> A B\nA -> a\nB -> C\nC -> c",
    ),
};

/// Where nearly all arrows have the same sign after them, as in `::==`, it is no terminal.
fn unify_arrows(Cleaning { sheet, stated, .. }: Cleaning) {
    if !is_arrow_usual(stated) {
        return;
    }
    let run = |line: Span| {
        let rest = after_name(sheet.get(line))?.trim_start();
        let after = rest.trim_start_matches([':', '=', '-', '>']);
        Some(Span::new(line.end - rest.len(), line.end - after.len()))
            .filter(|span| !span.is_empty())
    };
    let runs: Vec<Span> = sheet.lines().into_iter().filter_map(run).collect();
    for (long, arrow) in DRAWN_OUT {
        let places: Vec<_> = runs.iter().filter(|&&run| sheet.get(run).starts_with(long)).collect();
        if places.len() > 3 && 5 * places.len() >= 4 * runs.len() {
            return places.into_iter().for_each(|run| {
                sheet.put(Span::new(run.start, run.start + long.len()), arrow, Role::Operator)
            });
        }
    }
}

pub(super) const LONG_ARROWS: Habit = Habit {
    stage: Stage::Markup(shorten_arrows),
    message: SILENT,
    example: example("S ----> a T\nT -> b", "S -> a T\nT -> b"),
};

/// Puts the usual arrow for one that is longer, as `---->` and `::==` are.
fn shorten_arrows(Cleaning { sheet, stated, .. }: Cleaning) {
    if !is_arrow_usual(stated) {
        return;
    }
    for line in sheet.lines() {
        let Some(all) = after_name(sheet.get(line).trim_start_matches(['#', ' '])) else {
            continue;
        };
        let rest = all.trim_start();
        let is_spaced = rest.len() < all.len();
        if let Some((arrow, after)) = long_arrow(rest).or(long_equals(rest).filter(|_| is_spaced)) {
            sheet.put(
                Span::new(line.end - rest.len(), line.end - after.len()),
                arrow,
                Role::Operator,
            );
        }
    }
}

pub(super) const SPACED_ARROWS: Habit = Habit {
    stage: Stage::Markup(close_arrows),
    message: SILENT,
    example: example("S ::= a T\nT ::= b U\nU : := c", "S -> a T\nT -> b U\nU -> c"),
};

/// Takes the spaces out of an arrow such as `: :=`, if most rules have it without.
fn close_arrows(Cleaning { sheet, stated, .. }: Cleaning) {
    if !is_arrow_usual(stated) {
        return;
    }
    let lines = sheet.lines();
    let arrows: Vec<_> =
        lines.iter().filter_map(|&line| Some(heads::head(sheet.get(line), None)?.arrow)).collect();
    let is_usual =
        |arrow: &&str| 2 * arrows.iter().filter(|other| other == arrow).count() > arrows.len();
    let Some(arrow) = ["::=", ":=", "->"].into_iter().find(is_usual) else { return };
    for line in lines {
        let Some(rest) = after_name(sheet.get(line)).map(str::trim_start) else { continue };
        let after = arrow.chars().try_fold(rest, |rest, sign| rest.trim_start().strip_prefix(sign));
        if let Some(after) = after.filter(|remainder| rest.len() - remainder.len() > arrow.len()) {
            sheet.put(
                Span::new(line.end - rest.len(), line.end - after.len()),
                arrow,
                Role::Operator,
            );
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

/// Like [`long_arrow`], for the slips of `::=`. If a bar comes next, the slip's last sign is a terminal.
fn long_equals(text: &str) -> Option<(&'static str, &str)> {
    [("::==", "::="), (":==", ":="), ("::-", "::"), ("=::", "::=")].into_iter().find_map(
        |(long, arrow)| {
            let after = text
                .strip_prefix(long)
                .filter(|rest| rest.chars().next().is_none_or(char::is_whitespace))?;
            // At the line's end, `::==` may be a rule for the sign.
            let is_arrow =
                if after.is_empty() { long == ":==" } else { !after.trim_start().starts_with('|') };
            is_arrow.then_some((arrow, after))
        },
    )
}

/// An arrow other than `->` that a directive names must stay as it is written.
pub(super) fn is_arrow_usual(stated: &Stated) -> bool {
    stated.arrow.as_ref().is_none_or(|arrow| arrow.as_deref() == Some("->"))
}
