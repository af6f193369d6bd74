//! The files that belong with a grammar's: the lexer and imports of ANTLR, and the scanner of yacc.

use std::path::{Path, PathBuf};

use super::{antlr, format};
use crate::grammar::{Notation, Request};
use crate::source::file::{self, FileError};
use crate::source::{Content, Encoding, Source, unify_line_ends};

/// The most files that one grammar is made of.
const FILES: usize = 64;

/// Which scanner a yacc grammar is read with.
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
        let text = file::text(&path, Content::Grammar, encoding)
            .map_err(|error| (path.clone(), error))?
            .text;
        source.append(&path.display().to_string(), &text);
        Ok(unify_line_ends(text))
    };
    match (notation, scanner) {
        (_, Scanner::Given(scanner)) => add(scanner.clone()).map(drop),
        (Some(Notation::Yacc), Scanner::Beside) => {
            beside(path).map_or(Ok(()), |scanner| add(scanner).map(drop))
        }
        (Some(Notation::Antlr), _) => {
            let mut seen = vec![path.to_path_buf()];
            pending.reverse();
            while let Some(name) = pending.pop().filter(|_| seen.len() < FILES) {
                let found = path.with_file_name(name.rsplit('/').next().unwrap_or_default());
                if found.is_file() && !seen.contains(&found) {
                    pending.extend(antlr::companions(&add(found.clone())?).into_iter().rev());
                    seen.push(found);
                }
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// The scanner with the grammar's name, or else the only one in its folder.
fn beside(grammar: &Path) -> Option<PathBuf> {
    let folder =
        grammar.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = folder
        .read_dir()
        .ok()?
        .filter_map(|entry| Some(grammar.with_file_name(entry.ok()?.file_name())));
    let is_scanner = |path: &PathBuf| {
        path.is_file()
            && path.extension().is_some_and(|ending| {
                ["l", "ll", "lex", "flex", "lpp"].iter().any(|known| ending == *known)
            })
    };
    let mut scanners: Vec<PathBuf> = names.filter(is_scanner).collect();
    scanners.sort();
    let namesake = scanners.iter().position(|scanner| scanner.file_stem() == grammar.file_stem());
    let found =
        namesake.or((scanners.len() == 1).then_some(0)).map(|at| scanners.swap_remove(at))?;
    // The scanners of grmtools have the same extension, and no code.
    let text = file::text(&found, Content::Grammar, None).ok()?.text;
    text.contains("return").then_some(found)
}
