//! A plan with what the verifier measured, whether it passed or not.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::{Buffers, Delay, Journey, Proposal, Slices, Tandem};
use crate::model::{
    Activations, Channels, FlowId, LinkId, Network, Rational, SavedFlow, SavedPlan, Schedule,
};

/// Flows that one thread takes at a time, so that small networks stay on one.
pub const FLOWS_PER_JOB: usize = 32;
/// The work for exact buffers: in all, and the least and the most for one flow.
const BUFFER_STEPS: u64 = 40_000_000;
const LEAST_BUFFER_STEPS: u64 = 10_000;
const MOST_BUFFER_STEPS: u64 = 2_000_000;

/// A schedule and its slices, with what the verifier measured.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) network: Network,
    pub(super) schedule: Schedule,
    pub(super) activations: Activations,
    pub(super) channels: Channels,
    pub(super) slices: Slices,
    pub(super) delays: Vec<Option<Delay>>,
    pub(super) reserved: Vec<Rational>,
    pub(super) total_width: Rational,
    /// No verdict rests on these two, so they are worked out when they are first asked for.
    pub(super) buffers: Vec<OnceLock<Option<Buffers>>>,
    pub(super) packet_delays: OnceLock<Vec<Option<Delay>>>,
}

impl Plan {
    /// The network that the plan was judged against, with the plan's routes in force.
    pub fn network(&self) -> &Network {
        &self.network
    }

    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    pub fn frame(&self) -> usize {
        self.schedule.frame()
    }

    pub fn activations(&self) -> &Activations {
        &self.activations
    }

    pub fn channels(&self) -> &Channels {
        &self.channels
    }

    /// One width a hop.
    pub fn slices(&self, flow: FlowId) -> &[Rational] {
        &self.slices[flow]
    }

    /// The true worst delay, unless [`Self::delay_is_bound`]. `None` if a queue grows for ever.
    pub fn worst_delay(&self, flow: FlowId) -> Option<u64> {
        Some(self.delays[flow]?.slots)
    }

    /// The exact check would have taken too long, so the worst delay is a safe upper bound.
    pub fn delay_is_bound(&self, flow: FlowId) -> bool {
        self.delays[flow].is_some_and(|delay| !delay.is_exact)
    }

    /// `None` if a queue grows for ever.
    pub fn buffers(&self, flow: FlowId) -> Option<&Buffers> {
        let fair_share = BUFFER_STEPS / self.network.flows.len() as u64;
        let steps = fair_share.clamp(LEAST_BUFFER_STEPS, MOST_BUFFER_STEPS);
        self.buffers[flow]
            .get_or_init(|| self.tandem(flow).buffers(steps))
            .as_ref()
    }

    /// A fluid's delay if it came as whole, evenly spaced packets. `None` for other sources, if the
    /// file gives no packet size, or if a queue grows for ever.
    pub fn packet_delay(&self, flow: FlowId) -> Option<Delay> {
        self.network.units.packet.as_ref()?;
        let of_flow = |flow: FlowId| {
            let source = &self.network.flows[flow].source;
            if !source.is_fluid() {
                return None;
            }
            let source = &source.as_whole_packets();
            Tandem {
                source,
                ..self.tandem(flow)
            }
            .worst_delay()
            .ok()
        };
        cached(&self.packet_delays, || self.for_each_flow(of_flow))[flow]
    }

    /// The fluids that meet their deadlines, but would not as whole packets.
    pub fn late_as_packets(&self) -> Vec<FlowId> {
        let is_late = |&flow: &FlowId| {
            let deadline = self.network.flows[flow].deadline;
            let is_on_time = self
                .worst_delay(flow)
                .is_some_and(|delay| delay <= deadline);
            is_on_time
                && self
                    .packet_delay(flow)
                    .is_some_and(|delay| delay.slots > deadline)
        };
        self.network.flow_ids().filter(is_late).collect()
    }

