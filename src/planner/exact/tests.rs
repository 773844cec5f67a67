use fastrand::Rng;

use super::deadline::least_deadline;
use super::method::Status;
use super::*;
use crate::bounds::alone::{Alone, Route, Routes};
use crate::bounds::proofs;
use crate::model::{
    Flow, FlowId, FrameLimit, Interference, Network, Rational, Schedule, Stop, testing,
};
use crate::planner::{Airspace, Control, Options, Verdict, sizing};
use crate::queues::{Proposal, verify};

const FLOW: FlowId = FlowId::new(0);

/// A line with one flow along it, whose slices are the links' capacities.
fn random_line(rng: &mut Rng) -> Network {
    let hops = rng.usize(2..=4);
    let mut network = Network {
        interference: Interference::Hops(rng.u32(1..=2)),
        ..testing::line(hops, 1)
    };
    network
        .links
        .iter_mut()
        .for_each(|link| link.capacity = rng.u32(1..=6).into());
    testing::add_flow(&mut network, 0, hops, 1, 100);
    network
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
        let alone = Alone::new(
            route,
            widths.iter().map(|&width| Rational::from(width)).collect(),
        );
        let least = least_deadline(
            &alone,
            &alone.max_rate,
            10,
            None,
            &mut { u64::MAX },
            &Stop::default(),
        );
        assert_eq!(
            (least.best.unwrap().deadline, least.least_up_to),
            (known, 10),
            "{widths:?}"
        );
    }
}

#[test]
fn program_31_agrees_with_exhaustive_search() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let network = random_line(&mut rng);
        let alone = Routes::new(&network).alone(FLOW);
        let flow = Flow {
            rate: &alone.max_rate * Rational::ratio(rng.u32(7..=10), 10),
            ..network.flows[0].clone()
        };
        let schedules = (1..=7).flat_map(|frame| testing::every_schedule(&network, frame));
        let known = schedules
            .filter_map(|schedule| testing::replayed_delay(&schedule, &flow, &alone.widths))
            .min();
        let least = least_deadline(
            &alone,
            &flow.rate,
            7,
            None,
            &mut { u64::MAX },
            &Stop::default(),
        );
        assert_eq!(
            (least.best.map(|best| best.deadline), least.least_up_to),
            (known, 7),
            "seed {seed}"
        );
    }
}

#[test]
fn the_frontier_rises_from_corner_to_corner_and_each_point_holds() {
    for seed in 0..12 {
        let network = random_line(&mut Rng::with_seed(seed));
        let (alone, stop) = (Routes::new(&network).alone(FLOW), Stop::default());
        if seed % 2 == 0 {
            stop.cancel();
        }
        let Region {
            frontier,
            throughput_optimal,
            ..
        } = Region::new(&network, FLOW, &alone, &stop);
        assert_eq!(
            (frontier[0].deadline, throughput_optimal.unwrap().rate),
            (alone.route.min_deadline(), alone.max_rate)
        );
        assert!(
            frontier
                .windows(2)
                .all(|pair| pair[0].rate < pair[1].rate && pair[0].deadline < pair[1].deadline)
        );
        for point in frontier {
            let flow = Flow {
                rate: point.rate,
                ..network.flows[0].clone()
            };
            let schedule = point.timetable.schedule(&flow.route);
            assert_eq!(
                testing::replayed_delay(&schedule, &flow, &alone.widths),
                Some(point.deadline),
                "seed {seed}"
            );
        }
    }
}

/// The least total width by the solver alone, with no plan to start from.
fn solved(network: &Network) -> Option<Rational> {
    let nothing = || Verdict::NotFound {
        reasons: Vec::new(),
        nearest: None,
    };
    let airspace = Airspace::new(network);
    if !proofs::quick(network, airspace.conflicts()).is_empty() {
        return None;
    }
    let (verdict, optimality) = run(
        network,
        &airspace,
        &Options::default(),
        &Control::default(),
        nothing,
    );
    let total = verdict.guaranteed().map(|plan| plan.total_width().clone());
    assert_eq!(
        optimality.unwrap().status,
        if total.is_some() {
            Status::Optimal
        } else {
            Status::None
        }
    );
    total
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
        let network = Network {
            frame: FrameLimit::AtMost(8),
            ..testing::two_hop_example(deadline)
        };
        assert_eq!(
            solved(&network).map(|total| total.literal()).as_deref(),
            known,
            "deadline {deadline}"
        );
    }
}

