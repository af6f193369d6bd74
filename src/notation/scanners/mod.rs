//! The scanners of the yacc family: flex, Jison, JFlex, PLY and ocamllex. No code in them is run.
//!
//! A scanner's text and a grammar's terminals go in, and token definitions come out. The flex rule `[0-9]+ { if (fits(yytext))
//! return NUM; return BIG; }` has two outcomes, and becomes one definition of a token of the kinds `NUM` and `BIG`.
//!
//! Each tool has a reader, which gives the same `model`. They share the parser of a `pattern`, and but for ocamllex the
//! walk through an action's `code`. `nesting` finds the modes that a scanner stacks by hand, `keywords` the words that it
//! looks up, and `declare` makes the definitions.

mod bytes;
mod code;
mod declare;
mod flex;
mod jflex;
mod keywords;
mod model;
mod nesting;
mod ocamllex;
mod pattern;
mod ply;
mod python;

use std::collections::BTreeSet;

pub(super) use model::Tool;
pub(super) use ply::{has_rules as has_ply_rules, imports as python_imports};

use super::cursor::Cursor;
use super::syntax::{self, Atom, Declared, Findings, Gives, Named, Rule};
use crate::source::Diagnostic;
use model::Terminals;

/// The extensions of scanners' files, but for PLY's.
pub(super) const EXTENSIONS: [&str; 9] =
    ["l", "ll", "lex", "flex", "lpp", "lxx", "jflex", "jlex", "mll"];

/// The tool that a scanner's file is for.
pub(super) fn tool(name: &str, text: &str) -> Tool {
    let is_java = |line: &str| {
        let word = line.split_whitespace().next().unwrap_or_default();
        [
            "%cup",
            "%class",
            "%byaccj",
            "%unicode",
            "%line",
            "%type",
            "%public",
            "%implements",
            "%standalone",
        ]
        .contains(&word)
    };
    match name.rsplit('.').next().unwrap_or_default().to_lowercase().as_str() {
        "mll" => Tool::Ocamllex,
        "py" => Tool::Ply,
        "jflex" | "jlex" => Tool::JFlex,
        _ if text.lines().any(is_java) => Tool::JFlex,
        _ => Tool::Flex,
    }
}

/// A scanner's text, and the code outside it that its actions may call.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub tool: Tool,
    pub cursor: Cursor<'a>,
    pub other_code: &'a str,
}

/// Puts the scanner's definitions before those that `declared` has for the grammar of these `rules`. With no rules,
/// whatever the scanner returns is a token.
pub(super) fn add(
    text: Text,
    rules: &[Rule],
    declared: &mut Declared,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    let (mut used, mut characters, mut seen) =
        (Vec::<Named>::new(), BTreeSet::new(), BTreeSet::new());
    for (atom, span, _) in rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives)) {
        match atom {
            Atom::Bare(name) if seen.insert(name) => used.push((name.clone(), span)),
            Atom::Quoted(text) => _ = characters.insert(text.clone()),
            _ => {}
        }
    }
    characters.extend(used.iter().filter(|_| text.tool == Tool::Jison).map(|name| name.0.clone()));
    let (aliases, own) = std::mem::take(&mut declared.declarations)
        .into_iter()
        .partition::<Vec<_>, _>(|it| matches!(it.gives, Gives::Alias(_)));
    let alias = |it: &syntax::Declaration| match (&it.gives, &it.pattern) {
        (Gives::Alias(name), crate::grammar::Pattern::Text(text)) => {
            Some((name.clone(), text.clone()))
        }
        _ => None,
    };
    let is_open = |name: &&String| {
        *name != "error"
            && !declared.ends.contains(name)
            && own.iter().all(|it| it.name() != Some(name))
    };
    let terminals = Terminals {
        names: used.iter().map(|name| &name.0).chain(&declared.bare_tokens).cloned().collect(),
        used: used.iter().map(|name| &name.0).filter(is_open).cloned().collect(),
        characters: characters.into_iter().collect(),
        aliases: aliases.iter().filter_map(alias).collect(),
        are_open: rules.is_empty(),
    };
    let scanner = match text.tool {
        Tool::Flex | Tool::Jison => flex::read(text, &terminals)?,
        Tool::JFlex => jflex::read(text.cursor, &terminals, findings)?,
        Tool::Ply => ply::read(text.cursor, &terminals, findings)?,
        Tool::Ocamllex => ocamllex::read(text.cursor, &terminals, &mut declared.ends)?,
    };
    declare::declare(scanner, text.tool, &terminals, declared, findings)?;
    let (is_complete, ends) = (declared.is_complete, &declared.ends);
    declared
        .abstract_tokens
        .extend(used.into_iter().filter(|name| is_complete && !ends.contains(&name.0)));
    declared.add(Declared { declarations: own, ..Declared::default() });
    declared.declarations.extend(aliases.into_iter().filter(|_| !is_complete));
    Ok(())
}
