//! Reads a flex or lex file as the token definitions of a yacc grammar.

use rustc_hash::FxHashSet;

use super::action::{Action, Returned, Scope};
use super::nesting::Nesting;
use super::pattern::{self, Flags};
use crate::grammar::{Pattern, Switch};
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{self, Expression, Form, Rules};
use crate::notation::syntax::{Declaration, Declared, Findings, Gives, Named};
use crate::source::{Diagnostic, Span};

/// The terminal for text that no grammar takes: a character that is returned as itself and that this one lacks, or a
/// text at which the scanner stops the program.
const UNDEFINED: &str = "YYUNDEF";
/// The mode after an action has ended the input. It skips all the rest.
const ENDED: &str = "YYEOF";
/// What an action that reads on by itself is taken to read, by the text that it comes after.
const COMMENTS: [(&str, &str); 5] =
    [("/*", r"[\s\S]*?\*/"), ("(*", r"[\s\S]*?\*\)"), ("{", r"[^}]*\}"), ("//", ".*"), ("#", ".*")];

#[derive(Default)]
struct File<'a> {
    flags: Flags,
    has_default: bool,
    /// The start conditions, each with whether it is exclusive. The first is `INITIAL`.
    conditions: Vec<(Named, bool)>,
    definitions: Vec<(&'a str, Cursor<'a>)>,
    rules: Vec<Rule<'a>>,
    code: Vec<&'a str>,
}

struct Rule<'a> {
    conditions: Vec<&'a str>,
    /// The rule's pattern, or `None` for `<<EOF>>`.
    pattern: Option<Expression>,
    action: &'a str,
    span: Span,
}

/// The grammar's terminals, as a scanner has to know them.
pub(super) struct Terminals<'a> {
    pub names: FxHashSet<&'a str>,
    pub characters: Vec<&'a str>,
    pub is_script: bool,
}

