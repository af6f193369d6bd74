//! Reads a lexer for ocamllex.
//!
//! Its rules are functions that call each other, and each becomes a mode. A call that ends an action goes to that mode,
//! any other call pushes it, and an action with no call and no token pops. So `"(*" { comment lexbuf; token lexbuf }` pushes
//! `comment`. Where a token is made of a call's result, as in `STRING (string lexbuf)`, the rule gets a mode of its own
//! that gives the token in the place of the pop.

mod action;
mod file;

use super::model::{Action, Matching, Outcome, Rule, Scanner, Terminals};
use crate::grammar::Switch;
use crate::limits;
use crate::notation::cursor::Cursor;
use crate::notation::expression::{Expression, Form};
use crate::notation::syntax::Repeat;
use crate::source::Diagnostic;
use action::{Deeds, Scope};
use file::Entry;

/// A rule's index, and the token that its caller makes of its result.
type Mode = (usize, Option<String>);

struct Modes<'a> {
    entries: &'a [Entry<'a>],
    /// For each rule: what each of its cases does.
    deeds: &'a [Vec<Deeds>],
    /// The first is the rule that the parser calls.
    known: Vec<Mode>,
}

/// A token that is only given at the end of the input is added to the names of that end, `ends`.
pub(super) fn read(
    cursor: Cursor,
    terminals: &Terminals,
    ends: &mut Vec<String>,
) -> Result<Scanner, Diagnostic> {
    let (header, entries) = file::parse(cursor)?;
    let scope =
        Scope::new(cursor, header, entries.iter().map(|entry| entry.name).collect(), terminals);
    let deeds: Vec<Vec<Deeds>> = entries
        .iter()
        .map(|entry| entry.cases.iter().map(|case| scope.deeds(case.1)).collect())
        .collect();
    let tokens =
        |&entry: &usize| deeds[entry].iter().filter(|deeds| !deeds.tokens.is_empty()).count();
    let main = (0..entries.len()).rev().max_by_key(tokens).unwrap_or(0);
    let (mut modes, mut rules) =
        (Modes { entries: &entries, deeds: &deeds, known: vec![(main, None)] }, Vec::new());
    for mode in 0..=limits::LEXER_MODES {
        let Some(&(entry, _)) = modes.known.get(mode) else { break };
        for ((pattern, _), deeds) in entries[entry].cases.iter().zip(&deeds[entry]) {
            let mut action = modes.action(mode, deeds);
            action.doubt = action.doubt.or(entries[entry]
                .is_shortest
                .then_some("it asks for the shortest match, and gets the longest"));
            let rule = |matching| Rule {
                modes: vec![mode],
                pattern: matching,
                action: action.clone(),
                span: pattern.span,
            };
            rules.extend(at_end_apart(pattern).into_iter().map(rule));
        }
        // A rule with no case for the end fails there.
        let (span, action) = (entries[entry].span, Action::of(Outcome::Error, Vec::new()));
        rules.extend((mode > 0).then(|| Rule {
            modes: vec![mode],
            pattern: Matching::end(span),
            action,
            span,
        }));
    }
    let at_end = rules.iter().find(|rule| rule.modes == [0] && rule.pattern.anchor.is_some());
    if let Some([(outcome @ Outcome::Token(name), _)]) =
        at_end.map(|rule| &rule.action.outcomes[..])
        && rules
            .iter()
            .filter(|rule| rule.action.has(outcome))
            .all(|rule| rule.pattern.anchor.is_some() || ends_with_eof(&rule.pattern.expression))
    {
        ends.push(name.clone());
    }
    let names = modes.known.iter().map(|mode| (modes.name(mode), entries[mode.0].span)).collect();
    Ok(Scanner { modes: names, rules, skips_the_rest: false })
}

/// Whether all that `pattern` matches reaches to the end of the input.
fn ends_with_eof(pattern: &Expression) -> bool {
    match &pattern.form {
        Form::Choice(choices) => choices.iter().all(ends_with_eof),
        Form::Sequence(parts) => parts.last().is_some_and(ends_with_eof),
        form => matches!(form, Form::End),
    }
}

/// Whether `pattern` matches where no text is left.
fn matches_at_end(pattern: &Expression) -> bool {
    match &pattern.form {
        Form::Choice(choices) => choices.iter().any(matches_at_end),
        Form::Sequence(parts) => parts.iter().all(matches_at_end),
        Form::Repeat(inner, Repeat::AtLeastOnce) => matches_at_end(inner),
        form => matches!(form, Form::Repeat(..) | Form::End),
    }
}

