//! What a file does all through, and where it departs from that.

use super::draft::Draft;
use super::layout::RawRule;
use super::page::Page;
use super::pieces::{self, Kind};
use super::reading::Operators;
use super::remarks;
use crate::notation::syntax::{Alternative, Rule};
use crate::source::Span;

/// It holds of so many rules that it is how the file writes them.
fn is_habit(count: usize, draft: &Draft) -> bool {
    count > 3 && 10 * count >= 9 * draft.layout.rules.len()
}

fn is_unwritten(page: &Page, alternative: &Alternative) -> bool {
    alternative.items.is_empty() && page.sheet.get(alternative.span) == "|"
}

/// The bars that rules end in, if nearly all do.
pub(super) fn trailing_bars(page: &Page, draft: &Draft) -> Vec<Span> {
    let last = draft.rules.iter().filter_map(|rule| rule.alternatives.last());
    let bars: Vec<_> = last.filter(|own| is_unwritten(page, own)).map(|own| own.span).collect();
    if is_habit(bars.len(), draft) { bars } else { Vec::new() }
}

/// Nearly every rule is one production with a number beside its symbols.
pub(super) fn has_numbers(page: &Page, draft: &Draft) -> bool {
    let has = |rule: &&RawRule| match rule.body[..] {
        [(part, _)] => remarks::number(page, part).is_some() && !page.sheet.get(part).contains('|'),
        _ => false,
    };
    !draft.names.all_capitals && is_habit(draft.layout.rules.iter().filter(has).count(), draft)
}

/// The alternatives that are nothing at all beside a bar, in a file that has a way to write ε.
pub(super) fn unwritten_epsilons<'a>(
    page: &'a Page,
    draft: &'a Draft,
) -> impl Iterator<Item = Span> + 'a {
    let all =
        || draft.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |own| (rule, own)));
    let is_blank = |(rule, own): &(&Rule, &Alternative)| {
        is_unwritten(page, own) || (own.span == rule.span && rule.alternatives.len() > 1)
    };
    let has_sign = (draft.operators == Operators::All
        && draft.layout.rules.iter().all(|rule| !rule.is_ended))
        || all().any(|own| {
            own.1.items.is_empty()
                && own.1.span != own.0.span
                && !is_blank(&own)
                && !own.1.span.is_empty()
        });
    all()
        .filter(move |own| has_sign && own.1.items.is_empty() && is_blank(own))
        .map(|own| own.1.span)
}

/// The bracket that nearly every terminal word has around it, and the places of those words.
pub(super) fn marks(page: &Page, draft: &Draft) -> Option<(char, Vec<Span>)> {
    let parts =
        || draft.layout.rules.iter().flat_map(|rule| &rule.body).map(|part| page.pieces(part.0));
    let is_terminal = |kind: &Kind| match kind {
        Kind::Word(word) => !draft.names.is_rule(word),
        kind => matches!(kind, Kind::Quoted(_)),
    };
    let terminals = parts().flatten().filter(|piece| is_terminal(&piece.kind)).count();
    ['(', '[', '{'].into_iter().find_map(|open| {
        let threes = parts().flat_map(|part| part.windows(3));
        let marked =
            threes.filter(|three| pieces::is_marked(three, open) && is_terminal(&three[1].kind));
        let places: Vec<_> = marked.map(|three| three[1].span).collect();
        (places.len() > 3 && 10 * places.len() >= 9 * terminals).then_some((open, places))
    })
}
