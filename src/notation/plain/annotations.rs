//! Passes over what stands beside a rule's symbols with no comment marker: a remark set off by a
//! wide gap, or a probability.

use super::layout::RawRule;
use super::pieces::Names;
use super::{Findings, Sheet, heads};
use crate::source::Span;

/// The gap that sets a remark off.
const GAP: &str = "      ";

pub(super) fn strip(
    sheet: &mut Sheet,
    rules: &mut [RawRule],
    names: &Names,
    findings: &mut Findings,
) {
    for (part, _) in rules.iter_mut().flat_map(|rule| &mut rule.body) {
        let text = sheet.get(*part);
        let (kept, what) = match (remark(text, names), probability(text)) {
            (Some(at), _) => (at, "a remark"),
            (_, Some(at)) => (at, "a probability"),
            _ => continue,
        };
        let passed = sheet.trim(Span::new(part.start + kept, part.end));
        findings.warn(
            passed,
            format!("passed over: {what}"),
            "if these are terminals, put them in quotes",
        );
        *part = sheet.trim(Span::new(part.start, passed.start));
        sheet.blank(passed);
    }
}

/// Several plain words after a wide gap, none of which the grammar defines.
fn remark(text: &str, names: &Names) -> Option<usize> {
    let at = text.rfind(GAP)?;
    let words = || text[at..].split(|c| !heads::is_word_character(c));
    let is_plain = |word: &&str| word.len() > 2 && word.contains(char::is_lowercase);
    let is_prose =
        words().filter(is_plain).count() > 1 && !words().any(|word| names.is_defined(word));
    (is_prose && !text[at..].contains(['"', '\'', '|', '<'])).then_some(at)
}

/// A final `[0.25]`.
fn probability(text: &str) -> Option<usize> {
    let (before, number) = text.strip_suffix(']')?.rsplit_once(" [")?;
    let is_share =
        number.contains('.') && number.parse().is_ok_and(|share: f64| (0.0..=1.0).contains(&share));
    is_share.then_some(before.len())
}
