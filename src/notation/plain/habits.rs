//! What a file does all through, and where it departs from that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::page::Page;
use super::pieces::{Kind, Piece};
use super::raw::RawRule;
use super::reading::{Operators, Reading};
use super::{brackets, ends, epsilon, heads, literal, runs};
use crate::notation::syntax::{self, Alternative, Atom, Item, Repeat, Rule};
use crate::source::Span;

fn is_unwritten(page: &Page, alternative: &Alternative) -> bool {
    alternative.items.is_empty() && page.sheet.get(alternative.span) == "|"
}

/// The alternatives that are nothing at all beside a bar, in a file that has a way to write ε.
pub(super) fn unwritten_epsilons<'a>(
    page: &'a Page,
    draft: &'a Draft,
) -> impl Iterator<Item = Span> + 'a {
    let all =
        || draft.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |own| (rule, own)));
    let is_blank = |(rule, own): &(&Rule, &Alternative)| {
        is_unwritten(page, own)
            || matches!(&rule.alternatives[..], [_, next, ..] if own.span == rule.span && !page.sheet.written(Span::new(rule.span.end, next.span.start.max(rule.span.end))).contains(['*', '{']))
    };
    let has_sign = ((draft.operators == Operators::All || draft.evidence.marks_options())
        && draft.layout.rules.iter().all(|rule| !rule.is_ended))
        || all().any(|own| {
            own.1.items.is_empty()
                && own.1.span != own.0.span
                && !is_blank(&own)
                && !own.1.span.is_empty()
        });
    // Where options have brackets, nobody starts a list of alternatives with an empty one.
    let has_options = draft.operators == Operators::All && draft.evidence.brackets.is_some();
    all()
        .filter(move |own| {
            (has_sign || (has_options && own.1.span == own.0.span) || lists_characters(own.0))
                && own.1.items.is_empty()
                && is_blank(own)
        })
        .map(|own| own.1.span)
}

fn lists_characters(rule: &Rule) -> bool {
    let is_one = |own: &&Alternative| matches!(&own.items[..], [Item::Atom(Atom::Bare(text) | Atom::Quoted(text), _)] if text.chars().count() == 1);
    rule.alternatives.iter().take(12).filter(is_one).count() > 9
}

/// Rules are capitals, and every right side of several symbols has two with no space between them.
pub(super) fn glues_symbols(page: &Page, draft: &Draft) -> bool {
    let is_run =
        |piece: &Piece| matches!(&piece.kind, Kind::Word(word) if runs::is_run(word, &draft.names));
    draft.names.all_capitals
        && !draft.evidence.quotes_any_sign()
        && !draft.evidence.quotes_any_word()
        && draft.parts(page).all(|own| {
            own.len() < 2
                || own.iter().any(is_run)
                || own.windows(2).any(|two| two[0].touches(&two[1]))
        })
}

