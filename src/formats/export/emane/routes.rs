//! The static neighbours and routes that EMANE's nodes need beside the schedule.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::text::list;
use crate::model::{Network, NodeId};

const NAMED: usize = 4;

pub struct Routes<'a> {
    network: &'a Network,
    /// The next hops, for each node and destination.
    next_hops: BTreeMap<[NodeId; 2], BTreeSet<NodeId>>,
}

impl<'a> Routes<'a> {
    pub fn of(network: &'a Network) -> Self {
        let mut next_hops: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for flow in &network.flows {
            let [_, destination] = flow.ends;
            for &link in &flow.route {
                let [from, to] = network.links[link].ends();
                next_hops.entry([from, destination]).or_default().insert(to);
            }
        }
        Self { network, next_hops }
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = vec![
            "Each slot sends to one peer, and so carries no ARP or routing protocol. The nodes \
             need static neighbours and routes, which the comment in the schedule lists."
                .to_owned(),
        ];
        let name = |node: NodeId| &self.network.nodes[node].name;
        let mut forks = Vec::new();
        for (&[node, destination], next_hops) in &self.next_hops {
            if next_hops.len() > 1 {
                forks.push(format!("{} (to {})", name(node), name(destination)));
            }
        }
        if !forks.is_empty() {
            notes.push(format!(
                "Flows with one destination part at {}. Route by flow there, and not by \
                 destination.",
                list(forks, NAMED)
            ));
        }
        notes
    }

    /// Each with its title. `ids` has the number of each node.
    pub fn lists(&self, ids: &[u32]) -> [(&'static str, Vec<String>); 2] {
        let mut flows = Vec::new();
        for flow in &self.network.flows {
            let stops = self.network.route_names(&flow.route).join(" > ");
            flows.push(format!("{}: {stops}", flow.name));
        }
        let mut table = Vec::new();
        for (&[node, destination], next_hops) in &self.next_hops {
            let next: Vec<String> = next_hops.iter().map(|&to| ids[to].to_string()).collect();
            let next = next.join(" or ");
            table.push(format!(
                "node {}: to {} via {next}",
                ids[node], ids[destination]
            ));
        }
        let title = "Static routes, by id. Each `via` needs a static neighbour entry";
        [("Routes", flows), (title, table)]
    }
}
