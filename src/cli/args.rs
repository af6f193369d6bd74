//! The command line's arguments.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::grammar::Notation;
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Reach, Settings};
use crate::source::Encoding;

const EXAMPLES: &str = "\
Examples:
  parsestep                                pick a bundled grammar and an example
  parsestep url -e 'http://w.c?s/a+b'      step through an input; ? lists the keys
  parsestep my.bnf prog.c                  step through a program, guessing its tokens
  parsestep my.bnf in.txt --break error    c runs to the error; saving a file reloads it
  parsestep check my.bnf                   why is this grammar not LL(1)?
  parsestep fix my.bnf -o fixed.bnf        remove left recursion and common prefixes
  parsestep parse json -e '[1 2]' --syn repair

Exit status: 0 accepted, or free of conflicts; 1 errors in the input, conflicts, or a replay
that differs; 2 bad usage, or a file that can't be used.";

/// A time-travel debugger for top-down parsers
#[derive(Parser)]
#[command(name = "parsestep", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub debug: Debug,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Parse an input without the debugger
    #[command(after_help = "Examples:
  parsestep parse expr -e 'a + b' --show trace
  parsestep parse json data.json --syn repair --json
  parsestep parse expr -e 'a * 2' --show dot | dot -Tpng -o tree.png")]
    Parse(Parse),
    /// Report a grammar's sets, problems and conflicts
    #[command(after_help = "Examples:
  parsestep check dangling-else
  parsestep check assignment -k 2
  parsestep check expr --show table --format markdown")]
    Check(Check),
    /// Rewrite a grammar towards LL(1), keeping its language
    #[command(after_help = "Example:\n  parsestep fix left-recursive -o fixed.bnf")]
    Fix(Fix),
    /// Parse an input under every pair of recovery modes
    #[command(after_help = "Example:\n  parsestep compare url -e 'ftp:/ann@files.fr'")]
    Compare(Compare),
    /// Print the tokens guessed from a grammar's names and a program, as directives
    #[command(after_help = "Example:\n  parsestep tokens my.bnf prog.c >> my.bnf")]
    Tokens(Tokens),
    /// Play a recorded session
    #[command(after_help = "Examples:
  parsestep replay lesson.jsonl
  parsestep replay lesson.jsonl --verify")]
    Replay(Replay),
    /// List the bundled grammars
    List,
    /// Print a script that completes parsestep's arguments in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, as roff
    Man,
}

#[derive(Args)]
pub(super) struct Debug {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub modes: Modes,
    #[command(flatten)]
    pub reading: Reading,
    /// Set a breakpoint: rule NAME, production N, token NAME, cell RULE TOKEN, at LINE:COLUMN,
    /// error, conflict or ambiguity
    #[arg(long = "break", value_name = "WHAT", requires = "grammar")]
    pub breakpoints: Vec<String>,
    /// Open at this conflict, as numbered by check, on a shortest input that reaches it
    #[arg(long, value_name = "N", requires = "grammar", conflicts_with_all = ["file", "text", "tokens"])]
    pub conflict: Option<usize>,
    /// Record the session as it happens
    #[arg(long, value_name = "FILE", requires = "grammar")]
    pub record: Option<PathBuf>,
    /// Let --record replace an existing file
    #[arg(long, requires = "record")]
    pub force: bool,
}

#[derive(Args)]
pub(super) struct Parse {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub modes: Modes,
    /// Parse each line on its own
    #[arg(long)]
    pub lines: bool,
    /// Print the outcome as one line of JSON
    #[arg(long, conflicts_with = "show")]
    pub json: bool,
    /// Print a view of the parse
    #[arg(long, value_name = "WHAT")]
    pub show: Option<RunView>,
    /// How to print the view that --show names
    #[arg(long, default_value = "text", requires = "show")]
    pub format: RunFormat,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Check {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// Print the analysis as one line of JSON
    #[arg(long, conflicts_with_all = ["show", "format"])]
    pub json: bool,
    /// Print one part only
    #[arg(long, value_name = "WHAT")]
    pub show: Option<GrammarView>,
    /// How to print the part that --show names
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Fix {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Compare {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Input,
    /// Print one line of JSON for each pair of modes
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Tokens {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Replay {
    /// A file made by --record or :save
    #[arg(value_hint = ValueHint::FilePath)]
    pub recording: PathBuf,
    /// Run it again without a terminal, and name the first place where it differs
    #[arg(long)]
    pub verify: bool,
    /// Draw with ASCII signs only
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Args)]
pub(super) struct Input {
    /// The input file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The input itself
    #[arg(
        short = 'e',
        long,
        allow_hyphen_values = true,
        conflicts_with = "file",
        requires = "grammar"
    )]
    pub text: Option<String>,
    /// Take the input as terminal names between white space
    #[arg(long, requires = "grammar")]
    pub tokens: bool,
}

#[derive(Args)]
pub(super) struct Modes {
    /// What the lexer does at an error, by name or number (0 to 2)
    #[arg(long, value_name = "MODE", default_value = "off")]
    #[arg(value_parser = ModeParser(&LexerRecovery::ALL, Mode::Lexer))]
    lex: LexerRecovery,
    /// What the parser does at an error, by name or number (0, or 3 to 6)
    #[arg(long, value_name = "MODE", default_value = "off")]
    #[arg(value_parser = ModeParser(&ParserRecovery::ALL, Mode::Parser))]
    syn: ParserRecovery,
}

impl Modes {
    pub fn settings(&self) -> Settings {
        Settings::new(self.lex, self.syn)
    }
}

#[derive(Args)]
pub(super) struct Reading {
    /// Guess the tokens that the grammar leaves undefined, and look as far ahead as it takes
    #[arg(long)]
    pub auto: bool,
    /// The grammar's format, instead of a guess
    #[arg(long, value_name = "NAME", value_parser = notation())]
    pub notation: Option<Notation>,
    /// The flex or lex file that goes with a yacc grammar
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub scanner: Option<PathBuf>,
    /// Parse from this rule, instead of the start symbol
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// Where one token is too few, look at up to N, or with "any" as far as it takes
    #[arg(short, value_name = "N|any")]
    pub k: Option<Reach>,
    /// The files' encoding, such as windows-1251, instead of a guess
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Draw with ASCII signs only
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum RunView {
    Tokens,
    Trace,
    Derivation,
    Tree,
    Dot,
    Decisions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum RunFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum GrammarView {
    First,
    Follow,
    Table,
    Dfa,
    Productions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Text,
    Tsv,
    Markdown,
    Dot,
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    let named = |name: String| {
        Notation::NAMED.iter().find(|own| own.0 == name).map(|own| own.1).unwrap_or_default()
    };
    PossibleValuesParser::new(Notation::NAMED.map(|own| own.0)).map(named)
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let known = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    known(name)
        .or_else(|| known(&name.replace(['-', '_'], "")))
        .ok_or("try utf-8, utf-16le, windows-1250, windows-1251, koi8-r, cp866 or iso-8859-2")
}

/// Reads one of a stage's modes.
#[derive(Clone)]
struct ModeParser<T: 'static>(&'static [T], fn(T) -> Mode);

impl<T: Copy + Send + Sync> TypedValueParser for ModeParser<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        let Self(modes, stage) = *self;
        (move |text: &str| Mode::among(modes, stage, text)).parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(|&mode| PossibleValue::new(self.1(mode).name()))))
    }
}
