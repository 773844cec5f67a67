//! The simulator against hand calculation, a replay of every slot, and the verifier.

use std::collections::VecDeque;

use fastrand::Rng;

use super::arrivals::{Arrivals, keeps_to_limits};
use super::delays::Delays;
use super::engine::{Engine, Player};
use super::*;
use crate::model::{FlowId, LinkId, Network, Rational, Schedule, Source, Stop, testing};
use crate::queues::{Proposal, Slices, verify};

fn service<'a>(network: &'a Network, schedule: &Schedule, slices: Slices) -> Service<'a> {
    let proposal = Proposal::new(network, schedule.clone(), slices, None);
    Service::new(network, schedule, &proposal.paths)
}

fn run(network: &Network, schedule: &Schedule, slices: &Slices, settings: Settings) -> Simulation {
    let service = service(network, schedule, slices.clone());
    let flows: Vec<FlowId> = network.flow_ids().collect();
    simulate(&service, &flows, &settings, &Stop::default(), &|_| {}).unwrap()
}

fn for_slots(slots: u64) -> Settings {
    Settings {
        slots: Some(slots),
        ..Settings::default()
    }
}

/// One flow along a line.
fn line(hops: usize, source: Source) -> Network {
    let mut network = testing::line(hops, 10);
    testing::add_flow(&mut network, 0, hops, 1, 1000);
    network.flows[0].source = source;
    network
}

fn random_source(rng: &mut Rng) -> Source {
    let burst = Rational::ratio(rng.u32(..3) * rng.u32(..8), 2);
    let source = if rng.bool() {
        Source::fluid(Rational::ratio(rng.u32(1..8), rng.u32(2..20)))
    } else {
        let period = Rational::ratio(rng.u32(1..60), rng.u32(1..4));
        Source::periodic(&period, Rational::ratio(rng.u32(1..7), rng.u32(1..3)))
    };
    source.with_burst(burst)
}

/// Slices that keep up, some only just, on links that have room for them.
fn random_plan(rng: &mut Rng) -> (Network, Schedule, Slices) {
    let mut network = testing::random_network(rng);
    let schedule = testing::random_schedule(&network, rng);
    let activations = schedule.activations(network.links.len());
    let mut reserved = vec![Rational::ZERO; network.links.len()];
    let mut slices = Vec::new();
    for flow in &mut network.flows {
        flow.source = random_source(rng);
        flow.deadline = 1_000_000;
        let mut widths = Vec::new();
        for &link in &flow.route {
            let least = &flow.source.rate / activations.share(link);
            let width = least * Rational::ratio(rng.u32(2..6), 2);
            reserved[link] += &width;
            widths.push(width);
        }
        slices.push(widths);
    }
    for link in network.used_links() {
        network.links[link].capacity = reserved[link].clone();
    }
    (network, schedule, slices)
}

#[test]
fn random_traffic_keeps_to_its_limits_and_near_its_rate() {
    let mut rng = Rng::with_seed(1);
    let mut within = 0;
    for _ in 0..200 {
        let source = random_source(&mut rng);
        if !keeps_to_limits(&source) {
            // Then even one packet is too many, in a slot or soon after.
            let whole = |slots: u64| (&source.rate * Rational::from(slots)).ceil();
            assert!((1..20).any(|slots| whole(slots) > source.most_in(slots)));
            continue;
        }
        within += 1;
        let mut arrivals = Arrivals::new(&source, rng.u64(1..12), rng.fork());
        let drawn: Vec<_> = (0..300).map(|_| arrivals.draw()).collect();
        let mut total = Rational::ZERO;
        for (index, first) in drawn.iter().enumerate() {
            total += &(&first.size * Rational::from(first.batches));
            let mut brought = Rational::ZERO;
            for last in drawn[index..].iter().take(12) {
                brought += &(&last.size * Rational::from(last.batches));
                let limit = source.most_in(last.slot - first.slot + 1);
                assert!(brought <= limit, "{source:?}: {first:?} to {last:?}");
            }
        }
        let mean = total / Rational::from(drawn[299].slot - drawn[0].slot + 1);
        assert!(mean > &source.rate * Rational::ratio(4, 5), "{source:?}");
    }
    assert!(within > 100);
}

#[test]
fn a_burst_is_used_to_the_full() {
    let bucket = Source::fluid(Rational::ratio(1, 10)).with_burst(5.into());
    let batches = Source::periodic(&50.into(), 10.into()).with_burst(3.into());
    for (source, most) in [(bucket, 5), (batches, 13)] {
        let mut arrivals = Arrivals::new(&source, 4, Rng::with_seed(2));
        let drawn = (0..500).map(|_| arrivals.draw());
        let sizes = drawn.map(|arrival| arrival.batches * arrival.packets_a_batch());
        assert_eq!(sizes.max(), Some(most));
    }
}

