//! The queues that a plan gives the flows.

use super::queue::Queue;
use crate::model::{self, FlowId, LinkId, Network, Rational, Schedule, Trips};

/// How a link keeps the packets that wait for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Queueing {
    /// As the plan assumes: a queue and a slice for each flow, or each packet held for its trip
    #[default]
    Sliced,
    /// One first-in first-out queue a link, as stock radios have. Nothing is guaranteed
    Shared,
}

/// All that the simulator knows of a plan.
pub struct Service<'a> {
    pub(super) network: &'a Network,
    pub(super) frame: u64,
    /// For each link, its slots of the frame.
    pub(super) active: Vec<Vec<u64>>,
    /// For each flow, one width a hop. A broken plan may lack some.
    slices: Vec<&'a [Rational]>,
    /// For each link, its slices added up.
    reserved: Vec<Rational>,
    /// For each flow, under cells. In a broken plan they may be out of shape.
    trips: Vec<Option<&'a Trips>>,
}

/// Queues, and the ways of some flows through them.
pub struct Layout<'a> {
    pub queues: Vec<Queue<'a>>,
    /// For each of the flows, the queue of each hop.
    pub paths: Vec<Vec<usize>>,
}

impl<'a> Service<'a> {
    /// The routes are those in force in `network`.
    pub fn new(
        network: &'a Network,
        schedule: &Schedule,
        slices_of: impl Fn(FlowId) -> &'a [Rational],
    ) -> Self {
        let mut active = vec![Vec::new(); network.links.len()];
        for (slot, links) in schedule.slots().iter().enumerate() {
            for &link in links {
                active[link].push(slot as u64);
            }
        }
        let slices: Vec<_> = network.flow_ids().map(slices_of).collect();
        let mut reserved = vec![Rational::ZERO; network.links.len()];
        for (flow, widths) in network.flows.iter().zip(&slices) {
            for (&link, width) in flow.route.iter().zip(*widths) {
                reserved[link] += width;
            }
        }
        Self {
            network,
            frame: schedule.frame() as u64,
            active,
            slices,
            reserved,
            trips: Vec::new(),
        }
    }

    pub fn with_trips(self, trips_of: impl Fn(FlowId) -> Option<&'a Trips>) -> Self {
        let trips = self.network.flow_ids().map(trips_of).collect();
        Self { trips, ..self }
    }

    pub(super) fn has_cells(&self) -> bool {
        self.network.service == model::Service::Cells
    }

    pub(super) fn trips(&self, flow: FlowId) -> Option<&'a Trips> {
        *self.trips.get(flow.index())?
    }

    /// One flow's own queues, which no other flow can affect.
    pub(super) fn sliced(&self, flow: FlowId) -> Layout<'_> {
        let mut queues = Vec::new();
        for (hop, &link) in self.network.flows[flow].route.iter().enumerate() {
            let mut width = self.slices[flow].get(hop).cloned().unwrap_or_default();
            let capacity = &self.network.links[link].capacity;
            // No link sends more than its capacity, whatever a broken plan says.
            if self.reserved[link] > *capacity {
                width = width * capacity / &self.reserved[link];
            }
            queues.push(self.queue(link, width));
        }
        let paths = vec![(0..queues.len()).collect()];
        Layout { queues, paths }
    }

    /// A queue for each link, with the ways of all flows.
    pub(super) fn shared(&self) -> Layout<'_> {
        let mut queues = Vec::new();
        for link in self.network.link_ids() {
            queues.push(self.queue(link, self.network.usable_capacity(link)));
        }
        let mut paths = Vec::new();
        for flow in &self.network.flows {
            paths.push(flow.route.iter().map(|link| link.index()).collect());
        }
        Layout { queues, paths }
    }

    fn queue(&self, link: LinkId, allowance: Rational) -> Queue<'_> {
        Queue::new(&self.active[link], self.frame, allowance)
    }
}
