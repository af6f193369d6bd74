//! Chooses the reading with the least against it, one question at a time, and says what is in doubt.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::judge::{self, Flaw, Flaws};
use super::page::Page;
use super::proposals::{self, QUESTIONS};
use super::reading::{Reading, Remedy};
use crate::notation::syntax::{self, Atom};
use crate::source::{Diagnostic, Span};

/// A runner-up that costs at most this much more is worth a warning.
const CLOSE: usize = 2;
/// How often the questions are gone through at most, as one answer can change another.
const ROUNDS: usize = 3;

struct Trial {
    draft: Draft,
    flaws: Flaws,
    cost: usize,
}

impl Trial {
    fn new(page: &Page, reading: Reading) -> Self {
        let draft = Draft::new(page, reading);
        let flaws = judge::flaws(page, &draft);
        let cost = flaws.iter().map(|flaw| flaw.0.weight()).sum::<usize>()
            + proposals::rarity(&draft.reading);
        Self { draft, flaws, cost }
    }
}

pub(super) fn choose(page: &Page) -> Result<Draft, Diagnostic> {
    let mut first = page.directives.notation.reading();
    if page.directives.notation.arrow.is_none() && page.has_arrows {
        first.arrow = page.arrows.first().cloned();
    }
    let (mut best, mut close) = (Trial::new(page, first), Vec::new());
    // The questions asked since the last change, the one that made it included.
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
                (settled, close) = (1, Vec::new());
            }
            close.extend((other.cost <= best.cost + CLOSE).then_some(other.draft));
        }
    }
    refuse(page, &best)?;
    close.iter().for_each(|other| warn_of_rival(&mut best.draft, other));
    warn_of_oddities(page, &mut best);
    Ok(best.draft)
}

fn refuse(page: &Page, Trial { draft, flaws, .. }: &Trial) -> Result<(), Diagnostic> {
    let (rules, unused) =
        (draft.layout.rules.len(), flaws.iter().filter(|flaw| flaw.0 == Flaw::Unused).count());
    let is_guessed = draft.reading.arrow.is_none() && page.directives.notation.arrow.is_none();
    if rules == 0 || (is_guessed && (rules < 2 || 2 * unused >= rules)) {
        let help = "a rule looks like  list -> item list | ε ; for another arrow add a line such as %arrow <- or %arrow none";
        return Err(Diagnostic::new(
            page.lines.first().copied().unwrap_or_default(),
            "no rules found",
        )
        .help(help));
    }
    draft.errors.first().cloned().map_or(Ok(()), Err)
}

fn warn_of_rival(taken: &mut Draft, other: &Draft) {
    let Some(span) = difference(taken, other) else { return };
    let reading = Reading {
        operators: Some(other.operators)
            .filter(|&own| own != taken.operators)
            .or(taken.reading.operators),
        ..other.reading.clone()
    };
    let help = match reading.remedy(&taken.reading) {
        Remedy::Directive(line) => {
            taken.findings.rivals.push(line.clone());
            format!("the line {line} chooses the other way")
        }
        Remedy::Quotes => "put the signs that are terminals in quotes".into(),
    };
    taken.findings.warn(span, "this can be read in two ways", help);
}

/// The first place that two drafts read differently.
fn difference(one: &Draft, other: &Draft) -> Option<Span> {
    fn symbols(draft: &Draft) -> impl Iterator<Item = (Option<&Atom>, Span)> {
        let alternatives = draft.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.flat_map(|own| {
            let atoms = syntax::atoms(std::slice::from_ref(own))
                .into_iter()
                .map(|atom| (Some(atom.0), atom.1));
            atoms.chain([(None, own.span)])
        })
    }
    let mut others = symbols(other);
    let found = symbols(one).find(|own| others.next().is_none_or(|other| other.0 != own.0));
    found.or_else(|| others.next()).map(|own| own.1)
}

/// Warns of the first terminal of each odd kind, unless a directive has settled it or a warning is there.
fn warn_of_oddities(page: &Page, Trial { draft, flaws, .. }: &mut Trial) {
    let (stated, mut seen) = (&page.directives.notation, FxHashSet::default());
    for &(flaw, span) in flaws.iter().filter(|flaw| seen.insert(flaw.0)) {
        let (message, help) = match flaw {
            Flaw::LikeEpsilon if stated.epsilon.is_none() => (
                "this looks like the empty string, but is read as a terminal",
                "if it is that, name it in a line %epsilon",
            ),
            Flaw::RemarkKept if stated.comment.is_none() => (
                "this looks like a comment, but is read as terminals",
                "if it is one, name its marker in a line %comment",
            ),
            Flaw::LikeAction => (
                "this looks like an action symbol, but is read as a terminal",
                "put it in quotes if it is one, and else remove it",
            ),
            Flaw::LikeArrow => (
                "this looks like an arrow, but is read as a terminal",
                "put it in quotes if it is one, and else start its rule on a new line",
            ),
            Flaw::BareSign | Flaw::BareAmongQuoted if stated.operators.is_none() => (
                "this sign has no quotes, but is read as a terminal",
                "put it in quotes if it is one; for EBNF add the line %ebnf on",
            ),
            Flaw::LikePattern => (
                "this looks like a pattern, but is read as text",
                "write it between slashes, with no anchor and no *?",
            ),
            Flaw::Unterminated if draft.reading.arrow.is_none() => (
                "this is read as a rule, though it does not end as the others do",
                "if it only names the start symbol, put %start before it",
            ),
            Flaw::GluedRule => (
                "this ends in a rule's name, but is read as one terminal",
                "put a space between its symbols",
            ),
            Flaw::LikeJoiner if stated.operators.is_none() => (
                "a comma is between any two symbols, but is read as a terminal",
                "if it only joins them, add the line %ebnf on",
            ),
            Flaw::LikeRule => (
                "this has a rule's name, but is read as a terminal",
                "put it in angle brackets if it is the rule, and else in quotes",
            ),
            Flaw::Redefined if stated.block.is_none() => (
                "this rule is there already, and its alternatives are added",
                "if another grammar starts here, give it a file of its own",
            ),
            Flaw::Wrapped if stated.line_alternatives.is_none() => (
                "this rule's lines are joined into one alternative",
                "start each alternative with a bar, or add the line %lines alternatives",
            ),
            Flaw::Idle if draft.reading.arrow.is_none() => (
                "this production adds nothing",
                "if the file has an arrow, name it in a line %arrow",
            ),
            _ => continue,
        };
        if draft.findings.warnings.iter().all(|known| known.span != span) {
            draft.findings.warn(span, message, help);
        }
    }
}
