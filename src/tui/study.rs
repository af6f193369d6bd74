//! The findings of `check` as a list, for the Problems pane.

use std::sync::Arc;

use crate::diagnosis::{self, Diagnosis, Examples, ProblemKind, Run, Studied};
use crate::machine::{Language, Reach};
use crate::report::of_automaton::Explanation;
use crate::report::of_grammar::{check, conflicts, witness};
use crate::source::{Diagnostic, Span};

enum Conflicts {
    TopDown(Diagnosis),
    BottomUp(Explanation),
}

pub(super) struct Study {
    /// Top-down, the conflicts are those of a finite k, as `check` lists them.
    language: Arc<Language>,
    /// Likely typos come first.
    pub warnings: Vec<Diagnostic>,
    conflicts: Conflicts,
    /// For each conflict in the order in which they are listed: its index, and bottom-up that of its root.
    pub order: Vec<(usize, usize)>,
}

impl Study {
    pub fn of(language: &Arc<Language>) -> Self {
        let language = language.with_reach(Reach::Tokens(language.options.k.tokens()));
        let mut problems = diagnosis::problems(&language);
        problems.sort_by_key(|problem| problem.kind != ProblemKind::Undefined);
        let typos =
            problems.iter().take_while(|problem| problem.kind == ProblemKind::Undefined).count();
        let mut warnings: Vec<_> = problems.into_iter().map(|problem| problem.diagnostic).collect();
        warnings.splice(typos..typos, language.warnings());
        let (order, conflicts) = match Explanation::of(&language) {
            Some(explanation) => {
                let roots = explanation.roots.iter().enumerate();
                let order =
                    roots.flat_map(|(at, root)| root.members.iter().map(move |&index| (index, at)));
                (order.collect(), Conflicts::BottomUp(explanation))
            }
            None => {
                let diagnosis = Diagnosis::new(&language);
                warnings.extend(ambiguity(&language, &diagnosis));
                let count = diagnosis.unsettled(language.options.k).count();
                ((0..count).map(|index| (index, 0)).collect(), Conflicts::TopDown(diagnosis))
            }
        };
        Self { language, warnings, conflicts, order }
    }

    fn studied<'a>(&self, diagnosis: &'a Diagnosis, index: usize) -> Option<&'a Studied> {
        diagnosis.unsettled(self.language.options.k).nth(index)
    }

    /// Where the conflict with this index is in the file, and a line on it.
    pub fn gist(&self, index: usize) -> Option<(Span, String)> {
        Some(match &self.conflicts {
            Conflicts::TopDown(diagnosis) => {
                let conflict = &self.studied(diagnosis, index)?.conflict;
                (
                    self.language.grammar.nonterminals[conflict.rule].span,
                    conflicts::title(&self.language, conflict),
                )
            }
            Conflicts::BottomUp(explanation) => {
                let (finding, automaton) =
                    (explanation.findings.get(index)?, explanation.automaton());
                let title = automaton.conflict_title(finding.state, &finding.dispute);
                (
                    automaton.conflict_span(&finding.dispute),
                    format!("{title}, {}", <&str>::from(finding.cause)),
                )
            }
        })
    }

    /// What else there is to say of a conflict, the most useful first.
    pub fn fields(&self, (index, root): (usize, usize)) -> Vec<(&'static str, String)> {
        let language = &self.language;
        match &self.conflicts {
            Conflicts::TopDown(diagnosis) => {
                let Some(studied @ Studied { conflict, .. }) = self.studied(diagnosis, index)
                else {
                    return Vec::new();
                };
                let rivals: Vec<_> = conflict
                    .productions
                    .iter()
                    .take(4)
                    .map(|&rival| language.words.production(rival))
                    .collect();
                let example =
                    Examples::new(language).reaching(conflict.rule, conflict.terminals[0]);
                vec![
                    ("rules", rivals.join("   or   ")),
                    ("input", conflicts::input(language, example.as_ref())),
                    ("cure", conflicts::cure(language, studied)),
                ]
            }
            Conflicts::BottomUp(explanation) => {
                let mut fields =
                    explanation.fields(&explanation.findings[index], &explanation.roots[root]);
                fields.sort_by_key(|field| {
                    ["input", "cure", "cost", "cause", "form"]
                        .iter()
                        .position(|&name| name == field.0)
                });
                fields
            }
        }
    }

    /// The run that shows the conflict with this index.
    pub fn opening(&self, index: usize) -> Option<Run> {
        match &self.conflicts {
            Conflicts::TopDown(diagnosis) => {
                Examples::new(&self.language).opening(&self.studied(diagnosis, index)?.conflict)
            }
            Conflicts::BottomUp(explanation) => explanation.opening(index),
        }
    }
}

/// A sentence with two trees, placed at the first production in which they differ.
fn ambiguity(language: &Language, diagnosis: &Diagnosis) -> Option<Diagnostic> {
    let found = diagnosis.witness.as_ref()?;
    let [one, other] = &found.derivations;
    let (&parting, _) = one.iter().zip(other).find(|(one, other)| one != other)?;
    let message = format!(
        "the grammar is ambiguous: {} has two trees",
        check::sentence(language, found, 200)
    );
    let trees = witness::side_by_side(language, found, None).join("\n");
    Some(Diagnostic::new(language.grammar.productions[parting].span, message).help(trees))
}
