//! Why a cell of the ACTION or the GOTO table holds what it does, and where a lookahead came from.

use super::Automaton;
use crate::diagnosis::strings::Which;
use crate::grammar::{NonterminalId, Parser, ProductionId, Symbol, TerminalId};
use crate::lr::{self, Action, Item, StateId};
use crate::report::of_grammar::names;
use crate::report::of_grammar::why::{self, Answer};

impl Automaton<'_> {
    /// The state with this number and the symbol of this name, or else what to try.
    pub fn cell_named(
        self,
        number: &str,
        name: Option<&str>,
    ) -> Result<(StateId, Option<Symbol>), String> {
        let state = self.table.all_states().find(|state| number.parse() == Ok(state.index()));
        let state = state
            .ok_or(format!("the states are numbered 0 to {}", self.table.states().len() - 1))?;
        let symbol = name.map(|name| match names::terminal(self.language, name) {
            Ok(terminal) => terminal
                .map(Symbol::Terminal)
                .ok_or("the table has no column for the empty string".into()),
            Err(why) => names::rule(self.language, name).map(Symbol::Nonterminal).map_err(|_| why),
        });
        Ok((state, symbol.transpose()?))
    }

    /// About one cell, or with no `symbol` about the state's items.
    pub fn answers(self, state: StateId, symbol: Option<Symbol>) -> Vec<Answer> {
        match symbol {
            None => vec![self.about_items(state)],
            Some(Symbol::Nonterminal(rule)) => vec![self.about_goto(state, rule)],
            Some(Symbol::Terminal(terminal)) => self.about_action(state, terminal),
        }
    }

    fn about_items(self, state: StateId) -> Answer {
        let (words, rules, items) =
            (&self.language.words, &self.table.rules, self.table.items(state));
        let row = |(at, &item): (usize, &Item)| {
            let reason = match self.table.symbol(state) {
                _ if at >= self.table.kernel(state).len() => {
                    format!(
                        "by closure: {} stands after a dot above",
                        words.rule(rules.grammar.lhs(item.production))
                    )
                }
                Some(symbol) => {
                    format!("in the kernel: the dot has moved over {}", words.symbol(symbol))
                }
                None => "the first item".into(),
            };
            vec![self.item(item), reason]
        };
        Answer::of_rows(
            true,
            format!("State {state} has these items"),
            items.iter().enumerate().map(row).collect(),
        )
    }

    fn about_goto(self, state: StateId, rule: NonterminalId) -> Answer {
        let (name, symbol) = (self.language.words.rule(rule), Some(Symbol::Nonterminal(rule)));
        let Some(to) = self.table.goto(state, rule) else {
            return Answer::of_rows(
                false,
                format!("GOTO[{state}, {name}] is empty: no item has {name} after its dot"),
                Vec::new(),
            );
        };
        let waiting = self
            .table
            .items(state)
            .into_iter()
            .filter(|&item| self.table.rules.next(item) == symbol);
        let rows = waiting.map(|item| {
            vec![self.item(item), format!("becomes {} in state {to}", self.item(item.advanced()))]
        });
        Answer::of_rows(true, format!("GOTO[{state}, {name}] is {to}"), rows.collect())
    }

    fn about_action(self, state: StateId, terminal: TerminalId) -> Vec<Answer> {
        let (table, name) = (self.table, self.language.words.terminal(terminal));
        let (cell, dispute) = (format!("ACTION[{state}, {name}]"), table.dispute(state, terminal));
        let own = Vec::from_iter(table.own_action(state, terminal));
        let actions = dispute.map_or(&own, |dispute| &dispute.actions);
        let mut rows = Vec::new();
        for &action in actions {
            let reason = match action {
                Action::Shift(_) => format!("gives {action}: {name} stands after the dot"),
                Action::Reduce(_) => {
                    format!("gives {action}: it is complete, and {name} may follow")
                }
                Action::Accept => "gives acc: the start symbol is complete".into(),
            };
            rows.extend(
                self.items_behind(state, terminal, action)
                    .into_iter()
                    .map(|item| vec![self.item(item), reason.clone()]),
            );
        }
        for &(production, ruling) in dispute.iter().flat_map(|dispute| &dispute.rulings) {
            rows.push(vec!["precedence".into(), self.placed_ruling(terminal, production, ruling)]);
        }
        if dispute.is_some_and(|dispute| dispute.is_conflict()) {
            rows.push(vec![
                "conflict".into(),
                "a shift wins, and else the earliest production".into(),
            ]);
        }
        if actions.is_empty() {
            let complete =
                table.items(state).into_iter().filter(|&item| table.rules.next(item).is_none());
            rows.push(vec![format!("No item has {name} after its dot.")]);
            rows.extend(complete.map(|item| {
                vec![self.item(item), format!("is complete, but {name} can't follow it here")]
            }));
        }
        let claim =
            match (self.cell(state, Symbol::Terminal(terminal)), table.default_action(state)) {
                (empty, Some(default)) if empty.is_empty() => {
                    format!("{cell} is empty, so the state's default {default} is taken")
                }
                (empty, None) if empty.is_empty() => format!("{cell} is empty, which is an error"),
                (content, _) => format!("{cell} is {content}"),
            };
        let reduced = actions.iter().filter_map(|action| action.production());
        let origins =
            reduced.flat_map(|production| self.about_lookahead(state, production, terminal));
        [Answer::of_rows(!actions.is_empty(), claim, rows)].into_iter().chain(origins).collect()
    }

    /// Why `state` reduces `production` on `terminal`.
    fn about_lookahead(
        self,
        state: StateId,
        production: ProductionId,
        terminal: TerminalId,
    ) -> Vec<Answer> {
        let (language, rules) = (self.language, &self.table.rules);
        let (item, name) = (
            Item { production, dot: rules.rhs(production).len() as u16 },
            language.words.terminal(terminal),
        );
        let (claim, rule) = (
            format!("{name} is a lookahead of {}", self.item(item)),
            language.grammar.lhs(production),
        );
        let chain = match self.table.parser {
            Parser::Slr => {
                return why::answers(language, rule, Some(terminal), Some(Which::Follow));
            }
            Parser::Lalr | Parser::Lr1 => {
                lr::origin(self.table, state, item, terminal).unwrap_or_default()
            }
            _ => {
                return vec![Answer::of_rows(
                    true,
                    format!("{claim}, since LR(0) reduces on every token"),
                    Vec::new(),
                )];
            }
        };
        let row = |(state, item): (StateId, Item)| {
            let (called, rest) = (
                rules.next(item).map_or("", |s| language.words.symbol(s)),
                rules.rest(item.advanced()),
            );
            let reason = match rest {
                _ if rules.sets.starts_with(rest, terminal) => {
                    format!("{name} can come right after {called}")
                }
                _ if item.production == rules.start => format!("the input may end after {called}"),
                [] => format!("{called} comes last, so it has this item's lookaheads"),
                _ => format!(
                    "what comes after {called} can vanish, so it has this item's lookaheads"
                ),
            };
            vec![format!("state {state}: {}", self.item(item)), reason]
        };
        vec![Answer::of_rows(true, claim, chain.into_iter().map(row).collect())]
    }
}
