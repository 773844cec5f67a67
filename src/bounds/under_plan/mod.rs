//! What the paper says of a given plan (Sections 3 to 6). A bound is `None` wherever its conditions
//! do not hold.

#[cfg(test)]
mod tests;

use serde::Serialize;

use crate::model::{FlowId, Gaps, LinkId, Network, Rational};
use crate::queues::Plan;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct FlowBounds {
    /// Lemma 1: the greatest rate that the flow's slices carry under this schedule.
    pub max_rate: Rational,
    /// Lemma 2: the greatest gap of the first hop plus the least hand-overs. No slices give a
    /// shorter worst delay.
    pub delay_lower_bound: Option<u64>,
    /// The true one. `None` if a queue grows for ever.
    pub worst_delay: Option<u64>,
    /// Theorem 4. The slices must carry the rate, and no two consecutive hops may share a slot.
    pub delay_bound_by_frame: Option<u64>,
    /// Theorem 6. Each slice must be at least `rate × greatest gap`.
    pub delay_bound_by_gaps: Option<u64>,
    /// The summed greatest gaps, which Corollary 3 asks to be within the deadline.
    pub summed_gaps: Option<u64>,
    pub slices: Vec<SliceBounds>,
}

/// All but `width` is `None` on a link that is never active.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct SliceBounds {
    pub width: Rational,
    /// Definition 4: the resource-minimising width, `rate / share of the slots`.
    pub least_width: Option<Rational>,
    /// (41): how much more than that Theorem 6 asks for.
    pub excess: Option<Rational>,
    /// Theorem 8: at most this share of the width is excess. The width must be Theorem 6's, on an
    /// almost regular link.
    pub excess_share_bound: Option<Rational>,
    /// The slots that the flow's slowest packet spends at this hop.
    pub worst_packet_slots: Option<u64>,
    /// (39): that packet's age on leaving this hop, less the greatest gaps so far.
    pub delay_deficit: Option<i64>,
}

impl FlowBounds {
    /// `None` if the plan has no slices for the flow.
    pub fn new(network: &Network, plan: &Plan, id: FlowId) -> Option<Self> {
        let (flow, activations, widths) = (&network.flows[id], plan.activations(), plan.slices(id));
        if widths.len() != flow.route.len() {
            return None;
        }
        let (slots, frame, worst_delay) = (
            activations.along(&flow.route),
            plan.frame() as u64,
            plan.worst_delay(id),
        );
        let gaps: Vec<Option<Gaps>> = flow
            .route
            .iter()
            .map(|&link| activations.gaps(link))
            .collect();
        let greatest: Vec<Option<u64>> = gaps
            .iter()
            .map(|gaps| Some(gaps.as_ref()?.greatest))
            .collect();
        let summed_gaps: Option<u64> = greatest.iter().copied().sum();
        let covers_gap = |hop: usize| {
            greatest[hop].is_some_and(|gap| widths[hop] >= &flow.rate * Rational::from(gap))
        };
        let hand_overs = slots
            .windows(2)
            .map(|pair| least_hand_over(pair[0], pair[1], frame));
        let take_turns = slots.windows(2).all(|pair| {
            pair[0]
                .iter()
                .all(|slot| pair[1].binary_search(slot).is_err())
        });
        let idle: u64 = slots.iter().map(|slots| frame - slots.len() as u64).sum();

        let mut slices: Vec<_> = widths
            .iter()
            .zip(&gaps)
            .map(|(width, gaps)| SliceBounds::new(&flow.rate, width, gaps.as_ref()))
            .collect();
        let (stages, mut deficit) = (
            plan.worst_journey(network, id)
                .into_iter()
                .flat_map(|way| way.stages),
            0,
        );
        for ((slice, stage), quota) in slices.iter_mut().zip(stages).zip(greatest.iter().flatten())
        {
            deficit += stage.slots as i64 - *quota as i64;
            (slice.worst_packet_slots, slice.delay_deficit) = (Some(stage.slots), Some(deficit));
        }
        Some(Self {
            max_rate: flow
                .route
                .iter()
                .zip(widths)
                .map(|(&link, width)| activations.share(link) * width)
                .min()?,
            delay_lower_bound: hand_overs.chain([greatest[0]]).sum(),
            worst_delay,
            delay_bound_by_frame: (take_turns && worst_delay.is_some()).then_some(idle + 1),
            delay_bound_by_gaps: summed_gaps.filter(|_| (0..widths.len()).all(covers_gap)),
            summed_gaps,
            slices,
        })
    }
}

