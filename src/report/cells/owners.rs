//! Which flow each cell carries.

use std::collections::HashMap;

use crate::model::{FlowId, LinkId, Network};
use crate::queues::Plan;

/// The try that a cell is for. All count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Owner {
    pub flow: FlowId,
    pub trip: usize,
    pub hop: usize,
    pub attempt: usize,
}

/// It is empty under slices. Where two tries of a plan that failed share a cell, the first has it.
pub struct Owners(HashMap<(usize, LinkId), Owner>);

impl Owners {
    pub fn new(plan: &Plan) -> Self {
        let mut owners = Self(HashMap::new());
        for flow in plan.network().flow_ids() {
            owners.add_flow(plan, flow);
        }
        owners
    }

    fn add_flow(&mut self, plan: &Plan, flow: FlowId) {
        let Some(trips) = plan.trips(flow) else {
            return;
        };
        let route = &plan.network().flows[flow].route;
        let frame = plan.frame() as u64;
        for (trip, hops) in trips.trips.iter().enumerate() {
            for (hop, (&link, slots)) in route.iter().zip(hops).enumerate() {
                for (attempt, slot) in slots.iter().enumerate() {
                    let cell = ((slot % frame) as usize, link);
                    self.0.entry(cell).or_insert(Owner {
                        flow,
                        trip,
                        hop,
                        attempt,
                    });
                }
            }
        }
    }

    /// Of `link` in this slot of the frame.
    pub fn of(&self, slot: usize, link: LinkId) -> Option<Owner> {
        self.0.get(&(slot, link)).copied()
    }
}

/// `a -> b (level)`, or the bare link if no flow owns it.
pub fn link_with_flow(network: &Network, link: LinkId, flow: Option<FlowId>) -> String {
    let name = network.link_name(link);
    match flow {
        Some(flow) => format!("{name} ({})", network.flows[flow].name),
        None => name,
    }
}
