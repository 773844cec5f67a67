use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::bounds::rate_scale_limit;
use crate::model::resources::least_delay;
use crate::model::{
    Flow, FlowId, Interference, LinkId, Network, Rational, Schedule, Source, Stop, testing,
};

fn on_line(widths: &[u32], interference: Interference) -> Alone {
    let route = Route::line(widths.len(), interference);
    Alone::new(route, widths.iter().map(|&width| width.into()).collect())
}

/// A line with one flow along it, and with links across it that the flow does not take.
fn random_route(rng: &mut Rng) -> Network {
    let hops = rng.usize(1..=8);
    let mut across = BTreeSet::new();
    for _ in 0..rng.usize(..3) {
        let one = rng.usize(..=hops);
        let other = rng.usize(..=hops);
        if one + 1 < other {
            across.insert((one, other));
        }
    }
    let along = (0..hops).map(|hop| (hop, hop + 1));
    let edges: Vec<_> = along.chain(across).collect();
    let mut network = testing::network(&edges, 1);
    for link in network.links.iter_mut() {
        link.capacity = rng.u32(1..=6).into();
    }
    let models = [
        Interference::Total,
        Interference::Hops(2),
        Interference::Hops(rng.u32(..4)),
    ];
    network.interference = models[rng.usize(..3)];
    testing::add_flow(&mut network, 0, 1, 1, 100);
    network.flows[0].route = (0..hops).map(|hop| LinkId::new(2 * hop)).collect();
    testing::lay_cables(&mut network, rng);
    network
}

fn assert_holds(network: &Network, alone: &Alone, point: &Point) {
    let flow = Flow {
        source: Source::fluid(point.rate.clone()),
        ..network.flows[0].clone()
    };
    let schedule = point.schedule.schedule(&flow.route);
    for slot in schedule.slots() {
        for &one in slot {
            for &other in slot {
                assert!(one == other || !testing::interfere(network, one, other));
            }
        }
    }
    let delay = testing::replayed_delay(&schedule, &flow, &alone.widths);
    assert_eq!(delay, Some(point.deadline));
}

fn every_schedule(route: &Route, frame: usize) -> Vec<RouteSchedule> {
    let mut network = testing::line(route.hops(), 1);
    network.interference = Interference::Hops(route.reach as u32);
    testing::add_flow(&mut network, 0, route.hops(), 1, 1);
    let mut schedules = Vec::new();
    for schedule in testing::every_schedule(&network, frame) {
        let activations = schedule.activations(network.links.len());
        let by_hop = activations.along(&network.flows[0].route);
        let slots = by_hop.into_iter().map(Vec::from).collect();
        schedules.push(RouteSchedule { frame, slots });
    }
    schedules
}

#[test]
fn ordered_round_robin_has_the_known_delays() {
    for reach in 1..4 {
        for hops in reach + 1..8 {
            let alone = on_line(&vec![12; hops], Interference::Hops(reach as u32));
            assert_eq!(alone.round_robin.deadline, (hops + reach) as u64);
            assert_eq!(alone.round_robin.rate, Rational::ratio(12, reach + 1));
            assert!(alone.has_no_trade_off());

            let mut network = testing::line(hops, 12);
            testing::add_flow(&mut network, 0, hops, 1, 100);
            let flow = &network.flows[0];
            let delay = |schedule| testing::replayed_delay(schedule, flow, &alone.widths);
            let ordered = alone.round_robin.schedule.schedule(&flow.route);
            let reversed = Schedule::new(ordered.slots().iter().rev().cloned().collect());
            assert_eq!(delay(&ordered), Some((hops + reach) as u64));
            assert_eq!(delay(&reversed), Some((reach * hops + 1) as u64));
        }
    }
    assert_eq!(on_line(&[5], Interference::Hops(3)).route.min_deadline(), 1);
}

