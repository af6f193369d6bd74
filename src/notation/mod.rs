//! From a file to the grammar model. `format` tells which reader a file is for, each reader gives
//! the same `syntax` tree, and `lower` turns that into plain productions and token definitions.
//!
//! A source goes in, and a grammar or a diagnostic comes out. `list = item { "," item } ;` becomes `list →
//! item list_rep`, with the helper rule `list_rep → , item list_rep | ε`.

mod abnf;
mod aliases;
mod alone;
mod antlr;
pub(crate) mod bundled;
pub(crate) mod companions;
mod cup;
mod cursor;
mod expression;
mod format;
mod generator;
mod iso;
mod lower;
mod menhir;
mod plain;
mod productions;
mod roles;
mod scanners;
mod special;
mod start;
mod strict;
mod syntax;
mod terminals;
pub(crate) mod token_file;
mod token_rules;
mod w3c;
mod yacc;

use std::sync::Arc;

pub(crate) use cursor::is_wordy;
pub(crate) use expression::{class_of, set_pattern};
pub(crate) use roles::pieces;
pub(crate) use terminals::built_in_tokens;

use crate::grammar::{Grammar, Guess, Notation, Request};
use crate::limits;
use crate::progress;
use crate::source::{Diagnostic, Source, Span};
use cursor::Cursor;
use scanners::Tool;
use syntax::{Declared, Findings, Syntax};

/// Reads `source`. The text that the result's spans refer to comes back in either case.
pub(crate) fn read(
    source: &Source,
    request: &Request,
) -> Result<Grammar, (Arc<Source>, Diagnostic)> {
    let _stage = progress::stage("Reading the grammar");
    let source = Arc::new(source.unified());
    read_with(&source, request, &[]).map_err(|error| (source, error))
}

/// Whether a file of this name and text opens as a plain grammar.
pub(crate) fn is_plain(name: &str, text: &str) -> bool {
    read(&Source::new(name, text), &Request::default())
        .is_ok_and(|grammar| grammar.notation == Notation::Plain)
}

/// Reads the file of `grammar` again, as if the directives in `guesses` were appended to it.
pub(crate) fn reread(grammar: &Grammar, guesses: &[Guess]) -> Result<Grammar, Diagnostic> {
    read_with(&grammar.source, &grammar.request, guesses)
}

fn read_with(
    source: &Arc<Source>,
    request: &Request,
    guesses: &[Guess],
) -> Result<Grammar, Diagnostic> {
    if let Some((_, part)) =
        source.parts().find(|(_, part)| part.range().len() > limits::GRAMMAR_BYTES)
    {
        return Err(syntax::too_many(Span::empty(part.start), limits::GRAMMAR_BYTES, "bytes"));
    }
    let lines = guesses.iter().map(Guess::to_string).collect::<Vec<_>>().join("\n");
    let (notation, mut syntax) = parse(source, request, request.notation, &lines)?;
    add_scanner(source, notation, request, &mut syntax)?;
    if request.has_token_file {
        token_file::declare_all(&mut syntax);
    }
    plain::add_guesses(&mut syntax.declared, &lines.replace(iso::BY_CHARACTERS, ""))?;
    if let Some(start) = &request.start {
        let name = start.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(start);
        syntax.start = syntax::start_rule(&syntax.rules, &(name.into(), Span::default()))?;
        syntax.findings.reading.retain(|phrase| !phrase.starts_with("start "));
        syntax.findings.start = None;
        syntax.declared.generator.iter_mut().for_each(|notes| notes.start = None);
        syntax.findings.read_as(format!("start {name}"));
        syntax.findings.doubt.take_if(|doubt| doubt == plain::BARREN);
    }
    let mut grammar = lower::lower(source, syntax, notation)?;
    if request.ignores_case {
        grammar.lexicon.ignore_case();
    }
    Ok(Grammar { request: request.clone(), guesses: guesses.into(), ..grammar })
}

