//! Flaws in how the lines were made into rules: what is left over, cut off or joined amiss.

use super::case::Case;
use super::flaw::{Detector, Flaw, LIKE_ACTION, NO_WARNING, Warning, Wording};
use crate::notation::plain::layout::{comments, wraps};
use crate::notation::plain::model::heads;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Piece};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::plain::right_sides::{actions, gather};
use crate::source::Span;

const LIKE_COMMENT: Warning = |case, _| {
    (case.page.stated.comment.is_none() && !case.draft.reading.actions.contains(&'#')).then_some(
        Wording::new(
            "this looks like a comment, but is read as terminals",
            "if it is one, name its marker in a line %comment",
        ),
    )
};

/// The rows are in the order in which they are warned of.
pub(super) static FLAWS: &[&Flaw] = &[
    // A bracket has no partner, so that its rule is no EBNF.
    &Flaw {
        weight: 6,
        find: Detector::Places(|&Case { draft, .. }| {
            draft
                .faults
                .iter()
                .filter(|fault| fault.bracket.is_some())
                .map(|fault| fault.error.span)
                .collect()
        }),
        warning: NO_WARNING,
    },
    // A line that looks like a rule is passed over.
    &Flaw { weight: 30, find: Detector::Places(|case| strays(case, true)), warning: NO_WARNING },
    // Any other line is passed over.
    &Flaw { weight: 6, find: Detector::Places(|case| strays(case, false)), warning: NO_WARNING },
    // What reads like a comment is taken for symbols.
    &Flaw {
        weight: 7,
        find: Detector::Places(|case| marked(case, |place| place.is_comment && !place.is_dropped)),
        warning: LIKE_COMMENT,
    },
    // What reads like symbols is taken for a comment.
    &Flaw {
        weight: 6,
        find: Detector::Places(|case| marked(case, |place| !place.is_comment && place.is_dropped)),
        warning: |case, _| {
            (case.page.stated.comment.is_none()).then_some(Wording::new(
                "this is read as a comment, though it could be symbols",
                "if its marker is a terminal, put it in quotes",
            ))
        },
    },
    // A comment marker is taken for a terminal, though the words after it stand nowhere else.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| {
            marked(case, |place| !place.is_comment && !place.is_dropped && place.has_fresh_words)
        }),
        warning: LIKE_COMMENT,
    },
    // A final `-> word` is taken for symbols.
    &Flaw { weight: 6, find: Detector::Places(labels), warning: NO_WARNING },
    // A rule lacks the terminator. Each of its lines that starts with no bar counts.
    &Flaw {
        weight: 15,
        find: Detector::Rule(|case, rule| {
            let lines =
                rule.body.iter().filter(|(line, _)| !case.page.sheet.get(*line).starts_with('|'));
            if is_unterminated(case, rule) { lines.count() } else { 0 }
        }),
        warning: |case, _| {
            (case.draft.reading.arrow.is_none()).then_some(Wording::new(
                "this is read as a rule, though it does not end as the others do",
                "if it only names the start symbol, put %start before it",
            ))
        },
    },
    // The last line of such a rule starts with a symbol at the margin.
    &Flaw {
        weight: 0,
        find: Detector::Places(runs_on),
        warning: |_, _| {
            Some(Wording::new(
                "this line is read as more of the rule above, which does not end as the others do",
                "end that rule; if the line is no part of it, make it a comment",
            ))
        },
    },
    // Code in braces is taken for symbols.
    &Flaw {
        weight: 6,
        find: Detector::Places(|&Case { page, draft, .. }| {
            let parts = draft.parts(page).filter(|_| !draft.reading.actions.contains(&'{'));
            parts.flat_map(|part| actions::all(page, part, '{')).collect()
        }),
        warning: LIKE_ACTION,
    },
    // A line that stands apart from a rule is read as more of it.
    &Flaw {
        weight: 7,
        find: Detector::Places(|&Case { page, draft, .. }| {
            draft.layout.rules.iter().flat_map(|rule| swallowed(page, rule)).collect()
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this line is read as more of the rule above",
                "if it is not, end that rule, or make the line a comment",
            ))
        },
    },
    // Under a weak arrow, a line of a right side is a rule with a strong one.
    &Flaw { weight: 30, find: Detector::Rule(inner_rules), warning: NO_WARNING },
    // A rule has a strong arrow, and the reading has a weak one.
    &Flaw {
        weight: 10,
        find: Detector::Rule(|case, rule| {
            usize::from(is_weak(case) && heads::strong_arrow(after_name(case, rule)).is_some())
        }),
        warning: NO_WARNING,
    },
    // A rule has another arrow than the reading.
    &Flaw {
        weight: 1,
        find: Detector::Rule(|case, rule| usize::from(has_other_arrow(case, rule))),
        warning: NO_WARNING,
    },
    // A left side with no arrow has the right side glued to it.
    &Flaw {
        weight: 0,
        find: Detector::Rule(|case, rule| {
            let is_glued = case.page.sheet.text[rule.span.end..]
                .starts_with(|c: char| !c.is_whitespace() && !"|<".contains(c));
            usize::from(case.draft.reading.arrow.is_none() && is_glued && !rule.angled)
        }),
        warning: |case, _| {
            (case.page.stated.arrow.is_none()).then_some(Wording::new(
                "this is read as a left side, though no arrow or space comes after it",
                "give each rule a line, and name its arrow in a line %arrow",
            ))
        },
    },
    // A rule starts with an empty alternative that is not written out. That is rarer still beside many others.
    &Flaw {
        weight: 4,
        find: Detector::Rule(|case, rule| match rule.body.len() {
            _ if case.draft.reading.bar_leads || !rule.starts_with_bar(case.page) => 0,
            0..=2 => 0,
            3 => 1,
            _ => 3,
        }),
        warning: |case, _| {
            (case.draft.reading.terminator.is_none()).then_some(Wording::new(
                "the bar before this rule's first alternative is read as coming after an empty one",
                "if it does, write ε there, and else remove the bar",
            ))
        },
    },
    // A rule ends in a `;` or `.` that is taken for a terminal. It counts twice where signs have quotes.
    &Flaw {
        weight: 4,
        find: Detector::Rule(|case, rule| {
            usize::from(is_terminated(case, rule))
                * (1 + usize::from(case.draft.evidence.quotes_any_sign()))
        }),
        warning: NO_WARNING,
    },
    // The lines under a left side that stands alone are run together.
    &Flaw {
        weight: 5,
        find: Detector::Rule(|case, rule| {
            let reading = &case.draft.reading;
            usize::from(
                !reading.lists_lines
                    && reading.terminator.is_none()
                    && looks_listed(case, rule) == Some(true),
            )
        }),
        warning: NO_WARNING,
    },
    // The lines of a wrapped rule are taken for alternatives.
    &Flaw {
        weight: 7,
        find: Detector::Rule(|case, rule| {
            usize::from(case.draft.reading.lists_lines && looks_listed(case, rule) == Some(false))
        }),
        warning: NO_WARNING,
    },
    // A line goes on with the alternative before it, with nothing to show that it should.
    &Flaw {
        weight: 0,
        find: Detector::Rule(|case, rule| usize::from(is_doubtfully_wrapped(case, rule))),
        warning: |case, _| {
            (case.page.stated.line_alternatives.is_none()).then_some(Wording::new(
                "this rule's lines are joined into one alternative",
                "start each alternative with a bar, or add the line %lines alternatives",
            ))
        },
    },
];

