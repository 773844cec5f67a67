//! Judging a schedule that was not planned here and now.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Outcome, Verdict, sizing};
use crate::model::{Flow, Network, Offset, Route, SavedPlan, Schedule, Service, Stop, Trip, Trips};
use crate::queues::cells::best_offset;
use crate::queues::{Allocation, Breach, BreachKind, Guaranteed, Plan, Proposal, Violated, verify};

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
    let mut index_by_name = HashMap::new();
    for (index, flow) in saved.flows.iter().enumerate() {
        index_by_name.insert(&flow.name, index);
    }
    let saved_routes = saved.routes_in(network);
    let (schedule, channels) = saved.schedule_in(network);
    let mut routes = vec![Route::new(); network.flows.len()];
    let mut slices = vec![Vec::new(); network.flows.len()];
    let mut trips = vec![Trips::default(); network.flows.len()];
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        if let Some(&index) = index_by_name.get(&flow.name) {
            routes[id] = saved_routes[index].clone().unwrap_or_default();
            slices[id].clone_from(&saved.flows[index].slices);
            trips[id].trips.clone_from(&saved.flows[index].trips.trips);
            trips[id].offset = offset_in_force(flow, saved.flows[index].trips.offset);
        }
    }
    let allocation = match network.service {
        Service::Slices => Allocation::Slices(slices),
        Service::Cells => Allocation::Trips(trips),
    };
    let proposal = Proposal {
        schedule,
        routes,
        allocation,
        channels,
    };

    let mut breaches = missing_links(network, saved);
    let mut violated = match verify(network, proposal) {
        Ok(plan) if breaches.is_empty() => return outcome(network, Ok(plan)),
        Ok(plan) => Violated {
            plan: Arc::new(Plan::clone(&plan)),
            breaches: Vec::new(),
        },
        Err(violated) => violated,
    };
    for mut breach in violated.breaches {
        if let &[flow] = &breach.place.flows[..]
            && !index_by_name.contains_key(&network.flows[flow].name)
        {
            breach.message = format!("flow {} is not in the plan", network.flows[flow].name);
        }
        breaches.push(breach);
    }
    violated.breaches = breaches;
    outcome(network, Err(violated))
}

fn missing_links(network: &Network, saved: &SavedPlan) -> Vec<Breach> {
    let mut breaches = Vec::new();
    for ([from, to], link) in saved.links.iter().zip(saved.links_in(network)) {
        if link.is_none() {
            let message =
                format!("the plan uses {from} -> {to}, which is not an enabled link of the file");
            breaches.push(Breach::new(BreachKind::MissingLink, message));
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
