//! How symbols and productions are written for a person to read.

use super::{
    Grammar, NonterminalId, Notation, Pattern, ProductionId, Symbol, TerminalId, TerminalKind,
};
use crate::source::{listed, visible};

/// A helper rule that is shown as its source is cut to this width, and so is a long class.
const SOURCE_COLUMNS: usize = 28;
/// A class of more bytes is one that we wrote out, such as all letters but `e`.
const LONG_CLASS: usize = 400;

/// The display names of one grammar's symbols, safe to put on a terminal.
#[derive(Debug)]
pub(crate) struct Wording {
    terminals: Vec<String>,
    spoken: Vec<String>,
    nonterminals: Vec<String>,
    productions: Vec<(NonterminalId, Vec<Symbol>)>,
    rule_columns: usize,
    pub arrow: &'static str,
    pub derives: &'static str,
    pub epsilon: &'static str,
}

impl Wording {
    pub fn new(grammar: &Grammar, ascii: bool) -> Self {
        let names: rustc_hash::FxHashSet<&str> =
            grammar.nonterminals.iter().map(|rule| rule.name.as_str()).collect();
        let terminals: Vec<String> = (grammar.terminals.iter())
            .map(|terminal| {
                let name = terminal.name.as_str();
                let mistakable = matches!(name, "|" | "$" | "ε" | "→")
                    || names.contains(name)
                    || name.contains(|c: char| c.is_whitespace() || visible::is_unsafe(c));
                match terminal.kind {
                    TerminalKind::Literal if mistakable => visible::quoted(name),
                    TerminalKind::Inline
                        if name.len() > LONG_CLASS
                            && name.starts_with('[')
                            && name.ends_with(']') =>
                    {
                        format!("{}]", visible::clipped(name, SOURCE_COLUMNS))
                    }
                    _ => visible::escaped(name).into(),
                }
            })
            .collect();
        let mut patterns = vec![Vec::new(); terminals.len()];
        for definition in &grammar.lexicon.definitions {
            definition
                .terminal
                .into_iter()
                .for_each(|terminal| patterns[terminal].push(&definition.pattern));
        }
        let spoken = (grammar.terminal_ids())
            .map(|terminal| match patterns[terminal][..] {
                [Pattern::Text(text)] => visible::cited(text),
                _ if terminal == grammar.end() => "the end".into(),
                _ => terminals[terminal].clone(),
            })
            .collect();
        // In a large grammar, `expr_alt17` tells nobody anything.
        let shows_sources =
            matches!(grammar.notation, Notation::Antlr | Notation::Abnf | Notation::W3c);
        let nonterminals: Vec<String> = (grammar.nonterminals.iter())
            .map(|rule| match visible::escaped(&rule.name) {
                _ if rule.helper && shows_sources => {
                    let words: Vec<_> = grammar
                        .source
                        .slice(rule.span)
                        .split_whitespace()
                        .take(SOURCE_COLUMNS)
                        .collect();
                    format!("‹{}›", visible::clipped(&words.join(" "), SOURCE_COLUMNS))
                }
                name if name.contains(' ') => format!("<{name}>"),
                name => name.into(),
            })
            .collect();
        let productions = grammar.productions.iter().map(|p| (p.lhs, p.rhs.clone())).collect();
        let (arrow, derives, epsilon) =
            if ascii { ("->", "=>", "eps") } else { ("→", "⇒", "ε") };
        let rule_columns = nonterminals.iter().map(|name| visible::width(name)).max().unwrap_or(0);
        Self { terminals, spoken, nonterminals, productions, rule_columns, arrow, derives, epsilon }
    }

    pub fn terminal(&self, terminal: TerminalId) -> &str {
        &self.terminals[terminal]
    }

    pub fn rule(&self, rule: NonterminalId) -> &str {
        &self.nonterminals[rule]
    }

    /// The width of the longest nonterminal.
    pub fn rule_columns(&self) -> usize {
        self.rule_columns
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal(terminal),
            Symbol::Nonterminal(rule) => self.rule(rule),
        }
    }

    /// A terminal as a sentence has it: by its text if that is fixed, and `$` as "the end".
    pub fn spoken(&self, terminal: TerminalId) -> &str {
        &self.spoken[terminal]
    }

    /// `letter, "+" or the end`.
    pub fn any_of(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        listed(terminals.into_iter().map(|terminal| self.spoken(terminal)), "or")
    }

    /// Terminals with a space between them.
    pub fn terminals(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        terminals.into_iter().map(|terminal| self.terminal(terminal)).collect::<Vec<_>>().join(" ")
    }

    pub fn sequence(&self, symbols: &[Symbol]) -> String {
        match symbols {
            [] => self.epsilon.into(),
            _ => symbols.iter().map(|&symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" "),
        }
    }

    /// `A → b C`.
    pub fn production(&self, production: ProductionId) -> String {
        let (lhs, rhs) = &self.productions[production];
        format!("{} {} {}", self.rule(*lhs), self.arrow, self.sequence(rhs))
    }
}
