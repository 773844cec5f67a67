//! The rows of the table of nodes.

use super::listing::Row;
use crate::model::text::printable;
use crate::model::{Failure, LinkId, Network, NodeId, Service};
use crate::report::tables::LinkRow;

pub struct NodeRow {
    pub id: NodeId,
    pub name: String,
    /// Those that it sends or receives on, working or not, the most loaded first.
    pub links: Vec<LinkId>,
    /// The share of the slots that its radio needs for its links' loads.
    pub load: f64,
    /// Those that start at it, end at it or cross it.
    pub flows: usize,
    pub is_down: bool,
}

/// By their ids.
pub fn rows(network: &Network, links: &[LinkRow]) -> Vec<NodeRow> {
    let failures = network.outage.iter().flat_map(|outage| &outage.failures);
    let mut down = Vec::new();
    for failure in failures {
        if let Failure::Node(name) = failure {
            down.push(name);
        }
    }
    let all: Vec<LinkId> = network.link_ids().collect();
    let mut rows = Vec::with_capacity(network.nodes.len());
    for (id, mut own) in network.node_ids().zip(network.links_at_nodes(&all)) {
        let name = &network.nodes[id].name;
        own.sort_by(|&one, &other| links[other].load.total_cmp(&links[one].load));
        let on_air = own.iter().filter(|&&link| !links[link].wired);
        rows.push(NodeRow {
            id,
            name: printable(name).into_owned(),
            load: on_air.fold(0.0, |sum, &link| sum + links[link].load),
            links: own,
            flows: 0,
            is_down: down.contains(&name),
        });
    }
    for flow in &network.flows {
        for node in network.route_nodes(&flow.route) {
            rows[node].flows += 1;
        }
    }
    rows
}

#[derive(Clone, Copy)]
pub enum NodeKey {
    Load,
    Name,
    Flows,
    Links,
}

impl Row for NodeRow {
    type Key = NodeKey;

    fn sorts(_: Service) -> &'static [(&'static str, NodeKey)] {
        use NodeKey::*;
        &[
            ("load", Load),
            ("name", Name),
            ("flows", Flows),
            ("links", Links),
        ]
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn words(&self) -> &str {
        if self.is_down { "down" } else { "" }
    }

    fn is_idle(&self) -> bool {
        self.flows == 0 && !self.is_down
    }

    fn rank(&self, key: NodeKey) -> Option<f64> {
        match key {
            NodeKey::Load if self.is_down => Some(f64::NEG_INFINITY),
            NodeKey::Load => Some(-self.load),
            NodeKey::Flows => Some(-(self.flows as f64)),
            NodeKey::Links => Some(-(self.links.len() as f64)),
            NodeKey::Name => None,
        }
    }
}
