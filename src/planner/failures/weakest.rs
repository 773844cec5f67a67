//! The one failure that cuts off most flows, without a survey.

use std::cmp::Reverse;

use crate::model::{Failure, Network, NodeId, Stop};

/// The failure, and how many flows it cuts off. `None` without flows, or if it is stopped first.
///
/// Only nodes are tried, since a link takes no more with it than either of its ends. A flow that is
/// cut off crosses the node on any route, so the nodes that few routes cross need no search.
pub fn worst_cut(network: &Network, stop: &Stop) -> Option<(Failure, usize)> {
    let network = &Network {
        outage: None,
        ..network.clone()
    };
    let mut crossing = vec![0; network.nodes.len()];
    for flow in &network.flows {
        for node in network.route_nodes(&flow.route) {
            crossing[node] += 1;
        }
    }
    let mut nodes: Vec<NodeId> = network.node_ids().collect();
    nodes.sort_by_key(|&node| Reverse(crossing[node]));

    let mut worst = None;
    let mut most = 0;
    for node in nodes {
        if crossing[node] <= most {
            break;
        }
        if stop.is_due() {
            return None;
        }
        let failure = Failure::Node(network.nodes[node].name.clone());
        let outage = network.after(std::slice::from_ref(&failure)).outage?;
        if outage.cut_off.len() > most {
            most = outage.cut_off.len();
            worst = Some((failure, most));
        }
    }
    worst
}
