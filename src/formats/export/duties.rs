//! What the CSV tables of both services share: each node's duties and forwarding table, and the
//! reserved slots.

use std::borrow::Cow;

use crate::formats::spreadsheet::text_cell;
use crate::model::{LinkId, Network, NodeId};
use crate::queues::Plan;

pub type Table = csv::Writer<Vec<u8>>;

/// What one node does in one slot. Rows are sorted by these fields, in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Duty {
    pub node: NodeId,
    pub slot: usize,
    pub action: &'static str,
    pub peer: NodeId,
    /// A cable has none.
    pub channel: Option<u32>,
    pub link: LinkId,
}

impl Duty {
    pub fn channel_cell(&self) -> String {
        self.channel
            .map(|channel| channel.to_string())
            .unwrap_or_default()
    }
}

pub fn duties(network: &Network, plan: &Plan) -> Vec<Duty> {
    let mut duties = Vec::new();
    for slot in 0..plan.frame() {
        for (link, channel) in plan.tuned(slot) {
            let [from, to] = network.links[link].ends();
            for (node, action, peer) in [(from, "send", to), (to, "receive", from)] {
                duties.push(Duty {
                    node,
                    slot,
                    action,
                    peer,
                    channel,
                    link,
                });
            }
        }
    }
    duties.sort_unstable();
    duties
}

/// A row for each flow that a node sends on, node by node, under a `header` that has the columns
/// `node`, `peer`, `flow` and `hop`.
pub fn write_forwarding(table: &mut Table, header: &[&str], network: &Network) -> csv::Result<()> {
    let mut entries = Vec::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        for (hop, &link) in flow.route.iter().enumerate() {
            let [node, next] = network.links[link].ends();
            entries.push((node, id, next, hop));
        }
    }
    entries.sort_unstable();
    for (node, flow, next, hop) in entries {
        let cell = |&column: &&str| match column {
            "table" => "forwarding".to_owned(),
            "node" => node_cell(network, node).into_owned(),
            "peer" => node_cell(network, next).into_owned(),
            "flow" => text_cell(&network.flows[flow].name).into_owned(),
            "hop" => (hop + 1).to_string(),
            _ => String::new(),
        };
        table.write_record(header.iter().map(cell))?;
    }
    Ok(())
}

/// A row for each reserved slot, under a `header` that has the columns `slot` and `frame`.
pub fn write_reserved(table: &mut Table, header: &[&str], plan: &Plan) -> csv::Result<()> {
    for slot in &plan.network().reserved_slots {
        table.write_record(header.iter().map(|&column| match column {
            "table" => "reserved".to_owned(),
            "slot" => slot.to_string(),
            "frame" => plan.frame().to_string(),
            _ => String::new(),
        }))?;
    }
    Ok(())
}

pub fn node_cell(network: &Network, node: NodeId) -> Cow<'_, str> {
    text_cell(&network.nodes[node].name)
}
