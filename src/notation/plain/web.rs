//! Blanks the mark-up that rules keep when they are copied from the source of a README.

use super::heads;
use super::literal::QUOTE_THEM;
use super::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Span;

const BREAKS: [&str; 4] = ["<br>", "<br/>", "<br />", "</br>"];

pub(super) fn strip(sheet: &mut Sheet, findings: &mut Findings) {
    let found = [(breaks(sheet), "HTML's line break"), (stars(sheet), "Markdown's stars")];
    for (places, what) in found {
        for place in places {
            findings.warn_once(place, format!("passed over, here and below: {what}"), QUOTE_THEM);
            sheet.blank(place);
        }
    }
}

/// Each `<br>` that ends a line, if most lines end so.
fn breaks(sheet: &Sheet) -> Vec<Span> {
    let end = |&line: &Span| {
        let tag = BREAKS.iter().find(|own| sheet.get(line).ends_with(*own))?;
        Some(Span::new(line.end - tag.len(), line.end))
    };
    let lines = sheet.lines();
    let ends: Vec<Span> = lines.iter().filter_map(end).collect();
    let has_rule = lines.iter().any(|&line| sheet.get(line).starts_with("<br> :"));
    if ends.len() > 1 && 2 * ends.len() > lines.len() && !has_rule { ends } else { Vec::new() }
}

/// The stars around each `**name**` and `*name*`, if several left sides have them.
fn stars(sheet: &Sheet) -> Vec<Span> {
    let is_side = |line: &&Span| {
        let text = sheet.get(**line);
        starred(text).is_some_and(|own| heads::strong_arrow(text[own.1..].trim_start()).is_some())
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
    let stars = ["**", "*"].into_iter().find(|own| text.starts_with(own))?;
    let rest = &text[stars.len()..];
    let length = Some(heads::word_length(rest)).filter(|&own| own > 0)?;
    let end = text.len() - rest[length..].trim_start_matches(heads::is_prime).len();
    text[end..].starts_with(stars).then_some((stars.len(), end + stars.len()))
}
