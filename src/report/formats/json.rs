//! Writes JSON that is safe to print on a terminal.

use std::io::{self, Write};

use serde::Serialize;

use crate::source::visible;

/// A formatter that also escapes the characters that JSON allows but a terminal would act on.
struct Safe;

impl serde_json::ser::Formatter for Safe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let mut done = 0;
        for (at, found) in fragment.match_indices(visible::is_unsafe) {
            out.write_all(&fragment.as_bytes()[done..at])?;
            found.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            done = at + found.len();
        }
        out.write_all(&fragment.as_bytes()[done..])
    }
}

pub(crate) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Safe))?)
}

/// Writes `value` as one line.
pub(crate) fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value)?;
    out.write_all(b"\n")
}
