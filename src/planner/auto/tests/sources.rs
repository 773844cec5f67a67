//! Periods, bursts and air time.

use fastrand::Rng;

use super::support::{plan, quick};
use crate::model::testing::*;
use crate::model::{FlowId, FrameLimit, Network, Rational, Schedule, Source, Stop};
use crate::planner::{Goal, Options, Verdict, check_own, sizing};
use crate::proofs::ProofKind;
use crate::queues::{Guaranteed, Proposal, verify};
use crate::report;

/// A random plan for random sources, in a network whose deadlines and capacities it only just
/// meets.
fn known_plan(seed: u64) -> Guaranteed {
    let rng = &mut Rng::with_seed(seed);
    let mut network = random_network(rng);
    network.whole_packets = rng.u8(..4) == 0;
    for flow in &mut network.flows {
        flow.source = random_source(rng);
        flow.deadline = 10_000;
    }
    for link in &mut network.links {
        link.capacity = 10_000.into();
    }
    let schedule = random_schedule(&network, rng);
    let mut slices = sizing::by_greatest_gap(&network, &schedule.activations(network.links.len()));
    for width in slices.iter_mut().flatten() {
        *width += &rng.u32(..3).into();
    }
    let roomy = verify(&network, Proposal::new(&network, schedule, slices, None)).unwrap();
    for flow in network.flow_ids() {
        network.flows[flow].deadline = roomy.worst_delay(flow).unwrap();
    }
    for link in network.used_links() {
        network.links[link].capacity = roomy.reserved(link).clone();
    }
    if rng.bool() {
        network.frame = FrameLimit::Exactly(roomy.frame());
    }
    verify(&network, roomy.proposal()).unwrap()
}

#[test]
fn a_case_built_around_a_plan_is_never_impossible_and_no_bound_passes_that_plan() {
    let mut planned = 0;
    for seed in 0..100 {
        let known = known_plan(seed);
        let outcome = plan(
            known.network(),
            Options {
                first: true,
                ..quick()
            },
        );
        let verdict = outcome.verdict.name();
        assert_ne!(verdict, "impossible", "seed {seed}");
        if let Some(bound) = &outcome.width_bound {
            assert!(bound <= known.total_width(), "seed {seed}");
            planned += 1;
        }
    }
    assert!(planned > 80, "{planned}");
}

#[test]
fn the_least_slices_of_a_known_schedule_serve_and_are_no_wider() {
    for seed in 0..100 {
        let known = known_plan(seed);
        let least = sizing::tightened(known.network(), known.proposal(), &Stop::default()).unwrap();
        assert!(least.total_width() <= known.total_width(), "seed {seed}");
    }
}

fn batches_on_a_line(hops: usize, deadline: u64) -> Network {
    let mut network = line(hops, 4);
    add_flow(&mut network, 0, hops, 1, deadline);
    network.flows[0].source = Source::periodic(&100.into(), 10.into());
    network
}

#[test]
fn a_batch_gets_the_slice_that_passes_it_in_time() {
    // Active every other slot, the link has 3 activations in any 7 slots.
    let mut network = batches_on_a_line(1, 7);
    network.schedule = Some(Schedule::new(vec![network.used_links(), Vec::new()]));
    let outcome = check_own(&network, &Stop::default()).unwrap();
    let plan = outcome.verdict.guaranteed().unwrap();
    assert_eq!(
        plan.path(FlowId::new(0)).widths().unwrap(),
        [Rational::ratio(10, 3)]
    );
    assert_eq!(plan.worst_delay(FlowId::new(0)), Some(6));
}

#[test]
fn a_burst_cannot_pass_faster_than_the_capacity_allows() {
    let kind = |hops, deadline| match plan(&batches_on_a_line(hops, deadline), quick()).verdict {
        Verdict::Impossible(proofs) => Some(proofs[0].kind()),
        _ => None,
    };
    // Ten packets take 3 slots of 4.
    assert_eq!(kind(1, 2), Some(ProofKind::BurstTooLarge));
    assert!(
        plan(&batches_on_a_line(1, 3), quick())
            .verdict
            .guaranteed()
            .is_some()
    );
    // The relay would need 3 slots in and 3 out in every 5.
    assert_eq!(kind(2, 6), Some(ProofKind::NodeOverloaded));
}

#[test]
fn a_schedule_that_is_too_thin_shows_a_queue_that_grows() {
    // 0.4 packets arrive in a slot and 1 leaves in 7, so it takes 2.8 activations.
    let mut network = line(1, 1);
    add_flow(&mut network, 0, 1, Rational::ratio(2, 5), 50);
    let mut slots = vec![Vec::new(); 7];
    slots[0] = network.used_links();
    network.schedule = Some(Schedule::new(slots));
    let outcome = check_own(&network, &Stop::default()).unwrap();
    assert_eq!(
        outcome.verdict.plan().unwrap().worst_delay(FlowId::new(0)),
        None
    );
    let reasons = report::reasons(&outcome);
    assert!(
        reasons[0]
            .message
            .ends_with("the link needs 3 of the 7 slots"),
        "{reasons:?}"
    );
}

#[test]
fn the_least_air_time_is_one_activation_for_each_deadline() {
    let for_airtime = || Options {
        goal: Goal::Airtime,
        ..quick()
    };
    let airtime = |network| {
        plan(&network, for_airtime())
            .verdict
            .guaranteed()
            .unwrap()
            .airtime()
    };
    assert_eq!(airtime(star(&[10, 20, 40])), Rational::ratio(7, 40));
    // Hops that follow each other closely need one activation in deadline − hops + 1 slots.
    let mut relay = line(3, 10);
    add_flow(&mut relay, 0, 3, Rational::ratio(1, 100), 22);
    assert_eq!(airtime(relay), Rational::ratio(3, 20));
}
