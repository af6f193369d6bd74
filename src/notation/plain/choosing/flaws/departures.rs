//! Where a file departs from what it does elsewhere, if it is read as the draft has it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::Case;
use super::flaw::{Detector, Flaw, LIKE_ACTION, LIKE_EPSILON, NO_WARNING, Warning, Wording};
use super::outliers;
use crate::notation::plain::layout::ends;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::reading::{Operators, Reading};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::plain::model::{empty, literal};
use crate::notation::plain::right_sides::{Draft, actions, aliases, exits, runs};
use crate::notation::syntax::{self, Alternative, Atom, Item, Repeat, Rule};
use crate::source::Span;

const LIKE_BAR: Warning = |case, _| {
    (case.page.stated.bar.is_none()).then_some(Wording::new(
        "this looks like a bar, but is read as a terminal",
        "if it parts alternatives, add the line %bar ||",
    ))
};

/// The rows are in the order in which they are warned of.
pub(super) static FLAWS: &[&Flaw] = &[
    // What looks like an annotation is taken for symbols.
    &Flaw {
        weight: 4,
        find: Detector::Annotations,
        warning: |_, _| {
            Some(Wording::new(
                "this looks like {}, but is read as part of the rule",
                "put it in quotes if it is, and else remove it and its like",
            ))
        },
    },
    // Nothing stands beside a bar, where other rules write ε out.
    &Flaw {
        weight: 6,
        find: Detector::Places(|&Case { page, draft, .. }| {
            unwritten_epsilons(page, draft).collect()
        }),
        warning: |_, _| {
            Some(Wording::new(
                "an empty alternative is read here, though none is written",
                "if one is meant, write ε; if the bar is a terminal, put it in quotes",
            ))
        },
    },
    // `e1` and `e2` are terminals, where `e` is a rule.
    &Flaw {
        weight: 6,
        find: Detector::Places(|&Case { page, draft, .. }| subscripts(page, draft)),
        warning: NO_WARNING,
    },
    // A name in angle brackets is a rule's but for its case or accents.
    &Flaw {
        weight: 3,
        find: Detector::Places(|&Case { page, draft, .. }| aliases::angled(draft.sides(page))),
        warning: NO_WARNING,
    },
    // The list of terminals above the rules lacks a terminal that the rules have.
    &Flaw {
        weight: 0,
        find: Detector::Places(|&Case { page, draft, .. }| {
            unlisted(page, draft).into_iter().collect()
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this is not among the symbols listed above, but is read as a terminal",
                "if it is an action symbol, remove it and its like",
            ))
        },
    },
    // A `||` is a terminal, in a file where no rule has a choice.
    &Flaw {
        weight: 3,
        find: Detector::Places(|&Case { page, draft, .. }| double_bars(page, draft).collect()),
        warning: LIKE_BAR,
    },
    // Many different numbers in parentheses are taken for terminals.
    &Flaw {
        weight: 6,
        find: Detector::Places(|&Case { page, draft, .. }| {
            match draft.reading.actions.contains(&'(') {
                true => Vec::new(),
                false => actions::numbered(page, draft.parts(page)),
            }
        }),
        warning: LIKE_ACTION,
    },
    // A rule ends in a `;` or `.` that the rest of the file shows to be no terminal.
    &Flaw {
        weight: 10,
        find: Detector::Places(|&Case { page, draft, .. }| {
            loose_ends(page, draft).into_iter().flat_map(|(_, places)| places).collect()
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this looks like the end of its rule, but is read as a terminal",
                "put it in quotes if it is one, and else remove it",
            ))
        },
    },
    // A keyword between spaces is taken letter by letter.
    &Flaw {
        weight: 20,
        find: Detector::Places(|&Case { page, draft, .. }| spelled_out(page, draft)),
        warning: outliers::LIKE_WORD,
    },
    // A `||` is a terminal, in a language that has no `&&`.
    &Flaw {
        weight: 0,
        find: Detector::Places(|&Case { page, draft, .. }| {
            lone_or(page, draft).into_iter().collect()
        }),
        warning: LIKE_BAR,
    },
    // A rule has no right side, as if it were only there to name a token.
    &Flaw {
        weight: 0,
        find: Detector::Places(|&Case { page, draft, .. }| {
            hollow(page, draft).into_iter().collect()
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this rule has no right side, so it derives only the empty string",
                "if it is meant to, write ε; if it names a token, take the rule out",
            ))
        },
    },
    // Many terminals are the same word with a number.
    &Flaw {
        weight: 0,
        find: Detector::Places(|&Case { draft, .. }| numbered(draft).into_iter().collect()),
        warning: LIKE_ACTION,
    },
    // A rule starts with itself under `*` or `+`.
    &Flaw {
        weight: 15,
        find: Detector::Places(|&Case { draft, .. }| self_repeats(draft).collect()),
        warning: NO_WARNING,
    },
];

