//! Cells against hand calculation, and against the verifier.

use fastrand::Rng;

use super::{Fate, Playback};
use crate::model::{self, FlowId, Losses, Network, Offset, Rational, Source, Stop, Trips, testing};
use crate::queues::{Proposal, verify};
use crate::simulate::{FlowRun, Queueing, Service, Settings, simulate};

fn service<'a>(network: &'a Network, frame: usize, trips: &'a [Trips]) -> Service<'a> {
    let proposal = Proposal::of_trips(frame, network.routes(), trips.to_vec());
    Service::new(network, &proposal.schedule, &proposal.paths)
}

fn run(service: &Service, queueing: Queueing, seed: u64, slots: u64) -> Vec<FlowRun> {
    let flows: Vec<FlowId> = service.network.flow_ids().collect();
    let settings = Settings {
        queueing,
        seed,
        slots: Some(slots),
    };
    let simulation = simulate(service, &flows, &settings, &Stop::default(), &|_| {});
    simulation.unwrap().flows
}

/// A line on which each flow starts at its node, ends at the last, and has a period of 10.
fn line(hops: usize, starts: &[usize]) -> Network {
    let mut network = testing::line(hops, 1);
    network.service = model::Service::Cells;
    for &start in starts {
        testing::add_flow(&mut network, start, hops, Rational::ratio(1, 10), 100_000);
    }
    network
}

fn timed(offset: u64, trip: &[&[u64]]) -> Trips {
    Trips {
        offset: Some(offset),
        trips: vec![trip.iter().map(|tries| tries.to_vec()).collect()],
    }
}

fn delays(run: &FlowRun) -> Vec<(u64, u64)> {
    run.tally.delays.counts().collect()
}

#[test]
fn a_packet_that_is_not_held_takes_the_cell_of_another() {
    let network = line(1, &[0, 0]);
    let trips = [timed(1, &[&[7]]), timed(2, &[&[2]])];
    let service = service(&network, 10, &trips);
    let held = run(&service, Queueing::Sliced, 0, 100);
    assert_eq!([delays(&held[0]), delays(&held[1])], [[(7, 10)], [(1, 10)]]);
    let free = run(&service, Queueing::Shared, 0, 100);
    assert_eq!([delays(&free[0]), delays(&free[1])], [[(2, 10)], [(6, 10)]]);
    assert_eq!(free[1].tally.greatest_queue(), 2.into());
}

#[test]
fn each_try_halves_what_is_left() {
    let mut network = line(1, &[0]);
    network.links[0].losses = Losses::of_pdr(Rational::ratio(1, 2));
    let trips = [timed(8, &[&[8, 9, 12]])];
    let runs = run(&service(&network, 10, &trips), Queueing::Sliced, 1, 80_000);
    let tally = &runs[0].tally;
    assert_eq!((tally.sent, tally.unfinished()), (8000, 0));
    let [(1, first), (2, second), (5, third)] = delays(&runs[0])[..] else {
        panic!("{tally:?}");
    };
    let counted = [first, second, third, tally.lost];
    for (counted, expected) in counted.into_iter().zip([4000, 2000, 1000, 1000]) {
        assert!(counted.abs_diff(expected) < 180, "{counted} for {expected}");
    }
    assert_eq!(tally.tries, [first + 2 * second + 3 * (third + tally.lost)]);
}

#[test]
fn a_playback_shows_the_run_that_is_counted() {
    let mut network = line(2, &[0]);
    network.links[0].losses = Losses::of_pdr(Rational::ratio(1, 2));
    let trips = [timed(1, &[&[2, 3], &[5]])];
    let service = service(&network, 10, &trips);
    let tally = run(&service, Queueing::Sliced, 3, 500).remove(0).tally;
    let watched = [FlowId::new(0)];
    let slots: Vec<_> = Playback::new(&service, &watched, 3)
        .unwrap()
        .take(500)
        .collect();
    let at_source: Vec<u64> = slots[..3].iter().map(|flows| flows[0][0].waiting).collect();
    assert_eq!(at_source, [0, 1, 1]);
    let count = |wanted| {
        let hops = slots.iter().flatten().flatten();
        hops.filter(|hop| hop.attempt == Some(wanted)).count() as u64
    };
    assert_eq!(count((2, Fate::Dropped)), tally.lost);
    assert_eq!(count((1, Fate::Delivered(5))), 50 - tally.lost);
    assert!(tally.lost > 0);
}

