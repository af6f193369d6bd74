//! Puts the usual arrows for those that are drawn out or spaced out.

use super::heads;
use super::sheet::Sheet;
use crate::source::Span;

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

pub(super) fn mend(sheet: &mut Sheet) {
    unify_arrows(sheet);
    shorten_arrows(sheet);
    close_arrows(sheet);
}

/// What comes after the number and the name that start `line`.
fn after_name(line: &str) -> Option<&str> {
    let text = heads::unnumbered(line);
    Some(&text[heads::name(text)?.1..])
}

/// Where nearly all arrows have the same sign after them, as in `::==`, it is no terminal.
fn unify_arrows(sheet: &mut Sheet) {
    let run = |line: Span| {
        let rest = after_name(sheet.get(line))?.trim_start();
        let after = rest.trim_start_matches([':', '=', '-', '>']);
        Some(Span::new(line.end - rest.len(), line.end - after.len())).filter(|own| !own.is_empty())
    };
    let runs: Vec<Span> = sheet.lines().into_iter().filter_map(run).collect();
    for (long, arrow) in DRAWN_OUT {
        let own: Vec<_> = runs.iter().filter(|&&run| sheet.get(run).starts_with(long)).collect();
        if own.len() > 3 && 5 * own.len() >= 4 * runs.len() {
            return own
                .into_iter()
                .for_each(|run| sheet.put(Span::new(run.start, run.start + long.len()), arrow));
        }
    }
}

fn shorten_arrows(sheet: &mut Sheet) {
    for line in sheet.lines() {
        let Some(all) = after_name(sheet.get(line).trim_start_matches(['#', ' '])) else {
            continue;
        };
        let rest = all.trim_start();
        let is_spaced = rest.len() < all.len();
        if let Some((arrow, after)) = long_arrow(rest).or(long_equals(rest).filter(|_| is_spaced)) {
            sheet.put(Span::new(line.end - rest.len(), line.end - after.len()), arrow);
        }
    }
}

/// Takes the spaces out of an arrow such as `: :=`, if most rules have it without.
fn close_arrows(sheet: &mut Sheet) {
    let lines = sheet.lines();
    let arrows: Vec<_> =
        lines.iter().filter_map(|&line| Some(heads::head(sheet.get(line), None)?.arrow)).collect();
    let is_usual =
        |arrow: &&str| 2 * arrows.iter().filter(|own| own == arrow).count() > arrows.len();
    let Some(arrow) = ["::=", ":=", "->"].into_iter().find(is_usual) else { return };
    for line in lines {
        let Some(rest) = after_name(sheet.get(line)).map(str::trim_start) else { continue };
        let after = arrow.chars().try_fold(rest, |rest, sign| rest.trim_start().strip_prefix(sign));
        if let Some(after) = after.filter(|own| rest.len() - own.len() > arrow.len()) {
            sheet.put(Span::new(line.end - rest.len(), line.end - after.len()), arrow);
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

/// The same for slips of `::=`. Before a bar, their last sign is a terminal.
fn long_equals(text: &str) -> Option<(&'static str, &str)> {
    [("::==", "::="), (":==", ":="), ("::-", "::"), ("=::", "::=")].into_iter().find_map(
        |(long, arrow)| {
            let after = text
                .strip_prefix(long)
                .filter(|own| own.chars().next().is_none_or(char::is_whitespace))?;
            // At the line's end, `::==` may be a rule for the sign.
            let is_arrow =
                if after.is_empty() { long == ":==" } else { !after.trim_start().starts_with('|') };
            is_arrow.then_some((arrow, after))
        },
    )
}
