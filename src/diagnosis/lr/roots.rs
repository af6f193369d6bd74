//! Groups conflicts by their root: the rules that they would reduce to. One mistake in a rule makes a conflict in
//! each state that can end it, for each token that can follow it.

use std::collections::{BTreeMap, BTreeSet};

use super::causes::Finding;
use super::cures::{self, Cure};
use super::trials::Trials;
use crate::grammar::NonterminalId;
use crate::lr::Table;
use crate::progress;

#[derive(Debug)]
pub(crate) struct Root {
    pub rules: Vec<NonterminalId>,
    /// The indices of its findings, with the one that is best explained first.
    pub members: Vec<usize>,
    /// How many conflicts those are, as bison counts them.
    pub count: usize,
    pub cure: Option<Cure>,
}

/// The roots of the `findings` about `table`, the largest first.
pub(crate) fn roots(table: &Table, findings: &[Finding]) -> Vec<Root> {
    let _stage = progress::stage("Trying cures");
    let mut groups = BTreeMap::<BTreeSet<NonterminalId>, Vec<usize>>::new();
    for (at, finding) in findings.iter().enumerate() {
        let reduced = finding.dispute.left.iter().filter_map(|action| action.production());
        groups
            .entry(reduced.map(|production| table.rules.grammar.lhs(production)).collect())
            .or_default()
            .push(at);
    }
    let root = |(rules, mut members): (BTreeSet<_>, Vec<usize>)| {
        let clarity = |&at: &usize| {
            let (finding, shown) = (&findings[at], findings[at].shown().first());
            (
                shown.is_none_or(|example| example.defies_precedence),
                finding.cause,
                shown.map(|example| example.tokens.len()),
            )
        };
        let best = (0..members.len()).min_by_key(|&at| clarity(&members[at])).unwrap_or(0);
        members[..=best].rotate_right(1);
        let count = members.iter().flat_map(|&at| findings[at].dispute.counts()).sum();
        Root { rules: rules.into_iter().collect(), members, count, cure: None }
    };
    let mut roots: Vec<Root> = groups.into_iter().map(root).collect();
    roots.sort_by_key(|root| (std::cmp::Reverse(root.count), root.members[0]));
    let mut trials = Trials::new(table);
    let examples =
        findings.iter().flat_map(|finding| finding.examples.iter().chain(finding.shown()));
    trials.accepted =
        examples.filter(|example| example.is_accepted).map(|example| &example.tokens[..]).collect();
    let mut merged = Vec::<Root>::new();
    for root in roots {
        let members: Vec<&Finding> = root.members.iter().map(|&at| &findings[at]).collect();
        let cure = cures::best(&mut trials, &root.rules, &members);
        // Conflicts that one edit cures come from one mistake.
        let is_same = |other: &&mut Root| cure.is_some() && other.cure == cure;
        match merged.iter_mut().find(is_same) {
            Some(same) => {
                same.members.extend(root.members);
                same.rules.extend(
                    root.rules
                        .into_iter()
                        .filter(|rule| !same.rules.contains(rule))
                        .collect::<Vec<_>>(),
                );
                same.count += root.count;
            }
            None => merged.push(Root { cure, ..root }),
        }
    }
    merged.sort_by_key(|root| std::cmp::Reverse(root.count));
    merged
}
