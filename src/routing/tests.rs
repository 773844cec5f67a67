use fastrand::Rng;

use super::limit::Traffic;
use super::*;
use crate::model::{Conflicts, FlowId, Network, Rational, Stop, testing};

/// Flows of rate 30 from node 0 to node 3, over relay 1 or 2.
fn diamond(flows: usize) -> Network {
    let mut network = testing::network(&[(0, 1), (1, 3), (0, 2), (2, 3)], 100);
    for _ in 0..flows {
        testing::add_flow(&mut network, 0, 3, 30, 100);
    }
    planted::freed(network)
}

fn balanced(network: &Network, seed: u64) -> Network {
    let conflicts = Conflicts::among_enabled(network);
    let mut balancer = Balancer::new(network, &conflicts, Aim::Deadlines, seed);
    balancer.settle(8, u64::MAX, &Stop::default());
    balancer.routed()
}

#[test]
fn heavy_flows_part_and_light_ones_share_their_links() {
    let mut network = diamond(2);
    let routes = balanced(&network, 0).routes();
    assert_ne!(routes[0], routes[1]);

    // On one path the source has one link to serve, and each flow waits half as long for it.
    network = network.with_routes(&routes);
    for flow in &mut network.flows {
        flow.source.rate = Rational::ratio(1, 100);
    }
    let routes = balanced(&network, 0).routes();
    assert_eq!(routes[0], routes[1]);
}

#[test]
fn balanced_routes_are_paths_of_their_flows_and_given_ones_stay() {
    for seed in 0..300 {
        let network = planted::on_detours(&mut Rng::with_seed(seed));
        let routed = balanced(&network, seed);
        for (before, after) in network.flows.iter().zip(&routed.flows) {
            assert_eq!(before.ends, after.ends);
            for pair in after.route.windows(2) {
                assert_eq!(network.links[pair[0]].to, network.links[pair[1]].from);
            }
            assert!(!before.route_is_given || before.route == after.route);
        }
    }
}

#[test]
fn the_limit_for_a_diamond_is_the_share_of_its_source() {
    // Three flows take 90% of the source, and 180% of two relays.
    let network = diamond(3);
    let rates = vec![Rational::from(30); 3];
    let traffic = Traffic::of_slices(&network, &rates);
    let over = |room: Rational| traffic.cut_over(&room, 1_000_000, &Stop::default());
    assert_eq!(over(Rational::ZERO).unwrap().need, Rational::ratio(9, 10));
    assert!(over(Rational::ratio(9, 10)).is_none());
}

#[test]
fn only_bridges_are_forced_and_they_keep_what_is_left_of_the_deadline() {
    // A diamond with a tail of two hops.
    let edges = [(0, 1), (1, 3), (0, 2), (2, 3), (3, 4), (4, 5)];
    let mut network = testing::network(&edges, 100);
    testing::add_flow(&mut network, 0, 3, 1, 20);
    testing::add_flow(&mut network, 0, 5, 1, 20);
    let forced = Forced::of(&planted::freed(network));
    assert!(forced.leaves_a_choice);
    let stretches = &forced.stretches;
    assert_eq!(stretches.flows.len(), 1);
    let tail = &stretches.flows[FlowId::new(0)];
    assert_eq!(stretches.route_names(&tail.route), ["n3", "n4", "n5"]);
    assert_eq!(tail.deadline, 18);
}
