//! What `check` says of a bottom-up parser: the verdict, the least class, and the conflicts by their roots.

use std::io::{self, Write};

use super::{Automaton, Explanation};
use crate::diagnosis;
use crate::lr::{self, Dispute, StateId};
use crate::machine::Language;
use crate::report::of_grammar::check::{
    LISTED_PRODUCTIONS, write_heading, write_productions, write_warnings,
};
use crate::source::{listed, plural};

/// This many items of one action are shown.
const SHOWN_ITEMS: usize = 4;

/// `2 shift/reduce conflicts and 1 reduce/reduce conflict`.
fn counted(counts: [usize; 2]) -> String {
    let kinds = counts.into_iter().zip(["shift/reduce conflict", "reduce/reduce conflict"]);
    let kinds: Vec<_> =
        kinds.filter(|kind| kind.0 > 0).map(|(count, kind)| plural(count, kind)).collect();
    if kinds.is_empty() { "no conflict".into() } else { listed(kinds, "and") }
}

/// The report under a bottom-up parser. `top_down` is the verdict on LL(1), if the exit status is that.
pub(crate) fn write(
    explanation: &Explanation,
    top_down: Option<String>,
    command: &str,
    out: &mut dyn Write,
    colour: bool,
) -> io::Result<()> {
    let automaton = explanation.automaton();
    let language @ Language { grammar, .. } = automaton.language;
    write_heading(language, &automaton.verdict(), out)?;
    writeln!(out, "{}", automaton.class())?;
    if let Some(verdict) = top_down {
        let parser = automaton.table.parser.name();
        writeln!(out, "Top-down, it is {verdict}.")?;
        writeln!(
            out,
            "The exit status is the top-down one, unless you add --parser {parser}. --parser ll explains the top-down verdict."
        )?;
    }
    writeln!(out)?;
    if grammar.productions.len() <= LISTED_PRODUCTIONS {
        write_productions(language, out)?;
    }
    write_warnings(language, &diagnosis::problems(language), out, colour)?;
    explanation.write(command, out)
}

impl Automaton<'_> {
    /// `not LALR(1): 9 states, 1 shift/reduce conflict`.
    pub fn verdict(self) -> String {
        let (table, class) = (self.table, self.table.parser.title());
        let (counts, announced) = (table.conflict_counts(), table.announced_counts());
        let facts = format!("{}, {}", plural(table.states().len(), "state"), counted(counts));
        match counts {
            [0, 0] if table.disputes().next().is_none() => format!("{class}: {facts}"),
            [0, 0] => format!("{class} with its precedences: {facts}"),
            _ if counts == announced => format!("not {class}: {facts}, as %expect announces"),
            _ if announced == [0, 0] => format!("not {class}: {facts}"),
            _ => format!("not {class}: {facts}, where %expect announces {}", counted(announced)),
        }
    }

    /// A sentence on the least class.
    pub fn class(self) -> String {
        let is_ruled = self.table.disputes().any(|(_, dispute)| !dispute.rulings.is_empty());
        let it = if is_ruled { "Precedence aside, it" } else { "It" };
        match lr::least_class(self.table) {
            Ok(Some(least)) if least == self.table.parser => {
                format!(
                    "{} is the weakest method that has no conflict on it, so it is unambiguous.",
                    least.title()
                )
            }
            Ok(Some(least)) => format!(
                "The weakest method that has no conflict on it is {} (--parser {}), so it is unambiguous.",
                least.title(),
                least.name()
            ),
            Ok(None) if self.table.conflicts().next().is_none() => {
                "Its precedences give each input one tree at most. Without them it is not LR(1)."
                    .into()
            }
            Ok(None) => format!("{it} is in none of the classes up to LR(1)."),
            Err(limit) => format!("{it} is not LALR(1), and its LR(1) automaton is {limit}."),
        }
    }

    /// `state 6 on "else": shift/reduce`.
    pub fn conflict_title(self, state: StateId, dispute: &Dispute) -> String {
        let kind = if dispute.counts()[0] > 0 { "shift/reduce" } else { "reduce/reduce" };
        format!("state {state} on {}: {kind}", self.language.words.spoken(dispute.terminal))
    }

    /// For each action that is left: what it does, its items, and whether it is taken.
    pub fn conflict_rows(self, state: StateId, dispute: &Dispute) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for &action in &dispute.left {
            let items = self.items_behind(state, dispute.terminal, action);
            let mut deed =
                self.deed(action) + if dispute.winner == Some(action) { " (taken)" } else { "" };
            rows.extend(
                items
                    .iter()
                    .take(SHOWN_ITEMS)
                    .map(|&item| vec![std::mem::take(&mut deed), self.item(item)]),
            );
            let more = items.len().saturating_sub(SHOWN_ITEMS);
            rows.extend(
                (more > 0)
                    .then(|| vec![String::new(), format!("and {}", plural(more, "more item"))]),
            );
        }
        rows
    }
}
