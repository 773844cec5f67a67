//! A plan with what the verifier measured, whether it passed or not.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::{Buffers, Delay, FLOWS_PER_JOB, Journey, Proposal, Tandem, cells};
use crate::model::{
    Activations, Channels, FlowId, LinkId, Network, PlannedPath, Rational, Schedule, Stop, Trips,
    Try,
};

/// The work for exact buffers: in all, and the least and the most for one flow.
const BUFFER_STEPS: u64 = 40_000_000;
const LEAST_BUFFER_STEPS: u64 = 10_000;
const MOST_BUFFER_STEPS: u64 = 2_000_000;

/// A schedule and its slices or trips, with what the verifier measured.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) network: Network,
    pub(super) schedule: Schedule,
    pub(super) activations: Activations,
    pub(super) channels: Channels,
    /// For each flow, of the network's service and on its route in force.
    pub(super) paths: Vec<PlannedPath>,
    pub(super) delays: Vec<Option<Delay>>,
    pub(super) reserved: Vec<Rational>,
    pub(super) total_width: Rational,
    /// No verdict rests on these, so they are worked out when they are first asked for.
    pub(super) tries: OnceLock<Vec<Vec<Option<Try>>>>,
    pub(super) buffers: Vec<OnceLock<Option<Buffers>>>,
    pub(super) journeys: Vec<OnceLock<Option<Journey>>>,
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

    /// The first cable that is ever active.
    pub fn cable_in_use(&self) -> Option<LinkId> {
        let mut links = self.network.link_ids();
        links.find(|&link| self.network.links[link].wired && !self.activations.of(link).is_empty())
    }

    /// In a plan that failed, its slices or trips may be out of shape.
    pub fn path(&self, flow: FlowId) -> &PlannedPath {
        &self.paths[flow]
    }

    pub fn paths(&self) -> &[PlannedPath] {
        &self.paths
    }

    /// `None` under slices.
    pub fn trips(&self, flow: FlowId) -> Option<&Trips> {
        self.path(flow).trips()
    }

    /// The share of the flow's packets that arrive if tries fail independently. `None` under
    /// slices, or if it has not tries for each hop.
    pub fn reliability(&self, flow: FlowId) -> Option<Rational> {
        let PlannedPath::Trips { route, trips } = self.path(flow) else {
            return None;
        };
        let tries = trips.tries();
        let fits = tries.len() == route.len()
            && tries
                .iter()
                .all(|&tries| tries <= self.network.cells.max_tries);
        fits.then(|| cells::reliability(&self.network, route, &tries))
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
        self.buffers_until(flow, &Stop::default())
    }

    fn buffers_until(&self, flow: FlowId, stop: &Stop) -> Option<&Buffers> {
        let fair_share = BUFFER_STEPS / self.network.flows.len() as u64;
        let steps = fair_share.clamp(LEAST_BUFFER_STEPS, MOST_BUFFER_STEPS);
        let work_out = || match self.path(flow) {
            PlannedPath::Slices { widths, .. } => self.tandem(flow, widths, stop).buffers(steps),
            PlannedPath::Trips { .. } => self.buffers_of_trips(flow),
        };
        self.buffers[flow].get_or_init(work_out).as_ref()
    }

    /// A fluid's delay if it came as whole, evenly spaced packets. `None` for other sources, if the
    /// file gives no packet size, or if a queue grows for ever.
    pub fn packet_delay(&self, flow: FlowId) -> Option<Delay> {
        self.packet_delay_until(flow, &Stop::default())
    }

    fn packet_delay_until(&self, flow: FlowId, stop: &Stop) -> Option<Delay> {
        self.network.units.packet.as_ref()?;
        let of_flow = |flow: FlowId| {
            let source = &self.network.flows[flow].source;
            let widths = self.path(flow).widths()?;
            if !source.is_fluid() {
                return None;
            }
            let source = &source.as_whole_packets();
            Tandem {
                source,
                ..self.tandem(flow, widths, stop)
            }
            .within(stop, self.network.flows.len())
            .worst_delay()
            .ok()
        };
        cached(&self.packet_delays, || self.for_each_flow(of_flow))[flow]
    }

    /// Works out now the buffers and packet delays that a report will ask for and that may take
    /// long. Those that the time does not suffice for are safe bounds.
    pub fn work_out_buffers(&self, stop: &Stop) {
        if let Some(first) = self.network.flow_ids().next() {
            self.packet_delay_until(first, stop);
        }
        self.for_each_flow(|flow| {
            if !self.network.flows[flow].source.is_fluid() {
                self.buffers_until(flow, stop);
            }
        });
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

    /// For each node, the share of the slots in which its radio sends or receives.
    pub fn busy_shares(&self) -> Vec<Rational> {
        let mut busy_slots = vec![0_usize; self.network.nodes.len()];
        let mut last_busy = vec![None; self.network.nodes.len()];
        for (slot, links) in self.schedule.slots().iter().enumerate() {
            let on_air = self.network.radio_links(links);
            for node in on_air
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

    /// Activations of radio links a slot.
    pub fn airtime(&self) -> Rational {
        let active = self.schedule.slots().iter().flatten();
        let on_air = active.filter(|&&link| !self.network.links[link].wired);
        Rational::ratio(on_air.count(), self.frame())
    }

    /// Packets meet only at their source, and none stays there longer than its delay.
    fn buffers_of_trips(&self, id: FlowId) -> Option<Buffers> {
        let flow = &self.network.flows[id];
        let mut by_hop = vec![Rational::ONE; flow.route.len()];
        by_hop[0] = flow.source.most_in(self.worst_delay(id)?).ceil();
        Some(Buffers {
            is_exact: by_hop[0] == flow.source.at_once().ceil(),
            by_hop,
        })
    }

    fn tandem<'a>(&'a self, flow: FlowId, widths: &'a [Rational], stop: &Stop) -> Tandem<'a> {
        let flows = &self.network.flows;
        Tandem::new(&self.activations, &flows[flow], widths).within(stop, flows.len())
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
        self.worst_journey_until(flow, &Stop::default())
    }

    /// Once the time is up, a way is soon too long. Later calls get the same answer.
    pub fn worst_journey_until(&self, flow: FlowId, stop: &Stop) -> Option<Journey> {
        let follow = || self.follow_slowest_packet(flow, stop);
        self.journeys[flow].get_or_init(follow).clone()
    }

    fn follow_slowest_packet(&self, flow: FlowId, stop: &Stop) -> Option<Journey> {
        match self.path(flow) {
            PlannedPath::Slices { widths, .. } => self.tandem(flow, widths, stop).worst_journey(),
            PlannedPath::Trips { trips, .. } => {
                // Trips that are out of shape have no delay.
                self.worst_delay(flow)?;
                let source = &self.network.flows[flow].source;
                cells::TripQueue::new(&trips.trips, self.frame(), source)?
                    .worst_journey(trips.offset)
            }
        }
    }

    /// The same plan, to be judged against another network with the same links and flows.
    pub fn proposal(&self) -> Proposal {
        Proposal {
            schedule: self.schedule.clone(),
            paths: self.paths.clone(),
            channels: Some(self.channels.clone()),
        }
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
