//! `fix`: rewrites a grammar towards LL(1) without changing its language.
//!
//! A language goes in, and a new grammar comes out, with a sentence on each rewrite. `E → E + n | n`
//! becomes `E → n E'` and `E' → + n E' | ε`.
//!
//! Useless rules go first, then operators get a rule a level, then left recursion, then common prefixes. What still conflicts is
//! given a trial of inlining, which is kept only if it leaves fewer conflicts. Where precedence takes
//! sentences away, the rules that it bears on are left as they are. `named` does only the rewrites that
//! are asked for, among them three that LL(1) has no use for: `epsilon`, `unit` and `chomsky`.

mod chomsky;
mod draft;
mod epsilon;
mod factor;
mod inline;
mod language;
mod left_recursion;
mod named;
mod operators;
mod splice;
#[cfg(test)]
mod tests;
mod tokens;
mod unit;

use std::path::{Path, PathBuf};

use crate::analysis::shortest::Shortest;
use crate::grammar::Grammar;
use crate::{notation, progress};
use draft::Draft;
pub(crate) use named::{Rewrite, only};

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
        careful.leave(careful.rules_with_precedence(), &why);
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
    draft.drop_useless();
    operators::stratify(&mut draft);
    left_recursion::remove(&mut draft);
    draft.drop_unreachable("dropped as no longer used");
    factor::drop_covered(&mut draft);
    factor::factor_all(&mut draft);
    inline::resolve_conflicts(&mut draft);
    draft
}
