//! The declarations and the words in actions that change what bison's parser does.

use crate::grammar::{Algorithm, DefaultReductions};
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{Expression, Form};
use crate::notation::generator::{Block, Notes};
use crate::source::Span;

/// Takes in a declaration. `count` is the number after its `directive`, and `symbols` are its other words.
pub(super) fn note(
    notes: &mut Notes,
    directive: &str,
    count: Option<usize>,
    symbols: &[Expression],
) {
    let words = symbols.iter().filter_map(|symbol| match &symbol.form {
        Form::Name(word) | Form::Folded(word) => Some(word.as_str()),
        _ => None,
    });
    let (words, wishes): (Vec<&str>, _) = (words.collect(), &mut notes.wishes);
    match (directive.replace('_', "-").as_str(), &words[..]) {
        ("expect", _) => wishes.expect = count,
        ("expect-rr", _) => wishes.expect_rr = count,
        ("glr-parser", _) => wishes.algorithm = Algorithm::Glr,
        ("no-default-prec", _) => notes.no_default_precedence = true,
        ("default-prec", _) => notes.no_default_precedence = false,

        ("define", ["lr.type", name]) if wishes.algorithm != Algorithm::Glr => {
            wishes.algorithm = match *name {
                "ielr" => Algorithm::Ielr,
                "canonical-lr" => Algorithm::Canonical,
                _ => Algorithm::Lalr,
            }
        }
        ("define", ["lr.default-reduction" | "lr.default-reductions", states]) => {
            wishes.default_reductions = Some(match *states {
                "consistent" => DefaultReductions::Consistent,
                "accepting" => DefaultReductions::Accepting,
                _ => DefaultReductions::Most,
            })
        }
        ("define", ["lr.keep-unreachable-state" | "lr.keep-unreachable-states", value @ ..]) => {
            wishes.keeps_unreachable_states = value != ["false"]
        }
        _ => {}
    }
}

/// The action at `span` of `text`. Words in its comments and strings do not count.
pub(super) fn block(text: &str, alternative: Span, span: Span) -> Block {
    let mut block = Block { alternative, span, errok: false, clearin: false };
    let may_have_any =
        ["yyerrok", "yyclearin"].iter().any(|word| text[span.range()].contains(word));
    let mut cursor = Cursor::new(text, span);
    while may_have_any && cursor.peek().is_some() {
        match cursor.take_while(is_wordy) {
            "yyerrok" => block.errok = true,
            "yyclearin" => block.clearin = true,
            "" => cursor.skip_code_piece(),
            _ => {}
        }
    }
    block
}