    /// For each node, the share of the slots in which it sends or receives.
    pub fn busy_shares(&self) -> Vec<Rational> {
        let mut busy_slots = vec![0_usize; self.network.nodes.len()];
        let mut last_busy = vec![None; self.network.nodes.len()];
        for (slot, links) in self.schedule.slots().iter().enumerate() {
            for node in links
                .iter()
                .flat_map(|&link| self.network.links[link].ends())
            {
                if last_busy[node] != Some(slot) {
                    last_busy[node] = Some(slot);
                    busy_slots[node] += 1;
                }
            }
        }
        busy_slots
            .into_iter()
            .map(|slots| Rational::ratio(slots, self.frame()))
            .collect()
    }

    /// Activations a slot.
    pub fn airtime(&self) -> Rational {
        let activations: usize = self.schedule.slots().iter().map(Vec::len).sum();
        Rational::ratio(activations, self.frame())
    }

    fn tandem(&self, flow: FlowId) -> Tandem<'_> {
        Tandem::new(
            &self.activations,
            &self.network.flows[flow],
            &self.slices[flow],
        )
    }

    fn for_each_flow<T: Send>(&self, work: impl Fn(FlowId) -> T + Sync) -> Vec<T> {
        let flows = (0..self.network.flows.len())
            .into_par_iter()
            .with_min_len(FLOWS_PER_JOB);
        flows.map(|flow| work(FlowId::new(flow))).collect()
    }

    /// Deadline minus worst delay, in slots. `None` if a queue grows for ever.
    pub fn margin(&self, flow: FlowId) -> Option<i64> {
        Some(self.network.flows[flow].deadline as i64 - self.worst_delay(flow)? as i64)
    }

    /// The summed widths of a link's slices.
    pub fn reserved(&self, link: LinkId) -> &Rational {
        &self.reserved[link]
    }

    pub fn total_width(&self) -> &Rational {
        &self.total_width
    }

    /// The packets a slot, on average, that the link can send outside its slices.
    pub fn best_effort(&self, link: LinkId) -> Rational {
        let unreserved = &self.network.links[link].capacity - &self.reserved[link];
        unreserved.max(Rational::ZERO) * self.activations.share(link)
    }

    /// The way of the flow's slowest packet. `None` if a queue grows for ever, or if the way is too
    /// long to follow.
    pub fn worst_journey(&self, flow: FlowId) -> Option<Journey> {
        self.tandem(flow).worst_journey()
    }

    /// The same plan, to be judged against another network with the same links and flows.
    pub fn proposal(&self) -> Proposal {
        Proposal::new(
            &self.network,
            self.schedule.clone(),
            self.slices.clone(),
            Some(self.channels.clone()),
        )
    }

    /// The plan by name, to carry over to an edited network.
    pub fn saved(&self) -> SavedPlan {
        let network = &self.network;
        let mut saved = SavedPlan {
            channels: Some(self.channels.clone()),
            ..SavedPlan::default()
        };
        let mut index_of = vec![0; network.links.len()];
        for link in network.link_ids() {
            if !self.activations.of(link).is_empty() {
                index_of[link] = saved.links.len();
                saved.links.push(network.end_names(link).map(String::from));
            }
        }
        for links in self.schedule.slots() {
            saved
                .slots
                .push(links.iter().map(|&link| index_of[link]).collect());
        }
        for (flow, widths) in network.flows.iter().zip(&self.slices) {
            let names = network.route_names(&flow.route);
            saved.flows.push(SavedFlow {
                name: flow.name.clone(),
                route: names.into_iter().map(String::from).collect(),
                slices: widths.clone(),
                demand: Some((flow.source.clone(), flow.deadline)),
            });
        }
        saved
    }
}

/// The work runs outside the lock, as a waiting thread may take up a job that asks again.
fn cached<T>(cache: &OnceLock<T>, work: impl FnOnce() -> T) -> &T {
    if let Some(known) = cache.get() {
        return known;
    }
    let value = work();
    cache.get_or_init(|| value)
}
