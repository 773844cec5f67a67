//! The choices of routes that are worth a search.

use crate::model::{FlowId, Network, Resources, Stop};
use crate::proofs;
use crate::routing::alternatives;

const ROUTES_A_FLOW: usize = 8;
const MOST_COMBINATIONS: usize = 64;

/// Copies of the network with fixed routes that the quick proofs leave open, fewest hops first.
///
/// It is a beam search that adds one flow at a time: what is ruled out for some flows is for all.
pub fn combinations(network: &Network, stop: &Stop) -> Vec<Network> {
    let flows: Vec<FlowId> = network.flow_ids().collect();
    let mut open = vec![network.with_routes_fixed().without_flows(&flows)];
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let routes = if network.is_free_to_route(flow) {
            alternatives(network, id, ROUTES_A_FLOW)
        } else {
            vec![flow.route.clone()]
        };
        let mut extended = Vec::new();
        for partial in open.iter().take_while(|_| !stop.is_due()) {
            for route in &routes {
                let mut routed = partial.clone();
                routed.flows.push(flow.clone());
                routed.flows[id].reroute(route.clone());
                if proofs::quick(&routed, &Resources::new(&routed)).is_empty() {
                    extended.push(routed);
                }
            }
        }
        extended.sort_by_key(Network::hop_count);
        extended.truncate(MOST_COMBINATIONS);
        open = extended;
    }
    open
}
