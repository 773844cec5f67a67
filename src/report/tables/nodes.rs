//! The table of nodes: what a plan asks of each radio. Cables are left out.

use super::{Column, Context};
use crate::model::text::percent;
use crate::model::{NodeId, Rational, Service};
use crate::queues::Plan;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeLoad {
    pub node: NodeId,
    /// The share of the slots in which it has a cell. Reserved slots are not counted.
    pub duty_cycle: Rational,
    /// Its cells in a frame, to send and to receive.
    pub sending: usize,
    pub receiving: usize,
    /// The nodes with which it has a cell.
    pub neighbours: usize,
}

impl NodeLoad {
    pub fn cells(&self) -> usize {
        self.sending + self.receiving
    }
}

/// For each node, in the order of the file.
pub fn node_loads(plan: &Plan) -> Vec<NodeLoad> {
    let network = plan.network();
    let mut loads = Vec::new();
    for (node, duty_cycle) in network.node_ids().zip(plan.busy_shares()) {
        loads.push(NodeLoad {
            node,
            duty_cycle,
            sending: 0,
            receiving: 0,
            neighbours: 0,
        });
    }
    let mut pairs = Vec::new();
    for link in network.link_ids() {
        let cells = plan.activations().of(link).len();
        if cells > 0 && !network.links[link].wired {
            let [from, to] = network.links[link].ends();
            loads[from].sending += cells;
            loads[to].receiving += cells;
            pairs.push([from.min(to), from.max(to)]);
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    for node in pairs.into_iter().flatten() {
        loads[node].neighbours += 1;
    }
    loads
}

/// Those that have cells.
pub fn busiest_first(plan: &Plan) -> Vec<NodeLoad> {
    let mut loads = node_loads(plan);
    loads.retain(|load| load.cells() > 0);
    loads.sort_by(|one, other| other.duty_cycle.cmp(&one.duty_cycle));
    loads
}

#[derive(Clone, Copy)]
pub enum NodeColumn {
    Name,
    DutyCycle,
    BusySlots,
    Cells,
    Sending,
    Receiving,
    Neighbours,
}

impl Column for NodeColumn {
    type Row = NodeLoad;

    fn heading(self, context: Context) -> &'static str {
        match self {
            Self::Name => "node",
            Self::DutyCycle if context.network.service == Service::Slices => "busy",
            Self::DutyCycle => "duty cycle",
            Self::BusySlots => "slots",
            Self::Cells => "cells",
            Self::Sending => context.wording.pick("send", "sends"),
            Self::Receiving => context.wording.pick("receive", "hears"),
            Self::Neighbours => "neighbours",
        }
    }

    fn text(self, context: Context, row: &NodeLoad) -> String {
        match self {
            Self::Name => context.network.nodes[row.node].name.clone(),
            Self::DutyCycle => percent(&row.duty_cycle),
            Self::BusySlots => {
                let frame = context.plan.map_or(0, Plan::frame);
                format!("{} of {frame}", &row.duty_cycle * Rational::from(frame))
            }
            Self::Cells => row.cells().to_string(),
            Self::Sending => row.sending.to_string(),
            Self::Receiving => row.receiving.to_string(),
            Self::Neighbours => row.neighbours.to_string(),
        }
    }
}
