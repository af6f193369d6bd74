//! Frames as one web page with its own player. Each run, row and note is stored once, and a frame
//! names the rows that change.

use std::hash::Hash;
use std::io::{self, Write};

use ratatui::style::Modifier;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{Frame, Run};

/// Gives each distinct value a number, in the order in which they first come, and stores it as JSON.
struct Pool<T> {
    numbers: FxHashMap<T, u32>,
    /// The members of a JSON array, without its brackets.
    json: String,
}

impl<T: Hash + Eq> Pool<T> {
    fn new() -> Self {
        Self { numbers: FxHashMap::default(), json: String::new() }
    }

    fn index(&mut self, key: T, value: impl FnOnce(&T) -> Value) -> u32 {
        let next = self.numbers.len() as u32;
        *self.numbers.entry(key).or_insert_with_key(|key| {
            add_member(&mut self.json, &value(key));
            next
        })
    }
}

fn add_member(members: &mut String, value: &Value) {
    members.extend((!members.is_empty()).then_some(','));
    members.push_str(&embedded(value));
}

/// `value` as JSON with no `<` in it, so that no text of a user's can end the element that it is in.
fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// The CSS colour for one of xterm's colours past the first 16.
fn rgb(index: u8) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match index.saturating_sub(16) {
        grey @ 216.. => [8 + 10 * (grey - 216); 3],
        cube => [cube / 36, cube / 6 % 6, cube % 6].map(level),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn css(run: &Run) -> String {
    let colour = run.colour.map_or("var(--ink)".into(), rgb);
    let colours = match run.modifier.contains(Modifier::REVERSED) {
        true => format!("color:var(--paper);background:{colour}"),
        false => format!("color:{colour}"),
    };
    let more = [
        (Modifier::BOLD, ";font-weight:bold"),
        (Modifier::UNDERLINED, ";text-decoration:underline"),
        (Modifier::CROSSED_OUT, ";text-decoration:line-through"),
    ];
    more.into_iter()
        .filter(|&(modifier, _)| run.modifier.contains(modifier))
        .fold(colours, |all, (_, css)| all + css)
}

pub(super) fn write(
    title: &str,
    columns: u16,
    frames: impl Iterator<Item = Frame>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut styles, mut runs, mut rows, mut notes) =
        (Pool::new(), Pool::new(), Pool::new(), Pool::new());
    let mut stored = String::new();
    for frame in frames {
        let mut numbers =
            vec![frame.after.as_millis() as u32, notes.index(frame.note, |note| json!(note))];
        for (row, line) in frame.rows {
            let store = |run| {
                runs.index(run, |run: &Run| {
                    json!([
                        styles.index(css(run), |style| json!(style)),
                        run.columns,
                        run.text.trim_end()
                    ])
                })
            };
            numbers.extend([
                row as u32,
                rows.index(line.into_iter().map(store).collect::<Vec<_>>(), |row| json!(row)),
            ]);
        }
        add_member(&mut stored, &json!(numbers));
    }
    write!(out, "{}<script id=\"film\" type=\"application/json\">", include_str!("page.html"))?;
    write!(out, "{{\"title\":{},\"columns\":{columns}", embedded(&json!(title)))?;
    let arrays = [
        ("styles", styles.json),
        ("runs", runs.json),
        ("rows", rows.json),
        ("notes", notes.json),
        ("frames", stored),
    ];
    arrays.iter().try_for_each(|(name, members)| write!(out, ",\"{name}\":[{members}]"))?;
    write!(out, "}}</script>\n<script>\n{}</script>\n", include_str!("player.js"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pool_keeps_each_value_once_and_only_as_text() {
        let mut pool = Pool::new();
        let numbers = ["a", "</b", "a"].map(|text| pool.index(text, |text| json!([text])));
        assert_eq!((numbers, pool.json.as_str()), ([0, 1, 0], r#"["a"],["\u003c/b"]"#));
    }
}
