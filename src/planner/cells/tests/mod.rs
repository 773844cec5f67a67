mod placer;
mod planted;
mod reach;
mod scale;

use fastrand::Rng;

use crate::model::testing::*;
use crate::model::{FlowId, Losses, Network, Offset, Rational, Routing, Service};
use crate::planner::{Control, Goal, Options, Outcome, Verdict, solve};
use crate::proofs::ProofKind;
use crate::queues::Guaranteed;
use crate::report;

fn plan_with(network: &Network, options: Options) -> Outcome {
    solve(
        network,
        &Options {
            effort: 0.05,
            ways_out: false,
            ..options
        },
        &Control::default(),
    )
}

fn plan(network: &Network) -> Outcome {
    plan_with(network, Options::default())
}

fn guaranteed(outcome: &Outcome) -> &Guaranteed {
    let plan = outcome.verdict.guaranteed();
    plan.unwrap_or_else(|| panic!("{:?}", report::reasons(outcome)))
}

fn as_cells(mut network: Network) -> Network {
    network.service = Service::Cells;
    for flow in &mut network.flows {
        flow.source = flow.source.as_whole_packets();
    }
    network
}

/// The fewest cells of one trip over two hops, by trying all tries.
fn fewest_tries(network: &Network) -> Option<usize> {
    let loss = |hop: usize| 1.0 - network.links[2 * hop].losses.pdr().to_f64();
    let is_enough = |&(first, second): &(i32, i32)| {
        (1.0 - loss(0).powi(first)) * (1.0 - loss(1).powi(second)) >= 0.999
    };
    let all = (1..=8).flat_map(|first| (1..=8).map(move |second| (first, second)));
    all.filter(is_enough)
        .map(|(first, second)| (first + second) as usize)
        .min()
}

#[test]
fn a_lone_flow_takes_the_fewest_cells_that_any_tries_do() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut network = line(2, 1);
        for link in &mut network.links {
            link.losses = Losses::of_pdr(Rational::ratio(rng.u32(50..98), 100));
        }
        add_flow(&mut network, 0, 2, Rational::ratio(1, 50), 50);
        network.flows[0].cells.offset = Offset::Auto;
        let network = as_cells(network);
        let outcome = plan(&network);
        let airtime = outcome.verdict.guaranteed().map(|plan| plan.airtime());
        assert_eq!(
            airtime,
            fewest_tries(&network).map(|cells| Rational::ratio(cells, 50)),
            "seed {seed}"
        );
        assert_ne!(outcome.verdict.name(), "not-found", "seed {seed}");
    }
}

/// Two flows from n0 to n3, by way of n1 or n2.
fn diamond(period: u64) -> Network {
    let mut network = network(&[(0, 1), (1, 3), (0, 2), (2, 3)], 1);
    for _ in 0..2 {
        add_flow(&mut network, 0, 3, Rational::ratio(1, period), 10);
    }
    for flow in &mut network.flows {
        flow.route_is_given = false;
    }
    as_cells(network)
}

fn proof(network: &Network) -> Option<(ProofKind, bool)> {
    match plan(network).verdict {
        Verdict::Impossible(proofs) => {
            Some((proofs[0].kind(), proofs[0].assumptions().fixed_routes))
        }
        _ => None,
    }
}

#[test]
fn chosen_routes_serve_where_the_shortest_overload_a_relay() {
    // One relay would need 4 slots in every 2.
    let mut network = diamond(2);
    assert_eq!(proof(&network), Some((ProofKind::NodeOverloaded, true)));
    network.routing = Routing::Planned;
    let outcome = plan(&network);
    let routes = guaranteed(&outcome).network().routes();
    assert_ne!(routes[0], routes[1]);
}

#[test]
fn a_relay_that_no_route_avoids_is_a_proof_for_all_routes() {
    let mut network = as_cells(line(2, 1));
    network.routing = Routing::Planned;
    add_flow(&mut network, 0, 2, Rational::ratio(2, 3), 100);
    network.flows[0].route_is_given = false;
    assert_eq!(proof(&network), Some((ProofKind::CutOverloaded, false)));
}

#[test]
fn a_replan_keeps_the_trips_that_still_serve() {
    let mut network = diamond(20);
    let first = plan(&network);
    add_flow(&mut network, 1, 3, Rational::ratio(1, 20), 20);
    let from = Some(guaranteed(&first).saved());
    let second = plan_with(
        &as_cells(network),
        Options {
            from,
            ..Options::default()
        },
    );
    for flow in [0, 1].map(FlowId::new) {
        assert_eq!(
            guaranteed(&second).trips(flow),
            guaranteed(&first).trips(flow)
        );
    }
}

#[test]
fn the_widest_margin_comes_from_a_trip_in_every_other_slot() {
    let mut network = line(2, 1);
    add_flow(&mut network, 0, 2, Rational::ratio(1, 100), 20);
    let options = Options {
        goal: Goal::Margin,
        effort: 1.0,
        ways_out: false,
        ..Options::default()
    };
    let outcome = solve(&as_cells(network), &options, &Control::default());
    assert_eq!(guaranteed(&outcome).worst_delay(FlowId::new(0)), Some(3));
}
