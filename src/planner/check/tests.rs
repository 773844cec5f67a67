//! Trips that are found within a file's own schedule.

use fastrand::Rng;

use super::check_own;
use crate::model::{FlowId, Network, Stop};
use crate::planner::{Control, Options, Outcome, solve};
use crate::{config, report};

fn checked(text: &str) -> Outcome {
    let network = config::load(&format!("service: cells\n{text}"), "").unwrap();
    check_own(&network, &Stop::default()).unwrap()
}

fn kinds(outcome: &Outcome) -> Vec<&'static str> {
    report::reasons(outcome)
        .iter()
        .map(|reason| reason.kind)
        .collect()
}

/// A mote behind a relay. Two tries of the first hop deliver 99%.
fn relay(deadline: u64, schedule: &str) -> Outcome {
    checked(&format!(
        "links: [{{from: m, to: r, pdr: 0.9}}, [r, gw], [gw, x]]
flows: [{{name: f, from: m, to: gw, period: 50, deadline: {deadline}, reliability: 0.99}}]
schedule: {schedule}"
    ))
}

#[test]
fn every_cell_becomes_a_try_where_it_can() {
    let outcome = relay(
        50,
        "[[], [m -> r], [m -> r], [m -> r], [r -> gw], [r -> gw]]",
    );
    let plan = outcome.verdict.guaranteed().unwrap();
    let flow = FlowId::new(0);
    assert_eq!(
        plan.trips(flow).unwrap().trips,
        [[vec![1, 2, 3], vec![4, 5]]]
    );
    // It just misses slot 1, and its last try is in slot 11.
    assert_eq!((plan.worst_delay(flow), outcome.changes), (Some(10), None));
}

#[test]
fn a_cell_that_no_packet_uses_is_counted_and_still_interferes() {
    let outcome = relay(50, "[[m -> r], [m -> r], [r -> gw], [gw -> x]]");
    assert_eq!(outcome.changes.unwrap().removed, 1);
    assert!(
        report::meaning(&outcome).ends_with("without 1 cell of the schedule that no packet uses")
    );
    let outcome = relay(50, "[[m -> r], [m -> r], [r -> gw, gw -> x]]");
    assert_eq!(kinds(&outcome), ["interference"]);
}

#[test]
fn a_schedule_that_does_not_serve_says_how_near_it_came() {
    // Whichever cell a trip starts in, a packet that just misses it takes 5 slots or more.
    assert_eq!(
        kinds(&relay(4, "[[m -> r], [m -> r], [r -> gw]]")),
        ["late", "trips"]
    );
    assert_eq!(
        kinds(&relay(50, "[[m -> r], [r -> gw]]")),
        ["unreliable", "trips"]
    );
    let reasons = report::reasons(&relay(50, "[[m -> r], [m -> r]]"));
    assert_eq!(reasons.len(), 1);
    assert!(
        reasons[0]
            .message
            .starts_with("flow f takes r -> gw, which has no cell")
    );
}

#[test]
fn a_spare_cell_in_which_a_packet_may_wait_is_a_breach() {
    // The packet of `own` would leave the relay in slot 1, and not in 2.
    let outcome = checked(
        "links: [[m, r], [r, gw], [x, y]]
flows:
  - {name: own, from: m, to: gw, period: 9, deadline: 9, trips: [[[0], [2]]]}
  - {name: other, from: x, to: y, period: 9, deadline: 9}
schedule: [[m -> r, x -> y], [r -> gw], [r -> gw]]",
    );
    assert_eq!(kinds(&outcome), ["stray-cells"]);
}

#[test]
fn an_automatic_offset_need_not_be_the_start_of_a_trip() {
    // Batches 3 and 4 slots apart. Only those of slots 2 and 5 both wait a slot at most.
    let outcome = checked(
        "frame: 7\nlinks: [[a, b]]
flows: [{name: f, from: a, to: b, period: 7/2, offset: auto, deadline: 2, trips: [[[3]], [[5]]]}]",
    );
    let plan = outcome.verdict.guaranteed().unwrap();
    assert_eq!(plan.trips(FlowId::new(0)).unwrap().offset, Some(2));
}

/// A tree of motes that report to its root, some at any moment and some at an offset.
fn random_tree(rng: &mut Rng) -> Network {
    let mut links = String::new();
    let mut flows = String::new();
    for node in 1..rng.usize(3..9) {
        let (parent, pdr) = (rng.usize(..node), rng.u32(80..=100));
        links += &format!("  - {{from: n{node}, to: n{parent}, pdr: {pdr}/100}}\n");
        let period = 60 << rng.u32(..2);
        let offset = ["", ", offset: auto", ", offset: 7"][rng.usize(..3)];
        flows += &format!(
            "  - {{name: f{node}, from: n{node}, to: n0, period: {period}, \
             deadline: {period}{offset}}}\n"
        );
    }
    let text = format!("service: cells\nreliability: 0.99\nlinks:\n{links}flows:\n{flows}");
    config::load(&text, "").unwrap()
}

#[test]
fn trips_are_found_again_in_the_cells_of_a_plan() {
    let options = Options {
        first: true,
        ways_out: false,
        effort: 0.05,
        ..Options::default()
    };
    let (mut planned, mut found) = (0, 0);
    for seed in 0..60 {
        let mut network = random_tree(&mut Rng::with_seed(seed));
        let outcome = solve(&network, &options, &Control::default());
        let Some(plan) = outcome.verdict.guaranteed() else {
            continue;
        };
        network.schedule = Some(plan.schedule().clone());
        let checked = check_own(&network, &Stop::default()).unwrap();
        planned += 1;
        found += u32::from(checked.verdict.guaranteed().is_some());
    }
    assert!(
        planned >= 50 && 100 * found >= 95 * planned,
        "{found} of {planned}"
    );
}
