//! What `check` says of a bottom-up parser: the verdict, the least class, and each conflict with its items.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Automaton;
use crate::grammar::Symbol;
use crate::lr::{self, Dispute, StateId};
use crate::report::formats::grid::Grid;
use crate::source::{listed, plural, visible};

/// This many conflicts are shown with their items, and of one action this many items.
const EXPLAINED_CONFLICTS: usize = 40;
const SHOWN_ITEMS: usize = 4;

/// `2 shift/reduce conflicts and 1 reduce/reduce conflict`.
fn counted(counts: [usize; 2]) -> String {
    let kinds = counts.into_iter().zip(["shift/reduce conflict", "reduce/reduce conflict"]);
    let kinds: Vec<_> =
        kinds.filter(|kind| kind.0 > 0).map(|(count, kind)| plural(count, kind)).collect();
    if kinds.is_empty() { "no conflict".into() } else { listed(kinds, "and") }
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
                format!("{} is the least class that it is in.", least.title())
            }
            Ok(Some(least)) => format!(
                "The least class that it is in is {} (--parser {}).",
                least.title(),
                least.name()
            ),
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

    /// `command` is how a shell opens the debugger on the grammar.
    pub fn write_conflicts(self, command: &str, out: &mut dyn Write) -> io::Result<()> {
        let grammar = &self.language.grammar;
        for (number, (state, dispute)) in (1..=EXPLAINED_CONFLICTS).zip(self.table.conflicts()) {
            let first = dispute.left.iter().find_map(|action| action.production());
            let line =
                first.map_or(1, |p| grammar.source.place(grammar.productions[p].span.start).line);
            writeln!(
                out,
                "conflict {number}: {} (line {line})",
                self.conflict_title(state, dispute)
            )?;
            Grid(self.conflict_rows(state, dispute))
                .lines()
                .iter()
                .try_for_each(|row| writeln!(out, "  {row}"))?;
            writeln!(out)?;
        }
        let total = self.table.conflicts().count();
        if let Some(more @ 1..) = total.checked_sub(EXPLAINED_CONFLICTS) {
            writeln!(out, "and {more} more, which --json lists")?;
        }
        match total {
            0 => Ok(()),
            _ => writeln!(
                out,
                "To stop at them on an input: {} FILE --break conflict",
                visible::escaped(command)
            ),
        }
    }

    /// The field `lr` of `check --json`.
    pub fn json(self) -> Value {
        let (table, grammar) = (self.table, &self.language.grammar);
        let conflicts = table.conflicts().map(|(state, dispute)| {
            let reduced = dispute.left.iter().filter_map(|action| action.production());
            json!({
                "state": state.index(),
                "terminal": grammar.name(Symbol::Terminal(dispute.terminal)),
                "productions": reduced.map(|production| production.number()).collect::<Value>(),
            })
        });
        let least = lr::least_class(table);
        let [shift_reduce, reduce_reduce] = table.conflict_counts();
        json!({
            "parser": table.parser,
            "states": table.states().len(),
            "shift_reduce": shift_reduce,
            "reduce_reduce": reduce_reduce,
            "least": least.ok().flatten(),
            "conflicts": conflicts.collect::<Value>(),
        })
    }
}
