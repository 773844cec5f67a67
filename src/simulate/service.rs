//! The queues that a plan gives the flows.

use super::queue::Queue;
use crate::model::{FlowId, LinkId, Network, Rational, Schedule};

/// How a link keeps the packets that wait for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Queueing {
    /// A queue and a slice for each flow, as the plan assumes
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
    active: Vec<Vec<u64>>,
    /// For each flow, one width a hop. A broken plan may lack some.
    slices: Vec<&'a [Rational]>,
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
        }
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
