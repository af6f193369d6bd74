//! The questions of a quiz, and the marking of their answers.

mod bottom_up;

use std::collections::BTreeSet;

pub(crate) use bottom_up::Problem;

use super::of_automaton::Automaton;
use super::of_grammar::names;
use super::of_grammar::why;
use super::of_grammar::why::Answer;
use super::of_run::faults;
use crate::diagnosis::strings::Which;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use crate::lr::StateId;
use crate::machine::{Basis, Event, Language, Setup, TopDownEvent};
use crate::source::{listed, visible};

/// The most slips in one answer that are explained.
const EXPLAINED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Task {
    /// The look-up that this event makes of this cell.
    Production(NonterminalId, TerminalId, Event),
    Set(NonterminalId, Which),
    Row(NonterminalId),
    /// A question on a state of a bottom-up parser.
    State(StateId, Problem),
}

pub(crate) struct Mark {
    pub is_right: bool,
    /// The right answer, in a sentence.
    pub solution: String,
    /// Each explanation, with the slip that it is about.
    pub explanations: Vec<(String, Answer)>,
}

impl Task {
    pub fn rule(self) -> Option<NonterminalId> {
        match self {
            Task::Production(rule, ..) | Task::Set(rule, _) | Task::Row(rule) => Some(rule),
            Task::State(..) => None,
        }
    }

    /// Whether the question is about the run's next step.
    pub fn is_about_a_step(self) -> bool {
        matches!(self, Task::Production(..) | Task::State(_, Problem::Action(_)))
    }

    /// The question, and how to answer it.
    pub fn question(self, setup: &Setup) -> [String; 2] {
        let words = &setup.language.words;
        let (name, epsilon) = (self.rule().map_or("", |rule| words.rule(rule)), words.epsilon);
        match self {
            Task::Production(_, _, event) => {
                let token =
                    event.token().map(|token| faults::spoken(setup, token)).unwrap_or_default();
                [
                    format!("{name} is on top, and {token} comes next. Which production?"),
                    "Its number, or none if it is an error.".into(),
                ]
            }
            Task::Set(_, Which::First) => [
                format!("What is FIRST({name})?"),
                format!("Terminals between spaces, with eps for {epsilon}."),
            ],
            Task::Set(_, Which::Follow) => [
                format!("What is FOLLOW({name})?"),
                "Terminals between spaces, with $ for the end.".into(),
            ],
            Task::State(state, problem) => Automaton::of(&setup.language)
                .map(|automaton| problem.question(automaton, state))
                .unwrap_or_default(),
            Task::Row(_) => [
                format!("What is the row of {name} in the table?"),
                "TERMINAL=NUMBER between spaces, for each production in each cell.".into(),
            ],
        }
    }

    /// An answer that can't be understood is not marked.
    pub fn mark(self, language: &Language, typed: &str) -> Result<Mark, String> {
        let typed = typed.trim();
        let typed =
            if typed == "none" && names::terminal(language, typed).is_err() { "" } else { typed };
        match self {
            Task::Production(rule, terminal, event) => {
                production(language, (rule, terminal), event, typed)
            }
            Task::Set(rule, which) => set(language, rule, which, typed),
            Task::State(state, problem) => problem.mark(
                Automaton::of(language).ok_or("the parser is top-down now")?,
                state,
                typed,
            ),
            Task::Row(rule) => row(language, rule, typed),
        }
    }
}

fn numbered(language: &Language, rule: NonterminalId, typed: &str) -> Result<ProductionId, String> {
    let of_rule = &language.grammar.nonterminals[rule].productions;
    of_rule.iter().copied().find(|production| typed.parse() == Ok(production.number())).ok_or_else(
        || {
            format!(
                "the productions of {} are {}",
                language.words.rule(rule),
                listed(of_rule.iter().map(|production| production.number()), "and")
            )
        },
    )
}

fn production(
    language: &Language,
    (rule, terminal): (NonterminalId, TerminalId),
    event: Event,
    typed: &str,
) -> Result<Mark, String> {
    let given = (!typed.is_empty()).then(|| numbered(language, rule, typed)).transpose()?;
    let cell = language.analysis.table.cell(rule, terminal);
    let is_in_cell = given.is_some_and(|production| cell.contains(&production));
    let (is_right, solution) = match event {
        Event::TopDown(TopDownEvent::Expand { production, basis, .. }) => {
            let taken =
                format!("{} {}", production.number(), language.words.production(production));
            match basis {
                Basis::Table => (given == Some(production), format!("It is {taken}.")),
                Basis::Default | Basis::Chosen => {
                    (is_in_cell, format!("The cell has a conflict, and the parser takes {taken}."))
                }
                _ => (
                    given == Some(production),
                    format!("The cell has a conflict, and a look further ahead gives {taken}."),
                ),
            }
        }
        _ => (given.is_none(), "No production fits: it is a syntax error.".into()),
    };
    let explanations = why::answers(language, rule, Some(terminal), None)
        .into_iter()
        .take(if is_right { 0 } else { 2 });
    Ok(Mark {
        is_right,
        solution,
        explanations: explanations.map(|answer| (String::new(), answer)).collect(),
    })
}

