//! ANTLR 4 grammars: combined or split, with their imports. No action is run.

mod file;
mod predicates;
mod tokens;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Cursor;
use super::expression::{Expression, Form, Rules};
use super::productions::Productions;
use super::syntax::{Atom, Declaration, Declared, Findings, Gives, Named, Rank, Rule, Syntax};
use crate::grammar::{Grouping, Precedence, Request};
use crate::source::{Diagnostic, Source, Span};
use file::{File, is_token};

/// The token of a rule whose alternatives are all ruled out by predicates. No text is this token.
const NEVER: &str = "RULED_OUT";

/// The grammars that a file builds on, and those that it may, if they are there.
pub(super) fn companions(text: &str) -> Vec<String> {
    let Ok(file) = file::parse(Cursor::new(text, Span::new(0, text.len()))) else {
        return Vec::new();
    };
    let has_tokens = file.rules.iter().any(|rule| is_token(&rule.name));
    let lexer =
        file.name.strip_suffix("Parser").filter(|_| !has_tokens).map(|stem| format!("{stem}Lexer"));
    let lexer = file.option("tokenVocab").map(|vocabulary| vocabulary.0.clone()).or(lexer);
    file.imports
        .iter()
        .map(|import| import.0.clone())
        .chain(lexer)
        .map(|name| name + ".g4")
        .collect()
}

pub(super) fn read(source: &Source, request: &Request) -> Result<Syntax, Diagnostic> {
    let files = source.parts().map(|(_, part)| file::parse(Cursor::new(&source.text, part)));
    let mut files = files.collect::<Result<Vec<_>, _>>()?;
    check_whole(&files)?;
    let mut findings = Findings::default();
    findings.read_as(format!(
        "ANTLR 4{}",
        source.files.iter().map(|file| format!(", with {}", file.0)).collect::<String>()
    ));
    let predicates = predicates::settle(&source.text, &mut files, &request.assumed, &mut findings)?;
    for &span in files.iter().flat_map(|file| &file.misplaced) {
        findings.warn(
            span,
            "passed over, as in ANTLR: an assoc option that does not start its alternative",
            "move it to the start, as in <assoc=right> e '^' e",
        );
    }
    // As in ANTLR, the option of an imported file is ignored, and that of the importing file holds for both.
    let is_imported = |file: &File| {
        files.iter().any(|other| other.imports.iter().any(|import| import.0 == file.name))
    };
    let asks = |file: &File| file.option("caseInsensitive").is_some_and(|value| value.0 == "true");
    let ignores_case = files.iter().any(|file| asks(file) && !is_imported(file));
    let unheeded = files.iter().filter(|file| asks(file) && !ignores_case);
    for (_, span) in unheeded.filter_map(|file| file.option("caseInsensitive")) {
        findings.warn(
            *span,
            "passed over, as in ANTLR: caseInsensitive in a grammar that is imported",
            "set it in the grammar that imports this one, or add --ignore-case",
        );
    }

    // A rule hides those of its name in the files that are imported.
    let mut names = FxHashSet::default();
    let rules =
        files.iter().flat_map(|file| &file.rules).filter(|rule| names.insert(rule.name.as_str()));
    let (lexer, parser): (Vec<_>, Vec<_>) = rules.partition(|rule| is_token(&rule.name));

    let mut declared = Declared {
        skip_off: true,
        is_ordered: true,
        is_complete: true,
        ends: vec!["EOF".into()],
        predicates,
        bare_tokens: files
            .iter()
            .flat_map(|file| &file.tokens)
            .map(|token| token.0.clone())
            .collect(),
        ..Declared::default()
    };
    let (aliases, mut literals, none) =
        (tokens::aliases(&lexer), FxHashSet::default(), Rules(FxHashMap::default()));
    for part in parser
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .flat_map(|alternative| alternative.expression.all())
    {
        match &part.form {
            Form::Text(text) if aliases.contains_key(text.as_str()) => {
                declared.abstract_tokens.push((aliases[text.as_str()].into(), part.span))
            }
            Form::Text(text) if literals.insert(text) => {
                let spelled = if ignores_case { tokens::folded(part) } else { part.clone() };
                let pattern = none.pattern(&spelled)?.0;
                declared.declarations.push(Declaration::new(
                    Gives::Literal(text.clone()),
                    pattern,
                    part.span,
                ));
            }
            Form::Name(name) if is_token(name) => {
                declared.abstract_tokens.push((name.clone(), part.span))
            }
            Form::Name(name) if !names.contains(name.as_str()) => {
                return Err(Diagnostic::new(part.span, format!("there is no rule {name}"))
                    .help("define it, or check its spelling"));
            }
            Form::Set(_) => {
                return Err(Diagnostic::new(
                    part.span,
                    "a set of characters belongs in a lexer rule",
                )
                .help("give it a name that starts with a capital"));
            }
            _ => {}
        }
    }
    tokens::declare(&lexer, ignores_case, &mut declared, &mut findings)?;

    let Some(start) = start(&parser) else { return super::alone::syntax(declared, findings) };
    findings.read_as(format!("start {start}"));
    let atom = |form: &Form| terminal(form, &aliases);
    let mut productions =
        Productions { rules: &none, atom: &atom, by_characters: false, findings: &mut findings };
    let rule = |rule: &&file::Rule| {
        let alternatives = rule.alternatives.iter().enumerate().map(|(at, alternative)| {
            let precedence = precedence(rule, at).map(Rank::Own);
            super::syntax::Alternative {
                precedence,
                ..productions.alternative(&alternative.expression)
            }
        });
        Rule { name: rule.name.clone(), span: rule.span, alternatives: alternatives.collect() }
    };
    let rules = parser.iter().map(rule).collect();
    Ok(Syntax { rules, start, declared, findings })
}

