//! Reads a flex or lex file, and the lexer in a file for Jison, which is nearly that.

use super::code::Scope;
use super::model::{Conditions, Matching, Rule, Scanner, Terminals, Tool};
use super::pattern::{self, Definitions, Flags};
use super::{Text, nesting};
use crate::grammar::Anchor;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::{Diagnostic, Span};

struct File<'a> {
    tool: Tool,
    flags: Flags,
    has_default: bool,
    conditions: Conditions,
    definitions: Definitions<'a>,
    rules: Vec<Written<'a>>,
    code: Vec<&'a str>,
}

/// A rule as flex and JFlex write it.
pub(super) struct Written<'a> {
    pub conditions: Vec<&'a str>,
    pub pattern: Matching,
    /// A bar stands for the action of the next rule.
    pub action: &'a str,
    pub span: Span,
}

pub(super) fn read(
    Text { tool, mut cursor, other_code }: Text,
    terminals: &Terminals,
) -> Result<Scanner, Diagnostic> {
    let (flags, definitions, rules, code) = Default::default();
    let conditions = Conditions::starting_in("INITIAL");
    let mut file =
        File { tool, flags, has_default: tool == Tool::Flex, conditions, definitions, rules, code };
    file.read_definitions(&mut cursor)?;
    file.read_rules(&mut cursor)?;
    file.code.push(cursor.rest());
    let scope = Scope::new(&file.code, other_code, terminals, tool);
    Ok(scanner(&file.rules, &file.conditions, &scope, file.has_default))
}

/// The scanner of these `written` rules, with their actions worked out.
pub(super) fn scanner<'a>(
    written: &[Written<'a>],
    conditions: &Conditions,
    scope: &Scope<'a>,
    skips_the_rest: bool,
) -> Scanner {
    let (mut rules, mut for_any_end, mut action) = (Vec::new(), Vec::new(), None);
    for Written { conditions: names, pattern, action: code, span } in written.iter().rev() {
        action = if *code == "|" { action } else { Some(scope.action(code)) };
        let (pattern, action) =
            (pattern.clone(), action.clone().unwrap_or_else(|| scope.action("")));
        // A rule for the end with no condition of its own holds wherever there is no other.
        match pattern.anchor == Some(Anchor::End) && names.is_empty() {
            true => for_any_end.push(Rule {
                modes: conditions.of_rule(&["*"]),
                pattern,
                action,
                span: *span,
            }),
            false => {
                rules.push(Rule { modes: conditions.of_rule(names), pattern, action, span: *span })
            }
        }
    }
    let rules = for_any_end.into_iter().chain(rules).rev().collect();
    let mut scanner = Scanner { modes: conditions.names(), rules, skips_the_rest };
    nesting::follow(&mut scanner);
    scanner
}

impl<'a> File<'a> {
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
                (cursor.at, !cursor.is_at_line_start() && self.tool == Tool::Flex);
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
                    self.conditions.0.extend(words.map(|name| {
                        ((name.trim_matches(',').into(), cursor.since(start)), kind == "%x")
                    }));
                }
                _ => _ = self.definitions.insert(name, pattern),
            }
        }
    }

    /// For flex, an indented line is code before the first rule, and a rule after it.
    /// A later one that can't be a rule is taken for code too, as lex takes it.
    fn is_indented_code(&self, mut cursor: Cursor<'a>) -> bool {
        let opens_block =
            cursor.rest().strip_prefix('{').is_some_and(|rest| !rest.starts_with(is_wordy));
        self.tool == Tool::Flex
            && !cursor.is_at_line_start()
            && (self.rules.is_empty()
                || opens_block
                || pattern::parse(&mut cursor, self.tool, self.flags, &self.definitions).is_err())
    }

    fn read_rules(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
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
            } else if scopes.is_empty() && self.is_indented_code(*cursor) {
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
            let patterns = match cursor.eat("<<EOF>>") {
                true => vec![Matching::end(cursor.since(start))],
                false => pattern::parse(cursor, self.tool, self.flags, &self.definitions)?,
            };
            let span = cursor.since(start);
            cursor.take_while(|character| " \t".contains(character));
            let action = action(cursor)?;
            let action = if action.starts_with('|') { "|" } else { action };
            self.rules.extend(patterns.into_iter().map(|pattern| Written {
                conditions: conditions.clone(),
                pattern,
                action,
                span,
            }));
        }
    }
}

/// The code up to the first line end outside braces.
fn action<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, Diagnostic> {
    let start = cursor.at;
    if cursor.eat("%{") {
        return cursor.until("%}", start);
    }
    while let Some(next) = cursor.peek().filter(|&next| next != '\n') {
        if next == '{' { cursor.skip_code(['{', '}'])? } else { cursor.skip_code_piece() }
    }
    Ok(cursor.slice(cursor.since(start)))
}
