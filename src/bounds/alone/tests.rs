use fastrand::Rng;

use super::*;
use crate::bounds::rate_scale_limit;
use crate::model::{Interference, LinkId, Network, Schedule, testing};

fn on_line(widths: &[u32], interference: Interference) -> Alone {
    Alone::new(
        Route::line(widths.len(), interference),
        widths.iter().map(|&width| width.into()).collect(),
    )
}

/// A line with one flow along it, and with links across it that the flow does not take.
fn random_route(rng: &mut Rng) -> Network {
    let hops = rng.usize(1..=8);
    let mut edges: Vec<_> = (0..hops).map(|hop| (hop, hop + 1)).collect();
    let across = (0..rng.usize(..3)).map(|_| (rng.usize(..=hops), rng.usize(..=hops)));
    edges.extend(
        across
            .filter(|(one, other)| one + 1 < *other)
            .collect::<std::collections::BTreeSet<_>>(),
    );
    let mut network = testing::network(&edges, 1);
    network
        .links
        .iter_mut()
        .for_each(|link| link.capacity = rng.u32(1..=6).into());
    network.interference = [
        Interference::Total,
        Interference::Hops(2),
        Interference::Hops(rng.u32(..4)),
    ][rng.usize(..3)];
    testing::add_flow(&mut network, 0, 1, 1, 100);
    network.flows[0].route = (0..hops).map(|hop| LinkId::new(2 * hop)).collect();
    network
}

fn assert_holds(network: &Network, alone: &Alone, point: &Point) {
    let flow = crate::model::Flow {
        rate: point.rate.clone(),
        ..network.flows[0].clone()
    };
    let schedule = point.timetable.schedule(&flow.route);
    for slot in schedule.slots() {
        assert!(slot.iter().all(|&one| {
            slot.iter()
                .all(|&other| one == other || !testing::interfere(network, one, other))
        }));
    }
    assert_eq!(
        testing::replayed_delay(&schedule, &flow, &alone.widths),
        Some(point.deadline)
    );
}

#[test]
fn ordered_round_robin_has_the_known_delays() {
    for (reach, hops) in (1..4).flat_map(|reach| (reach + 1..8).map(move |hops| (reach, hops))) {
        let mut network = testing::line(hops, 12);
        testing::add_flow(&mut network, 0, hops, 1, 100);
        let (flow, alone) = (
            &network.flows[0],
            on_line(&vec![12; hops], Interference::Hops(reach as u32)),
        );
        assert_eq!(alone.round_robin.deadline, (hops + reach) as u64);
        assert_eq!(alone.round_robin.rate, Rational::ratio(12, reach + 1));
        assert!(alone.has_no_trade_off());
        let ordered = alone.round_robin.timetable.schedule(&flow.route);
        assert_eq!(
            testing::replayed_delay(&ordered, flow, &alone.widths),
            Some((hops + reach) as u64)
        );
        let reversed = Schedule::new(ordered.slots().iter().rev().cloned().collect());
        assert_eq!(
            testing::replayed_delay(&reversed, flow, &alone.widths),
            Some((reach * hops + 1) as u64)
        );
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
        assert_eq!(
            on_line(widths, Interference::PRIMARY).max_rate.to_string(),
            rate
        );
    }
    let primary = on_line(&[6, 3, 2, 6], Interference::PRIMARY);
    assert_eq!(primary.bottleneck, [1, 2]);
    assert_eq!(
        primary.shares(),
        [(1, 3), (2, 5), (3, 5), (1, 4)].map(|(above, below)| Rational::ratio(above, below))
    );
    assert_eq!(
        on_line(&[6, 3, 2, 6], Interference::NONE).max_rate,
        2.into()
    );
    // The harmonic mean is 24/7.
    assert_eq!(
        on_line(&[6, 3, 2, 6], Interference::Total).max_rate,
        Rational::ratio(6, 7)
    );
}

#[test]
fn every_point_is_met_by_its_schedule() {
    let mut shortcuts = 0;
    for seed in 0..600 {
        let network = random_route(&mut Rng::with_seed(seed));
        let alone = Routes::new(&network).alone(FlowId::new(0));
        assert_eq!(
            alone.max_rate,
            rate_scale_limit(&network, &Stop::default()).unwrap().upper,
            "seed {seed}"
        );
        assert_eq!(alone.max_rate, alone.max_rate_reached);
        assert_holds(&network, &alone, &alone.round_robin);
        shortcuts += usize::from(alone.route.has_shortcut());
        let fastest = alone.fastest().unwrap_or_else(|| panic!("seed {seed}"));
        assert_eq!(fastest.rate, alone.max_rate);
        assert_holds(&network, &alone, &fastest);

        let slower = fastest
            .timetable
            .at_rate(&alone.widths, &(fastest.rate / Rational::from(2)))
            .unwrap();
        let pushed = slower.at_greatest_rate(&alone.widths);
        assert_holds(&network, &alone, &pushed);
        let beyond = pushed
            .timetable
            .at_rate(&alone.widths, &(pushed.rate * Rational::ratio(1001, 1000)));
        assert!(
            beyond.is_none_or(|beyond| beyond.deadline > pushed.deadline),
            "seed {seed}"
        );
    }
    assert!(shortcuts > 40, "{shortcuts}");
}

#[test]
fn no_short_schedule_beats_theorem_2() {
    for (hops, reach, longest) in [
        (2, 1, 6),
        (3, 1, 5),
        (3, 2, 7),
        (4, 1, 4),
        (4, 2, 5),
        (4, 3, 6),
    ] {
        let alone = on_line(&vec![1; hops], Interference::Hops(reach));
        let least = (1..=longest).flat_map(|frame| every_timetable(&alone.route, frame));
        let least = least
            .filter_map(|timetable| timetable.at_rate(&alone.widths, &Rational::ratio(1, 100)));
        assert_eq!(
            least.map(|point| point.deadline).min(),
            Some(alone.route.min_deadline())
        );
    }
}

#[test]
fn a_hop_without_a_whole_packet_carries_nothing() {
    let alone = on_line(&[3, 0, 0], Interference::PRIMARY);
    assert_eq!(
        (&alone.max_rate, alone.fastest(), alone.shares().len()),
        (&Rational::ZERO, None, 3)
    );
}

fn every_timetable(route: &Route, frame: usize) -> Vec<Timetable> {
    let mut network = Network {
        interference: Interference::Hops(route.reach as u32),
        ..testing::line(route.hops(), 1)
    };
    testing::add_flow(&mut network, 0, route.hops(), 1, 1);
    let timetable = |schedule: Schedule| {
        let activations = schedule.activations(network.links.len());
        Timetable {
            frame,
            slots: activations
                .along(&network.flows[0].route)
                .into_iter()
                .map(Vec::from)
                .collect(),
        }
    };
    testing::every_schedule(&network, frame)
        .into_iter()
        .map(timetable)
        .collect()
}
