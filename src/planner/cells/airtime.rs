//! From a guaranteed plan to one with fewer cells a second, since every cell costs battery.

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::Attempt;
use super::choices::Choices;
use super::frames;
use super::placer::Ties;
use super::portfolio::{self, Aim};
use super::problem::Problem;
use super::spacing::Spacing;
use crate::model::FlowId;
use crate::planner::Control;
use crate::planner::search::Halt;
use crate::queues::Guaranteed;

/// Beside the frame of the first plan, the best one not yet tried is taken at each of these prices
/// of doubling. Long frames save most, but may not fit.
const PRICES_IN_RANKING: [f64; 3] = [portfolio::PRICE_OF_DOUBLING, 0.02, PRICE_OF_DOUBLING];
/// The steps of all those attempts together, at an effort of 1.
const STEPS: f64 = 200e6;
/// After this many passes over the flows without a gain, an attempt ends.
const IDLE_PASSES: usize = 4;
/// A frame twice as long has to save this share of the cells, since it fills the radios' memory.
const PRICE_OF_DOUBLING: f64 = 0.005;

/// Returns the best plan. `attempt` is the one that gave `first`. Takes about [`STEPS`] times the
/// effort.
pub fn reduce<'a>(
    choices: &Choices<'a>,
    first: Guaranteed,
    attempt: Attempt<'a>,
    seed: u64,
    effort: f64,
    control: &Control,
) -> Guaranteed {
    control.observer.progress("saving cells", 0.0);
    let problem: &Problem = attempt.problem;
    let halt = || control.stop.is_due();
    let mut rng = Rng::with_seed(seed);
    let mut starts = vec![(None, rng.fork(), Some(attempt))];
    let mut tried = Vec::new();
    for price in PRICES_IN_RANKING {
        let ranked = frames::ranked(problem, choices, |itinerary| itinerary.length as f64, price);
        if let Some(candidate) = ranked
            .iter()
            .find(|candidate| !tried.contains(&candidate.frame))
        {
            tried.push(candidate.frame);
            starts.push((Some(candidate.frame), rng.fork(), None));
        }
    }
    let steps = (STEPS * effort) as u64 / starts.len() as u64;
    let plans = starts
        .into_par_iter()
        .with_max_len(1)
        .filter_map(|(frame, rng, attempt)| {
            let mut attempt = attempt.or_else(|| {
                portfolio::start(problem, choices, frame?, Aim::FewCells, rng, &halt)
            })?;
            let plan = attempt.plan(steps / 2, &halt)?;
            let cells = attempt.cells;
            shorten_trips(&mut attempt, steps / 2, &halt);
            if attempt.cells == cells {
                return Some(plan);
            }
            // What was saved is verified even after a time limit.
            Some(attempt.plan(0, &|| false).unwrap_or(plan))
        });
    match plans.min_by(|one, other| cost(one).total_cmp(&cost(other))) {
        Some(plan) if cost(&plan) < cost(&first) => {
            control.observer.better_plan(&plan);
            plan
        }
        _ => first,
    }
}

fn cost(plan: &Guaranteed) -> f64 {
    plan.airtime().to_f64() * (1.0 + PRICE_OF_DOUBLING * libm::log2(plan.frame() as f64))
}

/// Moves one flow after another to an itinerary of fewer cells, where the others can make room.
/// Assumes that there is no overlap, and leaves none.
fn shorten_trips(attempt: &mut Attempt, steps: u64, halt: Halt) {
    let end = attempt.steps() + steps;
    let mut flows: Vec<FlowId> = attempt.problem.flows().collect();
    let mut steps_per_flow = steps / (16 * flows.len().max(1) as u64);
    let mut idle_passes = 0;
    while idle_passes < IDLE_PASSES {
        let before = attempt.cells;
        attempt.rng.shuffle(&mut flows);
        for &flow in &flows {
            if attempt.steps() >= end || halt() {
                return;
            }
            try_fewer_cells(attempt, flow, steps_per_flow, halt);
        }
        if attempt.cells == before {
            idle_passes += 1;
            steps_per_flow *= 2;
        }
    }
}

fn try_fewer_cells(attempt: &mut Attempt, flow: FlowId, steps: u64, halt: Halt) {
    let Some(now) = attempt.placements[flow]
        .as_ref()
        .map(|placement| placement.cells())
    else {
        return;
    };
    let spec = &attempt.problem.specs[flow];
    let frame = attempt.occupancy.frame;
    let mut smaller = attempt.choices.known[flow].clone();
    smaller.retain(|itinerary| {
        Spacing::new(spec, frame, itinerary.length)
            .is_some_and(|spacing| spacing.trips * itinerary.length < now)
    });
    let Some(itinerary) = attempt.rng.choice(smaller) else {
        return;
    };

    attempt.most_cells = attempt.cells - 1;
    let Some((old, _)) = attempt.rip_up(flow) else {
        return;
    };
    let Some((new, _)) = attempt.lay_out(flow, itinerary, Ties::Random, halt) else {
        attempt.place(flow, old);
        return;
    };
    attempt.adopt(flow, new);
    attempt.undo_log = Some(vec![(flow, old)]);
    let has_room = attempt.negotiate(steps, halt);
    let mut undo_log = attempt.undo_log.take().unwrap_or_default();
    if has_room {
        return;
    }
    // Each flow goes back to where it first was.
    undo_log.sort_by_key(|&(flow, _)| flow);
    undo_log.dedup_by_key(|(flow, _)| *flow);
    for &(flow, _) in &undo_log {
        attempt.rip_up(flow);
    }
    for (flow, placement) in undo_log {
        attempt.place(flow, placement);
    }
}
