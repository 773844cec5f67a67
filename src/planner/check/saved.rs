//! Judging a saved plan as it is.

use std::sync::Arc;

use crate::model::{Flow, Network, Offset, PlannedPath, Route, SavedPlan};
use crate::planner::Outcome;
use crate::queues::{Breach, BreachKind, Plan, Proposal, Violated, verify};

/// Judges a saved plan against the network as it is now. A flow with no `route` in the file takes
/// the route of the plan.
pub fn check_saved(network: &Network, saved: &SavedPlan) -> Outcome {
    let (schedule, channels) = saved.schedule_in(network);
    let mut paths = Vec::new();
    for (flow, path) in network.flows.iter().zip(saved.paths_in(network)) {
        let mut path = path.unwrap_or_else(|| PlannedPath::unserved(network.service, Route::new()));
        if let PlannedPath::Trips { trips, .. } = &mut path {
            trips.offset = offset_in_force(flow, trips.offset);
        }
        paths.push(path);
    }
    let proposal = Proposal {
        schedule,
        paths,
        channels,
    };

    let mut breaches = unusable_cells(network, saved);
    let mut violated = match verify(network, proposal) {
        Ok(plan) if breaches.is_empty() => return Outcome::of_given(network, Ok(plan)),
        Ok(plan) => Violated {
            plan: Arc::new(Plan::clone(&plan)),
            breaches: Vec::new(),
        },
        Err(violated) => violated,
    };
    let in_the_plan = saved.flows_by_name();
    for mut breach in violated.breaches {
        if let &[flow] = &breach.place.flows[..]
            && !in_the_plan.contains_key(network.flows[flow].name.as_str())
        {
            breach.message = format!("flow {} is not in the plan", network.flows[flow].name);
        }
        breaches.push(breach);
    }
    violated.breaches = breaches;
    Outcome::of_given(network, Err(violated))
}

/// The links that are gone, and those that lack a channel in a plan that gives channels. A proposal
/// can hold neither.
fn unusable_cells(network: &Network, saved: &SavedPlan) -> Vec<Breach> {
    let links = saved.links_in(network);
    let mut is_blamed = vec![false; links.len()];
    let mut breaches = Vec::new();
    for (slot, cells) in saved.slots.iter().enumerate() {
        for cell in cells {
            let [from, to] = &saved.links[cell.link];
            let lacks_channel = saved.has_channels && cell.channel.is_none();
            let breach = match links[cell.link] {
                _ if is_blamed[cell.link] => continue,
                None => Breach::new(
                    BreachKind::MissingLink,
                    format!(
                        "the plan uses {from} -> {to}, which is not an enabled link of the file"
                    ),
                ),
                Some(link) if lacks_channel && !network.links[link].wired => {
                    let message = format!(
                        "the plan's `channels` has none for {from} -> {to} in slot {slot}: give it \
                         one, or take `channels` out to have all assigned"
                    );
                    Breach::new(BreachKind::Channels, message).at_link(link)
                }
                Some(_) => continue,
            };
            is_blamed[cell.link] = true;
            breaches.push(breach);
        }
    }
    breaches
}

/// The file decides when packets arrive, unless it leaves that to the plan.
fn offset_in_force(flow: &Flow, planned: Option<u64>) -> Option<u64> {
    match flow.cells.offset {
        Offset::AnyMoment => None,
        Offset::Auto => planned,
        Offset::At(slot) => Some(slot),
    }
}
