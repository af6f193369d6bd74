//! Finds and reads the grammar and the input that the arguments name.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::CommandFactory;

use super::args::{Cli, GrammarOptions, Input, ParserOption, TokenFile};
use super::output::{Located, shell_word, tell};
use crate::grammar::{Grammar, Parser, Request};
use crate::guess::Scope;
use crate::machine::{Language, Options, ParserRecovery, Reach};
use crate::notation::companions::{self, Scanner};
use crate::notation::{bundled, token_file};
use crate::source::{Content, Decoded, Source, closest, decode, file, listed};
use crate::{guess, limits, notation, progress};

/// The bundled grammar that `path` names. A file of the same name comes first.
pub(super) fn bundled(path: &Path) -> Option<Source> {
    bundled::source(path.to_str()?).filter(|_| !path.is_file())
}

/// A first argument that is no grammar may be a slip for a command. It surely is where the other
/// arguments are `unusable` with a grammar.
pub(super) fn refuse_mistyped_command(first: Option<OsString>, unusable: bool) -> Result<()> {
    let Some(typed) = first.as_ref().and_then(|first| first.to_str()) else { return Ok(()) };
    if typed.starts_with('-') || Path::new(typed).exists() || bundled::source(typed).is_some() {
        return Ok(());
    }
    let cli = Cli::command();
    let names = || {
        cli.get_subcommands().filter(|command| !command.is_hide_set()).map(clap::Command::get_name)
    };
    let likeness =
        |name: &str| (strsim::jaro_winkler(&typed.to_lowercase(), name) * 100.0) as usize;
    let loosely = || {
        names()
            .max_by_key(|name| likeness(name))
            .filter(|name| likeness(name) > if unusable { 70 } else { 88 })
    };
    match closest(typed, names()).or_else(|| {
        loosely().filter(|_| !typed.contains('.') && closest(typed, bundled::names()).is_none())
    }) {
        _ if typed == "help" || cli.find_subcommand(typed).is_some() => Ok(()),
        Some(meant) => {
            bail!("there is no command, file or bundled grammar {typed}; did you mean {meant}?")
        }
        None if unusable => bail!(
            "there is no command, file or bundled grammar {typed}; the commands are {}",
            listed(names(), "and")
        ),
        None => Ok(()),
    }
}

impl GrammarOptions {
    /// `is_auto` looks for a scanner if none is named.
    pub fn scanner(&self, is_auto: bool) -> Scanner {
        match &self.scanner {
            Some(path) => Scanner::Given(path.clone()),
            None if is_auto => Scanner::Beside,
            None => Scanner::None,
        }
    }
}

/// Where a run's tokens come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lexing {
    Text,
    /// The input is the names of terminals.
    Names,
    TokenFile,
}

impl From<bool> for Lexing {
    fn from(has_names: bool) -> Self {
        if has_names { Self::Names } else { Self::Text }
    }
}

impl TokenFile {
    pub fn lexing(&self, input: &Input) -> Lexing {
        if self.path.is_some() { Lexing::TokenFile } else { input.tokens.into() }
    }

    /// The input that `language` is to be run on. With a token file, it is the program if one is named, and else that file.
    pub fn input(
        &self,
        input: &Input,
        language: &Arc<Language>,
        options: &GrammarOptions,
    ) -> Result<Source> {
        let Some(path) = &self.path else {
            return input
                .read(options)
                .map(|input| Source::new(input.name, language.tidy(input.text)));
        };
        let tidy = |source: Source| token_file::tidy(&source.name, source.text);
        let file =
            tidy(Input { file: Some(path.clone()), text: None, tokens: false }.read(options)?);
        let program = (input.text.is_some() || input.file.is_some())
            .then(|| input.read(options))
            .transpose()?;
        if file.text.trim().is_empty() {
            tell(format!("warning: {} has no tokens, so the input counts as empty", file.name));
        }
        let _stage = progress::stage("Reading the tokens");
        token_file::read(&file, program.map(tidy), &language.grammar)
            .map_err(|error| Located(file.into(), error).into())
    }
}

pub(super) fn language(
    path: &Path,
    grammar_options: &GrammarOptions,
    lexing: impl Into<Lexing>,
) -> Result<Arc<Language>> {
    let lexing = lexing.into();
    with_scanner(
        path,
        grammar_options,
        lexing,
        &grammar_options.scanner(grammar_options.auto && lexing != Lexing::TokenFile),
    )
}

pub(super) fn with_scanner(
    path: &Path,
    grammar_options: &GrammarOptions,
    lexing: Lexing,
    scanner: &Scanner,
) -> Result<Arc<Language>> {
    let name = path.display().to_string();
    let mut source = match bundled(path) {
        Some(source) => source,
        None => match file::text(path, Content::Grammar, grammar_options.encoding) {
            Err(file::FileError::Missing) => match closest(&name, bundled::names()) {
                Some(meant) => {
                    bail!("there is no file or bundled grammar {name}; did you mean {meant}?")
                }
                None => bail!(
                    "there is no file or bundled grammar {name}; parsestep list names the bundled ones"
                ),
            },
            read => announced(&name, read.with_context(|| format!("can't read {name}"))?),
        },
    };
    let options = Options {
        k: grammar_options.k.unwrap_or(Reach::ONE),
        parser: Parser::Ll,
        token_names: lexing != Lexing::Text,
        guesses: grammar_options.auto,
        ascii: grammar_options.ascii,
    };
    let request = Request {
        start: grammar_options.start.clone(),
        notation: grammar_options.notation,
        assumed: grammar_options.assume.clone(),
        ignores_case: grammar_options.ignore_case,
        libraries: grammar_options.lib.clone(),
        has_token_file: lexing == Lexing::TokenFile,
    };
    if let Some(folder) = request.libraries.iter().find(|folder| !folder.is_dir()) {
        bail!("--lib names {}, which is no folder", folder.display());
    }
    if let Err((path, error)) =
        companions::gather(&mut source, path, &request, scanner, grammar_options.encoding)
    {
        return Err(error).context(format!("can't read {}", path.display()));
    }
    let grammar = notation::read(&source, &request);
    let language = grammar.and_then(|grammar| Language::new(grammar, options));
    language.map_err(|(source, error)| Located(source, error).into())
}

