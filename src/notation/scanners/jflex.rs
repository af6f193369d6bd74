//! Reads a file for JFlex, or for JLex, which it extends.

use super::code::Scope;
use super::flex::{self, Written};
use super::model::{Conditions, Matching, Scanner, Terminals, Tool};
use super::pattern::{self, Definitions, Flags};
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::syntax::Findings;
use crate::source::{Diagnostic, Span};

struct File<'a> {
    /// The whole file.
    whole: Cursor<'a>,
    flags: Flags,
    is_standalone: bool,
    conditions: Conditions,
    macros: Definitions<'a>,
    rules: Vec<Written<'a>>,
    code: Vec<&'a str>,
}

pub(super) fn read(
    mut cursor: Cursor,
    terminals: &Terminals,
    findings: &mut Findings,
) -> Result<Scanner, Diagnostic> {
    let (macros, rules, code) = Default::default();
    let (flags, conditions) =
        (Flags { ignores_space: true, ..Flags::default() }, Conditions::starting_in("YYINITIAL"));
    let mut file =
        File { whole: cursor, flags, is_standalone: false, conditions, macros, rules, code };
    while !cursor.line().trim_start().starts_with("%%") {
        cursor
            .bump()
            .ok_or_else(|| cursor.expected("a line with %% before the scanner's options"))?;
    }
    file.read_options(&mut cursor, findings)?;
    let for_the_end = std::mem::take(&mut file.rules);
    file.read_rules(&mut cursor)?;
    file.rules.extend(for_the_end);
    let scope = Scope::new(&file.code, "", terminals, Tool::JFlex);
    Ok(flex::scanner(&file.rules, &file.conditions, &scope, file.is_standalone))
}

impl<'a> File<'a> {
    fn read_options(
        &mut self,
        cursor: &mut Cursor<'a>,
        findings: &mut Findings,
    ) -> Result<(), Diagnostic> {
        loop {
            cursor.skip_c_space()?;
            let start = cursor.at;
            if cursor.eat("%%") {
                return Ok(());
            } else if !cursor.eat("%") {
                self.read_macro(cursor)?;
                continue;
            }
            let (option, span) = (cursor.take_while(is_wordy), cursor.since(start));
            if cursor.eat("{") {
                let code = cursor.until(&format!("%{option}}}"), start)?;
                // JFlex passes over the rest of the closing line, which often has a semicolon.
                cursor.line();
                match option {
                    "eofval" => self.rules.push(Written {
                        conditions: Vec::new(),
                        pattern: Matching::end(span),
                        action: code,
                        span,
                    }),
                    _ => self.code.push(code),
                }
                continue;
            }
            let names =
                cursor.line().split('/').next().unwrap_or_default().split(|it| !is_wordy(it));
            match option {
                "ignorecase" | "caseless" => self.flags.ignores_case = true,
                "standalone" => self.is_standalone = true,
                "include" => findings.warn(
                    span,
                    "passed over: the file that this line includes",
                    Tool::JFlex.way_out(),
                ),
                "s" | "state" | "states" | "x" | "xstate" | "xstates" => {
                    let new = names.filter(|name| !name.is_empty() && *name != "YYINITIAL");
                    self.conditions
                        .0
                        .extend(new.map(|name| ((name.into(), span), option.starts_with('x'))));
                }
                _ => {}
            }
        }
    }

    /// A macro goes on up to the next line that starts with an option or with another macro.
    fn read_macro(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
        let name = head(cursor).ok_or_else(|| {
            cursor.expected("an option, a macro, or a line with %% before the rules")
        })?;
        let start = cursor.at;
        let mut next = *cursor;
        while next.peek().is_some()
            && (next.at == start || (!next.sees("%") && head(&mut { next }).is_none()))
        {
            next.line();
            *cursor = next;
            next.skip_c_space()?;
        }
        self.macros.insert(name, self.whole.within(Span::new(start, cursor.at)));
        Ok(())
    }

    fn read_rules(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
        let mut groups: Vec<Vec<&str>> = Vec::new();
        while cursor.skip_c_space().map(|()| cursor.peek().is_some() && !cursor.sees("%%"))? {
            if cursor.eat("}") {
                groups.pop();
                continue;
            }
            let (start, mut own) = (cursor.at, Vec::new());
            if !cursor.sees("<<EOF>>") && cursor.eat("<") {
                own.extend(cursor.until(">", start)?.split(',').map(str::trim));
                cursor.skip_c_space()?;
                let name = cursor.rest().strip_prefix('{').and_then(|rest| rest.split_once('}'));
                if name.is_none_or(|name| !self.macros.contains_key(name.0.trim()))
                    && cursor.eat("{")
                {
                    groups.push(own);
                    continue;
                }
            }
            let patterns = match cursor.eat("<<EOF>>") {
                true => vec![Matching::end(cursor.since(start))],
                false => pattern::parse(cursor, Tool::JFlex, self.flags, &self.macros)?,
            };
            let span = cursor.since(start);
            cursor.skip_c_space()?;
            let opened = cursor.at;
            if !cursor.eat("|") {
                cursor
                    .sees("{")
                    .then_some(())
                    .ok_or_else(|| cursor.expected("an action in braces"))?;
                cursor.skip_code(['{', '}'])?;
            }
            let (conditions, action) =
                ([groups.concat(), own].concat(), cursor.slice(cursor.since(opened)));
            self.rules.extend(patterns.into_iter().map(|pattern| Written {
                conditions: conditions.clone(),
                pattern,
                action,
                span,
            }));
        }
        Ok(())
    }
}

/// Takes `Name =`, if that comes next.
fn head<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let name = ahead.take_while(is_wordy);
    ahead.take_while(char::is_whitespace);
    (!name.is_empty() && ahead.eat("=")).then(|| *cursor = ahead).map(|()| name)
}
