//! A directive that was guessed for an input, and is read as if it were the file's last line.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Pattern;
use super::print::{token_pattern, word};

/// Each name, pattern and symbol is spelled as the directive has it, in quotes where it needs them.
/// In JSON and in recordings, a guess is the text of its line.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) enum Guess {
    /// A pattern for a token, as in `%token id /[a-z]+/`.
    Token { name: String, pattern: String },
    /// `%alias exrp expr`: the terminal stands for any of the symbols.
    Alias { name: String, symbols: String },
    /// The terminal that a line end is, as in `%newline NL`.
    Newline { name: String },
    /// A name for the end of input, as in `%eof EOF`.
    End { name: String },
    /// Text to skip, as in `%skip /#.*/`.
    Skip { pattern: String },
    /// The line `%unreachable off`, which leaves out the rules that nothing leads to.
    DropUnreachable,
    /// A line such as `%terminator none`, which picks another reading of the file.
    Notation { directive: String, value: String },
}

impl Guess {
    pub fn token(name: &str, pattern: &Pattern) -> Self {
        Self::Token { name: word(name), pattern: token_pattern(name, pattern) }
    }

    /// The terminal that the guess is about, if it is about one.
    pub fn name(&self) -> Option<&str> {
        self.parts().1
    }

    /// The directive, the terminal that it names, and what follows that on its line.
    pub fn parts(&self) -> (&str, Option<&str>, Option<&str>) {
        match self {
            Self::Token { name, pattern } => ("%token", Some(name), Some(pattern)),
            Self::Alias { name, symbols } => ("%alias", Some(name), Some(symbols)),
            Self::Newline { name } => ("%newline", Some(name), None),
            Self::End { name } => ("%eof", Some(name), None),
            Self::Skip { pattern } => ("%skip", None, Some(pattern)),
            Self::DropUnreachable => ("%unreachable", None, Some("off")),
            Self::Notation { directive, value } => (directive, None, Some(value)),
        }
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (directive, name, rest) = self.parts();
        out.write_str(directive)?;
        name.into_iter().chain(rest).try_for_each(|part| write!(out, " {part}"))
    }
}

impl From<Guess> for String {
    fn from(guess: Guess) -> Self {
        guess.to_string()
    }
}

/// Only a recording has guesses as text. Nothing else reads them back.
impl From<String> for Guess {
    fn from(line: String) -> Self {
        let (directive, rest) = line.split_once(' ').unwrap_or((&line, ""));
        // A name in quotes or angle brackets may have spaces in it.
        let brackets =
            [("\"", "\" "), ("<", "> ")].into_iter().find(|(open, _)| rest.starts_with(open));
        let end =
            brackets.map_or(rest.find(' '), |(_, close)| rest[1..].find(close).map(|at| at + 2));
        let (name, after) = end.map_or((rest, ""), |end| (&rest[..end], &rest[end + 1..]));
        match directive {
            "%token" => Self::Token { name: name.into(), pattern: after.into() },
            "%alias" => Self::Alias { name: name.into(), symbols: after.into() },
            "%newline" => Self::Newline { name: rest.into() },
            "%eof" => Self::End { name: rest.into() },
            "%skip" => Self::Skip { pattern: rest.into() },
            "%unreachable" if rest == "off" => Self::DropUnreachable,
            _ => Self::Notation { directive: directive.into(), value: rest.into() },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Guess;

    #[test]
    fn a_stored_guess_is_split_after_a_name_with_spaces_and_prints_as_it_was() {
        for (line, parts) in [
            (r#"%alias " " """#, ("%alias", Some("\" \""), Some("\"\""))),
            ("%eof <end of file>", ("%eof", Some("<end of file>"), None)),
            ("%token id /x y/", ("%token", Some("id"), Some("/x y/"))),
            ("%skip /# .*/", ("%skip", None, Some("/# .*/"))),
            ("%terminator none", ("%terminator", None, Some("none"))),
        ] {
            let guess = Guess::from(line.to_string());
            assert_eq!((guess.parts(), &*guess.to_string()), (parts, line));
        }
    }
}
