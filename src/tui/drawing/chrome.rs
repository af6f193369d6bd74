//! What every screen is framed with: borders, pop-ups and the bar of hints.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::text::span;
use super::theme;
use super::theme::{ACCENT, FAINT, PLAIN, STRONG};
use crate::source::visible;

/// Draws a border, and returns the area inside it.
pub(crate) fn frame(
    buffer: &mut Buffer,
    area: Rect,
    title: &str,
    caption: &str,
    has_focus: bool,
) -> Rect {
    let (kind, border, name) = match has_focus {
        true => (BorderType::Thick, ACCENT, ACCENT.bold()),
        false => (BorderType::Rounded, FAINT, STRONG),
    };
    let mut heading = Line::from(span(format!(" {title} "), Style::reset().patch(name)));
    let room = usize::from(area.width).saturating_sub(heading.width() + 3);
    if !caption.is_empty() && room > 0 {
        heading.push_span(span(format!("{} ", visible::clipped(caption, room)), FAINT));
    }
    Block::bordered().border_type(kind).border_style(border).title(heading).render(area, buffer);
    area.inner(Margin::new(1, 1))
}

/// Clears `area` and frames it. Returns the area inside.
pub(crate) fn popup(buffer: &mut Buffer, area: Rect, title: &str, caption: &str) -> Rect {
    Clear.render(area, buffer);
    frame(buffer, area, title, caption, true)
}

/// As many of `hints` as fit, and in any case the last `kept`.
pub(crate) fn hint_bar(
    badges: &[(String, Style)],
    mut hints: Vec<(&str, &str)>,
    kept: usize,
    width: usize,
) -> Line<'static> {
    loop {
        let badges = badges.iter().flat_map(|(text, style)| {
            [span(format!(" {text} "), theme::lit(*style)), span(" ", PLAIN)]
        });
        let spans = hints.iter().flat_map(|(key, hint)| {
            [span(key, ACCENT.bold()), span(format!(" {hint}"), FAINT), span("  ", PLAIN)]
        });
        let mut line: Line = badges.chain(spans).collect();
        line.spans.pop();
        if line.width() <= width || hints.len() <= kept.max(1) {
            return line;
        }
        hints.remove(hints.len() - kept - 1);
    }
}
