//! The command line's arguments.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::descent::Target;
use crate::grammar::{self, Notation};
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Reach, Settings};
use crate::report::of_pattern::Stage;
use crate::rewrite::Rewrite;
use crate::source::Encoding;

const EXAMPLES: &str = "\
Examples:
  parsestep                             pick a bundled grammar and an example
  parsestep my.bnf prog.c               step through a program; ? lists the keys
  parsestep check my.bnf                why is this grammar not LL(1)?

Exit status: 0 all is well; 1 a finding, such as an error in the input; 2 can't be done.";

const READING: &str = "Reading the grammar";

/// A time-travel debugger for parsers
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
  parsestep check sums --parser slr --show table
  parsestep check expr --show table --format markdown
  parsestep check expr --show handout --blank --format latex -o sheet.tex")]
    Check(Check),
    /// Rewrite a grammar towards LL(1) or a normal form, keeping its language
    #[command(after_help = "Examples:
  parsestep fix left-recursive -o fixed.bnf
  parsestep fix sums --only left-recursion,factor
  parsestep fix expr --only cnf")]
    Fix(Fix),
    /// Parse an input under every pair of recovery modes
    #[command(after_help = "Example:\n  parsestep compare url -e 'ftp:/ann@files.fr'")]
    Compare(Compare),
    /// Print the tokens guessed for a program, as directives
    #[command(after_help = "Example:\n  parsestep tokens my.bnf prog.c >> my.bnf")]
    Tokens(Tokens),
    /// Explain why a token is in a rule's sets or cell, or why not
    #[command(after_help = "Examples:
  parsestep why expr Term
  parsestep why expr \"Term'\" ')'
  parsestep why sums --parser lalr 2 +")]
    Why(Why),
    /// Test grammars on inputs that they should accept or reject
    #[command(after_help = "A grammar's own lines %accept \"...\" and %reject \"...\" are run too.

