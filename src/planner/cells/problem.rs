//! A network of cells as the planner reads it.

use crate::model::{Conflicts, Flow, FlowId, LinkId, Network, NodeId, Offset, Rational, Resources};
use crate::routing::PathFinder;

/// A period with a larger denominator is rounded down to this one, and a longer period or deadline
/// to [`LONGEST`] slots. Both only ask for more, and keep products within an `i64`.
const FINEST: u64 = 1 << 16;
const LONGEST: u64 = 1 << 30;

pub struct Problem<'a> {
    pub network: &'a Network,
    pub conflicts: &'a Conflicts,
    /// By flow.
    pub specs: Vec<FlowSpec>,
    pub finder: PathFinder,
    /// For each link, by its tries: `−ln` of the chance that a packet gets through.
    losses: Vec<f64>,
    max_tries: usize,
}

/// What a flow asks for.
pub struct FlowSpec {
    pub ends: [NodeId; 2],
    pub is_free_to_route: bool,
    /// `−ln(reliability)`: what the losses of its hops may add up to.
    pub loss_budget: f64,
    pub deadline: i64,
    /// The period in slots, as a fraction in its lowest terms.
    pub period_numerator: i64,
    pub period_denominator: i64,
    pub packets: i64,
    pub burst: i64,
    /// [`Offset::AnyMoment`] also where the period was rounded, since the arrivals then drift.
    pub offset: Offset,
}

impl<'a> Problem<'a> {
    /// `resources` covers every link that a flow may take.
    pub fn new(network: &'a Network, resources: &'a Resources) -> Self {
        let max_tries = network.cells.max_tries as usize;
        let mut losses = Vec::with_capacity(network.links.len() * max_tries);
        for link in &network.links {
            let loss = (Rational::ONE - &link.pdr).to_f64();
            let mut all_lost = 1.0;
            for _ in 0..max_tries {
                all_lost *= loss;
                losses.push(-libm::log1p(-all_lost));
            }
        }
        Self {
            network,
            conflicts: resources.conflicts(),
            specs: network
                .flows
                .iter()
                .map(|flow| FlowSpec::new(network, flow))
                .collect(),
            finder: PathFinder::new(network),
            losses,
            max_tries,
        }
    }

    /// For one try, two tries and so on.
    pub fn losses(&self, link: LinkId) -> &[f64] {
        &self.losses[link.index() * self.max_tries..][..self.max_tries]
    }

    pub fn flows(&self) -> impl Iterator<Item = FlowId> + use<> {
        self.network.flow_ids()
    }

    /// The share of a frame's slots that is not reserved.
    pub fn room(&self, frame: usize) -> f64 {
        1.0 - self.network.reserved_slots.len() as f64 / frame as f64
    }
}

impl FlowSpec {
    fn new(network: &Network, flow: &Flow) -> Self {
        let batch = flow.source.batch.clone().unwrap_or(Rational::ONE);
        let exact = &batch / &flow.source.rate;
        let mut period = exact.clone().min(LONGEST.into());
        if *period.denominator() > FINEST.into() {
            period = (period * Rational::from(FINEST)).floor() / Rational::from(FINEST);
        }
        let whole = |number: Rational| number.ceil_u64().min(LONGEST * FINEST) as i64;
        let is_timed = period == exact && flow.source.burst.is_zero();
        Self {
            ends: network.flow_ends(flow),
            is_free_to_route: network.is_free_to_route(flow),
            loss_budget: -libm::log1p(
                (network.required_reliability(flow) - Rational::ONE).to_f64(),
            ),
            deadline: flow.deadline.min(LONGEST) as i64,
            period_numerator: whole(period.numerator().clone().into()).max(1),
            period_denominator: whole(period.denominator().clone().into()),
            packets: whole(batch).min(LONGEST as i64),
            burst: whole(flow.source.burst.clone()).min(LONGEST as i64),
            offset: if is_timed {
                flow.cells.offset
            } else {
                Offset::AnyMoment
            },
        }
    }

    pub fn is_timed(&self) -> bool {
        self.offset != Offset::AnyMoment
    }

    pub fn period(&self) -> f64 {
        self.period_numerator as f64 / self.period_denominator as f64
    }

    /// The longest mean gap between trips of this length that serves at any moment. It is not
    /// positive if none does.
    pub fn longest_gap(&self, length: usize) -> f64 {
        let for_deadline =
            (self.deadline + 1 - length as i64) as f64 / (self.burst + self.packets) as f64;
        for_deadline.min(self.period() / self.packets as f64)
    }

    /// Trips a slot, in a frame that suits the flow. `None` if trips of this length are too slow.
    pub fn ideal_rate(&self, length: usize) -> Option<f64> {
        if length as i64 + self.burst + self.packets - 1 > self.deadline {
            None
        } else if self.is_timed() {
            Some(self.packets as f64 / self.period())
        } else {
            Some(1.0 / self.longest_gap(length))
        }
    }
}
