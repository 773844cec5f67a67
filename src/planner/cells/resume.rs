//! Planning from the last plan: flows whose trips still serve keep them, unless others need the
//! room.

use std::collections::HashSet;
use std::sync::Arc;

use fastrand::Rng;

use super::attempt::Attempt;
use super::choices::Choices;
use super::itinerary::Itinerary;
use super::pace::Pace;
use super::placement::Placement;
use super::problem::Problem;
use crate::model::{FlowId, SavedPlan, Stop};
use crate::planner::{Verdict, check_saved};
use crate::queues::{Guaranteed, Plan};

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
        Choices::shortest(problem).ok()?,
        frame,
        Rng::with_seed(seed),
    );
    let mut homeless = Vec::new();
    for flow in problem.flows() {
        let kept = (!at_fault.contains(&flow))
            .then(|| placement(problem, &violated.plan, flow))
            .flatten();
        let is_allowed = |kept: &Placement| {
            (0..kept.trips.len()).all(|trip| !attempt.board.is_barred(kept.piece(flow, trip)))
        };
        match kept.filter(is_allowed) {
            Some(kept) => {
                attempt.choices.lift(flow);
                attempt.put(flow, kept);
            }
            None => homeless.push(flow),
        }
    }
    attempt.choices.congestion.reprice(problem.room(frame), 0.1);
    let rate = |flow: FlowId, length| {
        Some(Pace::new(&problem.demands[flow], frame, length)?.trips as f64 / frame as f64)
    };
    for flow in homeless {
        attempt.choices.lift(flow);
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
    // A trip that waits for frames on end would cost as much to put on the board.
    let is_handy =
        |slots: &Vec<i64>| slots[slots.len() - 1] - slots[0] <= (slots.len() * plan.frame()) as i64;
    let trips: Vec<Vec<i64>> = trips.collect();
    trips.iter().all(is_handy).then(|| Placement {
        itinerary: Arc::new(Itinerary::new(problem, route, earlier.tries())),
        pace: None,
        trips,
        offset: earlier.offset,
        channels: Vec::new(),
    })
}
