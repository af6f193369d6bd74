//! Stage 3: cuts the text into pieces, once, and finds what holds of them under any reading.
//!
//! In goes a clean sheet, and out comes a page: the lines without their remarks, their pieces, the names that
//! seem to have rules, and the arrows in use. For `E' -> "+" T E'`, the left side shows that the `'` is a
//! prime, so the right side is a text in quotes and two words.

mod cut;
mod descriptions;
mod lost_quotes;

use super::extracting::directives::Directives;
use super::habits;
use super::model::heads::{self, Head};
use super::model::literal;
use super::model::page::Page;
use super::model::pieces::{self, Kind, Names};
use super::model::sheet::Sheet;
use super::model::usage::{self, Quoting, Usage};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// `markers` are those that start a line as comments.
pub(super) fn page<'a>(
    sheet: &'a Sheet,
    directives: &'a Directives,
    markers: Vec<String>,
    findings: &mut Findings,
) -> Page<'a> {
    let lines = sheet.lines();
    let fields = lines.iter().filter(|&&line| sheet.indent(line) == 0);
    let fields: Vec<_> =
        fields.filter_map(|&line| Some((heads::first_field(sheet.get(line))?, line))).collect();
    let sides: Vec<_> = lines.iter().map(|&line| heads::head(sheet.get(line), None)).collect();
    let headed: Vec<_> = sides
        .iter()
        .zip(&lines)
        .filter_map(|(head, &line)| Some((head.as_ref()?, sheet.get(line))))
        .collect();
    let glued_arrow = glued_arrow(&headed);
    let arrow =
        directives.notation.arrow.clone().unwrap_or_else(|| {
            glued_arrow.map(String::from).or_else(|| unusual_arrow(sheet, &fields))
        });
    let colons = headed.iter().filter(|&&(head, _)| head.arrow == ":");
    let glued = colons.clone().filter(|(head, text)| head.end + 1 == text.len());
    let glues_colons = 3 * glued.count() > 2 * colons.count().max(4);
    let mut found = Vec::new();
    for (at, &line) in lines.iter().enumerate() {
        let both = sheet.get(line.to(*lines.get(at + 1).unwrap_or(&line)));
        let Some(first) = heads::head(both, arrow.as_deref()) else { continue };
        if glues_colons && first.name.contains(' ') && first.is_label(sheet.get(line)) {
            continue;
        }
        let later = sheet
            .get(line)
            .split([';', ','])
            .skip(1)
            .filter_map(|part| heads::head(part.trim_start(), arrow.as_deref()));
        found.extend(later.filter(|head| head.arrow == first.arrow).chain([first.clone()]));
    }
    let arrows = commonest(found.iter().map(|head| head.arrow.as_str()));
    // Under a left side that stands alone, lines start with names too.
    let is_alone =
        |(head, text): &&(&Head, &str)| head.body == text.len() && head.body == head.end + 1;
    // With no arrows, `Assign id := Value` is a rule for `Assign`.
    let share = if found.iter().all(|head| head.name.contains(' ')) { 2 } else { 5 };
    let is_incidental = share * found.len() < fields.len()
        && found.iter().all(|head| {
            !head.angled && (head.name.contains(' ') || !heads::is_strong(&head.arrow))
        });
    let has_arrows = headed.iter().filter(is_alone).count() > 1
        || arrows.iter().any(|(arrow, count)| {
            (heads::is_strong(arrow) && !is_incidental) || 2 * count >= fields.len()
        })
        || 3 * found.iter().filter(|head| ["=", ":"].contains(&head.arrow.as_str())).count()
            > 2 * fields.len();
    let is_headless = !has_arrows || directives.notation.arrow == Some(None);
    let is_strong = arrows.first().is_some_and(|arrow| heads::is_strong(&arrow.0));
    found.retain(|_| has_arrows || !is_incidental);
    found.retain(|head| !is_strong || head.angled || heads::is_strong(&head.arrow));
    // Under another arrow than the usual one, `type id = value` goes on with the rule above.
    let is_usual =
        |head: &Head| arrows.first().is_some_and(|(commonest, _)| *commonest == head.arrow);
    found.retain(|head| {
        head.angled || !head.name.contains(' ') || heads::is_strong(&head.arrow) || is_usual(head)
    });
    found.extend(fields.into_iter().filter(|_| is_headless).map(|field| field.0));
    let names = Names::new(
        found.iter().map(|head| (head.name.as_str(), head.angled)),
        &directives.declared,
        &directives.notation,
    );
    let rule_lines = usage::rule_lines(sheet, &lines, &sides);
    let quoting = Quoting::of(sheet, &lines, &rule_lines);
    let mut pieces = cut::cut(sheet, &names, arrow.as_deref(), quoting, findings);
    habits::rewrite_pieces(&mut pieces, sheet, &names, quoting, findings);
    let usage = Usage::of(sheet, &lines, &pieces, &names);
    let arrows = arrows.into_iter().map(|arrow| arrow.0).collect();
    let in_rules = rule_lines.into_iter().flat_map(|line| pieces::within(&pieces, line));
    let quoted = in_rules.filter_map(|piece| match &piece.kind {
        Kind::Quoted(text) => text.parse::<char>().ok(),
        _ => None,
    });
    let starting =
        |sign: char| lines.iter().filter(|&&line| sheet.get(line).starts_with(sign)).count();
    let stands_alone = |line: &Span| {
        heads::name(sheet.get(*line))
            .is_some_and(|name| name.1 == line.range().len() && sheet.indent(*line) == 0)
    };
    let repeats_arrow = starting(':') > starting('|') && !lines.iter().any(stands_alone);
    let has_arrow = |line: &&Span| {
        let rest = sheet.get(**line).strip_prefix('|').unwrap_or_default().trim_start();
        heads::strong_arrow(rest).is_some()
    };
    let mut page = Page {
        bars_have_arrows: 2 * lines.iter().filter(has_arrow).count() > starting('|').max(4),
        glued_arrow,
        repeats_arrow,
        glues_colons,
        has_hashed_patterns: pieces.iter().any(|piece| {
            matches!(piece.kind, Kind::Regex(_)) && sheet.get(piece.span).starts_with('#')
        }),
        quoted: quoted.collect(),
        sheet,
        stated: &directives.notation,
        declared: &directives.declared,
        lines,
        pieces,
        names,
        arrows,
        has_arrows,
        markers,
        quoting,
        usage,
    };
    page.lines = habits::trim_lines(&page, findings);
    page
}

