//! The lexer's DFA as a grid and as DOT.

use std::io::{self, Write};

use crate::grammar::{ModeId, Switch};
use crate::lexer::{Accept, StateId, Yield};
use crate::machine::Language;
use crate::report::formats::dot::dot_string;
use crate::report::formats::grid::Grid;
use crate::source::{listed, visible};

/// The token that finishing in `state` gives, if the state accepts.
pub(crate) fn accepts(language: &Language, state: StateId) -> Option<String> {
    let accept = language.lexer.accept(state)?;
    let kinds = &language.lexer.effect(accept.effect).kinds;
    let several = listed(kinds.iter().map(|&kind| language.words.terminal(kind)), "or");
    let what = match accept.yields {
        Yield::Token(_) if !kinds.is_empty() => &several,
        Yield::Nested => "(nested)",
        Yield::Token(terminal) => language.words.terminal(terminal),
        Yield::Prefix => "(more)",
        Yield::Skip => "(skip)",
        Yield::Unknown => "(no terminal)",
    };
    Some(
        switches(language, accept)
            .map_or(what.into(), |switches| format!("{what}, then {switches}")),
    )
}

/// `mode string`, if `accept` changes the mode.
pub(crate) fn switches(language: &Language, accept: Accept) -> Option<String> {
    let words = language.lexer.switches(accept).iter().map(|switch| match *switch {
        Switch::To(mode) | Switch::Push(mode) => format!("mode {}", mode_name(language, mode)),
        Switch::Pop => "the mode before".into(),
    });
    words.reduce(|first, second| format!("{first} and {second}"))
}

pub(crate) fn mode_name(language: &Language, mode: ModeId) -> String {
    let name = language.grammar.lexicon.modes.get(mode.index());
    name.map_or("main".into(), |name| visible::escaped(name).into())
}

/// A row for each transition, and for each state that has none.
pub(crate) fn grid(language: &Language) -> Grid {
    let lexer = &language.lexer;
    let mut rows = vec![["mode", "state", "accepts", "on", "to"].map(String::from).to_vec()];
    for mode in lexer.modes() {
        for state in lexer.states(mode) {
            let mut moves: Vec<_> = lexer
                .targets(state)
                .into_iter()
                .map(|to| (lexer.label(state, to), lexer.name(to)))
                .collect();
            moves.resize(moves.len().max(1), Default::default());
            let accepts = accepts(language, state).unwrap_or_default();
            let row = |(on, to)| {
                vec![mode_name(language, mode), lexer.name(state), accepts.clone(), on, to]
            };
            rows.extend(moves.into_iter().map(row));
        }
    }
    if language.grammar.lexicon.modes.is_empty() {
        rows.iter_mut().for_each(|row| _ = row.remove(0));
    }
    Grid(rows)
}

pub(crate) fn write_dot(language: &Language, out: &mut dyn Write) -> io::Result<()> {
    let lexer = &language.lexer;
    writeln!(out, "digraph lexer {{\n  rankdir=LR;\n  node [shape=circle];")?;
    for mode in lexer.modes() {
        writeln!(
            out,
            "  m{} [shape=plaintext, label={}];",
            mode.index(),
            dot_string(&mode_name(language, mode))
        )?;
        writeln!(out, "  m{} -> s{};", mode.index(), lexer.start(mode).index())?;
        for state in lexer.states(mode) {
            let mark = accepts(language, state)
                .map(|what| format!(", shape=doublecircle, xlabel={}", dot_string(&what)));
            writeln!(
                out,
                "  s{} [label={}{}];",
                state.index(),
                dot_string(&lexer.name(state)),
                mark.unwrap_or_default()
            )?;
            for to in lexer.targets(state) {
                writeln!(
                    out,
                    "  s{} -> s{} [label={}];",
                    state.index(),
                    to.index(),
                    dot_string(&lexer.label(state, to))
                )?;
            }
        }
    }
    writeln!(out, "}}")
}
