//! The whole construction as one list of steps, and the sentence that tells of each.

use super::{Stage, group, states};
use crate::lexer::textbook::{Construction, GroupId, Operator, Piece, Reached, SubsetId};
use crate::source::{listed, plural, visible};

/// Exercises often set a pattern with spaces that are not meant.
pub(crate) const ABOUT_SPACES: &str = "a space in a pattern is a character to match; start the pattern with (?x) to have spaces ignored";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// Builds the piece of the NFA with this index.
    Piece(usize),
    StartSubset,
    /// Finds the transition of a subset on the symbol in this column.
    Move(SubsetId, usize),
    /// Makes the partition with this index.
    Round(usize),
    Minimal,
    /// Has read this many characters.
    Read(usize),
    Verdict,
}

impl Step {
    pub fn stage(self) -> Stage {
        match self {
            Step::Piece(_) => Stage::Nfa,
            Step::StartSubset | Step::Move(..) => Stage::Subsets,
            Step::Round(_) => Stage::Partitions,
            Step::Minimal => Stage::Dfa,
            Step::Read(_) | Step::Verdict => Stage::Run,
        }
    }
}

/// `trail` is the run of the text, and is empty if there is no text.
pub(crate) fn all(built: &Construction, trail: &[Reached]) -> Vec<Step> {
    let mut steps =
        Vec::from_iter((0..built.nfa.pieces.len()).map(Step::Piece).chain([Step::StartSubset]));
    for subset in (0..built.subsets.len()).map(SubsetId::new) {
        steps.extend((0..built.symbols.len()).map(|column| Step::Move(subset, column)));
    }
    steps.extend((0..built.partitions.len()).map(Step::Round).chain([Step::Minimal]));
    steps.extend((0..trail.len()).map(Step::Read).chain(trail.last().map(|_| Step::Verdict)));
    steps
}

/// The latest subset that has been found when the transition of `from` in `column` has.
pub(crate) fn last_found(built: &Construction, from: SubsetId, columns: usize) -> SubsetId {
    let earlier = built.subsets[..from.index()].iter().flat_map(|subset| &subset.next);
    earlier
        .chain(&built.subsets[from].next[..columns])
        .flatten()
        .copied()
        .max()
        .unwrap_or(SubsetId::START)
}

pub(crate) fn sentence(step: Step, built: &Construction, text: &str, trail: &[Reached]) -> String {
    let epsilon = built.epsilon;
    let accepts = |subset: SubsetId| {
        if built.subsets[subset].accepts {
            format!(" It accepts, since it holds {}.", built.nfa.accepting().index())
        } else {
            String::new()
        }
    };
    match step {
        Step::Piece(index) => piece(built, &built.nfa.pieces[index]),
        Step::StartSubset => format!(
            "The DFA starts in A = {epsilon}-closure({{0}}) = {}: all that the NFA reaches without reading.{}",
            states(&built.subsets[0].states),
            accepts(SubsetId::START)
        ),
        Step::Move(from, column) => {
            let (symbol, label) = &built.symbols[column];
            let moved = states(&built.moved(&built.subsets[from].states, *symbol));
            let Some(to) = built.subsets[from].next[column] else {
                return format!(
                    "No state in {from} has an edge on {label}, so {from} has no transition on {label}."
                );
            };
            let what = if to > last_found(built, from, column) {
                format!("That set is new, and is named {to}.{}", accepts(to))
            } else {
                format!("That set is {to}.")
            };
            format!(
                "move({from}, {label}) = {moved}, and its {epsilon}-closure is {}. {what}",
                states(&built.subsets[to].states)
            )
        }
        Step::Round(round) => {
            let what = round
                .checked_sub(1)
                .map_or_else(|| first_partition(built), |before| split(built, before));
            if round + 1 == built.partitions.len() {
                format!("{what} Another round would split nothing.")
            } else {
                what
            }
        }
        Step::Minimal => {
            let merged = Vec::from_iter(
                built
                    .minimal()
                    .groups
                    .iter()
                    .filter(|members| members.len() > 1)
                    .map(|members| group(members)),
            );
            let size = plural(built.minimal().groups.len(), "state");
            match merged.is_empty() {
                true => {
                    format!("Every group has one member, so the DFA of {size} was minimal already.")
                }
                false => format!(
                    "Each group becomes one state, named after its first member. That leaves {size}: no text tells apart the members of {}.",
                    listed(merged, "or")
                ),
            }
        }
        Step::Read(count) => trail.get(count).map_or(String::new(), read),
        Step::Verdict => verdict(built, text, trail),
    }
}