impl SliceBounds {
    fn new(rate: &Rational, width: &Rational, gaps: Option<&Gaps>) -> Self {
        let by_gap = |gaps: &Gaps| rate * Rational::from(gaps.greatest);
        let as_ptss_makes_it =
            |gaps: &&Gaps| Regularity::of(gaps) != Regularity::Irregular && *width == by_gap(gaps);
        Self {
            width: width.clone(),
            least_width: gaps.map(|gaps| rate * &gaps.mean),
            excess: gaps.map(|gaps| by_gap(gaps) - rate * &gaps.mean),
            excess_share_bound: gaps
                .filter(as_ptss_makes_it)
                .map(|gaps| Rational::ratio(1, gaps.greatest)),
            worst_packet_slots: None,
            delay_deficit: None,
        }
    }
}

/// (12): the least time from an activation of one hop to the next of the hop after it.
fn least_hand_over(from: &[u32], to: &[u32], frame: u64) -> Option<u64> {
    let around = u64::from(*to.first()?) + frame;
    let next = |slot: u32| {
        to.get(to.partition_point(|&other| other <= slot))
            .map_or(around, |&next| next.into())
    };
    from.iter().map(|&slot| next(slot) - u64::from(slot)).min()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Regularity {
    /// All gaps are equal.
    Regular,
    /// They differ by one slot.
    AlmostRegular,
    Irregular,
}

impl Regularity {
    fn of(gaps: &Gaps) -> Self {
        match gaps.greatest - gaps.least {
            0 => Self::Regular,
            1 => Self::AlmostRegular,
            _ => Self::Irregular,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Regular => "regular",
            Self::AlmostRegular => "almost regular",
            Self::Irregular => "irregular",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct LinkBounds {
    /// (7).
    pub share: Rational,
    pub least_gap: u64,
    pub greatest_gap: u64,
    pub regularity: Regularity,
    /// The summed `rate × greatest gap` of its flows.
    pub width_by_gap: Rational,
    /// That is within the link's capacity, as Corollary 3 asks.
    pub fits_capacity: bool,
}

impl LinkBounds {
    /// `flows` are those that cross the link. `None` if it is never active.
    pub fn new(
        network: &Network,
        plan: &Plan,
        link: LinkId,
        flows: impl Iterator<Item = FlowId>,
    ) -> Option<Self> {
        let gaps = plan.activations().gaps(link)?;
        let width = |flow: FlowId| {
            network.usable_width(&network.flows[flow].rate * Rational::from(gaps.greatest))
        };
        let width_by_gap: Rational = flows.map(width).sum();
        Some(Self {
            share: plan.activations().share(link),
            least_gap: gaps.least,
            greatest_gap: gaps.greatest,
            regularity: Regularity::of(&gaps),
            fits_capacity: width_by_gap <= network.links[link].capacity,
            width_by_gap,
        })
    }
}

/// Corollary 3's conditions (42), which are enough for a schedule to serve all flows, but not
/// needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanBounds {
    /// Each link that carries a flow.
    pub links: Vec<(LinkId, Option<LinkBounds>)>,
    /// The flows whose summed greatest gaps are over their deadlines.
    pub slow_flows: Vec<FlowId>,
    /// The links that cannot hold `rate × greatest gap` for all their flows.
    pub full_links: Vec<LinkId>,
}

impl PlanBounds {
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let (hops, mut gaps) = (network.hops_by_link(), vec![None; network.links.len()]);
        let bounds = |link| {
            (
                link,
                LinkBounds::new(network, plan, link, hops[link].iter().map(|hop| hop.flow)),
            )
        };
        let links: Vec<_> = network.used_links().into_iter().map(bounds).collect();
        links.iter().for_each(|(link, bounds)| {
            gaps[*link] = bounds.as_ref().map(|bounds| bounds.greatest_gap)
        });
        let is_slow = |&id: &FlowId| {
            let flow = &network.flows[id];
            flow.route
                .iter()
                .map(|&link| gaps[link])
                .sum::<Option<u64>>()
                .is_none_or(|sum| sum > flow.deadline)
        };
        let full = links
            .iter()
            .filter(|(_, bounds)| bounds.as_ref().is_none_or(|bounds| !bounds.fits_capacity));
        let full_links = full.map(|(link, _)| *link).collect();
        Self {
            slow_flows: network.flow_ids().filter(is_slow).collect(),
            full_links,
            links,
        }
    }

    pub fn meets_corollary_3(&self) -> bool {
        self.slow_flows.is_empty() && self.full_links.is_empty()
    }
}
