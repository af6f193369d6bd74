//! How far decisions looked, in words and as a table.

use super::faults;
use crate::diagnosis::looks::{Decisions, Fate, Look};
use crate::machine::Setup;
use crate::report::formats::grid::Grid;
use crate::source::{listed, plural};

/// The most rivals that a sentence names.
const RIVALS: usize = 3;

/// `2 dies at ";" (3:7)`.
fn rival(setup: &Setup, look: &Look, at: usize) -> String {
    let (rival, fate) = look.rivals[at];
    let fate = match fate {
        Fate::Dies(_, token) => format!(
            "dies at {} ({})",
            faults::spoken(setup, token),
            setup.input.place(token.span.start)
        ),
        Fate::Accepts if look.tie == Some(rival) || !setup.language.grammar.has_precedence() => {
            "gives another tree".into()
        }
        Fate::Accepts => "is ruled out by precedence".into(),
        Fate::Lasts => "gets as far".into(),
        Fate::Outlasts(count) => format!("lasts for over {}", plural(count, "token")),
    };
    format!("{} {fate}", rival.number())
}

/// What became of the rivals.
pub(crate) fn rivals(setup: &Setup, look: &Look) -> String {
    let more = look.rivals.len().saturating_sub(RIVALS);
    let named = (0..look.rivals.len() - more).map(|at| rival(setup, look, at));
    listed(named.chain((more > 0).then(|| format!("{more} more no later"))), "and")
}

/// How far the decision looked, in words such as "7 tokens".
pub(crate) fn length(look: &Look) -> String {
    match look.fate() {
        Fate::Dies(count, _) => plural(count, "token"),
        Fate::Outlasts(count) => format!("over {}", plural(count, "token")),
        Fate::Accepts | Fate::Lasts => "to the end".into(),
    }
}

pub(crate) fn grid(setup: &Setup, decisions: &Decisions) -> Grid {
    let words = &setup.language.words;
    let header = ["longest look", "at", "times", "took", "while"].map(String::from).to_vec();
    let rows = decisions.decisions.iter().map(|decision| {
        let look = &decision.look;
        vec![
            length(look),
            setup.input.place(look.token.span.start).to_string(),
            decision.count.to_string(),
            format!("{} {}", look.production.number(), words.production(look.production)),
            rivals(setup, look),
        ]
    });
    Grid([header].into_iter().chain(rows).collect())
}

/// What the table leaves unsaid, if anything.
pub(crate) fn remark(setup: &Setup, decisions: &Decisions) -> Option<String> {
    match decisions.cut_at {
        Some(offset) => {
            Some(format!("Only the decisions before {} were measured.", setup.input.place(offset)))
        }
        None => decisions
            .decisions
            .is_empty()
            .then(|| "One token was enough for every decision.".into()),
    }
}
