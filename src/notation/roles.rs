//! What each piece of a grammar file was taken for.
//!
//! The readers record the names and the symbols of rules, and the free-form reader also what it passed over. The rest,
//! such as comments and code, is told here by the signs of each format.

use super::cursor::{Cursor, is_wordy};
use crate::grammar::{Grammar, Notation, Role};
use crate::source::Span;

/// The pieces of the grammar's files, in their order. Each character that is not white space is in exactly one piece.
/// No piece goes past the end of a line, or starts or ends with white space.
pub(crate) fn pieces(grammar: &Grammar) -> Vec<(Span, Role)> {
    let (source, mut layers) = (&grammar.source, Vec::new());
    for (at, (_, part)) in source.parts().enumerate() {
        match grammar.notation {
            notation
                if notation == Notation::Scanner || (at > 0 && notation != Notation::Antlr) =>
            {
                layers.push((part, Role::Code))
            }
            notation => scan(Cursor::new(&source.text, part), notation, &mut layers),
        }
    }
    if grammar.generator.is_some() && grammar.lexicon.is_ordered
        || grammar.notation == Notation::Yacc
    {
        let patterns = grammar.lexicon.definitions.iter().filter(|definition| definition.declared);
        layers.extend(patterns.map(|definition| (definition.span, Role::Terminal)));
    }
    // A recording does not keep what the reader recorded.
    let read_again = grammar
        .taken_for
        .is_empty()
        .then(|| super::reread(grammar, &grammar.guesses).ok())
        .flatten();
    layers.extend(&read_again.as_ref().unwrap_or(grammar).taken_for);

    let mut owners = vec![0; source.text.len()];
    for (layer, (span, _)) in layers.iter().enumerate() {
        owners.get_mut(span.range()).unwrap_or_default().fill(layer);
    }
    let mut pieces: Vec<(Span, Role)> = Vec::new();
    let mut open = None;
    for (at, character) in source.text.char_indices() {
        let end = at + character.len_utf8();
        match pieces.last_mut() {
            _ if character == '\n' => open = None,
            _ if character.is_whitespace() => {}
            Some((last, _)) if open == Some(owners[at]) => last.end = end,
            _ => {
                open = Some(owners[at]);
                pieces.push((
                    Span::new(at, end),
                    layers.get(owners[at]).map_or(Role::Ignored, |layer| layer.1),
                ));
            }
        }
    }
    pieces
}

