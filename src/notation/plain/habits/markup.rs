//! Rules that are copied from LaTeX, HTML, Markdown or CSV, with the mark-up still in them.

use rustc_hash::FxHashSet;

use super::habit::{Cleaning, Habit, SILENT, Stage, example, once, phrase};
use super::left_sides;
use crate::grammar::Role;
use crate::notation::plain::model::advice::{self, QUOTE_THEM};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::{empty, heads, literal};
use crate::source::Span;

/// LaTeX's commands, each with a plain spelling that is no longer.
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

/// What the plain spelling of one of LaTeX's commands is taken for.
fn role_of(plain: &str) -> Role {
    match plain {
        "" => Role::Ignored,
        "ε" => Role::Empty,
        _ => Role::Operator,
    }
}

pub(super) const LATEX_SUBSCRIPTS: Habit = Habit {
    stage: Stage::Markup(strip_subscripts),
    message: SILENT,
    example: example("S -> a X_{1}\nX_{1} -> b", "S -> a X1\nX1 -> b"),
};

/// Makes `X3` of LaTeX's `X_{3}`, if a left side is written so.
fn strip_subscripts(Cleaning { sheet, stated, .. }: Cleaning) {
    if !left_sides::is_arrow_usual(stated) {
        return;
    }
    let digits = |rest: &str| {
        let inner = literal::bracketed(rest.strip_prefix('_')?, '{', b'}', 5)?;
        inner.parse::<u16>().is_ok().then(|| inner.to_string())
    };
    let has_one = |&line: &Span| {
        let rest = sheet.get(line).trim_start_matches(char::is_alphabetic);
        digits(rest).is_some_and(|number| {
            heads::strong_arrow(rest[number.len() + 3..].trim_start()).is_some()
        })
    };
    if sheet.lines().iter().any(has_one) {
        let sides: FxHashSet<String> = sheet
            .lines()
            .iter()
            .filter_map(|&line| sheet.get(line).split_inclusive('}').next())
            .filter_map(|side| Some(side.get(side.find("_{")?.checked_sub(1)?..)?.into()))
            .collect();
        let subscripts = sheet
            .text
            .match_indices("_{")
            .filter_map(|(at, _)| Some((at, digits(&sheet.text[at..])?)));
        for (at, digits) in subscripts.collect::<Vec<_>>() {
            let end = at + digits.len() + 3;
            // A name such as `X_{3}` that has no rule gets angle brackets, or it might be read as `X` and a
            // digit.
            match sheet.text[..at].chars().next_back().filter(char::is_ascii_uppercase) {
                Some(letter) if !sides.contains(&sheet.text[at - 1..end]) => sheet.put(
                    Span::new(at - 1, end),
                    &format!("<{letter}{digits}>"),
                    Role::Nonterminal,
                ),
                _ => sheet.put(Span::new(at, end), &digits, Role::Nonterminal),
            }
        }
    }
}

pub(super) const LATEX_FORMULAS: Habit = Habit {
    stage: Stage::Markup(strip_formulas),
    message: SILENT,
    example: example("S -> a S | $\\lambda$", "S -> a S | ε"),
};

/// One of LaTeX's signs between dollars, as in `$\lambda$`, is that sign in any file.
fn strip_formulas(Cleaning { sheet, stated, .. }: Cleaning) {
    if !left_sides::is_arrow_usual(stated) {
        return;
    }
    let formula = |(at, _): (usize, _)| {
        let rest = &sheet.text[at + 1..];
        let (after, plain) = LATEX[..9].iter().find_map(|&(spelling, replacement)| {
            Some((rest.strip_prefix(spelling)?, replacement))
        })?;
        let after = after.strip_prefix(' ').unwrap_or(after).strip_prefix('$')?;
        let is_quoted = sheet.text[..at].ends_with(['"', '\'']);
        (!is_quoted).then(|| (Span::new(at, sheet.text.len() - after.len()), plain))
    };
    let formulas: Vec<_> = sheet.text.match_indices("$\\").filter_map(formula).collect();
    formulas.into_iter().for_each(|(span, plain)| sheet.put(span, plain, role_of(plain)));
}

pub(super) const LATEX_COMMANDS: Habit = Habit {
    stage: Stage::Markup(strip_commands),
    message: phrase("{}"),
    example: example("S \\to a S \\mid \\textbf{b}", "S -> a S | b"),
};

/// In a file with LaTeX's arrows, puts plain signs for its commands, and drops those of type faces.
fn strip_commands(Cleaning { sheet, stated, found }: Cleaning) {
    if !left_sides::is_arrow_usual(stated) {
        return;
    }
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
    found.throughout("LaTeX");
    let mut at = 0;
    while let Some(offset) = sheet.text[at..].find(['\\', '&']) {
        at += offset;
        let rest = &sheet.text[at..];
        let command = 1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let known = LATEX.iter().find(|&&(spelling, _)| {
            rest.starts_with(spelling) && (spelling.len() >= command || spelling == "&")
        });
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
        sheet.put(Span::new(at, at + length), &plain, role_of(&plain));
        at += length;
    }
}

