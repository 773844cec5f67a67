//! The least slices that meet every deadline.

use rayon::prelude::*;

use super::by_rule::{narrowest, serve, spare};
use super::programme::{Programme, Solution};
use super::{joint, one_by_one};
use crate::model::{Activations, FlowId, Network, Rational, Schedule, Stop};
use crate::queues::{FLOWS_PER_JOB, Guaranteed, Proposal, Slices, verify_until};

/// For each flow, the widths that it keeps, if it does.
pub type Fixed = Vec<Option<Vec<Rational>>>;

pub struct Sizing {
    pub slices: Slices,
    /// The slices are the least that serve or, if they do not serve, none do.
    pub is_exact: bool,
}

/// The least total width that meets every deadline. Flows with `fixed` widths keep them.
///
/// Where the programme is too large or is stopped, the result is no wider than `serving`, if that
/// is given.
pub fn least(
    network: &Network,
    activations: &Activations,
    fixed: Fixed,
    serving: Option<&Slices>,
    stop: &Stop,
) -> Sizing {
    let start = |(index, fixed): (usize, Option<Vec<Rational>>)| {
        if let Some(widths) = fixed {
            return (widths, false);
        }
        let flow = FlowId::new(index);
        let widths = narrowest(network, activations, flow);
        let is_late = !stop.is_due() && !serve(network, activations, flow, &widths);
        (widths, is_late)
    };
    let flows = fixed
        .into_par_iter()
        .enumerate()
        .with_min_len(FLOWS_PER_JOB);
    let (floor, is_late): (Slices, Vec<bool>) = flows.map(start).unzip();
    let needy: Vec<FlowId> = network.flow_ids().filter(|&flow| is_late[flow]).collect();
    let programme = Programme {
        network,
        activations,
        spare: spare(network, &floor),
        floor: &floor,
        stop,
    };

    let joint = joint::size(&programme, &needy);
    let mut slices = joint.slices;
    if stop.is_due() {
        return Sizing {
            slices: serving.cloned().unwrap_or(slices),
            is_exact: false,
        };
    }
    if !joint.is_exact
        && let Some(in_turn) = one_by_one::size(&programme, &needy, serving)
    {
        slices = in_turn;
    }
    give_what_is_left(network, activations, &joint.hopeless, &mut slices);
    Sizing {
        slices,
        is_exact: joint.is_exact,
    }
}

/// As [`least`], with all flows free and no slices known to serve.
pub fn least_for(network: &Network, schedule: &Schedule, stop: &Stop) -> Slices {
    let activations = schedule.activations(network.links.len());
    let all_free = vec![None; network.flows.len()];
    least(network, &activations, all_free, None, stop).slices
}

/// For a few flows: the least slices with which the schedule serves, from one joint programme.
/// `None` if there are none, or if it is stopped.
pub fn serving(network: &Network, schedule: &Schedule, stop: &Stop) -> Option<Slices> {
    let activations = &schedule.activations(network.links.len());
    let flows: Vec<FlowId> = network.flow_ids().collect();
    let floor: Slices = flows
        .iter()
        .map(|&flow| narrowest(network, activations, flow))
        .collect();
    let programme = Programme {
        network,
        activations,
        spare: spare(network, &floor),
        floor: &floor,
        stop,
    };
    if programme.spare.iter().any(Rational::is_negative) {
        return None;
    }
    match programme.solve(&flows) {
        Solution::Least(slices) => Some(slices),
        Solution::Infeasible | Solution::Unknown => None,
    }
}

/// The schedule of a proposal whose slices serve, verified with the least slices that do. `None` if
/// it is stopped.
pub fn tightened(network: &Network, proposal: Proposal, stop: &Stop) -> Option<Guaranteed> {
    let activations = proposal.schedule.activations(network.links.len());
    let all_free = vec![None; network.flows.len()];
    let sizing = least(
        network,
        &activations,
        all_free,
        proposal.slices().as_ref(),
        stop,
    );
    if stop.is_due() {
        return None;
    }
    let with_least = verify_until(network, proposal.with_slices(sizing.slices), stop)?;
    with_least
        .ok()
        .or_else(|| verify_until(network, proposal, stop)?.ok())
}

/// Widens late flows as far as that helps, so that their delays show the schedule's fault and not
/// the slices'.
fn give_what_is_left(
    network: &Network,
    activations: &Activations,
    flows: &[FlowId],
    slices: &mut Slices,
) {
    if flows.is_empty() {
        return;
    }
    let mut spare = spare(network, slices);
    for &id in flows {
        let flow = &network.flows[id];
        let in_a_frame = flow.source.most_in(activations.frame() as u64);
        let enough = network.usable_width(in_a_frame);
        for (width, &link) in slices[id].iter_mut().zip(&flow.route) {
            let wanted = &enough - &*width;
            let more = wanted.min(spare[link].clone()).max(Rational::ZERO);
            *width += &more;
            spare[link] -= &more;
        }
    }
}
