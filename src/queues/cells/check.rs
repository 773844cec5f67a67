//! The verifier's check of trips: order, tries, queues, reliability and deadlines.

use rayon::prelude::*;

use super::delay::TripQueue;
use crate::model::text::count;
use crate::model::{
    Flow, FlowId, LinkId, Network, Offset, PlannedPath, Rational, Schedule, Trips, limits,
};
use crate::queues::judgement::Judgement;
use crate::queues::{Breach, BreachKind, Delay, FLOWS_PER_JOB};

/// `paths` has trips for each flow.
pub fn check(network: &Network, schedule: &Schedule, paths: &[PlannedPath]) -> Judgement {
    let all: Vec<&Trips> = paths.iter().filter_map(PlannedPath::trips).collect();
    let frame = schedule.frame();
    let flows = all.par_iter().enumerate().with_min_len(FLOWS_PER_JOB);
    let judged: Vec<_> = flows
        .map(|(flow, trips)| check_flow(network, frame, FlowId::new(flow), trips))
        .collect();
    let mut judgement = Judgement {
        reserved: vec![Rational::ZERO; network.links.len()],
        ..Judgement::default()
    };
    let mut orderly = Vec::new();
    for (flow, judged) in network.flow_ids().zip(judged) {
        match judged {
            Ok((delay, breaches)) => {
                orderly.push(flow);
                judgement.delays.push(delay);
                judgement.breaches.extend(breaches);
            }
            Err(breach) => {
                judgement.delays.push(None);
                judgement.breaches.push(breach);
            }
        }
    }
    check_queues(
        network,
        frame as u64,
        &all,
        &orderly,
        &mut judgement.breaches,
    );
    if orderly.len() == all.len() {
        judgement
            .breaches
            .extend(stray_cell(network, schedule, paths));
    }
    judgement
}

/// The share of the packets that cross this route with these tries, if they fail independently.
pub fn reliability(network: &Network, route: &[LinkId], tries: &[u32]) -> Rational {
    let mut share = Rational::ONE;
    for (&link, &tries) in route.iter().zip(tries) {
        share = share * network.links[link].losses.arrives_within(tries);
    }
    share
}

/// The flow's worst delay and its breaches, or the one breach that makes nonsense of its trips.
fn check_flow(
    network: &Network,
    frame: usize,
    id: FlowId,
    trips: &Trips,
) -> Result<(Option<Delay>, Vec<Breach>), Breach> {
    let flow = &network.flows[id];
    let breach =
        |kind, what: String| Breach::new(kind, format!("flow {} {what}", flow.name)).at_flow(id);
    if let Some(fault) = fault_of_shape(flow, frame, trips) {
        return Err(breach(BreachKind::Trips, fault));
    }
    let tries = trips.tries();
    let most = network.cells.max_tries;
    if let Some(hop) = tries.iter().position(|&tries| tries > most) {
        let link = flow.route[hop];
        let what = format!(
            "has {} tries at {}, but the radios make at most {most}",
            tries[hop],
            network.link_name(link)
        );
        return Err(breach(BreachKind::Tries, what).at_link(link));
    }

    let mut breaches = Vec::new();
    let delivered = reliability(network, &flow.route, &tries);
    let required = network.required_reliability(flow);
    if delivered < *required {
        let what = format!(
            "delivers {} of its packets, under its reliability of {}",
            delivered.floor_to_digits(8).literal(),
            required.literal()
        );
        breaches.push(breach(BreachKind::Unreliable, what));
    }
    let Some(queue) = TripQueue::new(&trips.trips, frame, &flow.source) else {
        let needed = (&flow.source.rate * Rational::from(frame)).ceil_u64();
        let what = format!(
            "has {} a frame, and needs {needed}, so its queue grows for ever",
            count(trips.trips.len(), "trip")
        );
        breaches.push(breach(BreachKind::Unstable, what).at_link(flow.route[0]));
        return Ok((None, breaches));
    };
    let delay = queue.worst_delay(trips.offset);
    if delay.slots > flow.deadline {
        let takes = if delay.is_exact {
            "takes"
        } else {
            "may take up to"
        };
        let slots = network.units.slots_in_words(delay.slots);
        let what = format!(
            "{takes} {slots}, {} past its deadline of {}",
            delay.slots - flow.deadline,
            flow.deadline
        );
        breaches.push(breach(BreachKind::Late, what));
    }
    Ok((Some(delay), breaches))
}