#[test]
fn no_packet_within_its_limits_beats_the_guaranteed_delay() {
    let mut rng = Rng::with_seed(3);
    let mut compared = 0;
    let mut reached = 0;
    for seed in 0..80 {
        let (network, schedule, slices) = random_plan(&mut rng);
        let proposal = Proposal::new(&network, schedule.clone(), slices.clone(), None);
        let plan = verify(&network, proposal).unwrap();
        let settings = Settings {
            seed,
            ..for_slots(2000)
        };
        for run in run(&network, &schedule, &slices, settings).flows {
            assert_eq!(run.tally.unfinished(), 0);
            if !run.keeps_to_limits {
                continue;
            }
            let greatest = run.tally.delays.greatest().unwrap();
            let worst = plan.worst_delay(run.flow).unwrap();
            assert!(greatest <= worst, "seed {seed}: {greatest} > {worst}");
            let buffers = &plan.buffers(run.flow).unwrap().by_hop;
            for (queue, buffer) in run.tally.queues.iter().zip(buffers) {
                assert!(queue <= buffer, "seed {seed}: {queue} > {buffer}");
            }
            compared += 1;
            reached += usize::from(greatest == worst);
        }
    }
    assert!(compared > 150 && reached > 20, "{reached} of {compared}");
}

/// Single packets through queues of whole capacity, one slot at a time.
fn replayed(network: &Network, schedule: &Schedule, mut sources: Vec<Arrivals>) -> Vec<Delays> {
    let mut next: Vec<_> = sources.iter_mut().map(Arrivals::draw).collect();
    let mut queues = vec![VecDeque::new(); network.links.len()];
    let mut delays = vec![Delays::default(); sources.len()];
    for slot in 0..500 {
        for (flow, source) in sources.iter_mut().enumerate() {
            if next[flow].slot == slot {
                for _ in 0..next[flow].batches {
                    queues[network.flows[flow].route[0]].push_back((flow, 0, slot));
                }
                next[flow] = source.draw();
            }
        }
        let mut sent = Vec::new();
        for &link in &schedule.slots()[slot as usize % schedule.frame()] {
            let capacity = network.links[link].capacity.floor_u64() as usize;
            let count = capacity.min(queues[link].len());
            sent.extend(queues[link].drain(..count));
        }
        for (flow, hop, born) in sent {
            match network.flows[flow].route.get(hop + 1) {
                Some(&link) => queues[link].push_back((flow, hop + 1, born)),
                None => delays[flow].add(slot - born + 1, 1),
            }
        }
    }
    delays
}

#[test]
fn shared_queues_match_a_replay_of_every_slot() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..40 {
        // The flows merge, but start on different links, so no lots are drawn between them.
        let mut network = testing::line(4, rng.u32(1..5));
        for from in 0..3 {
            let rate = Rational::ratio(1, rng.u32(3..20));
            testing::add_flow(&mut network, from, rng.usize(3..5), rate, 100);
            network.flows[from].source.burst = rng.u32(..6).into();
        }
        let schedule = testing::random_schedule(&network, &mut rng);
        let sources = || {
            let arrivals = |flow: FlowId| {
                let rng = Rng::with_seed(flow.index() as u64);
                Arrivals::new(&network.flows[flow].source, schedule.frame() as u64, rng)
            };
            network.flow_ids().map(arrivals).collect()
        };
        let service = service(&network, &schedule, Vec::new());
        let mut engine = Engine::new(service.shared(), sources(), rng.fork());
        while let Some(slot @ ..500) = engine.next_slot() {
            engine.play(slot);
        }
        let tallies = engine.into_tallies().into_iter();
        let delays: Vec<_> = tallies.map(|tally| tally.delays).collect();
        assert_eq!(delays, replayed(&network, &schedule, sources()));
    }
}

#[test]
fn a_batch_crosses_in_pieces_and_is_delivered_when_the_last_of_it_is() {
    // Two packets are four halves. The last leaves the first hop 6 slots after the first, and the
    // second hop one slot later: 8 slots, or 9 after just missing a turn.
    let network = line(2, Source::periodic(&100.into(), 2.into()));
    let slices = vec![vec![Rational::ratio(1, 2); 2]];
    let schedule = testing::one_by_one(&[0, 2]);
    let simulation = run(&network, &schedule, &slices, for_slots(10_000));
    let tally = &simulation.flows[0].tally;
    let delays: Vec<u64> = tally.delays.counts().map(|(delay, _)| delay).collect();
    assert_eq!(delays, [8, 9]);
    assert_eq!(tally.queues, [2.into(), Rational::ratio(1, 2)]);
}

