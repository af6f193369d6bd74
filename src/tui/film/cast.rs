//! Frames as asciicast, version 2.

use std::io::{self, Write};
use std::time::Duration;

use ratatui::style::Modifier;
use serde_json::json;

use super::{Frame, Run};

/// How long the last screen stays.
const REST: Duration = Duration::from_secs(3);

fn styling(run: &Run) -> String {
    let codes = [
        (Modifier::BOLD, ";1"),
        (Modifier::UNDERLINED, ";4"),
        (Modifier::REVERSED, ";7"),
        (Modifier::CROSSED_OUT, ";9"),
    ];
    let codes: String =
        codes.into_iter().filter(|code| run.modifier.contains(code.0)).map(|code| code.1).collect();
    format!("\x1b[0{codes}{}m", run.colour.map_or(String::new(), |index| format!(";38;5;{index}")))
}

pub(super) fn write(
    title: &str,
    (columns, rows): (u16, u16),
    frames: impl Iterator<Item = Frame>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        json!({ "version": 2, "width": columns, "height": rows, "title": title, "env": { "TERM": "xterm-256color" } })
    )?;
    let (mut time, mut style) = (Duration::ZERO, String::new());
    let mut event = |after: Duration, data: &str| {
        time += after;
        writeln!(out, "{}", json!([time.as_millis() as f64 / 1000.0, "o", data]))
    };
    event(Duration::ZERO, "\x1b[2J\x1b[?25l")?;
    for frame in frames {
        let mut data = String::new();
        for (row, runs) in &frame.rows {
            data += &format!("\x1b[{};1H", row + 1);
            for run in runs {
                if std::mem::replace(&mut style, styling(run)) != style {
                    data += &style;
                }
                data += &run.text;
            }
        }
        event(frame.after, &data)?;
    }
    event(REST, "\x1b[0m\x1b[?25h")
}