pub(super) fn declare(
    mut cursor: Cursor,
    terminals: &Terminals,
    declared: &mut Declared,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    let initial = (("INITIAL".into(), Span::default()), false);
    let mut file =
        File { has_default: !terminals.is_script, conditions: vec![initial], ..File::default() };
    file.flags.is_script = terminals.is_script;
    file.read_definitions(&mut cursor)?;
    file.read_rules(&mut cursor, findings)?;
    file.code.push(cursor.rest());

    let used = |name: &str| cursor.slice(Span::new(0, cursor.at)).contains(&format!("{{{name}}}"));
    let definitions = file.definitions.iter().filter(|definition| used(definition.0));
    let definitions =
        definitions.map(|&(name, mut at)| Ok((name, pattern::parse(&mut at, file.flags)?.0)));
    let definitions = definitions.collect::<Result<Vec<_>, Diagnostic>>()?;
    let by_name = Rules(definitions.iter().map(|(name, pattern)| (*name, pattern)).collect());
    let scope = Scope::new(&file.code, &terminals.names, terminals.is_script);
    (declared.skip_off, declared.is_ordered, declared.is_complete) = (true, true, true);
    let is_last = |action: &Action| action.ends_the_input() && !terminals.is_script;
    let actions: Vec<Action> = file.rules.iter().map(|rule| scope.action(rule.action)).collect();
    let rules = || file.rules.iter().zip(&actions);
    if let Some((&Rule { span, .. }, _)) =
        rules().find(|(rule, action)| rule.pattern.is_some() && is_last(action))
    {
        let rest = Declaration::new(Gives::Nothing, Pattern::Regex(r"[\s\S]+".into()), span);
        declared.declarations.push(Declaration { mode: Some(file.conditions.len()), ..rest });
        file.conditions.push(((ENDED.into(), span), true));
    }
    declared.modes.extend(
        file.conditions
            .iter()
            .map(|condition| condition.0.clone())
            .filter(|_| file.conditions.len() > 1),
    );

    // A condition whose rule leaves it and gives the text back only peeks, so it is never entered.
    let peeking = rules().filter(|(_, action)| action.gives_back);
    let peeking: Vec<&str> = peeking.flat_map(|(rule, _)| rule.conditions.clone()).collect();
    let name = |mode: usize| file.conditions[mode].0.0.as_str();
    let placed = rules().map(|(rule, action)| {
        (action, file.modes(&rule.conditions).into_iter().map(name).collect())
    });
    let nesting = Nesting::of(&placed.collect::<Vec<_>>());
    for (at, rule) in file.rules.iter().enumerate() {
        let Some(expression) = &rule.pattern else { continue };
        let shared = rules().skip(at).find(|(rule, _)| rule.action != "|");
        let mut action = shared.map(|(_, action)| action.clone()).unwrap_or_default();
        action.switches.retain(
            |switch| !matches!(switch, Switch::Push(mode) if peeking.contains(&mode.as_str())),
        );

        action.switches.extend(is_last(&action).then(|| Switch::To(ENDED.into())));

        action.has_condition &= action.stops || !nesting.is_closed_by(&action);

        // What stands for itself may be several things, as in `[-+]|"&&"`.
        let choices = match &expression.bare().form {
            Form::Choice(choices) if action.returns == [Returned::Itself] => &choices[..],
            _ => std::slice::from_ref(expression),
        };
        // A scanner with no start conditions has no modes, and so no switches.
        let resolved = |switch: &Switch<String>| {
            let known = |mode: &String| {
                file.conditions
                    .iter()
                    .any(|known| known.0.0 == *mode)
                    .then(|| (mode.clone(), rule.span))
                    .ok_or(())
            };
            switch.try_map(known).ok().filter(|_| file.conditions.len() > 1)
        };
        let switch = action.switches.iter().rev().find_map(resolved);
        let mut all = Vec::new();
        for choice in choices {
            let mut declaration =
                Declaration::new(Gives::Nothing, by_name.pattern(choice)?.0, rule.span);
            declaration.switches.extend(switch.clone());
            let characters =
                by_name.set(choice).or_else(|| by_name.set(choice.bare().parts().first()?));
            all.extend(meanings(declaration, &action, characters, terminals, declared, findings));
        }
        for (declaration, mode) in all.iter().flat_map(|declaration| {
            file.modes(&rule.conditions).into_iter().map(move |mode| (declaration, mode))
        }) {
            let nested = nesting.switch(&action, name(mode)).as_ref().and_then(resolved);
            declared.declarations.push(Declaration {
                mode: (file.conditions.len() > 1).then_some(mode),
                switches: nested
                    .map_or_else(|| declaration.switches.clone(), |nested| vec![nested]),
                ..declaration.clone()
            });
        }
    }
    // What no rule matches, flex copies out. With tokens left to guess, that would hide them.
    let rest = if declared.is_complete { r"[\s\S]" } else { r"\s" };
    declared.declarations.extend(
        file.has_default.then(|| {
            Declaration::new(Gives::Nothing, Pattern::Regex(rest.into()), Span::default())
        }),
    );
    Ok(())
}

