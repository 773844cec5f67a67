use fastrand::Rng;

use super::deadline::{LeastDeadline, least_deadline};
use super::*;
use crate::bounds::alone::{Alone, Route, Routes};
use crate::model::Resources;
use crate::model::{
    Flow, FlowId, FrameLimit, Interference, Network, Rational, Schedule, Source, Stop, testing,
};
use crate::planner::Shortfall;
use crate::planner::optimality::Optimality;
use crate::planner::optimality::Status;
use crate::planner::{Control, Options, Verdict, sizing};
use crate::proofs;
use crate::queues::{Proposal, verify};

const FLOW: FlowId = FlowId::new(0);

/// A line with one flow along it, whose slices are the links' capacities.
fn random_line(rng: &mut Rng) -> Network {
    let hops = rng.usize(2..=4);
    let mut network = testing::line(hops, 1);
    network.interference = Interference::Hops(rng.u32(1..=2));
    for link in network.links.iter_mut() {
        link.capacity = rng.u32(1..=6).into();
    }
    testing::add_flow(&mut network, 0, hops, 1, 100);
    network
}

/// Program (31) with no budget, and nothing to start from.
fn solve_31(alone: &Alone, rate: &Rational, longest: usize) -> LeastDeadline {
    let mut steps = u64::MAX;
    least_deadline(alone, rate, longest, None, &mut steps, &Stop::default())
}

#[test]
fn program_31_gives_the_known_deadlines() {
    for (widths, known) in [
        (&[2, 3][..], 5),
        (&[1, 2, 3], 5),
        (&[2, 1, 2], 6),
        (&[6, 3, 2, 6], 8),
    ] {
        let route = Route::line(widths.len(), Interference::PRIMARY);
        let alone = Alone::new(route, widths.iter().copied().map(Rational::from).collect());
        let least = solve_31(&alone, &alone.max_rate, 10);
        assert_eq!(least.best.unwrap().deadline, known, "{widths:?}");
        assert_eq!(least.least_up_to, 10, "{widths:?}");
    }
}

#[test]
fn program_31_agrees_with_exhaustive_search() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let network = random_line(&mut rng);
        let alone = Routes::new(&network).alone(FLOW);
        let flow = Flow {
            source: Source::fluid(&alone.max_rate * Rational::ratio(rng.u32(7..=10), 10)),
            ..network.flows[0].clone()
        };
        let schedules = (1..=7).flat_map(|frame| testing::every_schedule(&network, frame));
        let known = schedules
            .filter_map(|schedule| testing::replayed_delay(&schedule, &flow, &alone.widths))
            .min();
        let least = solve_31(&alone, &flow.source.rate, 7);
        assert_eq!(least.best.map(|best| best.deadline), known, "seed {seed}");
        assert_eq!(least.least_up_to, 7, "seed {seed}");
    }
}

#[test]
fn the_frontier_rises_from_corner_to_corner_and_each_point_holds() {
    for seed in 0..12 {
        let network = random_line(&mut Rng::with_seed(seed));
        let alone = Routes::new(&network).alone(FLOW);
        let stop = Stop::default();
        if seed % 2 == 0 {
            stop.cancel();
        }
        let region = Region::new(&network, FLOW, &alone, &stop);
        assert_eq!(region.frontier[0].deadline, alone.route.min_deadline());
        assert_eq!(region.throughput_optimal.unwrap().rate, alone.max_rate);
        for pair in region.frontier.windows(2) {
            assert!(pair[0].rate < pair[1].rate);
            assert!(pair[0].deadline < pair[1].deadline);
        }
        for point in region.frontier {
            let flow = Flow {
                source: Source::fluid(point.rate),
                ..network.flows[0].clone()
            };
            let schedule = point.schedule.schedule(&flow.route);
            let delay = testing::replayed_delay(&schedule, &flow, &alone.widths);
            assert_eq!(delay, Some(point.deadline), "seed {seed}");
        }
    }
}

/// Program (37) with no plan to start from.
fn solve_37(network: &Network) -> (Verdict, Optimality) {
    let nothing = || Verdict::not_found(Shortfall::Budget);
    let resources = Resources::new(network);
    let options = Options::default();
    let (verdict, optimality) = run(network, &resources, &options, &Control::default(), nothing);
    (verdict, optimality.unwrap())
}

/// The least total width by the solver alone, which must finish.
fn solved(network: &Network) -> Option<Rational> {
    if !proofs::quick(network, &Resources::new(network)).is_empty() {
        return None;
    }
    let (verdict, optimality) = solve_37(network);
    let Some(plan) = verdict.guaranteed() else {
        assert_eq!(optimality.status, Status::None);
        return None;
    };
    assert_eq!(optimality.status, Status::Optimal);
    Some(plan.total_width().clone())
}

#[test]
fn program_37_gives_the_known_totals() {
    for (deadline, known) in [
        (10, Some("64")),
        (9, Some("64")),
        (8, Some("66")),
        (6, Some("77.5")),
        (5, Some("80")),
        (4, None),
    ] {
        let mut network = testing::two_hop_example(deadline);
        network.frame = FrameLimit::AtMost(8);
        let total = solved(&network).map(|total| total.literal());
        assert_eq!(total.as_deref(), known, "deadline {deadline}");
    }
}

