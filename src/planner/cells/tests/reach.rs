//! Networks that have a plan and no slack.

use super::planted::planted;
use super::{as_cells, guaranteed, plan};
use crate::model::testing::{add_flow, line};
use crate::model::{FrameLimit, Losses, Network, Offset, Rational, Source};

#[test]
fn cases_built_around_a_plan_are_never_impossible_and_98_in_100_are_planned() {
    let mut missed = Vec::new();
    for seed in 0..200 {
        let outcome = plan(planted(seed).network());
        assert_ne!(outcome.verdict.name(), "impossible", "seed {seed}");
        if outcome.verdict.guaranteed().is_none() {
            missed.push(seed);
        }
    }
    assert!(missed.len() <= 4, "{missed:?}");
}

/// A line with a flow from end to end for each period, batch and deadline.
fn line_with(hops: usize, flows: &[[u64; 3]]) -> Network {
    let mut network = as_cells(line(hops, 1));
    for (index, &[period, packets, deadline]) in flows.iter().enumerate() {
        add_flow(&mut network, 0, hops, 1, deadline);
        network.flows[index].source = Source::periodic(&period.into(), packets.into());
    }
    network
}

/// The first link loses half, and the flows need so many tries of it.
fn need_tries(network: &mut Network, tries: u32) {
    network.links[0].losses = Losses::of_pdr(Rational::ratio(1, 2));
    network.cells.reliability = Rational::ONE - Rational::ratio(1, 1 << tries);
}

fn worst_delays(network: &Network) -> Vec<u64> {
    let outcome = plan(network);
    let delay = |flow| guaranteed(&outcome).worst_delay(flow).unwrap();
    network.flow_ids().map(delay).collect()
}

#[test]
fn a_batch_may_leave_over_several_frames() {
    // The frame holds one trip of 2 slots, so the third packet starts 6 slots after the first.
    let mut network = line_with(2, &[[9, 3, 8]]);
    network.frame = FrameLimit::Exactly(3);
    network.flows[0].cells.offset = Offset::Auto;
    assert_eq!(worst_delays(&network), [8]);
}

#[test]
fn two_flows_may_fill_a_link_with_batches_that_take_two_frames() {
    // Each has one trip of 2 slots. The first flow may just miss its own, and wait 3 slots more.
    let mut network = line_with(1, &[[8, 2, 9], [8, 2, 6]]);
    need_tries(&mut network, 2);
    network.frame = FrameLimit::AtMost(4);
    network.flows[1].cells.offset = Offset::Auto;
    assert_eq!(worst_delays(&network), [9, 6]);
}

#[test]
fn a_timed_flow_may_have_a_period_that_does_not_divide_the_frame() {
    // Packets come in slots 3 and 7 of the frame, by turns. One trip of 5 slots starts in either.
    let mut network = line_with(1, &[[12, 1, 9]]);
    need_tries(&mut network, 5);
    network.frame = FrameLimit::Exactly(8);
    network.flows[0].cells.offset = Offset::At(3);
    assert_eq!(worst_delays(&network), [9]);
}

#[test]
fn a_burst_may_take_uneven_trips_between_reserved_slots() {
    // Two packets that come in slot 1 leave in slots 4 and 5.
    let mut network = line_with(1, &[[5, 1, 5]]);
    network.flows[0].source.burst = Rational::ONE;
    network.frame = FrameLimit::Exactly(5);
    network.reserved_slots = vec![1, 2, 3];
    assert_eq!(worst_delays(&network), [5]);
}

#[test]
fn with_no_frame_limit_trips_may_crowd_after_the_reserved_slots() {
    // A packet of slot 0 leaves in slot 6, and the trips then catch up.
    let mut network = line_with(1, &[[2, 1, 7]]);
    network.reserved_slots = (0..6).collect();
    assert_eq!(worst_delays(&network), [7]);
}
