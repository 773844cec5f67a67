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
            let lost = link.losses.rough_shares_lost().take(max_tries);
            losses.extend(lost.map(|share| -libm::log1p(-share)));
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
        let batch = flow.source.batch_size();
        let exact = flow.source.batch_period();
        let mut period = exact.clone().min(LONGEST.into());
        if *period.denominator() > FINEST.into() {
            period = (period * Rational::from(FINEST)).floor() / Rational::from(FINEST);
        }
        let whole = |number: Rational| number.ceil_u64().min(LONGEST * FINEST) as i64;
        let is_timed = period == exact && flow.source.burst.is_zero();
        Self {
            ends: flow.ends,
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

    /// The slots from one trip to the next, or for a timed flow from one batch to the next, in a
    /// frame that suits the flow.
    pub fn ideal_gap(&self, length: usize) -> f64 {
        if self.is_timed() {
            self.period()
        } else {
            self.longest_gap(length)
        }
    }

    /// Modulo the frame, batches arrive only at the offset plus multiples of this. It is in parts
    /// of a slot, of which `period_denominator` make one.
    pub fn arrival_grid(&self, frame: i64) -> i64 {
        if self.is_timed() {
            gcd(self.period_numerator, frame)
        } else {
            1
        }
    }

    /// How many batches in a row can set a limit on so many trips a frame.
    pub fn batches_to_follow(&self, trips: i64) -> i64 {
        // If each is gone before the next comes, only the first does.
        if self.period_numerator >= self.deadline * self.period_denominator {
            1
        } else {
            trips
        }
    }

    /// No fewer trips of this length serve in this frame, however they lie. Assumes that
    /// [`Self::ideal_rate`] has a rate for them.
    pub fn fewest_trips(&self, frame: i64, length: usize) -> usize {
        let ratio_up = |one: i128, other: i64| (one + i128::from(other) - 1) / i128::from(other);
        let arriving = i128::from(frame * self.period_denominator) * i128::from(self.packets);
        let to_keep_up = ratio_up(arriving, self.period_numerator);
        // Any stretch this long holds an arrival, and the starts of the trips that carry it.
        let apart = ratio_up(self.arrival_grid(frame).into(), self.period_denominator);
        let stretch = apart as i64 + self.deadline - length as i64;
        let for_deadline = ratio_up((frame * (self.burst + self.packets)).into(), stretch);
        to_keep_up.max(for_deadline).min(frame as i128 + 1) as usize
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

pub fn gcd(one: i64, other: i64) -> i64 {
    if other == 0 {
        one
    } else {
        gcd(other, one % other)
    }
}