/// Terminals that stand where the empty string would.
pub(super) static EMPTY_STRINGS: &[&Flaw] = &[
    // A doubtful spelling of ε ends a list. It counts twice where keywords have quotes.
    &Flaw {
        weight: 6,
        find: Detector::Places(|&Case { page, draft, .. }| {
            let stands_out = page.quoting.has_signs() && draft.evidence.quotes_any_word();
            exits::suspects(&draft.rules, &draft.epsilons).repeat(1 + usize::from(stands_out))
        }),
        warning: LIKE_EPSILON,
    },
    // Any other terminal is only ever the way out of a list.
    &Flaw {
        weight: 0,
        find: Detector::Places(|&Case { draft, .. }| {
            let may_be_empty = |word: &str| {
                draft.epsilons.iter().any(|known| known == word) || empty::is_spelled_out(word)
            };
            let unknown =
                exits::unknown(&draft.rules).into_iter().map(|(.., first)| first).collect();
            [
                unknown,
                exits::loners(&draft.rules, &draft.names),
                exits::lone_dots(&draft.rules),
                exits::lone_words(&draft.rules, may_be_empty),
            ]
            .concat()
        }),
        warning: LIKE_EPSILON,
    },
];

fn is_unwritten(page: &Page, alternative: &Alternative) -> bool {
    alternative.items.is_empty() && page.sheet.get(alternative.span) == "|"
}

/// The alternatives that are nothing at all beside a bar, in a file that has a way to write ε.
fn unwritten_epsilons<'a>(page: &'a Page, draft: &'a Draft) -> impl Iterator<Item = Span> + 'a {
    let all = || {
        draft
            .rules
            .iter()
            .flat_map(|rule| rule.alternatives.iter().map(move |alternative| (rule, alternative)))
    };
    let is_blank = |(rule, alternative): &(&Rule, &Alternative)| {
        is_unwritten(page, alternative)
            || matches!(&rule.alternatives[..], [_, next, ..] if alternative.span == rule.span && !page.sheet.written(Span::new(rule.span.end, next.span.start.max(rule.span.end))).contains(['*', '{']))
    };
    let has_sign = ((draft.operators == Operators::All || draft.evidence.marks_options())
        && draft.layout.rules.iter().all(|rule| !rule.is_ended))
        || all().any(|entry| {
            entry.1.items.is_empty()
                && entry.1.span != entry.0.span
                && !is_blank(&entry)
                && !entry.1.span.is_empty()
        });
    // Where options have brackets, nobody starts a list of alternatives with an empty one.
    let has_options = draft.operators == Operators::All && draft.evidence.brackets.is_some();
    all()
        .filter(move |entry| {
            (has_sign || (has_options && entry.1.span == entry.0.span) || lists_characters(entry.0))
                && entry.1.items.is_empty()
                && is_blank(entry)
        })
        .map(|(_, alternative)| alternative.span)
}

fn lists_characters(rule: &Rule) -> bool {
    let is_one = |alternative: &&Alternative| matches!(&alternative.items[..], [Item::Atom(Atom::Bare(text) | Atom::Quoted(text), _)] if text.chars().count() == 1);
    rule.alternatives.iter().take(12).filter(is_one).count() > 9
}

