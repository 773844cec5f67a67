//! Seeded sets of equal flows on shortest paths.

use fastrand::Rng;

use crate::bounds::rate_scale_limit;
use crate::model::{Conflicts, Flow, Network, NodeId, Rational, Router, Stop};

/// Draws of a flow's ends, before the topology counts as too disconnected.
const DRAWS: usize = 10_000;
/// A rate that takes more characters than this to write exactly is rounded down.
const LONGEST_RATE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Pairs,
    /// From random nodes to this one.
    Gateway(NodeId),
}

impl Pattern {
    /// To the first of the nodes with the most enabled links.
    pub fn to_best_connected(network: &Network) -> Self {
        let mut degrees = vec![0; network.nodes.len()];
        network
            .links
            .iter()
            .filter(|link| link.enabled)
            .for_each(|link| degrees[link.to] += 1);
        network
            .node_ids()
            .min_by_key(|&node| -degrees[node])
            .map_or(Self::Pairs, Self::Gateway)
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
        let (mut router, mut rng) = (Router::new(topology), Rng::with_seed(seed));
        let nodes = topology.nodes.len() as u32;
        let mut draw = || {
            let mut node = || NodeId::new(rng.u32(..nodes) as usize);
            let (from, to) = (
                node(),
                if let Pattern::Gateway(gateway) = pattern {
                    gateway
                } else {
                    node()
                },
            );
            router
                .shortest_path(from, to)
                .filter(|route| !route.is_empty())
        };
        let mut flow = |index: usize| {
            let route = (0..DRAWS)
                .filter(|_| nodes > 1)
                .find_map(|_| draw())
                .ok_or(TrafficError::Disconnected)?;
            Ok(Flow {
                name: format!("f{index}"),
                route,
                route_is_given: true,
                rate: Rational::ONE,
                deadline: 1,
                priority: 0,
                slices: None,
            })
        };
        let flows = (0..flows).map(&mut flow).collect::<Result<_, _>>()?;
        let network = Network {
            flows,
            disabled_flows: Vec::new(),
            schedule: None,
            ..topology.clone()
        };
        let rate_limit = rate_scale_limit(&network, &Stop::default())
            .map_or(Rational::ONE, |limit| limit.reached);
        if rate_limit.is_zero() {
            Err(TrafficError::Crammed)
        } else {
            Ok(Self {
                network,
                rate_limit,
            })
        }
    }

    /// The network with every rate at this share of the limit.
    pub fn at(&self, load: &Rational, deadline: u64) -> Network {
        let exact = &self.rate_limit * load;
        let rate = if exact.literal().len() > LONGEST_RATE {
            exact.floor_to_digits(8)
        } else {
            exact
        };
        let mut network = self.network.clone();
        network
            .flows
            .iter_mut()
            .for_each(|flow| (flow.rate, flow.deadline) = (rate.clone(), deadline));
        network
    }

    /// A deadline that is easy to meet at a moderate load: on each hop, a turn for every rival and
    /// half as many again.
    pub fn roomy_deadline(&self) -> u64 {
        let conflicts = Conflicts::of_used_links(&self.network);
        let rivals = conflicts
            .clique_ids()
            .map(|clique| conflicts.members(clique).len())
            .max()
            .unwrap_or(1);
        let hops = self
            .network
            .flows
            .iter()
            .map(|flow| flow.route.len())
            .max()
            .unwrap_or(1);
        (hops * rivals * 3).div_ceil(2) as u64
    }
}
