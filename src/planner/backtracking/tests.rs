//! Small networks with no slack, which are known to have a plan.

use fastrand::Rng;

use crate::config::load;
use crate::model::{FrameLimit, Network, Rational, Schedule, Stop, testing};
use crate::planner::{Control, Options, Verdict, sizing, solve};
use crate::queues::{Proposal, verify};
use crate::routing::{PathFinder, planted};

/// Up to three flows on random paths. `None` if the network that was drawn has too many hops.
fn small_network(rng: &mut Rng) -> Option<Network> {
    let mut network = testing::random_network(rng);
    network.flows.truncate(3);
    network.whole_packets = rng.u8(..5) == 0;
    let mut finder = PathFinder::new(&network);
    for flow in &mut network.flows {
        let costs: Vec<u64> = (0..network.links.len())
            .map(|_| 1 << rng.u32(..8))
            .collect();
        flow.route = finder.cheapest(flow.ends, |link| Some(costs[link]))?.1;
        flow.deadline = 100_000;
        if rng.u8(..3) > 0 {
            flow.source = testing::random_source(rng);
        }
    }
    (network.hop_count() <= 7).then_some(network)
}

/// The deadlines are the delays of a random schedule, and the capacities its least slices.
fn built_around_a_plan(mut network: Network, rng: &mut Rng) -> Network {
    let mut slots = testing::random_schedule(&network, rng).slots().to_vec();
    for _ in 0..rng.usize(..3) {
        let first_open = network.reserved_slots.last().map_or(0, |last| last + 1);
        let slot = rng.usize(first_open..=slots.len());
        slots.insert(slot, Vec::new());
        network.reserved_slots.push(slot);
    }
    let schedule = Schedule::new(slots);
    let activations = schedule.activations(network.links.len());
    let mut slices = Vec::new();
    for flow in network.flow_ids() {
        let mut widths = sizing::narrowest(&network, &activations, flow);
        for width in &mut widths {
            *width = network.usable_width(&*width * Rational::ratio(rng.u32(2..5), 2));
        }
        slices.push(widths);
    }
    for link in network.used_links() {
        network.links[link].capacity = 100_000.into();
    }
    let roomy = Proposal::new(&network, schedule, slices, None);
    let known = verify(&network, roomy.clone()).unwrap();
    for flow in network.flow_ids() {
        network.flows[flow].deadline = known.worst_delay(flow).unwrap();
    }
    let known = sizing::tightened(&network, roomy, &Stop::default()).unwrap();
    for link in network.used_links() {
        network.links[link].capacity = known.reserved(link).clone();
    }
    let limits = [
        FrameLimit::Any,
        FrameLimit::AtMost(known.frame()),
        FrameLimit::Exactly(known.frame()),
    ];
    network.frame = limits[rng.usize(..3)];
    network.channels = rng.bool().then(|| known.channels().needed().max(1));
    assert!(verify(&network, known.proposal()).is_ok());
    if rng.bool() {
        return planted::freed(network);
    }
    network
}

#[test]
fn small_cases_with_no_slack_are_planned() {
    const CASES: usize = 200;
    let options = Options {
        first: true,
        ways_out: false,
        ..Options::default()
    };
    let rng = &mut Rng::with_seed(1);
    let mut missed = 0;
    for _ in 0..CASES {
        let small = std::iter::repeat_with(|| small_network(rng))
            .flatten()
            .next();
        let network = built_around_a_plan(small.unwrap(), rng);
        match solve(&network, &options, &Control::default()).verdict {
            Verdict::Guaranteed(_) => {}
            Verdict::NotFound { .. } => missed += 1,
            other => panic!("{}: {network:?}", other.name()),
        }
    }
    // Annealing alone misses 3 of these.
    assert!(missed <= 1, "{missed}");
}

#[test]
fn the_one_detour_and_the_one_order_that_serve_are_found() {
    // The direct link is too slow. A deadline of 4 then needs the two hops to alternate, in a frame
    // of 3 that starts with its reserved slot, and each to send 3 slots' worth.
    let text = "{routing: planned, max_frame: 3, reserved_slots: [0], capacity: 6,
        links: [{from: a, to: c, capacity: 1}, [a, b], [b, c]],
        flows: [{name: f, from: a, to: c, rate: 2, deadline: 4}]}";
    let network = load(text, "").unwrap();
    let plan = super::find(&network, 0, 1_000_000, &Stop::default()).unwrap();
    let names = |slot: &Vec<_>| slot.iter().map(|&link| network.link_name(link)).collect();
    let slots: Vec<String> = plan.schedule().slots().iter().map(names).collect();
    assert_eq!(slots, ["", "a -> b", "b -> c"]);
    assert_eq!(*plan.total_width(), 12.into());
}
