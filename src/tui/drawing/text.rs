//! Styled text: making it from users' strings and symbols, and fitting it to a width.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;

use super::theme;
use super::theme::FAINT;
use crate::grammar::{ProductionId, Symbol};
use crate::machine::Language;
use crate::source::visible;

pub(crate) type Spans = Vec<Span<'static>>;

pub(crate) fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(visible::escaped(text.as_ref()).into_owned(), style)
}

pub(crate) fn line(text: impl AsRef<str>, style: Style) -> Line<'static> {
    span(text, style).into()
}

/// `text` broken into at most `most` lines. The last takes the rest, to be cut when drawn.
pub(crate) fn wrapped(text: &str, style: Style, width: usize, most: usize) -> Vec<Line<'static>> {
    let mut lines = visible::wrapped(&visible::clipped(text, width * (most + 1)), width);
    if let Some(last) = most.checked_sub(1).filter(|&last| last < lines.len()) {
        lines[last] = lines[last..].join(" ");
    }
    lines.into_iter().take(most).map(|text| line(text, style)).collect()
}

/// `text` cut or filled to exactly `width` columns.
pub(crate) fn column(text: &str, width: usize) -> String {
    visible::padded(&visible::clipped(text, width), width)
}

/// One grapheme of an input as it is shown, never zero columns wide.
pub(crate) fn glyph(grapheme: &str) -> String {
    match visible::escaped(grapheme) {
        _ if grapheme == "\t" => "    ".into(),
        shown if visible::width(&shown) == 0 => shown.escape_unicode().to_string(),
        shown => shown.into(),
    }
}

/// The symbols in their styles, each after a space.
pub(crate) fn symbols(language: &Language, symbols: impl IntoIterator<Item = Symbol>) -> Spans {
    let spans = symbols
        .into_iter()
        .map(|symbol| span(language.words.symbol(symbol), theme::of_symbol(symbol)));
    spans.flat_map(|symbol| [" ".into(), symbol]).collect()
}

/// ` b C`, or ` ε`.
pub(crate) fn right_side(language: &Language, production: ProductionId) -> Spans {
    match language.grammar.rhs(production) {
        [] => vec![span(format!(" {}", language.words.epsilon), FAINT)],
        rhs => symbols(language, rhs.iter().copied()),
    }
}

/// `7 A → b C`, the number as wide as the grammar's last.
pub(crate) fn production(language: &Language, production: ProductionId) -> Spans {
    let Language { grammar, words, .. } = language;
    let digits = grammar.number_columns();
    let left = [
        span(format!("{:>digits$} ", production.number()), FAINT),
        span(words.rule(grammar.lhs(production)), theme::RULE),
        span(format!(" {}", words.arrow), FAINT),
    ];
    left.into_iter().chain(right_side(language, production)).collect()
}

/// Draws `line` on the first row of `area`, less `skipped` columns, with `…` where it is cut.
pub(crate) fn put(buffer: &mut Buffer, area: Rect, line: &Line, skipped: usize) {
    let area = area.intersection(buffer.area);
    if area.is_empty() {
        return;
    }
    let (mut passed, end) = (0_usize, skipped.saturating_add(area.width.into()));
    let room = if line.width() > end { end - 1 } else { end };
    for span in &line.spans {
        let style = line.style.patch(span.style);
        for grapheme in span.content.graphemes(true) {
            let at = passed;
            passed += visible::width(grapheme);
            if passed > room {
                buffer.set_string(area.x + at.saturating_sub(skipped) as u16, area.y, "…", FAINT);
                return;
            }
            if let Some(x) = at.checked_sub(skipped) {
                buffer.set_stringn(area.x + x as u16, area.y, grapheme, passed - at, style);
            }
        }
    }
}

/// Draws as many of `lines` as fit.
pub(crate) fn put_all(buffer: &mut Buffer, area: Rect, lines: &[Line]) {
    area.rows().zip(lines).for_each(|(row, line)| put(buffer, row, line, 0));
}

/// `text` cut to `width`, with the spaces before and after it that put it in the middle.
pub(crate) fn centred(text: &str, width: usize) -> [String; 3] {
    let text = visible::clipped(text, width);
    let spare = width - visible::width(&text);
    [" ".repeat(spare.div_ceil(2)), text, " ".repeat(spare / 2)]
}

/// `spans` without their first `columns`, and with `…` in the place of what they had there.
pub(crate) fn without_columns(mut spans: Spans, columns: usize) -> Spans {
    let (mut left, mut has_lost) = (columns, false);
    for span in &mut spans {
        let lost = span.content.graphemes(true).take_while(|grapheme| {
            let is_lost = left > 0;
            left = left.saturating_sub(visible::width(grapheme));
            is_lost
        });
        let (lost, kept) = span.content.split_at(lost.map(str::len).sum());
        has_lost |= !lost.trim().is_empty();
        span.content = kept.to_string().into();
    }
    spans.splice(..0, (columns > 0).then(|| self::span(if has_lost { "…" } else { " " }, FAINT)));
    spans
}
