//! The files that belong with a grammar's: the lexer and imports of ANTLR, and the scanner of the yacc family.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{antlr, format, scanners};
use crate::grammar::{Notation, Request};
use crate::source::file::{self, FileError};
use crate::source::{Content, DecodeError, Encoding, Source, unify_line_ends};

/// The most files that one grammar is made of.
const FILES: usize = 64;

/// Which scanner a grammar of the yacc family is read with.
#[derive(Clone, Debug, Default)]
pub(crate) enum Scanner {
    #[default]
    None,
    Given(PathBuf),
    /// The one beside it, if it is plain which.
    Beside,
}

/// Adds to `source`, which was read from `path`, the files that belong with it. An error comes with
/// the file that can't be read.
pub(crate) fn gather(
    source: &mut Source,
    path: &Path,
    request: &Request,
    scanner: &Scanner,
    encoding: Option<&'static Encoding>,
) -> Result<(), (PathBuf, FileError)> {
    // The readers know one kind of line end, and a comment runs to the next.
    let text = unify_line_ends(source.text.clone());
    let notation = request.notation.or(format::tell(&source.name, &text).ok().map(|told| told.0));
    let mut pending =
        if notation == Some(Notation::Antlr) { antlr::companions(&text) } else { Vec::new() };
    let mut add = |path: PathBuf| {
        let text = read(&path, encoding).map_err(|error| (path.clone(), error))?;
        source.append(&path.display().to_string(), &text);
        Ok(unify_line_ends(text))
    };
    match (notation, scanner) {
        (_, Scanner::Given(scanner)) => add(scanner.clone()).map(drop),
        (Some(Notation::Antlr), _) => {
            let mut seen = vec![path.to_path_buf()];
            pending.reverse();
            while let Some(name) = pending.pop().filter(|_| seen.len() < FILES) {
                let name = name.rsplit('/').next().unwrap_or_default();
                let mut places = [path.with_file_name(name)]
                    .into_iter()
                    .chain(request.libraries.iter().map(|folder| folder.join(name)));
                if let Some(found) =
                    places.find(|place| place.is_file()).filter(|found| !seen.contains(found))
                {
                    pending.extend(antlr::companions(&add(found.clone())?).into_iter().rev());
                    seen.push(found);
                }
            }
            Ok(())
        }
        (Some(notation), Scanner::Beside) => {
            beside(path, notation, &text).map_or(Ok(()), |scanner| add(scanner).map(drop))
        }
        _ => Ok(()),
    }
}

/// A stray byte, which in such a file is most likely in a comment, becomes U+FFFD.
fn read(path: &Path, encoding: Option<&'static Encoding>) -> Result<String, FileError> {
    match file::text(path, Content::Grammar, encoding) {
        Err(FileError::Decode(DecodeError::Malformed { encoding: "UTF-8", .. })) => {
            Ok(String::from_utf8_lossy(&file::bytes(path, crate::limits::GRAMMAR_BYTES)?).into())
        }
        read => Ok(read?.text),
    }
}

/// The module that a grammar for PLY imports its lexer from. For any other, the scanner with the grammar's name, or else
/// the one that names most of its tokens, in its folder or in the folder of Maven's layout.
fn beside(grammar: &Path, notation: Notation, text: &str) -> Option<PathBuf> {
    let extensions: &[&str] = match notation {
        Notation::Plain if text.contains("def p_") && !scanners::has_ply_rules(text) => {
            let modules = scanners::python_imports(text)
                .into_iter()
                .map(|name| grammar.with_file_name(name + ".py"));
            return modules
                .filter(|path| path != grammar)
                .find(|path| read(path, None).is_ok_and(|text| scanners::has_ply_rules(&text)));
        }
        Notation::Menhir => &["mll"],
        Notation::Yacc | Notation::Cup => &scanners::EXTENSIONS[..8],
        _ => return None,
    };
    let own = grammar.parent()?;
    let folders = [own.to_path_buf()]
        .into_iter()
        .chain((notation == Notation::Cup).then(|| own.join("../jflex")));
    let files = |folder: PathBuf| {
        let entries = Path::new(".").join(&folder).read_dir().into_iter().flatten().flatten();
        entries.map(move |entry| folder.join(entry.file_name()))
    };
    let is_scanner = |path: &PathBuf| {
        path.is_file()
            && path
                .extension()
                .is_some_and(|ending| extensions.iter().any(|known| ending == *known))
    };
    let mut scanners: Vec<PathBuf> = folders.flat_map(files).filter(is_scanner).collect();
    scanners.sort();
    // The scanners of grmtools have the same extension, and no code.
    let with_code = |path: PathBuf| {
        Some((
            read(&path, None)
                .ok()
                .filter(|text| notation == Notation::Menhir || text.contains("return"))?,
            path,
        ))
    };
    if let Some(namesake) =
        scanners.iter().find(|scanner| scanner.file_stem() == grammar.file_stem())
    {
        return with_code(namesake.clone()).map(|found| found.1);
    }
    let (count, tokens) = (scanners.len(), capitals(text));
    let mut ranked: Vec<_> = scanners
        .into_iter()
        .take(FILES)
        .filter_map(with_code)
        .map(|(text, path)| (capitals(&text).intersection(&tokens).count(), path))
        .collect();
    ranked.sort();
    let (most, best) = ranked.pop()?;
    (count == 1 || (2 * most > tokens.len() && ranked.last().is_none_or(|second| second.0 < most)))
        .then_some(best)
}

/// The words in capitals, which is how tokens are named by custom.
fn capitals(text: &str) -> BTreeSet<&str> {
    let is_in_capitals =
        |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    text.split(|it| !super::is_wordy(it)).filter(is_in_capitals).collect()
}
