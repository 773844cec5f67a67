//! What a plan of cells asks of each node's radio and tables. Cables are left out.

use crate::model::{NodeId, Rational};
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
