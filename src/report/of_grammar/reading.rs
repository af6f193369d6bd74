//! How a grammar file was read: the role of each piece, and the other ways to read it.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::json;

use crate::grammar::{Grammar, Guess, Notation, Role, Symbol, Wording};
use crate::notation;
use crate::report::formats::json;
use crate::source::{Source, visible};

/// The sign that stands under a piece of each role, and the colour of the piece at a terminal.
fn look(role: Role) -> (char, &'static str) {
    match role {
        Role::Head => ('H', "1;38;5;32"),
        Role::Nonterminal => ('N', "38;5;32"),
        Role::Terminal => ('t', "38;5;30"),
        Role::Empty => ('e', "38;5;98"),
        Role::Operator => ('.', "0"),
        Role::Directive => ('%', "38;5;98"),
        Role::Code => ('c', "38;5;244"),
        Role::Comment => ('#', "3;38;5;244"),
        Role::Ignored => ('x', "9;38;5;166"),
    }
}

const LEGEND: &str = "Under each piece: H head, N nonterminal, t terminal, e empty, . operator, % directive, c code,\n# comment, x passed over.";

/// Each line of the files, and under it a sign for the role of each piece.
pub(crate) fn write(grammar: &Grammar, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let (source, mut pieces) = (&grammar.source, notation::pieces(grammar).into_iter().peekable());
    writeln!(out, "Read as {}.\n{LEGEND}", visible::escaped(&grammar.reading))?;
    let shown = |text: &str| visible::escaped(&text.replace('\t', "    ")).into_owned();
    for (name, part) in source.parts() {
        writeln!(out, "\n{}", visible::escaped(name))?;
        let mut at = part.start;
        for (number, line) in (1..).zip(source.slice(part).lines()) {
            let (end, mut text, mut signs) = (at + line.len(), String::new(), String::new());
            while let Some((span, role)) = pieces.next_if(|piece| piece.0.start < end) {
                let ([gap, piece], (sign, style)) =
                    ([&source.text[at..span.start], source.slice(span)].map(shown), look(role));
                signs.extend(
                    std::iter::repeat_n(' ', visible::width(&gap))
                        .chain(std::iter::repeat_n(sign, visible::width(&piece))),
                );
                text += &if colour {
                    format!("{gap}\x1b[{style}m{piece}\x1b[0m")
                } else {
                    gap + &piece
                };
                at = span.end;
            }
            writeln!(out, "{}", format!("{number:>4}  {text}").trim_end())?;
            if !signs.is_empty() {
                writeln!(out, "      {signs}")?;
            }
            at = end + 1;
        }
    }
    Ok(())
}

/// A line of JSON for each piece.
pub(crate) fn write_json(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let source = &grammar.source;
    notation::pieces(grammar).into_iter().try_for_each(|(span, role)| {
        let place = source.place(span.start);
        let mut piece = json!({"line": place.line, "column": place.column, "text": source.slice(span), "role": <&str>::from(role)});
        if source.files.first().is_some_and(|first| first.1 <= span.start) {
            piece["file"] = source.name_at(span.start).into();
        }
        json::write_line(out, &piece)
    })
}

/// Another way to read a free-form file.
pub(crate) struct Other {
    pub directive: Guess,
    /// The productions that it would lose, and those that it would gain.
    pub lost: Vec<String>,
    pub gained: Vec<String>,
}

/// The answers that a directive can give to the reader's questions.
const ANSWERS: [(&str, &[&str]); 6] = [
    ("%ebnf", &["on", "off", "brackets", "postfix"]),
    ("%unspaced", &["on", "off"]),
    ("%terminator", &["none", ";", "."]),
    ("%lines", &["alternatives", "wrap"]),
    ("%epsilon", &["none"]),
    ("%comment", &["none"]),
];

/// The grammar's file with `directive` as its last line.
pub(crate) fn with_line(source: &Source, directive: &Guess) -> Source {
    Source::new(&source.name, format!("{}\n{directive}\n", source.text.trim_end_matches('\n')))
}

/// Each production as text, with its line.
fn productions(grammar: &Grammar) -> Vec<(usize, String)> {
    let words = Wording::new(grammar, false);
    grammar
        .production_ids()
        .map(|production| {
            (grammar.line(grammar.productions[production].span), words.production(production))
        })
        .collect()
}

/// The readings that differ from this one. Those that change `line` come first, and then the likelier ones.
pub(crate) fn others(grammar: &Grammar, line: usize) -> Vec<Other> {
    let answer = |directive: &str, value: &str| Guess::Notation {
        directive: directive.into(),
        value: value.into(),
    };
    let fixed = ANSWERS
        .iter()
        .flat_map(|&(directive, values)| values.iter().map(move |value| answer(directive, value)));
    // A terminal that is all of an alternative may be meant for the empty string.
    let lone = grammar
        .productions
        .iter()
        .filter(|production| grammar.line(production.span) == line)
        .filter_map(|production| match production.rhs[..] {
            [only @ Symbol::Terminal(terminal)] if grammar.terminals[terminal].undefined => {
                Some(answer("%epsilon", grammar.name(only)))
            }
            _ => None,
        });
    let directives =
        grammar.rivals.iter().chain(&grammar.distant_rivals).cloned().chain(lone).chain(fixed);
    let (now, mut seen, mut others) = (productions(grammar), BTreeSet::new(), Vec::new());
    seen.insert(now.clone());
    for directive in directives.filter(|_| grammar.notation == Notation::Plain) {
        crate::progress::tick();
        let source = with_line(&grammar.source, &directive);
        let read = notation::read(&source, &grammar.request).and_then(|read| {
            notation::reread(&read, &grammar.guesses).map_err(|error| (read.source, error))
        });
        let Some(then) =
            read.ok().map(|read| productions(&read)).filter(|then| seen.insert(then.clone()))
        else {
            continue;
        };
        let [lost, gained] = [(&now, &then), (&then, &now)].map(|(own, other)| {
            let other: BTreeSet<_> = other.iter().collect();
            let mut only: Vec<_> =
                own.iter().filter(|production| !other.contains(production)).cloned().collect();
            only.sort_by_key(|production| production.0 != line);
            only
        });
        let is_here = lost.iter().chain(&gained).any(|production| production.0 == line);
        let [lost, gained] =
            [lost, gained].map(|only| only.into_iter().map(|production| production.1).collect());
        others.push((!is_here, Other { directive, lost, gained }));
    }
    others.sort_by_key(|other| other.0);
    others.into_iter().map(|other| other.1).collect()
}
