//! The network as the search reads it: floats and flat tables.

use std::ops::Range;

use super::burst_delay::Burst;
use super::burst_shares::{self, Start};
use crate::bounds::width::Sharing;
use crate::model::bisect::first_true;
use crate::model::demand::{Demand, share_for_load};
use crate::model::{FlowId, LinkId, Network, Rational, Resources, Stop};
use crate::queues::{Plan, Proposal};

const PRICING_ROUNDS: usize = 24;
/// The cliques' prices need so many rounds to follow a change of the flows' prices, and so many to
/// settle at the end.
const ROUNDS_TO_FOLLOW: usize = 3;
const ROUNDS_TO_SETTLE: usize = 6;

/// One flow on one link.
#[derive(Clone, Copy)]
pub struct Slice {
    pub flow: FlowId,
    /// Its place in a table of all hops of all flows.
    pub index: usize,
    pub rate: f64,
}

pub struct Problem<'a> {
    pub network: &'a Network,
    pub resources: &'a Resources,
    /// Cuts short the work that comes before any attempt.
    pub stop: Stop,
    /// By link.
    pub slices: Vec<Vec<Slice>>,
    pub loads: Vec<f64>,
    pub capacities: Vec<f64>,
    /// By link: the least share of the slots that carries its load.
    load_shares: Vec<Rational>,
    /// By link: the least share that its flows' deadlines allow.
    deadline_shares: Vec<f64>,
    /// By flow: its least service rate, and its source unless that is a fluid.
    pub rates: Vec<f64>,
    pub bursts: Vec<Option<Burst>>,
    pub has_bursts: bool,
    first_hops: Vec<usize>,
    /// The shares of the slots that suit the deadlines.
    pub sharing: Sharing<'a>,
    /// For all hops: a slice's first claim on the spare capacity, for each unit of its rate.
    pub usual_claims: Vec<f64>,
}

impl<'a> Problem<'a> {
    /// `resources` covers at least the links that the flows use. Costs [`PRICING_ROUNDS`] passes
    /// over the cliques.
    pub fn new(network: &'a Network, resources: &'a Resources, stop: &Stop) -> Self {
        let rates: Vec<f64> = network
            .flows
            .iter()
            .map(|flow| flow.least_service_rate().to_f64())
            .collect();
        let mut slices = vec![Vec::new(); network.links.len()];
        let mut first_hops = vec![0];
        let mut index = 0;
        for flow in network.flow_ids() {
            for &link in &network.flows[flow].route {
                slices[link].push(Slice {
                    flow,
                    index,
                    rate: rates[flow],
                });
                index += 1;
            }
            first_hops.push(index);
        }

        let mut loads = Vec::new();
        let mut capacities = Vec::new();
        let mut load_shares = Vec::new();
        let mut deadline_shares = Vec::new();
        let mut least_shares = Vec::new();
        for (link, demand) in network.link_ids().zip(Demand::by_link(network)) {
            let capacity = network.usable_capacity(link);
            loads.push(demand.load.to_f64());
            capacities.push(capacity.to_f64());
            load_shares.push(share_for_load(&demand.load, &capacity));
            deadline_shares.push(demand.rough_share_for_deadlines());
            least_shares.push(demand.rough_share(&capacity));
        }
        let has_bursts = network.flows.iter().any(|flow| !flow.source.is_fluid());
        let start = if !has_bursts {
            Start {
                sharing: sharing_for_deadlines(network, resources, &slices, least_shares, stop),
                claims: claims_of_fluids(network, &rates),
            }
        } else {
            burst_shares::start(network, resources, &capacities, &loads, least_shares, stop)
        };
        Self {
            network,
            resources,
            stop: stop.clone(),
            sharing: start.sharing,
            usual_claims: start.claims,
            slices,
            loads,
            capacities,
            load_shares,
            deadline_shares,
            rates,
            has_bursts,
            bursts: network.flows.iter().map(Burst::of).collect(),
            first_hops,
        }
    }

    /// Entries in a timetable of this length: the measure of its memory, and of the work to build
    /// it.
    pub fn table_size(&self, frame: usize) -> usize {
        (self.resources.count() + self.links().len()) * frame
    }

    /// The slots of a cycle of this length that are not reserved.
    pub fn usable_slots(&self, length: usize) -> usize {
        length - self.resources.reserved_in_cycle(length).len()
    }

    /// A cycle is the frame, and so must hold the reserved slots, unless it is repeated to make a
    /// fixed one.
    pub fn least_cycle_length(&self) -> usize {
        match self.network.frame.fixed() {
            Some(_) => 1,
            None => self.resources.least_frame(),
        }
    }

    /// The shortest cycle of the plan that the search can go on from.
    pub fn cycle_of(&self, plan: &Plan) -> Proposal {
        let cycle = plan.proposal().least_cycle();
        let length = self
            .least_cycle_length()
            .next_multiple_of(cycle.schedule.frame());
        cycle.repeated_to(length)
    }

