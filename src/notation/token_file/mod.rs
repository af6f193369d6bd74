//! Token files: what the user's own lexer printed, in the place of ours.
//!
//! The file's text goes in, with the program's text if there is one, and an input with its [`TokenList`] comes out. The lines
//! `NUM 12` and `PLUS +` give two tokens. With the program `12 + …` they stand at its offsets 0 and 3, and with no program the
//! file itself is the input. `forms` reads the lines, and `placing` finds the tokens in the program.

mod forms;
mod placing;

use rustc_hash::FxHashMap;

use super::syntax::{self, Atom, Syntax};
use crate::grammar::{Grammar, UNDEFINED};
use crate::source::{
    Diagnostic, ListedToken, Source, Span, TokenList, closest, unify_line_ends, visible,
};

/// Makes a terminal of each token that the grammar declares, also of those that no rule uses.
pub(super) fn declare_all(Syntax { rules, declared, .. }: &mut Syntax) {
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let uses: FxHashMap<_, _> = atoms
        .filter_map(
            |(atom, span, _)| if let Atom::Bare(name) = atom { Some((name, span)) } else { None },
        )
        .collect();
    let undefined = declared.generator.as_ref().map(|_| UNDEFINED.to_string());
    let names =
        declared.bare_tokens.iter().chain(&undefined).filter(|name| !declared.ends.contains(name));
    let all: Vec<_> =
        names.map(|name| (name.clone(), uses.get(name).copied().unwrap_or_default())).collect();
    declared.abstract_tokens.extend(all);
}

/// `text` as a token file or its program is read: with no byte-order mark, and one kind of line end.
pub(crate) fn tidy(name: &str, text: String) -> Source {
    Source::new(name, unify_line_ends(text).trim_start_matches('\u{FEFF}'))
}

/// The input that has the tokens of `file`. An error points into `file`.
pub(crate) fn read(
    file: &Source,
    program: Option<Source>,
    grammar: &Grammar,
) -> Result<Source, Diagnostic> {
    let (mut list, mut terminals, mut indices) = (
        TokenList { file: file.name.clone(), ..TokenList::default() },
        Vec::new(),
        FxHashMap::default(),
    );
    let mut placer = program.as_ref().map(|program| placing::Placer::new(program, grammar));
    for (count, printed) in forms::tokens(&file.text, grammar).enumerate() {
        if count % 4096 == 0 {
            crate::progress::tick();
        }
        if printed.is_damaged {
            return Err(Diagnostic::new(
                printed.name_at,
                "this line starts like a token, but the rest of it can't be read",
            )
            .help(
                "have the lexer write the file again; the line may have been cut short or edited",
            ));
        }
        let next = list.names.len();
        let name = *indices.entry(printed.name).or_insert(next);
        if name == next {
            list.names.push(printed.name.into());
            terminals.push(
                grammar
                    .terminal_printed_as(printed.name)
                    .ok_or_else(|| unknown(printed.name, printed.name_at, grammar))?,
            );
        }
        if terminals[name] == grammar.end() {
            break;
        }
        let Span { start, end } = match &mut placer {
            Some(placer) => placer.place(&printed, terminals[name]),
            None => printed.text_at.unwrap_or(printed.name_at),
        };
        list.tokens.push(ListedToken { name, start, end, line: printed.line });
    }
    placer.map(placing::Placer::finish).transpose()?;
    Ok(program.unwrap_or_else(|| Source::new(&file.name, &file.text)).with_tokens(Some(list)))
}

fn unknown(name: &str, span: Span, grammar: &Grammar) -> Diagnostic {
    let help = match closest(name, grammar.terminals.iter().map(|terminal| terminal.name.as_str())) {
        _ if name.parse::<i32>().is_ok() => "have the lexer print each token's name, not its number".into(),
        Some(meant) => format!("did you mean {meant}?"),
        None => "each line is NAME, or NAME and the token's text; leave out the tokens that the parser never gets".into(),
    };
    Diagnostic::new(span, format!("the grammar has no token {}", visible::clipped(name, 40)))
        .help(help)
}
