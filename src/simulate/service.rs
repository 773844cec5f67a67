//! The queues that a plan gives the flows.

use super::queue::Queue;
use crate::model::{self, FlowId, LinkId, Network, PlannedPath, Rational, Schedule, Trips};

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
    /// For each flow. In a broken plan its slices or trips may be out of shape.
    paths: Vec<PlannedPath>,
    /// For each link, its slices added up.
    reserved: Vec<Rational>,
}

/// Queues, and the ways of some flows through them.
pub struct Layout<'a> {
    pub queues: Vec<Queue<'a>>,
    /// For each of the flows, the queue of each hop.
    pub paths: Vec<Vec<usize>>,
}

impl<'a> Service<'a> {
    pub fn new(network: &'a Network, schedule: &Schedule, paths: &[PlannedPath]) -> Self {
        let mut active = vec![Vec::new(); network.links.len()];
        for (slot, links) in schedule.slots().iter().enumerate() {
            for &link in links {
                active[link].push(slot as u64);
            }
        }
        let mut reserved = vec![Rational::ZERO; network.links.len()];
        for path in paths {
            if let PlannedPath::Slices { route, widths } = path {
                for (&link, width) in route.iter().zip(widths) {
                    reserved[link] += width;
                }
            }
        }
        Self {
            network,
            frame: schedule.frame() as u64,
            active,
            paths: paths.to_vec(),
            reserved,
        }
    }

    pub(super) fn has_cells(&self) -> bool {
        self.network.service == model::Service::Cells
    }

    pub(super) fn trips(&self, flow: FlowId) -> Option<&Trips> {
        self.paths[flow].trips()
    }

    /// One flow's own queues, which no other flow can affect.
    pub(super) fn sliced(&self, flow: FlowId) -> Layout<'_> {
        let mut queues = Vec::new();
        let path = &self.paths[flow];
        for (hop, &link) in path.route().iter().enumerate() {
            let width = path.widths().and_then(|widths| widths.get(hop));
            let mut width = width.cloned().unwrap_or_default();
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