#[test]
fn packets_in_flight_at_the_end_are_followed() {
    // 3 come and 1 leaves in each of 10 slots. The last came in slot 9 and leaves in slot 29.
    let network = line(1, Source::fluid(3.into()));
    let slices = vec![vec![Rational::ONE]];
    let simulation = run(&network, &testing::one_by_one(&[0]), &slices, for_slots(10));
    let tally = &simulation.flows[0].tally;
    assert_eq!((tally.sent, tally.arrived()), (30, 30));
    assert_eq!(tally.delays.greatest(), Some(21));
    assert_eq!(tally.greatest_queue(), 21.into());
}

#[test]
fn a_link_that_is_never_active_delivers_nothing() {
    let network = line(2, Source::fluid(1.into()));
    let slices = vec![vec![Rational::ONE; 2]];
    let simulation = run(&network, &testing::one_by_one(&[0]), &slices, for_slots(10));
    assert_eq!(simulation.flows[0].tally.unfinished(), 10);
}

#[test]
fn slices_over_the_capacity_send_only_the_capacity() {
    // 20 come and 10 leave in each of 5 slots, so the last leaves in slot 9.
    let network = line(1, Source::fluid(20.into()));
    let slices = vec![vec![20.into()]];
    let simulation = run(&network, &testing::one_by_one(&[0]), &slices, for_slots(5));
    assert_eq!(simulation.flows[0].tally.delays.greatest(), Some(6));
}

#[test]
fn a_slow_flow_gets_enough_packets_in_every_slot_of_the_frame() {
    // A replay of every slot would take 4 × 10^13 steps.
    let network = line(1, Source::periodic(&4_000_000_000_u64.into(), 1.into()));
    let slices = vec![vec![Rational::ONE]];
    let schedule = testing::one_by_one(&[0, 1, 1, 1]);
    let simulation = run(&network, &schedule, &slices, Settings::default());
    let tally = &simulation.flows[0].tally;
    assert_eq!(tally.arrived(), 10_000);
    for (delay, packets) in tally.delays.counts() {
        assert!(delay <= 4 && (2300..2700).contains(&packets));
    }
}

#[test]
fn a_cancelled_run_ends_and_says_so() {
    let network = line(1, Source::fluid(1.into()));
    let schedule = testing::one_by_one(&[0]);
    let service = service(&network, &schedule, vec![vec![Rational::ONE]]);
    let stop = Stop::default();
    let cancel_once_under_way = |done: f64| {
        if done >= 0.01 {
            stop.cancel();
        }
    };
    let flows = [FlowId::new(0)];
    let settings = for_slots(1_000_000);
    let simulation = simulate(&service, &flows, &settings, &stop, &cancel_once_under_way).unwrap();
    assert!(simulation.cut_short);
    assert!((10_000..20_000).contains(&simulation.flows[0].slots));
}

#[test]
fn percentiles_and_bins_count_packets() {
    let mut delays = Delays::default();
    for (delay, packets) in [(2, 50), (5, 48), (6, 1), (11, 1)] {
        delays.add(delay, packets);
    }
    let percentiles = [50, 51, 99, 100].map(|percent| delays.percentile(percent).unwrap());
    assert_eq!(percentiles, [2, 5, 6, 11]);

    let bins = |deadline| -> Vec<_> {
        let bins = delays.bins(4, deadline).into_iter();
        bins.map(|bin| (bin.first, bin.last, bin.packets)).collect()
    };
    assert_eq!(bins(11), [(2, 4, 50), (5, 7, 49), (8, 10, 0), (11, 11, 1)]);
    assert_eq!(bins(6), [(2, 2, 50), (3, 6, 49), (7, 10, 0), (11, 11, 1)]);
}

#[test]
fn a_packet_that_can_still_be_on_time_is_not_yet_due() {
    // The link's first turn is in slot 99, after the last arrival.
    let mut slots = vec![Vec::new(); 100];
    slots[99] = vec![LinkId::new(0)];
    let schedule = Schedule::new(slots);
    for (deadline, are_due) in [(100, false), (1, true)] {
        let mut network = line(1, Source::periodic(&5.into(), 3.into()));
        network.flows[0].deadline = deadline;
        let service = service(&network, &schedule, vec![vec![10.into()]]);
        let stop = Stop::default();
        let after_sending = |done: f64| {
            if done == 1.0 {
                stop.cancel();
            }
        };
        let flows = [FlowId::new(0)];
        let ended = simulate(&service, &flows, &for_slots(99), &stop, &after_sending).unwrap();
        let tally = &ended.flows[0].tally;
        assert!(tally.sent > 0 && tally.unfinished() == tally.sent);
        assert_eq!(tally.not_yet_due, if are_due { 0 } else { tally.sent });
    }
}