const BREAKS: [&str; 4] = ["<br>", "<br/>", "<br />", "</br>"];

pub(super) const HTML_BREAKS: Habit = Habit {
    stage: Stage::Markup(strip_breaks),
    message: once("passed over, here and below: HTML's line break", QUOTE_THEM),
    example: example("S -> a T<br>\nT -> b<br>", "S -> a T\nT -> b"),
};

fn strip_breaks(Cleaning { sheet, found, .. }: Cleaning) {
    for place in breaks(sheet) {
        found.at(place);
        sheet.blank(place, Role::Ignored);
    }
}

/// Each `<br>` that ends a line, if most lines end so.
fn breaks(sheet: &Sheet) -> Vec<Span> {
    let end = |&line: &Span| {
        let tag = BREAKS.iter().find(|tag| sheet.get(line).ends_with(*tag))?;
        Some(Span::new(line.end - tag.len(), line.end))
    };
    let lines = sheet.lines();
    let ends: Vec<Span> = lines.iter().filter_map(end).collect();
    let has_rule = lines.iter().any(|&line| sheet.get(line).starts_with("<br> :"));
    if ends.len() > 1 && 2 * ends.len() > lines.len() && !has_rule { ends } else { Vec::new() }
}

pub(super) const MARKDOWN_STARS: Habit = Habit {
    stage: Stage::Markup(strip_stars),
    message: once("passed over, here and below: Markdown's stars", QUOTE_THEM),
    example: example("**S** -> a **T**\n**T** -> b", "S -> a T\nT -> b"),
};

fn strip_stars(Cleaning { sheet, found, .. }: Cleaning) {
    for place in stars(sheet) {
        found.at(place);
        sheet.blank(place, Role::Ignored);
    }
}

/// The stars around each `**name**` and `*name*`, if several left sides have them.
fn stars(sheet: &Sheet) -> Vec<Span> {
    let is_side = |line: &&Span| {
        let text = sheet.get(**line);
        starred(text)
            .is_some_and(|(_, length)| heads::strong_arrow(text[length..].trim_start()).is_some())
    };
    let (lines, mut places, mut at) = (sheet.lines(), Vec::new(), 0);
    if lines.iter().filter(is_side).count() < 2 {
        return places;
    }
    while let Some(start) = sheet.text[at..].find('*').map(|found| at + found) {
        at = start + 1;
        if let Some((count, length)) = starred(&sheet.text[start..]) {
            at = start + length;
            places.extend([Span::new(start, start + count), Span::new(at - count, at)]);
        }
    }
    places
}

/// How many stars the name that starts `text` has on each side, and its length with them.
fn starred(text: &str) -> Option<(usize, usize)> {
    let stars = ["**", "*"].into_iter().find(|mark| text.starts_with(mark))?;
    let rest = &text[stars.len()..];
    let length = Some(heads::word_length(rest)).filter(|&length| length > 0)?;
    let end = text.len() - rest[length..].trim_start_matches(heads::is_prime).len();
    text[end..].starts_with(stars).then_some((stars.len(), end + stars.len()))
}

pub(super) const BACKTICKS: Habit = Habit {
    stage: Stage::Markup(straighten_ticks),
    message: SILENT,
    example: example("S -> `a` S `b` | `c`", "S -> a S b | c"),
};

/// Makes quotes of backticks, if several words and signs stand between them.
fn straighten_ticks(Cleaning { sheet, .. }: Cleaning) {
    let mut pairs = Vec::new();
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
                pairs.push((
                    line.start + open,
                    line.start + at,
                    if inner.contains('"') { "'" } else { "\"" },
                ));
                at += 1;
            }
        }
    }
    for &(open, close, quote) in pairs.iter().filter(|_| pairs.len() > 2) {
        [open, close]
            .into_iter()
            .for_each(|at| sheet.put(Span::new(at, at + 1), quote, Role::Terminal));
    }
}

pub(super) const CSV_FIELDS: Habit = Habit {
    stage: Stage::Markup(unquote_fields),
    message: SILENT,
    example: example("S,\"a , T\"\nT,b S\nT,c", "S -> a , T\nT -> b S | c"),
};

