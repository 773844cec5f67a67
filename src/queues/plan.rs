//! A plan with what the verifier measured, whether it passed or not.

use super::{Departures, Journey, Proposal, Slices};
use crate::model::{
    Activations, Channels, FlowId, LinkId, Network, Rational, SavedFlow, SavedPlan, Schedule,
};

/// A schedule and its slices, with what the verifier measured.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) network: Network,
    pub(super) schedule: Schedule,
    pub(super) activations: Activations,
    pub(super) channels: Channels,
    pub(super) slices: Slices,
    pub(super) delays: Vec<Option<u64>>,
    pub(super) reserved: Vec<Rational>,
    pub(super) total_width: Rational,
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

    /// The true worst delay. `None` if a queue grows for ever.
    pub fn worst_delay(&self, flow: FlowId) -> Option<u64> {
        self.delays[flow]
    }

    /// Deadline minus worst delay, in slots. `None` if a queue grows for ever.
    pub fn margin(&self, flow: FlowId) -> Option<i64> {
        Some(self.network.flows[flow].deadline as i64 - self.delays[flow]? as i64)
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

    /// The way of the flow's slowest packet. `None` if a queue grows for ever.
    pub fn worst_journey(&self, id: FlowId) -> Option<Journey> {
        let flow = &self.network.flows[id];
        let slots = self.activations.along(&flow.route);
        let departures =
            Departures::new(&slots, self.frame(), &flow.source.rate, &self.slices[id]).ok()?;
        Some(departures.worst_journey())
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
