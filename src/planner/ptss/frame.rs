//! The frame: a cycle of super-matchings written out until each super-link has finished a round,
//! with its slices.

use dashu_base::Gcd;

use super::matchings::{Member, SuperMatching};
use crate::model::Resources;
use crate::model::{Channels, Flow, Network, Rational, Schedule, Stop};
use crate::planner::{Shortfall, Verdict, idle_slots, sizing};
use crate::queues::{Plan, Proposal, verify_until};

pub struct Size {
    pub slots: usize,
    pub activations: usize,
}

/// How large the frame would be. Too large to count is `usize::MAX`. Linear in the cycle and the
/// super-links.
pub fn size(matchings: &[SuperMatching], cycle: &[usize]) -> Size {
    let mut per_cycle = vec![0_usize; matchings.len()];
    let mut activations = 0;
    for &index in cycle {
        per_cycle[index] += 1;
        activations += matchings[index].super_links.len();
    }
    // The least common multiple of the cycles that each super-link takes to end on a whole round.
    let mut cycles = 1_usize;
    for (matching, &count) in matchings.iter().zip(&per_cycle) {
        for super_link in &matching.super_links {
            let to_finish = super_link.turns / super_link.turns.gcd(count);
            cycles = cycles.saturating_mul(to_finish / to_finish.gcd(cycles));
        }
    }
    Size {
        slots: cycles.saturating_mul(cycle.len()),
        activations: cycles.saturating_mul(activations),
    }
}

/// Writes the frame out, gives each slice `rate × greatest gap` (Algorithm 3, line 6), and asks the
/// verifier, which is most of the cost. The frame's [`size`] must be small enough to write out.
///
/// Where the file fixes a longer frame, the cycle repeats to fill it. It pauses in the
/// reserved slots. Cables are in no matching, and are active in every slot.
pub fn judge(
    network: &Network,
    resources: &Resources,
    matchings: &[SuperMatching],
    cycle: &[usize],
    stop: &Stop,
) -> Verdict {
    let length = idle_slots::frame_for(resources, network.frame, size(matchings, cycle).slots);
    let (schedule, channels) = write_out(resources, matchings, cycle, length);
    let slices = sizing::by_greatest_gap(network, &schedule.activations(network.links.len()));
    let proposal = Proposal::new(
        network,
        schedule,
        slices,
        resources.limits_channels().then_some(channels),
    );
    match verify_until(network, proposal, stop) {
        None => Verdict::not_found(Shortfall::CutShort),
        Some(Ok(plan)) => Verdict::Guaranteed(plan),
        Some(Err(violated)) => Verdict::NotFound {
            shortfall: Shortfall::CycleFails {
                matchings: cycle.len(),
                frame: length,
            },
            nearest: Some(violated),
        },
    }
}

/// The cycle repeated for `length` slots. An empty one gives idle slots.
fn write_out(
    resources: &Resources,
    matchings: &[SuperMatching],
    cycle: &[usize],
    length: usize,
) -> (Schedule, Channels) {
    let mut turns = vec![0; matchings.len()];
    let take_turn = |&index: &usize| {
        let members = matchings[index].active_at(turns[index]);
        turns[index] += 1;
        members
    };
    let mut slots = Vec::with_capacity(length);
    let mut channels = Vec::with_capacity(length);
    for mut members in idle_slots::spaced(resources, length, cycle.iter().cycle().map(take_turn)) {
        for &link in resources.cables() {
            members.push(Member { link, channel: 0 });
        }
        members.sort_unstable();
        slots.push(members.iter().map(|member| member.link).collect());
        channels.push(members.iter().map(|member| member.channel).collect());
    }
    (Schedule::new(slots), Channels(channels))
}

/// What the paper promises of one flow whose slices are `rate × greatest gap`.
pub struct Guarantee {
    /// Theorem 6: the summed greatest gaps.
    pub delay_bound: u64,
    /// (41): for each hop, the width beyond the least that keeps up.
    pub excess_widths: Vec<Rational>,
}

/// For each flow of a plan that [`judge`] passed, and `None` for one that is no fluid. Linear in
/// the activations and the hops.
pub fn guarantees(network: &Network, plan: &Plan) -> Vec<Option<Guarantee>> {
    let activations = plan.activations();
    let gaps_of: Vec<_> = network
        .link_ids()
        .map(|link| activations.gaps(link))
        .collect();
    let guarantee = |flow: &Flow| {
        if !flow.source.is_fluid() {
            return None;
        }
        let mut delay_bound = 0;
        let mut excess_widths = Vec::new();
        for gaps in flow.route.iter().filter_map(|&link| gaps_of[link].as_ref()) {
            delay_bound += gaps.greatest;
            excess_widths.push((Rational::from(gaps.greatest) - &gaps.mean) * &flow.source.rate);
        }
        Some(Guarantee {
            delay_bound,
            excess_widths,
        })
    };
    network.flows.iter().map(guarantee).collect()
}
