//! The verifier's check that each proposed route is a path of its flow.

use std::collections::HashSet;

use super::{Breach, BreachKind};
use crate::model::{Flow, FlowId, LinkId, Network, NodeId, PlannedPath, Route};

/// The network with the proposed routes in force, and for each flow a path of the network's own
/// service. A flow whose route the file does not allow keeps the one that it had, is not served,
/// and has a breach.
pub fn adopt(
    network: &Network,
    mut paths: Vec<PlannedPath>,
    breaches: &mut Vec<Breach>,
) -> (Network, Vec<PlannedPath>) {
    let unserved = |route: &Route| PlannedPath::unserved(network.service, route.clone());
    paths.resize(network.flows.len(), unserved(&Route::new()));
    let mut routed = network.clone();
    let mut last_visitor = vec![None; network.nodes.len()];
    for (id, path) in network.flow_ids().zip(&mut paths) {
        let flow = &network.flows[id];
        let route = path.route();
        if !is_allowed(network, flow, route)
            || revisits_a_node(network, id, route, &mut last_visitor)
        {
            let message = format!(
                "flow {} has another route in the plan than the file allows",
                flow.name
            );
            breaches.push(Breach::new(BreachKind::MissingFlow, message).at_flow(id));
            *path = unserved(&flow.route);
            continue;
        }
        if *route != flow.route {
            routed.flows[id].reroute(route.clone());
        }
        if path.service() != network.service {
            *path = unserved(route);
        }
    }
    (routed, paths)
}

/// Whether the file lets the flow take this route.
pub fn allows(network: &Network, flow: FlowId, route: &[LinkId]) -> bool {
    let nodes: HashSet<NodeId> = network.route_nodes(route).collect();
    is_allowed(network, &network.flows[flow], route) && nodes.len() == route.len() + 1
}

/// Whether the route leads over enabled links from the flow's source to its destination, and is
/// the file's own if it gives one.
fn is_allowed(network: &Network, flow: &Flow, route: &[LinkId]) -> bool {
    if route.is_empty() || (flow.route_is_given && route != flow.route) {
        return false;
    }
    let [mut at, destination] = flow.ends;
    for link in route {
        match network.links.get(link.index()) {
            Some(link) if link.enabled && link.from == at => at = link.to,
            _ => return false,
        }
    }
    at == destination
}

/// `last_visitor` has, for each node, the last flow that was followed through it.
fn revisits_a_node(
    network: &Network,
    flow: FlowId,
    route: &[LinkId],
    last_visitor: &mut [Option<FlowId>],
) -> bool {
    for node in network.route_nodes(route) {
        if last_visitor[node] == Some(flow) {
            return true;
        }
        last_visitor[node] = Some(flow);
    }
    false
}
