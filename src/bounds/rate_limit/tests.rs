use fastrand::Rng;

use super::*;
use crate::model::linear::{Constraint, Simplex};
use crate::model::testing;

fn limit(network: &Network) -> RateLimit {
    rate_scale_limit(network, &Stop::default()).unwrap()
}

/// A one-hop flow of rate 1 on each edge, of capacity 1.
fn unit_flows(edges: &[(usize, usize)]) -> Network {
    let mut network = testing::network(edges, 1);
    edges
        .iter()
        .for_each(|&(from, to)| testing::add_flow(&mut network, from, to, 1, 1000));
    network
}

fn ring(nodes: usize) -> Vec<(usize, usize)> {
    (0..nodes).map(|node| (node, (node + 1) % nodes)).collect()
}

/// The least time that serves every link, over a list of all the sets that can share a slot.
fn by_listing_every_slot(network: &Network) -> Rational {
    let (links, loads) = (network.used_links(), network.loads());
    let sets = testing::every_slot(network);
    let serves = |&link: &LinkId| {
        let terms = (0..sets.len())
            .filter(|&set| sets[set].contains(&link))
            .map(|set| (set, Rational::ONE));
        Constraint::at_least(
            terms.collect(),
            &loads[link] / &network.links[link].capacity,
        )
    };
    let signs =
        (0..sets.len()).map(|set| Constraint::at_least(vec![(set, Rational::ONE)], Rational::ZERO));
    let rows: Vec<_> = links.iter().map(serves).chain(signs).collect();
    let mut simplex = Simplex::new(
        vec![Rational::ONE; sets.len()],
        vec![Rational::ZERO; sets.len()],
    );
    while rows
        .iter()
        .fold(false, |moved, row| simplex.enforce(row).unwrap() | moved)
    {}
    simplex.point().iter().sum()
}

#[test]
fn odd_sets_give_the_known_limits() {
    let spokes = (0..5).flat_map(|node| [(node, node + 5), (node + 5, (node + 2) % 5 + 5)]);
    let petersen: Vec<_> = ring(5).into_iter().chain(spokes).collect();
    for (edges, known, kind) in [
        (ring(3), "1/3", "odd-set"),
        (ring(5), "2/5", "odd-set"),
        (petersen, "1/3", "node"),
    ] {
        let limit = limit(&unit_flows(&edges));
        assert_eq!(
            (limit.upper.to_string().as_str(), limit.bottleneck.kind),
            (known, kind)
        );
        assert!(limit.is_exact());
    }
}

#[test]
fn a_ring_under_two_hop_interference_needs_more_than_its_cliques() {
    // Two of the seven links can be active at once, while a clique has three.
    let limit = limit(&Network {
        interference: Interference::Hops(2),
        ..unit_flows(&ring(7))
    });
    assert_eq!(
        (limit.upper, limit.reached),
        (Rational::ratio(2, 7), Rational::ratio(2, 7))
    );
}

#[test]
fn agrees_with_a_list_of_every_slot() {
    for seed in 0..400 {
        let network = testing::random_network(&mut Rng::with_seed(seed));
        let (found, known) = (
            limit(&network),
            Rational::ONE / by_listing_every_slot(&network),
        );
        assert_eq!(
            (&found.upper, &found.reached),
            (&known, &known),
            "seed {seed}"
        );
    }
}

#[test]
fn agrees_with_a_list_of_every_slot_where_all_nodes_are_busy() {
    let mut beyond_nodes = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let nodes = rng.usize(5..=9);
        let mut edges = ring(nodes);
        edges.extend((0..rng.usize(..3)).map(|from| (from, from + rng.usize(2..=nodes - 3))));
        let mut network = unit_flows(&edges);
        network.flows.iter_mut().enumerate().for_each(|(at, flow)| {
            flow.rate = if at < nodes {
                rng.u32(8..=10)
            } else {
                rng.u32(1..=3)
            }
            .into();
        });
        network.interference = Interference::Hops(rng.u32(1..=2));
        let (found, known) = (
            limit(&network),
            Rational::ONE / by_listing_every_slot(&network),
        );
        assert_eq!(
            (&found.upper, &found.reached),
            (&known, &known),
            "seed {seed}"
        );
        beyond_nodes += usize::from(["odd-set", "links"].contains(&found.bottleneck.kind));
    }
    assert!(beyond_nodes > 30, "{beyond_nodes}");
}

#[test]
fn agrees_with_a_list_of_every_odd_set() {
    let mut odd = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        // Heavy triangles and pairs, loosely tied together.
        let (mut edges, mut rates, mut nodes) = (Vec::new(), Vec::new(), 0);
        while nodes < 8 {
            let size = [2, 3, 3, 5][rng.usize(..4)];
            edges.extend(
                ring(size)
                    .into_iter()
                    .take(if size == 2 { 1 } else { size })
                    .map(|(a, b)| (a + nodes, b + nodes)),
            );
            rates.resize_with(edges.len(), || {
                rng.u32(8..=12) * if size == 2 { 2 } else { 1 }
            });
            nodes += size;
        }
        for _ in 0..6 {
            let (one, other) = (rng.usize(..nodes), rng.usize(..nodes));
            if one != other && !edges.contains(&(one, other)) && !edges.contains(&(other, one)) {
                edges.push((one, other));
                rates.push(rng.u32(1..=4));
            }
        }
        let mut network = unit_flows(&edges);
        network
            .flows
            .iter_mut()
            .zip(&rates)
            .for_each(|(flow, &rate)| flow.rate = rate.into());
        let need = |set: u32| {
            let ends = |&(one, other): &(usize, usize)| (set >> one & 1) + (set >> other & 1);
            let size = set.count_ones();
            let inside = edges
                .iter()
                .zip(&rates)
                .filter(|(edge, _)| ends(edge) == size.min(2));
            Rational::ratio(inside.map(|(_, rate)| rate).sum::<u32>(), (size / 2).max(1))
        };
        let known = (1_u32..1 << nodes)
            .filter(|set| set.count_ones() % 2 == 1)
            .map(need)
            .max()
            .unwrap();
        let found = limit(&network);
        assert_eq!(found.upper, Rational::ONE / known, "seed {seed}");
        odd += usize::from(found.bottleneck.kind == "odd-set");
    }
    assert!(odd > 100, "{odd}");
}

#[test]
fn whole_packets_lower_the_limit() {
    // Rates 9 and 1 get 4 and 1 of the 5 whole packets.
    let mut network = Network {
        whole_packets: true,
        ..testing::line(1, Rational::ratio(11, 2))
    };
    [9, 1]
        .into_iter()
        .for_each(|rate| testing::add_flow(&mut network, 0, 1, rate, 10));
    assert_eq!(limit(&network).upper, Rational::ratio(4, 9));
    network.links[0].capacity = Rational::ONE;
    assert_eq!(limit(&network).upper, Rational::ZERO);
}

#[test]
fn a_stopped_search_still_brackets_the_limit() {
    let stop = Stop::default();
    stop.cancel();
    let found = rate_scale_limit(&unit_flows(&ring(201)), &stop).unwrap();
    assert!(found.reached < Rational::ratio(100, 201) && Rational::ratio(100, 201) <= found.upper);
}

#[test]
fn no_flows_have_no_limit() {
    for interference in [
        Interference::NONE,
        Interference::PRIMARY,
        Interference::Hops(2),
        Interference::Total,
    ] {
        assert_eq!(
            rate_scale_limit(
                &Network {
                    interference,
                    ..testing::line(2, 1)
                },
                &Stop::default()
            ),
            None
        );
    }
}
