//! Text that users hand us: decoding it, naming places in it, and showing it safely.
//!
//! Bytes go in, and a [`Source`] comes out, whose offsets can be turned into lines and columns. A file in
//! UTF-16 with the lines `a` and `b` becomes the text `a\nb`, in which offset 2 is at line 2, column 1.

mod decode;
mod diagnostic;
pub(crate) mod file;
pub(crate) mod save;
mod token_list;
pub(crate) mod visible;

use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

pub(crate) use decode::{Content, DecodeError, Decoded, Encoding, decode, unify_line_ends};
pub(crate) use diagnostic::{Diagnostic, closest, listed, plural};
pub(crate) use token_list::{ListedToken, TokenList};

/// A range of bytes in a [`Source`], on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn empty(at: usize) -> Self {
        Self::new(at, at)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end)
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    const FIRST: Place = Place { line: 1, column: 1 };

    fn after(self, bytes: &[u8]) -> Place {
        // Sums of at most 255 stay in byte lanes, which lets the compiler vectorise them.
        fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
            let in_run = |run: &[u8]| run.iter().map(|&byte| u8::from(wanted(byte))).sum::<u8>();
            bytes.chunks(192).map(|run| usize::from(in_run(run))).sum()
        }
        let characters = |bytes| count(bytes, |byte| byte & 0xC0 != 0x80);
        match count(bytes, |byte| byte == b'\n') {
            0 => Place { line: self.line, column: self.column + characters(bytes) },
            lines => {
                let last = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
                Place { line: self.line + lines, column: 1 + characters(last) }
            }
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The index keeps the place of every block's first byte, so a look-up costs one block however
/// long the lines are.
const BLOCK: usize = 1024;

/// A named text.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The further files in the text, in order: each with its name and the offset that it starts at.
    pub files: Vec<(String, usize)>,
    /// For an input whose tokens come from a token file: those tokens.
    pub tokens: Option<TokenList>,
    first: Place,
    blocks: OnceLock<Vec<Place>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let (name, text) = (name.into(), text.into());
        Self {
            name,
            text,
            files: Vec::new(),
            tokens: None,
            first: Place::FIRST,
            blocks: OnceLock::new(),
        }
    }

    /// The name without its folders, whichever system wrote it.
    pub fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// Numbers the lines from `line`, for a text cut out of a longer one.
    pub fn starting_at_line(mut self, line: usize) -> Self {
        self.first.line = line;
        self
    }

    pub fn with_tokens(self, tokens: Option<TokenList>) -> Self {
        Self { tokens, ..self }
    }

    /// Adds a file that belongs with this one.
    pub fn append(&mut self, name: &str, text: &str) {
        self.text.push('\n');
        self.files.push((name.into(), self.text.len()));
        self.text.push_str(text);
        self.blocks.take();
    }

    /// Each file's name, and its part of the text.
    pub fn parts(&self) -> impl Iterator<Item = (&str, Span)> {
        let starts =
            [(&self.name, 0)].into_iter().chain(self.files.iter().map(|file| (&file.0, file.1)));
        let ends = self.files.iter().map(|file| file.1 - 1).chain([self.text.len()]);
        starts.zip(ends).map(|((name, start), end)| (name.as_str(), Span::new(start, end)))
    }

    /// The files that the text was read from, if its names are those of files.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.parts().map(|(name, _)| Path::new(name))
    }

    /// The same text divided into `files`, if each of them starts at the start of a line.
    pub fn in_files(self, files: Vec<(String, usize)>) -> Option<Self> {
        let starts_line = |file: &(String, usize)| {
            self.text.get(..file.1).is_some_and(|before| before.ends_with('\n'))
        };
        (files.iter().all(starts_line) && files.is_sorted_by(|a, b| a.1 < b.1))
            .then_some(Self { files, ..self })
    }

    /// The same source with one kind of line end.
    pub fn unified(&self) -> Self {
        let mut parts =
            self.parts().map(|(name, part)| (name, unify_line_ends(self.slice(part).into())));
        let mut unified = Self::new(&self.name, parts.next().unwrap_or_default().1);
        parts.for_each(|(name, text)| unified.append(name, &text));
        unified
    }

    fn file_at(&self, offset: usize) -> Option<&(String, usize)> {
        self.files.iter().rfind(|file| file.1 <= offset)
    }

    pub fn name_at(&self, offset: usize) -> &str {
        self.file_at(offset).map_or(&self.name, |file| &file.0)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// `span`, widened to whole characters.
    pub fn whole(&self, span: Span) -> Span {
        let is_boundary = |&at: &usize| self.text.is_char_boundary(at);
        let start = (0..=span.start.min(self.text.len())).rfind(is_boundary).unwrap_or(0);
        Span::new(start, (span.end..self.text.len()).find(is_boundary).unwrap_or(self.text.len()))
    }

    /// The span of the character at `offset`, which is empty at the end of the text.
    pub fn character(&self, offset: usize) -> Span {
        let next = self.text.get(offset..).and_then(|rest| rest.chars().next());
        Span::new(offset, offset + next.map_or(0, char::len_utf8))
    }

    fn blocks(&self) -> &[Place] {
        self.blocks.get_or_init(|| {
            let mut blocks = vec![self.first];
            for block in self.text.as_bytes().chunks_exact(BLOCK) {
                blocks.push(blocks[blocks.len() - 1].after(block));
            }
            blocks
        })
    }

    /// The line and column of `offset`, within the file that has it.
    pub fn place(&self, offset: usize) -> Place {
        let above = self.file_at(offset).map_or(0, |file| self.place_in_all(file.1).line - 1);
        let Place { line, column } = self.place_in_all(offset);
        Place { line: line - above, column }
    }

    fn place_in_all(&self, offset: usize) -> Place {
        let offset = offset.min(self.text.len());
        let block = offset / BLOCK;
        let from = if block == 0 { self.first } else { self.blocks()[block] };
        from.after(&self.text.as_bytes()[block * BLOCK..offset])
    }

    /// The offset of `place`. A column past the line's end gives that end, and a line past the
    /// last gives the end of the text.
    pub fn offset(&self, place: Place) -> usize {
        let blocks = self.blocks();
        let block = blocks.partition_point(|&first| first < place).saturating_sub(1);
        let mut here = blocks[block];
        for (offset, &byte) in self.text.as_bytes().iter().enumerate().skip(block * BLOCK) {
            let reached = here >= place || (here.line == place.line && byte == b'\n');
            if reached && self.text.is_char_boundary(offset) {
                return offset;
            }
            here = here.after(&[byte]);
        }
        self.text.len()
    }

    /// The line around `offset`, without its line end and cut to `reach` characters either way.
    pub fn line_around(&self, offset: usize, reach: usize) -> Span {
        let (before, after) = self.text.split_at_checked(offset).unwrap_or((&self.text, ""));
        let length = |characters: &mut dyn Iterator<Item = char>| -> usize {
            characters.take(reach).take_while(|&c| c != '\n').map(char::len_utf8).sum()
        };
        let start = before.len() - length(&mut before.chars().rev());
        Span::new(start, before.len() + length(&mut after.chars()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_count_characters_across_blocks_and_lead_back_to_their_offsets() {
        let text = format!("é{}\n\nжx\n{}", "字".repeat(900), "a\n".repeat(700));
        let source = Source::new("", text.as_str());
        let mut expected = Place::FIRST;
        for (offset, character) in text.char_indices() {
            assert_eq!(source.place(offset), expected);
            assert_eq!(source.offset(expected), offset);
            expected = match character {
                '\n' => Place { line: expected.line + 1, column: 1 },
                _ => Place { column: expected.column + 1, ..expected },
            };
        }
    }

    #[test]
    fn a_place_outside_the_text_gives_the_nearest_end() {
        let source = Source::new("", "ab\ncd");
        assert_eq!(source.offset(Place { line: 1, column: 99 }), 2);
        assert_eq!(source.offset(Place { line: 9, column: 1 }), 5);
    }
}