/// The definitions that `declaration` comes to by its action. `characters` are those that it can start with.
fn meanings(
    mut declaration: Declaration,
    action: &Action,
    characters: Option<regex_syntax::hir::ClassUnicode>,
    terminals: &Terminals,
    declared: &mut Declared,
    findings: &mut Findings,
) -> Vec<Declaration> {
    let (span, mut doubt) = (declaration.span, action.doubt);
    if action.has_condition && !declaration.switches.is_empty() {
        doubt = Some("its change of state is taken to be made every time");
    }
    if action.reads {
        match COMMENTS.iter().find(|comment| declaration.pattern == Pattern::Text(comment.0.into()))
        {
            Some((open, rest)) => {
                declaration.pattern = Pattern::Regex(regex_syntax::escape(open) + rest)
            }
            None => doubt = Some("it reads on by itself, which is passed over"),
        }
    }
    let known: Vec<_> = action
        .returns
        .iter()
        .filter(|returned| !matches!(returned, Returned::Unknown | Returned::End))
        .collect();
    if action.returns.contains(&Returned::Unknown) {
        (declared.is_complete, doubt) =
            (false, Some("what it returns is not known, so its tokens are guessed"));
    } else if known.len() > 1 {
        doubt = Some("it can return several tokens, and is taken to return the last");
    }
    if action.stops && action.returns.is_empty() && action.has_condition {
        doubt = Some("it may stop the program, and is taken to skip its text");
    }
    if let Some(doubt) = doubt {
        findings.warn(
            span,
            format!("this rule's action is not understood in full: {doubt}"),
            "a %token line at the end of the grammar defines a token by hand",
        );
    }
    declaration.gives = match known.last() {
        _ if action.stops && !action.has_condition => Gives::Token(UNDEFINED.into()),
        Some(Returned::Token(name)) if declared.ends.contains(name) => Gives::Nothing,
        Some(Returned::Token(name)) => Gives::Token(name.clone()),
        Some(Returned::Character(text)) => Gives::Literal(text.clone()),
        Some(_) => {
            let first = match &declaration.pattern {
                Pattern::Text(text)
                    if !terminals.is_script && !terminals.characters.contains(&text.as_str()) =>
                {
                    terminals
                        .characters
                        .iter()
                        .find(|known| text.starts_with(**known) && known.chars().count() == 1)
                }
                // A longer match that can start with only one character, as in `"("[ ]*`.
                Pattern::Regex(_) if !terminals.is_script => {
                    terminals.characters.iter().find(|known| {
                        known.parse().is_ok_and(|character| {
                            characters == Some(expression::single(character))
                        })
                    })
                }
                _ => None,
            };
            if let Some(first) = first {
                return vec![Declaration {
                    gives: Gives::Literal(first.to_string()),
                    ..declaration
                }];
            }
            let is_matched = |text: &&&str| match (&characters, &declaration.pattern) {
                (_, Pattern::Text(fixed)) => fixed == **text,
                (Some(set), _) => text.parse().is_ok_and(|character| {
                    let mut both = expression::single(character);
                    both.intersect(set);
                    !both.ranges().is_empty()
                }),
                _ => false,
            };
            let gives = |text: &str| {
                if terminals.is_script {
                    Gives::Token(text.into())
                } else {
                    Gives::Literal(text.into())
                }
            };
            let each = terminals.characters.iter().filter(is_matched).map(|&text| Declaration {
                gives: gives(text),
                pattern: Pattern::Text(text.into()),
                ..declaration.clone()
            });
            let mut all: Vec<_> = each.collect();
            let is_covered = characters
                .is_some_and(|set| set.iter().map(|range| range.len()).sum::<usize>() == all.len());
            all.extend(
                (!is_covered)
                    .then(|| Declaration { gives: Gives::Token(UNDEFINED.into()), ..declaration }),
            );
            return all;
        }
        None if action.returns.contains(&Returned::Unknown) => return Vec::new(),
        None if action.keeps_text => Gives::Prefix,
        None => Gives::Nothing,
    };
    vec![declaration]
}

impl<'a> File<'a> {
    /// The indices of the start conditions in which a rule with these names applies.
    fn modes(&self, names: &[&str]) -> Vec<usize> {
        let applies = |((name, _), is_exclusive): &(Named, bool)| match names {
            [] => !is_exclusive,
            _ => names.iter().any(|known| known == name || (*known == "*" && name != ENDED)),
        };
        (0..self.conditions.len()).filter(|&at| applies(&self.conditions[at])).collect()
    }

    /// Passes over code and comments at the start of a line. False if there are none.
    fn skip_code(&mut self, cursor: &mut Cursor<'a>) -> Result<bool, Diagnostic> {
        let start = cursor.at;
        if cursor.eat("%{") {
            self.code.push(cursor.until("%}", start)?);
        } else if cursor.eat("%top") {
            cursor.take_while(char::is_whitespace);
            cursor.skip_code(['{', '}'])?;
        } else if cursor.eat("/*") {
            cursor.until("*/", start)?;
        } else if cursor.eat("//") {
            cursor.line();
        }
        Ok(cursor.at > start)
    }

