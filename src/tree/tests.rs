use proptest::prelude::*;

use super::{Node, Outline, for_each};
use crate::machine::{Machine, Nesting, ParserRecovery, Settings};
use crate::testing::{language, seeded, setup, top_down_setup};

#[test]
fn nodes_come_parents_first_and_each_is_placed_under_its_parent() {
    let language = language("S -> A S b | ε\nA -> a");
    let machine = Machine::new(setup(&language, "a a b", Settings::default()));
    let (mut outline, mut rows) = (Outline::default(), Vec::new());
    let placed = for_each(&machine, |node| {
        let name =
            node.symbol(&language.grammar).map_or("ε", |symbol| language.grammar.name(symbol));
        let mark = if matches!(node, Node::Unreached(_)) { "?" } else { "" };
        rows.push(format!("{}{name}{mark}", outline.place(&language.grammar, node).1.len()));
        Ok::<_, ()>(())
    });
    assert_eq!((placed, rows.join(" ").as_str()), (Ok(()), "0S 1A 2a 1S 2A 3a 2S 3ε 2b 1b?"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_nesting_that_a_stack_entry_carries_is_that_of_its_place_in_the_outline(setup in top_down_setup()) {
        prop_assume!(setup.settings.parser != ParserRecovery::Repair);
        let (language, mut machine) = (setup.language.clone(), Machine::new(setup));
        // For each ancestor: its nesting, and whether its last child continues a list.
        let (mut outline, mut path) = (Outline::default(), Vec::<(Nesting, bool)>::new());
        loop {
            let top = machine.top();
            let Some(event) = machine.step().filter(|event| !event.is_rebuild()) else { break };
            for node in Node::of(&event).iter().flat_map(|node| node.with_empty_child(&language.grammar)) {
                let ancestors = outline.place(&language.grammar, node).1;
                if matches!(node, Node::Empty | Node::Discarded(_)) {
                    continue;
                }
                path.truncate(ancestors.len());
                let nesting = path.last().zip(ancestors.last()).map_or(Nesting::default(), |(&(above, is_list), parent)| {
                    above.child(is_list && parent.children_left == 0)
                });
                prop_assert_eq!(top.nesting, nesting);
                path.push((nesting, node.production().is_some_and(|production| language.analysis.continues_list[production])));
            }
        }
    }
}
