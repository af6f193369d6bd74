//! What to tell of the flaws that the best reading is left with.

use rustc_hash::FxHashSet;

use super::flaws::Charge;
use super::flaws::case::Case;
use super::flaws::flaw::Wording;
use crate::notation::plain::model::heads;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::right_sides::Draft;
use crate::notation::syntax::{self, Atom};
use crate::source::Span;

/// The most further lines that a warning names.
const LISTED: usize = 8;

/// Warns of the first comment that has what the grammar lacks: a rule that it uses, as one does that
/// was never closed, or nothing but a rule that it has no use for.
pub(super) fn warn_of_comments(page: &Page, draft: &mut Draft) {
    let atoms = draft.rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let used: FxHashSet<_> = atoms.map(|(atom, ..)| atom).collect();
    let is_lacking = |line: &str| {
        let is_bare = |name: String| {
            used.contains(&Atom::Bare(format!("<{name}>"))) || used.contains(&Atom::Bare(name))
        };
        let head = heads::head(line, None)
            .filter(|head| Some(&head.arrow) == draft.reading.arrow.as_ref());
        let name = line.strip_prefix(';').map(str::trim).filter(|rule| draft.names.is_rule(rule));
        head.is_some_and(|head| is_bare(head.name) && head.body < line.len())
            || name.is_some_and(|rule| !used.contains(&Atom::Rule(rule.into())))
    };
    let first = draft.rules.first().map_or(0, |rule| rule.span.end);
    let found =
        page.sheet.hidden().find(|&(span, line)| span.start > first && is_lacking(line.trim()));
    if let Some((span, _)) = found {
        let message = "this is read as a comment, though the rules seem to need it";
        draft.findings.warn(
            span,
            message,
            "if it is none, look for a comment's mark that is amiss",
        );
    }
}

/// Warns of each kind of flaw once, with the lines that have it, unless a directive has settled it or a
/// warning is there.
pub(super) fn warn(page: &Page, draft: &mut Draft, charges: &[Charge]) {
    let mut odd = Vec::<(String, &str, Vec<Span>)>::new();
    let told: FxHashSet<_> =
        draft.findings.warnings.iter().map(|diagnostic| diagnostic.span).collect();
    let starts: FxHashSet<_> = told.iter().map(|span| span.start).collect();
    let case = Case::new(page, draft);
    for &Charge { flaw, span, what } in charges {
        let Some(Wording { message, help, is_of_sign }) = (flaw.warning)(&case, span) else {
            continue;
        };
        if told.contains(&span) || (is_of_sign && starts.contains(&span.start)) {
            continue;
        }
        let message = message.replace("{}", what);
        match odd.iter_mut().find(|(known, ..)| *known == message) {
            Some(known) => known.2.push(span),
            None => odd.push((message, help, vec![span])),
        }
    }
    let mut firsts = FxHashSet::default();
    for (message, help, mut places) in odd {
        places.sort_by_key(|span| span.start);
        if firsts.insert(places[0]) {
            let message = format!("{message}{}", elsewhere(&page.sheet.text, &places));
            draft.findings.warn(places[0], message, help);
        }
    }
}

/// Names the lines of `text` that have one of the `places` besides the first, as an end for a message.
fn elsewhere(text: &str, places: &[Span]) -> String {
    let mut line = 1 + text[..places[0].start].matches('\n').count();
    let mut lines = Vec::new();
    for two in places.windows(2) {
        let breaks = text[two[0].start..two[1].start].matches('\n').count();
        line += breaks;
        lines.extend((breaks > 0).then_some(line));
    }
    let listed: Vec<String> = lines.iter().take(LISTED).map(usize::to_string).collect();
    match lines.len() {
        0 => String::new(),
        1 => format!(" (also on line {})", listed[0]),
        2..=LISTED => format!(" (also on lines {})", listed.join(", ")),
        count => format!(" (also on lines {} and {} more)", listed.join(", "), count - LISTED),
    }
}
