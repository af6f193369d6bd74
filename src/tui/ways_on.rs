//! At a syntax error: the places in the grammar's file where an expected token could have been taken.
//!
//! The mistake in a grammar is often at one of them, while the parser's own place may be far off, since it has
//! finished all the rules that it could.

use crate::grammar::{Production, Symbol};
use crate::report::of_run::faults::Fault;
use crate::timeline::Interest;
use crate::tui::scene::Scene;

/// Bottom-up, the states of at most this many steps before the error are looked at.
const STEPS: usize = 200;

/// Their offsets, the innermost first. There are none if the cursor is not at a syntax error.
pub(super) fn ways_on(scene: Scene) -> Vec<usize> {
    let (session, language) = (scene.session, scene.language());
    let Some(error) = session.event().filter(|event| event.is_syntax_error()) else {
        return Vec::new();
    };
    let (grammar, sets) = (&language.grammar, &language.analysis.sets);
    let (expected, mut places) = (Fault::new(session.machine(), error).expected, Vec::new());
    // Notes what can come next in `production` from its symbol at `index`, and says whether it can end there.
    let mut go_on = |production: &Production, index: usize| {
        let rest = production.rhs.get(index..).unwrap_or_default();
        let starts_one = |symbol: Symbol| {
            sets.first_of([symbol]).iter().any(|terminal| expected.contains(&terminal))
        };
        let next = sets.leading(rest).iter().zip(production.places.iter().skip(index));
        places.extend(next.filter(|next| starts_one(*next.0)).map(|next| next.1.start));
        sets.vanishes(rest)
    };
    match &language.lr {
        Some(table) => {
            let records = session.timeline().up_to(session.cursor(), Interest::Parser).take(STEPS);
            let cells = records
                .take_while(|record| record.event.consumed().is_none())
                .filter_map(|record| record.event.lr_cell());
            let states: Vec<_> =
                cells.filter(|cell| cell.1.terminal().is_some()).map(|cell| cell.0).collect();
            for item in states.into_iter().rev().flat_map(|state| table.kernel(state)) {
                if let Some(production) = grammar.productions.get(item.production.index()) {
                    go_on(production, item.dot.into());
                }
            }
        }
        None => {
            let calls = scene.derived.calls(session);
            let _ = calls.iter().enumerate().all(|(at, call)| {
                go_on(&grammar.productions[call.production], call.index + usize::from(at > 0))
            });
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    places.retain(|&place| seen.insert(place));
    places
}