fn check_whole(files: &[File]) -> Result<(), Diagnostic> {
    let vocabulary = files[0].option("tokenVocab").filter(|_| !files[0].is_lexer_only);
    let mut needed = files.iter().flat_map(|file| &file.imports).chain(vocabulary);
    let is_missing = |(name, _): &&Named| {
        files.iter().all(|file| Some(file.name.as_str()) != name.rsplit('/').next())
    };
    needed.find(is_missing).map_or(Ok(()), |(name, span)| {
        Err(Diagnostic::new(*span, format!("{name}.g4 was not found"))
            .help("put it in the same folder as this file, or name its folder with --lib"))
    })
}

fn terminal(form: &Form, aliases: &FxHashMap<&str, &str>) -> Option<Atom> {
    Some(match form {
        Form::Name(name) if is_token(name) => Atom::Bare(name.clone()),
        Form::Text(text) => aliases
            .get(text.as_str())
            .map_or(Atom::Quoted(text.clone()), |&name| Atom::Bare(name.into())),
        Form::End => Atom::Bare("EOF".into()),
        Form::Any => Atom::Except(Vec::new()),
        Form::Except(pair) => {
            Atom::Except(pair[1].all().filter_map(|part| terminal(&part.form, aliases)).collect())
        }
        _ => return None,
    })
}

/// In a left-recursive rule, an earlier operator binds tighter.
fn precedence(rule: &file::Rule, at: usize) -> Option<Precedence> {
    let is_itself = |part: Option<&Expression>| matches!(part, Some(Expression { form: Form::Name(name), .. }) if *name == rule.name);
    let (alternative, parts) = (&rule.alternatives[at], rule.alternatives[at].expression.parts());
    let is_operator = parts.len() > 1 && (is_itself(parts.first()) || is_itself(parts.last()));
    let grouping = if alternative.is_right_associative { Grouping::Right } else { Grouping::Left };
    (is_operator
        && rule.alternatives.iter().any(|other| is_itself(other.expression.parts().first())))
    .then(|| Precedence { level: (rule.alternatives.len() - at).min(60_000) as u16, grouping })
}

/// Picks the start symbol among the rules that no other uses. It prefers those that end in `EOF`, and then
/// the one that reaches most rules.
fn start(rules: &[&file::Rule]) -> Option<String> {
    let parts = |rule: &'_ file::Rule| -> Vec<_> {
        rule.alternatives
            .iter()
            .flat_map(|alternative| alternative.expression.names())
            .map(|name| name.0.to_string())
            .collect()
    };
    let uses: FxHashMap<&str, Vec<String>> =
        rules.iter().map(|rule| (rule.name.as_str(), parts(rule))).collect();
    let used: FxHashSet<&str> = uses
        .iter()
        .flat_map(|(&user, used)| used.iter().map(String::as_str).filter(move |&used| used != user))
        .collect();
    let reach = |from: &str| {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![from]);
        while let Some(name) = pending.pop() {
            pending.extend(
                uses.get(name)
                    .filter(|_| seen.insert(name))
                    .into_iter()
                    .flatten()
                    .map(String::as_str),
            );
        }
        seen.len()
    };
    let has_end = |rule: &file::Rule| {
        rule.alternatives
            .iter()
            .flat_map(|alternative| alternative.expression.all())
            .any(|part| matches!(part.form, Form::End))
    };
    let candidates = rules
        .iter()
        .enumerate()
        .filter(|(at, rule)| *at == 0 || !used.contains(rule.name.as_str()));
    let ranked = candidates
        .take(200)
        .map(|(at, rule)| ((has_end(rule), reach(&rule.name), std::cmp::Reverse(at)), &rule.name));
    ranked.max().map(|best| best.1.clone())
}