/// The words of an answer, which may be written `{a, b}` where those signs are no terminals.
fn members(language: &Language, typed: &str) -> Result<BTreeSet<Option<TerminalId>>, String> {
    let read = |text: &str, commas: bool| -> Result<BTreeSet<_>, String> {
        let words = text.split_whitespace().flat_map(|word| {
            if commas && word != "," { word.split(',').collect() } else { vec![word] }
        });
        words.filter(|word| !word.is_empty()).map(|word| names::terminal(language, word)).collect()
    };
    let inner = typed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(typed);
    read(typed, false).or_else(|_| read(inner, true))
}

fn set(
    language: &Language,
    rule: NonterminalId,
    which: Which,
    typed: &str,
) -> Result<Mark, String> {
    let (words, sets, given) =
        (&language.words, &language.analysis.sets, members(language, typed)?);
    let (title, wanted): (_, BTreeSet<_>) = match which {
        Which::First => (
            "FIRST",
            sets.first[rule].iter().map(Some).chain(sets.nullable[rule].then_some(None)).collect(),
        ),
        Which::Follow if given.contains(&None) => {
            return Err(format!(
                "{} is in no FOLLOW set, which holds only terminals and $",
                words.epsilon
            ));
        }
        Which::Follow => ("FOLLOW", sets.follow[rule].iter().map(Some).collect()),
    };
    let name = |member: &Option<TerminalId>| {
        member.map_or(words.epsilon, |terminal| words.terminal(terminal))
    };
    let explain = |member: &Option<TerminalId>| {
        let slip = format!(
            "{} {}",
            name(member),
            if wanted.contains(member) { "is missing" } else { "is one too many" }
        );
        Some((slip, why::answers(language, rule, *member, Some(which)).pop()?))
    };
    let all: Vec<_> = wanted
        .iter()
        .filter(|member| member.is_some())
        .chain(wanted.get(&None))
        .map(name)
        .collect();
    Ok(Mark {
        is_right: given == wanted,
        solution: format!(
            "{title}({}) has: {}",
            words.rule(rule),
            if all.is_empty() { "nothing".into() } else { all.join(" ") }
        ),
        explanations: given
            .symmetric_difference(&wanted)
            .take(EXPLAINED)
            .filter_map(explain)
            .collect(),
    })
}

fn row(language: &Language, rule: NonterminalId, typed: &str) -> Result<Mark, String> {
    let Language { grammar, words, analysis, .. } = language;
    let pair = |word: &str| {
        let unread = || format!("write {} as TERMINAL=NUMBER", visible::cited(word));
        let (terminal, number) =
            word.trim_end_matches(',').rsplit_once(['=', ':']).ok_or_else(unread)?;
        Ok((
            names::terminal(language, terminal)?
                .ok_or("the table has no column for the empty string")?,
            numbered(language, rule, number)?,
        ))
    };
    let given = typed.split_whitespace().map(pair).collect::<Result<BTreeSet<_>, String>>()?;
    let cells = grammar.terminal_ids().flat_map(|terminal| {
        analysis.table.cell(rule, terminal).iter().map(move |&production| (terminal, production))
    });
    let wanted: BTreeSet<_> = cells.collect();
    let slips: BTreeSet<_> =
        given.symmetric_difference(&wanted).map(|&(terminal, _)| terminal).collect();
    let explain = |terminal| {
        Some((
            String::new(),
            why::answers(language, rule, Some(terminal), None).into_iter().next()?,
        ))
    };
    let all: Vec<_> = wanted
        .iter()
        .map(|&(terminal, production)| {
            format!("{}={}", words.terminal(terminal), production.number())
        })
        .collect();
    Ok(Mark {
        is_right: slips.is_empty(),
        solution: format!(
            "The row of {} is {}.",
            words.rule(rule),
            if all.is_empty() { "empty".into() } else { all.join(" ") }
        ),
        explanations: slips.into_iter().take(EXPLAINED).filter_map(explain).collect(),
    })
}
