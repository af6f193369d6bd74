//! Frames as one web page with its own player. Each run, row and note is stored once, and a frame
//! names the rows that change.

use std::hash::Hash;
use std::io::{self, Write};

use ratatui::style::Modifier;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{Frame, Run};

/// Values in the order in which they first came.
struct Pool<T> {
    indices: FxHashMap<T, usize>,
    values: Vec<Value>,
}

impl<T: Hash + Eq> Pool<T> {
    fn new() -> Self {
        Self { indices: FxHashMap::default(), values: Vec::new() }
    }

    fn index(&mut self, key: T, value: impl FnOnce(&T) -> Value) -> usize {
        *self.indices.entry(key).or_insert_with_key(|key| {
            self.values.push(value(key));
            self.values.len() - 1
        })
    }
}

/// One of xterm's colours past the first 16.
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
        .filter(|own| run.modifier.contains(own.0))
        .fold(colours, |all, own| all + own.1)
}

pub(super) fn write(
    title: &str,
    columns: u16,
    frames: impl Iterator<Item = Frame>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut styles, mut runs, mut rows, mut notes) =
        (Pool::new(), Pool::new(), Pool::new(), Pool::new());
    let mut stored = Vec::new();
    for frame in frames {
        let mut numbers =
            vec![frame.after.as_millis() as usize, notes.index(frame.note, |note| json!(note))];
        for (row, line) in frame.rows {
            let store = |run| {
                runs.index(run, |run: &Run| {
                    json!([
                        styles.index(css(run), |own| json!(own)),
                        run.columns,
                        run.text.trim_end()
                    ])
                })
            };
            numbers.extend([
                row,
                rows.index(line.into_iter().map(store).collect::<Vec<_>>(), |own| json!(own)),
            ]);
        }
        stored.push(numbers);
    }
    let film = json!({ "title": title, "columns": columns, "styles": styles.values, "runs": runs.values, "rows": rows.values, "notes": notes.values, "frames": stored });
    // Without a `<`, no text of a user's can end the element that it is in.
    let film = film.to_string().replace('<', "\\u003c");
    write!(
        out,
        "{}<script id=\"film\" type=\"application/json\">{film}</script>\n<script>\n{}</script>\n",
        include_str!("page.html"),
        include_str!("player.js")
    )
}
