//! Mending a schedule that the radios already hold, with as few changed slots as the search can
//! manage.

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::Attempt;
use super::baseline::Baseline;
use super::budget::Halt;
use super::frames::Frames;
use super::problem::Problem;
use super::score::Rule;
use crate::model::{LinkId, Stop};
use crate::queues::Proposal;

/// Independent tries in each round, of which the one with the fewest changes wins.
const TRIES: usize = 2;
/// What a changed slot costs in each round, beside the lateness of about a slot.
const PRICES: [f32; 4] = [1.0, 0.4, 0.1, 0.02];
/// Each round has this many times the steps of the one before.
const GROWTH: u64 = 4;
const RETREAT_STEPS: u64 = 600_000;

/// The links of one slot that differ from the baseline.
#[derive(Clone, Copy)]
struct Difference<'a> {
    slot: usize,
    links: &'a [LinkId],
}

/// A schedule near that of `before` under which the search sees every flow served, within about
/// `steps`. Assumes that `problem` has resources for the links of `before` that are to stay.
pub fn replan(
    problem: &Problem,
    before: &Proposal,
    seed: u64,
    steps: u64,
    stop: &Stop,
) -> Option<Proposal> {
    let frame = before.schedule.frame();
    Frames::new(problem).fitting(frame, frame)?;
    let mut rng = Rng::with_seed(seed);
    let halt = || stop.is_due();
    let start = Attempt::resuming(problem, before, rng.fork());
    let mut attempts = vec![start.clone(); TRIES];
    for attempt in &mut attempts {
        attempt.rng = rng.fork();
        attempt.baseline = Some(Baseline::new(&start.timetable, 0.0));
    }

    let last_round_steps = steps * (GROWTH - 1) / GROWTH / TRIES as u64;
    for (round, price) in PRICES.into_iter().enumerate() {
        let rounds_left = (PRICES.len() - 1 - round) as u32;
        let steps = last_round_steps / GROWTH.pow(rounds_left);
        let served = attempts.par_iter_mut().filter_map(|attempt| {
            set_price(attempt, price);
            if !attempt.repair(steps, &halt) {
                return None;
            }
            Some((retreat(attempt, RETREAT_STEPS, &halt), attempt))
        });
        if let Some((_, attempt)) = served.min_by(|one, other| one.0.total_cmp(&other.0)) {
            return Some(attempt.proposal());
        }
    }
    None
}

fn set_price(attempt: &mut Attempt, price: f32) {
    if let Some(baseline) = &mut attempt.baseline {
        baseline.price = price;
    }
}

/// Takes back the changes that are not needed, for about `steps` after a first pass. Assumes that
/// every flow is served, and keeps it so. Returns the drift that is left.
fn retreat(attempt: &mut Attempt, steps: u64, halt: Halt) -> f32 {
    set_price(attempt, 1.0);
    let end = attempt.steps() + steps;
    while let Some(baseline) = &attempt.baseline {
        let drift = baseline.drift();
        let by_slot = baseline.differences().to_vec();
        let mut changed = Vec::new();
        for (slot, links) in by_slot.iter().enumerate() {
            if !links.is_empty() {
                changed.push(Difference { slot, links });
            }
        }
        attempt.rng.shuffle(&mut changed);
        restore_slots(attempt, &changed, halt);
        restore_swaps(attempt, &changed, end);

        let left = attempt.baseline.as_ref().map_or(0.0, Baseline::drift);
        if left >= drift || attempt.steps() >= end {
            return left;
        }
    }
    0.0
}

/// Each slot as a whole, or else link by link.
fn restore_slots(attempt: &mut Attempt, changed: &[Difference], halt: Halt) {
    for &difference in changed {
        if halt() {
            break;
        }
        if !restore(attempt, &[difference]) {
            for links in difference.links.chunks(1) {
                restore(
                    attempt,
                    &[Difference {
                        links,
                        ..difference
                    }],
                );
            }
        }
    }
}

/// A swap changes two slots, and neither can go back alone. Costs the square of the changed slots.
fn restore_swaps(attempt: &mut Attempt, changed: &[Difference], end: u64) {
    for (index, &one) in changed.iter().enumerate() {
        for &other in &changed[..index] {
            let share_a_link = other.links.iter().any(|link| one.links.contains(link));
            if share_a_link && attempt.steps() < end {
                restore(attempt, &[one, other]);
            }
        }
    }
}

/// Makes these links as they first were in these slots, if every flow stays served.
fn restore(attempt: &mut Attempt, differences: &[Difference]) -> bool {
    let Some(baseline) = &attempt.baseline else {
        return false;
    };
    let original = baseline.original;
    for &Difference { slot, links } in differences {
        for &link in links {
            if attempt.timetable.is_active(link, slot) && !original.is_active(link, slot) {
                attempt.timetable.remove(link, slot);
            }
        }
        for &link in links {
            if original.is_active(link, slot) && !attempt.timetable.is_active(link, slot) {
                attempt.timetable.force(link, slot, &mut Vec::new());
            }
        }
    }
    attempt.judge(0.0, Rule::MustServe).is_some()
}
