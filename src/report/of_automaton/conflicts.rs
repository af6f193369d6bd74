//! The conflicts of a bottom-up table as `check` prints them: by their roots, in full, or as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Automaton, Explanation};
use crate::diagnosis::lr::{Finding, Root};
use crate::grammar::Symbol;
use crate::report::formats::grid::Grid;
use crate::report::of_grammar::check_json;
use crate::report::of_grammar::conflicts::write_field;
use crate::source::{plural, visible};
use crate::{diagnosis, lr};

/// The report explains this many roots, and names this many more conflicts of each.
const EXPLAINED_ROOTS: usize = 20;
const NAMED_OF_A_ROOT: usize = 5;

impl Explanation {
    /// The fields that tell of one conflict, each with its name. That of a cure is for the whole `root`.
    pub fn fields(&self, finding: &Finding, root: &Root) -> Vec<(&'static str, String)> {
        let (automaton, mut fields) = (self.automaton(), vec![("cause", self.cause(finding))]);
        for example in finding.shown() {
            let deed = if finding.trees.is_some() {
                String::new()
            } else {
                format!("to {}: ", automaton.deed(example.action))
            };
            let (text, form) = (self.marked(example), self.form(example));
            fields.push(("input", format!("{deed}{text}")));
            fields.extend((form != text).then_some(("form", form)));
        }
        fields.extend([("cost", self.cost(finding)), ("cure", self.cure(root))]);
        fields
    }

    /// `conflict 3: state 6 on "else": shift/reduce (line 4)`.
    fn heading(&self, index: usize) -> String {
        let (Finding { state, dispute, .. }, automaton) = (&self.findings[index], self.automaton());
        format!(
            "conflict {}: {} (line {})",
            index + 1,
            automaton.conflict_title(*state, dispute),
            automaton.conflict_line(dispute)
        )
    }

    fn write_one(
        &self,
        index: usize,
        root: &Root,
        command: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let finding = &self.findings[index];
        writeln!(out, "{}", self.heading(index))?;
        let rows = Grid(self.automaton().conflict_rows(finding.state, &finding.dispute)).lines();
        rows.iter().try_for_each(|row| writeln!(out, "{:9}{row}", ""))?;
        for (name, text) in self.fields(finding, root) {
            if name == "cost" {
                self.trees(finding).iter().try_for_each(|line| writeln!(out, "{:11}{line}", ""))?;
            }
            write_field(name, &text, out)?;
        }
        match self.opening(index) {
            Some(_) => writeln!(
                out,
                "{:>7}  {} --conflict {}",
                "see it",
                visible::escaped(command),
                index + 1
            ),
            None => Ok(()),
        }
    }

    /// One conflict of each root in full, and a line for each of its next few. `command` is how a shell opens the
    /// debugger on the grammar.
    pub fn write(&self, command: &str, out: &mut dyn Write) -> io::Result<()> {
        if self.findings.len() > 1 {
            writeln!(out, "The conflicts have {}:", plural(self.roots.len(), "root"))?;
            self.roots
                .iter()
                .take(EXPLAINED_ROOTS)
                .try_for_each(|root| writeln!(out, "  {}", self.root_title(root)))?;
            writeln!(out)?;
        }
        let mut told = 0;
        for root in self.roots.iter().take(EXPLAINED_ROOTS) {
            self.write_one(root.members[0], root, command, out)?;
            let others = &root.members[1..];
            for (at, &index) in others.iter().enumerate().take(NAMED_OF_A_ROOT) {
                let finding = &self.findings[index];
                let shown =
                    finding.shown().last().map(|example| format!(": {}", self.marked(example)));
                let line = format!(
                    "conflict {}, {}{}",
                    index + 1,
                    <&str>::from(finding.cause),
                    shown.unwrap_or_default()
                );
                writeln!(
                    out,
                    "{:>7}  {}",
                    if at == 0 { "alike" } else { "" },
                    visible::clipped(&line, 90)
                )?;
            }
            if let Some(more @ 1..) = others.len().checked_sub(NAMED_OF_A_ROOT) {
                writeln!(out, "{:9}and {more} more", "")?;
            }
            writeln!(out)?;
            told += 1;
        }
        match told < self.findings.len() {
            true => writeln!(
                out,
                "--show conflicts explains each of the {} cells in full.",
                self.findings.len()
            ),
            false => Ok(()),
        }
    }

    /// Every conflict in full.
    pub fn write_all(&self, command: &str, out: &mut dyn Write) -> io::Result<()> {
        for root in &self.roots {
            for &index in &root.members {
                self.write_one(index, root, command, out)?;
                writeln!(out)?;
            }
        }
        if self.roots.is_empty() { writeln!(out, "The table has no conflict.") } else { Ok(()) }
    }

    /// The field `lr` of `check --json`.
    pub fn json(&self) -> Value {
        let (automaton @ Automaton { table, language }, grammar) =
            (self.automaton(), &self.automaton().language.grammar);
        let name = |&terminal: &_| grammar.name(Symbol::Terminal(terminal));
        let conflicts = self.findings.iter().map(|finding @ Finding { state, dispute, cause, .. }| {
            let (reduced, shown) = (dispute.left.iter().filter_map(|action| action.production()), finding.shown());
            json!({
                "state": state.index(),
                "terminal": name(&dispute.terminal),
                "productions": reduced.map(|production| production.number()).collect::<Value>(),
                "cause": <&str>::from(cause),
                "sentences": shown.iter().map(|example| example.tokens.iter().map(name).collect::<Value>()).collect::<Value>(),
                "places": shown.iter().map(|example| example.place).collect::<Value>(),
                "texts": shown.iter().map(|example| self.text(example)).collect::<Value>(),
                "cost": self.cost(finding),
            })
        });
        let roots = self.roots.iter().map(|root| {
            json!({
                "line": automaton.conflict_line(&self.findings[root.members[0]].dispute),
                "conflicts": root.members.iter().map(|index| index + 1).collect::<Value>(),
                "cure": root.cure.as_ref().map(|_| self.cure(root)),
                "removes": root.cure.as_ref().map_or(0, |cure| cure.removes),
            })
        });
        let problems = diagnosis::problems(language);
        let problems = problems
            .iter()
            .map(|problem| check_json::located(language, problem.kind.into(), &problem.diagnostic));
        let [shift_reduce, reduce_reduce] = table.conflict_counts();
        json!({
            "parser": table.parser,
            "states": table.states().len(),
            "shift_reduce": shift_reduce,
            "reduce_reduce": reduce_reduce,
            "least": lr::least_class(table).ok().flatten(),
            "conflicts": conflicts.collect::<Value>(),
            "roots": roots.collect::<Value>(),
            "problems": problems.collect::<Value>(),
        })
    }
}
