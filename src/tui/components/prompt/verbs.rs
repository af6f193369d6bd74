//! The commands of the `:` line.

use crate::diagnosis::strings::Which;
use crate::grammar::Parser;
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Settings};
use crate::report::of_automaton::Automaton;
use crate::report::of_grammar::names;
use crate::session::{Change, Command, Move, Question, Session, ViewCommand};
use crate::source::{closest, visible};
use crate::timeline::breakpoint::parse_place;
use crate::tui::intent::Intent;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verb {
    Break,
    Delete,
    Goto,
    Lex,
    Syn,
    Recover,
    Pick,
    Clear,
    K,
    Fix,
    Note,
    Save,
    Overwrite,
    Help,
    Quit,
    Find,
    Write,
    Why,
    Parser,
}

pub(crate) struct Usage {
    pub(super) verb: Verb,
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: &'static str,
}

const fn usage(
    verb: Verb,
    name: &'static str,
    arguments: &'static str,
    help: &'static str,
) -> Usage {
    Usage { verb, name, arguments, help }
}

/// The start of a name stands for the first that it fits.
pub(crate) const VERBS: &[Usage] = &[
    usage(
        Verb::Break,
        "break",
        "WHAT",
        "rule, production, token, cell, at, error, conflict, ambiguity, state",
    ),
    usage(Verb::Delete, "delete", "[N or WHAT]", "remove a breakpoint, or all"),
    usage(Verb::Goto, "goto", "STEP or LINE:COL", "go to a step or a place"),
    usage(Verb::Lex, "lex", "MODE", "set the lexer's recovery mode"),
    usage(Verb::Syn, "syn", "MODE", "set the parser's recovery mode"),
    usage(Verb::Recover, "recover", "MODE", "use a mode for this error only"),
    usage(Verb::Pick, "pick", "N", "take production N at this conflict, or shift with 0"),
    usage(Verb::Clear, "clear", "", "forget all picks and one-error choices"),
    usage(Verb::K, "k", "N or any", "look at up to N tokens, or as far as it takes"),
    usage(Verb::Fix, "fix", "", "open the fixed grammar"),
    usage(Verb::Note, "note", "[TEXT]", "put up a note for a recording, or take it down"),
    usage(Verb::Save, "save", "FILE", "store the session as a recording"),
    usage(Verb::Overwrite, "save!", "FILE", "the same, replacing the file"),
    usage(Verb::Help, "help", "", "list the keys"),
    usage(Verb::Quit, "quit", "", "quit"),
    usage(Verb::Find, "find", "[TEXT]", "find it in the input or the grammar, or find the next"),
    usage(Verb::Write, "write", "[FILE]", "write the fixed grammar to a new file, or over its own"),
    usage(Verb::Why, "why", "RULE [TOKEN]", "explain a rule's sets, or one token in them"),
    usage(Verb::Parser, "parser", "NAME", "switch to ll, lr0, slr, lalr or lr1"),
];

pub(super) fn find(typed: &str) -> Option<&'static Usage> {
    VERBS.iter().find(|usage| usage.name.starts_with(typed))
}

/// What `line` asks for, or else what is wrong with it.
pub(super) fn interpret(line: &str, session: &Session) -> Result<Intent, String> {
    let (word, rest) = match line.starts_with(|c: char| c.is_ascii_digit()) {
        true => ("goto", line),
        false => line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(word, rest)| (word, rest.trim())),
    };
    let Usage { verb, name, arguments, .. } =
        find(word).ok_or_else(|| match closest(word, VERBS.iter().map(|verb| verb.name)) {
            Some(meant) => {
                format!("there is no command {}; did you mean {meant}?", visible::cited(word))
            }
            None => format!("there is no command {}; ? lists them", visible::cited(word)),
        })?;
    let usage = || format!("write :{name} {arguments}");
    if rest.is_empty() && arguments.starts_with(char::is_alphabetic) {
        return Err(usage());
    }
    let (setup, number) = (session.setup(), || rest.parse::<usize>().map_err(|_| usage()));
    let Settings { lexer, parser, .. } = setup.settings;
    Ok(Intent::Do(match verb {
        Verb::Break => Command::Change(Change::Break { at: rest.into() }),
        Verb::Delete if matches!(rest, "" | "all") => Command::Change(Change::UnbreakAll),
        Verb::Delete => Command::Change(Change::Unbreak {
            at: match number().map(|number| session.state().breakpoints.get(number.wrapping_sub(1)))
            {
                Ok(Some(breakpoint)) => breakpoint.text(setup),
                Ok(None) => return Err(format!("there is no breakpoint {rest}; B lists them")),
                Err(_) => rest.into(),
            },
        }),
        Verb::Goto => match (rest.parse(), parse_place(rest)) {
            (Ok(step), _) => Command::Move(Move::Goto { step }),
            (_, Some(place)) => {
                Command::Move(Move::GotoPlace { line: place.line, column: place.column })
            }
            _ => return Err(usage()),
        },
        Verb::Lex => Command::Change(Change::Modes {
            lex: Mode::among(&LexerRecovery::ALL, Mode::Lexer, rest)?,
            syn: parser,
        }),
        Verb::Syn => Command::Change(Change::Modes {
            lex: lexer,
            syn: Mode::among(&ParserRecovery::ALL, Mode::Parser, rest)?,
        }),
        Verb::Recover => Command::Change(Change::Recover { mode: Mode::named(rest)? }),
        Verb::Pick => Command::Change(Change::Pick { production: number()? }),
        Verb::Clear => Command::Change(Change::ClearChoices),
        Verb::K => Command::Change(Change::Lookahead { k: rest.parse()? }),
        Verb::Note => Command::Change(Change::Note { text: rest.into() }),
        Verb::Fix => return Ok(Intent::Fix),
        Verb::Save | Verb::Overwrite => {
            return Ok(Intent::Save { file: rest.into(), may_replace: *verb == Verb::Overwrite });
        }
        Verb::Find => return Ok(Intent::Find(rest.into())),
        Verb::Write => {
            return Ok(Intent::Write { file: Some(rest.into()).filter(|_| !rest.is_empty()) });
        }
        Verb::Parser => Command::Change(Change::Parser { parser: Parser::named(rest)? }),
        Verb::Why
            if setup.language.lr.is_some() && rest.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            let (number, name) = rest
                .split_once(' ')
                .map_or((rest, None), |(number, name)| (number, Some(name.trim())));
            let (state, symbol) =
                Automaton::of(&setup.language).ok_or_else(usage)?.cell_named(number, name)?;
            Command::View(ViewCommand::Why { question: Some(Question::of_cell(state, symbol)) })
        }
        Verb::Why => {
            let language = &setup.language;
            let (rule, token) = rest
                .rsplit_once(' ')
                .filter(|_| names::rule(language, rest).is_err())
                .map_or((rest, None), |(rule, token)| (rule.trim(), Some(token)));
            let (rule, terminal) = (
                names::rule(language, rule)?,
                token.map(|token| names::terminal(language, token)).transpose()?,
            );
            Command::View(ViewCommand::Why {
                question: Some(Question::new(
                    rule,
                    terminal.flatten(),
                    (terminal == Some(None)).then_some(Which::First),
                )),
            })
        }
        Verb::Help => return Ok(Intent::Help),
        Verb::Quit => return Ok(Intent::Quit),
    }))
}
