//! What no choice of routes can change: given routes, and the bridges that a flow must cross.

use std::collections::BTreeSet;

use petgraph::algo::bridges;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use crate::model::{Flow, FlowId, LinkId, Network, NodeId, Place, Router};

/// The stretches of the flows' routes that every allowed route has, each as a flow on a fixed
/// route.
///
/// A stretch's deadline is its flow's, less the fewest hops that the flow takes elsewhere. So its
/// links have no more load and no shorter allowed gap than on any routes, and a proof that rests on
/// those alone holds for all routes.
pub struct Forced {
    pub stretches: Network,
    /// By stretch.
    owners: Vec<FlowId>,
    /// Some flow may have more than one route.
    pub leaves_a_choice: bool,
}

impl Forced {
    /// Costs a shortest path for each flow that crosses a bridge.
    pub fn of(network: &Network) -> Self {
        let is_bridge = bridge_links(network);
        let mut router = Router::new(network);
        let mut flows = Vec::new();
        let mut owners = Vec::new();
        let mut leaves_a_choice = false;
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let is_forced = |link: &LinkId| is_bridge[*link] || !network.is_free_to_route(flow);
            leaves_a_choice |= !flow.route.iter().all(is_forced);
            if !flow.route.iter().any(is_forced) {
                continue;
            }
            let hops = fewest_hops(network, flow, &mut router);
            for stretch in flow.route.split(|link| !is_forced(link)) {
                let elsewhere = hops.saturating_sub(stretch.len()) as u64;
                if !stretch.is_empty() && elsewhere < flow.deadline {
                    let mut part = flow.clone();
                    part.reroute(stretch.to_vec());
                    part.deadline -= elsewhere;
                    flows.push(part);
                    owners.push(id);
                }
            }
        }
        Self {
            stretches: Network {
                flows: flows.into_iter().collect(),
                ..network.with_routes_fixed()
            },
            owners,
            leaves_a_choice,
        }
    }

    /// A place among the stretches, in the flows of the whole network.
    pub fn in_whole_network(&self, place: &Place) -> Place {
        let mut seen = BTreeSet::new();
        let mut place = place.clone();
        for flow in &mut place.flows {
            *flow = self.owners[*flow];
        }
        place.flows.retain(|&flow| seen.insert(flow));
        place
    }
}

/// By flow: the fewest hops of any route that the file allows it.
pub fn least_hops(network: &Network) -> Vec<usize> {
    let mut router = Router::new(network);
    let hops = |flow| fewest_hops(network, flow, &mut router);
    network.flows.iter().map(hops).collect()
}

fn fewest_hops(network: &Network, flow: &Flow, router: &mut Router) -> usize {
    let [from, to] = flow.ends;
    if network.is_free_to_route(flow)
        && let Some(path) = router.shortest_path(from, to)
    {
        return path.len();
    }
    flow.route.len()
}

/// By link: whether it and its reverse are all that joins its ends.
fn bridge_links(network: &Network) -> Vec<bool> {
    let pair_of = |link: LinkId| {
        let mut ends = network.links[link].ends().map(NodeId::index);
        ends.sort_unstable();
        ends
    };
    let mut pairs: Vec<[usize; 2]> = network.enabled_links().into_iter().map(pair_of).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let mut graph = UnGraph::<(), ()>::with_capacity(network.nodes.len(), pairs.len());
    for _ in &network.nodes {
        graph.add_node(());
    }
    for &[one, other] in &pairs {
        graph.add_edge(NodeIndex::new(one), NodeIndex::new(other), ());
    }
    let found: BTreeSet<[usize; 2]> = bridges(&graph)
        .map(|edge| pairs[edge.id().index()])
        .collect();
    network
        .link_ids()
        .map(|link| found.contains(&pair_of(link)))
        .collect()
}
