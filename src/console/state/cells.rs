//! A plan of cells, worked out once for the views.

use crate::model::FlowId;
use crate::queues::Plan;
use crate::report::cells::{self, NodeLoad};

/// The marks of the flows in the grid. With more flows than these, they repeat.
const TAGS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

pub struct Cells {
    /// Those that have cells, the busiest first.
    pub nodes: Vec<NodeLoad>,
    /// In a frame.
    pub total: usize,
}

impl Cells {
    pub fn new(plan: &Plan) -> Self {
        let mut nodes = cells::node_loads(plan);
        nodes.retain(|node| node.cells() > 0);
        nodes.sort_by(|one, other| other.duty_cycle.cmp(&one.duty_cycle));
        Self {
            total: nodes.iter().map(|node| node.sending).sum(),
            nodes,
        }
    }
}

/// What a flow gets. It is empty under slices, and without a plan.
#[derive(Default)]
pub struct FlowCells {
    /// For each hop.
    pub tries: Vec<u32>,
    pub trips: usize,
    /// In a frame.
    pub cells: usize,
    /// The share that arrives, in words. `None` if the trips are out of shape.
    pub delivered: Option<String>,
    /// The same share, to sort by.
    pub reliability: f64,
    pub is_unreliable: bool,
}

impl FlowCells {
    pub fn new(plan: &Plan, flow: FlowId) -> Self {
        let Some(trips) = plan.trips(flow) else {
            return Self::default();
        };
        let mut got = Self {
            tries: trips.tries(),
            trips: trips.trips.len(),
            cells: trips.cell_count(),
            ..Self::default()
        };
        if let Some(share) = plan.reliability(flow) {
            let network = plan.network();
            got.delivered = Some(cells::delivered(plan, flow));
            got.reliability = share.to_f64();
            got.is_unreliable = share < *network.required_reliability(&network.flows[flow]);
        }
        got
    }
}

pub fn tag(flow: FlowId) -> char {
    TAGS[flow.index() % TAGS.len()].into()
}