/// A table that is saved as CSV has quotes around each right side with a comma in it.
fn unquote_fields(Cleaning { sheet, .. }: Cleaning) {
    let field = |line: Span| {
        let length = heads::name(sheet.get(line))?.1;
        sheet.get(line)[length..]
            .starts_with(',')
            .then(|| Span::new(line.start + length + 1, line.end))
    };
    let fields: Option<Vec<Span>> = sheet.lines().into_iter().map(field).collect();
    for field in fields.unwrap_or_default() {
        let inner = sheet.get(field).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        if inner.is_some_and(|field_text| field_text.contains(',') && !field_text.contains('"')) {
            [field.start, field.end - 1]
                .into_iter()
                .for_each(|at| sheet.blank(Span::new(at, at + 1), Role::Ignored));
        }
    }
}

pub(super) const EMPTY_IN_WORDS: Habit = Habit {
    stage: Stage::Markup(shorten_empties),
    message: phrase("{} is the empty string"),
    example: example("S -> a S | empty string", "S -> a S | ε"),
};

/// Puts ε for its name of two words, where that is all of an alternative and the file has no other.
fn shorten_empties(Cleaning { sheet, stated, found }: Cleaning) {
    if stated.epsilon.is_some() {
        return;
    }
    let has_other = ["ε", "eps"].iter().any(|spelling| sheet.text.contains(spelling));
    for phrase in empty::PHRASES.into_iter().filter(|_| !has_other) {
        let is_alone = |&at: &usize| {
            let before = sheet.text[..at].trim_end_matches([' ', '\t']);
            let after = sheet.text[at + phrase.len()..].trim_start_matches([' ', '\t', '\r']);
            (before.ends_with('|')
                || heads::arrows().any(|arrow| heads::is_strong(arrow) && before.ends_with(arrow)))
                && after.chars().next().is_none_or(|next| "|\n".contains(next))
        };
        let places: Vec<_> = sheet.text.match_indices(phrase).map(|(offset, _)| offset).collect();
        if !places.is_empty() && places.iter().all(is_alone) {
            found.throughout(phrase);
            places
                .into_iter()
                .for_each(|at| sheet.put(Span::new(at, at + phrase.len()), "ε", Role::Empty));
        }
    }
}

pub(super) const CODE_FENCES: Habit = Habit {
    stage: Stage::Markup(keep_fenced),
    message: once(
        "passed over, here and below: what is outside the blocks of code",
        "if it has rules, take the ``` lines out",
    ),
    example: example("Title: sums\n```\nS -> a T\nT -> b\n```", "S -> a T\nT -> b"),
};

/// In Markdown, the rules are in the blocks of code that have most of them.
fn keep_fenced(Cleaning { sheet, found, .. }: Cleaning) {
    let (mut is_inside, mut outside, mut rules) = (false, Vec::new(), [0, 0]);
    for line in sheet.lines() {
        let is_fence = sheet.get(line).starts_with("```");
        let has_head =
            heads::head(sheet.get(line), None).is_some_and(|head| !head.name.contains(' '));
        rules[usize::from(is_inside)] += usize::from(has_head);
        outside.extend((is_fence || !is_inside).then_some(line));
        is_inside ^= is_fence;
    }
    if rules[1] > rules[0] {
        found.at(outside[0]);
        outside.into_iter().for_each(|line| sheet.blank(line, Role::Ignored));
    }
}

pub(super) const CHECK_BOXES: Habit = Habit {
    stage: Stage::Markup(strip_check_boxes),
    message: once("passed over, here and below: a check box", advice::QUOTE_THEM),
    example: example("[x] S -> a T\n[ ] T -> b U\n[x] U -> c", "S -> a T\nT -> b U\nU -> c"),
};

/// Where most left sides have a `[ ]` or `[x]` before them, so may the alternatives.
fn strip_check_boxes(Cleaning { sheet, found, .. }: Cleaning) {
    let is_box = |text: &str| ["[ ] ", "[x] ", "[X] "].iter().any(|mark| text.starts_with(mark));
    let lines = sheet.lines();
    let has_head = |text: &str| heads::head(text.trim_start(), None).is_some();
    let texts = || lines.iter().map(|&line| sheet.get(line));
    let boxed = texts().filter(|text| is_box(text) && has_head(&text[3..])).count();
    if boxed < 3 || boxed < texts().filter(|text| has_head(text)).count() {
        return;
    }
    let mut boxes = Vec::new();
    for &line in &lines {
        let text = sheet.get(line);
        let rule = if is_box(text) { text[3..].trim_start() } else { text };
        let body = match heads::head(rule, None) {
            Some(head) => &rule[head.body..],
            None => rule.trim_start_matches(['|', ':', '=', '-', '>']),
        };
        let places = [text, body.trim_start()].into_iter().filter(|rest| is_box(rest));
        boxes.extend(places.map(|rest| line.end - rest.len()).map(|at| Span::new(at, at + 3)));
    }
    found.at(boxes[0]);
    boxes.into_iter().for_each(|span| sheet.blank(span, Role::Ignored));
}
