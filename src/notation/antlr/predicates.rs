//! Predicates such as `{!strict}?`, as far as the values of their names are known.
//!
//! A name has the value that `--assume` gives it, or the constant that the grammar's members set it to. Any predicate that
//! those do not settle counts as true. An alternative with a false predicate is left out.

use rustc_hash::FxHashMap;

use super::file::{File, Rule, is_token};
use crate::grammar::Predicate;
use crate::limits;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{self, Expression, Form};
use crate::notation::syntax::{Findings, Repeat};
use crate::source::{Diagnostic, Span, closest, listed, plural};

struct Values<'a> {
    text: &'a str,
    /// Each name's value, and whether an action changes it as the input is read.
    known: FxHashMap<&'a str, (bool, bool)>,
    is_in_lexer: bool,
    found: Vec<Predicate>,
    /// The predicates that no value settles.
    open: Vec<Span>,
}

/// Takes the predicates out of the files' rules, and gives them.
pub(super) fn settle(
    text: &str,
    files: &mut [File],
    assumed: &[(String, bool)],
    findings: &mut Findings,
) -> Result<Vec<Predicate>, Diagnostic> {
    let code = |spans: &[Span]| {
        spans.iter().flat_map(|span| assignments(&text[span.range()])).collect::<Vec<_>>()
    };
    let changed: Vec<_> =
        files.iter().flat_map(|file| code(&file.actions)).map(|it| it.0).collect();
    let mut known = FxHashMap::default();
    for (name, value) in files.iter().flat_map(|file| code(&file.members)) {
        // A flag that is set twice is set by a method, and so can change too.
        let entry = known
            .entry(name)
            .and_modify(|it: &mut (Option<bool>, bool)| it.1 = true)
            .or_insert((value, false));
        entry.1 |= changed.contains(&name);
    }
    let mut known: FxHashMap<_, _> = known
        .into_iter()
        .filter_map(|(name, (value, changes))| Some((name, (value?, changes))))
        .collect();
    let all: Vec<Span> = files.iter().flat_map(|file| file.predicates.clone()).collect();
    let names = || {
        all.iter()
            .flat_map(|span| text[span.range()].split(|it| !is_wordy(it)))
            .filter(|name| !name.is_empty())
    };
    for (name, value) in assumed {
        let help = closest(name, names())
            .map_or("name a flag or a method, as in --assume strict=false".into(), |meant| {
                format!("did you mean {meant}?")
            });
        let unknown = Diagnostic::new(
            all.first().copied().unwrap_or_default(),
            format!("--assume names {name}, which no predicate has"),
        )
        .help(help);
        known.insert(names().find(|known| known == name).ok_or(unknown)?, (*value, false));
    }
    let mut values =
        Values { text, known, is_in_lexer: false, found: Vec::new(), open: Vec::new() };
    files.iter_mut().flat_map(|file| &mut file.rules).for_each(|rule| values.rule(rule));
    let class = files.iter().find_map(|file| file.option("superClass"));
    let actions = Vec::from_iter(files.iter().flat_map(|file| &file.unfollowed));
    if let Some(span) =
        values.open.first().or(actions.first().copied()).copied().or(class.map(|class| class.1))
    {
        let parts = [
            (!values.open.is_empty()).then(|| plural(values.open.len(), "predicate")),
            (!actions.is_empty())
                .then(|| format!("{} on tokens or modes", plural(actions.len(), "lexer action"))),
            class.map(|class| format!("the superClass {}", class.0)),
        ];
        let help = "a predicate counts as true unless --assume NAME=false says otherwise, and tokens are as written, so verdicts and trees may differ from ANTLR's; --token-file FILE takes your lexer's own tokens: run grun GRAMMAR tokens -tokens INPUT > FILE";
        findings.warn(
            span,
            format!(
                "passed over, as no code is run: {}",
                listed(parts.into_iter().flatten(), "and")
            ),
            help,
        );
    }
    Ok(values.found)
}

/// Each name that `code` assigns to, with the value if that is a truth value.
fn assignments(code: &str) -> Vec<(&str, Option<bool>)> {
    let assignment = |(at, _): (usize, &str)| {
        let (before, after) = (code[..at].trim_end(), code[at + 1..].trim_start());
        let before = before
            .strip_suffix("boolean")
            .or(before.strip_suffix("bool"))
            .and_then(|it| it.trim_end().strip_suffix(':'))
            .unwrap_or(before);
        let (name, value) =
            (before.rsplit(|it| !is_wordy(it)).next()?, after.split(|it| !is_wordy(it)).next()?);
        (!name.is_empty() && !after.starts_with('='))
            .then(|| (name, value.to_lowercase().parse().ok()))
    };
    code.match_indices('=').filter_map(assignment).collect()
}

