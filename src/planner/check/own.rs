//! Judging the file's own schedule, with its own slices or trips, or those that are found.

use super::trip_search::{self, offset_of};
use crate::model::{FlowId, Network, Offset, PlannedPath, Schedule, Service, Stop, Trip};
use crate::planner::{Changes, Outcome, Shortfall, Verdict, sizing};
use crate::queues::{Breach, BreachKind, Proposal, channels_near, verify, verify_until};

/// `None` if the file has no schedule and no trips.
pub fn check_own(network: &Network, stop: &Stop) -> Option<Outcome> {
    let mut outcome = match network.service {
        Service::Slices => with_least_slices(network, network.schedule.clone()?, stop),
        Service::Cells => with_trips(network, stop)?,
    };
    outcome.cut_short = stop.cut_short();
    Some(outcome)
}

fn with_least_slices(network: &Network, schedule: Schedule, stop: &Stop) -> Outcome {
    let given = network
        .flows
        .iter()
        .map(|flow| flow.slices.clone())
        .collect();
    let activations = schedule.activations(network.links.len());
    let mut sizing = sizing::least(network, &activations, given, None, stop);
    sizing::cut_to_capacity(network, &activations, &mut sizing.slices);
    let proposal = Proposal::new(network, schedule, sizing.slices, None);
    let mut judged = match verify_until(network, proposal, stop) {
        Some(judged) if judged.is_ok() || !stop.cut_short() => judged,
        // With more time, other slices or an exact delay might have passed.
        _ => return cut_short(network),
    };
    if let Err(violated) = &mut judged
        && !sizing.is_exact
    {
        let message = "too many flows compete for full links to find their least slices exactly: \
                       other `slices` may serve";
        violated
            .breaches
            .push(Breach::new(BreachKind::SlicesNotExact, message));
    }
    Outcome::of_given(network, judged)
}

fn cut_short(network: &Network) -> Outcome {
    Outcome::new(
        network,
        Verdict::not_found(Shortfall::CutShort),
        Outcome::GIVEN,
    )
}

/// In the frame of the file's `schedule`, or else of its `frame`.
fn with_trips(network: &Network, stop: &Stop) -> Option<Outcome> {
    let flows = network.flows.iter();
    let given = flows.filter(|flow| flow.cells.trips.is_some()).count();
    let schedule = match &network.schedule {
        Some(schedule) => schedule.clone(),
        None if given > 0 => network.cells_of_own_trips(network.frame.fixed()?),
        None => return None,
    };
    let proposal = Proposal {
        paths: own_trips(network, schedule.frame()),
        schedule,
        channels: None,
    };
    if network.schedule.is_some() && given < network.flows.len() {
        return Some(with_trips_found(network, proposal, stop));
    }
    Some(Outcome::of_given(network, verify(network, proposal)))
}

fn own_trips(network: &Network, frame: usize) -> Vec<PlannedPath> {
    let starts_in_frame = |trip: &Trip| {
        let start = trip.first().and_then(|tries| tries.first());
        start.is_some_and(|&start| start < frame as u64)
    };
    let mut paths = Vec::new();
    for flow in &network.flows {
        let mut path = flow.own_trips();
        if let PlannedPath::Trips { trips, .. } = &mut path {
            // Trips that are out of shape have their breach, whatever the offset.
            let in_shape =
                flow.cells.offset != Offset::Auto || trips.trips.iter().all(starts_in_frame);
            trips.offset = if in_shape {
                offset_of(flow, &trips.trips, frame)
            } else {
                Some(0)
            };
        }
        paths.push(path);
    }
    paths
}

/// The whole schedule is judged first. If its only fault is cells that no packet can ever use, the
/// plan is the others, and its `changes` count those that it leaves out.
fn with_trips_found(network: &Network, mut proposal: Proposal, stop: &Stop) -> Outcome {
    let frame = proposal.schedule.frame();
    let activations = proposal.schedule.activations(network.links.len());
    let found = trip_search::complete(network, &activations, proposal.paths, stop);
    proposal.paths = found.paths;
    let in_use = Schedule::of_trips(frame, &proposal.paths);
    let mut violated = match verify(network, proposal) {
        Ok(plan) => return Outcome::of_given(network, Ok(plan)),
        // With more time, other trips might have passed.
        Err(_) if stop.cut_short() => return cut_short(network),
        Err(violated) => violated,
    };

    let is_within = |(slot, links): (usize, &Vec<_>)| {
        links
            .iter()
            .all(|&link| violated.plan.cell(slot, link).is_some())
    };
    if found.spare_cells_are_idle && in_use.slots().iter().enumerate().all(is_within) {
        violated
            .breaches
            .retain(|breach| breach.kind != BreachKind::StrayCells);
    }
    if violated.breaches.is_empty() {
        let whole = violated.plan.saved();
        let mut proposal = violated.plan.proposal();
        proposal.channels = Some(channels_near(network, &in_use, &whole));
        proposal.schedule = in_use;
        let mut outcome = Outcome::of_given(network, verify(network, proposal));
        outcome.changes = outcome
            .verdict
            .plan()
            .map(|plan| Changes::between(&whole, plan));
        return outcome;
    }
    let has_no_trips = |&flow: &FlowId| network.flows[flow].cells.trips.is_none();
    let mut blames_the_search = false;
    for breach in &mut violated.breaches {
        let Some(id) = breach.place.flows.iter().copied().find(has_no_trips) else {
            continue;
        };
        let flow = &network.flows[id];
        match flow
            .route
            .iter()
            .find(|&&link| activations.of(link).is_empty())
        {
            Some(&link) => {
                breach.message = format!(
                    "flow {} takes {}, which has no cell: add one, or give another `route`",
                    flow.name,
                    network.link_name(link)
                );
            }
            None => blames_the_search = true,
        }
    }
    if blames_the_search {
        let message = "no trips that serve were found within the schedule's cells, and these came \
                       nearest: other `trips` may serve";
        violated
            .breaches
            .push(Breach::new(BreachKind::Trips, message));
    }
    Outcome::of_given(network, Err(violated))
}