/// The lines that are passed over and look like rules, or with `like_rules` false, the others.
fn strays(case: &Case, like_rules: bool) -> Vec<Span> {
    let page = case.page;
    let is_rule = |stray: Span| {
        // One weak arrow is no better than another that has terminals in quotes after it.
        let has_quotes = is_weak(case) && pieces::has_quoted(page.pieces(stray));
        heads::head(page.sheet.get(stray), None)
            .filter(|head| head.body < stray.range().len() || page.is_used(&head.name))
            .is_some_and(|head| heads::is_strong(&head.arrow) || has_quotes)
    };
    case.draft.layout.strays.iter().copied().filter(|&stray| is_rule(stray) == like_rules).collect()
}

/// A place of a comment marker after the start of a line.
struct MarkerPlace {
    /// What follows reads like a comment.
    is_comment: bool,
    /// The reading takes the marker to start a comment.
    is_dropped: bool,
    has_fresh_words: bool,
}

/// The ends of lines from each comment marker that `is_flawed`.
fn marked(&Case { page, draft, .. }: &Case, is_flawed: fn(MarkerPlace) -> bool) -> Vec<Span> {
    let mut places = Vec::new();
    for marker in comments::USUAL {
        let has = |markers: &[String]| markers.iter().any(|known| known == marker);
        for &line in &page.lines {
            // What a comment holds is no evidence for another kind of comment.
            let comment =
                std::cell::LazyCell::new(|| comments::comment(page, line, &draft.reading));
            let all = comments::find(page, line, marker).into_iter();
            for found in all.filter(|found| comment.is_none_or(|start| found.at <= start)) {
                let place = MarkerPlace {
                    is_comment: found.is_prose
                        || (has(&page.markers) && !found.is_symbol && !found.is_among_symbols),
                    is_dropped: has(&draft.reading.comments),
                    has_fresh_words: found.has_fresh_words && !found.is_among_symbols,
                };
                places.extend(is_flawed(place).then(|| Span::new(found.at, line.end)));
            }
        }
    }
    places
}

