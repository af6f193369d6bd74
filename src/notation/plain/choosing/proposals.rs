//! The answers that are worth trying for each question about a page.

use super::flaws::departures;
use crate::notation::plain::layout::{self, Layout, comments};
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind, Piece};
use crate::notation::plain::model::reading::{Operators, Reading, SPACE};
use crate::notation::plain::model::{derives, empty, heads};
use crate::notation::plain::right_sides::aliases::Aliases;
use crate::notation::plain::right_sides::{Draft, actions, runs};
use crate::source::Span;

/// The most answers that are tried for a question that has no fixed list of them.
const ANSWERS: usize = 3;
/// The most productions that a language has a bar in.
const BAR_TERMINALS: usize = 4;
/// What people write between alternatives in place of a bar.
const SEPARATORS: [&str; 7] = ["||", "/", "^", "or", "OR", "\\", ","];

/// Each gives readings that differ from the draft's in one answer at most. The first questions
/// matter most to the others.
pub(super) const QUESTIONS: [fn(&Page, &Draft) -> Vec<Reading>; 18] = [
    actions,
    comments,
    labels,
    angles,
    bare_uses,
    terminators,
    lines,
    lone_names,
    spacing,
    runs,
    annotations,
    bars,
    separators,
    leading_bars,
    subscripts,
    aliases,
    operators,
    epsilons,
];

/// How seldom files are written so, on the scale of the judge's flaws.
pub(super) fn rarity(reading: &Reading) -> usize {
    let arrow = reading.arrow.as_deref().map_or(6, |arrow| usize::from(!heads::is_strong(arrow)));
    let rare = [
        (reading.ends_some.is_some(), 1),
        (reading.lists_lines, 2),
        (reading.is_unspaced, 4),
        (reading.bar_is_terminal, 5),
        (reading.bar.is_some(), 4),
        (reading.bar.as_deref() == Some(SPACE), 4),
        (true, 3 * reading.actions.len()),
        (reading.angles_uses, 9),
        (reading.bare_uses, 5),
        (reading.bar_leads, 9),
        (true, reading.annotations.iter().map(|annotation| annotation.rarity).sum()),
        (reading.has_labels, 20),
        (reading.has_lone_names, 15),
        (reading.splits_runs, 9),
        (reading.has_subscripts, 9),
        (reading.has_aliases, 8),
        (reading.operators.is_some(), 6),
        (
            reading.epsilon.is_some(),
            if reading.epsilon.as_deref().is_some_and(empty::is_word) { 5 } else { 7 },
        ),
    ];
    arrow + rare.iter().filter(|&&(applies, _)| applies).map(|&(_, cost)| cost).sum::<usize>()
}

/// The draft's reading with each of `answers`, if the question `is_open`.
fn each<T>(
    is_open: bool,
    draft: &Draft,
    answers: impl IntoIterator<Item = T>,
    set: fn(&mut Reading, T),
) -> Vec<Reading> {
    let with = |answer| {
        let mut reading = draft.reading.clone();
        set(&mut reading, answer);
        reading
    };
    answers.into_iter().filter(|_| is_open).map(with).collect()
}

fn toggle<T: PartialEq>(set: &mut Vec<T>, member: T) {
    match set.iter().position(|known| *known == member) {
        Some(at) => _ = set.remove(at),
        None => set.push(member),
    }
}

/// The plainest reading with each arrow that is worth trying.
pub(super) fn arrows(page: &Page) -> Vec<Reading> {
    let plain = page.stated.reading();
    if page.stated.arrow.is_some() || page.arrows.is_empty() {
        return vec![plain];
    }
    let with = |arrow: &String| Reading { arrow: Some(arrow.clone()), ..plain.clone() };
    if !page.has_arrows {
        // Prose may outnumber the rules.
        let usual = page.arrows.iter().take(1).filter(|arrow| ["=", ":"].contains(&arrow.as_str()));
        return [plain.clone()].into_iter().chain(usual.map(with)).collect();
    }
    page.arrows.iter().take(ANSWERS).map(with).collect()
}

fn comments(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_there = |marker: &&str| {
        page.lines.iter().any(|&line| !comments::find(page, line, marker).is_empty())
    };
    each(
        page.stated.comment.is_none(),
        draft,
        comments::USUAL.into_iter().filter(is_there),
        |reading, marker| toggle(&mut reading.comments, marker.into()),
    )
}

fn labels(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_open = draft.reading.arrow.as_ref().is_some_and(|arrow| arrow != "->")
        && page.lines.iter().any(|&line| comments::label(page.pieces(line)).is_some());
    each(is_open, draft, [true], |reading, has_labels| reading.has_labels = has_labels)
}

