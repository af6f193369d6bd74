//! ANTLR's lexer rules as token definitions.

use rustc_hash::FxHashMap;

use super::file::Rule;
use crate::grammar::Switch;
use crate::notation::expression::{Expression, Form, Rules};
use crate::notation::syntax::{Declaration, Declared, Findings, Gives, Named};
use crate::source::{Diagnostic, Span};

const DEFAULT_MODE: &str = "DEFAULT_MODE";

pub(super) fn folded(expression: &Expression) -> Expression {
    let mut folded = expression.clone();
    let mut pending = vec![&mut folded];
    while let Some(Expression { form, .. }) = pending.pop() {
        match form {
            Form::Text(text) if text.to_lowercase() != text.to_uppercase() => {
                *form = Form::Folded(std::mem::take(text))
            }
            Form::Set(set) => set.case_fold_simple(),
            Form::Choice(parts) | Form::Sequence(parts) => pending.extend(parts),
            Form::Repeat(inner, _) => pending.push(inner),
            Form::Except(pair) => pending.extend(pair.iter_mut()),
            _ => {}
        }
    }
    folded
}

/// For each text in quotes: the token that a parser rule means by it.
pub(super) fn aliases<'a>(rules: &[&'a Rule]) -> FxHashMap<&'a str, &'a str> {
    let mut aliases = FxHashMap::default();
    for rule in rules.iter().filter(|rule| !rule.is_fragment) {
        if let [only] = &rule.alternatives[..]
            && let [Expression { form: Form::Text(text), .. }] = only.expression.parts()
        {
            aliases.entry(text.as_str()).or_insert(rule.name.as_str());
        }
    }
    aliases
}

/// Adds the definitions of `rules` to those of the literals, which come first.
pub(super) fn declare(
    rules: &[&Rule],
    ignores_case: bool,
    declared: &mut Declared,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    let body = |rule: &&Rule| {
        let choices = rule.alternatives.iter().map(|alternative| alternative.expression.clone());
        let body = Form::Choice(choices.collect()).at(rule.span);
        if rule.ignores_case.unwrap_or(ignores_case) { folded(&body) } else { body }
    };
    let bodies: Vec<Expression> = rules.iter().map(body).collect();
    let by_name = Rules(rules.iter().map(|rule| rule.name.as_str()).zip(&bodies).collect());
    declared.modes = vec![(DEFAULT_MODE.into(), Span::default())];
    for mode in rules.iter().filter_map(|rule| rule.mode.as_ref()) {
        declared
            .modes
            .extend(declared.modes.iter().all(|known| known.0 != mode.0).then(|| mode.clone()));
    }
    let has_modes = declared.modes.len() > 1;
    declared.declarations.iter_mut().for_each(|literal| literal.mode = has_modes.then_some(0));
    for (rule, body) in rules.iter().zip(&bodies).filter(|(rule, _)| !rule.is_fragment) {
        let mode = rule
            .mode
            .as_ref()
            .and_then(|mode| declared.modes.iter().position(|known| known.0 == mode.0));
        let is_split = rule.alternatives.iter().any(|alternative| !alternative.commands.is_empty());
        let parts = if is_split { body.parts() } else { std::slice::from_ref(body) };
        for (alternative, expression) in rule.alternatives.iter().zip(parts) {
            let (pattern, passed_over) = by_name
                .pattern_of((!is_split || parts.len() == 1).then_some(&rule.name), expression)?;
            if let Some(&span) = passed_over.first() {
                return Err(Diagnostic::new(span, "~ takes single characters or sets of them")
                    .help("write the others as a sequence"));
            }
            let mut declaration =
                Declaration::new(Gives::Token(rule.name.clone()), pattern, rule.span);
            declaration.provisos.doubt = rule.predicate.map(|_| "this rule rests on a predicate, which counts as true; --assume gives its names their values".into());
            declaration.mode = mode.or(has_modes.then_some(0));
            alternative
                .commands
                .iter()
                .for_each(|command| obey(command, &mut declaration, findings));
            declaration.switches.retain(|_| has_modes);
            declared.declarations.push(declaration);
        }
    }
    declared.modes.retain(|_| has_modes);
    Ok(())
}

fn obey(
    ((command, span), argument): &(Named, Option<Named>),
    declaration: &mut Declaration,
    findings: &mut Findings,
) {
    let mode =
        |(name, span): &Named| (if name == "0" { DEFAULT_MODE } else { name }.to_string(), *span);
    match (command.as_str(), argument) {
        ("channel", Some((channel, _)))
            if ["0", "DEFAULT_TOKEN_CHANNEL"].contains(&channel.as_str()) => {}
        ("skip" | "channel", _) => declaration.gives = Gives::Nothing,
        ("more", _) => declaration.gives = Gives::Prefix,
        ("type", Some(_)) if declaration.gives == Gives::Nothing => {}
        ("type", Some((name, _))) => declaration.gives = Gives::Token(name.clone()),
        ("mode", Some(name)) => declaration.switches.push(Switch::To(mode(name))),
        ("pushMode", Some(name)) => declaration.switches.push(Switch::Push(mode(name))),
        ("popMode", _) => declaration.switches.push(Switch::Pop),
        _ => findings.warn(
            *span,
            format!("passed over: the command {command}"),
            "the commands are skip, more, type, channel, mode, pushMode and popMode",
        ),
    }
}
