//! What a file of the yacc family tells its parser generator, besides rules and precedence.
//!
//! Only the bottom-up parsers read this. Recordings store it as it is, so its fields are kept for good,
//! and terminals, rules and productions are plain indices.

use serde::{Deserialize, Serialize};

use super::{
    Grammar, Nonterminal, NonterminalId, Parser, Production, ProductionId, Symbol, TerminalId,
};
use crate::limits;
use crate::source::{Diagnostic, Span};

/// Bison stands for all the tools that settle conflicts as yacc does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tool {
    #[default]
    Bison,
    Ply,
    Cup,
}

/// The values of `%define lr.type`, and `%glr-parser`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Algorithm {
    #[default]
    Lalr,
    Ielr,
    Canonical,
    Glr,
}

/// The values of `%define lr.default-reduction`: which states reduce on a token that they have no action for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DefaultReductions {
    Most,
    /// Only the states that have one reduction and no shift.
    Consistent,
    /// Only the state that accepts.
    Accepting,
}

/// What the file's declarations ask of the table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Wishes {
    pub tool: Tool,
    pub algorithm: Algorithm,
    /// The counts of `%expect` and `%expect-rr`.
    pub expect: Option<usize>,
    pub expect_rr: Option<usize>,
    pub default_reductions: Option<DefaultReductions>,
    pub keeps_unreachable_states: bool,
}

/// An action that makes a difference to the parse. Its code is never run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Code {
    pub production: usize,
    /// For a mid-rule action: how many of the production's symbols stand before it.
    pub after: Option<usize>,
    /// Where it starts and ends in the file.
    pub at: (usize, usize),
    /// Whether it has `yyerrok`, and whether it has `yyclearin`.
    pub errok: bool,
    pub clearin: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Generator {
    #[serde(flatten)]
    pub wishes: Wishes,
    /// The terminals in the order in which the file declares them. Bison numbers its states by this order.
    pub tokens: Vec<usize>,
    /// The productions that get no precedence from their last terminal, because of `%no-default-prec`
    /// or a `%prec` that names no level.
    pub unranked: Vec<usize>,
    /// The actions, in the file's order.
    pub actions: Vec<Code>,
    /// The first rule, if the reader has guessed another start symbol. The tool makes no such guess.
    pub start: Option<usize>,
    /// The reader's warning about that guess.
    #[serde(skip)]
    pub start_warning: Option<Diagnostic>,
}

impl Generator {
    /// Whether each index and place is one of `grammar`'s. A recording may hold anything.
    pub fn fits(&self, grammar: &Grammar) -> bool {
        let (rules, productions) = (grammar.nonterminals.len(), &grammar.productions);
        let is_sound = |code: &Code| {
            let has_place = |production: &Production| code.after <= Some(production.rhs.len());
            productions.get(code.production).is_some_and(has_place)
                && grammar.source.text.get(code.at.0..code.at.1).is_some()
        };
        self.tokens.iter().all(|&token| token < grammar.terminals.len())
            && self.start.is_none_or(|rule| rule < rules)
            && self.unranked.iter().all(|&production| production < productions.len())
            && self.actions.iter().all(is_sound)
    }
}

impl Grammar {
    /// The parser that the file's own tool builds, if the file is of the yacc family and that parser is
    /// deterministic.
    pub fn own_parser(&self) -> Option<Parser> {
        match self.generator.as_ref()?.wishes.algorithm {
            Algorithm::Lalr => Some(Parser::Lalr),
            Algorithm::Ielr | Algorithm::Canonical => Some(Parser::Lr1),
            Algorithm::Glr => None,
        }
    }

    /// The token `error` of a file of the yacc family, if it has one.
    pub fn error_token(&self) -> Option<TerminalId> {
        let is_ply = self.generator.as_ref()?.wishes.tool == Tool::Ply;
        self.terminal_ids().find(|&terminal| {
            self.is_error_token(terminal) || (is_ply && self.terminals[terminal].name == "error")
        })
    }

    /// The grammar as its own tool sees it. Each mid-rule action is a helper rule `$@N → ε`, numbered after
    /// all other productions, and the action is that production's.
    pub fn as_generated(&self) -> Result<Self, Diagnostic> {
        let mut grammar = self.clone();
        let Some(mut generator) = grammar.generator.take() else { return Ok(grammar) };
        for &production in &generator.unranked {
            grammar.productions[production].precedence = None;
        }
        if let Some(first) = generator.start.map(NonterminalId::new) {
            let [guessed, own] = [grammar.start, first]
                .map(|rule| format!("start {}", grammar.nonterminals[rule].name));
            (grammar.start, grammar.reading) = (first, grammar.reading.replace(&guessed, &own));
            grammar.warnings.retain(|warning| Some(warning) != generator.start_warning.as_ref());
        }
        for code in &mut generator.actions {
            let Some(after) = code.after.take() else { continue };
            let (span, owner) = (Span::new(code.at.0, code.at.1), code.production);
            let helper = grammar.add_action_rule(span, self.nonterminals.len())?;
            let production = &mut grammar.productions[owner];
            let at = after + production.rhs.len() - self.productions[owner].rhs.len();
            production.rhs.insert(at, Symbol::Nonterminal(helper));
            if at <= production.places.len() {
                production.places.insert(at, span);
            }
            code.production = grammar.productions.len() - 1;
        }
        Ok(Self { generator: Some(generator), ..grammar })
    }

    /// Adds the helper for the action at `span`. The file itself has `written` nonterminals.
    fn add_action_rule(&mut self, span: Span, written: usize) -> Result<NonterminalId, Diagnostic> {
        let (rules, productions) = (self.nonterminals.len(), self.productions.len());
        if rules >= limits::NONTERMINALS || productions >= limits::PRODUCTIONS {
            let message = format!(
                "with its mid-rule actions, the grammar is over the limit of {} nonterminals or {} productions",
                limits::NONTERMINALS,
                limits::PRODUCTIONS
            );
            return Err(Diagnostic::new(span, message).help("--parser ll passes over actions"));
        }
        let lhs = NonterminalId::new(rules);
        self.nonterminals.push(Nonterminal {
            name: format!("{ACTION_RULE}{}", rules - written + 1),
            productions: vec![ProductionId::new(productions)],
            span,
            helper: true,
        });
        let (rhs, places) = Default::default();
        self.productions.push(Production { lhs, rhs, places, span, precedence: None });
        Ok(lhs)
    }

    /// Whether `rule` stands for a mid-rule action.
    pub fn is_action_rule(&self, rule: NonterminalId) -> bool {
        let Nonterminal { name, helper, .. } = &self.nonterminals[rule];
        *helper && name.starts_with(ACTION_RULE)
    }
}

/// How the name of a mid-rule action's helper starts, as in bison's reports.
const ACTION_RULE: &str = "$@";
