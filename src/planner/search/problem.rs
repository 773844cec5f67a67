//! The network as the search reads it: floats and flat tables.

use std::ops::Range;

use crate::bounds::width::Sharing;
use crate::model::{FlowId, LinkId, Network, Rational};
use crate::planner::Airspace;

const PRICING_ROUNDS: usize = 24;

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
    pub airspace: &'a Airspace,
    /// By link.
    pub slices: Vec<Vec<Slice>>,
    pub loads: Vec<f64>,
    pub capacities: Vec<f64>,
    /// By link: the least share of the slots that carries its load.
    least_shares: Vec<Rational>,
    /// By link: the least share that its flows' deadlines allow.
    pub urgencies: Vec<f64>,
    /// By flow.
    pub rates: Vec<f64>,
    first_hops: Vec<usize>,
    /// The shares of the slots that suit the deadlines.
    pub sharing: Sharing<'a>,
}

impl<'a> Problem<'a> {
    /// `airspace` covers at least the links that the flows use.
    pub fn new(network: &'a Network, airspace: &'a Airspace) -> Self {
        let rates: Vec<f64> = network
            .flows
            .iter()
            .map(|flow| flow.rate.to_f64())
            .collect();
        let (mut slices, mut first_hops) = (vec![Vec::new(); network.links.len()], vec![0]);
        for flow in network.flow_ids() {
            let (route, first) = (&network.flows[flow].route, first_hops[flow]);
            (first..).zip(route).for_each(|(index, &link)| {
                slices[link].push(Slice {
                    flow,
                    index,
                    rate: rates[flow],
                })
            });
            first_hops.push(first + route.len());
        }
        let (loads, capacities) = (
            network.loads(),
            network
                .link_ids()
                .map(|link| network.usable_capacity(link))
                .collect::<Vec<_>>(),
        );
        let least_share = |(load, capacity): (&Rational, &Rational)| {
            if capacity.is_zero() {
                2.into()
            } else {
                load / capacity
            }
        };
        let least_shares: Vec<Rational> = loads.iter().zip(&capacities).map(least_share).collect();
        let urgencies: Vec<f64> = network
            .allowed_gaps()
            .into_iter()
            .map(|gap| gap.map_or(0.0, |gap| 1.0 / gap.max(1) as f64))
            .collect();
        let least = least_shares
            .iter()
            .zip(&urgencies)
            .map(|(share, urgency)| share.to_f64().max(*urgency))
            .collect();
        Self {
            network,
            airspace,
            sharing: sharing_for_deadlines(network, airspace, &slices, least),
            slices,
            least_shares,
            loads: loads.iter().map(Rational::to_f64).collect(),
            capacities: capacities.iter().map(Rational::to_f64).collect(),
            urgencies,
            rates,
            first_hops,
        }
    }

    /// Entries in a timetable of this length: the measure of its memory, and of the work to build
    /// it.
    pub fn cells(&self, frame: usize) -> usize {
        (self.airspace.size() + self.links().len()) * frame
    }

    pub fn links(&self) -> &'a [LinkId] {
        self.airspace.links()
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

    /// The summed widths of a link's slices at their narrowest, with this mean gap.
    pub fn narrowest(&self, link: LinkId, gap: f64) -> f64 {
        match self.network.whole_packets {
            true => self.slices[link]
                .iter()
                .map(|slice| whole_packets(slice.rate * gap))
                .sum(),
            false => self.loads[link] * gap,
        }
    }

    /// The fewest activations a frame that carry the link's load. Over `frame` if none do.
    pub fn need(&self, link: LinkId, frame: usize) -> usize {
        if self.slices[link].is_empty() {
            return 0;
        }
        let rough = self.loads[link] / self.capacities[link] * frame as f64;
        let is_clear = (rough - rough.round()).abs() > 1e-6;
        let fluid = if is_clear {
            rough.ceil() as u64
        } else {
            (&self.least_shares[link] * Rational::from(frame)).ceil_u64()
        };
        let (mut low, mut high) = (fluid.min(frame as u64 + 1) as usize, frame + 1);
        while self.network.whole_packets && low < high {
            let middle = low.midpoint(high);
            if self.narrowest(link, frame as f64 / middle as f64) <= self.capacities[link] {
                high = middle
            } else {
                low = middle + 1
            }
        }
        low
    }

    /// As [`Self::need`], and enough to keep the gaps within what the deadlines allow.
    pub fn need_in_time(&self, link: LinkId, frame: usize) -> usize {
        self.need(link, frame)
            .max((self.urgencies[link] * frame as f64 - 1e-9).ceil() as usize)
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
    airspace: &'a Airspace,
    slices: &[Vec<Slice>],
    least: Vec<f64>,
) -> Sharing<'a> {
    let mut prices: Vec<f64> = network
        .flows
        .iter()
        .map(|flow| flow.route.len() as f64 / (flow.deadline as f64).powi(2))
        .collect();
    let pressures = |prices: &[f64]| {
        slices
            .iter()
            .map(|slices| slices.iter().map(|slice| prices[slice.flow]).sum())
            .collect()
    };
    let mut sharing = Sharing::new(airspace.conflicts(), pressures(&prices), least);
    let mut gaps = vec![0.0; network.links.len()];
    for round in 1..=PRICING_ROUNDS {
        sharing.balance();
        // The cliques' prices need a few rounds to follow each change of the flows'.
        if round % 3 == 0 && round + 6 <= PRICING_ROUNDS {
            airspace
                .links()
                .iter()
                .for_each(|&link| gaps[link] = 1.0 / sharing.share(link));
            let used = network.flows.iter().map(|flow| {
                flow.route.iter().map(|&link| gaps[link]).sum::<f64>() / flow.deadline as f64
            });
            let used: Vec<f64> = used.collect();
            let mean = used.iter().sum::<f64>() / used.len() as f64;
            prices
                .iter_mut()
                .zip(used)
                .for_each(|(price, used)| *price *= (used / mean).clamp(0.5, 2.0));
            sharing.pressures = pressures(&prices);
        }
    }
    sharing
}
