use fastrand::Rng;

use super::*;
use crate::model::{
    FlowId, FrameLimit, Interference, Network, NodeId, Rational, Reason, Resources, Service, Stop,
    testing,
};
use crate::routing::planted;

fn proofs(network: &Network) -> Vec<Reason> {
    let resources = Resources::new(network);
    let mut proofs = quick(network, &resources);
    if proofs.is_empty() {
        proofs = thorough(network, &resources, &Stop::default());
    }
    proofs.iter().map(Proof::reason).collect()
}

fn kinds(network: &Network) -> Vec<&'static str> {
    proofs(network).iter().map(|reason| reason.kind).collect()
}

/// A one-hop flow on each edge, which needs this share of the slots.
fn each_needing(share: Rational, edges: &[(usize, usize)]) -> Network {
    let mut network = testing::network(edges, 1);
    for &(from, to) in edges {
        testing::add_flow(&mut network, from, to, share.clone(), 1000);
    }
    network
}

#[test]
fn a_node_is_explained_by_its_flows() {
    let mut star = testing::star(&[8, 100, 100]);
    star.flows[1].source.rate = Rational::ratio(2, 5);
    star.flows[2].source.rate = Rational::ratio(3, 5);
    let [reason] = &proofs(&star)[..] else {
        panic!("one reason")
    };
    assert_eq!(
        reason.message,
        "node n0 needs 113% of the slots: f2 60%, f1 40%, f0 13% (because of its deadline)"
    );
    assert_eq!(reason.place.flows, [2, 1, 0].map(FlowId::new));
    assert_eq!(reason.place.nodes, [NodeId::new(0)]);
    star.interference = Interference::NONE;
    assert!(proofs(&star).is_empty());
}

#[test]
fn the_least_overload_counts_and_a_full_node_does_not() {
    let mut star = each_needing(Rational::ratio(1, 3), &[(1, 0), (2, 0), (3, 0)]);
    assert!(proofs(&star).is_empty());
    star.flows[0].source.rate += &"1e-30".parse().unwrap();
    let message = &proofs(&star)[0].message;
    assert!(message.starts_with("node n0 needs just over 100%"));
}

#[test]
fn a_link_is_blamed_once() {
    let mut network = testing::line(1, 3);
    for _ in 0..2 {
        testing::add_flow(&mut network, 0, 1, Rational::ratio(5, 4), 10);
    }
    assert!(proofs(&network).is_empty());
    network.whole_packets = true;
    assert_eq!(kinds(&network), ["link-overloaded"]);
    network.links[0].capacity = Rational::ratio(1, 2);
    assert_eq!(kinds(&network), ["link-overloaded"]);
}

#[test]
fn a_deadline_under_theorem_2_is_refuted() {
    for (interference, least) in [
        (Interference::NONE, 4),
        (Interference::Hops(2), 6),
        (Interference::Total, 7),
    ] {
        let mut network = testing::line(4, 100);
        network.interference = interference;
        testing::add_flow(&mut network, 0, 4, 1, least);
        assert!(proofs(&network).is_empty());
        network.flows[0].deadline -= 1;
        assert_eq!(kinds(&network), ["deadline-too-short"]);
    }
}

#[test]
fn whole_activations_must_fit_an_allowed_frame() {
    // Shares of 1/3 and 3/5 fit frames of 3, 5 and 6, but not of 1, 2, 4 or 7.
    let mut star = testing::star(&[3, 100]);
    star.flows[1].source.rate = Rational::ratio(3, 5);
    let with = |frame| {
        proofs(&Network {
            frame,
            ..star.clone()
        })
    };
    assert!(with(FrameLimit::AtMost(4)).is_empty());
    assert!(with(FrameLimit::Exactly(5)).is_empty());
    assert_eq!(with(FrameLimit::AtMost(2))[0].kind, "frame-too-short");
    assert_eq!(
        with(FrameLimit::Exactly(7))[0].message,
        "node n0 needs 8 slots in a frame of 7 (5 for n2 -> n0, 3 for n1 -> n0)"
    );
}

