//! Stage 6: chooses the reading with the least against it, one question at a time, and says what is in doubt.
//!
//! In goes a page, and out comes the best draft. `proposals` gives the answers that are worth trying, and a
//! draft costs the weights of its `flaws` and the rarity of its reading. In `S -> a S ;` and `T -> b ;`, each `;`
//! that is read as a terminal costs 4, so the reading with `;` as the terminator wins.

mod flaws;
mod oddities;
mod proposals;

use super::model::page::Page;
use super::model::reading::{Reading, Remedy};
use super::right_sides::Draft;
use super::right_sides::items::Fault;
use crate::notation::syntax::{self, Atom};
use crate::source::{Diagnostic, Span, plural};
use flaws::{Charge, of_rules, of_symbols};
use proposals::QUESTIONS;

/// A runner-up that costs at most this much more is worth a warning.
const CLOSE: usize = 2;
/// How often the questions are gone through at most, as one answer can change another.
const ROUNDS: usize = 3;

/// The most faulty rules that are forgiven, and how many rules there must be for each.
const SLIPS: usize = 5;
const RULES_A_SLIP: usize = 10;

/// The fewest productions with an unpaired bracket that put a whole file in doubt.
const FEWEST_UNBALANCED: usize = 10;

/// Why a file is no grammar.
pub(super) struct NoGrammar {
    pub error: Diagnostic,
    /// Nothing in the file was taken for a rule.
    pub lacks_rules: bool,
}

impl From<Diagnostic> for NoGrammar {
    fn from(error: Diagnostic) -> Self {
        Self { error, lacks_rules: false }
    }
}

struct Trial {
    draft: Draft,
    charges: Vec<Charge>,
    cost: usize,
}

impl Trial {
    fn new(page: &Page, reading: Reading) -> Self {
        let draft = Draft::new(page, reading);
        let charges = flaws::judge(page, &draft);
        let cost = charges.iter().map(|charge| charge.flaw.weight).sum::<usize>()
            + proposals::rarity(&draft.reading);
        Self { draft, charges, cost }
    }
}

/// The best reading with some arrow, and those that are nearly as good.
struct Outcome {
    best: Trial,
    close: Vec<Draft>,
}

pub(super) fn choose(page: &Page) -> Result<Draft, NoGrammar> {
    // All else depends on the arrow, so each is judged by the best that can be made of it.
    let mut outcomes: Vec<_> =
        proposals::arrows(page).into_iter().map(|first| improve(page, first)).collect();
    outcomes.sort_by_key(|outcome| outcome.best.cost);
    let mut outcomes = outcomes.into_iter();
    let Some(Outcome { best, mut close }) = outcomes.next() else { return Err(no_rules(page)) };
    close.extend(
        outcomes
            .filter(|outcome| outcome.best.cost <= best.cost + CLOSE)
            .map(|outcome| outcome.best.draft),
    );
    let mut best = forgive(page, best);
    refuse(page, &best)?;
    doubt_brackets(&mut best);
    close.iter().for_each(|other| warn_of_rival(&mut best.draft, other));
    oddities::warn(page, &mut best.draft, &best.charges);
    oddities::warn_of_comments(page, &mut best.draft);
    Ok(best.draft)
}

fn improve(page: &Page, first: Reading) -> Outcome {
    let (mut best, mut close) = (Trial::new(page, first), Vec::new());
    // The questions asked since the last change. The one that made it is asked again, as it may
    // have several answers at once.
    let mut settled = 0;
    for question in QUESTIONS.iter().cycle().take(ROUNDS * QUESTIONS.len()) {
        if settled == QUESTIONS.len() {
            break;
        }
        settled += 1;
        for reading in question(page, &best.draft) {
            let is_new = reading != best.draft.reading;
            let Some(mut other) = is_new.then(|| Trial::new(page, reading)) else { continue };
            if other.cost < best.cost {
                std::mem::swap(&mut best, &mut other);
                (settled, close) = (0, Vec::new());
            }
            close.extend((other.cost <= best.cost + CLOSE).then_some(other.draft));
        }
    }
    Outcome { best, close }
}

