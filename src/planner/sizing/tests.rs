use fastrand::Rng;

use super::by_rule::spare;
use super::least::Sizing;
use super::*;
use crate::model::testing::*;
use crate::model::{Flow, FlowId, Network, Rational, Schedule, Stop};

const CAPACITY: u32 = 8;

fn size(network: &Network, schedule: &Schedule) -> Sizing {
    let activations = schedule.activations(network.links.len());
    let none_given = vec![None; network.flows.len()];
    least(network, &activations, none_given, None, &Stop::default())
}

fn total(slices: &[Vec<Rational>]) -> Rational {
    slices.iter().flatten().sum()
}

#[test]
fn section_2_2_needs_80_and_64() {
    for (slots, known) in [(&[0, 2, 3, 1][..], 80), (&[0, 2, 0, 2, 0, 2, 3, 1], 64)] {
        let sized = size(&two_hop_example(10), &one_by_one(slots));
        assert_eq!(total(&sized.slices), known.into());
    }
}

#[test]
fn a_short_deadline_widens_a_slice() {
    // Gaps of 1 and 3: the three slots' arrivals leave 3 − w behind, and one more joins them. Any w
    // from 2 keeps that at 3. With gaps of 3, 3 and 1 in 7 slots, 3 − w is left before the second
    // long gap, so a deadline of 3 needs w = 3.
    let mut network = line(1, 10);
    add_flow(&mut network, 0, 1, 1, 3);
    let slices_under = |slots: &[usize]| size(&network, &one_by_one(slots)).slices;
    assert_eq!(slices_under(&[0, 0, 1, 1]), [[2.into()]]);
    assert_eq!(slices_under(&[0, 0, 1, 1, 0, 1, 1]), [[3.into()]]);
}

fn is_on_time(schedule: &Schedule, flow: &Flow, widths: &[Rational]) -> bool {
    replayed_delay(schedule, flow, widths).is_some_and(|delay| delay <= flow.deadline)
}

/// All whole widths that serve a flow of two hops, and leave room for another.
fn widths_that_serve(schedule: &Schedule, flow: &Flow) -> Vec<[u32; 2]> {
    let mut pairs = Vec::new();
    for first in 1..CAPACITY {
        for second in 1..CAPACITY {
            if is_on_time(schedule, flow, &[first.into(), second.into()]) {
                pairs.push([first, second]);
            }
        }
    }
    pairs
}

/// The least total of whole widths for two flows over the same two hops, by trying all.
fn least_by_enumeration(network: &Network, schedule: &Schedule) -> Option<Rational> {
    let of_second_flow = widths_that_serve(schedule, &network.flows[1]);
    let mut totals = Vec::new();
    for one in widths_that_serve(schedule, &network.flows[0]) {
        for other in &of_second_flow {
            let first_link = one[0] + other[0];
            let second_link = one[1] + other[1];
            if first_link <= CAPACITY && second_link <= CAPACITY {
                totals.push(first_link + second_link);
            }
        }
    }
    totals.into_iter().min().map(Rational::from)
}

#[test]
fn whole_widths_match_a_full_enumeration() {
    let mut widened = 0;
    let mut refused = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut network = line(2, CAPACITY);
        network.whole_packets = true;
        for _ in 0..2 {
            let rate = Rational::ratio(rng.u32(2..5), 3);
            add_flow(&mut network, 0, 2, rate, rng.u64(6..10));
        }
        let mut slots = [0, 0, 0, 0, 2, 2, 2, 2, 1];
        rng.shuffle(&mut slots);
        let schedule = one_by_one(&slots);
        let known = least_by_enumeration(&network, &schedule);

        let Sizing { slices, is_exact } = size(&network, &schedule);
        assert!(is_exact);
        let serves = is_on_time(&schedule, &network.flows[0], &slices[0])
            && is_on_time(&schedule, &network.flows[1], &slices[1])
            && !spare(&network, &slices).iter().any(Rational::is_negative);
        if !serves {
            assert_eq!(known, None, "seed {seed}");
            refused += 1;
            continue;
        }
        assert_eq!(known, Some(total(&slices)), "seed {seed}");
        if slices[0] != narrowest(&network, &schedule.activations(4), FlowId::new(0)) {
            widened += 1;
        }
    }
    assert!(widened > 5 && refused > 5, "{widened} {refused}");
}