#[test]
fn a_fixed_frame_claims_nothing_of_shorter_ones() {
    // Two rivals that each need every second slot fit a frame of 2, but not one of 3.
    let mut network = testing::star(&[2, 2]);
    network.frame = FrameLimit::Exactly(3);
    let (_, optimality) = solve_37(&network);
    let words = crate::report::optimality(&network, &optimality);
    assert!(words.contains("no plan for a frame of 3 slots"), "{words}");
}

/// Up to three flows with short deadlines, in a frame of up to 6 slots.
fn small_random_network(rng: &mut Rng) -> Network {
    let whole_packets = rng.u32(..3) == 0;
    let mut network = testing::random_network(rng);
    network.whole_packets = whole_packets;
    network.flows.truncate(3);
    for flow in network.flows.iter_mut() {
        flow.deadline = flow.route.len() as u64 + rng.u64(1..=6);
    }
    for link in network.links.iter_mut() {
        link.capacity = rng.u32(3..16).into();
    }
    let limits = [FrameLimit::AtMost(6), FrameLimit::Exactly(rng.usize(4..=6))];
    network.frame = limits[rng.usize(..2)];
    network
}

/// The total of this schedule's least widths, if they serve.
fn least_total(network: &Network, schedule: Schedule) -> Option<Rational> {
    let activations = schedule.activations(network.links.len());
    let none_given = vec![None; network.flows.len()];
    let slices = sizing::least(network, &activations, none_given, None, &Stop::default()).slices;
    let proposal = Proposal::new(network, schedule, slices, None);
    let plan = verify(network, proposal).ok()?;
    Some(plan.total_width().clone())
}

#[test]
fn program_37_agrees_with_exhaustive_search() {
    let mut with_plan = 0;
    let mut without = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut network = small_random_network(&mut rng);
        // On one channel, links with neighbouring ends interfere as well.
        let mut plain = network.clone();
        if matches!(network.interference, Interference::Hops(0 | 1)) && rng.u32(..3) == 0 {
            network.channels = Some(1);
            plain.interference = Interference::Hops(2);
        }
        if testing::every_slot(&plain).len() > 4 {
            continue;
        }
        let lengths = plain.frame.lengths();
        let schedules = lengths.flat_map(|frame| testing::every_schedule(&plain, frame));
        let known = schedules
            .filter_map(|schedule| least_total(&plain, schedule))
            .min();
        assert_eq!(solved(&network), known, "seed {seed}");
        if known.is_some() {
            with_plan += 1;
        } else {
            without += 1;
        }
    }
    assert!(with_plan > 20 && without > 20, "{with_plan} {without}");
}

#[test]
fn program_37_agrees_with_exhaustive_search_around_a_reserved_slot() {
    let mut with_plan = 0;
    for seed in 0..80 {
        let mut rng = Rng::with_seed(seed);
        let mut network = small_random_network(&mut rng);
        if testing::every_slot(&network).len() > 3 {
            continue;
        }
        let reserved = rng.usize(..4);
        network.reserved_slots = vec![reserved];
        let mut totals = Vec::new();
        if reserved == 0 && network.frame.lengths().contains(&1) {
            let cables_alone = Schedule::new(vec![testing::used_cables(&network)]);
            totals.extend(least_total(&network, cables_alone));
        }
        for frame in network
            .frame
            .lengths()
            .filter(|&frame| frame > reserved.max(1))
        {
            for busy in testing::every_schedule(&network, frame - 1) {
                for turn in 0..frame - 1 {
                    let mut slots = busy.slots().to_vec();
                    slots.rotate_left(turn);
                    slots.insert(reserved, testing::used_cables(&network));
                    totals.extend(least_total(&network, Schedule::new(slots)));
                }
            }
        }
        with_plan += usize::from(!totals.is_empty());
        assert_eq!(solved(&network), totals.into_iter().min(), "seed {seed}");
    }
    assert!(with_plan > 5, "{with_plan}");
}

#[test]
fn the_solver_chooses_channels() {
    // Three links side by side. On two channels only two are active at once: 2 slots of 3 each, so
    // widths of 3/2.
    let mut network = testing::network(&[(0, 1), (2, 3), (4, 5), (0, 2), (2, 4), (4, 0)], 10);
    for from in [0, 2, 4] {
        testing::add_flow(&mut network, from, from + 1, 1, 10);
    }
    network.frame = FrameLimit::AtMost(3);
    for (channels, known) in [(1, 9.into()), (2, Rational::ratio(9, 2)), (3, 3.into())] {
        network.channels = Some(channels);
        assert_eq!(solved(&network), Some(known), "{channels} channels");
    }
}

#[test]
fn a_stopped_run_keeps_the_plan_it_started_from_and_states_its_gap() {
    let network = testing::two_hop_example(10);
    let slices = vec![vec![36.into(); 2], vec![4.into(); 2]];
    let proposal = Proposal::new(&network, testing::one_by_one(&[0, 2, 3, 1]), slices, None);
    let start = || Verdict::Guaranteed(verify(&network, proposal).unwrap());
    let control = Control::default();
    control.stop.cancel();
    let resources = Resources::new(&network);
    let (verdict, optimality) = run(&network, &resources, &Options::default(), &control, start);
    assert_eq!(verdict.guaranteed().unwrap().total_width(), &80.into());
    // No plan has less than 64.
    let optimality = optimality.unwrap();
    assert_eq!(optimality.status, Status::BestFound);
    assert!((optimality.gap.unwrap() - 0.2).abs() < 1e-3);
}
