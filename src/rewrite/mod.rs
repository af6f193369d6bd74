//! `fix`: rewrites a grammar towards LL(1) without changing its language.
//!
//! Useless rules go first, then operators get a rule a level, then left recursion, then common prefixes. What still conflicts is
//! given a trial of inlining, which is kept only if it leaves fewer conflicts.

mod draft;
mod factor;
mod inline;
mod left_recursion;
mod operators;
mod splice;
#[cfg(test)]
mod tests;
mod tokens;

use crate::analysis::shortest::Shortest;
use crate::grammar::Grammar;
use crate::progress;
use crate::source::listed;
use draft::Draft;

pub(crate) struct Fixed {
    /// The rewritten grammar, as a file.
    pub text: String,
    /// One sentence for each rewrite.
    pub steps: Vec<String>,
    grammar: Grammar,
}

impl Fixed {
    /// The same grammar in the text of the `original`'s file, with its comments, if that can be.
    pub fn in_place_of(&self, original: &Grammar, ascii: bool) -> Option<String> {
        splice::spliced(original, &self.grammar, ascii)
    }

    pub fn text_in_ascii(&self) -> String {
        format!("{:#}", self.grammar)
    }
}

pub(crate) fn fix(grammar: &Grammar) -> Fixed {
    let _stage = progress::stage("Fixing the grammar");
    let mut draft = Draft::new(grammar);
    let shortest = Shortest::new(grammar);
    if !shortest.is_productive(grammar.start) {
        let start = draft.name(grammar.start);
        let step = format!(
            "left as it is: {start} derives no string of terminals, so the language is empty"
        );
        return Fixed { text: grammar.to_string(), steps: vec![step], grammar: grammar.clone() };
    }
    let unproductive: Vec<_> =
        grammar.nonterminal_ids().filter(|&rule| !shortest.is_productive(rule)).collect();
    if !unproductive.is_empty() {
        let names = listed(unproductive.iter().map(|&rule| draft.name(rule)), "and");
        draft
            .steps
            .push(format!("dropped as unproductive, with every production that uses it: {names}"));
        draft.retain(|symbols| shortest.length(symbols).is_some());
    }
    draft.drop_unreachable("dropped as unreachable");
    operators::stratify(&mut draft);
    left_recursion::remove(&mut draft);
    draft.drop_unreachable("dropped as no longer used");
    factor::drop_covered(&mut draft);
    factor::factor_all(&mut draft);
    inline::resolve_conflicts(&mut draft);
    let mut fixed = draft.finish();
    tokens::keep(&mut fixed, &mut draft.steps);
    Fixed { text: fixed.to_string(), steps: draft.steps, grammar: fixed }
}
