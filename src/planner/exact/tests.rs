use fastrand::Rng;

use super::deadline::least_deadline;
use super::*;
use crate::bounds::alone::{Alone, Route, Routes};
use crate::model::{Flow, FlowId, Interference, Network, Rational, Stop, testing};

const FLOW: FlowId = FlowId::new(0);

/// A line with one flow along it, whose slices are the links' capacities.
fn random_line(rng: &mut Rng) -> Network {
    let hops = rng.usize(2..=4);
    let mut network = Network { interference: Interference::Hops(rng.u32(1..=2)), ..testing::line(hops, 1) };
    network.links.iter_mut().for_each(|link| link.capacity = rng.u32(1..=6).into());
    testing::add_flow(&mut network, 0, hops, 1, 100);
    network
}

#[test]
fn program_31_gives_the_known_deadlines() {
    for (widths, known) in [(&[2, 3][..], 5), (&[1, 2, 3], 5), (&[2, 1, 2], 6), (&[6, 3, 2, 6], 8)] {
        let route = Route::line(widths.len(), Interference::PRIMARY);
        let alone = Alone::new(route, widths.iter().map(|&width| Rational::from(width)).collect());
        let least = least_deadline(&alone, &alone.max_rate, 10, None, &mut { u64::MAX }, &Stop::default());
        assert_eq!((least.best.unwrap().deadline, least.least_up_to), (known, 10), "{widths:?}");
    }
}

#[test]
fn program_31_agrees_with_exhaustive_search() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let network = random_line(&mut rng);
        let alone = Routes::new(&network).alone(FLOW);
        let flow = Flow { rate: &alone.max_rate * Rational::ratio(rng.u32(7..=10), 10), ..network.flows[0].clone() };
        let schedules = (1..=7).flat_map(|frame| testing::every_schedule(&network, frame));
        let known = schedules.filter_map(|schedule| testing::replayed_delay(&schedule, &flow, &alone.widths)).min();
        let least = least_deadline(&alone, &flow.rate, 7, None, &mut { u64::MAX }, &Stop::default());
        assert_eq!((least.best.map(|best| best.deadline), least.least_up_to), (known, 7), "seed {seed}");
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
        let Region { frontier, throughput_optimal, .. } = Region::new(&network, FLOW, &alone, &stop);
        assert_eq!(
            (frontier[0].deadline, throughput_optimal.unwrap().rate),
            (alone.route.min_deadline(), alone.max_rate)
        );
        assert!(frontier.windows(2).all(|pair| pair[0].rate < pair[1].rate && pair[0].deadline < pair[1].deadline));
        for point in frontier {
            let flow = Flow { rate: point.rate, ..network.flows[0].clone() };
            let schedule = point.timetable.schedule(&flow.route);
            assert_eq!(testing::replayed_delay(&schedule, &flow, &alone.widths), Some(point.deadline), "seed {seed}");
        }
    }
}
