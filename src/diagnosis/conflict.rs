//! Gathers conflicted cells that have one cause: the same productions, competing in the same way.

use rustc_hash::FxHashMap;

use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use crate::machine::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Two productions can start with the token, or both can vanish.
    FirstFirst,
    /// One production can start with the token, and another can vanish before it.
    FirstFollow,
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Kind::FirstFirst => "FIRST/FIRST",
            Kind::FirstFollow => "FIRST/FOLLOW",
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub rule: NonterminalId,
    pub kind: Kind,
    /// The productions in conflict, starting with the one that is taken by default.
    pub productions: Vec<ProductionId>,
    /// How many of the productions, from the first, consume the token. The others vanish.
    pub consumers: usize,
    /// The terminals whose cells have this conflict. There is always at least one.
    pub terminals: Vec<TerminalId>,
}

pub(crate) fn conflicts(language: &Language) -> Vec<Conflict> {
    let Language { grammar, analysis, .. } = language;
    let mut conflicts: Vec<Conflict> = Vec::new();
    let mut by_cause = FxHashMap::default();
    for (rule, terminal) in analysis.table.conflicts() {
        let productions = analysis.table.cell(rule, terminal);
        let consumers =
            productions.partition_point(|&p| analysis.sets.starts_with(grammar.rhs(p), terminal));
        let at = *by_cause.entry((productions, consumers)).or_insert_with(|| {
            let kind = if consumers == 1 { Kind::FirstFollow } else { Kind::FirstFirst };
            conflicts.push(Conflict {
                rule,
                kind,
                productions: productions.into(),
                consumers,
                terminals: Vec::new(),
            });
            conflicts.len() - 1
        });
        conflicts[at].terminals.push(terminal);
    }
    conflicts
}
