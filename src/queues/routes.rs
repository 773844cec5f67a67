//! The verifier's check that each proposed route is a path of its flow.

use super::{Breach, BreachKind};
use crate::model::{Flow, FlowId, LinkId, Network, Route};

/// The network with the proposed routes in force. A flow whose route the file does not allow keeps
/// the one that it had, and has a breach.
pub fn adopt(network: &Network, mut routes: Vec<Route>, breaches: &mut Vec<Breach>) -> Network {
    routes.resize(network.flows.len(), Route::new());
    let mut routed = network.clone();
    let mut last_visitor = vec![None; network.nodes.len()];
    for (id, route) in network.flow_ids().zip(routes) {
        let flow = &network.flows[id];
        if !is_allowed(network, flow, &route)
            || revisits_a_node(network, id, &route, &mut last_visitor)
        {
            let message = format!(
                "flow {} has another route in the plan than the file allows",
                flow.name
            );
            breaches.push(Breach::new(BreachKind::MissingFlow, message).at_flow(id));
        } else if route != flow.route {
            routed.flows[id].reroute(route);
        }
    }
    routed
}

/// Whether the route leads over enabled links from the flow's source to its destination, and is
/// the file's own if it gives one.
fn is_allowed(network: &Network, flow: &Flow, route: &[LinkId]) -> bool {
    if route.is_empty() || (flow.route_is_given && route != flow.route) {
        return false;
    }
    let [mut at, destination] = network.flow_ends(flow);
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
