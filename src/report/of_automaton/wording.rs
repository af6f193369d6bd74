//! How items, cells and rulings are written for a person to read.

use crate::analysis::TerminalSet;
use crate::grammar::{Grouping, ProductionId, Symbol, TerminalId};
use crate::lr::{Action, Dispute, Item, Ruling, StateId, Table};
use crate::machine::Language;
use crate::source::Span;

/// A language that is run bottom-up, with its table.
#[derive(Clone, Copy)]
pub(crate) struct Automaton<'a> {
    pub language: &'a Language,
    pub table: &'a Table,
}

impl<'a> Automaton<'a> {
    /// `None` if `language` is run top-down.
    pub fn of(language: &'a Language) -> Option<Self> {
        Some(Self { language, table: language.lr.as_ref()? })
    }

    /// The left side. That of the added first production is `$accept` in bison, and `S'` in the textbook.
    pub fn left_side(self, production: ProductionId) -> String {
        let Language { grammar, words, .. } = self.language;
        match grammar.productions.get(production.index()) {
            Some(written) => words.rule(written.lhs).into(),
            None if self.table.rules.is_bison() => "$accept".into(),
            None => {
                let mut name = format!("{}'", words.rule(grammar.start));
                while grammar.nonterminal_named(&name).is_some() {
                    name.push('\'');
                }
                name
            }
        }
    }

    pub fn dot(self) -> &'static str {
        if self.language.options.ascii { "." } else { "•" }
    }

    /// `E → E • + T`.
    pub fn item(self, item: Item) -> String {
        let words = &self.language.words;
        let mut symbols: Vec<_> =
            self.table.rules.rhs(item.production).iter().map(|&s| words.symbol(s)).collect();
        symbols.insert(item.dot.into(), self.dot());
        format!("{} {} {}", self.left_side(item.production), words.arrow, symbols.join(" "))
    }

    pub fn lookaheads(self, lookaheads: Option<&TerminalSet>) -> String {
        lookaheads.map(|set| self.language.words.terminals(set.iter())).unwrap_or_default()
    }

    /// The cell as the book has it: `s5`, `r2`, `acc`, a state, or nothing. A conflict is `s5/r2`, with the
    /// action that is taken first, and an error that `%nonassoc` makes is `err`.
    pub fn cell(self, state: StateId, symbol: Symbol) -> String {
        let Symbol::Terminal(terminal) = symbol else {
            return self.table.target(state, symbol).map(|to| to.to_string()).unwrap_or_default();
        };
        match self.table.dispute(state, terminal) {
            Some(dispute) if dispute.winner.is_none() => "err".into(),
            Some(dispute) => {
                dispute.left.iter().map(Action::to_string).collect::<Vec<_>>().join("/")
            }
            None => self
                .table
                .own_action(state, terminal)
                .map(|own| own.to_string())
                .unwrap_or_default(),
        }
    }

    /// `shift`, `reduce by 3` or `accept`.
    pub fn deed(self, action: Action) -> String {
        match action {
            Action::Shift(_) => "shift".into(),
            Action::Reduce(production) => format!("reduce by {}", production.number()),
            Action::Accept => "accept".into(),
        }
    }

    /// What precedence says of `terminal` against `production`: `"*" binds tighter than "+"`.
    pub fn ruling(self, terminal: TerminalId, production: ProductionId, ruling: Ruling) -> String {
        let Language { grammar, words, .. } = self.language;
        let last = grammar.rhs(production).iter().rev().find_map(|symbol| symbol.terminal());
        let own = grammar.productions[production].precedence;
        // A production is named by its operator, unless `%prec` has given it another level.
        let operator = last.filter(|&last| grammar.terminals[last].precedence == own);
        let rule = operator
            .map_or(format!("production {}", production.number()), |t| words.spoken(t).into());
        let token = words.spoken(terminal);
        let both =
            if rule == token { format!("{token} is") } else { format!("{rule} and {token} are") };
        match ruling {
            Ruling::TokenIsTighter => format!("{token} binds tighter than {rule}"),
            Ruling::ProductionIsTighter => format!("{rule} binds tighter than {token}"),
            Ruling::SameLevel(Grouping::Left) => format!("{both} left-associative"),
            Ruling::SameLevel(Grouping::Right) => format!("{both} right-associative"),
            Ruling::SameLevel(_) => format!("{both} non-associative"),
        }
    }

    /// The ruling, with the line of the precedence that won.
    pub fn placed_ruling(
        self,
        terminal: TerminalId,
        production: ProductionId,
        ruling: Ruling,
    ) -> String {
        let grammar = &self.language.grammar;
        let winner =
            grammar.terminals[terminal].precedence.max(grammar.productions[production].precedence);
        let line = winner
            .and_then(|precedence| grammar.declaration(precedence))
            .map(|span| format!(", by line {}", grammar.line(span)));
        self.ruling(terminal, production, ruling) + &line.unwrap_or_default()
    }

    /// Conflicts are numbered from 1, by their states and then by their terminals.
    pub fn conflict_number(self, state: StateId, cell: &Dispute) -> usize {
        self.table
            .conflicts()
            .take_while(|(at, other)| (*at, other.terminal) <= (state, cell.terminal))
            .count()
    }

    /// The first production that `cell` can reduce.
    pub fn conflict_span(self, cell: &Dispute) -> Span {
        let reduced = cell.left.iter().find_map(|action| action.production());
        reduced
            .map(|production| self.language.grammar.productions[production].span)
            .unwrap_or_default()
    }

    pub fn conflict_line(self, cell: &Dispute) -> usize {
        self.language.grammar.line(self.conflict_span(cell))
    }

    /// The items of `state` that give `action` for `terminal`.
    pub fn items_behind(self, state: StateId, terminal: TerminalId, action: Action) -> Vec<Item> {
        let items = self.table.items(state).into_iter();
        items.filter(|&item| self.table.gives(item, action, terminal)).collect()
    }
}