fn fault_of_shape(flow: &Flow, frame: usize, Trips { offset, trips }: &Trips) -> Option<String> {
    let Some(first) = trips.first() else {
        return Some("has no trips".into());
    };
    for trip in trips {
        if trip.len() != flow.route.len() || trip.iter().any(Vec::is_empty) {
            return Some(format!(
                "has a trip without tries for each of its {}",
                count(flow.route.len(), "hop")
            ));
        }
        if !trip.iter().map(Vec::len).eq(first.iter().map(Vec::len)) {
            return Some("has trips with different tries at a hop".into());
        }
        if trip[0][0] >= frame as u64 {
            return Some(format!(
                "has a trip that starts in slot {}, past the frame",
                trip[0][0]
            ));
        }
        let slots = trip.iter().flatten();
        if !slots.clone().is_sorted_by(|one, other| one < other)
            || slots.max() > Some(&limits::DEADLINE)
        {
            return Some("has a trip whose slots are out of order".into());
        }
    }
    match (flow.cells.offset, *offset) {
        (Offset::AnyMoment, Some(_)) => {
            Some("may arrive at any moment, but the plan has an offset for it".into())
        }
        (Offset::Auto | Offset::At(_), None) => Some("has no offset in the plan".into()),
        (Offset::At(own), Some(planned)) if own != planned => {
            Some(format!("has an offset of {own}, but {planned} in the plan"))
        }
        _ => None,
    }
}

/// A packet may be in a link's queue for so many slots from this one of the frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stay {
    from: u64,
    slots: u64,
    flow: FlowId,
}

/// No two packets meet in a link's queue. That also keeps two tries out of one cell.
fn check_queues(
    network: &Network,
    frame: u64,
    all: &[&Trips],
    flows: &[FlowId],
    breaches: &mut Vec<Breach>,
) {
    let mut stays = vec![Vec::new(); network.links.len()];
    for &flow in flows {
        for trip in &all[flow.index()].trips {
            let mut from = trip[0][0];
            for (&link, tries) in network.flows[flow].route.iter().zip(trip) {
                stays[link].push(Stay {
                    from: from % frame,
                    slots: tries[tries.len() - 1] + 1 - from,
                    flow,
                });
                from = tries[0] + 1;
            }
        }
    }
    for (link, mut stays) in network.link_ids().zip(stays) {
        stays.sort_unstable();
        let Some(&first) = stays.first() else {
            continue;
        };
        stays.push(Stay {
            from: first.from + frame,
            ..first
        });
        if let Some([one, other]) = stays
            .array_windows()
            .find(|[one, other]| one.from + one.slots > other.from)
        {
            let message = format!(
                "slot {}: packets of {} and {} may meet in the queue of {}",
                other.from % frame,
                network.flows[one.flow].name,
                network.flows[other.flow].name,
                network.link_name(link)
            );
            breaches.push(
                Breach::new(BreachKind::PacketsMeet, message)
                    .at_flow(one.flow)
                    .at_flow(other.flow)
                    .at_link(link),
            );
        }
    }
}

/// The first link of a slot that is in the schedule or in a trip, but not in both.
fn stray_cell(network: &Network, schedule: &Schedule, paths: &[PlannedPath]) -> Option<Breach> {
    let cells = Schedule::of_trips(schedule.frame(), paths);
    for (slot, (listed, used)) in schedule.slots().iter().zip(cells.slots()).enumerate() {
        let only_in = |one: &[LinkId], other: &[LinkId]| {
            one.iter()
                .copied()
                .find(|link| other.binary_search(link).is_err())
        };
        let (link, fault) = if let Some(link) = only_in(used, listed) {
            (link, "is in a trip, but not in the schedule")
        } else if let Some(link) = only_in(listed, used) {
            (link, "is in the schedule, but in no trip")
        } else {
            continue;
        };
        let message = format!("slot {slot}: {} {fault}", network.link_name(link));
        return Some(Breach::new(BreachKind::StrayCells, message).at_link(link));
    }
    None
}
