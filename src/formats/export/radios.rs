//! What the exports for radios and their simulators share.

use std::collections::HashSet;

use super::error::ExportError;
use crate::model::{Network, Node, NodeId};
use crate::queues::Plan;

/// The file's own from 1 to `highest`, and for the other nodes the lowest that are free. No stack
/// has a node 0.
pub fn node_ids(network: &Network, highest: u32) -> Vec<u32> {
    let own = |node: &Node| node.id.filter(|id| (1..=highest).contains(id));
    let taken: HashSet<u32> = network.nodes.iter().filter_map(own).collect();
    let mut free = (1..).filter(|id| !taken.contains(id));
    let nodes = network.nodes.iter();
    nodes
        .filter_map(|node| own(node).or_else(|| free.next()))
        .collect()
}

/// The first slot in which a node is on two radio links, which it cannot be, and that node.
pub fn node_on_two_links(plan: &Plan) -> Option<(usize, NodeId)> {
    let network = plan.network();
    let mut last_busy = vec![None; network.nodes.len()];
    for (slot, links) in plan.schedule().slots().iter().enumerate() {
        let on_air = network.radio_links(links);
        for node in on_air.iter().flat_map(|&link| network.links[link].ends()) {
            if last_busy[node] == Some(slot) {
                return Some((slot, node));
            }
            last_busy[node] = Some(slot);
        }
    }
    None
}

/// For a `stack` whose nodes have a radio and nothing else.
pub fn refuse_cables(plan: &Plan, stack: &str) -> Result<(), ExportError> {
    let Some(cable) = plan.cable_in_use() else {
        return Ok(());
    };
    Err(ExportError::new(format!(
        "the plan uses the cable {}, and {stack} runs only radio links: end the flows at the \
         cable, or give it `enabled: false`, or export to csv",
        plan.network().link_name(cable)
    )))
}
