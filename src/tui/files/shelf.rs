//! The grammars that the start screen offers: bundled ones, and the files in a folder.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::watch::Files;
use crate::diagnosis::{Depth, Diagnosis};
use crate::grammar::Request;
use crate::guess;
use crate::machine::{Language, Options, Reach, Settings, Setup};
use crate::notation::companions::{self, Scanner};
use crate::notation::{self, bundled};
use crate::source::{Content, Source, file};

const EXTENSIONS: [&str; 11] =
    ["bnf", "ebnf", "abnf", "g4", "g", "y", "yy", "cup", "mly", "grammar", "cfg"];
const MOST_FILES: usize = 200;

pub(crate) struct Book {
    pub name: String,
    pub title: String,
    path: Option<PathBuf>,
    ascii: bool,
    /// A file is read when it is first looked at.
    language: OnceCell<Result<Arc<Language>, String>>,
}

impl Book {
    /// `path` is the grammar's file, if it has one.
    pub fn of(language: Arc<Language>, title: &str, path: Option<&Path>) -> Self {
        let (name, ascii) = (language.grammar.source.name.clone(), language.options.ascii);
        Self {
            name,
            title: title.into(),
            path: path.map(Into::into),
            ascii,
            language: Ok(language).into(),
        }
    }

    pub fn language(&self) -> Result<&Arc<Language>, &String> {
        self.language.get_or_init(|| self.read()).as_ref()
    }

    fn read(&self) -> Result<Arc<Language>, String> {
        let (path, request) = (self.path.as_deref().unwrap_or(Path::new("")), Request::default());
        let text =
            file::text(path, Content::Grammar, None).map_err(|error| error.to_string())?.text;
        let mut source = Source::new(&self.name, text);
        companions::gather(&mut source, path, &request, &Scanner::Beside, None)
            .map_err(|(path, error)| format!("can't read {}: {error}", path.display()))?;
        let options =
            Options { k: Reach::Any, guesses: true, ascii: self.ascii, ..Options::default() };
        let language = notation::read(&source, &request).and_then(|grammar| {
            let parser = grammar.own_parser().unwrap_or_default();
            Language::new(grammar, Options { parser, ..options })
        });
        language.map_err(|(source, error)| error.on_one_line(&source))
    }

    /// A run of `text`, and the files that it comes from.
    pub fn run(&self, text: &str, settings: Settings) -> Option<(Setup, Files)> {
        let language = self.language().ok()?;
        let setup = Setup {
            language: guess::fitted(language, language.options, text),
            input: Source::new("", text).into(),
            settings,
        };
        let files =
            self.path.as_ref().map(|path| Files::new(path, None, &setup, Scanner::Beside, None));
        Some((setup, files.unwrap_or_default()))
    }
}

/// The bundled grammars, each with the lookahead that it needs.
pub(crate) fn bundled(ascii: bool) -> Vec<Book> {
    let book = |name| {
        let language =
            Language::read(bundled::source(name)?, Options { ascii, ..Options::default() }).ok()?;
        let title = language.grammar.title.clone().unwrap_or_default();
        let parser = bundled::parser(name);
        if parser.is_bottom_up() {
            return Some(Book::of(
                language.with_reach(Reach::Any).with_parser(parser).ok()?,
                &title,
                None,
            ));
        }
        Some(match Diagnosis::new(&language).depth() {
            Depth::Settled(k @ 2..) => {
                Book::of(language.with_reach(Reach::Tokens(k)), &title, None)
            }
            _ => Book::of(language, &title, None),
        })
    };
    bundled::names().filter_map(book).collect()
}

/// The files of `folder` that are named as grammars are, in order.
pub(crate) fn in_folder(folder: &Path, ascii: bool) -> Vec<Book> {
    let is_grammar = |name: &String| match name.to_lowercase().rsplit_once('.') {
        Some((stem, "txt")) => {
            stem.starts_with("gram") || stem.ends_with("grammar") || stem.starts_with("cfg")
        }
        Some((stem, extension)) => {
            EXTENSIONS.contains(&extension) && !["setup", "tox"].contains(&stem)
        }
        None => false,
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok()).filter(is_grammar);
    let mut names: Vec<String> = names.filter(|name| folder.join(name).is_file()).collect();
    names.sort();
    let book = |name: String| Book {
        path: Some(folder.join(&name)),
        name,
        title: "in this folder".into(),
        ascii,
        language: OnceCell::new(),
    };
    names.into_iter().take(MOST_FILES).map(book).collect()
}