fn labels(&Case { page, draft, .. }: &Case) -> Vec<Span> {
    let reading = &draft.reading;
    let is_open = !reading.has_labels && reading.arrow.as_ref().is_some_and(|arrow| arrow != "->");
    page.lines
        .iter()
        .copied()
        .filter(|&line| is_open && comments::label(page.pieces(line)).is_some())
        .collect()
}

fn is_unterminated(case: &Case, rule: &RawRule) -> bool {
    let (rules, Some(sign)) = (&case.draft.layout.rules, case.draft.reading.terminator) else {
        return false;
    };
    // Where the sign is a terminal in quotes, a rule with no bare one at its end has only lost it.
    let needs_end = !case.page.quotes(sign) || 3 * case.ended < rules.len();
    let ends_list = sign == ',' && rules.last().is_some_and(|last| last.span == rule.span);
    !rule.is_ended
        && !ends_list
        && !rule.body.iter().all(|(line, _)| line.is_empty())
        && (needs_end || rule.body.len() > 1)
}

fn runs_on(case: &Case) -> Vec<Span> {
    let last_line = |rule: &RawRule| {
        let [.., _, (last, false)] = rule.body[..] else { return None };
        (is_unterminated(case, rule)
            && case.page.sheet.indent(last) == 0
            && case.page.pieces(last).first().is_some_and(Piece::is_symbol))
        .then_some(last)
    };
    case.draft.layout.rules.iter().filter_map(last_line).collect()
}

/// Whether the reading has an arrow that is often something else, as `:` is.
fn is_weak(case: &Case) -> bool {
    case.draft.reading.arrow.as_deref().is_some_and(|arrow| !heads::is_strong(arrow))
}

fn inner_rules(case: &Case, rule: &RawRule) -> usize {
    let is_rule = |&&(line, _): &&(Span, bool)| {
        heads::head(case.page.sheet.get(line), None).is_some_and(|head| {
            heads::is_strong(&head.arrow) && !head.name.contains(' ') && head.name != rule.name
        })
    };
    if is_weak(case) { rule.body.iter().filter(is_rule).count() } else { 0 }
}

fn after_name<'a>(case: &Case<'a>, rule: &RawRule) -> &'a str {
    case.page.sheet.text[rule.span.end..].trim_start()
}

fn has_other_arrow(case: &Case, rule: &RawRule) -> bool {
    case.draft.reading.arrow.as_deref().is_some_and(|arrow| match is_weak(case) {
        true => !after_name(case, rule).starts_with(arrow),
        false => heads::strong_arrow(after_name(case, rule)).is_none(),
    })
}

fn is_terminated(case: &Case, rule: &RawRule) -> bool {
    case.draft.reading.terminator.is_none()
        && rule.body.last().is_some_and(|&(line, _)| {
            let last = case.page.sheet.get(line);
            rule.is_ended || last.ends_with([';', '.']) || (case.lists_rules && last.ends_with(','))
        })
}

/// Whether the lines of `rule` look like a list of its alternatives. `None` if it has fewer than two.
fn looks_listed(case: &Case, rule: &RawRule) -> Option<bool> {
    let page = case.page;
    let mut lines = rule.body.iter().map(|&(line, _)| line).filter(|line| !line.is_empty());
    let (first, _) = lines.next().zip(lines.next())?;
    let stands_alone =
        case.hangs_alternatives || page.sheet.text[rule.span.end..first.start].contains('\n');
    let is_barred = !case.draft.reading.bar_is_terminal
        && rule
            .body
            .iter()
            .any(|&(line, _)| page.starts_with_bar(line) || page.ends_with_bar(line));
    Some(stands_alone && !is_barred)
}

fn is_doubtfully_wrapped(&Case { page, draft, .. }: &Case, rule: &RawRule) -> bool {
    let reading = &draft.reading;
    !reading.lists_lines
        && match reading.terminator {
            None => wraps::has_doubtful(page, rule, reading, draft.operators),
            Some(_) => wraps::has_column(page, rule, reading, draft.operators),
        }
        && gather::listing(page, rule).is_none()
}

/// The lines of `rule` that look apart from it: at the margin, they start another rule or follow a gap.
fn swallowed<'a>(page: &'a Page, rule: &'a RawRule) -> impl Iterator<Item = Span> + 'a {
    let mut is_apart = false;
    rule.body.windows(2).filter_map(move |pair| {
        let (line, sheet) = (pair[1].0, page.sheet);
        let margin = &sheet.text[pair[0].0.end..line.start];
        let is_led = pair[1].1 || page.starts_with_bar(line) || sheet.get(line).len() < 2;
        is_apart = !is_led
            && (is_apart || (!sheet.are_adjacent(pair[0].0, line) && !pair[0].0.is_empty()));
        let is_head = heads::head(sheet.get(line), None)
            .is_some_and(|head| page.is_used(&head.name) && head.arrow != "-");
        (margin.ends_with('\n') && !is_led && (is_apart || is_head)).then_some(line)
    })
}
