//! Which tokens an expression can be.

use super::walk::{Path, Walk};
use super::words::{Word, assignment, bracketed, outermost};
use crate::notation::scanners::model::{Outcome, Tool};

/// The words of a cast, which say nothing of a value.
const CASTS: [&str; 6] = ["int", "char", "unsigned", "static_cast", "const", "this"];

/// Whether `name` is in capitals, as tokens are by custom.
pub(super) fn is_shouted(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && !name.contains(char::is_lowercase)
        && !["NULL", "EOF", "YYEOF", "YY_NULL"].contains(&name)
}

impl<'a> Walk<'a, '_> {
    /// The outcomes of returning `value` at the end of `path`.
    pub(super) fn value(&mut self, value: &[Word<'a>], path: &Path<'a>) -> Vec<Outcome> {
        if !self.enter(value) {
            return vec![Outcome::Unknown];
        }
        let outcomes = self.value_within(value, path);
        self.leave();
        outcomes
    }

    fn value_within(&mut self, value: &[Word<'a>], path: &Path<'a>) -> Vec<Outcome> {
        let is_colon = |&at: &usize| {
            value[at].is(':')
                && !value[at - 1].is(':')
                && !value.get(at + 1).is_some_and(|next| next.is(':'))
        };
        let asks = outermost(value).find(|&at| value[at].is('?'));
        let branches = asks.and_then(|asks| {
            Some((asks, outermost(value).filter(|&at| at > asks).find(is_colon)?))
        });
        if let Some((inside, [])) = bracketed(value) {
            return self.value(inside, path);
        } else if let Some((_, right)) = assignment(value) {
            return self.value(right, path);
        } else if let Some((asks, colon)) = branches {
            return [
                self.value(&value[asks + 1..colon], path),
                self.value(&value[colon + 1..], path),
            ]
            .concat();
        }
        let names: Vec<_> =
            value.iter().filter_map(Word::name).filter(|name| !CASTS.contains(name)).collect();
        let is_script = matches!(self.scope.tool, Tool::Ply | Tool::Jison);
        match (&names[..], value) {
            ([] | ["None"], [] | [Word::Name(_)]) if is_script => return vec![Outcome::Nothing],
            ([], [Word::Quoted(_, text)]) if is_script => {
                let is_literal = self.scope.tool == Tool::Ply
                    && text.chars().count() == 1
                    && !self.scope.terminals.names.contains(text);
                return vec![if is_literal {
                    Outcome::Character(text.clone())
                } else {
                    Outcome::Token(text.clone())
                }];
            }
            (_, [] | [Word::Sign('-'), Word::Name(_)])
            | (["0" | "null" | "NULL" | "YY_NULL"], _) => return vec![Outcome::End],
            (
                ["yytext" | "YYText"]
                | ["yytext" | "YYText" | "yycharat", "0"]
                | ["yytext", "charAt", "0"],
                _,
            ) => return vec![Outcome::Itself],
            // In PLY the action returns an object, whose `type` is the token.
            ([_], [_]) if self.scope.tool == Tool::Ply => {
                return path.variable(names[0]).or(path.variable("type")).unwrap_or_default();
            }
            _ => {}
        }
        let callee = outermost(value).find_map(|at| self.scope.called(&value[at..]));
        let returned = callee.map(|body| self.call(&body, &mut path.clone())).unwrap_or_default();
        if returned.iter().any(|outcome| *outcome != Outcome::Unknown && *outcome != Outcome::End) {
            return returned;
        }
        // A table's `get` has the default as its argument.
        let looks_up = names.iter().any(|name| ["get", "getOrDefault"].contains(name))
            && value[0] != Word::Name("new");
        let unknown = looks_up.then_some(Outcome::Unknown);
        let argument = |at: usize| {
            bracketed(&value[at..]).filter(|(inside, _)| inside.iter().any(|word| word.is('?')))
        };
        let named = value.iter().find_map(|word| {
            self.scope
                .token(word)
                .map(|token| vec![Outcome::Token(token)])
                .or_else(|| path.variable(word.name()?))
        });
        let character = value.iter().find_map(|word| match word {
            Word::Quoted(_, name) if self.scope.tool == Tool::Jison => {
                Some(Outcome::Token(name.clone()))
            }
            Word::Quoted('\'', text) if !is_script => Some(Outcome::Character(text.clone())),
            _ => None,
        });
        let known = match (outermost(value).find_map(argument), named, &names[..]) {
            (Some((inside, _)), Some(named), _)
                if inside.iter().take_while(|word| !word.is(',')).any(|word| word.is('?')) =>
            {
                [self.value(inside, path), named].concat()
            }
            (_, Some(named), _) => named,
            _ if names.iter().any(|name| ["EOF", "YYEOF", "make_YYEOF"].contains(name)) => {
                vec![Outcome::End]
            }
            _ if character.is_some() => character.into_iter().collect(),
            (.., [.., last]) if is_shouted(last) || *last == "YYerror" => {
                vec![Outcome::Token(last.to_string())]
            }
            (.., [_, "yytext", "0", ..]) if returned.is_empty() => vec![Outcome::Itself],
            _ => vec![Outcome::Unknown],
        };
        unknown.into_iter().chain(known).collect()
    }
}
