//! Turns expressions into the rules of the syntax tree.

use regex_syntax::hir::ClassUnicode;

use super::expression::{self, Expression, Form, Rules};
use super::syntax::{Alternative, Atom, Findings, Item, Repeat};
use crate::source::Span;

pub(super) struct Productions<'a> {
    pub rules: &'a Rules<'a>,
    /// The atom for a name or a text, where a format has its own idea of it. Else a name is a rule.
    pub atom: &'a dyn Fn(&Form) -> Option<Atom>,
    /// The terminals are single characters.
    pub by_characters: bool,
    pub findings: &'a mut Findings,
}

pub(super) fn warn_of_exception(findings: &mut Findings, span: Span) {
    let message = "the exception is passed over, so this matches more than it should";
    findings.warn(span, message, "only one set of characters can be taken from another");
}

impl Productions<'_> {
    pub fn alternatives(&mut self, expression: &Expression) -> Vec<Alternative> {
        let choices = match &expression.form {
            Form::Choice(choices) => choices,
            _ => std::slice::from_ref(expression),
        };
        choices.iter().map(|choice| self.alternative(choice)).collect()
    }

    pub fn alternative(&mut self, expression: &Expression) -> Alternative {
        let mut items = Vec::new();
        self.add(expression, &mut items);
        Alternative::new(items, expression.span)
    }

    fn add(&mut self, expression: &Expression, items: &mut Vec<Item>) {
        let span = expression.span;
        if let Some(atom) = (self.atom)(&expression.form) {
            return items.push(Item::Atom(atom, span));
        }
        match &expression.form {
            Form::Sequence(parts) => parts.iter().for_each(|part| self.add(part, items)),
            Form::Choice(_) => {
                items.push(Item::Group(self.alternatives(expression), Repeat::Once, span))
            }
            Form::Repeat(inner, repeat) => {
                items.push(Item::Group(self.alternatives(inner), *repeat, span))
            }
            Form::Name(name) => items.push(Item::Atom(Atom::Rule(name.clone()), span)),
            Form::Text(text) | Form::Folded(text) if self.by_characters => {
                for character in text.chars() {
                    let mut set = expression::single(character);
                    if matches!(expression.form, Form::Folded(_)) {
                        set.union(&expression::single(character.to_ascii_lowercase()));
                        set.union(&expression::single(character.to_ascii_uppercase()));
                    }
                    items.push(Item::Atom(one_of(&set), span));
                }
            }
            Form::Text(text) | Form::Folded(text) => items
                .extend((!text.is_empty()).then(|| Item::Atom(Atom::Quoted(text.clone()), span))),
            _ => match (self.rules.set(expression), expression.parts()) {
                (Some(set), _) => items.push(Item::Atom(one_of(&set), span)),
                (None, [kept, _]) => {
                    warn_of_exception(self.findings, span);
                    self.add(kept, items);
                }
                _ => {}
            },
        }
    }
}

fn one_of(set: &ClassUnicode) -> Atom {
    match set.ranges() {
        [only] if only.start() == only.end() => Atom::Quoted(only.start().into()),
        _ => Atom::Regex(expression::set_pattern(set)),
    }
}
