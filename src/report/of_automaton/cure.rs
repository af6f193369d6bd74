//! A cure for conflicts, in the terms of the grammar's own tool.

use super::Automaton;
use crate::diagnosis::lr::{Cause, Cure, Finding, Ranking, Remedy};
use crate::grammar::{
    Grouping, NonterminalId, Notation, Parser, ProductionId, Symbol, TerminalId, Tool,
};
use crate::source::{listed, visible};

/// The name that advice gives to a new level of precedence under all others.
const LOWEST: &str = "LOWEST";

impl Automaton<'_> {
    /// What to do, and what that was seen to remove.
    pub(super) fn cure(self, cure: Option<&Cure>, finding: &Finding) -> String {
        let total: usize = self.table.conflict_counts().iter().sum();
        let Some(Cure { remedy, removes }) = cure else {
            return format!(
                "none of those that were tried removes a conflict. {}",
                self.rewriting(finding)
            );
        };
        let effect = match (total, total - removes) {
            (1, _) => "That removes the conflict".into(),
            (2, 0) => "That removes both conflicts".into(),
            (_, 0) => format!("That removes all {total} conflicts"),
            _ => format!("That removes {removes} of the {total} conflicts"),
        };
        format!("{}. {effect}", self.remedy(remedy))
    }

    /// What is left to do by hand, where no edit that was tried helps.
    fn rewriting(self, finding: &Finding) -> String {
        let (grammar, words) = (&self.language.grammar, &self.language.words);
        let reduced = finding.dispute.left.iter().filter_map(|action| action.production());
        let rules: Vec<_> =
            reduced.take(3).map(|production| words.rule(grammar.lhs(production))).collect();
        let is_bison = grammar.notation == Notation::Yacc;
        match (finding.cause, &rules[..]) {
            (Cause::Ambiguous, [one, other, ..]) if one != other => {
                format!(
                    "One text fits both {one} and {other}: make one rule of the two, or take that text out of one"
                )
            }
            (Cause::Ambiguous, _) => {
                "Rewrite the rules so that only one of the two trees is left".into()
            }
            _ => {
                let aside =
                    if is_bison { ", or let `%glr-parser` follow both actions" } else { "" };
                format!("Give {} a token of its own to end with{aside}", listed(rules, "or"))
            }
        }
    }

    fn tool(self) -> Option<Tool> {
        self.language.grammar.generator.as_ref().map(|generator| generator.wishes.tool)
    }

    /// `expr → expr + expr (line 4)`.
    fn placed(self, production: ProductionId) -> String {
        let grammar = &self.language.grammar;
        format!(
            "{} (line {})",
            self.language.words.production(production),
            grammar.line(grammar.productions[production].span)
        )
    }

    fn remedy(self, remedy: &Remedy) -> String {
        let (grammar, words) = (&self.language.grammar, &self.language.words);
        match remedy {
            Remedy::Parser(Parser::Lr1) if self.tool().is_some() && self.table.parser == Parser::Lalr => {
                "add the line `%define lr.type ielr`, which keeps those states apart; --parser lr1 runs that".into()
            }
            Remedy::Parser(parser) => format!("use {}, with --parser {}", parser.title(), parser.name()),
            Remedy::MoveActions(moves) => listed(moves.iter().map(|&(helper, by)| self.moved(helper, by)), "and"),
            Remedy::Remove(productions) => {
                let all = listed(productions.iter().map(|&production| self.placed(production)), "and");
                format!("remove {all}. The language stays the same, since other productions derive all that {} adds", if productions.len() == 1 { "it" } else { "each" })
            }
            Remedy::Inline(rules) => {
                let named = rules.iter().map(|&rule| format!("{} (line {})", words.rule(rule), grammar.line(grammar.nonterminals[rule].span)));
                let (alternatives, it_is) = if rules.len() == 1 { ("its", "it is") } else { ("their", "they are") };
                format!("inline {}: write {alternatives} alternatives out wherever {it_is} used, so that the parser need not decide so early", listed(named, "and"))
            }
            Remedy::Rank(ranking) => self.ranking(ranking),
        }
    }

    fn moved(self, helper: NonterminalId, by: usize) -> String {
        let grammar = &self.language.grammar;
        let from_it = |production| {
            let rhs = grammar.rhs(production);
            Some(&rhs[rhs.iter().position(|&symbol| symbol == Symbol::Nonterminal(helper))? + 1..])
        };
        let after = grammar.production_ids().find_map(from_it).unwrap_or_default();
        let place = match by < after.len() {
            true => format!("past {}", self.language.words.sequence(&after[..by])),
            false => "to the end of its rule".into(),
        };
        format!(
            "move the action at {} {place}",
            grammar.source.place(grammar.nonterminals[helper].span.start)
        )
    }

    /// The token as a rule of the file has it, such as `'+'` or `PLUS`.
    fn as_written(self, terminal: TerminalId) -> String {
        let grammar = &self.language.grammar;
        let mut uses = grammar
            .productions
            .iter()
            .flat_map(|production| production.rhs.iter().zip(&production.places));
        let written = uses
            .find(|(symbol, _)| **symbol == Symbol::Terminal(terminal))
            .map(|(_, &place)| grammar.source.slice(place));
        written.map_or(self.language.words.terminal(terminal).into(), |text| {
            visible::escaped(text).into()
        })
    }

    /// A line of precedence, as the tool writes it.
    fn level(self, grouping: Grouping, names: &[String]) -> String {
        let keyword = grouping.keyword();
        match self.tool() {
            Some(Tool::Cup) => format!("`precedence {keyword} {};`", names.join(", ")),
            Some(Tool::Ply) => {
                let names: String = names
                    .iter()
                    .map(|name| format!(", '{}'", name.trim_matches(['\'', '"'])))
                    .collect();
                format!("`('{keyword}'{names})`")
            }
            _ => format!("`%{keyword} {}`", names.join(" ")),
        }
    }

    fn ranking(self, Ranking { grouping, tokens, like, lowest }: &Ranking) -> String {
        let has_levels = !self.language.grammar.levels.is_empty();
        let place = |side: &str| {
            if has_levels {
                format!(" {side} the other lines of precedence")
            } else {
                String::new()
            }
        };
        let names: Vec<_> = tokens.iter().map(|&token| self.as_written(token)).collect();
        let mut steps = Vec::new();
        if !lowest.is_empty() {
            let all = listed(lowest.iter().map(|&production| self.placed(production)), "and");
            steps.push(format!("end {all} with `%prec {LOWEST}`"));
            let grammar = &self.language.grammar;
            let is_declared = grammar
                .levels
                .iter()
                .take(1)
                .flatten()
                .any(|&member| grammar.source.slice(member).contains(LOWEST));
            steps.extend((!is_declared).then(|| {
                format!("add {}{}", self.level(Grouping::Never, &[LOWEST.into()]), place("before"))
            }));
        }
        if !names.is_empty() {
            let place =
                if has_levels || lowest.is_empty() { place("after") } else { " after it".into() };
            steps.push(format!("add {}{place}", self.level(*grouping, &names)));
        }
        steps.extend(like.iter().map(|&(production, token)| {
            format!("end {} with `%prec {}`", self.placed(production), self.as_written(token))
        }));
        let aside = match grouping {
            Grouping::Left if names.len() > 1 => {
                ". Then give each level a line of its own, the loosest first"
            }
            Grouping::Left if has_levels && !names.is_empty() => {
                ". A later line binds tighter, so move it to where it belongs"
            }
            Grouping::Left => "",
            _ if names.is_empty() => "",
            _ => ". This keeps the shift, and says that it is meant",
        };
        steps.join("; ") + aside
    }
}
