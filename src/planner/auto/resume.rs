//! Planning from the last plan: keep its schedule if it still serves, and otherwise change little
//! of it.

use std::collections::HashMap;

use crate::model::{Flow, LinkId, Network, Rational, SavedPlan, Stop};
use crate::planner::search::{self, Problem};
use crate::planner::{Airspace, Control, Options, sizing};
use crate::queues::{Guaranteed, Proposal, verify};

/// The part of the budget that goes to mending, before a fresh plan is sought.
const MENDING: u64 = 6;

/// A flow's slices in the last plan, if it has the same route now.
struct Earlier<'a> {
    slices: &'a [Rational],
    /// They were sized for its present rate and deadline.
    are_current: bool,
}

/// `None` if no plan near the last one was found.
pub fn run(
    network: &Network,
    before: &SavedPlan,
    options: &Options,
    control: &Control,
) -> Option<Guaranteed> {
    let (schedule, channels) = before.schedule_in(network);
    let earlier = earlier_slices(network, before);
    let slices = earlier
        .iter()
        .map(|earlier| {
            earlier
                .as_ref()
                .map(|earlier| earlier.slices.to_vec())
                .unwrap_or_default()
        })
        .collect();
    let unchanged = Proposal {
        schedule,
        slices,
        channels,
    }
    .repeated_to(*network.frame.lengths().start());
    if !network
        .frame
        .lengths()
        .contains(&unchanged.schedule.frame())
    {
        return None;
    }
    if let Some(plan) = resized(network, &unchanged, &earlier, &control.stop) {
        return Some(plan);
    }
    // Links that have lost their flows keep their slots until another needs them.
    let mut links: Vec<LinkId> = network
        .used_links()
        .into_iter()
        .chain(before.links_in(network).into_iter().flatten())
        .collect();
    links.sort_unstable();
    links.dedup();
    let airspace = Airspace::among(network, links);
    let steps = search::budget(network, options.effort) / MENDING;
    let mended = search::replan(
        &Problem::new(network, &airspace),
        &unchanged,
        options.seed,
        steps,
        &control.stop,
    )?;
    resized(network, &mended, &earlier, &control.stop)
        .or_else(|| sizing::tightened(network, mended, &control.stop))
}

fn earlier_slices<'a>(network: &Network, before: &'a SavedPlan) -> Vec<Option<Earlier<'a>>> {
    let by_name: HashMap<&str, _> = before
        .flows
        .iter()
        .map(|flow| (flow.name.as_str(), flow))
        .collect();
    let earlier = |flow: &Flow| {
        let saved = by_name.get(flow.name.as_str())?;
        let is_same_route = saved.route == network.route_names(&flow.route)
            && saved.slices.len() == flow.route.len();
        let are_current = saved
            .demand
            .as_ref()
            .is_some_and(|(rate, deadline)| (rate, *deadline) == (&flow.rate, flow.deadline));
        is_same_route.then_some(Earlier {
            slices: &saved.slices,
            are_current,
        })
    };
    network.flows.iter().map(earlier).collect()
}

/// The proposal's schedule with the earlier slices where they are current and serve, and the least
/// for the other flows.
fn resized(
    network: &Network,
    proposal: &Proposal,
    earlier: &[Option<Earlier>],
    stop: &Stop,
) -> Option<Guaranteed> {
    let activations = proposal.schedule.activations(network.links.len());
    let judge = |kept: sizing::Fixed| {
        let slices = sizing::least(network, &activations, kept, None, stop).slices;
        verify(
            network,
            Proposal {
                slices,
                ..proposal.clone()
            },
        )
    };
    let current = earlier.iter().map(|earlier| {
        earlier
            .as_ref()
            .filter(|it| it.are_current)
            .map(|it| it.slices.to_vec())
    });
    let mut kept: sizing::Fixed = current.collect();
    let breaches = match judge(kept.clone()) {
        Ok(plan) => return Some(plan),
        Err(violated) => violated.breaches,
    };
    let at_fault = breaches.iter().flat_map(|breach| &breach.place.flows);
    let released = at_fault.filter_map(|&flow| kept[flow].take()).count();
    (released > 0).then(|| judge(kept).ok())?
}