/// Gives a grammar of the yacc family the tokens of its scanner, which is the source's second file, or for PLY may be
/// in the first.
fn add_scanner(
    source: &Source,
    notation: Notation,
    request: &Request,
    syntax: &mut Syntax,
) -> Result<(), Diagnostic> {
    let mut parts = source.parts().map(|(name, part)| (name, Cursor::new(&source.text, part)));
    let (Some(own), second) = (parts.next(), parts.next()) else { return Ok(()) };
    let is_ply = syntax.findings.is_in_docstrings;
    let has_own_lexer = is_ply && !request.has_token_file && scanners::has_ply_rules(own.1.rest());
    let Some((name, cursor)) =
        second.or(has_own_lexer.then_some(own)).filter(|_| notation != Notation::Antlr)
    else {
        return Ok(());
    };
    if !is_ply && !matches!(notation, Notation::Yacc | Notation::Cup | Notation::Menhir) {
        let message = format!("{name} is given as a scanner, but the grammar is no yacc file");
        return Err(Diagnostic::new(Span::empty(cursor.at), message)
            .help("leave out --scanner, or add --notation yacc"));
    } else if syntax.declared.has_scanner {
        return Ok(());
    }
    let tool = match scanners::tool(name, cursor.rest()) {
        _ if is_ply => Tool::Ply,
        Tool::Flex if notation == Notation::Cup => Tool::JFlex,
        tool => tool,
    };
    let phrase = second.map_or("with its own lexer".into(), |_| format!("with the scanner {name}"));
    syntax.findings.reading.insert(1.min(syntax.findings.reading.len()), phrase);
    let text = scanners::Text {
        tool,
        cursor,
        other_code: if tool == Tool::Flex { yacc::epilogue(own.1.rest()) } else { "" },
    };
    scanners::add(text, &syntax.rules, &mut syntax.declared, &mut syntax.findings)
}

fn scanner_alone(source: &Source, text: &str) -> Result<Syntax, Diagnostic> {
    let (tool, cursor) =
        (scanners::tool(&source.name, text), Cursor::new(text, Span::new(0, text.len())));
    let (mut declared, mut findings) = (Declared::default(), Findings::default());
    findings.read_as(tool.title());
    scanners::add(
        scanners::Text { tool, cursor, other_code: "" },
        &[],
        &mut declared,
        &mut findings,
    )?;
    alone::syntax(declared, findings)
}

fn parse(
    source: &Source,
    request: &Request,
    asked: Option<Notation>,
    guesses: &str,
) -> Result<(Notation, Syntax), Diagnostic> {
    let text = source.parts().next().map_or("", |(_, part)| source.slice(part));
    let (notation, is_certain) =
        asked.map_or_else(|| format::tell(&source.name, text), |asked| Ok((asked, true)))?;
    let syntax = match notation {
        Notation::Plain => {
            let syntax = plain::read(text, guesses)
                .or_else(|error| plain::lexer_alone(text).ok_or(error))?;
            return Ok((notation, syntax));
        }
        Notation::Strict => return strict::read(text).map(|syntax| (notation, syntax)),
        Notation::Antlr => antlr::read(source, request),
        Notation::Yacc => yacc::read(source),
        Notation::Abnf => abnf::read(text),
        Notation::W3c => w3c::read(text),
        Notation::Iso => iso::read(text, guesses),
        Notation::Cup => cup::read(text),
        Notation::Menhir => menhir::read(text),
        Notation::Scanner => scanner_alone(source, text),
    };
    match syntax {
        Ok(syntax) => Ok((notation, syntax)),
        Err(_) if !is_certain && source.files.is_empty() => {
            parse(source, request, Some(Notation::Plain), guesses)
        }
        Err(error) => {
            let help = error.help.clone().map(|help| help + "; ").unwrap_or_default();
            Err(error.help(format!(
                "{help}it is read as {}, and --notation plain reads it as free-form BNF",
                notation.title()
            )))
        }
    }
}
