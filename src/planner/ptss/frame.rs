//! The frame: a cycle of super-matchings written out until each super-link has finished a round,
//! with its slices.

use dashu_base::Gcd;

use super::matchings::{Member, SuperMatching};
use crate::model::{Channels, Flow, Network, Rational, Reason, Schedule};
use crate::planner::{Airspace, Verdict, sizing};
use crate::queues::{Plan, Proposal, verify};

pub struct Size {
    pub slots: usize,
    pub activations: usize,
}

/// How large the frame would be. Too large to count is `usize::MAX`.
pub fn size(matchings: &[SuperMatching], cycle: &[usize]) -> Size {
    let mut per_cycle = vec![0_usize; matchings.len()];
    cycle.iter().for_each(|&matching| per_cycle[matching] += 1);
    let mut cycles = 1_usize;
    for (matching, &count) in matchings.iter().zip(&per_cycle) {
        for super_link in &matching.super_links {
            let to_finish = super_link.turns / super_link.turns.gcd(count);
            cycles = cycles.saturating_mul(to_finish / to_finish.gcd(cycles));
        }
    }
    let activations: usize = cycle
        .iter()
        .map(|&matching| matchings[matching].super_links.len())
        .sum();
    Size {
        slots: cycles.saturating_mul(cycle.len()),
        activations: cycles.saturating_mul(activations),
    }
}

/// Writes the frame out, gives each slice `rate × greatest gap` (Algorithm 3, line 6), and asks the
/// verifier.
///
/// Where the file fixes a longer frame, the cycle repeats to fill it.
pub fn judge(
    network: &Network,
    airspace: &Airspace,
    matchings: &[SuperMatching],
    cycle: &[usize],
) -> Verdict {
    let length = size(matchings, cycle)
        .slots
        .max(*network.frame.lengths().start());
    let mut turns = vec![0; matchings.len()];
    let slot = |&index: &usize| {
        let (matching, turn) = (&matchings[index], turns[index]);
        turns[index] += 1;
        let taking_turns = matching
            .super_links
            .iter()
            .filter_map(|super_link| super_link.members.get(turn % super_link.turns));
        let mut members: Vec<Member> = taking_turns.chain(&matching.filled).copied().collect();
        members.sort_unstable();
        members
            .into_iter()
            .map(|member| (member.link, member.channel))
            .unzip()
    };
    let (mut slots, channels): (Vec<_>, Vec<_>) =
        cycle.iter().cycle().take(length).map(slot).unzip();
    slots.resize(length, Vec::new());

    let schedule = Schedule::new(slots);
    let slices = sizing::by_greatest_gap(network, &schedule.activations(network.links.len()));
    let channels = airspace.limits_channels().then_some(Channels(channels));
    match verify(
        network,
        Proposal {
            schedule,
            slices,
            channels,
        },
    ) {
        Ok(plan) => Verdict::Guaranteed(plan),
        Err(violated) => {
            let message = format!(
                "the cycle of {} matchings does not serve these flows in a frame of {length} slots",
                cycle.len()
            );
            Verdict::not_found(Reason::new("cycle-fails", message), Some(violated))
        }
    }
}

/// What the paper promises of one flow whose slices are `rate × greatest gap`.
pub struct Guarantee {
    /// Theorem 6: the summed greatest gaps.
    pub delay_bound: u64,
    /// (41): for each hop, the width beyond the least that keeps up.
    pub excess_widths: Vec<Rational>,
}

/// For each flow of a plan that [`judge`] passed.
pub fn guarantees(network: &Network, plan: &Plan) -> Vec<Guarantee> {
    let gaps: Vec<_> = network
        .link_ids()
        .map(|link| plan.activations().gaps(link))
        .collect();
    let guarantee = |flow: &Flow| {
        let gaps = || flow.route.iter().filter_map(|&link| gaps[link].as_ref());
        Guarantee {
            delay_bound: gaps().map(|gaps| gaps.greatest).sum(),
            excess_widths: gaps()
                .map(|gaps| (Rational::from(gaps.greatest) - &gaps.mean) * &flow.rate)
                .collect(),
        }
    };
    network.flows.iter().map(guarantee).collect()
}