/// The keywords that are taken letter by letter, though they have spaces around them.
pub(super) fn spelled_out(page: &Page, draft: &Draft) -> Vec<Span> {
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

/// The lines of `rule` that look apart from it: at the margin, they start another rule or follow a gap.
pub(super) fn swallowed<'a>(page: &'a Page, rule: &'a RawRule) -> impl Iterator<Item = Span> + 'a {
    let mut is_apart = false;
    rule.body.windows(2).filter_map(move |pair| {
        let (line, sheet) = (pair[1].0, page.sheet);
        let margin = &sheet.text[pair[0].0.end..line.start];
        let is_led = pair[1].1 || page.starts_with_bar(line) || sheet.get(line).len() < 2;
        is_apart = !is_led
            && (is_apart || (!sheet.are_adjacent(pair[0].0, line) && !pair[0].0.is_empty()));
        let is_head = heads::head(sheet.get(line), None)
            .is_some_and(|own| page.is_used(&own.name) && own.arrow != "-");
        (margin.ends_with('\n') && !is_led && (is_apart || is_head)).then_some(line)
    })
}

/// A comma comes after each rule but the last.
pub(super) fn lists_rules(page: &Page, draft: &Draft) -> bool {
    let has_comma =
        |rule: &RawRule| rule.body.last().is_some_and(|part| page.sheet.get(part.0).ends_with(','));
    draft
        .layout
        .rules
        .split_last()
        .is_some_and(|(_, others)| others.len() > 1 && others.iter().all(has_comma))
}

/// The first terminal that the lines above the rules leave out, if they are a list of the symbols.
pub(super) fn unlisted(page: &Page, draft: &Draft) -> Option<Span> {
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
    let (known, unknown): (Vec<_>, Vec<_>) = words.partition(|own| listed.contains(own.0.as_str()));
    let others = listed.iter().filter(|&&word| !draft.names.rules.contains(word)).count();
    unknown.first().filter(|_| known.len() > 4 && 2 * known.len() > others).map(|own| own.1)
}

/// The places where a rule starts by repeating itself, as in `E -> E+ T`.
pub(super) fn self_repeats(draft: &Draft) -> impl Iterator<Item = Span> {
    draft.rules.iter().flat_map(|rule| {
        rule.alternatives.iter().filter_map(|own| match &own.items[..] {
            [Item::Group(inner, Repeat::Any | Repeat::AtLeastOnce, span), _, ..] => {
                let is_own = matches!(&inner[..], [only] if matches!(&only.items[..], [Item::Atom(Atom::Rule(name), _)] if *name == rule.name));
                is_own.then_some(*span)
            }
            _ => None,
        })
    })
}

/// The first terminal among others that is one of a numbered series, as `ACTION7` is.
pub(super) fn numbered(draft: &Draft) -> Option<Span> {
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
        .filter(|own| own.1.len() > 5)
        .map(|own| own.0)
        .min_by_key(|span| span.start)
}

/// Each bare `||` that is a terminal, unless the reading has a bar of its own.
fn bare_ors<'a>(page: &'a Page, draft: &'a Draft) -> impl Iterator<Item = Span> + 'a {
    let pieces = draft.parts(page).filter(|_| draft.reading.bar.is_none()).flatten();
    let spans = pieces.filter(|own| own.kind != Kind::Bar).map(|own| own.span);
    spans.filter(|&span| page.sheet.get(span) == "||")
}

/// All of those, if no rule has a bar or a second line.
pub(super) fn double_bars<'a>(page: &'a Page, draft: &'a Draft) -> impl Iterator<Item = Span> + 'a {
    let lacks_choice = draft.parts(page).count() == draft.names.rules.len()
        && draft.parts(page).flatten().all(|piece| piece.kind != Kind::Bar);
    lacks_choice.then(|| bare_ors(page, draft)).into_iter().flatten()
}

/// The first, in a language that has no `&&`.
pub(super) fn lone_or(page: &Page, draft: &Draft) -> Option<Span> {
    bare_ors(page, draft).next().filter(|_| !page.sheet.text.contains("&&"))
}

/// Many rules have several lines, but hardly any has a bar or comes again: the lines are the choices.
pub(super) fn hangs_alternatives(page: &Page, draft: &Draft) -> bool {
    let rules = &draft.layout.rules;
    let has_bar = |rule: &&RawRule| {
        let mut depth = 0;
        rule.body.iter().flat_map(|part| page.pieces(part.0)).any(|piece| {
            depth += brackets::opened(std::slice::from_ref(piece));
            depth == 0 && piece.kind == Kind::Bar
        })
    };
    let choices = rules.iter().filter(has_bar).count() + rules.len() - draft.names.rules.len();
    let is_long =
        |rule: &&RawRule| rule.body.len() > 1 && brackets::opened(page.pieces(rule.body[0].0)) == 0;
    let long = rules.iter().filter(is_long).count();
    long > 2 && 8 * choices <= long && 4 * long >= rules.len()
}

/// The first rule that has nothing at all on its one right side, in a file that quotes its terminals, or
/// only a line comment that does not speak of ε.
pub(super) fn hollow(page: &Page, draft: &Draft) -> Option<Span> {
    let is_unexplained = |rule: &RawRule| {
        let rest = page.sheet.written(Span::new(rule.span.end, page.sheet.text.len()));
        let line = literal::first(rest, 200).lines().next().unwrap_or_default();
        let has_comment = draft.reading.comments.iter().any(|marker| line.contains(marker));
        match line.contains(char::is_alphabetic) {
            true => has_comment && !page.quoting.has_signs() && !epsilon::is_spoken_of(line),
            false => page.quoting.has_signs(),
        }
    };
    let mut counts = FxHashMap::<&str, usize>::default();
    draft.layout.rules.iter().for_each(|rule| *counts.entry(&rule.name).or_default() += 1);
    let is_it = |rule: &&RawRule| {
        rule.body.iter().all(|part| part.0.is_empty())
            && is_unexplained(rule)
            && counts[rule.name.as_str()] == 1
            && !epsilon::is_spoken_of(&rule.name)
    };
    draft.layout.rules.iter().find(is_it).map(|rule| rule.span)
}

/// The words that are a rule's name with a digit, if some rule is there with both 1 and 2.
pub(super) fn subscripts(page: &Page, draft: &Draft) -> Vec<Span> {
    let pieces = draft.parts(page).flatten().filter(|_| !draft.reading.has_subscripts);
    let found: Vec<_> =
        pieces.filter_map(|own| Some((draft.names.subscripted_rule(own)?, own.span))).collect();
    let seen: FxHashSet<_> = found.iter().map(|own| own.0).collect();
    let is_habit = seen.iter().any(|&(name, digit)| digit == 1 && seen.contains(&(name, 2)))
        && !draft.names.has_numbers
        && !draft.reading.is_unspaced;
    found.into_iter().map(|own| own.1).filter(|_| is_habit).collect()
}

/// Each sign that looks like the end of some rules but is read as a terminal, with its places.
pub(super) fn loose_ends(page: &Page, draft: &Draft) -> Vec<(char, Vec<Span>)> {
    let Reading { terminator, ends_some, .. } = draft.reading;
    let is_open =
        page.directives.notation.terminator.is_none() && terminator.or(ends_some).is_none();
    let signs = ends::OCCASIONAL.into_iter().filter(|_| is_open);
    let found = signs.map(|own| (own.0, ends::suspects(page, &draft.layout.rules, own)));
    found.filter(|own| !own.1.is_empty()).collect()
}

/// Whether no bar parts a rule's alternatives, and several rules are a column of single symbols.
pub(super) fn lists_in_columns(page: &Page, draft: &Draft) -> bool {
    let has_bar = |part: &[Piece]| {
        let mut depth = 0_isize;
        part.iter().any(|piece| {
            depth += brackets::opened(std::slice::from_ref(piece));
            depth <= 0 && piece.kind == Kind::Bar
        })
    };
    let is_single = |part: &(Span, bool)| matches!(page.pieces(part.0), [one] if one.is_symbol());
    let rules = draft.layout.rules.iter();
    rules.filter(|rule| rule.body.len() > 1 && rule.body.iter().all(is_single)).count() > 2
        && !draft.parts(page).any(has_bar)
}
