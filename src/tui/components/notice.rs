//! The messages that stand in for the narration until the next key.

use crate::grammar::Guess;
use crate::machine::{Language, Reach};
use crate::report::of_automaton::Automaton;
use crate::session::{Change, Command};
use crate::source::{listed, plural};
use crate::tui::scene::Scene;

pub(crate) struct Notice {
    pub text: String,
    pub is_failure: bool,
}

impl Notice {
    pub fn news(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_failure: false }
    }

    pub fn failure(why: impl std::fmt::Display) -> Self {
        Self { text: format!("✗ {why}"), is_failure: true }
    }
}

/// What to say of the `language` that a command has switched to.
pub(crate) fn after(command: &Command, language: &Language) -> Option<Notice> {
    Some(Notice::news(match (command, guessed(language)) {
        (Command::Change(Change::Parser { .. }), _) => {
            return Some(Notice::news(match Automaton::of(language) {
                Some(automaton) => format!(
                    "Bottom-up. The grammar is {}. U goes top-down, and :parser names another table.",
                    automaton.verdict()
                ),
                None => {
                    "Top-down, at the same place in the input. U goes back to bottom-up.".into()
                }
            }));
        }
        (Command::Change(Change::Lookahead { .. }), _) if language.lr.is_some() => {
            "That lookahead is for the top-down parser. U switches to it."
        }
        (Command::Change(Change::Lookahead { k: Reach::Any | Reach::ONE }), _)
            if language.analysis.is_ll1() =>
        {
            "This grammar is LL(1), so one token is all that a decision needs."
        }
        (Command::Change(Change::Lookahead { k: Reach::Any }), _) => {
            "k=any: at a conflict, the parser looks as far ahead as it takes. K goes back."
        }
        (Command::Change(Change::Lookahead { k: Reach::ONE }), _) => {
            "k=1: the strict LL(1) machine, which takes the default at a conflict. K goes back."
        }
        (Command::Change(Change::Guess { .. }), Some(guessed)) => {
            return Some(Notice::news(guessed));
        }
        (Command::Change(Change::Guess { on: true }), _) => {
            "Guessing is on, and finds nothing to add."
        }
        (Command::Change(Change::Guess { .. }), _) => {
            "Guessing is off: a name with no definition matches only itself. W turns it on."
        }
        _ => return None,
    }))
}

/// The grammar's first warning, if it has one that the sentences on its class don't cover.
pub(crate) fn warning(scene: Scene) -> Option<String> {
    let (language, grammar) = (&scene.session.setup().language, &scene.language().grammar);
    let problems = scene.derived.problems(language);
    let first =
        problems.iter().find(|diagnostic| !diagnostic.message.contains("left recursion"))?;
    let meant = first.help.as_ref().and_then(|help| {
        help.starts_with("did you mean").then(|| help.split_inclusive('?').next())?
    });
    let end = meant.map_or(".".into(), |meant| format!("; {meant}"));
    Some(format!(
        "Line {}: {first}{end} ! lists {}.",
        grammar.source.place(first.span.start).line,
        plural(problems.len(), "warning")
    ))
}

/// What a user should know of a grammar before stepping it.
pub(crate) fn caveat(scene: Scene) -> Option<String> {
    let language @ Language { analysis, options, .. } = scene.language();
    let conflicts = analysis.table.conflicts().len();
    if let Some(first) = warning(scene).or_else(|| guessed(language)) {
        Some(first)
    } else if let Some(automaton) = Automaton::of(language) {
        let advice =
            "! lists them, :break conflict stops at one, and x there picks the other action.";
        automaton
            .table
            .conflicts()
            .next()
            .map(|_| format!("The grammar is {}. {advice}", automaton.verdict()))
    } else if language.looks_far() {
        Some("This grammar is not LL(1), so the parser looks as far ahead as it takes. K switches to the strict LL(1) machine.".into())
    } else if analysis.has_left_recursion() {
        Some(
            "This grammar is left-recursive. Step to see what goes wrong; K runs it as it is, and F opens its fixed form."
                .into(),
        )
    } else {
        let advice = "At each, the default is taken and x picks another; K looks further.";
        (conflicts > 0 && options.k.tokens() == 1).then(|| {
            format!("Not LL(1): the table has {}. {advice}", plural(conflicts, "conflicted cell"))
        })
    }
}

/// What was guessed, in a sentence.
fn guessed(language: &Language) -> Option<String> {
    let guesses = &language.grammar.guesses;
    let (mut names, mut others) = (Vec::new(), Vec::new());
    for guess in guesses {
        match guess {
            Guess::Token { name, .. }
            | Guess::Alias { name, .. }
            | Guess::Newline { name }
            | Guess::End { name } => names.push(name.clone()),
            Guess::Skip { .. } => others.push("what to skip"),
            Guess::DropUnreachable => others.push("which rules to leave out"),
            Guess::Notation { .. } => others.push("the notation"),
        }
    }
    others.dedup();
    if names.len() > 4 {
        let more = names.split_off(3).len();
        names.push(plural(more, "more token"));
    }
    names.extend(others.into_iter().map(String::from));
    let names = (!names.is_empty()).then(|| listed(names, "and"))?;
    Some(format!(
        "Guessed from the names and the input: {names}. w shows the guesses, and W turns them off."
    ))
}

#[cfg(test)]
mod tests {
    use crate::machine::Options;

    #[test]
    fn only_tokens_are_named_among_the_guesses() {
        let bare = crate::testing::language("S -> 'say' id\nSpace -> ' ' | '\\t'");
        let options = Options { guesses: true, ..bare.options };
        let told = super::guessed(&crate::guess::fitted(&bare, options, "say it")).unwrap();
        assert!(told.contains(": id and which rules to leave out. w"), "{told}");
    }
}
