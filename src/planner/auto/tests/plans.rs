//! The plans that the default planner finds.

use std::time::Duration;

use fastrand::Rng;

use super::support::{GRID, at_effort, plan, quick};
use crate::config;
use crate::model::testing::*;
use crate::model::{FlowId, FrameLimit, Network, Rational, Schedule, Stop};
use crate::planner::{Control, Goal, Method, Options, sizing, solve};
use crate::queues::{Guaranteed, Proposal, verify};

/// The schedule with slices of `rate × greatest gap`, which must serve.
fn sized_by_gaps(network: &Network, schedule: Schedule) -> Guaranteed {
    let slices = sizing::by_greatest_gap(network, &schedule.activations(network.links.len()));
    let proposal = Proposal::new(network, schedule, slices, None);
    verify(network, proposal).unwrap()
}

/// A random network under random limits, whose deadlines and capacities a random schedule only just
/// meets. So many slots of cables alone are put into that schedule, and reserved.
fn built_around_a_plan(seed: u64, reserved: usize) -> Network {
    let rng = &mut Rng::with_seed(seed);
    let whole_packets = rng.u8(..4) == 0;
    let mut network = random_network(rng);
    network.whole_packets = whole_packets;
    for flow in network.flows.iter_mut() {
        flow.deadline = 10_000;
    }
    for link in network.links.iter_mut() {
        link.capacity = 10_000.into();
    }
    let mut slots = random_schedule(&network, rng).slots().to_vec();
    for _ in 0..reserved {
        let first_open = network.reserved_slots.last().map_or(0, |last| last + 1);
        let slot = rng.usize(first_open..=slots.len());
        slots.insert(slot, used_cables(&network));
        network.reserved_slots.push(slot);
    }
    let known = sized_by_gaps(&network, Schedule::new(slots));
    for flow in network.flow_ids() {
        network.flows[flow].deadline = known.worst_delay(flow).unwrap();
    }
    for link in network.used_links() {
        network.links[link].capacity = known.reserved(link).clone();
    }
    let frame = known.frame();
    let limits = [
        FrameLimit::Any,
        FrameLimit::AtMost(frame),
        FrameLimit::Exactly(frame),
    ];
    network.frame = limits[rng.usize(..3)];
    if rng.bool() {
        network.channels = Some(known.channels().needed());
    }
    network
}

fn assert_passes_the_plain_replay(network: &Network, found: &Guaranteed, seed: u64) {
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let delay = replayed_delay(found.schedule(), flow, found.path(id).widths().unwrap());
        assert_eq!(delay, found.worst_delay(id), "seed {seed}");
        assert!(delay.unwrap() <= flow.deadline, "seed {seed}");
    }
    for &slot in &network.reserved_slots {
        let on_air = network.radio_links(&found.schedule().slots()[slot]);
        assert_eq!(on_air, [], "seed {seed}");
    }
    for slot in found.schedule().slots() {
        for &one in slot {
            for &other in slot {
                assert!(one == other || !interfere(network, one, other));
            }
        }
    }
}

#[test]
fn a_case_built_around_a_plan_is_never_impossible_and_its_plan_passes_the_plain_replay() {
    let mut planned = 0;
    for seed in 0..200 {
        let reserved = if seed < 120 { 0 } else { 1 + seed as usize % 3 };
        let network = built_around_a_plan(seed, reserved);
        let outcome = plan(&network, quick());
        let verdict = &outcome.verdict;
        let reasons = crate::report::reasons(&outcome);
        assert_ne!(verdict.name(), "impossible", "seed {seed}: {reasons:?}");
        let Some(found) = verdict.guaranteed() else {
            continue;
        };
        planned += 1;
        let bound = outcome.width_bound.as_ref().unwrap();
        assert!(bound <= found.total_width(), "seed {seed}");
        assert_passes_the_plain_replay(&network, found, seed);
    }
    assert!(planned >= 191, "{planned}");
}

