//! Mending a schedule that the radios already hold, with as few changed slots as the search can
//! manage.

use fastrand::Rng;
use rayon::prelude::*;

use super::Halt;
use super::anchor::Anchor;
use super::attempt::Attempt;
use super::frames::Frames;
use super::problem::Problem;
use crate::model::{LinkId, Stop};
use crate::queues::Proposal;

/// Independent tries in each round, of which the one with the fewest changes wins.
const TRIES: usize = 2;
/// What a changed slot costs in each round, beside the lateness of about a slot. Later rounds also
/// run longer.
const PRICES: [f32; 4] = [1.0, 0.4, 0.1, 0.02];
const RETREAT_STEPS: u64 = 600_000;

/// A schedule near that of `before` under which the search sees every flow served, within about
/// `steps`.
pub fn replan(
    problem: &Problem,
    before: &Proposal,
    seed: u64,
    steps: u64,
    stop: &Stop,
) -> Option<Proposal> {
    let (frame, frames) = (before.schedule.frame(), Frames::new(problem));
    frames.fitting(frame, frame)?;
    let (mut rng, halt) = (Rng::with_seed(seed), || stop.is_due());
    let start = Attempt::resuming(problem, before, rng.fork());
    let mut attempts = vec![start.clone(); TRIES];
    for attempt in &mut attempts {
        (attempt.rng, attempt.anchor) = (rng.fork(), Some(Anchor::new(&start.timetable, 0.0)));
    }

    for (round, price) in PRICES.into_iter().enumerate() {
        // Each round has four times the steps of the one before.
        let steps = (steps * 3 / 4 / TRIES as u64) >> (2 * (PRICES.len() - 1 - round));
        let run = |attempt: &mut Attempt| {
            set_price(attempt, price);
            attempt
                .repair(steps, &halt)
                .then(|| retreat(attempt, RETREAT_STEPS, &halt))
        };
        let drifts: Vec<Option<f32>> = attempts.par_iter_mut().map(run).collect();
        let served = drifts
            .into_iter()
            .zip(&mut attempts)
            .filter_map(|(drift, attempt)| Some((drift?, attempt)));
        if let Some((_, attempt)) = served.min_by(|one, other| one.0.total_cmp(&other.0)) {
            return Some(attempt.proposal());
        }
    }
    None
}

fn set_price(attempt: &mut Attempt, price: f32) {
    attempt
        .anchor
        .iter_mut()
        .for_each(|anchor| anchor.price = price);
}

/// Takes back the changes that are not needed, for about `steps` after a first pass. Returns the
/// drift that is left.
fn retreat(attempt: &mut Attempt, steps: u64, halt: Halt) -> f32 {
    set_price(attempt, 1.0);
    let end = attempt.steps() + steps;
    loop {
        let Some(anchor) = &attempt.anchor else {
            return 0.0;
        };
        let mut changed: Vec<(usize, Vec<LinkId>)> = anchor
            .differences()
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, links)| !links.is_empty())
            .collect();
        let drift = anchor.drift();
        attempt.rng.shuffle(&mut changed);
        for (slot, links) in changed.iter().take_while(|_| !halt()) {
            if !restore(attempt, &[(*slot, links)]) {
                links
                    .chunks(1)
                    .for_each(|link| _ = restore(attempt, &[(*slot, link)]));
            }
        }
        // A swap changes two slots, and neither can go back alone.
        for (index, (slot, links)) in changed.iter().enumerate() {
            let swapped = changed[..index]
                .iter()
                .filter(|(_, others)| others.iter().any(|other| links.contains(other)));
            for (other, others) in swapped {
                if attempt.steps() < end {
                    restore(attempt, &[(*slot, links), (*other, others)]);
                }
            }
        }
        let left = attempt.anchor.as_ref().map_or(0.0, Anchor::drift);
        if left >= drift || attempt.steps() >= end {
            return left;
        }
    }
}

/// Makes these links as they first were in these slots, if every flow stays served.
fn restore(attempt: &mut Attempt, places: &[(usize, &[LinkId])]) -> bool {
    let Some(original) = attempt.anchor.as_ref().map(|anchor| anchor.original) else {
        return false;
    };
    for &(slot, links) in places {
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
    attempt.judge(0.0, true).is_some()
}
