//! Users' text made safe to show: nothing in it can move the cursor, restyle or reorder a line.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Control characters, and the invisible ones that hide or reorder text.
pub(crate) fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}')
}

/// `text` with each unsafe character written as an escape, such as `\n` or `\u{1b}`.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        match is_unsafe(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown.into()
}

/// `text` as a string literal of the grammar notation.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// `text` escaped and set off by whichever quotes it does not hold, for a message.
pub(crate) fn cited(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    format!("{quote}{}{quote}", clipped(text, 32))
}

/// The columns that `text` takes in a terminal.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// `text` escaped and cut to `columns`, ending in `…` when cut. Costs what it shows.
pub(crate) fn clipped(text: &str, columns: usize) -> String {
    let enough = text.char_indices().nth(4 * columns + 4).map_or(text.len(), |(at, _)| at);
    let head = escaped(&text[..enough]);
    if enough == text.len() && width(&head) <= columns {
        return head.into_owned();
    }
    let mut used = 1;
    let fitting = head.graphemes(true).take_while(|grapheme| {
        used += width(grapheme);
        used <= columns
    });
    fitting.chain((columns > 0).then_some("…")).collect()
}

/// `text` followed by enough spaces to fill `columns`.
pub(crate) fn padded(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// `text` broken at spaces into lines of at most `columns`. A longer word is left whole.
pub(crate) fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= columns => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_and_direction_overrides_become_escapes() {
        assert_eq!(escaped("a\x1b[2J\u{9b}\u{202e}\n"), r"a\u{1b}[2J\u{9b}\u{202e}\n");
    }

    #[test]
    fn clipping_counts_columns_and_keeps_marks_with_their_letters() {
        assert_eq!(clipped("字字字", 6), "字字字");
        assert_eq!(clipped("字字字", 4), "字…");
        assert_eq!(clipped("e\u{301}abc", 2), "e\u{301}…");
    }
}
