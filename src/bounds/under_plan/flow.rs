//! One flow's rate, delay and slices under a plan.

use serde::Serialize;

use super::links::Regularity;
use crate::model::{FlowId, Gaps, Network, Rational};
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
    /// It is only a safe upper bound, since the exact check would take too long.
    pub worst_delay_is_bound: bool,
    /// Theorem 4, for a fluid. The slices must carry the rate, and no two consecutive hops may
    /// share a slot.
    pub delay_bound_by_frame: Option<u64>,
    /// Theorem 6, for a fluid. Each slice must be at least `rate × greatest gap`.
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
    /// `None` if the plan has no slices for the flow. It costs one exact replay of the flow.
    pub fn new(network: &Network, plan: &Plan, id: FlowId) -> Option<Self> {
        let flow = &network.flows[id];
        let widths = plan.path(id).widths()?;
        if widths.len() != flow.route.len() {
            return None;
        }
        let activations = plan.activations();
        let slots = activations.along(&flow.route);
        let frame = plan.frame() as u64;

        let mut slices = Vec::new();
        let mut greatest_gaps = Vec::new();
        let mut carried_rates = Vec::new();
        let mut widths_cover_gaps = true;
        for (&link, width) in flow.route.iter().zip(widths) {
            let gaps = activations.gaps(link);
            let greatest = gaps.as_ref().map(|gaps| gaps.greatest);
            slices.push(SliceBounds::new(&flow.source.rate, width, gaps.as_ref()));
            greatest_gaps.push(greatest);
            carried_rates.push(activations.share(link) * width);
            widths_cover_gaps &=
                greatest.is_some_and(|gap| *width >= &flow.source.rate * Rational::from(gap));
        }
        let max_rate = carried_rates.into_iter().min()?;

        if let Some(journey) = plan.worst_journey(id) {
            let stays = journey.stages.iter().map(|stage| stage.slots);
            note_slowest_packet(&mut slices, stays, &greatest_gaps);
        }
        let worst_delay = plan.worst_delay(id);
        let summed_gaps: Option<u64> = greatest_gaps.iter().copied().sum();
        let is_fluid = flow.source.is_fluid();
        let meets_theorem_4 = is_fluid && worst_delay.is_some();
        let meets_theorem_6 = is_fluid && widths_cover_gaps;
        Some(Self {
            max_rate,
            delay_lower_bound: least_delay(greatest_gaps[0], &slots, frame),
            worst_delay,
            worst_delay_is_bound: plan.delay_is_bound(id),
            delay_bound_by_frame: delay_bound_by_frame(&slots, frame).filter(|_| meets_theorem_4),
            delay_bound_by_gaps: summed_gaps.filter(|_| meets_theorem_6),
            summed_gaps,
            slices,
        })
    }
}

impl SliceBounds {
    /// All but what is said of the slowest packet.
    fn new(rate: &Rational, width: &Rational, gaps: Option<&Gaps>) -> Self {
        let mut bounds = Self {
            width: width.clone(),
            least_width: None,
            excess: None,
            excess_share_bound: None,
            worst_packet_slots: None,
            delay_deficit: None,
        };
        let Some(gaps) = gaps else {
            return bounds;
        };
        let least_width = rate * &gaps.mean;
        let width_by_gap = rate * Rational::from(gaps.greatest);
        if Regularity::of(gaps) != Regularity::Irregular && *width == width_by_gap {
            bounds.excess_share_bound = Some(Rational::ratio(1, gaps.greatest));
        }
        bounds.excess = Some(width_by_gap - &least_width);
        bounds.least_width = Some(least_width);
        bounds
    }
}

/// (39). `stays` are the slots that the slowest packet spends at each hop, whose quota is its
/// greatest gap.
fn note_slowest_packet(
    slices: &mut [SliceBounds],
    stays: impl Iterator<Item = u64>,
    greatest_gaps: &[Option<u64>],
) {
    let quotas = greatest_gaps.iter().flatten();
    let mut deficit = 0;
    for (slice, (stay, &quota)) in slices.iter_mut().zip(stays.zip(quotas)) {
        deficit += stay as i64 - quota as i64;
        slice.worst_packet_slots = Some(stay);
        slice.delay_deficit = Some(deficit);
    }
}

/// Lemma 2, from the greatest gap of the first hop and the slots of each. `None` if a hop is never
/// active.
fn least_delay(first_gap: Option<u64>, slots: &[&[u32]], frame: u64) -> Option<u64> {
    let mut delay = first_gap?;
    for pair in slots.windows(2) {
        delay += least_hand_over(pair[0], pair[1], frame)?;
    }
    Some(delay)
}

/// (12): the least time from an activation of one hop to the next of the hop after it. Both lists
/// are in rising order, and each activation of `from` costs a binary search.
fn least_hand_over(from: &[u32], to: &[u32], frame: u64) -> Option<u64> {
    let first_in_next_frame = u64::from(*to.first()?) + frame;
    let wait = |&slot: &u32| {
        let later = to.partition_point(|&other| other <= slot);
        let next = to
            .get(later)
            .map_or(first_in_next_frame, |&next| next.into());
        next - u64::from(slot)
    };
    from.iter().map(wait).min()
}

/// Theorem 4: one more than the hops' idle slots together. It holds only for slices that carry the
/// rate. `None` if consecutive hops share a slot.
fn delay_bound_by_frame(slots: &[&[u32]], frame: u64) -> Option<u64> {
    for pair in slots.windows(2) {
        if pair[0]
            .iter()
            .any(|slot| pair[1].binary_search(slot).is_ok())
        {
            return None;
        }
    }
    let idle: u64 = slots.iter().map(|slots| frame - slots.len() as u64).sum();
    Some(idle + 1)
}
