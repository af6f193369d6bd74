//! Checks that a rewriting has kept the language of a grammar with precedence.
//!
//! Each rewrite keeps what the productions derive. Precedence usually only chooses among the trees
//! of a sentence, but it can take sentences away, as `%nonassoc` does on purpose and a misplaced
//! `%left` by accident. No rule of thumb covers all the ways, so the two grammars are compared.

use crate::grammar::{Grammar, Notation};
use crate::limits;
use crate::machine::{Language, Options};
use crate::sentences::{self, Finding};
use crate::source::visible;

/// How the language of `rewritten` differs, as in "lose the sentence n < n", if a search finds that.
pub(super) fn change(original: &Grammar, rewritten: &Grammar) -> Option<String> {
    // In ANTLR, precedence only ever chooses among trees.
    if !original.has_precedence() || original.notation == Notation::Antlr {
        return None;
    }
    let ready = |grammar: &Grammar| {
        let grammar = Grammar { notation: original.notation, ..grammar.clone() };
        Language::new(grammar, Options { token_names: true, ..Options::default() }).ok()
    };
    let languages = [ready(original)?, ready(rewritten)?];
    let comparison = sentences::compare([&languages[0], &languages[1]], limits::FIX_CHECK_WORK);
    let Finding::Differ(difference) = comparison.finding else { return None };
    let sentence = languages[difference.owner].words.terminals(difference.tokens);
    let verb = if difference.owner == 0 { "lose" } else { "gain" };
    Some(format!("{verb} the sentence {}", visible::clipped(&sentence, 100)))
}