fn piece(built: &Construction, piece: &Piece) -> String {
    let epsilon = built.epsilon;
    let (start, end, pieces) = (piece.start.index(), piece.end.index(), &built.nfa.pieces);
    let ends = |part: usize| (pieces[part].start.index(), pieces[part].end.index());
    match piece.operator {
        Operator::Edge => match &built.nfa.edges[piece.edges.start] {
            edge if edge.is_epsilon() => {
                format!("The empty string is one {epsilon}-edge, from {start} to {end}.")
            }
            _ if &built.pattern[piece.span.range()] == " " => {
                format!("This edge reads a space, since {ABOUT_SPACES}.")
            }
            edge => {
                format!("A symbol is one edge: {} leads from {start} to {end}.", built.label(edge))
            }
        },
        Operator::Concatenation(left, _) => format!(
            "Concatenation adds no edge: state {} ends the first part and starts the second. Together they lead from {start} to {end}.",
            ends(left).1
        ),
        Operator::Union(upper, lower) => {
            let (upper, lower) = (ends(upper), ends(lower));
            format!(
                "A union has a new start, {start}, with {epsilon}-edges to the two alternatives at {} and {}. Their ends, {} and {}, lead to a new end, {end}.",
                upper.0, lower.0, upper.1, lower.1
            )
        }
        Operator::Repetition { body, may_skip, repeats } => {
            let (first, last) = ends(body);
            let name = if !repeats {
                "An optional part"
            } else if may_skip {
                "A star"
            } else {
                "A plus"
            };
            let back = repeats.then(|| {
                format!(" The {epsilon}-edge from {last} back to {first} repeats the part.")
            });
            let past = may_skip
                .then(|| format!(" The {epsilon}-edge from {start} to {end} skips the part."));
            format!(
                "{name} has a new start, {start}, and a new end, {end}.{}{}",
                back.unwrap_or_default(),
                past.unwrap_or_default()
            )
        }
    }
}

fn first_partition(built: &Construction) -> String {
    match built.partitions[0].groups.len() {
        1 => "Every state accepts, so all of them start in one group.".into(),
        _ => "The states start in two groups: those that accept, and the others.".into(),
    }
}

/// Why the round after the partition `before` parts the first two states that it parts.
fn split(built: &Construction, before: usize) -> String {
    let (old, new) = (&built.partitions[before], &built.partitions[before + 1]);
    let parted = |members: &Vec<SubsetId>| {
        Some((
            members[0],
            *members.iter().find(|&&other| new.group_of[other] != new.group_of[members[0]])?,
        ))
    };
    let pairs = Vec::from_iter(old.groups.iter().filter_map(parted));
    let Some(&(one, other)) = pairs.first() else { return String::new() };
    let [ones, others] = [one, other].map(|state| old.targets(&built.subsets[state]));
    let column = (0..ones.len()).find(|&column| ones[column] != others[column]).unwrap_or(0);
    let goes = |to: Option<GroupId>| {
        to.map_or("has no transition".into(), |to| {
            format!("goes into {}", visible::clipped(&group(&old.groups[to]), 24))
        })
    };
    let more = match pairs.len() - 1 {
        0 => String::new(),
        count => format!(" The round also splits {}.", plural(count, "other group")),
    };
    let whole = visible::clipped(&group(&old.groups[old.group_of[one]]), 24);
    format!(
        "{whole} is split: on {}, {one} {} but {other} {}.{more}",
        built.symbols[column].1,
        goes(ones[column]),
        goes(others[column])
    )
}

fn read(reached: &Reached) -> String {
    let character = reached.after.map(|character| visible::quoted(&character.to_string()));
    match (character, reached.subset) {
        (None, _) => format!(
            "Before it reads, the NFA is in all of {} at once. The DFA is in A, which stands for that set.",
            states(&reached.nfa)
        ),
        (Some(character), Some(subset)) => format!(
            "After {character} the NFA is in {}. The DFA gets there in one move, to {subset}.",
            states(&reached.nfa)
        ),
        (Some(character), None) => format!(
            "None of the NFA's states has an edge on {character}, and the DFA has no transition."
        ),
    }
}

pub(crate) fn verdict(built: &Construction, text: &str, trail: &[Reached]) -> String {
    let Some((end, before)) = trail.split_last() else { return String::new() };
    let count = before.len();
    let text = visible::cited(text);
    match (built.is_accepting(end), built.nfa.accepting().index()) {
        (true, state) => {
            format!("{text} is accepted: at its end the NFA is in the accepting state, {state}.")
        }
        _ if end.nfa.is_empty() => {
            format!("{text} is rejected: there is no transition on its character number {count}.")
        }
        (false, state) => format!(
            "{text} is rejected: at its end the NFA is not in the accepting state, {state}."
        ),
    }
}
