//! Stage 1: takes the directives, and the rules out of a file that is more than a list of them.
//!
//! In goes the whole file. Out come the directives, and a sheet with only the rules and their comments left.
//! Of `%token n /[0-9]+/`, `%%` and `e : n { $$ = $1; } ;` on three lines, just `e : n ;` is left.

pub(super) mod block_comments;
pub(super) mod carriers;
pub(super) mod directives;
mod docstrings;
mod formats;

use super::model::reading::Stated;
use super::model::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Diagnostic;
use directives::Directives;

/// Blanks all that belongs to another tool, and takes the directives. They add to `guessed`.
pub(super) fn extract(
    sheet: &mut Sheet,
    guessed: Stated,
    findings: &mut Findings,
) -> Result<Directives, Diagnostic> {
    let is_yacc = formats::strip_yacc(sheet, findings)?;
    let gold_start = formats::strip_gold_comments(sheet);
    block_comments::strip_leading_blocks(sheet);
    let mut directives = directives::take(sheet, guessed, findings)?;
    if let Some(program) = docstrings::keep(sheet, findings) {
        directives.notation.assume_ply();
        directives.start = directives.start.take().or(program.start);
        directives.declared.levels.extend(program.levels);
    }
    if is_yacc {
        directives.notation.assume_yacc();
    }
    if let Some(start) = gold_start {
        let start = formats::keep_gold_rules(sheet, start, findings);
        directives.notation.assume_gold();
        directives.start.get_or_insert(start);
    }
    if let Some(start) = formats::open_tuple(sheet, findings) {
        directives.start.get_or_insert(start);
    }
    Ok(directives)
}
