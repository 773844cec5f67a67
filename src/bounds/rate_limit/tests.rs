use fastrand::Rng;

use super::*;
use crate::model::Interference;
use crate::model::testing;
use crate::simplex::{Constraint, Simplex};

fn limit(network: &Network) -> RateLimit {
    rate_scale_limit(network, &Stop::default()).unwrap()
}

/// A one-hop flow of rate 1 on each edge, of capacity 1.
fn unit_flows(edges: &[(usize, usize)]) -> Network {
    let mut network = testing::network(edges, 1);
    for &(from, to) in edges {
        testing::add_flow(&mut network, from, to, 1, 1000);
    }
    network
}

fn ring(nodes: usize) -> Vec<(usize, usize)> {
    (0..nodes).map(|node| (node, (node + 1) % nodes)).collect()
}

/// The least time that serves every link, over a list of all the sets that can share a slot.
fn by_listing_every_slot(network: &Network) -> Rational {
    let loads = network.loads();
    let sets = testing::every_slot(network);
    let mut rows = Vec::new();
    for link in network.used_links() {
        let serving = (0..sets.len()).filter(|&set| sets[set].contains(&link));
        let terms = serving.map(|set| (set, Rational::ONE)).collect();
        let share = &loads[link] / &network.links[link].capacity;
        rows.push(Constraint::at_least(terms, share));
    }
    for set in 0..sets.len() {
        let time = vec![(set, Rational::ONE)];
        rows.push(Constraint::at_least(time, Rational::ZERO));
    }
    let costs = vec![Rational::ONE; sets.len()];
    let mut simplex = Simplex::new(costs, vec![Rational::ZERO; sets.len()]);
    let mut moved = true;
    while moved {
        moved = false;
        for row in &rows {
            moved |= simplex.enforce(row).unwrap();
        }
    }
    simplex.point().iter().sum()
}

/// The limit, once both of its ends are seen to be that of [`by_listing_every_slot`].
fn checked_limit(network: &Network, seed: u64) -> RateLimit {
    let found = limit(network);
    let known = Rational::ONE / by_listing_every_slot(network);
    assert_eq!(found.upper, known, "seed {seed}");
    assert_eq!(found.reached, known, "seed {seed}");
    found
}

#[test]
fn odd_sets_give_the_known_limits() {
    let mut petersen = ring(5);
    for node in 0..5 {
        let spoke = (node, node + 5);
        let inner = (node + 5, (node + 2) % 5 + 5);
        petersen.extend([spoke, inner]);
    }
    for (edges, known, kind) in [
        (ring(3), "1/3", "odd-set"),
        (ring(5), "2/5", "odd-set"),
        (petersen, "1/3", "node"),
    ] {
        let limit = limit(&unit_flows(&edges));
        assert_eq!(limit.upper.to_string(), known);
        assert_eq!(limit.bottleneck.kind, kind);
        assert!(limit.is_exact());
    }
}

#[test]
fn a_ring_under_two_hop_interference_needs_more_than_its_cliques() {
    // Two of the seven links can be active at once, while a clique has three.
    let mut network = unit_flows(&ring(7));
    network.interference = Interference::Hops(2);
    let limit = limit(&network);
    assert_eq!(limit.upper, Rational::ratio(2, 7));
    assert_eq!(limit.reached, Rational::ratio(2, 7));
}

#[test]
fn agrees_with_a_list_of_every_slot() {
    for seed in 0..400 {
        let network = testing::random_network(&mut Rng::with_seed(seed));
        checked_limit(&network, seed);
    }
}

#[test]
fn agrees_with_a_list_of_every_slot_where_all_nodes_are_busy() {
    let mut beyond_nodes = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let nodes = rng.usize(5..=9);
        let mut edges = ring(nodes);
        for from in 0..rng.usize(..3) {
            edges.push((from, from + rng.usize(2..=nodes - 3)));
        }
        let mut network = unit_flows(&edges);
        for (edge, flow) in network.flows.iter_mut().enumerate() {
            let is_on_ring = edge < nodes;
            let rates = if is_on_ring { 8..=10 } else { 1..=3 };
            flow.source.rate = rng.u32(rates).into();
        }
        network.interference = Interference::Hops(rng.u32(1..=2));
        let found = checked_limit(&network, seed);
        beyond_nodes += usize::from(["odd-set", "links"].contains(&found.bottleneck.kind));
    }
    assert!(beyond_nodes > 30, "{beyond_nodes}");
}

