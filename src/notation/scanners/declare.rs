//! Turns a scanner's rules into token definitions, and warns of each rule that can't be followed in full.

use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use super::keywords::Keywords;
use super::model::{GIVES_BACK, Outcome, Rule, Scanner, Terminals, Tool};
use crate::grammar::{Anchor, Cut, Pattern, Provisos, Switch, UNDEFINED};
use crate::notation::expression::{self, Expression, Form, Rules};
use crate::notation::syntax::{Declaration, Declared, Findings, Gives, Named, Repeat};
use crate::source::{Diagnostic, Span};

/// The mode after an action has ended the input. It skips all the rest.
const ENDED: &str = "YYEOF";
/// What an action that reads on by itself is taken to read, by the text that it comes after.
const COMMENTS: [(&str, &str); 7] = [
    ("/*", r"[\s\S]*?\*/"),
    ("(*", r"[\s\S]*?\*\)"),
    ("{", r"[^}]*\}"),
    ("//", ".*"),
    ("#", ".*"),
    ("--", ".*"),
    ("%", ".*"),
];

struct Declarer<'a> {
    tool: Tool,
    terminals: &'a Terminals,
    keywords: Keywords<'a>,
    modes: Vec<Named>,
    ends: &'a [String],
    /// The characters that the texts start with whose tokens are left to be guessed.
    left_open: Option<ClassUnicode>,
}

pub(super) fn declare(
    Scanner { mut modes, rules, skips_the_rest }: Scanner,
    tool: Tool,
    terminals: &Terminals,
    declared: &mut Declared,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    let ends = declared.ends.clone();
    if let Some(&Rule { span, .. }) = rules.iter().find(|rule| ends_the_input(rule, tool)) {
        let rest = Declaration::new(Gives::Nothing, Pattern::Regex(r"[\s\S]+".into()), span);
        declared.declarations.push(Declaration { mode: Some(modes.len()), ..rest });
        modes.push((ENDED.into(), span));
    }
    let (keywords, has_modes) = (Keywords::new(&rules, terminals), modes.len() > 1);
    let mut declarer = Declarer { tool, terminals, keywords, modes, ends: &ends, left_open: None };
    let mut warned = rustc_hash::FxHashSet::default();
    for rule in &rules {
        let (mut declarations, doubt) = declarer.rule(rule)?;
        if let Some(doubt) =
            doubt.map(|doubt| format!("this rule is not followed in full: {doubt}"))
        {
            let repeated = format!("{doubt}; {}", tool.way_out());
            declarations.iter_mut().for_each(|it| it.provisos.doubt = Some(repeated.clone()));
            if warned.insert(rule.span) {
                findings.warn(rule.span, doubt, tool.way_out());
            }
        }
        for declaration in declarations {
            let in_mode =
                |&mode| Declaration { mode: has_modes.then_some(mode), ..declaration.clone() };
            declared.declarations.extend(rule.modes.iter().map(in_mode));
        }
    }
    // With tokens left to guess, skipping all that no rule matches would hide them.
    let rest = Pattern::Regex(if declarer.left_open.is_none() { r"[\s\S]" } else { r"\s" }.into());
    if skips_the_rest {
        declared.declarations.push(Declaration::new(Gives::Nothing, rest, Span::default()));
    }
    declared.modes = if has_modes { declarer.modes } else { Vec::new() };
    (declared.skip_off, declared.is_ordered, declared.has_scanner) = (true, true, true);
    (declared.takes_first, declared.is_complete) =
        (tool == Tool::Ply, declarer.left_open.is_none());
    Ok(())
}

/// Whether the parser never sees what comes after a match of `rule`.
fn ends_the_input(rule: &Rule, tool: Tool) -> bool {
    tool != Tool::Jison
        && rule.pattern.anchor != Some(Anchor::End)
        && matches!(rule.action.outcomes[..], [(Outcome::End, _)])
}

fn pattern(expression: &Expression) -> Result<Pattern, Diagnostic> {
    Ok(Rules::default().pattern(expression)?.0)
}

