//! Each link's least share of the slots, as a table for the bounds and the proofs to add up.

use std::collections::BTreeSet;

use crate::model::demand::{
    activations_for_burst, share_for_gap, share_for_load, share_in_whole_packets,
};
use crate::model::{FlowId, Hop, LinkId, Network, Rational};

/// Floating-point sums are trusted this far. Anything closer is settled exactly.
pub const TOLERANCE: f64 = 1e-9;

pub struct Shares<'a> {
    pub network: &'a Network,
    /// The links that carry a flow.
    pub links: Vec<LinkId>,
    pub hops: Vec<Vec<Hop>>,
    /// For each flow: its mean rate or, once its deadline counts, its least service rate.
    pub rates: Vec<Rational>,
    /// Those rates, summed by link.
    pub loads: Vec<Rational>,
    /// For each link of the network.
    pub exact: Vec<Rational>,
    /// The same in floating point, only to choose what to look at.
    pub rough: Vec<f64>,
    /// For each link, the flow whose deadline sets its share, if its load does not.
    pub urgent: Vec<Option<FlowId>>,
}

impl<'a> Shares<'a> {
    /// What the rates ask for: `load / capacity`, or more where slices are whole packets. Costs
    /// an exact sum over all hops.
    pub fn by_load(network: &'a Network) -> Self {
        let link_count = network.links.len();
        let mut shares = Self {
            network,
            links: network.used_links(),
            hops: network.hops_by_link(),
            rates: network
                .flows
                .iter()
                .map(|flow| flow.source.rate.clone())
                .collect(),
            loads: network.loads(),
            exact: vec![Rational::ZERO; link_count],
            rough: vec![0.0; link_count],
            urgent: vec![None; link_count],
        };
        for link in shares.links.clone() {
            shares.set(link, shares.for_rates(link));
        }
        shares
    }

    /// Raises each share to what these flows' deadlines ask for. A link must be active once in
    /// every `deadline − hops + 1` slots, and often enough in them to pass a burst.
    pub fn with_deadlines(mut self, flows: impl IntoIterator<Item = FlowId>) -> Self {
        let network = self.network;
        let mut tightest: Vec<Option<(u64, FlowId)>> = vec![None; self.hops.len()];
        let mut bursty = Vec::new();
        for id in flows {
            let flow = &network.flows[id];
            let own = (flow.allowed_gap().max(1), id);
            for &link in &flow.route {
                if tightest[link].is_none_or(|known| own < known) {
                    tightest[link] = Some(own);
                }
            }
            if !flow.source.is_fluid() {
                bursty.push(id);
            }
        }
        self.count_service_rates(&bursty);
        for link in network.link_ids() {
            if let Some((gap, flow)) = tightest[link] {
                self.raise(link, share_for_gap(gap), flow);
            }
        }
        for id in bursty {
            let flow = &network.flows[id];
            for &link in &flow.route {
                let activations = activations_for_burst(flow, &network.usable_capacity(link));
                self.raise(
                    link,
                    Rational::ratio(activations, flow.allowed_gap().max(1)),
                    id,
                );
            }
        }
        self
    }

    /// The link's share if its slices could be fractions of a packet.
    pub fn as_fluid(&self, link: LinkId) -> Rational {
        share_for_load(&self.loads[link], &self.network.links[link].capacity)
    }

    /// The link has more flows than whole packets of capacity, so no share is enough.
    pub fn is_crammed(&self, link: LinkId) -> bool {
        self.network.whole_packets
            && self.network.usable_capacity(link) < self.hops[link].len().into()
    }

    pub fn sum(&self, links: &[LinkId]) -> Rational {
        links.iter().map(|&link| &self.exact[link]).sum()
    }

    pub fn rough_sum(&self, links: &[LinkId]) -> f64 {
        links.iter().map(|&link| self.rough[link]).sum()
    }

    /// For each node, the radio links that carry a flow to or from it.
    pub fn links_at_nodes(&self) -> Vec<Vec<LinkId>> {
        self.network
            .links_at_nodes(&self.network.radio_links(&self.links))
    }

    fn set(&mut self, link: LinkId, share: Rational) {
        self.rough[link] = share.to_f64();
        self.exact[link] = share;
    }

    fn raise(&mut self, link: LinkId, share: Rational, urgent: FlowId) {
        if share > self.exact[link] {
            self.set(link, share);
            self.urgent[link] = Some(urgent);
        }
    }

    fn count_service_rates(&mut self, flows: &[FlowId]) {
        let mut changed = BTreeSet::new();
        for &id in flows {
            let flow = &self.network.flows[id];
            self.rates[id] = flow.least_service_rate();
            let more = &self.rates[id] - &flow.source.rate;
            for &link in &flow.route {
                self.loads[link] += &more;
                changed.insert(link);
            }
        }
        for link in changed {
            self.set(link, self.for_rates(link));
        }
    }

    fn for_rates(&self, link: LinkId) -> Rational {
        if !self.network.whole_packets || self.is_crammed(link) {
            return self.as_fluid(link);
        }
        let rates: Vec<&Rational> = self.hops[link]
            .iter()
            .map(|hop| &self.rates[hop.flow])
            .collect();
        share_in_whole_packets(&rates, &self.network.usable_capacity(link))
    }
}

/// For each link, the least share of the slots that its load and its flows' deadlines allow.
pub fn least_shares(network: &Network) -> Vec<Rational> {
    Shares::by_load(network)
        .with_deadlines(network.flow_ids())
        .exact
}