/// Heavy pairs, triangles and pentagons, loosely tied together.
struct Clusters {
    nodes: usize,
    edges: Vec<(usize, usize)>,
    rates: Vec<u32>,
}

impl Clusters {
    fn random(rng: &mut Rng) -> Self {
        let mut nodes = 0;
        let mut edges = Vec::new();
        let mut rates = Vec::new();
        while nodes < 8 {
            let size = [2, 3, 3, 5][rng.usize(..4)];
            if size == 2 {
                edges.push((nodes, nodes + 1));
                rates.push(2 * rng.u32(8..=12));
            } else {
                for (one, other) in ring(size) {
                    edges.push((nodes + one, nodes + other));
                    rates.push(rng.u32(8..=12));
                }
            }
            nodes += size;
        }
        for _ in 0..6 {
            let one = rng.usize(..nodes);
            let other = rng.usize(..nodes);
            if one != other && !edges.contains(&(one, other)) && !edges.contains(&(other, one)) {
                edges.push((one, other));
                rates.push(rng.u32(1..=4));
            }
        }
        Self {
            nodes,
            edges,
            rates,
        }
    }

    /// What the edges at one node need, or those among an odd set of more. The set is in bits.
    fn need(&self, set: u32) -> Rational {
        let size = set.count_ones();
        let mut load = 0;
        for (&(one, other), rate) in self.edges.iter().zip(&self.rates) {
            let ends_in_set = (set >> one & 1) + (set >> other & 1);
            if ends_in_set == size.min(2) {
                load += rate;
            }
        }
        let at_once = (size / 2).max(1);
        Rational::ratio(load, at_once)
    }
}

#[test]
fn agrees_with_a_list_of_every_odd_set() {
    let mut odd = 0;
    for seed in 0..400 {
        let clusters = Clusters::random(&mut Rng::with_seed(seed));
        let mut network = unit_flows(&clusters.edges);
        for (flow, &rate) in network.flows.iter_mut().zip(&clusters.rates) {
            flow.source.rate = rate.into();
        }
        let odd_sets = (1_u32..1 << clusters.nodes).filter(|set| set.count_ones() % 2 == 1);
        let known = odd_sets.map(|set| clusters.need(set)).max().unwrap();
        let found = limit(&network);
        assert_eq!(found.upper, Rational::ONE / known, "seed {seed}");
        odd += usize::from(found.bottleneck.kind == "odd-set");
    }
    assert!(odd > 100, "{odd}");
}

#[test]
fn whole_packets_lower_the_limit() {
    // Rates 9 and 1 get 4 and 1 of the 5 whole packets.
    let mut network = testing::line(1, Rational::ratio(11, 2));
    network.whole_packets = true;
    for rate in [9, 1] {
        testing::add_flow(&mut network, 0, 1, rate, 10);
    }
    assert_eq!(limit(&network).upper, Rational::ratio(4, 9));
    network.links[0].capacity = Rational::ONE;
    assert_eq!(limit(&network).upper, Rational::ZERO);
}

#[test]
fn a_stopped_search_still_brackets_the_limit() {
    let stop = Stop::default();
    stop.cancel();
    let found = rate_scale_limit(&unit_flows(&ring(201)), &stop).unwrap();
    let known = Rational::ratio(100, 201);
    assert!(found.reached < known);
    assert!(known <= found.upper);
}

#[test]
fn no_flows_have_no_limit() {
    let mut network = testing::line(2, 1);
    for interference in [
        Interference::NONE,
        Interference::PRIMARY,
        Interference::Hops(2),
        Interference::Total,
    ] {
        network.interference = interference;
        assert_eq!(rate_scale_limit(&network, &Stop::default()), None);
    }
}
