//! The itineraries of each flow, and the numbers of trips that may serve it in a frame.

use std::sync::Arc;

use fastrand::Rng;

use super::trips::{Pattern, TripSearch};
use crate::model::{FlowId, LinkId, Offset};
use crate::planner::cells::itinerary::Itinerary;
use crate::planner::cells::occupancy::Occupancy;
use crate::planner::cells::problem::Problem;
use crate::routing::PathFinder;

/// Searches for a flow's itineraries, and how many of the shortest are kept.
const SEARCHES: usize = 48;
const MOST_ITINERARIES: usize = 12;
/// A link's random price is from 1 to this.
const HIGHEST_PRICE: f64 = 16.0;
/// How many numbers of trips are kept for an itinerary. With more than the fewest, each trip may
/// wait longer.
const TRIP_COUNTS: usize = 3;
/// A flow with more cells in a frame is too large for backtracking.
const MOST_CELLS: usize = 256;

/// Those that are cheapest under random prices, the shortest first.
pub fn itineraries(
    problem: &Problem,
    flow: FlowId,
    finder: &mut PathFinder,
    rng: &mut Rng,
) -> Vec<Arc<Itinerary>> {
    let mut found = Vec::new();
    for search in 0..SEARCHES {
        // The first searches have nearly even prices, and so find the shortest.
        let spread = search as f64 / SEARCHES as f64;
        let salt = rng.u64(..);
        let price = |link: LinkId| {
            let draw = Rng::with_seed(salt ^ link.index() as u64).f64();
            libm::pow(HIGHEST_PRICE, spread * draw)
        };
        let loss_price = 0.3 + 3.0 * rng.f64();
        if let Some(itinerary) = Itinerary::find(problem, flow, finder, price, loss_price)
            && problem.specs[flow].ideal_rate(itinerary.length).is_some()
            && !found.contains(&itinerary)
        {
            found.push(itinerary);
        }
    }
    found.sort_by_key(|itinerary| itinerary.length);
    found.truncate(MOST_ITINERARIES);
    found.into_iter().map(Arc::new).collect()
}

/// Those that may serve the flow if it is alone in the frame, with the fewest cells first. Adds its
/// work to the steps of `empty`, and ends early at `last_step`.
pub fn in_frame(
    problem: &Problem,
    empty: &mut Occupancy,
    flow: FlowId,
    itineraries: &[Arc<Itinerary>],
    last_step: u64,
) -> Vec<Pattern> {
    let frame = empty.frame;
    let mut patterns = Vec::new();
    for itinerary in itineraries {
        let fewest = problem.specs[flow].fewest_trips(frame as i64, itinerary.length);
        let most_tries = itinerary
            .tries
            .iter()
            .max()
            .map_or(1, |&most| most as usize);
        let most = (frame / most_tries).min(MOST_CELLS / itinerary.length);
        let enough = patterns.len() + TRIP_COUNTS;
        for trips in fewest..=most {
            if patterns.len() == enough || empty.steps >= last_step {
                break;
            }
            let pattern = Pattern {
                itinerary: itinerary.clone(),
                trips,
            };
            let mut search = TripSearch::new(problem, empty, flow, &pattern);
            let last_own_step = last_step - empty.steps;
            let may_fit = offsets(problem, flow, frame).any(|offset| {
                search.offset = offset;
                search.steps < last_own_step && search.may_fit()
            });
            empty.steps += search.steps;
            if may_fit {
                patterns.push(pattern);
            }
        }
    }
    patterns.sort_by_key(Pattern::cells);
    patterns
}

/// The offsets that the flow may have, without those that give the same arrivals as another.
pub fn offsets(problem: &Problem, flow: FlowId, frame: usize) -> std::ops::Range<i64> {
    let spec = &problem.specs[flow];
    match spec.offset {
        Offset::AnyMoment => 0..1,
        Offset::Auto => 0..spec.arrival_grid(frame as i64),
        Offset::At(slot) => {
            let slot = (slot % frame as u64) as i64;
            slot..slot + 1
        }
    }
}