Examples:
  parsestep test class/*.bnf --accept good --reject bad --auto
  parsestep test class --against solution.bnf
  parsestep test parser.y --scanner lexer.l --accept programs --coverage")]
    Test(Test),
    /// Find a shortest sentence that only one of two grammars has
    #[command(after_help = "Example:\n  parsestep diff solution.bnf mine.bnf")]
    Diff(Diff),
    /// Make up sentences of a grammar
    #[command(
        after_help = "Examples:\n  parsestep sample json -n 3\n  parsestep sample pl0 --cover"
    )]
    Sample(Sample),
    /// Write a recursive-descent parser in Python, Java or Rust
    #[command(after_help = "Examples:
  parsestep generate json --to python -o parser.py
  parsestep generate my.bnf prog.c --auto --to java -o Parser.java")]
    Generate(Generate),
    /// Step from a regular expression to its NFA, DFA and minimal DFA
    #[command(
        after_help = "Without --show or --json, it steps through the stages on a terminal, and prints them all elsewhere.

Examples:
  parsestep automaton '(a|b)*abb' -e aabb
  parsestep automaton '(a|b)*abb' --show subsets
  parsestep automaton '(a|ε)b+' --show nfa --format dot | dot -Tpng -o nfa.png"
    )]
    Automaton(Automaton),
    /// Play a recorded session, or export it as a web page
    #[command(after_help = "Examples:
  parsestep replay lesson.jsonl
  parsestep replay lesson.jsonl --verify
  parsestep replay lesson.jsonl --export html -o lesson.html")]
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
    pub token_file: TokenFile,
    #[command(flatten)]
    pub modes: Modes,
    #[command(flatten)]
    pub parser: ParserOption,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
    /// Set a breakpoint, such as error, conflict or 'rule NAME'
    #[arg(long = "break", value_name = "WHAT", requires = "grammar")]
    pub breakpoints: Vec<String>,
    /// Open at this conflict, as numbered by check, on an input that reaches it
    #[arg(long, value_name = "N", requires = "grammar", conflicts_with_all = ["file", "text", "tokens", "token_file"])]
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
    pub token_file: TokenFile,
    #[command(flatten)]
    pub modes: Modes,
    /// Parse each line on its own
    #[arg(long, conflicts_with = "token_file")]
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
    pub parser: ParserOption,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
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
    /// Write the productions out in the table's cells
    #[arg(long, requires = "show")]
    pub productions: bool,
    /// Show the table's sync entries, and recover by them in a handout's traces
    #[arg(long, requires = "show")]
    pub sync: bool,
    /// Leave the handout blank, as a worksheet
    #[arg(long, requires = "show")]
    pub blank: bool,
    /// An input to trace in the handout, instead of the grammar's examples; may be repeated
    #[arg(short = 'e', long, allow_hyphen_values = true, requires = "show")]
    pub text: Vec<String>,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub parser: ParserOption,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Fix {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// Do only these steps, in this order, with commas between them
    #[arg(long, value_name = "STEPS", value_delimiter = ',')]
    pub only: Vec<Rewrite>,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Compare {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub token_file: TokenFile,
    /// Print one line of JSON for each pair of modes
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub parser: ParserOption,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Tokens {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Why {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// The rule to explain, or under --parser the number of a state
    pub rule: String,
    /// A terminal by its name or its text, $ for the end, or eps
    #[arg(allow_hyphen_values = true)]
    pub token: Option<String>,
    #[command(flatten)]
    pub parser: ParserOption,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Test {
    /// Grammar files, folders of them, or the names of bundled grammars
    #[arg(required = true, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    pub grammars: Vec<PathBuf>,
    /// An input that should be accepted, or a folder of them
    #[arg(long, value_name = "FILE")]
    pub accept: Vec<PathBuf>,
    /// An input that should be rejected, or a folder of them
    #[arg(long, value_name = "FILE")]
    pub reject: Vec<PathBuf>,
    /// Compare each grammar's language with this grammar's
    #[arg(long, value_name = "REFERENCE", value_hint = ValueHint::FilePath)]
    pub against: Option<PathBuf>,
    /// Name the productions that no accepted input took
    #[arg(long)]
    pub coverage: bool,
    /// Take each line of those files as an input of its own
    #[arg(long)]
    pub lines: bool,
    /// Take the inputs as terminal names between white space
    #[arg(long)]
    pub tokens: bool,
    /// Print one line of JSON for each grammar
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Diff {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    pub first: PathBuf,
    /// The grammar to compare it with
    #[arg(value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    pub second: PathBuf,
    /// Exit 1 also if a token matches other texts, or a sentence gets another tree
    #[arg(long)]
    pub exact: bool,
    /// Print the outcome as one line of JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Sample {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// How many sentences [default: 10]
    #[arg(short = 'n', value_name = "N")]
    pub count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    /// Make enough sentences to use every production
    #[arg(long)]
    pub cover: bool,
    /// Print terminal names instead of texts
    #[arg(long)]
    pub tokens: bool,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Generate {
    /// A grammar file, or the name of a bundled grammar
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// A program to guess the undefined tokens from
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// That program as text, instead of a file
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "file")]
    pub text: Option<String>,
    /// The language to write the parser in
    #[arg(long, value_name = "LANGUAGE")]
    pub to: Target,
    /// What the parser does at a syntax error
    #[arg(long, value_name = "MODE", default_value = "off")]
    #[arg(value_parser = ModeParser(&[ParserRecovery::Off, ParserRecovery::Sync], Mode::Parser))]
    pub syn: ParserRecovery,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub grammar_options: GrammarOptions,
}

#[derive(Args)]
pub(super) struct Automaton {
    /// A regular expression, with | * + ? ( ) [ ] and ε
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,
    /// A text to run through the NFA and the DFA
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Print one stage
    #[arg(long, value_name = "STAGE")]
    pub show: Option<Stage>,
    /// How to print the stage that --show names
    #[arg(long, default_value = "text", requires = "show")]
    pub format: AutomatonFormat,
    /// Print the sizes and the subsets as one line of JSON
    #[arg(long, conflicts_with = "show")]
    pub json: bool,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw with ASCII signs only
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum AutomatonFormat {
    Text,
    Tsv,
    Markdown,
    Latex,
    Dot,
}

#[derive(Args)]
pub(super) struct Replay {
    /// A file made by --record or :save
    #[arg(value_hint = ValueHint::FilePath)]
    pub recording: PathBuf,
    /// Replay without a terminal, and name the first command whose outcome differs
    #[arg(long)]
    pub verify: bool,
    /// Write the session as a web page that plays by itself, or for asciinema
    #[arg(long, value_name = "FORMAT", conflicts_with = "verify")]
    pub export: Option<Export>,
    /// The size of the exported screen
    #[arg(long, value_name = "COLUMNSxROWS", default_value = "100x28", value_parser = size, requires = "export")]
    pub size: (u16, u16),
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE", requires = "export")]
    pub output: Option<PathBuf>,
    /// Draw with ASCII signs only
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Args)]
pub(super) struct Input {
    /// The input file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The input as text, instead of a file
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
pub(super) struct TokenFile {
    /// Take the tokens that your own lexer printed
    #[arg(long = "token-file", id = "token_file", value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with = "tokens", requires = "grammar")]
    pub path: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct ParserOption {
    /// Top-down: ll. Bottom-up: lr0, slr, lalr, lr1
    #[arg(long = "parser", value_name = "NAME", value_parser = parser(), ignore_case = true, hide_possible_values = true)]
    pub asked: Option<grammar::Parser>,
}

#[derive(Args)]
pub(super) struct Modes {
    /// At a lexical error: off (the default), skip or insert
    #[arg(
        long,
        value_name = "MODE",
        default_value = "off",
        hide_possible_values = true,
        hide_default_value = true
    )]
    #[arg(value_parser = ModeParser(&LexerRecovery::ALL, Mode::Lexer))]
    lex: LexerRecovery,
    /// At a syntax error: off (the default), panic, phrase, sync, repair or yacc
    #[arg(
        long,
        value_name = "MODE",
        default_value = "off",
        hide_possible_values = true,
        hide_default_value = true
    )]
    #[arg(value_parser = ModeParser(&ParserRecovery::ALL, Mode::Parser))]
    syn: ParserRecovery,
}

impl Modes {
    pub fn settings(&self) -> Settings {
        Settings::new(self.lex, self.syn)
    }
}

#[derive(Args)]
pub(super) struct GrammarOptions {
    /// Guess the tokens that the grammar leaves undefined, and look as far ahead as it takes
    #[arg(help_heading = READING, long)]
    pub auto: bool,
    /// The grammar's format, instead of a guess
    #[arg(help_heading = READING, long, value_name = "NAME", value_parser = notation())]
    pub notation: Option<Notation>,
    /// The grammar's scanner: a file for flex, JFlex, PLY or ocamllex
    #[arg(help_heading = READING, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub scanner: Option<PathBuf>,
    /// Look in this folder too for the grammars that an ANTLR grammar imports
    #[arg(help_heading = READING, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub lib: Vec<PathBuf>,
    /// Give a name in an ANTLR grammar's predicates a value
    #[arg(help_heading = READING, long, value_name = "NAME=true|false", value_parser = assumption)]
    pub assume: Vec<(String, bool)>,
    /// Match every token in any case
    #[arg(help_heading = READING, long)]
    pub ignore_case: bool,
    /// Parse from this rule, instead of the start symbol
    #[arg(help_heading = READING, long, value_name = "RULE")]
    pub start: Option<String>,
    /// Top-down, look at up to N tokens, or as far as it takes
    #[arg(short, value_name = "N|any")]
    pub k: Option<Reach>,
    /// The files' encoding, such as windows-1251, instead of a guess
    #[arg(help_heading = READING, long, value_name = "NAME", value_parser = encoding)]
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
    Rightmost,
    Forms,
    Tree,
    Dot,
    Decisions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum RunFormat {
    Text,
    Json,
    Markdown,
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Export {
    Html,
    Cast,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum GrammarView {
    First,
    Follow,
    Table,
    Dfa,
    Productions,
    Railroad,
    Items,
    Automaton,
    Conflicts,
    Reading,
    Handout,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Text,
    Tsv,
    Markdown,
    Latex,
    Dot,
    Svg,
    Json,
}

fn size(text: &str) -> Result<(u16, u16), &'static str> {
    let size = text
        .split_once(['x', '×'])
        .and_then(|(columns, rows)| columns.parse().ok().zip(rows.parse().ok()));
    size.filter(|size| matches!(size, (40..=400, 10..=200)))
        .ok_or("try 80x24; it can be from 40x10 to 400x200")
}

fn assumption(text: &str) -> Result<(String, bool), &'static str> {
    let read = |(name, value): (&str, &str)| {
        Some((name.trim().trim_end_matches("()").into(), value.trim().to_lowercase().parse().ok()?))
    };
    text.split_once('=').and_then(read).ok_or("write NAME=true or NAME=false")
}

fn parser() -> impl TypedValueParser<Value = grammar::Parser> {
    let names = PossibleValuesParser::new(grammar::Parser::ALL.map(grammar::Parser::name));
    names.try_map(|name| grammar::Parser::named(&name))
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    let named = |name: String| {
        Notation::NAMED
            .iter()
            .find(|&&(spelling, _)| spelling == name)
            .map(|&(_, notation)| notation)
            .unwrap_or_default()
    };
    PossibleValuesParser::new(Notation::NAMED.map(|(spelling, _)| spelling)).map(named)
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
