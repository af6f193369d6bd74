//! Puts a fixed grammar's new rules into the text of the file that it came from, so that the comments
//! and the other rules stay. The lines of a rewritten rule stay too, as comments.

use std::collections::BTreeMap;

use crate::grammar::{Grammar, NonterminalId, Notation, Symbol, empty_string};
use crate::notation;
use crate::source::{Source, Span, visible};

/// For each rule: its productions, each symbol with whether it is a rule.
type Rules<'a> = BTreeMap<&'a str, Vec<Vec<(&'a str, bool)>>>;

fn rules(grammar: &Grammar) -> Rules<'_> {
    let mut rules = Rules::new();
    for production in &grammar.productions {
        let rhs = production
            .rhs
            .iter()
            .map(|&symbol| (grammar.name(symbol), symbol.nonterminal().is_some()));
        rules.entry(&grammar.nonterminals[production.lhs].name).or_default().push(rhs.collect());
    }
    rules
}

/// `None` unless the text reads back as `fixed`, which a notation may not allow.
pub(super) fn spliced(original: &Grammar, fixed: &Grammar, ascii: bool) -> Option<String> {
    (original.notation == Notation::Plain && !original.is_in_docstrings).then_some(())?;
    let (source, before, after) = (&original.source, rules(original), rules(fixed));
    let line = |offset| source.place(offset).line - 1;
    let mut lines: Vec<String> = source.text.split('\n').map(String::from).collect();
    // By line: the rule that it is a part of.
    let mut owners = vec![None; lines.len()];
    for rule in original.nonterminal_ids().filter(|&rule| !original.nonterminals[rule].helper) {
        let nonterminal = &original.nonterminals[rule];
        let spans =
            nonterminal.productions.iter().map(|&production| original.productions[production].span);
        for Span { start, end } in spans.chain([nonterminal.span]) {
            owners.get_mut(line(start)..=line(end))?.fill(Some(rule));
        }
    }
    let owner = |rule: NonterminalId| owners[line(original.nonterminals[rule].span.start)];
    let mut is_changed = vec![false; original.nonterminals.len()];
    for rule in original.nonterminal_ids() {
        let name = original.nonterminals[rule].name.as_str();
        is_changed[owner(rule)?] |= before.get(name) != after.get(name);
    }
    let head = original.nonterminals[original.start].span;
    let is_angled = source.slice(head).starts_with('<');
    let arrow = source.text[head.end..]
        .split_whitespace()
        .next()
        .filter(|arrow| !arrow.contains(char::is_alphanumeric));
    let ids: BTreeMap<_, _> =
        original.nonterminal_ids().map(|rule| (&original.nonterminals[rule].name, rule)).collect();
    let written = |symbol| match symbol {
        Symbol::Nonterminal(_) if is_angled => format!("<{}>", fixed.name(symbol)),
        Symbol::Nonterminal(_) => fixed.name(symbol).into(),
        Symbol::Terminal(terminal) => match source.slice(fixed.terminals[terminal].span) {
            "" => visible::quoted(fixed.name(symbol)),
            spelling => spelling.into(),
        },
    };
    let (mut added, mut family) = (vec![String::new(); is_changed.len()], owner(original.start)?);
    for rule in fixed.nonterminal_ids() {
        let known = ids.get(&fixed.nonterminals[rule].name);
        family = known.and_then(|&known| owner(known)).unwrap_or(family);
        let alternatives =
            fixed.nonterminals[rule].productions.iter().map(|&production| {
                match fixed.rhs(production) {
                    [] => empty_string(ascii).into(),
                    symbols => symbols.iter().copied().map(written).collect::<Vec<_>>().join(" "),
                }
            });
        if known.is_none() || is_changed[family] {
            let (name, alternatives) =
                (written(Symbol::Nonterminal(rule)), alternatives.collect::<Vec<_>>());
            added[family] +=
                &format!("\n{name} {} {}", arrow.unwrap_or("->"), alternatives.join(" | "));
        }
    }
    for (line, owner) in lines.iter_mut().zip(&owners).rev() {
        let Some(owner) = *owner else { continue };
        line.insert_str(0, if is_changed[owner] { "# " } else { "" });
        line.push_str(&std::mem::take(&mut added[owner]));
    }
    let text = lines.join("\n");
    let read = notation::read(&Source::new("", &text), &original.request).ok()?;
    let start = |grammar: &Grammar| grammar.nonterminals[grammar.start].name.clone();
    // The file's lines of precedence stay, and bear on the new rules too.
    let is_same = rules(&read) == after
        && start(&read) == start(fixed)
        && super::language::change(original, &read).is_none();
    is_same.then_some(text)
}