fn angles(page: &Page, draft: &Draft) -> Vec<Reading> {
    let mut threes = draft.parts(page).flat_map(|part| part.windows(3));
    let is_open = threes
        .any(|pieces| pieces::is_angled_use(&pieces[0], &pieces[1], &pieces[2], &draft.names));
    each(is_open, draft, [false, true], |reading, angles| reading.angles_uses = angles)
}

fn bare_uses(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_open = draft.parts(page).flatten().any(|piece| draft.names.angled_rule(piece).is_some());
    each(is_open, draft, [false, true], |reading, bare| reading.bare_uses = bare)
}

fn terminators(page: &Page, draft: &Draft) -> Vec<Reading> {
    let ends_a_line = |&sign: &char| {
        page.lines.iter().any(|&line| {
            page.sheet.get(comments::uncommented(page, line, &draft.reading)).ends_with(sign)
        })
    };
    let signs = [';', '.', ','].into_iter().filter(ends_a_line).map(Some).chain([None]);
    let some = departures::loose_ends(page, draft).into_iter().map(|(sign, _)| (None, Some(sign)));
    let answers = some.chain(signs.map(|sign| (sign, None)));
    each(page.stated.terminator.is_none(), draft, answers, |reading, answer| {
        (reading.terminator, reading.ends_some) = answer
    })
}

fn lines(page: &Page, draft: &Draft) -> Vec<Reading> {
    let has_more = draft.reading.arrow.is_none()
        || !draft.layout.strays.is_empty()
        || draft.layout.rules.iter().any(|rule| rule.body.len() > 1);
    let is_open = page.stated.line_alternatives.is_none() && has_more;
    each(is_open, draft, [false, draft.reading.terminator.is_none()], |reading, lists| {
        reading.lists_lines = lists
    })
}

/// Whether a name alone is an empty production. Such lines come one or a few at a time among the rules, and
/// never as a long list.
fn lone_names(page: &Page, draft: &Draft) -> Vec<Reading> {
    let Layout { rules, strays, .. } = &draft.layout;
    let is_lone = |line: &&Span| layout::lone_name(page, **line).is_some();
    let before = |line: &Span| rules.partition_point(|rule| rule.span.start < line.start);
    let places: Vec<_> = strays.iter().filter(is_lone).map(before).filter(|&at| at > 0).collect();
    let is_open = draft.reading.arrow.is_some()
        && rules.iter().all(|rule| rule.body.len() == 1)
        && draft
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .all(|alternative| !alternative.items.is_empty())
        && places.first().is_some_and(|&first| first < rules.len())
        && places.chunk_by(|a, b| a == b).all(|together| together.len() < 7);
    each(is_open, draft, [true], |reading, has| reading.has_lone_names = has)
}

/// Whether words are rules run together. It takes two different words, since one alone may be a keyword
/// that happens to be spelled with the names of rules.
fn runs(page: &Page, draft: &Draft) -> Vec<Reading> {
    let mut words =
        draft.parts(page).flatten().filter(|piece| runs::split(piece, &draft.names).is_some());
    let is_open = page.stated.unspaced.is_none()
        && !draft.reading.is_unspaced
        && words.next().is_some_and(|first| words.any(|other| other.kind != first.kind));
    each(is_open, draft, [true], |reading, splits| reading.splits_runs = splits)
}

fn spacing(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_run =
        |piece: &Piece| matches!(&piece.kind, Kind::Word(word) if runs::is_run(word, &draft.names));
    let is_open = page.stated.unspaced.is_none() && draft.parts(page).flatten().any(is_run);
    each(is_open, draft, [true], |reading, is_unspaced| reading.is_unspaced = is_unspaced)
}

fn annotations(_: &Page, draft: &Draft) -> Vec<Reading> {
    let kinds = draft.annotations.kept.iter().map(|&(kind, _)| kind);
    each(true, draft, kinds, |reading, kind| reading.annotations.push(kind))
}

