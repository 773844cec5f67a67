//! Judging a schedule that was not planned here and now.

use std::sync::Arc;

use super::{Outcome, Verdict, sizing};
use crate::model::{
    Flow, Network, Offset, PlannedPath, Route, SavedPlan, Schedule, Service, Stop, Trip, Trips,
};
use crate::queues::cells::best_offset;
use crate::queues::{Breach, BreachKind, Guaranteed, Plan, Proposal, Violated, verify};

/// Judges the file's own trips, or its schedule with the least slices for flows that give none.
/// `None` if it has neither.
pub fn check_own(network: &Network, stop: &Stop) -> Option<Outcome> {
    if network.service == Service::Cells {
        return Some(outcome(network, verify(network, own_trips(network)?)));
    }
    let schedule = network.schedule.clone()?;
    let given = network
        .flows
        .iter()
        .map(|flow| flow.slices.clone())
        .collect();
    let activations = schedule.activations(network.links.len());
    let mut sizing = sizing::least(network, &activations, given, None, stop);
    sizing::cut_to_capacity(network, &activations, &mut sizing.slices);
    let mut judged = verify(
        network,
        Proposal::new(network, schedule, sizing.slices, None),
    );
    if let Err(violated) = &mut judged
        && !sizing.is_exact
    {
        let message = "too many flows compete for full links to find their least slices exactly: \
                       other `slices` may serve";
        violated
            .breaches
            .push(Breach::new(BreachKind::SlicesNotExact, message));
    }
    let mut outcome = outcome(network, judged);
    outcome.cut_short = stop.cut_short();
    Some(outcome)
}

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
        Ok(plan) if breaches.is_empty() => return outcome(network, Ok(plan)),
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
    outcome(network, Err(violated))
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

fn outcome(network: &Network, judged: Result<Guaranteed, Violated>) -> Outcome {
    let verdict = match judged {
        Ok(plan) => Verdict::Guaranteed(plan),
        Err(violated) => Verdict::Violated(violated),
    };
    Outcome::new(network, verdict, "given")
}

/// The file decides when packets arrive, unless it leaves that to the plan.
fn offset_in_force(flow: &Flow, planned: Option<u64>) -> Option<u64> {
    match flow.cells.offset {
        Offset::AnyMoment => None,
        Offset::Auto => planned,
        Offset::At(slot) => Some(slot),
    }
}

/// The trips in the file, in the frame of its `schedule` or else of its `frame`.
fn own_trips(network: &Network) -> Option<Proposal> {
    if network.schedule.is_none() && network.flows.iter().all(|flow| flow.cells.trips.is_none()) {
        return None;
    }
    let frame = network
        .schedule
        .as_ref()
        .map(Schedule::frame)
        .or(network.frame.fixed())?;
    let mut all = Vec::new();
    for flow in &network.flows {
        let trips = flow.cells.trips.clone().unwrap_or_default();
        let in_order = |trip: &Trip| {
            trip.first()
                .and_then(|tries| tries.first())
                .is_some_and(|&start| start < frame as u64)
        };
        let mut best = 0;
        if flow.cells.offset == Offset::Auto && trips.iter().all(in_order) {
            best = best_offset(&trips, frame, &flow.source);
        }
        all.push(Trips {
            offset: offset_in_force(flow, Some(best)),
            trips,
        });
    }
    let mut proposal = Proposal::of_trips(frame, network.routes(), all);
    if let Some(schedule) = &network.schedule {
        proposal.schedule = schedule.clone();
    }
    Some(proposal)
}