#[test]
fn searches_find_what_nodes_do_not_show() {
    let ring = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)];
    assert!(proofs(&each_needing(Rational::ratio(2, 5), &ring)).is_empty());
    let heavy = each_needing(Rational::ratio(41, 100), &ring);
    assert_eq!(kinds(&heavy), ["odd-set-overloaded"]);

    // Under two-hop interference all five are rivals, though only three are around any one edge.
    let mut light = each_needing(Rational::ratio(21, 100), &ring);
    light.interference = Interference::Hops(2);
    assert_eq!(kinds(&light), ["clique-overloaded"]);

    let mut line = each_needing(Rational::ratio(2, 5), &ring[..3]);
    line.channels = Some(1);
    assert_eq!(kinds(&line), ["channels-overloaded"]);
    line.channels = Some(2);
    assert!(proofs(&line).is_empty());
}

#[test]
fn cables_part_the_hops_of_theorem_2() {
    // Two radio hops, a cable, and one more radio hop.
    for (interference, least) in [
        (Interference::NONE, 4),
        (Interference::PRIMARY, 5),
        (Interference::Hops(3), 5),
        (Interference::Total, 6),
    ] {
        let mut network = testing::line(4, 100);
        testing::wire(&mut network, 2);
        network.interference = interference;
        testing::add_flow(&mut network, 0, 4, 1, least);
        assert!(proofs(&network).is_empty());
        network.flows[0].deadline -= 1;
        assert_eq!(kinds(&network), ["deadline-too-short"]);
    }
}

#[test]
fn a_cable_may_fill_every_slot_and_no_more() {
    for service in [Service::Slices, Service::Cells] {
        for interference in [
            Interference::NONE,
            Interference::PRIMARY,
            Interference::Hops(2),
            Interference::Total,
        ] {
            for frame in [FrameLimit::Any, FrameLimit::Exactly(4)] {
                let mut triangle = each_needing(Rational::ONE, &[(0, 1), (1, 2), (2, 0)]);
                triangle.flows[2].source.rate = Rational::ratio(1, 2);
                testing::wire(&mut triangle, 0);
                testing::wire(&mut triangle, 1);
                let mut network = Network {
                    service,
                    interference,
                    frame,
                    reserved_slots: vec![0],
                    channels: Some(1),
                    ..triangle
                };
                assert_eq!(proofs(&network), []);
                network.flows[0].source.rate = Rational::ratio(101, 100);
                assert_eq!(kinds(&network), ["link-overloaded"]);
            }
        }
    }
}

#[test]
fn nothing_is_proved_against_a_network_built_around_a_plan() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let network = planted::tightened(testing::random_network(rng), rng);
        assert_eq!(proofs(&network), [], "seed {seed}");
    }
}

#[test]
fn nothing_is_proved_against_free_routes_where_some_detours_have_a_plan() {
    let mut refuted_on_shortest = 0;
    for seed in 0..1500 {
        let network = planted::on_detours(&mut Rng::with_seed(seed));
        assert_eq!(proofs(&network), [], "seed {seed}");
        refuted_on_shortest += usize::from(!proofs(&network.with_routes_fixed()).is_empty());
    }
    assert!(refuted_on_shortest > 100, "{refuted_on_shortest}");
}

#[test]
fn a_cut_is_named_with_the_flows_that_must_cross_it() {
    // Sources 0 to 2 reach sinks 5 to 7 through relay 3 or 4. A flow takes twice its rate of one.
    let mut edges = Vec::new();
    for end in [0, 1, 2, 5, 6, 7] {
        edges.extend([(end, 3), (end, 4)]);
    }
    let at = |rate: u32| {
        let mut network = testing::network(&edges, 100);
        for source in 0..3 {
            testing::add_flow(&mut network, source, source + 5, rate, 1000);
        }
        proofs(&planted::freed(network))
    };
    assert_eq!(at(33), []);
    let found = at(40);
    assert_eq!(found[0].kind, "cut-overloaded");
    assert_eq!(
        found[0].message,
        "these 3 flows must all cross n3 or n4, and the busiest of these needs at least 120% of \
         the slots: f0, f1, f2"
    );
}

#[test]
fn a_flow_fails_alone_only_if_every_route_fails_it() {
    // The direct link is slow, and the way round has three hops, which take four slots.
    let mut network = testing::network(&[(0, 3), (0, 1), (1, 2), (2, 3)], 100);
    network.links[0].capacity = 1.into();
    testing::add_flow(&mut network, 0, 3, 2, 4);
    let mut network = planted::freed(network);
    assert_eq!(proofs(&network), []);
    network.flows[0].deadline = 3;
    assert_eq!(kinds(&network), ["deadline-too-short"]);
    network.flows[0].source.rate = 101.into();
    assert_eq!(kinds(&network), ["link-overloaded"]);
}