/// Whether the bar is a terminal. That is only asked of a file that gives each production a line, and has a
/// bar in few of them.
fn bars(page: &Page, draft: &Draft) -> Vec<Reading> {
    let barred =
        draft.parts(page).filter(|part| part.iter().any(|piece| piece.kind == Kind::Bar)).count();
    let rules = &draft.layout.rules;
    let lines = draft.parts(page).count();
    let goes_on = |part: &[Piece]| matches!(part, [_, .., last] if last.kind == Kind::Bar);
    let is_listed = draft.reading.lists_lines && !draft.parts(page).any(goes_on);
    let is_open = (1..=BAR_TERMINALS).contains(&barred)
        && draft.reading.bar.is_none()
        && 3 * barred <= lines
        && lines > draft.names.rules.len()
        && (is_listed || rules.iter().all(|rule| rule.body.iter().skip(1).all(|part| part.1)));
    each(is_open, draft, [false, true], |reading, is_terminal| {
        reading.bar_is_terminal = is_terminal
    })
}

/// Whether another sign parts the alternatives. That is only asked where bars give no grammar: the first
/// rule derives nothing, or no rule has a choice.
fn separators(page: &Page, draft: &Draft) -> Vec<Reading> {
    let Some(first) = draft.rules.first() else { return Vec::new() };
    let count = |bar: &str| {
        let has = |part: &&[Piece]| {
            (0..part.len()).any(|at| pieces::spells(&page.sheet.text, &part[at..], bar).is_some())
        };
        draft.parts(page).filter(has).count()
    };
    let together = draft.rules.chunk_by(|a, b| a.name == b.name).count();
    let (bars, is_barren) =
        (count("|"), !derives::deriving(&draft.rules, true).contains(first.name.as_str()));
    let is_listed = 4 * draft.rules.len() > 5 * together;
    if page.stated.bar.is_some() || (is_listed && !is_barren) {
        return Vec::new();
    }
    let fits = |&bar: &&str| {
        let lines = count(bar);
        let lacks_choice = bars == 0 && lines > 1 && bar != ",";
        let is_common = !is_listed && 3 * lines >= draft.rules.len();
        (is_barren || lacks_choice) && lines > 2 * bars && (is_common || bar == "||")
    };
    let space = (is_barren && !is_listed && bars == 0 && departures::glues_symbols(page, draft))
        .then_some(SPACE);
    each(true, draft, SEPARATORS.into_iter().filter(fits).chain(space), |reading, bar| {
        reading.bar = Some(bar.into())
    })
}

/// In yacc's style, where rules end in `;`, such a bar is the usual way to write an empty alternative.
fn leading_bars(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_open = (draft.reading.terminator.is_none()
        || draft.reading.arrow.as_deref() != Some(":"))
        && draft.layout.rules.iter().any(|rule| rule.starts_with_bar(page));
    each(is_open, draft, [false, true], |reading, leads| reading.bar_leads = leads)
}

fn subscripts(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_open = !departures::subscripts(page, draft).is_empty();
    each(is_open, draft, [true], |reading, has| reading.has_subscripts = has)
}

/// Whether names that nearly match a rule's are that rule. One or two such names are typos, which `check`
/// points out.
fn aliases(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_open = Aliases::find(draft.sides(page)).len() > 2;
    each(is_open, draft, [true], |reading, has| reading.has_aliases = has)
}

fn actions(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_common = |&sign: &char| actions::are_many(page, draft.parts(page), sign);
    let numbers = (!actions::numbered(page, draft.parts(page)).is_empty()).then_some('(');
    let signs = ['#', '@', '{'].into_iter().filter(is_common).chain(numbers);
    each(true, draft, signs, |reading, sign| toggle(&mut reading.actions, sign))
}

fn operators(page: &Page, draft: &Draft) -> Vec<Reading> {
    let is_open = page.stated.operators.is_none();
    if draft.operators == Operators::Postfix && departures::self_repeats(draft).next().is_some() {
        return each(is_open, draft, [Some(Operators::None)], |reading, none| {
            reading.operators = none
        });
    }
    let other = match draft.operators {
        _ if draft.reading.operators.is_some() => None,
        Operators::None | Operators::Postfix => Some(Operators::Brackets),
        Operators::Brackets | Operators::All => Some(Operators::None),
    };
    // Bars and signs that only make sense as EBNF leave no doubt.
    let has_doubt = draft.faults.iter().all(|fault| fault.bracket.is_some())
        && draft.evidence.brackets.is_some()
        && !draft.reading.is_unspaced
        && (other != Some(Operators::None) || draft.evidence.telling().is_none());
    each(is_open && has_doubt, draft, [other], |reading, operators| reading.operators = operators)
}

fn epsilons(page: &Page, draft: &Draft) -> Vec<Reading> {
    let symbols = draft.epsilons.iter().take(ANSWERS).cloned().map(Some).chain([None]);
    each(page.stated.epsilon.is_none(), draft, symbols, |reading, symbol| reading.epsilon = symbol)
}
