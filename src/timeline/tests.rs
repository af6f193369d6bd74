use proptest::prelude::*;

use super::travel::{Arrival, Goal, Travel};
use super::*;
use crate::machine::{BottomUpEvent, EditEvent, Event, TopDownEvent};
use crate::testing::{any_setup, seeded, top_down_setup};

/// The machine after each number of steps, with what the last one did.
fn by_stepping(setup: &Setup) -> Vec<(Machine, Option<Record>)> {
    let mut machine = Machine::new(setup.clone());
    let mut moments = vec![(machine.clone(), None)];
    while let Some(record) = Record::of(&mut machine, Machine::step) {
        moments.push((machine.clone(), Some(record)));
    }
    moments
}

fn arrive(mut travel: Travel, timeline: &mut Timeline) -> Arrival {
    std::iter::repeat_with(|| travel.advance(timeline)).flatten().next().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn seeking_to_a_step_equals_stepping_there_also_back_through_recovery(
        setup in any_setup(),
        wanted in prop::collection::vec(any::<prop::sample::Index>(), 20),
    ) {
        let (moments, mut timeline) = (by_stepping(&setup), Timeline::new(setup));
        let troubles = moments.iter().filter(|(_, record)| record.is_some_and(|r| r.event.is_trouble()));
        for (machine, record) in wanted.iter().map(|at| at.get(&moments)).chain(troubles.rev().take(30)) {
            timeline.extend_to(machine.steps());
            let sought = timeline.moment(machine.steps());
            prop_assert!(sought.0 == *machine, "at step {}", machine.steps());
            prop_assert_eq!(sought.1, *record);
        }
    }

    #[test]
    fn searches_that_pass_over_intervals_miss_nothing(setup in any_setup(), from in any::<prop::sample::Index>()) {
        let (moments, mut timeline) = (by_stepping(&setup), Timeline::new(setup));
        let (machine, _) = from.get(&moments);
        let (step, height) = (machine.steps(), machine.height() / 2);
        type Test = Box<dyn Fn(&Record) -> bool>;
        let goals: [(Goal, Test); 3] = [
            (Goal::Error, Box::new(|record| record.event.is_error())),
            (Goal::UsedToken, Box::new(|record| matches!(record.event, Event::TopDown(TopDownEvent::Match { .. }) | Event::Edit(EditEvent::Discard { .. }) | Event::BottomUp(BottomUpEvent::Shift { .. } | BottomUpEvent::Clear { .. })))),
            (Goal::Stop(Vec::new(), Some(height)), Box::new(move |record| record.event.is_move() && record.height <= height)),
        ];
        for (goal, is_met) in goals {
            let met = || moments.iter().filter_map(|moment| moment.1).filter(&is_met).map(|record| record.step);
            let forward = met().find(|&at| at > step).map_or(Arrival::Missed(moments.len() as Step - 1), Arrival::At);
            prop_assert_eq!(arrive(Travel::Forward(step, goal.clone()), &mut timeline), forward);
            let backward = met().rfind(|&at| at < step).map_or(Arrival::Missed(0), Arrival::At);
            prop_assert_eq!(arrive(Travel::Backward(step, goal), &mut timeline), backward);
        }
    }

    #[test]
    fn each_stack_entry_leads_to_the_expansion_that_pushed_it(setup in top_down_setup(), at in any::<prop::sample::Index>()) {
        let mut timeline = Timeline::new(setup.clone());
        timeline.extend_to(Step::MAX);
        let machine = timeline.machine_at(at.index(timeline.known() as usize + 1) as Step);
        for (slot, symbol) in (1..machine.height()).rev().zip(machine.symbols()).take(12) {
            let pushed = match timeline.pusher(machine.steps(), slot) {
                Some(Record { event: Event::TopDown(TopDownEvent::Expand { production, .. }), height, .. }) => {
                    setup.language.grammar.rhs(production)[height - 1 - slot]
                }
                Some(record) if record.event.is_rebuild() && record.kept() <= slot => continue,
                _ => crate::grammar::Symbol::Nonterminal(setup.language.grammar.start),
            };
            prop_assert_eq!(pushed, symbol);
        }
    }
}