/// A grammar of the yacc family with the tokens of the scanner beside it, under the parser of `language`. It is `language` itself if
/// there is no such scanner, or none that can be read.
pub(super) fn with_scanner_beside(
    path: &Path,
    options: &GrammarOptions,
    language: &Arc<Language>,
) -> Arc<Language> {
    let Grammar { generator, source, .. } = &*language.grammar;
    let has_conflicts =
        language.lr.as_ref().is_some_and(|table| table.conflicts().next().is_some());
    let read = (has_conflicts && generator.is_some() && source.files.is_empty() && !options.auto)
        .then(|| with_scanner(path, options, Lexing::Text, &Scanner::Beside).ok());
    let read = read.flatten().filter(|read| !read.grammar.source.files.is_empty());
    read.and_then(|read| read.with_parser(language.options.parser).ok()).unwrap_or(language.clone())
}

/// The grammar, to be run on an input.
pub(super) fn runnable(
    path: &Path,
    grammar_options: &GrammarOptions,
    lexing: impl Into<Lexing>,
) -> Result<Arc<Language>> {
    let language = language(path, grammar_options, lexing)?;
    tell_warnings(&language);
    if let Some(scanner) =
        language.grammar.scanner_file().filter(|_| grammar_options.scanner.is_none())
    {
        tell(format!("note: reading the tokens from {scanner}; --scanner names another"));
    }
    Ok(if (grammar_options.auto || language.grammar.is_general()) && grammar_options.k.is_none() {
        language.with_reach(Reach::Any)
    } else {
        language
    })
}

impl ParserOption {
    /// `language` under the parser that was asked for. `mode` is the recovery mode that it has to have.
    pub fn applied(
        &self,
        language: Arc<Language>,
        options: &GrammarOptions,
        mode: ParserRecovery,
    ) -> Result<Arc<Language>> {
        under(self.asked.unwrap_or_default(), language, options, mode)
    }
}

pub(super) fn under(
    parser: Parser,
    language: Arc<Language>,
    options: &GrammarOptions,
    mode: ParserRecovery,
) -> Result<Arc<Language>> {
    if !ParserRecovery::under(parser).contains(&mode) {
        bail!("--syn {mode} needs a bottom-up parser; try --parser lalr");
    } else if !parser.is_bottom_up() {
        return Ok(language);
    } else if options.k.is_some() {
        bail!("-k is for --parser ll; leave it out to run --parser {}", parser.name());
    }
    language.with_parser(parser).map_err(|(source, error)| Located(source, error).into())
}

/// `language` with the tokens that `text` calls for, if it is to guess them. It tells which.
pub(super) fn fitted(language: &Arc<Language>, text: &str) -> Arc<Language> {
    let fitted = guess::fitted(language, language.options, text);
    if fitted.grammar.guesses != language.grammar.guesses {
        tell_guesses(&fitted);
    }
    fitted
}

/// The grammar for a command that has no input, so that `--auto` guesses from the names alone.
pub(super) fn without_input(
    path: &Path,
    grammar_options: &GrammarOptions,
    token_names: bool,
    scope: fn(&Language) -> Scope,
) -> Result<Arc<Language>> {
    let language = runnable(path, grammar_options, token_names)?;
    let guess = || guess::from_names(&language, &scope(&language));
    let guessed = (grammar_options.auto && !token_names).then(guess).flatten();
    guessed.iter().for_each(|language| tell_guesses(language));
    Ok(guessed.unwrap_or(language))
}

pub(super) fn tell_guesses(language: &Language) {
    language.grammar.guesses.iter().for_each(|guess| tell(format!("guess: {guess}")));
}

/// Names the reader's guesses and the lines that it passed over, one to a line.
pub(super) fn tell_warnings(language: &Language) {
    for warning in language.warnings() {
        tell(format!("warning: {}", warning.on_one_line(&language.grammar.source)));
    }
}

impl Input {
    /// The input's file, unless it is given with `-e` or on standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn read(&self, grammar_options: &GrammarOptions) -> Result<Source> {
        if let Some(text) = &self.text {
            return Ok(Source::new("", text.as_str()));
        }
        let name = self.path().map_or("stdin".into(), |path| path.display().to_string());
        let read = match self.path() {
            Some(path) => file::text(path, Content::Input, grammar_options.encoding),
            None => file::drain(io::stdin().lock(), 0, limits::INPUT_BYTES)
                .and_then(|bytes| Ok(decode(bytes, grammar_options.encoding, Content::Input)?)),
        };
        if matches!(read, Err(file::FileError::Missing))
            && (name.contains(' ') || Path::new(&name).extension().is_none())
        {
            bail!(
                "can't read {name}: there is no such file; if it is the input itself, write -e {}",
                shell_word(&name)
            );
        }
        Ok(announced(&name, read.with_context(|| format!("can't read {name}"))?))
    }
}

pub(super) fn announced(name: &str, decoded: Decoded) -> Source {
    if let Some(encoding) = decoded.guessed {
        let encoding = encoding.name();
        tell(format!("note: reading {name} as {encoding}, a guess; --encoding overrides it"));
    }
    Source::new(name, decoded.text)
}