/// A slip in a few of many rules is told of, so that the others can be used.
fn forgive(page: &Page, strict: Trial) -> Trial {
    let Draft { faults, rules, reading, .. } = &strict.draft;
    if faults.is_empty() || faults.len() > SLIPS.min(rules.len() / RULES_A_SLIP) {
        return strict;
    }
    let mut lenient = Trial::new(page, Reading { is_lenient: true, ..reading.clone() });
    let findings = &mut lenient.draft.findings;
    findings.doubt =
        Some(format!("the meaning of {} is a guess", plural(faults.len(), "faulty rule")));
    findings.warnings.extend(faults.iter().map(Fault::forgiven));
    lenient
}

/// Program text has its brackets on different lines, and a grammar seldom does.
fn doubt_brackets(Trial { draft, charges, .. }: &mut Trial) {
    let count = charges.iter().filter(|charge| charge.is(&of_symbols::UNBALANCED)).count();
    if count >= FEWEST_UNBALANCED && 3 * count >= draft.rules.len() {
        let doubt = format!(
            "{count} of its productions have a bracket with no partner, as program text would"
        );
        draft.findings.doubt.get_or_insert(doubt);
    }
}

fn no_rules(page: &Page) -> NoGrammar {
    let help = "a rule looks like  list -> item list | ε ; for another arrow add a line such as %arrow <- or %arrow none";
    let first = page.lines.first().copied().unwrap_or_default();
    NoGrammar { error: Diagnostic::new(first, "no rules found").help(help), lacks_rules: true }
}

fn refuse(page: &Page, Trial { draft, charges, .. }: &Trial) -> Result<(), NoGrammar> {
    let (rules, unused) = (
        draft.layout.rules.len(),
        charges.iter().filter(|charge| charge.is(&of_rules::UNUSED)).count(),
    );
    let is_guessed = draft.reading.arrow.is_none() && page.stated.arrow.is_none();
    if rules == 0 || (is_guessed && (rules < 2 || 2 * unused >= rules)) {
        return Err(no_rules(page));
    }
    draft.faults.first().map_or(Ok(()), |fault| Err(fault.error.clone().into()))
}

fn warn_of_rival(taken: &mut Draft, other: &Draft) {
    let Some(span) = difference(taken, other) else { return };
    let reading = Reading {
        operators: Some(other.operators)
            .filter(|&operators| operators != taken.operators)
            .or(taken.reading.operators),
        ..other.reading.clone()
    };
    let help = match reading.remedy(&taken.reading) {
        Remedy::Directive(line) => {
            taken.findings.rivals.push(line.clone());
            format!("the line {line} chooses the other way")
        }
        Remedy::Quotes => "put the terminals here in quotes".into(),
    };
    if !taken
        .findings
        .warnings
        .iter()
        .any(|diagnostic| diagnostic.span == span && diagnostic.help.as_ref() == Some(&help))
    {
        taken.findings.warn(span, "this can be read in two ways", help);
    }
}

/// The first place that two drafts read differently.
fn difference(one: &Draft, other: &Draft) -> Option<Span> {
    fn symbols(draft: &Draft) -> impl Iterator<Item = (Option<&Atom>, Span)> {
        let alternatives = draft.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.flat_map(|alternative| {
            let atoms = syntax::atoms(std::slice::from_ref(alternative))
                .into_iter()
                .map(|atom| (Some(atom.0), atom.1));
            atoms.chain([(None, alternative.span)])
        })
    }
    let mut others = symbols(other);
    let found =
        symbols(one).find(|&(symbol, _)| others.next().is_none_or(|other| other.0 != symbol));
    found.or_else(|| others.next()).map(|(_, span)| span)
}
