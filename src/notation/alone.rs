//! The grammar of a lexer that has none: any run of its tokens.

use super::syntax::{Alternative, Atom, Declared, Findings, Gives, Item, Rule, Syntax};
use crate::grammar::UNDEFINED;
use crate::source::{Diagnostic, Span};

/// `tokens → token tokens | ε`, where `token` is any that `declared` defines.
pub(super) fn syntax(declared: Declared, mut findings: Findings) -> Result<Syntax, Diagnostic> {
    let mut atoms: Vec<(Atom, Span)> = Vec::new();
    for declaration in &declared.declarations {
        for gives in std::iter::once(&declaration.gives).chain(&declaration.other_kinds) {
            let atom = match gives {
                Gives::Token(name) | Gives::Alias(name) if name != UNDEFINED => {
                    Atom::Bare(name.clone())
                }
                Gives::Literal(text) => Atom::Quoted(text.clone()),
                _ => continue,
            };
            atoms.extend(
                atoms.iter().all(|known| known.0 != atom).then_some((atom, declaration.span)),
            );
        }
    }
    let Some(&(_, first)) = atoms.first() else {
        return Err(Diagnostic::new(
            Span::default(),
            "this is a lexer that gives no token, and there is no rule to parse by",
        )
        .help("open the grammar that it belongs with"));
    };
    let free = |name: &str| {
        let mut names =
            std::iter::successors(Some(name.to_string()), |name| Some(format!("{name}_")));
        names
            .find(|name| atoms.iter().all(|known| known.0 != Atom::Bare(name.clone())))
            .unwrap_or_default()
    };
    let (start, token, span) = (free("tokens"), free("token"), Span::empty(first.start));
    let used = |name: &String| Item::Atom(Atom::Rule(name.clone()), span);
    let run = vec![
        Alternative::new(vec![used(&token), used(&start)], span),
        Alternative::new(Vec::new(), span),
    ];
    let each =
        atoms.into_iter().map(|(atom, span)| Alternative::new(vec![Item::Atom(atom, span)], span));
    let rules = vec![
        Rule { name: start.clone(), span, alternatives: run },
        Rule { name: token, span, alternatives: each.collect() },
    ];
    findings.read_as("a lexer alone, so any run of its tokens is a sentence");
    Ok(Syntax { rules, start, declared, findings })
}