#[test]
fn it_is_never_worse_than_ptss() {
    for seed in 0..60 {
        let network = random_network(&mut Rng::with_seed(seed));
        let options = Options {
            method: Method::Ptss,
            ..quick()
        };
        let by_ptss = plan(&network, options);
        let Some(published) = by_ptss.verdict.guaranteed() else {
            continue;
        };
        let outcome = plan(&network, at_effort(0.001));
        let total = outcome.verdict.guaranteed().unwrap().total_width();
        assert!(total <= published.total_width(), "seed {seed}");
    }
}

#[test]
fn it_reaches_the_optima_of_section_2_2() {
    for (deadline, least) in [(10, 64), (9, 64), (8, 66), (5, 80)] {
        let mut network = two_hop_example(deadline);
        network.frame = FrameLimit::AtMost(8);
        let outcome = plan(&network, at_effort(0.2));
        let total = outcome.verdict.guaranteed().unwrap().total_width();
        assert_eq!(*total, least.into(), "deadline {deadline}");
    }
}

#[test]
fn the_margin_goal_reaches_the_least_delay() {
    // Both flows can take 5 slots, and no schedule gives both 4.
    let network = two_hop_example(20);
    let options = Options {
        goal: Goal::Margin,
        ..at_effort(0.2)
    };
    let outcome = plan(&network, options);
    let found = outcome.verdict.plan().unwrap();
    let margins = network.flow_ids().filter_map(|flow| found.margin(flow));
    assert_eq!(margins.min(), Some(15));
}

#[test]
fn an_urgent_flow_gets_more_than_its_share_by_rate() {
    // The link gets 3 of the 8 slots. Gaps of 3, 3 and 2 need a width of 3 for this deadline, and
    // by rate it would be 2.8.
    let mut network = network(&[(0, 1), (2, 1)], 28);
    network.frame = FrameLimit::Exactly(8);
    add_flow(&mut network, 0, 1, 1, 3);
    add_flow(&mut network, 0, 1, 9, 100);
    add_flow(&mut network, 2, 1, 17, 100);
    let options = Options {
        first: true,
        ..at_effort(1.0)
    };
    let outcome = plan(&network, options);
    let found = outcome.verdict.guaranteed().unwrap();
    assert!(found.path(FlowId::new(0)).widths().unwrap()[0] >= Rational::from(3));
}

#[test]
fn a_long_frame_of_prime_length_is_reached_from_a_short_cycle() {
    let text = GRID.replace("deadline: 60", "deadline: 18");
    let mut network = config::load(&text, "grid").unwrap();
    network.frame = FrameLimit::Exactly(1009);
    let options = Options {
        first: true,
        ..at_effort(0.3)
    };
    let outcome = plan(&network, options);
    assert_eq!(outcome.verdict.plan().unwrap().frame(), 1009);
}

#[test]
fn a_replan_keeps_a_schedule_that_still_serves_and_mends_one_that_does_not() {
    let mut network = star(&[24; 12]);
    network.frame = FrameLimit::Exactly(24);
    let schedule = one_by_one(&[0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22].repeat(2));
    let before = sized_by_gaps(&network, schedule).saved();
    let changed_slots = |network: &Network| {
        let options = Options {
            from: Some(before.clone()),
            ..at_effort(1.0)
        };
        plan(network, options).changes.unwrap().slots
    };

    network.flows[0].deadline = 12;
    assert_eq!(changed_slots(&network), 0);
    // Each of the two gaps of 12 needs one more activation.
    network.flows[0].deadline = 7;
    assert_eq!(changed_slots(&network), 2);
}

#[test]
fn a_stopped_run_says_so_and_proves_nothing() {
    let control = Control {
        stop: Stop::after(Some(Duration::ZERO)),
        ..Control::default()
    };
    let outcome = solve(&star(&[3, 4, 5, 7]), &Options::default(), &control);
    assert_eq!(outcome.verdict.name(), "not-found");
    assert!(outcome.cut_short);
}