    pub fn links(&self) -> &'a [LinkId] {
        self.resources.links()
    }

    pub fn route(&self, flow: FlowId) -> &'a [LinkId] {
        &self.network.flows[flow].route
    }

    /// The flow's places in a table of all hops.
    pub fn hops(&self, flow: FlowId) -> Range<usize> {
        self.first_hops[flow]..self.first_hops[flow.index() + 1]
    }

    pub fn hop_count(&self) -> usize {
        self.first_hops.last().copied().unwrap_or(0)
    }

    /// About the least share of the slots that the link's load and deadlines allow.
    pub fn least_share(&self, link: LinkId) -> f64 {
        (self.loads[link] / self.capacities[link]).max(self.deadline_shares[link])
    }

    /// The summed widths of a link's slices at their narrowest, with this mean gap.
    pub fn narrowest(&self, link: LinkId, gap: f64) -> f64 {
        if !self.network.whole_packets {
            return self.loads[link] * gap;
        }
        self.slices[link]
            .iter()
            .map(|slice| whole_packets(slice.rate * gap))
            .sum()
    }

    /// The fewest activations a frame that carry the link's load. Over `frame` if none do. In whole
    /// packets it costs a bisection, with a pass over the link's slices for each step.
    pub fn count_for_load(&self, link: LinkId, frame: usize) -> usize {
        if self.slices[link].is_empty() {
            return 0;
        }
        let rough = self.loads[link] / self.capacities[link] * frame as f64;
        let is_near_whole = (rough - rough.round()).abs() <= 1e-6 || !rough.is_finite();
        let as_fluid = if is_near_whole {
            (&self.load_shares[link] * Rational::from(frame)).ceil_u64()
        } else {
            rough.ceil() as u64
        };
        let too_many = frame as u64 + 1;
        let least = as_fluid.min(too_many);
        if !self.network.whole_packets {
            return least as usize;
        }
        let fits =
            |count: u64| self.narrowest(link, frame as f64 / count as f64) <= self.capacities[link];
        first_true(least..too_many, fits) as usize
    }

    /// As [`Self::count_for_load`], and enough to keep the gaps within what the deadlines allow.
    pub fn count_for_deadlines(&self, link: LinkId, frame: usize) -> usize {
        let for_gaps = (self.deadline_shares[link] * frame as f64 - 1e-9).ceil() as usize;
        self.count_for_load(link, frame).max(for_gaps)
    }
}

/// Rounds up, but not for a rounding error.
pub fn whole_packets(width: f64) -> f64 {
    (width * (1.0 - 1e-13)).ceil()
}

/// The sharing of slots under which the flows' summed mean gaps are as even a part of their
/// deadlines as can be.
fn sharing_for_deadlines<'a>(
    network: &Network,
    resources: &'a Resources,
    slices: &[Vec<Slice>],
    least: Vec<f64>,
    stop: &Stop,
) -> Sharing<'a> {
    let mut prices = Vec::new();
    for flow in &network.flows {
        prices.push(flow.route.len() as f64 / (flow.deadline as f64).powi(2));
    }
    let mut sharing = Sharing::new(resources.conflicts(), pressures(slices, &prices), least);
    let mut gaps = vec![0.0; network.links.len()];
    for round in 1..=PRICING_ROUNDS {
        sharing.balance();
        if stop.is_due() {
            break;
        }
        if !round.is_multiple_of(ROUNDS_TO_FOLLOW) || round + ROUNDS_TO_SETTLE > PRICING_ROUNDS {
            continue;
        }
        for &link in resources.links() {
            gaps[link] = 1.0 / sharing.share(link);
        }
        let mut parts_used = Vec::new();
        for flow in &network.flows {
            let summed_gaps: f64 = flow.route.iter().map(|&link| gaps[link]).sum();
            parts_used.push(summed_gaps / flow.deadline as f64);
        }
        let mean = parts_used.iter().sum::<f64>() / parts_used.len() as f64;
        for (price, used) in prices.iter_mut().zip(parts_used) {
            *price *= (used / mean).clamp(0.5, 2.0);
        }
        sharing.pressures = pressures(slices, &prices);
    }
    sharing
}

/// By link: the summed prices of its flows.
fn pressures(slices: &[Vec<Slice>], prices: &[f64]) -> Vec<f64> {
    let of_link = |slices: &Vec<Slice>| slices.iter().map(|slice| prices[slice.flow]).sum();
    slices.iter().map(of_link).collect()
}

/// A slow flow is cheap to widen, so it claims more for its rate.
fn claims_of_fluids(network: &Network, rates: &[f64]) -> Vec<f64> {
    let mut claims = Vec::new();
    for (flow, rate) in network.flows.iter().zip(rates) {
        claims.resize(claims.len() + flow.route.len(), 1.0 / rate.sqrt());
    }
    claims
}