/// Rules are capitals, and every right side of several symbols has two with no space between them.
pub(crate) fn glues_symbols(page: &Page, draft: &Draft) -> bool {
    let is_run =
        |piece: &Piece| matches!(&piece.kind, Kind::Word(word) if runs::is_run(word, &draft.names));
    draft.names.all_capitals
        && !draft.evidence.quotes_any_sign()
        && !draft.evidence.quotes_any_word()
        && draft.parts(page).all(|pieces| {
            pieces.len() < 2
                || pieces.iter().any(is_run)
                || pieces.windows(2).any(|two| two[0].touches(&two[1]))
        })
}

/// The keywords that are taken letter by letter, though they have spaces around them.
fn spelled_out(page: &Page, draft: &Draft) -> Vec<Span> {
    let is_apart = |line: &[Piece], at: usize| {
        let near = &line[at.saturating_sub(1)..line.len().min(at + 2)];
        line.len() > 1 && !near.windows(2).any(|two| two[0].touches(&two[1]))
    };
    let lines = draft.parts(page).filter(|_| draft.reading.is_unspaced);
    let places = lines.flat_map(|line| (0..line.len()).map(move |at| (line, at)));
    let found = places
        .filter(|&(line, at)| runs::is_keyword(&line[at], &draft.names) && is_apart(line, at));
    found.map(|(line, at)| line[at].span).collect()
}

/// The first terminal that the lines above the rules leave out, if they are a list of the symbols.
fn unlisted(page: &Page, draft: &Draft) -> Option<Span> {
    let above = Span::new(0, draft.layout.rules.first()?.span.start);
    let listed: FxHashSet<&str> = (page.pieces(above).iter())
        .filter_map(|piece| match &piece.kind {
            Kind::Word(word) | Kind::Quoted(word) | Kind::Angled(word) => Some(word.as_str()),
            _ => None,
        })
        .collect();
    let atoms = draft.rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let mut seen = FxHashSet::default();
    let words = atoms.filter_map(|(atom, span, _)| match atom {
        Atom::Bare(text) if text.starts_with(char::is_alphabetic) && seen.insert(text) => {
            Some((text, span))
        }
        _ => None,
    });
    let (known, unknown): (Vec<_>, Vec<_>) =
        words.partition(|&(word, _)| listed.contains(word.as_str()));
    let others = listed.iter().filter(|&&word| !draft.names.rules.contains(word)).count();
    unknown.first().filter(|_| known.len() > 4 && 2 * known.len() > others).map(|&(_, span)| span)
}

/// The places where a rule starts by repeating itself, as in `E -> E+ T`.
pub(crate) fn self_repeats(draft: &Draft) -> impl Iterator<Item = Span> {
    draft.rules.iter().flat_map(|rule| {
        rule.alternatives.iter().filter_map(|alternative| match &alternative.items[..] {
            [Item::Group(inner, Repeat::Any | Repeat::AtLeastOnce, span), _, ..] => {
                let is_own = matches!(&inner[..], [only] if matches!(&only.items[..], [Item::Atom(Atom::Rule(name), _)] if *name == rule.name));
                is_own.then_some(*span)
            }
            _ => None,
        })
    })
}

/// The first terminal among others that is one of a numbered series, as `ACTION7` is.
fn numbered(draft: &Draft) -> Option<Span> {
    let mut series = FxHashMap::<&str, (Span, FxHashSet<&str>)>::default();
    for (atom, span, is_alone) in
        draft.rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives))
    {
        let Atom::Bare(text) = atom else { continue };
        let stem = text
            .trim_start_matches('<')
            .split(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or_default();
        if !is_alone
            && !stem.is_empty()
            && text.contains(|c: char| c.is_ascii_digit())
            && !draft.names.is_token(text)
        {
            series.entry(stem).or_insert((span, FxHashSet::default())).1.insert(text);
        }
    }
    series
        .into_values()
        .filter(|(_, members)| members.len() > 5)
        .map(|(first, _)| first)
        .min_by_key(|span| span.start)
}

