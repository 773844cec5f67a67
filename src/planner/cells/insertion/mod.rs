//! The search for small networks on which negotiation has failed.
//!
//! Negotiation starts from evenly spaced trips in a few promising frames. Where there is no slack,
//! a plan may need uneven trips, a batch that is spread over several frames, or a frame that suits
//! no period. This search tries every short frame, and inserts one flow after another with trips of
//! any shape. It is random and bounded, so to find no plan proves nothing.

mod ejection;
mod patterns;
mod trips;

use std::sync::Arc;

use fastrand::Rng;

use self::ejection::Filling;
use super::itinerary::Itinerary;
use super::occupancy::Occupancy;
use super::problem::Problem;
use crate::model::Stop;
use crate::queues::{Guaranteed, verify};

/// With more flows, random ejections hardly ever end in a plan that negotiation misses.
const MOST_FLOWS: usize = 32;
/// Every frame up to this length is tried, the shortest first.
const SHORT_FRAME: usize = 128;
/// So is the longest frame that the file allows, if it is no longer than this.
const LONG_FRAME: usize = 4096;
/// The steps of one frame's turn, and the most for finding one flow's patterns in a frame.
const TURN: u64 = 50_000;
const STEPS_FOR_PATTERNS: u64 = 2_000_000;

/// Takes about `steps`. With fewer, it makes the start of the very same search.
pub fn run(problem: &Problem, seed: u64, steps: u64, stop: &Stop) -> Option<Guaranteed> {
    if problem.specs.len() > MOST_FLOWS {
        return None;
    }
    let mut rng = Rng::with_seed(seed);
    let mut finder = problem.finder.clone();
    let mut itineraries = Vec::new();
    for flow in problem.flows() {
        if stop.is_due() {
            return None;
        }
        itineraries.push(patterns::itineraries(problem, flow, &mut finder, &mut rng));
    }

    let mut frames = frames(problem).into_iter();
    let mut fillings: Vec<Filling> = Vec::new();
    // New frames and those already open get half of the steps each.
    let (mut spent_opening, mut spent_filling) = (0, 0);
    while spent_opening + spent_filling < steps && !stop.is_due() {
        if (fillings.is_empty() || spent_opening <= spent_filling)
            && let Some(frame) = frames.next()
        {
            let (filling, spent) = open(problem, frame, &itineraries, rng.fork(), stop);
            fillings.extend(filling);
            spent_opening += spent;
            continue;
        }
        let best = (0..fillings.len()).min_by_key(|&index| distance_from_plan(&fillings[index]))?;
        let filling = &mut fillings[best];
        let before = filling.steps();
        let proposal = filling.fill(TURN, &|| stop.is_due());
        spent_filling += filling.steps() - before;
        if let Some(proposal) = proposal {
            match verify(problem.network, proposal) {
                Ok(plan) => return Some(plan),
                // As in negotiation, only a delay that is a bound can lead here.
                Err(violated) if cfg!(test) => panic!("rejected: {:?}", violated.breaches),
                Err(_) => drop(fillings.remove(best)),
            }
        }
    }
    None
}

fn frames(problem: &Problem) -> Vec<usize> {
    let limit = problem.network.frame;
    let reserved = problem.network.reserved_slots.last();
    let shortest = reserved.map_or(1, |slot| slot + 1).max(limit.shortest());
    let mut frames: Vec<usize> = (shortest..=limit.longest().min(SHORT_FRAME)).collect();
    if (shortest.max(SHORT_FRAME + 1)..=LONG_FRAME).contains(&limit.longest()) {
        frames.insert(0, limit.longest());
    }
    frames
}

/// `None` if some flow does not fit this frame even alone. Also returns the steps spent.
fn open<'a>(
    problem: &'a Problem<'a>,
    frame: usize,
    itineraries: &[Vec<Arc<Itinerary>>],
    rng: Rng,
    stop: &Stop,
) -> (Option<Filling<'a>>, u64) {
    let mut empty = Occupancy::new(problem, frame);
    let mut all = Vec::new();
    for flow in problem.flows() {
        let last_step = empty.steps + STEPS_FOR_PATTERNS;
        let own = patterns::in_frame(problem, &mut empty, flow, &itineraries[flow], last_step);
        if own.is_empty() || stop.is_due() {
            return (None, empty.steps);
        }
        all.push(own);
    }
    let spent = std::mem::take(&mut empty.steps);
    (Some(Filling::new(problem, empty, all, rng)), spent)
}

/// A frame's steps so far, weighted so that those that have left few flows waiting get most.
fn distance_from_plan(filling: &Filling) -> u64 {
    filling.steps() * (filling.fewest_waiting as u64).pow(3)
}