    fn read_definitions(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
        loop {
            cursor.take_while(char::is_whitespace);
            let (start, is_indented) =
                (cursor.at, !cursor.is_at_line_start() && !self.flags.is_script);
            if cursor.eat("%%") {
                return Ok(());
            } else if cursor.peek().is_none() {
                return Err(cursor.expected("a line with %% before the scanner's rules"));
            } else if self.skip_code(cursor)? {
                continue;
            }
            let name =
                cursor.take_while(|character| is_wordy(character) || "%-".contains(character));
            cursor.take_while(|character| " \t".contains(character));
            let (pattern, line) = (*cursor, cursor.line());
            let words = line.split("/*").next().unwrap_or_default().split_whitespace();
            match name.to_lowercase().as_str() {
                _ if is_indented && !name.starts_with('%') => {
                    self.code.push(cursor.slice(cursor.since(start)))
                }
                "%option" | "%options" => words.for_each(|option| {
                    self.flags.ignores_case |= matches!(option, "case-insensitive" | "caseless");
                    self.has_default &= option != "nodefault";
                }),
                kind @ ("%s" | "%start" | "%state" | "%x") => {
                    self.conditions.extend(words.map(|name| {
                        ((name.trim_matches(',').into(), cursor.since(start)), kind == "%x")
                    }));
                }
                _ => self.definitions.push((name, pattern)),
            }
        }
    }

    fn read_rules(
        &mut self,
        cursor: &mut Cursor<'a>,
        findings: &mut Findings,
    ) -> Result<(), Diagnostic> {
        let mut scopes: Vec<Vec<&str>> = Vec::new();
        loop {
            cursor.take_while(char::is_whitespace);
            if cursor.peek().is_none() || cursor.eat("%%") {
                return Ok(());
            } else if self.skip_code(cursor)?
                || (!scopes.is_empty()
                    && { *cursor }.line().trim() == "}"
                    && cursor.eat("}")
                    && scopes.pop().is_some())
            {
                continue;
            } else if !cursor.is_at_line_start() && scopes.is_empty() && !self.flags.is_script {
                self.code.push(action(cursor)?);
                continue;
            }
            let (start, mut conditions) = (cursor.at, scopes.concat());
            if !cursor.sees("<<EOF>>") && cursor.eat("<") {
                conditions.extend(cursor.until(">", start)?.split(',').map(str::trim));
                let rest = { *cursor }.line().trim_start().strip_prefix('{').map(str::trim_start);
                if rest.is_some_and(|rest| {
                    rest.is_empty() || rest.starts_with("/*") || rest.starts_with("//")
                }) {
                    scopes.push(conditions.split_off(scopes.concat().len()));
                    cursor.until("{", start)?;
                    continue;
                }
            }
            let parsed =
                (!cursor.eat("<<EOF>>")).then(|| pattern::parse(cursor, self.flags)).transpose()?;
            if let Some((_, Some(context))) = parsed {
                findings.warn(
                    context,
                    "passed over: a condition on what comes before or after a token",
                    "the pattern matches wherever it can",
                );
            }
            let span = cursor.since(start);
            cursor.take_while(|character| " \t".contains(character));
            let action = action(cursor)?;
            let action = if action.starts_with('|') { "|" } else { action };
            self.rules.push(Rule {
                conditions,
                pattern: parsed.map(|parsed| parsed.0),
                action,
                span,
            });
        }
    }
}

/// The code up to the first line end outside braces.
fn action<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, Diagnostic> {
    let start = cursor.at;
    while let Some(next) = cursor.peek().filter(|&next| next != '\n') {
        if next == '{' { cursor.skip_code(['{', '}'])? } else { cursor.skip_code_piece() }
    }
    Ok(cursor.slice(cursor.since(start)))
}
