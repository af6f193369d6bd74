//! yacc and bison grammars, and those of Jison with their lexer.

mod file;
mod tokeniser;
mod wishes;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{Cursor, is_wordy};
use super::expression::{Expression, Form, Rules};
use super::productions::Productions;
use super::scanners::{self, Text, Tool};
use super::syntax::{
    self, Alternative, Atom, Declaration, Declared, Findings, Gives, Named, Rank, Rule, Syntax,
};
use super::{plain, start};
use crate::grammar::Pattern;
use crate::source::{Diagnostic, Source, Span};
use file::File;
pub(super) use tokeniser::is_own;

/// Names for nothing that a file may use without a rule or a declaration.
const EPSILONS: [&str; 7] = ["ε", "λ", "eps", "epsilon", "EPSILON", "lambda", "empty"];

pub(super) fn read(source: &Source) -> Result<Syntax, Diagnostic> {
    let mut parts = source.parts().map(|(_, part)| Cursor::new(&source.text, part));
    let (grammar, has_scanner) = (parts.next(), !source.files.is_empty());
    let mut file = grammar.map_or(Ok(File::default()), file::parse)?;
    let mut notes = std::mem::take(&mut file.notes);
    let is_script = file.lexer.is_some();
    let lexer = file.lexer.map(|span| {
        Cursor::new(&source.text, Span::new(span.start + "%lex".len(), span.end - "/lex".len()))
    });
    let has_scanner = has_scanner || is_script;
    let mut findings = Findings::default();
    findings.read_as(if is_script { "Jison" } else { "yacc" });

    for ((name, span), _) in &file.rules {
        let (before, after) = (&source.text[..span.start], &source.text[span.end..]);
        let is_blank = |c| c == ' ' || c == '\t';
        if before.trim_end_matches(is_blank).ends_with(|c| is_wordy(c) || c == '\'')
            && !after.trim_start_matches(is_blank).starts_with(':')
        {
            let message =
                format!("{name} is read as the start of a rule, since a colon comes next");
            findings.warn(*span, message, "if it ends an alternative, write | for that colon");
        }
    }
    let rules: FxHashSet<&str> = file.rules.iter().map(|rule| rule.0.0.as_str()).collect();
    let aliases: FxHashMap<&str, &str> =
        file.aliases.iter().map(|(text, token)| (text.as_str(), token.0.as_str())).collect();
    let atom = |form: &Form| {
        Some(match form {
            Form::Name(name) if rules.contains(name.as_str()) => Atom::Rule(name.clone()),
            Form::Name(name) => Atom::Bare(name.clone()),
            Form::Text(name) | Form::Folded(name) if is_script => Atom::Bare(name.clone()),
            Form::Text(text) if has_scanner => Atom::Quoted(text.clone()),
            Form::Text(text) | Form::Folded(text) if !text.is_empty() => aliases
                .get(text.as_str())
                .map_or(Atom::Quoted(text.clone()), |&name| Atom::Bare(name.into())),
            _ => return None,
        })
    };
    let named = |symbol: &Expression| match atom(&symbol.form)? {
        Atom::Rule(name) | Atom::Bare(name) | Atom::Quoted(name) => Some((name, symbol.span)),
        _ => None,
    };
    let mut declared = Declared {
        bare_tokens: file.tokens.iter().map(|token| token.0.clone()).collect(),
        levels: file
            .levels
            .iter()
            .map(|(grouping, symbols)| (*grouping, symbols.iter().filter_map(named).collect()))
            .collect(),
        ends: file.ends.clone(),
        ..Declared::default()
    };
    let none = Rules(FxHashMap::default());
    let mut productions =
        Productions { rules: &none, atom: &atom, by_characters: false, findings: &mut findings };
    let is_nothing = |name: &str| {
        EPSILONS.contains(&name)
            && !rules.contains(name)
            && !declared.bare_tokens.iter().any(|token| token == name)
    };
    let mut rule = |((name, span), alternatives): &(Named, Vec<file::Alternative>)| {
        let alternatives =
            alternatives.iter().map(|file::Alternative { expression, precedence, actions }| {
                let mut alternative = productions.alternative(expression);
                let block = |&action| wishes::block(&source.text, alternative.span, action);
                notes.blocks.extend(actions.iter().map(block));
                alternative.items.retain(
                    |_| !matches!(&expression.bare().form, Form::Name(name) if is_nothing(name)),
                );
                Alternative {
                    precedence: precedence.as_ref().and_then(named).map(Rank::Of),
                    ..alternative
                }
            });
        Rule { name: name.clone(), span: *span, alternatives: alternatives.collect() }
    };
    let rules: Vec<Rule> = file.rules.iter().map(&mut rule).collect();

    let atoms: Vec<_> = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives)).collect();
    let used = atoms.iter().filter_map(|&(atom, span, _)| {
        if let Atom::Bare(name) = atom { Some((name.clone(), span)) } else { None }
    });
    let used: Vec<Named> = used.collect();
    let usual_end = if is_script { "EOF" } else { "YYEOF" };
    declared.ends.extend(used.iter().any(|name| name.0 == usual_end).then(|| usual_end.into()));
    declared.abstract_tokens = used.into_iter().filter(|name| name.0 == "error").collect();
    for (text, (name, span)) in
        file.aliases.iter().filter(|alias| !declared.ends.contains(&alias.1.0))
    {
        declared.declarations.push(Declaration::new(
            Gives::Alias(name.clone()),
            Pattern::Text(text.clone()),
            *span,
        ));
    }
    plain::add_lines(&mut declared, &source.text, &file.own_lines)?;
    if let Some(cursor) = lexer {
        scanners::add(
            Text { tool: Tool::Jison, cursor, other_code: "" },
            &rules,
            &mut declared,
            &mut findings,
        )?;
    }

    let start = match &file.start {
        Some(named) => syntax::start_rule(&rules, named)?,
        None if has_scanner => rules[0].name.clone(),
        None => start::guess(&rules, &mut findings)?,
    };
    findings.read_as(format!("start {start}"));
    notes.tokens = file.numbering().filter_map(atom).collect();
    notes.start = (file.start.is_none() && start != rules[0].name).then(|| rules[0].name.clone());
    declared.generator = Some(notes);
    Ok(Syntax { rules, start, declared, findings })
}

/// The code after a grammar's rules, whose functions its scanner may call.
pub(super) fn epilogue(text: &str) -> &str {
    text.splitn(3, "\n%%").nth(2).unwrap_or_default()
}