/// `pattern`, and a pattern of its own for the end if `eof` alone will do for it, as for `blank* eof`.
fn at_end_apart(pattern: &Expression) -> Vec<Matching> {
    let choices = if let Form::Choice(choices) = &pattern.bare().form {
        &choices[..]
    } else {
        std::slice::from_ref(pattern)
    };
    let others: Vec<_> =
        choices.iter().filter(|choice| !matches!(choice.bare().form, Form::End)).cloned().collect();
    let others = (!others.is_empty()).then(|| Matching::of(Form::Choice(others).at(pattern.span)));
    let takes_end = choices.iter().any(|choice| {
        matches_at_end(choice) && choice.all().any(|part| matches!(part.form, Form::End))
    });
    others.into_iter().chain(takes_end.then(|| Matching::end(pattern.span))).collect()
}

impl Modes<'_> {
    fn name(&self, (entry, token): &Mode) -> String {
        let name = self.entries[*entry].name;
        token.as_ref().map_or(name.into(), |token| format!("{name}_{token}"))
    }

    /// The name of `mode`, which is read later if it is new.
    fn enter(&mut self, mode: Mode) -> String {
        let name = self.name(&mode);
        self.known.extend((!self.known.contains(&mode)).then_some(mode));
        name
    }

    /// Whether the texts that `mode` matches add up to a token, as those of a string do.
    fn builds_token(&self, (entry, token): &Mode) -> bool {
        let (main, cases) = (self.known[0].0, &self.deeds[*entry]);
        token.is_some()
            || (*entry != main
                && cases.iter().any(|it| !it.tokens.is_empty())
                && cases.iter().all(|it| !it.calls.contains(&main)))
    }

    /// Whether a rule counts how deep it is, and goes on with another rule at the depth zero.
    fn is_counted(&self, entry: usize) -> bool {
        self.deeds[entry].iter().any(|it| it.rises && it.branches && it.calls.contains(&entry))
            && self.deeds[entry].iter().any(|it| it.deepens && it.calls == [entry])
    }

    fn action(&mut self, mode: usize, deeds: &Deeds) -> Action {
        let ((entry, awaited), main) = (self.known[mode].clone(), self.known[0].clone());
        let home = Vec::from_iter((mode > 0).then(|| Switch::To(self.name(&main))));
        let mut action = Action {
            keywords: deeds.keywords.clone(),
            folds_case: deeds.folds_case,
            ..Action::default()
        };
        let inner = deeds.calls.iter().copied().find(|&callee| callee != main.0 && callee != entry);
        match (&deeds.tokens[..], &deeds.calls[..], inner) {
            ([token, ..], _, Some(callee)) if !deeds.branches || deeds.calls.len() == 1 => {
                action.add(
                    Outcome::Nothing,
                    &[Switch::To(self.enter((callee, Some(token.clone()))))],
                );
                action.keeps_text = true;
            }
            ([], [.., last], _) => {
                let is_counted = self.is_counted(entry);
                let (next, mut switches) =
                    ((*last, awaited.filter(|_| *last != main.0)), Vec::new());
                action.keeps_text = self.builds_token(&next);
                if is_counted && deeds.rises && deeds.branches {
                    switches.push(Switch::Pop);
                } else if self.is_counted(*last)
                    && (deeds.deepens || *last != entry)
                    && self.deeds[*last].iter().any(|it| it.calls.contains(&entry))
                {
                    switches.push(Switch::Push(self.enter((*last, None))));
                } else {
                    switches
                        .extend((next != self.known[mode]).then(|| Switch::To(self.enter(next))));
                    let is_unsure =
                        deeds.branches && deeds.calls.iter().any(|callee| callee != last);
                    let before = deeds.calls.iter().rev().skip(1).filter(|_| !deeds.branches);
                    switches.extend(before.map(|&callee| Switch::Push(self.enter((callee, None)))));
                    action.doubt = is_unsure
                        .then_some("it calls one of several rules, and is taken to call the last");
                }
                action.add(Outcome::Nothing, &switches);
            }
            ([], [], _) if deeds.raises && !deeds.looks_up && (mode == 0 || !deeds.branches) => {
                action.add(Outcome::Error, &home)
            }
            ([], [], _) if mode > 0 && !deeds.looks_up => match awaited {
                Some(token) => action.add(Outcome::Token(token), &home),
                None => action.add(Outcome::Nothing, &[Switch::Pop]),
            },
            (tokens, calls, _) => {
                let count = if deeds.branches { tokens.len() } else { 1 };
                let unknown = (deeds.looks_up || tokens.is_empty()).then_some(Outcome::Unknown);
                let outcomes = unknown
                    .into_iter()
                    .chain(tokens.iter().take(count).cloned().map(Outcome::Token));
                let others = [
                    (!calls.is_empty()).then_some(Outcome::Nothing),
                    (deeds.raises && tokens.is_empty()).then_some(Outcome::Error),
                ];
                outcomes
                    .chain(others.into_iter().flatten())
                    .for_each(|outcome| action.add(outcome, &home));
                action.doubt = (deeds.makes_list && tokens.len() > 1)
                    .then_some("it gives a list of tokens, and is taken to give one");
            }
        }
        action
    }
}
