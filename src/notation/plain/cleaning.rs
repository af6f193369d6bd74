//! Stage 2: blanks what is no part of a rule under any reading, and puts the usual signs for others.
//!
//! In goes a sheet of rules and comments. It comes out with no mark-up, no block comments and no lines of
//! comment, and with every offset as it was. `S \to a S /* list */` becomes `S ->  a S`.

use rustc_hash::FxHashSet;

use super::extracting::block_comments::strip_inner_blocks;
use super::habits;
use super::model::reading::Stated;
use super::model::sheet::Sheet;
use crate::grammar::Role;
use crate::notation::syntax::Findings;

const LEADING: [&str; 5] = ["#", "//", "--", "%", ";"];
/// Returns the markers, such as `#`, that start the lines which were blanked as comments.
pub(super) fn clean(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) -> Vec<String> {
    habits::rewrite_markup(sheet, stated, findings);
    let leading: Vec<&str> = stated
        .comment
        .as_ref()
        .map_or(LEADING.into(), |marker| marker.as_deref().into_iter().collect());
    let mut seen = Vec::new();
    let mut goes_on = false;
    let operators = listed_operators(sheet);
    for line in sheet.lines() {
        let text = sheet.get(line);
        let follows_bar =
            std::mem::replace(&mut goes_on, text.ends_with('|')) && text.starts_with(';');
        // A lone `;` ends a rule, as does one with only a comment after it.
        let ends_rule = text.strip_prefix(';').map(str::trim_start).is_some_and(|rest| {
            rest.is_empty()
                || rest.starts_with(['/', '#', '('])
                || stated.terminator == Some(Some(';'))
        });
        let is_symbol = ends_rule
            || follows_bar
            || operators.contains(&line.start)
            || text.starts_with("%empty")
            || text.starts_with("-->");
        if let Some(marker) = leading.iter().find(|m| text.starts_with(*m)).filter(|_| !is_symbol) {
            seen.extend((!seen.iter().any(|known| known == marker)).then(|| marker.to_string()));
            sheet.blank(line, Role::Comment);
            goes_on = false;
        }
    }
    if stated.comment != Some(None) {
        strip_inner_blocks(sheet);
    }
    habits::rewrite_margins(sheet, stated, findings);
    seen
}

/// Where the lines start that list an operator such as `--` or `%=`: the line above is the same with
/// another one.
fn listed_operators(sheet: &Sheet) -> FxHashSet<usize> {
    let is_twin = |above: &str, below: &str| {
        [("++", "--"), ("/=", "%="), ("/", "%")].iter().any(|(first, second)| {
            above.strip_prefix(first).is_some_and(|rest| {
                below.strip_prefix(second) == Some(rest) && !rest.starts_with(['+', '/'])
            })
        })
    };
    let lines = sheet.lines();
    let pairs = lines.windows(2).filter(|two| is_twin(sheet.get(two[0]), sheet.get(two[1])));
    pairs.map(|two| two[1].start).collect()
}
