//! A plan before and after the verifier has judged it.

use std::ops::Deref;
use std::sync::Arc;

use super::{Departures, Journey};
use crate::model::{
    Activations, Channels, FlowId, LinkId, Network, Rational, Reason, SavedFlow, SavedPlan,
    Schedule,
};

/// What a planner hands to the verifier. It promises nothing.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub schedule: Schedule,
    /// For each flow, one width a hop.
    pub slices: Vec<Vec<Rational>>,
    /// Without them, the verifier assigns channels itself.
    pub channels: Option<Channels>,
}

impl Proposal {
    /// The same cycle, written out as often as fits in `frame`, and at least once.
    pub fn repeated_to(self, frame: usize) -> Self {
        let cycle = self.schedule.frame();
        self.with_frame((frame / cycle).max(1) * cycle)
    }

    /// The shortest cycle that the schedule is a repetition of.
    pub fn least_cycle(self) -> Self {
        let slots = self.schedule.slots();
        let repeats = |&cycle: &usize| {
            slots.len().is_multiple_of(cycle) && slots[cycle..] == slots[..slots.len() - cycle]
        };
        let cycle = (1..slots.len()).find(repeats).unwrap_or(slots.len());
        self.with_frame(cycle)
    }

    /// The first `frame` slots of the endless schedule.
    pub fn with_frame(self, frame: usize) -> Self {
        if frame == self.schedule.frame() {
            return self;
        }
        let schedule = Schedule::new(
            self.schedule
                .slots()
                .iter()
                .cycle()
                .take(frame)
                .cloned()
                .collect(),
        );
        let channels = self
            .channels
            .map(|channels| Channels(channels.0.into_iter().cycle().take(frame).collect()));
        Self {
            schedule,
            slices: self.slices,
            channels,
        }
    }
}

/// A schedule and its slices, with what the verifier measured.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) schedule: Schedule,
    pub(super) activations: Activations,
    pub(super) channels: Channels,
    pub(super) slices: Vec<Vec<Rational>>,
    pub(super) delays: Vec<Option<u64>>,
    pub(super) reserved: Vec<Rational>,
    pub(super) total_width: Rational,
}

/// A plan that passed the exact check. Only the verifier can make one. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Guaranteed(pub(super) Arc<Plan>);

/// A plan that failed the exact check, with each breach.
#[derive(Clone, Debug)]
pub struct Violated {
    pub plan: Arc<Plan>,
    pub breaches: Vec<Reason>,
}

impl Deref for Guaranteed {
    type Target = Plan;
    fn deref(&self) -> &Plan {
        &self.0
    }
}

impl Plan {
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

    /// The true worst delay. `None` if a queue grows for ever.
    pub fn worst_delay(&self, flow: FlowId) -> Option<u64> {
        self.delays[flow]
    }

    /// Deadline minus worst delay, in slots. `None` if a queue grows for ever.
    pub fn margin(&self, network: &Network, flow: FlowId) -> Option<i64> {
        Some(network.flows[flow].deadline as i64 - self.delays[flow]? as i64)
    }

    /// The summed widths of a link's slices.
    pub fn reserved(&self, link: LinkId) -> &Rational {
        &self.reserved[link]
    }

    pub fn total_width(&self) -> &Rational {
        &self.total_width
    }

    /// The packets a slot, on average, that the link can send outside its slices.
    pub fn best_effort(&self, network: &Network, link: LinkId) -> Rational {
        (&network.links[link].capacity - &self.reserved[link]).max(Rational::ZERO)
            * self.activations.share(link)
    }

    /// The way of the flow's slowest packet. `None` if a queue grows for ever.
    pub fn worst_journey(&self, network: &Network, id: FlowId) -> Option<Journey> {
        let flow = &network.flows[id];
        let slots = self.activations.along(&flow.route);
        Departures::new(&slots, self.frame(), &flow.rate, &self.slices[id])
            .ok()
            .map(|flow| flow.worst_journey())
    }

    /// The same plan, to be judged against another network with the same links and routes.
    pub fn proposal(&self) -> Proposal {
        Proposal {
            schedule: self.schedule.clone(),
            slices: self.slices.clone(),
            channels: Some(self.channels.clone()),
        }
    }

    /// The plan by name, to carry over to an edited network.
    pub fn saved(&self, network: &Network) -> SavedPlan {
        let active: Vec<LinkId> = network
            .link_ids()
            .filter(|&link| !self.activations.of(link).is_empty())
            .collect();
        let slot = |links: &Vec<LinkId>| {
            links
                .iter()
                .filter_map(|link| active.binary_search(link).ok())
                .collect()
        };
        let flow = |id: FlowId| SavedFlow {
            name: network.flows[id].name.clone(),
            route: network
                .route_names(&network.flows[id].route)
                .into_iter()
                .map(String::from)
                .collect(),
            slices: self.slices[id].clone(),
            demand: Some((network.flows[id].rate.clone(), network.flows[id].deadline)),
        };
        SavedPlan {
            links: active
                .iter()
                .map(|&link| network.end_names(link).map(String::from))
                .collect(),
            slots: self.schedule.slots().iter().map(slot).collect(),
            channels: Some(self.channels.clone()),
            flows: network.flow_ids().map(flow).collect(),
        }
    }
}
