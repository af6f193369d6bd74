//! The item sets, the ACTION and GOTO table and the automaton, as the book prints them.

use std::io::{self, Write};

use super::Automaton;
use crate::grammar::Symbol;
use crate::lr::{Action, StateId};
use crate::progress;
use crate::report::formats::dot::dot_string;
use crate::report::formats::grid::Grid;

impl Automaton<'_> {
    /// A row for each item. Only the first row of a state has its name.
    pub fn items_grid(self) -> Grid {
        let mut rows = vec![["state", "item", "lookaheads"].map(String::from).to_vec()];
        for state in self.table.states() {
            progress::tick();
            let mut name = format!("I{state}");
            for (item, lookaheads) in self.table.items_with_lookaheads(state) {
                rows.push(vec![
                    std::mem::take(&mut name),
                    self.item(item),
                    self.lookaheads(lookaheads.as_ref()),
                ]);
            }
        }
        Grid(rows).without_empty_last_column()
    }

    /// The symbols that have a column. A start symbol that no rule uses is only in the first item.
    pub fn columns(self) -> impl Iterator<Item = Symbol> + Clone {
        let rules = &self.table.rules;
        let start = rules.is_start_written().then_some(Symbol::Nonterminal(rules.grammar.start));
        rules.symbols().filter(move |&symbol| Some(symbol) != start)
    }

    /// A row for each state, with `blank` in an empty cell. Bison's default reductions have a last column.
    pub fn table_grid(self, blank: &str) -> Grid {
        let (words, has_defaults) = (&self.language.words, self.table.rules.is_bison());
        let names = self.columns().map(|symbol| words.symbol(symbol));
        let header = ["state"].into_iter().chain(names).chain(has_defaults.then_some("default"));
        let row = |state: StateId| {
            progress::tick();
            let default = self.table.default_action(state).map(|action| action.to_string());
            let cells = self.columns().map(|symbol| self.cell(state, symbol));
            let cells = cells.chain(has_defaults.then(|| default.unwrap_or_default()));
            let shown = cells.map(|cell| if cell.is_empty() { blank.into() } else { cell });
            [state.to_string()].into_iter().chain(shown).collect()
        };
        Grid(
            [header.map(String::from).collect()]
                .into_iter()
                .chain(self.table.states().map(row))
                .collect(),
        )
    }

    /// A row for each transition.
    pub fn transitions_grid(self) -> Grid {
        let rows = self.table.states().flat_map(|state| {
            let row = move |(symbol, to)| {
                vec![
                    format!("I{state}"),
                    self.language.words.symbol(symbol).into(),
                    format!("I{to}"),
                ]
            };
            self.table.transitions(state).map(row)
        });
        Grid([["from", "on", "to"].map(String::from).to_vec()].into_iter().chain(rows).collect())
    }

    /// A box for each state, with its items. One that has a conflict is red, with a heavy border.
    pub fn write_dot(self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph automaton {{\n  rankdir=LR;\n  node [shape=box, style=rounded];")?;
        let conflicted: Vec<StateId> = self.table.conflicts().map(|(state, _)| state).collect();
        for state in self.table.states() {
            progress::tick();
            let mut label = format!("I{state}\\n");
            for (item, lookaheads) in self.table.items_with_lookaheads(state) {
                let after = lookaheads.map(|set| format!(",  {}", self.lookaheads(Some(&set))));
                let quoted = dot_string(&(self.item(item) + &after.unwrap_or_default()));
                label.extend([&quoted[1..quoted.len() - 1], "\\l"]);
            }
            let accepts =
                self.table.action(state, self.language.grammar.end()) == Some(Action::Accept);
            let mark = if conflicted.binary_search(&state).is_ok() {
                ", color=red, penwidth=3"
            } else {
                ""
            };
            writeln!(
                out,
                "  s{state} [label=\"{label}\"{mark}{}];",
                if accepts { ", peripheries=2" } else { "" }
            )?;
            for (symbol, to) in self.table.transitions(state) {
                let style = if symbol.nonterminal().is_some() { ", style=dashed" } else { "" };
                writeln!(
                    out,
                    "  s{state} -> s{to} [label={}{style}];",
                    dot_string(self.language.words.symbol(symbol))
                )?;
            }
        }
        writeln!(out, "}}")
    }
}
