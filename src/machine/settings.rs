//! The recovery modes, and the choices that a user made at single steps.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::counts::Step;
use super::edit::Edit;
use crate::grammar::{Parser, ProductionId};
use crate::source::{closest, listed};

/// What the lexer does at an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexerRecovery {
    /// The lexer does not recover, and the run ends at the error.
    #[default]
    Off,
    /// Drop the character and stay in the same state.
    Skip,
    /// Inside a token, insert the shortest text that lets it go on or completes it.
    Insert,
}

/// What the parser does at an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParserRecovery {
    /// The parser does not recover, and the run ends at the error.
    #[default]
    Off,
    /// Discard tokens until the parser can use one.
    Panic,
    /// Insert a terminal of fixed text: the one on top of the stack, or bottom-up the only one that helps.
    Phrase,
    /// Pop a nonterminal that the token can follow, else discard the token; pop a terminal. Bottom-up, pop
    /// to a state with a goto on such a nonterminal, and take that goto.
    Sync,
    /// Search for the cheapest edits that let the parse go on, also before the error.
    Repair,
    /// Run the grammar's `error` productions, as bison's parsers do. Top-down, this is the same as `Off`.
    Yacc,
}

/// A recovery mode of either stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Lexer(LexerRecovery),
    Parser(ParserRecovery),
}

impl LexerRecovery {
    pub(crate) const ALL: [Self; 3] = [Self::Off, Self::Skip, Self::Insert];
}

impl ParserRecovery {
    pub(crate) const ALL: [Self; 6] =
        [Self::Off, Self::Panic, Self::Phrase, Self::Sync, Self::Repair, Self::Yacc];

    /// The modes that `parser` has.
    pub(crate) fn under(parser: Parser) -> &'static [Self] {
        &Self::ALL[..Self::ALL.len() - usize::from(!parser.is_bottom_up())]
    }
}

impl Mode {
    /// The modes other than `off`, in the order of their numbers.
    pub const NUMBERED: [Mode; 7] = [
        Mode::Lexer(LexerRecovery::Skip),
        Mode::Lexer(LexerRecovery::Insert),
        Mode::Parser(ParserRecovery::Panic),
        Mode::Parser(ParserRecovery::Phrase),
        Mode::Parser(ParserRecovery::Sync),
        Mode::Parser(ParserRecovery::Repair),
        Mode::Parser(ParserRecovery::Yacc),
    ];

    /// The key that picks the mode, or 0 for `off`.
    pub fn number(self) -> usize {
        Self::NUMBERED.iter().position(|&mode| mode == self).map_or(0, |at| at + 1)
    }

    pub fn name(self) -> &'static str {
        ["off", "skip", "insert", "panic", "phrase", "sync", "repair", "yacc"][self.number()]
    }

    /// What the mode does, in a few words.
    pub fn gist(self) -> &'static str {
        let gists = [
            "the error stands",
            "drop a bad character",
            "complete a broken token",
            "discard tokens till one fits",
            "insert the wanted terminal",
            "the textbook's panic mode",
            "search for the least edits",
            "run the error productions",
        ];
        gists[self.number()]
    }

    /// Whether `text` is its name or its number.
    fn is_called(self, text: &str) -> bool {
        text.eq_ignore_ascii_case(self.name()) || text.parse() == Ok(self.number())
    }

    /// The mode of either stage that `text` names, or `None` for `off`.
    pub fn named(text: &str) -> Result<Option<Mode>, String> {
        let all = [&[Mode::Parser(ParserRecovery::Off)], &Self::NUMBERED[..]].concat();
        Self::among(&all, |mode| mode, text).map(|mode| (mode.number() > 0).then_some(mode))
    }

    /// The one of `modes` that `text` names, or else what to try.
    pub fn among<T: Copy>(modes: &[T], stage: fn(T) -> Mode, text: &str) -> Result<T, String> {
        modes.iter().copied().find(|&mode| stage(mode).is_called(text)).ok_or_else(|| {
            let modes = || modes.iter().map(|&mode| stage(mode));
            let hint = match Self::NUMBERED.iter().find(|mode| mode.is_called(text)) {
                Some(Mode::Lexer(_)) => Some("that is a mode of the lexer (lex); ".into()),
                Some(Mode::Parser(_)) => Some("that is a mode of the parser (syn); ".into()),
                None => closest(text, modes().map(Mode::name))
                    .map(|meant| format!("did you mean {meant}? ")),
            };
            let known = modes().map(|mode| format!("{} ({})", mode.name(), mode.number()));
            format!("{}choose {}", hint.unwrap_or_default(), listed(known, "or"))
        })
    }
}

impl Display for LexerRecovery {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.pad(Mode::Lexer(*self).name())
    }
}

impl Display for ParserRecovery {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.pad(Mode::Parser(*self).name())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    /// The production to take at a conflict.
    Production(ProductionId),
    /// At a conflict of a bottom-up table: to shift.
    Shift,
    /// The mode to use at one error, and at no other.
    Mode(Mode),
    Repair(Vec<Edit>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub lexer: LexerRecovery,
    pub parser: ParserRecovery,
    /// The user's choices, by the step of the expansion or the error that each is about.
    pub choices: BTreeMap<Step, Choice>,
}

impl Settings {
    pub fn new(lexer: LexerRecovery, parser: ParserRecovery) -> Self {
        Self { lexer, parser, choices: BTreeMap::new() }
    }

    pub fn named(lexer: &str, parser: &str) -> Result<Self, String> {
        Ok(Self::new(
            Mode::among(&LexerRecovery::ALL, Mode::Lexer, lexer)?,
            Mode::among(&ParserRecovery::ALL, Mode::Parser, parser)?,
        ))
    }

    /// These settings with `mode` in force for its stage.
    pub fn with_mode(&self, mode: Mode) -> Self {
        match mode {
            Mode::Lexer(lexer) => Self { lexer, ..self.clone() },
            Mode::Parser(parser) => Self { parser, ..self.clone() },
        }
    }

    pub fn is_on(&self, mode: Mode) -> bool {
        mode == Mode::Lexer(self.lexer) || mode == Mode::Parser(self.parser)
    }

    /// The mode for the lexical error reported at step `error`.
    pub fn lexer_at(&self, error: Step) -> LexerRecovery {
        match self.choices.get(&error) {
            Some(Choice::Mode(Mode::Lexer(mode))) => *mode,
            _ => self.lexer,
        }
    }

    /// The mode for the syntax error reported at step `error`.
    pub fn parser_at(&self, error: Step) -> ParserRecovery {
        match self.choices.get(&error) {
            Some(Choice::Mode(Mode::Parser(mode))) => *mode,
            Some(Choice::Repair(_)) => ParserRecovery::Repair,
            _ => self.parser,
        }
    }
}