impl Declarer<'_> {
    /// The definitions that `rule` comes to, and what of it can't be followed.
    fn rule(
        &mut self,
        rule: &Rule,
    ) -> Result<(Vec<Declaration>, Option<&'static str>), Diagnostic> {
        let Rule { pattern: matching, action, span, .. } = rule;
        let mut doubt = action.doubt.or(matching.doubt);
        let mut expression = matching.expression.clone();
        // A later rule for any character would swallow the texts that are left to be guessed.
        if let Some((open, mut set)) =
            self.left_open.as_ref().zip(Rules::default().set(&expression))
        {
            let (mut open, count) =
                (open.clone(), set.iter().map(|range| range.len()).sum::<usize>());
            let literals =
                self.terminals.characters.iter().filter(|_| action.has(&Outcome::Itself));
            literals
                .flat_map(|text| text.parse())
                .for_each(|it| open.difference(&expression::single(it)));
            set.difference(&open);
            expression = if count > 128 { Form::Set(set).at(*span) } else { expression };
        }
        let mut base = Declaration::new(Gives::Nothing, pattern(&expression)?, *span);
        let context = matching.context.as_ref().map(pattern).transpose()?.map(Cut::Before);
        doubt = doubt.or((context.is_some() && action.cut.is_some()).then_some(GIVES_BACK));
        base.provisos = Provisos {
            anchor: matching.anchor,
            cut: context.or(action.cut.clone()),
            ..Provisos::default()
        };
        let comment = COMMENTS
            .iter()
            .find(|comment| action.reads && base.pattern == Pattern::Text(comment.0.into()));
        if let Some((open, rest)) = comment {
            // What else such an action does, it does for the sake of its loop.
            (base.pattern, doubt) = (Pattern::Regex(regex_syntax::escape(open) + rest), None);
        } else if action.reads {
            doubt = Some("it reads on by itself, which is passed over");
        }

        let lookup = self.keywords.of(&base.pattern, action);
        doubt = lookup.doubt.or(doubt);
        let tokens: Vec<_> = lookup.others.iter().filter(|it| self.is_token(it)).collect();
        let is_unknown = lookup.others.contains(&Outcome::Unknown);
        let goes_on = action.has(&Outcome::Nothing) || action.has(&Outcome::End);
        // An outcome that no rule of the grammar takes is the scanner's way to report an error.
        let is_taken = |outcome: &&Outcome| !matches!(outcome, Outcome::Token(name) if !self.terminals.are_open && !self.terminals.used.contains(name));
        let is_skipped =
            action.has(&Outcome::Nothing) && !tokens.iter().any(is_taken) && !is_unknown;
        let taken = match tokens.iter().copied().find(is_taken).or(tokens.first().copied()) {
            Some(first) if !is_skipped => first,
            _ if is_unknown => &Outcome::Unknown,
            _ if action.has(&Outcome::Nothing) => &Outcome::Nothing,
            _ => action.outcomes.first().map_or(&Outcome::Nothing, |first| &first.0),
        };
        let switches = action.outcomes.iter().find(|it| it.0 == *taken).or(action.outcomes.first());
        base.switches = self.switches(switches.map_or(&[], |it| &it.1), *span, &mut doubt);
        if action.may_not_switch && !base.switches.is_empty() {
            doubt = Some("its change of state is taken to be made every time");
        }
        let is_at_end = matching.anchor == Some(Anchor::End);
        if comment.is_none() && !is_at_end && action.outcomes.len() > 1 && goes_on {
            doubt = doubt.or(match taken {
                Outcome::Nothing => {
                    Some("it may also stop at an error, and is taken to skip its text")
                }
                _ if action.has(&Outcome::Nothing) && !action.reports => {
                    Some("it may also give no token, and is taken to give one")
                }
                _ => None,
            });
        }
        base.switches
            .extend(ends_the_input(rule, self.tool).then(|| Switch::To((ENDED.into(), *span))));

        let kinds = tokens.iter().filter_map(|outcome| self.gives(outcome));
        let mut kinds: Vec<Gives> = kinds.collect();
        let mut all = lookup.declarations(&base, &kinds, self.tool == Tool::Ply);
        match taken {
            Outcome::Itself => all.extend(self.itself(&expression, &base, &mut doubt)?),
            Outcome::Unknown => {
                let starts = first_characters(&base.pattern);
                self.left_open.get_or_insert(ClassUnicode::empty()).union(&starts);
                doubt = Some("what it returns is not known, so its tokens are guessed");
            }
            Outcome::Token(_) | Outcome::Character(_) if !kinds.is_empty() => {
                doubt =
                    doubt.or(is_unknown.then_some("it may also return a token that is not known"));
                kinds.extend(action.has(&Outcome::Error).then(|| Gives::Token(UNDEFINED.into())));
                all.push(Declaration { gives: kinds.remove(0), other_kinds: kinds, ..base });
            }
            // A program that stops where its input ends has found no error.
            Outcome::Error if !(is_at_end && rule.modes.contains(&0)) => {
                all.push(Declaration { gives: Gives::Token(UNDEFINED.into()), ..base })
            }
            _ if action.keeps_text && !is_at_end => {
                all.push(Declaration { gives: Gives::Prefix, ..base })
            }
            _ => all.push(base),
        }
        Ok((all, doubt))
    }

    fn is_token(&self, outcome: &Outcome) -> bool {
        self.gives(outcome).is_some() || *outcome == Outcome::Itself
    }

    fn gives(&self, outcome: &Outcome) -> Option<Gives> {
        match outcome {
            Outcome::Token(name) if !self.ends.contains(name) => Some(Gives::Token(name.clone())),
            Outcome::Character(text) => Some(Gives::Literal(text.clone())),
            _ => None,
        }
    }

    /// A scanner with no start conditions has no modes, and so no switches.
    fn switches(
        &self,
        switches: &[Switch<String>],
        span: Span,
        doubt: &mut Option<&'static str>,
    ) -> Vec<Switch<Named>> {
        let known = |mode: &String| {
            self.modes.iter().any(|known| known.0 == *mode).then(|| (mode.clone(), span)).ok_or(())
        };
        let resolved: Vec<_> = switches.iter().flat_map(|switch| switch.try_map(known)).collect();
        if resolved.len() < switches.len() {
            *doubt = Some("the state that it goes to is not known, so it is taken to stay");
        }
        if self.modes.len() > 1 { resolved } else { Vec::new() }
    }

    /// The definitions of a rule whose token is the first character of its match, or in Jison all of it.
    fn itself(
        &self,
        expression: &Expression,
        base: &Declaration,
        doubt: &mut Option<&'static str>,
    ) -> Result<Vec<Declaration>, Diagnostic> {
        let (expression, mut all) = (expression.bare(), Vec::new());
        let gives = |text: &str| {
            if self.tool == Tool::Jison {
                Gives::Token(text.into())
            } else {
                Gives::Literal(text.into())
            }
        };
        let whole = pattern(expression)?;
        let lead = match (&expression.form, &whole) {
            (_, Pattern::Text(text)) if self.terminals.characters.contains(text) => {
                return Ok(vec![Declaration {
                    gives: gives(text),
                    pattern: whole.clone(),
                    ..base.clone()
                }]);
            }
            (Form::Choice(choices), _) => {
                let each = choices.iter().map(|choice| self.itself(choice, base, doubt));
                return Ok(each.collect::<Result<Vec<_>, _>>()?.concat());
            }
            _ => split_first(expression),
        };
        let mut starts = first_characters(&whole);
        let printable = ('!'..='~').filter(|it| self.terminals.are_open && !it.is_alphanumeric());
        for character in
            self.terminals.characters.iter().flat_map(|text| text.parse()).chain(printable)
        {
            let (mut both, text) = (expression::single(character), String::from(character));
            both.intersect(&starts);
            if both.ranges().is_empty() {
                continue;
            }
            let pattern = match &lead {
                Some(rest) if rest.is_empty() => Pattern::Text(text.clone()),
                Some(rest) if starts != both || !all.is_empty() => {
                    let first = Form::Text(text.clone()).at(base.span);
                    pattern(&Form::Sequence([&[first], &rest[..]].concat()).at(base.span))?
                }
                None if starts != both => {
                    *doubt = Some(
                        "its token is the first character of a longer match, which is not known",
                    );
                    continue;
                }
                _ => whole.clone(),
            };
            starts.difference(&both);
            all.push(Declaration { gives: gives(&text), pattern, ..base.clone() });
        }
        let rest =
            Declaration { gives: Gives::Token(UNDEFINED.into()), pattern: whole, ..base.clone() };
        all.extend((!starts.ranges().is_empty()).then_some(rest));
        Ok(all)
    }
}