/// Each bare `||` that is a terminal, unless the reading has a bar of its own.
fn bare_ors<'a>(page: &'a Page, draft: &'a Draft) -> impl Iterator<Item = Span> + 'a {
    let pieces = draft.parts(page).filter(|_| draft.reading.bar.is_none()).flatten();
    let spans = pieces.filter(|piece| piece.kind != Kind::Bar).map(|piece| piece.span);
    spans.filter(|&span| page.sheet.get(span) == "||")
}

/// Each bare `||` that is a terminal, if no rule has a bar or a second line.
fn double_bars<'a>(page: &'a Page, draft: &'a Draft) -> impl Iterator<Item = Span> + 'a {
    let lacks_choice = draft.parts(page).count() == draft.names.rules.len()
        && draft.parts(page).flatten().all(|piece| piece.kind != Kind::Bar);
    lacks_choice.then(|| bare_ors(page, draft)).into_iter().flatten()
}

/// The first, in a language that has no `&&`.
fn lone_or(page: &Page, draft: &Draft) -> Option<Span> {
    bare_ors(page, draft).next().filter(|_| !page.sheet.text.contains("&&"))
}

/// The first rule that has nothing at all on its one right side, in a file that quotes its terminals, or
/// only a line comment that does not speak of ε.
fn hollow(page: &Page, draft: &Draft) -> Option<Span> {
    let is_unexplained = |rule: &RawRule| {
        let rest = page.sheet.written(Span::new(rule.span.end, page.sheet.text.len()));
        let line = literal::first(rest, 200).lines().next().unwrap_or_default();
        let has_comment = draft.reading.comments.iter().any(|marker| line.contains(marker));
        match line.contains(char::is_alphabetic) {
            true => has_comment && !page.quoting.has_signs() && !empty::is_spoken_of(line),
            false => page.quoting.has_signs(),
        }
    };
    let mut counts = FxHashMap::<&str, usize>::default();
    draft.layout.rules.iter().for_each(|rule| *counts.entry(&rule.name).or_default() += 1);
    let is_it = |rule: &&RawRule| {
        rule.body.iter().all(|part| part.0.is_empty())
            && is_unexplained(rule)
            && counts[rule.name.as_str()] == 1
            && !empty::is_spoken_of(&rule.name)
    };
    draft.layout.rules.iter().find(is_it).map(|rule| rule.span)
}

/// The words that are a rule's name with a digit, if some rule is there with both 1 and 2.
pub(crate) fn subscripts(page: &Page, draft: &Draft) -> Vec<Span> {
    let pieces = draft.parts(page).flatten().filter(|_| !draft.reading.has_subscripts);
    let found: Vec<_> = pieces
        .filter_map(|piece| Some((draft.names.subscripted_rule(piece)?, piece.span)))
        .collect();
    let seen: FxHashSet<_> = found.iter().map(|&(subscripted, _)| subscripted).collect();
    let is_habit = seen.iter().any(|&(name, digit)| digit == 1 && seen.contains(&(name, 2)))
        && !draft.names.has_numbers
        && !draft.reading.is_unspaced;
    found.into_iter().map(|(_, span)| span).filter(|_| is_habit).collect()
}

/// Each sign that looks like the end of some rules but is read as a terminal, with its places.
pub(crate) fn loose_ends(page: &Page, draft: &Draft) -> Vec<(char, Vec<Span>)> {
    let Reading { terminator, ends_some, .. } = draft.reading;
    let is_open = page.stated.terminator.is_none() && terminator.or(ends_some).is_none();
    let signs = ends::OCCASIONAL.into_iter().filter(|_| is_open);
    let found = signs.map(|sign| (sign.0, ends::suspects(page, &draft.layout.rules, sign)));
    found.filter(|(_, places)| !places.is_empty()).collect()
}
