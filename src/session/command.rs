//! Everything that can change a session. Recordings store these, so each name and field is kept
//! for good; `docs/recordings.md` describes them.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use strum::VariantNames;

use super::view::ViewCommand;
use crate::grammar::Parser;
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Reach, Step};
use crate::source::{Source, TokenList};

/// In a recording, a command of any kind is an object whose `command` field holds its name.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum Command {
    Move(Move),
    View(ViewCommand),
    Change(Change),
}

/// A command that moves the cursor along the run, and changes nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, VariantNames)]
#[serde(tag = "command", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Move {
    Step,
    Back,
    NextToken,
    PreviousToken,
    NextError,
    PreviousError,
    Start,
    End,
    Continue,
    ReverseContinue,
    Over,
    Out,
    /// `Over` and `Out` by the rules that the user wrote, with no regard for helper rules.
    OverSymbol,
    OutOfRule,
    Goto {
        step: Step,
    },
    GotoPlace {
        line: usize,
        column: usize,
    },
    /// Goes to the step that pushed the entry this far below the top of the stack.
    GotoPush {
        depth: usize,
    },
}

/// A command that changes the run, or how the session stops in it. It ends a move that is under way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "kebab-case")]
pub(crate) enum Change {
    /// Sets the recovery modes of the whole run.
    Modes {
        #[serde(serialize_with = "by_name", deserialize_with = "lexer_mode")]
        lex: LexerRecovery,
        #[serde(serialize_with = "by_name", deserialize_with = "parser_mode")]
        syn: ParserRecovery,
    },
    /// Takes the production with this number at the conflict where the cursor is. Bottom-up, 0 is the shift.
    Pick {
        production: usize,
    },
    /// Picks otherwise at the first ambiguous choice, or takes all picks back, and goes to the end.
    OtherTree,
    /// Sets the mode for the error where the cursor is, and for no other. With no mode, the error stands.
    Recover {
        #[serde(serialize_with = "name_or_off", deserialize_with = "any_mode")]
        mode: Option<Mode>,
    },
    Repair {
        edits: Vec<NamedEdit>,
    },
    ClearChoices,
    Lookahead {
        k: Reach,
    },
    Parser {
        parser: Parser,
    },
    /// Turns the guessing of tokens on or off.
    Guess {
        on: bool,
    },
    Edit {
        input: Text,
    },
    ReloadInput {
        input: Text,
    },
    ReloadGrammar {
        grammar: Text,
    },
    /// Goes over to the grammar as `fix` rewrote it.
    Fix {
        grammar: Text,
    },
    Break {
        at: String,
    },
    Unbreak {
        at: String,
    },
    UnbreakAll,
    LexerSteps {
        shown: bool,
    },
    Note {
        text: String,
    },
}

impl Command {
    /// The command's name in a recording.
    pub fn name(&self) -> String {
        serde_json::json!(self)["command"].as_str().unwrap_or_default().into()
    }

    pub fn is_about_the_view(&self) -> bool {
        matches!(self, Self::View(_))
    }
}

/// The name picks the kind. Trying each kind in turn, as serde would, could not say which field of
/// a damaged command is wrong.
impl<'de> Deserialize<'de> for Command {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = serde_json::Value::deserialize(deserializer)?;
        let name = fields["command"].as_str().unwrap_or_default();
        let command = if Move::VARIANTS.contains(&name) {
            Move::deserialize(fields).map(Self::Move)
        } else if ViewCommand::VARIANTS.contains(&name) {
            ViewCommand::deserialize(fields).map(Self::View)
        } else {
            Change::deserialize(fields).map(Self::Change)
        };
        command.map_err(serde::de::Error::custom)
    }
}

fn by_name<S: Serializer>(mode: &impl std::fmt::Display, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(mode)
}

fn name_or_off<S: Serializer>(mode: &Option<Mode>, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(mode.map_or("off", Mode::name))
}

fn lexer_mode<'de, D: Deserializer<'de>>(from: D) -> Result<LexerRecovery, D::Error> {
    Mode::among(&LexerRecovery::ALL, Mode::Lexer, &String::deserialize(from)?)
        .map_err(serde::de::Error::custom)
}

fn parser_mode<'de, D: Deserializer<'de>>(from: D) -> Result<ParserRecovery, D::Error> {
    Mode::among(&ParserRecovery::ALL, Mode::Parser, &String::deserialize(from)?)
        .map_err(serde::de::Error::custom)
}

fn any_mode<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Mode>, D::Error> {
    Mode::named(&String::deserialize(from)?).map_err(serde::de::Error::custom)
}

/// One edit of a repair. `at` counts tokens from the one at which the error was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub(crate) enum NamedEdit {
    Insert { at: isize, terminal: String },
    Delete { at: isize },
    Replace { at: isize, terminal: String },
}

/// A named text, shared with the run that uses it.
#[derive(Clone, Debug)]
pub(crate) struct Text(pub Arc<Source>);

#[derive(Serialize, Deserialize)]
struct Named<T, L> {
    name: T,
    text: T,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: Vec<(String, usize)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tokens: Option<L>,
}

impl Text {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(Arc::new(Source::new(name, text)))
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.0.name == other.0.name
            && self.0.text == other.0.text
            && self.0.tokens == other.0.tokens
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Named {
            name: &self.0.name,
            text: &self.0.text,
            files: self.0.files.clone(),
            tokens: self.0.tokens.as_ref(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Named { name, text, files, tokens } =
            Named::<String, TokenList>::deserialize(deserializer)?;
        if tokens.as_ref().is_some_and(|tokens| !tokens.fits(&text)) {
            return Err(serde::de::Error::custom("one of its tokens is out of place"));
        }
        let source = Source::new(name, text)
            .with_tokens(tokens)
            .in_files(files)
            .map(|source| Self(Arc::new(source)));
        source.ok_or_else(|| serde::de::Error::custom("one of its files starts out of place"))
    }
}