fn commonest<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<(String, usize)> {
    let mut texts: Vec<_> = texts.collect();
    texts.sort_unstable();
    let mut counts: Vec<_> =
        texts.chunk_by(|a, b| a == b).map(|same| (same[0].to_string(), same.len())).collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts
}

/// The `=` or `:` that all rules have with no space around it, as `op=>=` does too. The few longer
/// arrows must have no name after them.
fn glued_arrow(found: &[(&Head, &str)]) -> Option<&'static str> {
    ["=", ":"].into_iter().find(|&arrow| {
        let is_fit = |(head, text): &(&Head, &str)| {
            let after = text[head.body..].chars().next();
            text[head.end..].starts_with(arrow)
                && after.is_none_or(|next| match head.arrow == arrow {
                    true => !next.is_whitespace(),
                    false => "=|".contains(next),
                })
        };
        let with_arrow =
            found.iter().filter(|&&(head, text)| head.arrow == arrow && head.body < text.len());
        with_arrow.count() > 1
            && found.iter().any(|&(head, _)| head.arrow != arrow)
            && found.iter().all(is_fit)
    })
}

/// The signs that come after the first name of most lines, as in `S~aB`, if they are no known arrow.
fn unusual_arrow(sheet: &Sheet, fields: &[(Head, Span)]) -> Option<String> {
    let is_sign =
        |c: char| !c.is_whitespace() && !heads::is_word_character(c) && !"()[]{}\"'`|".contains(c);
    let runs = fields.iter().map(|(field, line)| sheet.get(*line)[field.end..].trim_start());
    let runs = runs.map(|rest| {
        if literal::is_slashed(rest) || heads::angled(rest).is_some() {
            ""
        } else {
            rest.split(|c| !is_sign(c)).next().unwrap_or_default()
        }
    });
    let runs: Vec<&str> = runs.collect();
    let (run, _) =
        commonest(runs.iter().copied().filter(|run| !run.is_empty())).into_iter().next()?;
    let prefixes = run.char_indices().take(4).map(|(at, sign)| &run[..at + sign.len_utf8()]);
    let count = |prefix: &str| runs.iter().filter(|run| run.starts_with(prefix)).count();
    let most = count(prefixes.clone().next()?);
    let arrow = prefixes.take_while(|prefix| 10 * count(prefix) >= 9 * most).last()?;
    // What comes after a known arrow is the right side, unless it draws the arrow out.
    let is_known = heads::arrows().any(|known| {
        arrow.strip_prefix(known).is_some_and(|rest| {
            rest.is_empty() || heads::is_strong(known) || !rest.chars().all(|c| "=->".contains(c))
        })
    });
    (!is_known && most > 1 && 2 * most > runs.len()).then(|| arrow.into())
}
