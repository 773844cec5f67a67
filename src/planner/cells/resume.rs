//! Planning from the last plan: flows whose trips still serve keep them, unless others need the
//! room.

use std::collections::HashSet;
use std::sync::Arc;

use fastrand::Rng;

use super::attempt::Attempt;
use super::choices::Choices;
use super::itinerary::Itinerary;
use super::placement::Placement;
use super::problem::Problem;
use super::spacing::rate_in_frame;
use crate::model::{FlowId, SavedPlan, Stop};
use crate::planner::{Verdict, check_saved};
use crate::queues::{Guaranteed, Plan};

/// The price of an idle clique, where a full one costs 1. It lies between those of a search for a
/// first plan and for few cells, since no later step shortens these trips.
const IDLE_PRICE: f64 = 0.1;

/// `None` if no plan in the last one's frame was found within about `steps`.
pub fn run(
    problem: &Problem,
    before: &SavedPlan,
    seed: u64,
    steps: u64,
    stop: &Stop,
) -> Option<Guaranteed> {
    let network = problem.network;
    let violated = match check_saved(network, before).verdict {
        Verdict::Guaranteed(plan) => return Some(plan),
        Verdict::Violated(violated) => violated,
        _ => return None,
    };
    let frame = violated.plan.frame();
    if !network.frame.lengths().contains(&frame)
        || network.reserved_slots.iter().any(|&slot| slot >= frame)
    {
        return None;
    }
    let at_fault: HashSet<FlowId> = violated
        .breaches
        .iter()
        .flat_map(|breach| breach.place.flows.clone())
        .collect();
    let mut attempt = Attempt::new(
        problem,
        Choices::shortest(problem, stop).ok()?,
        frame,
        Rng::with_seed(seed),
    );
    let mut displaced = Vec::new();
    for flow in problem.flows() {
        let kept = (!at_fault.contains(&flow))
            .then(|| placement(problem, &violated.plan, flow))
            .flatten();
        let is_allowed = |kept: &Placement| {
            (0..kept.trips.len())
                .all(|trip| !attempt.occupancy.uses_reserved_slot(kept.trip(flow, trip)))
        };
        match kept.filter(is_allowed) {
            Some(kept) => {
                attempt.choices.release(flow);
                attempt.place(flow, kept);
            }
            None => displaced.push(flow),
        }
    }
    attempt
        .choices
        .congestion
        .reprice(problem.room(frame), IDLE_PRICE);
    let rate = rate_in_frame(problem, frame);
    for flow in displaced {
        if stop.is_due() {
            return None;
        }
        attempt.choices.release(flow);
        attempt.choices.explore(flow, &rate, &mut attempt.rng);
        let (itinerary, rate) = attempt.choices.cheapest(flow, &rate, || 1.0)?;
        attempt.choices.take(flow, itinerary, rate);
    }
    let halt = || stop.is_due();
    if !attempt.place_the_rest(&halt) {
        return None;
    }
    attempt.plan(steps, &halt)
}

fn placement(problem: &Problem, plan: &Plan, flow: FlowId) -> Option<Placement> {
    let earlier = plan.trips(flow)?;
    let route = plan.network().flows[flow].route.clone();
    let trips = earlier
        .trips
        .iter()
        .map(|trip| trip.iter().flatten().map(|&slot| slot as i64).collect());
    // A trip that waits for frames on end would take as long to add to the occupancy.
    let is_short =
        |slots: &Vec<i64>| slots[slots.len() - 1] - slots[0] <= (slots.len() * plan.frame()) as i64;
    let trips: Vec<Vec<i64>> = trips.collect();
    trips.iter().all(is_short).then(|| Placement {
        itinerary: Arc::new(Itinerary::new(problem, route, earlier.tries())),
        spacing: None,
        trips,
        offset: earlier.offset,
        channels: Vec::new(),
    })
}
