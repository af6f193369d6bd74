//! The nodes of the parse as it stands, for a Tree pane that can't read its rows off the steps one by one: bottom-up a
//! parent comes after its children, and in the user's own text helper rules are left out.
//!
//! They are worked out from a fixed number of the latest steps, so a frame costs the same however long the run is.

use crate::grammar::Grammar;
use crate::machine::Step;
use crate::session::Session;
use crate::timeline::{Interest, Record};
use crate::tree::{Forest, Node, Placed};

/// How many of the parser's steps are taken. Far into a run it is fewer, since each seek then runs them again.
const STEPS: usize = 12_000;
const STEPS_FAR: usize = 3_000;
const FAR: Step = 40_000;
/// Top-down, this many entries of the stack are shown as still to come.
const PENDING: usize = 200;

pub(super) struct Grove {
    /// Parents first. An entry of the stack has for its step the cursor's, plus one, plus its depth in the stack.
    pub nodes: Vec<Placed>,
    /// The first step that was looked at, if earlier ones were not.
    pub since: Option<Step>,
}

impl Grove {
    /// With `is_spliced`, the children of a helper rule are its parent's.
    pub fn of(session: &Session, is_spliced: bool) -> Self {
        let (language, cursor) = (&session.setup().language, session.cursor());
        let most = if cursor < FAR { STEPS } else { STEPS_FAR };
        let mut records: Vec<_> =
            session.timeline().standing_up_to(cursor, Interest::Parser).take(most).collect();
        let since = records.get(most - 1).map(|first| first.step);
        records.reverse();
        let mut nodes = match language.lr {
            Some(_) => {
                let mut forest = Forest::default();
                records
                    .iter()
                    .for_each(|record| forest.grow(&language.grammar, record.step, &record.event));
                forest.walk().collect()
            }
            None => top_down(session, &records),
        };
        if is_spliced {
            splice(&language.grammar, &mut nodes);
        }
        Self { nodes, since }
    }
}

fn top_down(session: &Session, records: &[Record]) -> Vec<Placed> {
    // The depths of the topmost entries of the stack. One that was pushed before the first record counts as a root.
    let (mut depths, mut nodes) = (Vec::<usize>::new(), Vec::new());
    for Record { step, event, effect, .. } in
        records.iter().filter(|record| record.event.backs_up_to().is_none())
    {
        let kept = depths.len().saturating_sub(effect.popped.max(1));
        let depth = depths.get(kept).copied().unwrap_or(0);
        nodes.extend(Node::of(event).map(|node| Placed { node, step: *step, depth }));
        depths.truncate(depths.len().saturating_sub(effect.popped));
        depths.extend(std::iter::repeat_n(depth + usize::from(event.is_move()), effect.pushed));
    }
    let machine = session.machine();
    let pending =
        (session.cursor() + 1..).zip(machine.symbols()).take(PENDING.min(machine.height() - 1));
    nodes.extend(pending.map(|(step, symbol)| Placed {
        node: Node::Unreached(symbol),
        step,
        depth: depths.pop().unwrap_or(0),
    }));
    nodes
}

fn splice(grammar: &Grammar, nodes: &mut Vec<Placed>) {
    // The depths of the helpers that the node is under.
    let mut helpers = Vec::new();
    nodes.retain_mut(|placed| {
        helpers.truncate(helpers.partition_point(|&depth| depth < placed.depth));
        let is_helper = placed.node.symbol(grammar).is_some_and(|symbol| grammar.is_helper(symbol));
        match is_helper {
            true => helpers.push(placed.depth),
            false => placed.depth -= helpers.len(),
        }
        !is_helper
    });
}
