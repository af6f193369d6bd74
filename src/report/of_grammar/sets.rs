//! FIRST, FOLLOW and the LL(1) table as grids.

use crate::diagnosis::strings::{TooMany, Which, strings};
use crate::grammar::{ProductionId, TerminalId};
use crate::machine::Language;
use crate::report::formats::grid::Grid;
use crate::source::visible;

/// A column for each of `sets`, at the language's lookahead.
pub(crate) fn sets(language: &Language, sets: &[Which]) -> Result<Grid, TooMany> {
    let Language { grammar, words, options, .. } = language;
    let mut rows = vec![vec!["rule".to_string()]];
    rows.extend(grammar.nonterminal_ids().map(|rule| vec![words.rule(rule).into()]));
    for &which in sets {
        let name = if which == Which::First { "FIRST" } else { "FOLLOW" };
        rows[0].push(if options.k.tokens() == 1 {
            name.into()
        } else {
            format!("{name}({})", options.k)
        });
        let shown = |string: Vec<TerminalId>| {
            if string.is_empty() { words.epsilon.into() } else { words.terminals(string) }
        };
        for (row, strings) in rows[1..].iter_mut().zip(strings(language, which)?) {
            row.push(
                strings
                    .into_iter()
                    .map(shown)
                    .collect::<Vec<_>>()
                    .join(if options.k.tokens() == 1 { " " } else { " | " }),
            );
        }
    }
    Ok(Grid(rows))
}

/// The production numbers of one cell. A spreadsheet would read `1/2` as a date, and `1,2` as a
/// number.
pub(crate) fn cell(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join("|")
}

/// Errors name a token by its text. This is that text, unless it is also the token's name.
pub(crate) fn spelling(language: &Language, terminal: TerminalId) -> String {
    let name = &language.grammar.terminals[terminal].name;
    language
        .lexer
        .fixed_text(terminal)
        .filter(|text| !text.eq_ignore_ascii_case(name))
        .map_or(String::new(), visible::cited)
}

/// What the cells of the LL(1) table hold.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'a> {
    /// It stands where there is no production. With one, the table is for people, and has the tokens' texts under their names.
    pub empty: &'a str,
    /// A cell has its productions, and not their numbers.
    pub written_out: bool,
    /// An empty cell says `sync` if its token is in its rule's FOLLOW set.
    pub shows_sync: bool,
}

pub(crate) fn table(language: &Language, Cells { empty, written_out, shows_sync }: Cells) -> Grid {
    let Language { grammar, words, analysis, .. } = language;
    let header = grammar.terminal_ids().map(|terminal| words.terminal(terminal));
    let mut rows = vec![[""].into_iter().chain(header).map(String::from).collect()];
    let texts: Vec<String> =
        grammar.terminal_ids().map(|terminal| spelling(language, terminal)).collect();
    if !empty.is_empty() && texts.iter().any(|text| !text.is_empty()) {
        rows.push([vec![String::new()], texts].concat());
    }
    for rule in grammar.nonterminal_ids() {
        let cells = grammar.terminal_ids().map(|terminal| {
            match &analysis.table.numbers(rule, terminal)[..] {
                [] if shows_sync && analysis.sets.follow[rule].contains(terminal) => "sync".into(),
                [] => empty.into(),
                numbers if written_out => {
                    let sides = numbers
                        .iter()
                        .map(|number| words.sequence(grammar.rhs(ProductionId::new(number - 1))));
                    format!(
                        "{} {} {}",
                        words.rule(rule),
                        words.arrow,
                        sides.collect::<Vec<_>>().join(" | ")
                    )
                }
                numbers => cell(numbers),
            }
        });
        rows.push([words.rule(rule).into()].into_iter().chain(cells).collect());
    }
    Grid(rows)
}