#[test]
fn greatest_rates_follow_the_closed_forms() {
    let known: [(&[u32], _); 4] = [
        (&[2, 3], "6/5"),
        (&[1, 2, 3], "2/3"),
        (&[2, 1, 2], "2/3"),
        (&[6, 3, 2, 6], "6/5"),
    ];
    for (widths, rate) in known {
        let alone = on_line(widths, Interference::PRIMARY);
        assert_eq!(alone.max_rate.to_string(), rate);
    }
    let under = |interference| on_line(&[6, 3, 2, 6], interference);
    let primary = under(Interference::PRIMARY);
    assert_eq!(primary.bottleneck, [1, 2]);
    let shares: Vec<String> = primary.shares().iter().map(Rational::to_string).collect();
    assert_eq!(shares, ["1/3", "2/5", "3/5", "1/4"]);
    assert_eq!(under(Interference::NONE).max_rate, 2.into());
    // The harmonic mean is 24/7.
    assert_eq!(under(Interference::Total).max_rate, Rational::ratio(6, 7));
}

#[test]
fn every_point_is_met_by_its_schedule() {
    let mut shortcuts = 0;
    for seed in 0..600 {
        let network = random_route(&mut Rng::with_seed(seed));
        let alone = Routes::new(&network).alone(FlowId::new(0));
        let limit = rate_scale_limit(&network, &Stop::default()).unwrap();
        assert_eq!(alone.max_rate, limit.upper, "seed {seed}");
        assert_eq!(alone.max_rate, alone.max_rate_reached);
        assert_holds(&network, &alone, &alone.round_robin);
        let least = least_delay(&network, &network.flows[0].route);
        assert_eq!(alone.route.min_deadline(), least, "seed {seed}");
        shortcuts += usize::from(alone.route.has_shortcut());
        let fastest = alone.fastest().unwrap_or_else(|| panic!("seed {seed}"));
        assert_eq!(fastest.rate, alone.max_rate);
        assert_holds(&network, &alone, &fastest);

        let half = fastest.rate / Rational::from(2);
        let slower = fastest.schedule.at_rate(&alone.widths, &half).unwrap();
        let pushed = slower.at_greatest_rate(&alone.widths);
        assert_holds(&network, &alone, &pushed);
        let a_little_more = pushed.rate * Rational::ratio(1001, 1000);
        if let Some(beyond) = pushed.schedule.at_rate(&alone.widths, &a_little_more) {
            assert!(beyond.deadline > pushed.deadline, "seed {seed}");
        }
    }
    assert!(shortcuts > 40, "{shortcuts}");
}

#[test]
fn no_short_schedule_beats_theorem_2() {
    let cases = [
        (2, 1, 6),
        (3, 1, 5),
        (3, 2, 7),
        (4, 1, 4),
        (4, 2, 5),
        (4, 3, 6),
    ];
    let trickle = Rational::ratio(1, 100);
    for (hops, reach, longest) in cases {
        let alone = on_line(&vec![1; hops], Interference::Hops(reach));
        let schedules = (1..=longest).flat_map(|frame| every_schedule(&alone.route, frame));
        let points = schedules.filter_map(|schedule| schedule.at_rate(&alone.widths, &trickle));
        let least = points.map(|point| point.deadline).min();
        assert_eq!(least, Some(alone.route.min_deadline()));
    }
}

#[test]
fn a_hop_without_a_whole_packet_carries_nothing() {
    let alone = on_line(&[3, 0, 0], Interference::PRIMARY);
    assert_eq!(alone.max_rate, Rational::ZERO);
    assert_eq!(alone.fastest(), None);
    assert_eq!(alone.shares().len(), 3);
}

#[test]
fn a_cable_parts_the_hops_unless_interference_is_total() {
    let mut network = testing::line(3, 12);
    testing::wire(&mut network, 1);
    testing::add_flow(&mut network, 0, 3, 1, 100);
    network.interference = Interference::Hops(2);
    let alone = Routes::new(&network).alone(FlowId::new(0));
    assert_eq!(
        (alone.route.min_deadline(), &alone.max_rate),
        (3, &12.into())
    );
    assert!(alone.has_no_trade_off());

    // With a period of 2, the two radio hops would share a slot.
    network.interference = Interference::Total;
    let alone = Routes::new(&network).alone(FlowId::new(0));
    assert_eq!(
        (alone.route.min_deadline(), &alone.max_rate),
        (4, &6.into())
    );
    assert_eq!(alone.round_robin.deadline, 5);
}
