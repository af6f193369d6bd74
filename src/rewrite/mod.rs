//! `fix`: rewrites a grammar towards LL(1) without changing its language.
//!
//! A language goes in, and a new grammar comes out, with a sentence on each rewrite. `E → E + n | n`
//! becomes `E → n E'` and `E' → + n E' | ε`.
//!
//! Useless rules go first, then operators get a rule a level, then left recursion, then common prefixes. What still conflicts is
//! given a trial of inlining, which is kept only if it leaves fewer conflicts. Where precedence takes
//! sentences away, the rules that it bears on are left as they are.

mod draft;
mod factor;
mod inline;
mod language;
mod left_recursion;
mod operators;
mod splice;
#[cfg(test)]
mod tests;
mod tokens;

use std::path::{Path, PathBuf};

use crate::analysis::shortest::Shortest;
use crate::grammar::{Grammar, NonterminalId};
use crate::source::listed;
use crate::{notation, progress};
use draft::Draft;

pub(crate) struct Fixed {
    /// What was done, in one sentence for each rewrite.
    pub steps: Vec<String>,
    grammar: Grammar,
}

/// A fixed grammar, ready to be written to a file.
pub(crate) struct Saved {
    pub text: String,
    /// The text is the original's with the new rules put in, so it has the original's comments.
    pub is_spliced: bool,
}

/// The fixed grammar would not open under the name that it was to be given.
#[derive(Debug, thiserror::Error)]
#[error(
    "a file named {} is read as another tool's, so the plain grammar that fix writes would not open; write it to {} instead",
    .0.display(),
    .0.with_extension("bnf").display()
)]
pub(crate) struct WrongEnding(PathBuf);

impl Fixed {
    /// The grammar as a file of its own.
    pub fn text(&self, ascii: bool) -> String {
        if ascii { format!("{:#}", self.grammar) } else { self.grammar.to_string() }
    }

    /// What to write to `path`. Given the `original`, it keeps that file's comments if it can.
    pub fn saved_as(
        &self,
        path: &Path,
        original: Option<&Grammar>,
        ascii: bool,
    ) -> Result<Saved, WrongEnding> {
        let opens = |text: &String| notation::is_plain(&path.display().to_string(), text);
        let spliced = original.and_then(|original| splice::spliced(original, &self.grammar, ascii));
        let (spliced, whole) = (spliced.filter(opens), || Some(self.text(ascii)).filter(opens));
        let is_spliced = spliced.is_some();
        let text = spliced.or_else(whole).ok_or_else(|| WrongEnding(path.into()))?;
        Ok(Saved { text, is_spliced })
    }
}

pub(crate) fn fix(grammar: &Grammar) -> Fixed {
    let _stage = progress::stage("Fixing the grammar");
    let as_it_is = |why: String| Fixed {
        steps: vec![format!("left as it is: {why}")],
        grammar: grammar.clone(),
    };
    if !Shortest::new(grammar).is_productive(grammar.start) {
        let start = Draft::new(grammar).name(grammar.start);
        return as_it_is(format!(
            "{start} derives no string of terminals, so the language is empty"
        ));
    }
    let mut draft = rewritten(Draft::new(grammar));
    if let Some(change) = language::change(grammar, &draft.finish()) {
        let why =
            format!("precedence decides which sentences there are, and rewriting would {change}");
        let mut careful = Draft::new(grammar);
        let has_precedence = |&rule: &NonterminalId| {
            let productions = &grammar.nonterminals[rule].productions;
            productions
                .iter()
                .any(|&production| grammar.productions[production].precedence.is_some())
        };
        careful.leave(grammar.nonterminal_ids().filter(has_precedence).collect(), &why);
        draft = rewritten(careful);
        if language::change(grammar, &draft.finish()).is_some() {
            return as_it_is(why);
        }
    }
    let mut fixed = draft.finish();
    tokens::keep(&mut fixed, &mut draft.steps);
    Fixed { steps: draft.steps, grammar: fixed }
}

fn rewritten(mut draft: Draft) -> Draft {
    let (grammar, shortest) = (draft.original, Shortest::new(draft.original));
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
    draft
}
