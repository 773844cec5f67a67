//! Seeded sets of equal flows on shortest paths.

use std::cmp::Reverse;

use fastrand::Rng;

use crate::bounds::rate_scale_limit;
use crate::model::{
    Flow, LinkId, Network, NodeId, Rational, Resources, Router, SharedVec, Source, Stop,
};

/// Draws of a flow's ends, before the topology counts as too disconnected.
const DRAWS: usize = 10_000;
/// A rate that takes more characters than this to write exactly is rounded down to `RATE_DIGITS`.
const LONGEST_RATE: usize = 16;
const RATE_DIGITS: i32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Between random nodes.
    Pairs,
    /// From random nodes to this one.
    Gateway(NodeId),
}

impl Pattern {
    /// To the first of the nodes with the most enabled links.
    pub fn to_best_connected(network: &Network) -> Self {
        let mut degrees = vec![0_usize; network.nodes.len()];
        for link in &network.links {
            if link.enabled {
                degrees[link.to] += 1;
            }
        }
        // `max_by_key` would keep the last of equals.
        let best = network
            .node_ids()
            .min_by_key(|&node| Reverse(degrees[node]));
        best.map_or(Self::Pairs, Self::Gateway)
    }

    /// Draws ends among `nodes` nodes until there is a path between them.
    fn draw_route(self, nodes: u32, router: &mut Router, rng: &mut Rng) -> Option<Vec<LinkId>> {
        if nodes < 2 {
            return None;
        }
        for _ in 0..DRAWS {
            let from = NodeId::new(rng.u32(..nodes) as usize);
            let to = match self {
                Self::Pairs => NodeId::new(rng.u32(..nodes) as usize),
                Self::Gateway(gateway) => gateway,
            };
            if let Some(route) = router.shortest_path(from, to)
                && !route.is_empty()
            {
                return Some(route);
            }
        }
        None
    }
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum TrafficError {
    #[error("too few of the nodes can reach each other to draw flows between them")]
    Disconnected,
    #[error(
        "no rate fits: under `whole_packets`, a link has less than one packet for each of its \
         flows"
    )]
    Crammed,
}

/// A topology with flows whose rate and deadline are yet to be chosen.
pub struct Traffic {
    network: Network,
    /// The greatest rate that all flows can have together, deadlines aside (the paper's λ*).
    pub rate_limit: Rational,
}

impl Traffic {
    /// Replaces the flows and the schedule of `topology`.
    pub fn draw(
        topology: &Network,
        flows: usize,
        pattern: Pattern,
        seed: u64,
    ) -> Result<Self, TrafficError> {
        let mut router = Router::new(topology);
        let mut rng = Rng::with_seed(seed);
        let nodes = topology.nodes.len() as u32;
        let mut network = Network {
            flows: SharedVec::default(),
            disabled_flows: SharedVec::default(),
            schedule: None,
            ..topology.clone()
        };
        for index in 0..flows {
            let Some(route) = pattern.draw_route(nodes, &mut router, &mut rng) else {
                return Err(TrafficError::Disconnected);
            };
            let ends = network.route_ends(&route);
            let source = Source::fluid(Rational::ONE);
            network
                .flows
                .push(Flow::new(format!("f{index}"), ends, route, source, 1));
        }
        // Each rate is 1, so the greatest scale is the greatest rate.
        let rate_limit = rate_scale_limit(&network, &Stop::default())
            .map_or(Rational::ONE, |limit| limit.reached);
        if rate_limit.is_zero() {
            return Err(TrafficError::Crammed);
        }
        Ok(Self {
            network,
            rate_limit,
        })
    }

    /// The network with every rate at this share of the limit.
    pub fn at(&self, load: &Rational, deadline: u64) -> Network {
        let mut rate = &self.rate_limit * load;
        if rate.literal().len() > LONGEST_RATE {
            rate = rate.floor_to_digits(RATE_DIGITS);
        }
        let mut network = self.network.clone();
        for flow in &mut network.flows {
            flow.source.rate = rate.clone();
            flow.deadline = deadline;
        }
        network
    }

    /// A deadline that is easy to meet at a moderate load: on each hop, a turn for every link of
    /// the largest clique, and half as many again.
    pub fn roomy_deadline(&self) -> u64 {
        let resources = Resources::new(&self.network);
        let clique_sizes = resources.conflicts().cliques().map(<[_]>::len);
        let largest_clique = clique_sizes.max().unwrap_or(1);
        let route_lengths = self.network.flows.iter().map(|flow| flow.route.len());
        let most_hops = route_lengths.max().unwrap_or(1);
        let turns = most_hops * largest_clique;
        (turns + turns.div_ceil(2)) as u64
    }
}