#[test]
fn trips_that_are_out_of_shape_leave_packets_unfinished() {
    let network = line(2, &[0, 0]);
    let trips = [Trips::default(), timed(0, &[&[25]])];
    for queueing in [Queueing::Sliced, Queueing::Shared] {
        for flow in run(&service(&network, 10, &trips), queueing, 0, 1000) {
            assert!(flow.tally.sent > 0);
            assert_eq!(flow.tally.unfinished(), flow.tally.sent);
        }
    }
}

/// Trips at random slots, most of which the verifier refuses.
fn random_plan(rng: &mut Rng) -> (Network, usize, Vec<Trips>) {
    let hops = rng.usize(1..4);
    let mut network = line(hops, &[0, rng.usize(..hops)]);
    network.cells.reliability = Rational::ratio(1, 1000);
    for link in network.link_ids() {
        network.links[link].losses = Losses::of_pdr(Rational::ratio(rng.u32(4..=10), 10));
    }
    let frame = rng.u64(15..40);
    let mut all = Vec::new();
    for flow in &mut network.flows {
        let (count, packets) = (rng.u64(1..3), rng.u64(1..3));
        let spare = rng.u64(..2) * rng.u64(..20);
        let period = Rational::ratio(frame * packets + spare, count);
        flow.source = Source::periodic(&period, packets.into());
        let offset = rng.bool().then(|| rng.u64(..frame));
        match offset {
            Some(slot) => flow.cells.offset = Offset::At(slot),
            None => flow.source.burst = rng.u64(..3).into(),
        }
        let tries: Vec<usize> = flow.route.iter().map(|_| rng.usize(1..4)).collect();
        let trips = (0..count)
            .map(|_| random_trip(rng, frame, &tries))
            .collect();
        all.push(Trips { offset, trips });
    }
    (network, frame as usize, all)
}

fn random_trip(rng: &mut Rng, frame: u64, tries: &[usize]) -> model::Trip {
    let mut slot = rng.u64(..frame);
    let mut next = || {
        let taken = slot;
        slot += rng.u64(1..3);
        taken
    };
    let hops = tries.iter();
    hops.map(|&tries| (0..tries).map(|_| next()).collect())
        .collect()
}

#[test]
fn a_guaranteed_plan_is_never_late_and_delivers_its_share() {
    let (mut flows, mut tight) = (0, 0);
    for seed in 0..500 {
        let (network, frame, trips) = random_plan(&mut Rng::with_seed(seed));
        let proposal = Proposal::of_trips(frame, network.routes(), trips.clone());
        let Ok(plan) = verify(&network, proposal) else {
            continue;
        };
        let service = service(&network, frame, &trips);
        for FlowRun { flow, tally, .. } in run(&service, Queueing::Sliced, seed, 20_000) {
            let (greatest, worst) = (tally.delays.greatest(), plan.worst_delay(flow));
            assert!(greatest <= worst, "seed {seed}");
            assert_eq!(tally.unfinished(), 0, "seed {seed}");
            let share = plan.reliability(flow).unwrap().to_f64();
            let expected = share * tally.sent as f64;
            let deviation = (expected * (1.0 - share)).sqrt();
            let miss = (tally.arrived() as f64 - expected).abs();
            assert!(miss <= 4.0 * deviation + 2.0, "seed {seed}: {tally:?}");
            flows += 1;
            tight += u32::from(greatest == worst);
        }
    }
    assert!(flows > 200 && 2 * tight > flows, "{tight} of {flows}");
}

#[test]
fn a_packet_that_can_still_be_on_time_is_not_yet_due() {
    // Packets come in slots 0, 10 and 20. The run ends while the third waits for slot 29.
    for (deadline, not_yet_due) in [(10, 1), (9, 0)] {
        let mut network = line(1, &[0]);
        network.flows[0].deadline = deadline;
        let trips = [timed(0, &[&[9]])];
        let settings = Settings {
            slots: Some(25),
            ..Settings::default()
        };
        let stop = Stop::default();
        let after_sending = |done: f64| {
            if done == 1.0 {
                stop.cancel();
            }
        };
        let service = service(&network, 10, &trips);
        let ended = simulate(
            &service,
            &[FlowId::new(0)],
            &settings,
            &stop,
            &after_sending,
        );
        let tally = &ended.unwrap().flows[0].tally;
        assert_eq!([tally.unfinished(), tally.not_yet_due], [1, not_yet_due]);
    }
}
