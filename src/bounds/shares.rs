//! The least share of the slots that each link needs, in any schedule at all.

use std::collections::BinaryHeap;

use crate::model::{FlowId, Hop, LinkId, Network, Rational};

/// Floating-point sums are trusted this far. Anything closer is settled exactly.
pub const TOLERANCE: f64 = 1e-9;

pub struct Shares<'a> {
    pub network: &'a Network,
    /// The links that carry a flow.
    pub links: Vec<LinkId>,
    pub hops: Vec<Vec<Hop>>,
    pub loads: Vec<Rational>,
    /// For each link of the network.
    pub exact: Vec<Rational>,
    /// The same in floating point, only to choose what to look at.
    pub rough: Vec<f64>,
    /// For each link, the flow whose deadline sets its share, if its load does not.
    pub urgent: Vec<Option<FlowId>>,
}

impl<'a> Shares<'a> {
    /// What the rates ask for: `load / capacity`, or more where slices are whole packets.
    pub fn by_load(network: &'a Network) -> Self {
        let (hops, loads) = (network.hops_by_link(), network.loads());
        let links: Vec<LinkId> = network
            .link_ids()
            .filter(|&link| !hops[link].is_empty())
            .collect();
        let (exact, rough) = (vec![Rational::ZERO; hops.len()], vec![0.0; hops.len()]);
        let mut shares = Self {
            network,
            urgent: vec![None; hops.len()],
            links,
            hops,
            loads,
            exact,
            rough,
        };
        for link in shares.links.clone() {
            let share = if network.whole_packets && !shares.is_crammed(link) {
                shares.in_whole_packets(link)
            } else {
                &shares.loads[link] / &network.links[link].capacity
            };
            shares.set(link, share);
        }
        shares
    }

    /// Raises each share to `1 / (deadline − hops + 1)` for each of these flows.
    pub fn with_deadlines(mut self, flows: impl IntoIterator<Item = FlowId>) -> Self {
        let mut tightest: Vec<Option<(u64, FlowId)>> = vec![None; self.hops.len()];
        for id in flows {
            let flow = &self.network.flows[id];
            let own = (flow.allowed_gap().max(1), id);
            flow.route.iter().for_each(|&link| {
                tightest[link] = Some(tightest[link].map_or(own, |gap| gap.min(own)))
            });
        }
        for (link, tightest) in self.network.link_ids().zip(tightest) {
            let share = tightest.map(|(gap, flow)| (Rational::ratio(1, gap), flow));
            if let Some((share, flow)) = share.filter(|(share, _)| *share > self.exact[link]) {
                self.set(link, share);
                self.urgent[link] = Some(flow);
            }
        }
        self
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

    /// For each node, the links that carry a flow to or from it.
    pub fn links_at_nodes(&self) -> Vec<Vec<LinkId>> {
        let mut at_node = vec![Vec::new(); self.network.nodes.len()];
        for &link in &self.links {
            self.network.links[link]
                .ends()
                .into_iter()
                .for_each(|end| at_node[end].push(link));
        }
        at_node
    }

    fn set(&mut self, link: LinkId, share: Rational) {
        self.rough[link] = share.to_f64();
        self.exact[link] = share;
    }

    /// The least that the greatest `rate / width` can be, over all ways to hand out the capacity
    /// packet by packet.
    fn in_whole_packets(&self, link: LinkId) -> Rational {
        let capacity = self.network.usable_capacity(link);
        // Each width starts at or under its final value, and at most one packet a flow is left to
        // hand out.
        let per_rate = (&capacity - Rational::from(self.hops[link].len())) / &self.loads[link];
        let slice = |hop: &Hop| {
            let rate = &self.network.flows[hop.flow].rate;
            let width = (rate * &per_rate).ceil().max(Rational::ONE);
            (rate / &width, width, rate)
        };
        let mut slices: BinaryHeap<_> = self.hops[link].iter().map(slice).collect();
        let left = capacity - slices.iter().map(|(_, width, _)| width).sum::<Rational>();
        for _ in 0..left.floor_u64() {
            if let Some(mut neediest) = slices.peek_mut() {
                neediest.1 += &Rational::ONE;
                neediest.0 = neediest.2 / &neediest.1;
            }
        }
        slices.pop().map(|(share, ..)| share).unwrap_or_default()
    }
}

/// For each link, the least share of the slots that its load and its flows' deadlines allow.
pub fn least_shares(network: &Network) -> Vec<Rational> {
    Shares::by_load(network)
        .with_deadlines(network.flow_ids())
        .exact
}