/// Cuts one file into pieces by its signs alone.
fn scan(mut cursor: Cursor, notation: Notation, pieces: &mut Vec<(Span, Role)>) {
    use Notation::{Abnf, Antlr, Cup, Iso, Menhir, Plain, Strict, W3c, Yacc};
    let mut dividers = 0;
    while let Some(first) = cursor.peek() {
        let start = cursor.at;
        let mut enclosed = |open: &str, close: &str| {
            cursor.eat(open) && {
                cursor.at +=
                    cursor.rest().find(close).map_or(cursor.rest().len(), |at| at + close.len());
                true
            }
        };
        let role = match (notation, first) {
            (Yacc | Menhir, _) if dividers > 1 => {
                cursor.take_while(|_| true);
                Role::Code
            }
            (Antlr | Yacc | Cup | W3c | Menhir, _) if enclosed("/*", "*/") => Role::Comment,
            (Antlr | Yacc | Cup | Menhir, _) if enclosed("//", "\n") => Role::Comment,
            (Abnf, _) if enclosed(";", "\n") => Role::Comment,
            (Strict, _) if enclosed("#", "\n") => Role::Comment,
            (Iso | Menhir, _) if enclosed("(*", "*)") => Role::Comment,
            (Cup, _) if enclosed("{:", ":}") => Role::Code,
            (Yacc, _) if enclosed("%{", "%}") || enclosed("%lex\n", "/lex") => Role::Code,
            (Menhir, _) if enclosed("%{", "%}") => Role::Code,
            (Abnf | W3c | Iso | Menhir, _) if enclosed("\"", "\"") => Role::Terminal,
            (W3c | Iso, _) if enclosed("'", "'") => Role::Terminal,
            (W3c, _) if enclosed("[", "]") => Role::Terminal,
            (Menhir, '{') if { cursor }.ocaml_code().is_ok() => {
                cursor.ocaml_code().map_or(Role::Ignored, |_| Role::Code)
            }
            (Antlr | Yacc, '{') if { cursor }.skip_code(['{', '}']).is_ok() => {
                let _ = cursor.skip_code(['{', '}']);
                Role::Code
            }
            (Antlr | Yacc, '"' | '\'') | (Strict, '"') => {
                cursor.skip_code_piece();
                Role::Terminal
            }
            (Antlr, '[') | (Strict, '/') => {
                let (close, mut is_escaped) = (if first == '[' { ']' } else { '/' }, true);
                cursor.take_while(|character| {
                    let goes_on = character != '\n' && (is_escaped || character != close);
                    is_escaped = character == '\\' && !is_escaped;
                    goes_on
                });
                cursor.bump();
                Role::Terminal
            }
            (_, '%') if cursor.eat("%empty") => Role::Empty,
            (Yacc | Cup | Strict | Plain | Menhir, '%') => {
                dividers += usize::from(cursor.take_while(|character| character == '%').len() > 1);
                cursor.take_while(|character| is_wordy(character) || character == '-');
                Role::Directive
            }
            _ if cursor.eat("ε") => Role::Empty,
            (Antlr, 'g') if cursor.eat("grammar ") => {
                cursor.take_while(|character| character == ' ' || is_wordy(character));
                Role::Directive
            }
            _ if is_wordy(first) => {
                cursor.take_while(is_wordy);
                match notation {
                    Antlr | W3c if first.is_uppercase() => Role::Terminal,
                    Antlr | Yacc | Cup | Strict | Menhir => Role::Directive,
                    _ if first.is_ascii_digit() => Role::Operator,
                    _ => Role::Ignored,
                }
            }
            _ => {
                let _ = ["::=", "->", "=>", "..", "=/"].iter().any(|sign| cursor.eat(sign))
                    || cursor.bump().is_some();
                Role::Operator
            }
        };
        pieces.push((Span::new(start, cursor.at), role));
    }
}

#[cfg(test)]
mod tests {
    use super::pieces;
    use crate::testing::{case_grammars, language};

    #[test]
    fn each_character_of_a_grammar_file_has_exactly_one_role() {
        for grammar in case_grammars() {
            let (text, mut covered) = (&grammar.source.text, vec![0; grammar.source.text.len()]);
            pieces(&grammar)
                .iter()
                .flat_map(|(span, _)| span.range())
                .for_each(|at| covered[at] += 1);
            let is_right = |(at, character): (usize, char)| {
                covered[at] == 1 || (covered[at] == 0 && character.is_whitespace())
            };
            assert!(text.char_indices().all(is_right), "{text}");
        }
    }

    #[test]
    fn each_format_has_its_heads_symbols_comments_and_code() {
        for (text, wanted) in [
            (
                "# sums\nE -> E + n | eps\nstray words here",
                "# sums:comment E:head ->:operator E:nonterminal +:terminal n:terminal |:operator eps:empty stray words here:ignored",
            ),
            (
                "%token N\n%%\ne : e N { f(); } // more\n| %empty ;\n%%\nint x;",
                "%token:directive N:directive %%:directive e:head ::operator e:nonterminal N:terminal { f(); }:code // more:comment |:operator %empty:empty ;:operator %%:directive int x;:code",
            ),
            (
                "grammar G;\ns : A* ; /* c */\nA : [{] ;",
                "grammar G:directive ;:operator s:head ::operator A:terminal *:operator ;:operator /* c */:comment A:terminal ::operator [{]:terminal ;:operator",
            ),
        ] {
            let grammar = &language(text).grammar;
            let named = pieces(grammar)
                .into_iter()
                .map(|(span, role)| format!("{}:{}", &text[span.range()], <&str>::from(role)));
            assert_eq!(named.collect::<Vec<_>>().join(" "), wanted);
        }
    }
}