impl Values<'_> {
    fn rule(&mut self, rule: &mut Rule) {
        self.is_in_lexer = is_token(&rule.name);
        let (before, mut choices) = (
            self.found.len(),
            rule.alternatives.iter_mut().map(|it| &mut it.expression).collect::<Vec<_>>(),
        );
        let alive = self.choices(&mut choices);
        rule.predicate = self.found[before..]
            .first()
            .map(|first| Span::new(first.at.0, first.at.1))
            .filter(|span| self.open.contains(span));
        if alive.contains(&true) {
            let mut alive = alive.into_iter();
            rule.alternatives.retain(|_| alive.next().unwrap_or(true));
        } else {
            // A rule keeps one alternative, which nothing matches.
            rule.alternatives.truncate(1);
            let never = if self.is_in_lexer {
                Form::Set(expression::range(1, 0))
            } else {
                Form::Name(super::NEVER.into())
            };
            rule.alternatives[0].expression.form =
                Form::Sequence(vec![never.at(rule.alternatives[0].expression.span)]);
        }
    }

    /// For each of `choices`: whether it can match. The choice of those that can rests on the predicates of those that can't.
    fn choices(&mut self, choices: &mut [&mut Expression]) -> Vec<bool> {
        let (before, mut alive, mut own) = (self.found.len(), Vec::new(), Vec::new());
        for choice in choices.iter_mut() {
            alive.push(self.prune(choice));
            own.resize(self.found.len() - before, alive.len() - 1);
        }
        let starts: Vec<usize> =
            choices.iter().zip(&alive).filter(|it| *it.1).map(|it| it.0.span.start).collect();
        for (predicate, &choice) in self.found[before..]
            .iter_mut()
            .zip(&own)
            .filter(|it| it.0.alternatives.is_empty() && choices.len() > 1)
        {
            predicate.alternatives =
                if alive[choice] { vec![choices[choice].span.start] } else { starts.clone() };
        }
        alive
    }

    /// Takes the predicates out of `expression`, with the parts that they rule out. False if that is all of it.
    fn prune(&mut self, expression: &mut Expression) -> bool {
        let span = expression.span;
        match &mut expression.form {
            Form::Predicate => {
                let value =
                    self.value(&mut Cursor::new(self.text, Span::new(span.start + 1, span.end)), 0);
                self.open.extend(value.is_none().then_some(span));
                self.found.push(Predicate {
                    at: (span.start, span.end),
                    holds: value != Some(false),
                    alternatives: Vec::new(),
                });
                value != Some(false)
            }
            Form::Sequence(parts) => {
                let dead = parts
                    .iter_mut()
                    .map(|part| self.prune(part))
                    .filter(|is_alive| !is_alive)
                    .count();
                parts.retain(|part| !matches!(part.form, Form::Predicate));
                dead == 0
            }
            Form::Choice(choices) => {
                let mut alive =
                    self.choices(&mut choices.iter_mut().collect::<Vec<_>>()).into_iter();
                choices.retain(|_| alive.next().unwrap_or(true));
                !choices.is_empty()
            }
            Form::Repeat(inner, repeat) => {
                let (before, may_vanish) = (
                    self.found.len(),
                    matches!(repeat, Repeat::Optional | Repeat::Any | Repeat::Reluctant(0, _)),
                );
                let is_alive = self.prune(inner);
                let unplaced = self.found[before..]
                    .iter_mut()
                    .filter(|it| it.alternatives.is_empty() && is_alive);
                unplaced.for_each(|it| {
                    it.alternatives.extend(inner.parts().first().map(|only| only.span.start))
                });
                if !is_alive && may_vanish {
                    expression.form = Form::Sequence(Vec::new());
                }
                is_alive || may_vanish
            }
            _ => true,
        }
    }

    /// The value of the condition at `cursor`, in Kleene's logic: `None` if it depends on what is not known.
    fn value(&self, cursor: &mut Cursor, depth: usize) -> Option<bool> {
        let (mut any, mut all) = (Some(false), Some(true));
        let both = |one: Option<bool>, other, wins| {
            if one == Some(wins) || other == Some(wins) { Some(wins) } else { one.and(other) }
        };
        loop {
            all = both(all, self.operand(cursor, depth), false);
            if cursor.eat("||") || cursor.eat("or ") {
                (any, all) = (both(any, all, true), Some(true));
            } else if !cursor.eat("&&") && !cursor.eat("and ") {
                return both(any, all, true);
            }
        }
    }

    /// Reads up to the next `&&`, `||` or closing bracket.
    fn operand(&self, cursor: &mut Cursor, depth: usize) -> Option<bool> {
        cursor.take_while(char::is_whitespace);
        let has_room = depth < limits::EBNF_NESTING;
        if has_room && (cursor.eat("!") || cursor.eat("not ")) {
            return self.operand(cursor, depth + 1).map(|value| !value);
        }
        let value = if has_room && cursor.eat("(") {
            let inner = self.value(cursor, depth + 1);
            cursor.eat(")");
            inner
        } else {
            let mut name = "";
            while cursor.peek().is_some_and(|it| is_wordy(it) || "$.".contains(it))
                || cursor.eat("->")
            {
                cursor.take_while(|it| "$.".contains(it));
                name = cursor.take_while(is_wordy);
                let _ = cursor.sees("(").then(|| cursor.skip_code(['(', ')']));
            }
            // A parser's flag that changes may be either, and only true loses no sentence.
            let known = self.known.get(name).filter(|(_, changes)| self.is_in_lexer || !changes);
            known.map(|known| known.0).or(name.to_lowercase().parse().ok())
        };
        let start = cursor.at;
        while cursor.peek().is_some_and(|it| !")}".contains(it))
            && !["&&", "||", "and ", "or "].iter().any(|sign| cursor.sees(sign))
        {
            if !cursor.sees("(") || cursor.skip_code(['(', ')']).is_err() {
                cursor.skip_code_piece();
            }
        }
        match cursor.slice(cursor.since(start)).replace(' ', "").to_lowercase().as_str() {
            "" | "==true" | "!=false" => value,
            "==false" | "!=true" => value.map(|value| !value),
            _ => None,
        }
    }
}