#[test]
fn program_37_agrees_with_exhaustive_search() {
    let mut planned = [0; 2];
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut network = Network {
            whole_packets: rng.u32(..3) == 0,
            ..testing::random_network(&mut rng)
        };
        network.flows.truncate(3);
        network
            .flows
            .iter_mut()
            .for_each(|flow| flow.deadline = flow.route.len() as u64 + rng.u64(1..=6));
        network
            .links
            .iter_mut()
            .for_each(|link| link.capacity = rng.u32(3..16).into());
        network.frame =
            [FrameLimit::AtMost(6), FrameLimit::Exactly(rng.usize(4..=6))][rng.usize(..2)];
        // On one channel, links with neighbouring ends interfere as well.
        let mut plain = network.clone();
        if matches!(network.interference, Interference::Hops(0 | 1)) && rng.u32(..3) == 0 {
            (network.channels, plain.interference) = (Some(1), Interference::Hops(2));
        }
        if testing::every_slot(&plain).len() > 4 {
            continue;
        }
        let total = |schedule: Schedule| {
            let (activations, free) = (
                schedule.activations(plain.links.len()),
                vec![None; plain.flows.len()],
            );
            let slices = sizing::least(&plain, &activations, free, None, &Stop::default()).slices;
            Some(
                verify(
                    &plain,
                    Proposal {
                        schedule,
                        slices,
                        channels: None,
                    },
                )
                .ok()?
                .total_width()
                .clone(),
            )
        };
        let known = plain
            .frame
            .lengths()
            .flat_map(|frame| testing::every_schedule(&plain, frame))
            .filter_map(total)
            .min();
        assert_eq!(solved(&network), known, "seed {seed}");
        planned[usize::from(known.is_some())] += 1;
    }
    assert!(planned.iter().all(|&cases| cases > 20), "{planned:?}");
}

#[test]
fn the_solver_chooses_channels() {
    // Three links side by side. On two channels only two are active at once: 2 slots of 3 each, so
    // widths of 3/2.
    let mut network = testing::network(&[(0, 1), (2, 3), (4, 5), (0, 2), (2, 4), (4, 0)], 10);
    [0, 2, 4]
        .into_iter()
        .for_each(|from| testing::add_flow(&mut network, from, from + 1, 1, 10));
    network.frame = FrameLimit::AtMost(3);
    let with = |channels| {
        solved(&Network {
            channels: Some(channels),
            ..network.clone()
        })
    };
    assert_eq!(
        [1, 2, 3].map(with),
        [Some(9.into()), Some(Rational::ratio(9, 2)), Some(3.into())]
    );
}

#[test]
fn a_stopped_run_keeps_the_plan_it_started_from_and_states_its_gap() {
    let (network, control) = (testing::two_hop_example(10), Control::default());
    let slices = vec![vec![36.into(); 2], vec![4.into(); 2]];
    let start = verify(
        &network,
        Proposal {
            schedule: testing::one_by_one(&[0, 2, 3, 1]),
            slices,
            channels: None,
        },
    );
    control.stop.cancel();
    let (verdict, optimality) = run(
        &network,
        &Airspace::new(&network),
        &Options::default(),
        &control,
        || Verdict::Guaranteed(start.unwrap()),
    );
    assert_eq!(verdict.guaranteed().unwrap().total_width(), &80.into());
    // No plan has less than 64.
    assert_eq!(optimality.unwrap().status, Status::BestFound);
    assert!((optimality.unwrap().gap.unwrap() - 0.2).abs() < 1e-3);
}
