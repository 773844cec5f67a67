use fastrand::Rng;

use super::*;
use crate::model::testing::*;
use crate::model::{
    FlowId, LinkId, Losses, Network, Offset, Rational, Schedule, Service, Source, Trip, Trips,
};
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
        let (numerator, denominator, packets, burst) =
            (rng.u64(2..30), rng.u64(1..4), rng.u64(1..3), rng.u64(..3));
        let source = Source::periodic(&Rational::ratio(numerator, denominator), packets.into());
        let queue = TripQueue::new(&trips, frame as usize, &source);
        assert_eq!(
            queue.is_some(),
            trips.len() as u64 * numerator >= packets * frame * denominator
        );
        let Some(queue) = queue else { continue };
        stable += 1;
        let batches = |from: u64| {
            (0..200 * packets).map(move |packet| from + packet / packets * numerator / denominator)
        };
        let offset = rng.u64(..20);
        assert_eq!(
            queue.worst_delay(Some(offset)).slots,
            played(&trips, frame, batches(offset)),
            "seed {seed}"
        );

        let bursty =
            TripQueue::new(&trips, frame as usize, &source.with_burst(burst.into())).unwrap();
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
    network.links[0].losses = Losses::of_pdr(Rational::ratio(4, 5));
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

/// Those of the mote's flow alone, in a frame of 20 slots.
fn breaches_alone(
    network: &Network,
    trips: Vec<Trip>,
    edit: impl Fn(&mut Vec<Vec<LinkId>>),
) -> Vec<String> {
    let trips = Trips {
        offset: None,
        trips,
    };
    let mut proposal = Proposal::of_trips(20, network.routes(), vec![trips]);
    let mut slots = proposal.schedule.slots().to_vec();
    edit(&mut slots);
    proposal.schedule = Schedule::new(slots);
    let breaches = verify(network, proposal)
        .err()
        .into_iter()
        .flat_map(|violated| violated.breaches);
    breaches
        .map(|breach| format!("{}: {}", breach.kind.name(), breach.message))
        .collect()
}

fn mote_alone() -> Network {
    let mut network = relay();
    network.flows.truncate(1);
    network
}

#[test]
fn the_schedule_must_be_exactly_the_cells_of_the_trips() {
    let network = mote_alone();
    let trip = || vec![vec![vec![1, 2, 3], vec![4]]];
    assert_eq!(breaches_alone(&network, trip(), |_| {}), [""; 0]);
    assert_eq!(
        breaches_alone(&network, trip(), |slots| slots[9].push(LinkId::new(0))),
        ["stray-cells: slot 9: n0 -> n1 is in the schedule, but in no trip"]
    );
    assert_eq!(
        breaches_alone(&network, trip(), |slots| slots[4].clear()),
        ["stray-cells: slot 4: n1 -> n2 is in a trip, but not in the schedule"]
    );
}

#[test]
fn all_trips_of_a_flow_must_have_the_same_tries() {
    let trips = vec![
        vec![vec![1, 2, 3], vec![4]],
        vec![vec![11, 12, 13], vec![14, 15]],
    ];
    assert_eq!(
        breaches_alone(&mote_alone(), trips, |_| {}),
        ["trips: flow f0 has trips with different tries at a hop"]
    );
}

#[test]
fn too_few_trips_make_a_queue_grow() {
    let mut network = mote_alone();
    // 20 slots bring 20 / 19 packets.
    network.flows[0].source = Source::fluid(Rational::ratio(1, 19));
    assert_eq!(
        breaches_alone(&network, vec![vec![vec![1, 2, 3], vec![4]]], |_| {}),
        ["unstable: flow f0 has 1 trip a frame, and needs 2, so its queue grows for ever"]
    );
}

#[test]
fn no_offset_is_better_than_the_best() {
    let mut stable = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let frame = rng.u64(2..12);
        let starts = (0..frame).filter(|_| rng.bool());
        let trips: Vec<Trip> = starts.map(|slot| vec![vec![slot, slot + 1]]).collect();
        let (numerator, denominator) = (rng.u64(2..20), rng.u64(1..4));
        let source = Source::periodic(&Rational::ratio(numerator, denominator), Rational::ONE);
        if TripQueue::new(&trips, frame as usize, &source).is_none() {
            continue;
        }
        let delay = |offset: u64| {
            let arrivals = (0..200).map(|batch| offset + batch * numerator / denominator);
            played(&trips, frame, arrivals)
        };
        let best = best_offset(&trips, frame as usize, &source);
        assert_eq!(
            Some(delay(best)),
            (0..2 * frame).map(delay).min(),
            "seed {seed}"
        );
        stable += 1;
    }
    assert!(stable > 200, "{stable}");
}