/// What comes after the first character, if that is one of a set.
fn split_first(expression: &Expression) -> Option<Vec<Expression>> {
    let is_set = |expression| Rules::default().set(expression).is_some();
    match &expression.bare().form {
        _ if is_set(expression) => Some(Vec::new()),
        Form::Sequence(parts) => Some([split_first(parts.first()?)?, parts[1..].into()].concat()),
        Form::Repeat(inner, Repeat::AtLeastOnce) if is_set(inner) => {
            Some(vec![Form::Repeat(inner.clone(), Repeat::Any).at(expression.span)])
        }
        _ => None,
    }
}

fn first_characters(pattern: &Pattern) -> ClassUnicode {
    fn add(hir: &Hir, set: &mut ClassUnicode) {
        match hir.kind() {
            HirKind::Literal(text) => String::from_utf8_lossy(&text.0)
                .chars()
                .take(1)
                .for_each(|it| set.union(&expression::single(it))),
            HirKind::Concat(parts) => {
                let solid =
                    parts.iter().position(|part| part.properties().minimum_len() != Some(0));
                parts[..solid.map_or(parts.len(), |at| at + 1)]
                    .iter()
                    .for_each(|part| add(part, set));
            }
            HirKind::Class(_) => {
                expression::class_of(hir).iter().for_each(|class| set.union(class))
            }
            kind => kind.subs().iter().for_each(|sub| add(sub, set)),
        }
    }
    let mut set = ClassUnicode::empty();
    regex_syntax::parse(&pattern.regex()).iter().for_each(|hir| add(hir, &mut set));
    set
}
