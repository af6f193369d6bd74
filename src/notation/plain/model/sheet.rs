//! A working copy of the file. What has been dealt with is blanked, so offsets never shift.

use crate::grammar::Role;
use crate::source::Span;

pub(crate) struct Sheet {
    pub text: String,
    original: String,
    /// What the text that has been blanked or rewritten was taken for.
    pub taken_for: Vec<(Span, Role)>,
}

impl Sheet {
    pub fn new(text: &str) -> Self {
        let mut sheet = Self { text: text.into(), original: text.into(), taken_for: Vec::new() };
        // Pasted text brings characters that nobody can see.
        for (at, unseen) in
            text.match_indices(['\u{200B}', '\u{2060}', '\u{FEFF}', '\u{1A}', '\u{7F}'])
        {
            sheet.blank(Span::new(at, at + unseen.len()), Role::Ignored);
        }
        sheet
    }

    pub fn get(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// `span` as the file has it, with any comments.
    pub fn written(&self, span: Span) -> &str {
        self.original.get(span.range()).unwrap_or_default()
    }

    /// Replaces `span` with spaces, and records that it was taken for `role`.
    pub fn blank(&mut self, span: Span, role: Role) {
        match self.taken_for.last_mut() {
            Some((last, last_role)) if last.end == span.start && *last_role == role => {
                last.end = span.end
            }
            _ => self.taken_for.push((span, role)),
        }

        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        let blanks: String = self.get(span).bytes().map(blank).collect();
        self.text.replace_range(span.range(), &blanks);
    }

    /// Puts `text`, which is no longer, at the start of `span`, and blanks the rest.
    pub fn put(&mut self, span: Span, text: &str, role: Role) {
        self.blank(span, role);
        self.text.replace_range(span.start..span.start + text.len(), text);
    }

    /// `span` without the white space at its ends.
    pub fn trim(&self, span: Span) -> Span {
        let text = self.get(span);
        let start = span.end - text.trim_start().len();
        Span::new(start, start + text.trim().len())
    }

    /// The lines that hold something, trimmed.
    pub fn lines(&self) -> Vec<Span> {
        let mut start = 0;
        let lines = self.text.split('\n').map(|line| {
            let span = Span::new(start, start + line.len());
            start = span.end + 1;
            self.trim(span)
        });
        lines.filter(|line| !line.is_empty()).collect()
    }

    /// The lines that are all blanked, as the file has them.
    pub fn hidden(&self) -> impl Iterator<Item = (Span, &str)> {
        let mut start = 0;
        self.original.split('\n').filter_map(move |line| {
            let span = Span::new(start, start + line.len());
            start = span.end + 1;
            self.text.get(span.range())?.trim().is_empty().then_some((span, line))
        })
    }

    /// Whether `below` is on the line right after `above`, with not even a comment between them.
    pub fn are_adjacent(&self, above: Span, below: Span) -> bool {
        self.text[above.end..below.start].matches('\n').nth(1).is_none()
    }

    /// Whether the file has an empty line between two others. A comment is none.
    pub fn has_gap(&self, above: Span, below: Span) -> bool {
        let mut between = self.written(Span::new(above.end, below.start)).split('\n');
        between.next_back();
        between.skip(1).any(|line| line.trim().is_empty())
    }

    /// How far a trimmed line is indented.
    pub fn indent(&self, line: Span) -> usize {
        let margin = self.text[..line.start].chars().rev();
        let margin = margin.take_while(|&c| c != '\n' && c.is_whitespace());
        margin.map(|c| if c == '\t' { 4 } else { 1 }).sum()
    }
}
