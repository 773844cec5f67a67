use fastrand::Rng;

use super::*;
use crate::model::testing::*;
use crate::model::{FlowId, Network, Offset, Rational, Service, Source, Trip, Trips};
use crate::queues::{Proposal, verify};

/// The worst delay of packets that arrive in these slots, each on the first free trip.
fn played(trips: &[Trip], frame: u64, arrivals: impl Iterator<Item = u64>) -> u64 {
    let mut coming = (0..).flat_map(|round| {
        trips
            .iter()
            .map(move |trip| (round * frame + trip[0][0], round * frame + trip[0][1]))
    });
    let delay = |arrival| coming.find(|&(start, _)| start >= arrival).unwrap().1 - arrival + 1;
    arrivals.map(delay).max().unwrap()
}

#[test]
fn delays_are_those_of_a_plain_replay() {
    let mut stable = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let frame = rng.u64(2..14);
        let length = rng.u64(1..4);
        let trips: Vec<Trip> = (0..frame)
            .filter(|_| rng.bool())
            .map(|start| vec![vec![start, start + length]])
            .collect();
        let (above, below, packets, burst) =
            (rng.u64(2..30), rng.u64(1..4), rng.u64(1..3), rng.u64(..3));
        let source = Source::periodic(&Rational::ratio(above, below), packets.into());
        let timetable = Timetable::new(&trips, frame as usize, &source);
        assert_eq!(
            timetable.is_some(),
            trips.len() as u64 * above >= packets * frame * below
        );
        let Some(timetable) = timetable else { continue };
        stable += 1;
        let batches = |from: u64| {
            (0..200 * packets).map(move |packet| from + packet / packets * above / below)
        };
        let offset = rng.u64(..20);
        assert_eq!(
            timetable.worst_delay(Some(offset)).slots,
            played(&trips, frame, batches(offset)),
            "seed {seed}"
        );

        let bursty =
            Timetable::new(&trips, frame as usize, &source.with_burst(burst.into())).unwrap();
        let greedy = |from| played(&trips, frame, (0..burst).map(|_| from).chain(batches(from)));
        let worst = (0..frame).map(greedy).max().unwrap();
        assert_eq!(bursty.worst_delay(None).slots, worst, "seed {seed}");
        assert_eq!(
            bursty.worst_journey(None).unwrap().stages[0].slots,
            worst,
            "seed {seed}"
        );
    }
    assert!(stable > 200, "{stable}");
}

/// A mote behind a relay, which loses a fifth of the tries of the first hop.
fn relay() -> Network {
    let mut network = line(2, 1);
    network.service = Service::Cells;
    network.links[0].pdr = Rational::ratio(4, 5);
    network.cells.reliability = Rational::ratio(99, 100);
    add_flow(&mut network, 0, 2, Rational::ratio(1, 20), 30);
    add_flow(&mut network, 1, 2, Rational::ratio(1, 20), 30);
    network
}

fn breaches(network: &Network, mote: Trip, relay: Trip) -> Vec<&'static str> {
    let trips = [mote, relay].map(|trip| Trips {
        offset: None,
        trips: vec![trip],
    });
    match verify(
        network,
        Proposal::of_trips(10, network.routes(), trips.into()),
    ) {
        Ok(_) => Vec::new(),
        Err(violated) => violated
            .breaches
            .iter()
            .map(|breach| breach.kind.name())
            .collect(),
    }
}

#[test]
fn each_rule_has_its_breach() {
    let mut network = relay();
    let good = || vec![vec![8, 9, 11], vec![12]];
    assert_eq!(breaches(&network, good(), vec![vec![5]]), [""; 0]);
    assert_eq!(
        breaches(&network, vec![vec![8, 9], vec![12]], vec![vec![5]]),
        ["unreliable"]
    );
    assert_eq!(
        breaches(&network, vec![vec![8, 9, 12], vec![11]], vec![vec![5]]),
        ["trips"]
    );
    // The mote's packet may have reached the relay by slot 10, and would take this cell.
    assert_eq!(breaches(&network, good(), vec![vec![0]]), ["packets-meet"]);
    assert_eq!(breaches(&network, good(), vec![vec![8]]), ["interference"]);
    network.reserved_slots = vec![5];
    assert_eq!(breaches(&network, good(), vec![vec![5]]), ["reserved-slot"]);
    // It just misses slot 8, and arrives in slot 22.
    network.flows[0].deadline = 13;
    assert_eq!(breaches(&network, good(), vec![vec![4]]), ["late"]);
    network.cells.max_tries = 2;
    assert_eq!(breaches(&network, good(), vec![vec![4]]), ["tries"]);
}

#[test]
fn a_timed_flow_waits_only_from_its_offset() {
    let mut network = relay();
    network.flows.truncate(1);
    network.flows[0].cells.offset = Offset::Auto;
    let trips = Trips {
        offset: Some(7),
        trips: vec![vec![vec![8, 9, 11], vec![12]]],
    };
    let plan = verify(
        &network,
        Proposal::of_trips(10, network.routes(), vec![trips.clone()]),
    )
    .unwrap();
    assert_eq!(plan.worst_delay(FlowId::new(0)), Some(6));
    assert_eq!(
        plan.reliability(FlowId::new(0)),
        Some(Rational::ratio(124, 125))
    );
    assert_eq!(best_offset(&trips.trips, 10, &network.flows[0].source), 8);
    network.flows[0].cells.offset = Offset::At(3);
    assert!(
        verify(
            &network,
            Proposal::of_trips(10, network.routes(), vec![trips])
        )
        .is_err()
    );
}
