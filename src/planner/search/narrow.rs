//! From a guaranteed plan to one with less slice width.
//!
//! The width is mostly set by how often each link is active. So fresh attempts start from the
//! counts of the lower bound, at the lengths where those round well, beside attempts that go on
//! from the best plan so far.

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::{Attempt, STEPS_PER_LOOK};
use super::frames::Frames;
use super::problem::Problem;
use super::{Halt, start};
use crate::bounds::width::Sharing;
use crate::model::{FlowId, LinkId, Stop};
use crate::planner::{Control, sizing};
use crate::queues::Guaranteed;

const WAVES: usize = 3;
const JOBS_PER_WAVE: usize = 4;
/// A frame twice as long has to save this share of the width.
const PRICE_OF_DOUBLING: f64 = 0.005;
/// Activations counted in comparing the lengths.
const SURVEY_STEPS: usize = 600_000;
/// Annealing ends after this many times the work of scoring everything, as small networks have
/// settled by then.
const MOST_SWEEPS: u64 = 3000;
const FIRST_TEMPERATURE: f32 = 0.1;
/// At an effort of 1. A larger network gets no more, since its first attempts gain nearly all there
/// is.
const STEPS: f64 = 200e6;

enum Job {
    Fresh {
        frame: usize,
    },
    /// From the best plan, written out to this length.
    Resumed {
        frame: usize,
    },
}

/// What a plan is worth: less is better.
fn merit(width: f64, frame: usize) -> f64 {
    width * (1.0 + PRICE_OF_DOUBLING * libm::log2(frame as f64))
}

/// Returns the best plan, and tells the observer of each better plan.
pub fn narrow(
    problem: &Problem,
    first: Guaranteed,
    seed: u64,
    effort: f64,
    control: &Control,
) -> Guaranteed {
    let (network, frames, mut rng) = (problem.network, Frames::new(problem), Rng::with_seed(seed));
    let sharing = Sharing::for_width(network, problem.airspace.conflicts(), 40);
    let mut lengths = survey(problem, &frames, &sharing, &control.stop);
    let worth = |plan: &Guaranteed| merit(plan.total_width().to_f64(), plan.frame());
    let halt = || control.stop.is_due();
    // The search goes on from roomy slices, and the least are only for the result.
    let (mut roomy, mut best) = (first.proposal().least_cycle(), first);
    let mut best_estimate = f64::INFINITY;

    let (steps, waves) = (
        (STEPS * effort) as u64,
        (WAVES as f64 * effort.max(1.0).sqrt()) as usize,
    );
    for wave in (0..waves).take_while(|_| !halt()) {
        control
            .observer
            .progress("narrowing", wave as f64 / waves as f64);
        let frame = roomy.schedule.frame();
        let mut jobs = Vec::from_iter(frames.allows(frame).then_some(Job::Resumed { frame }));
        lengths.retain(|&(hope, _)| hope < worth(&best).min(best_estimate) * 0.999);
        if wave > 0 && lengths.is_empty() && best_estimate < f64::INFINITY {
            break;
        }
        if frames.allows(2 * frame)
            && frames.is_handy(2 * frame)
            && lengths.iter().any(|&(_, length)| length > frame)
        {
            jobs.push(Job::Resumed { frame: 2 * frame });
        }
        jobs.extend(
            pick(&mut lengths, JOBS_PER_WAVE - jobs.len(), wave)
                .into_iter()
                .map(|frame| Job::Fresh { frame }),
        );

        let jobs: Vec<(Job, Rng)> = jobs.into_iter().map(|job| (job, rng.fork())).collect();
        let run = |(job, rng): (Job, Rng)| {
            let mut attempt = match job {
                Job::Fresh { frame } => Attempt::fresh(problem, &sharing, frame, rng, &halt),
                Job::Resumed { frame } => {
                    Attempt::resuming(problem, &roomy.clone().repeated_to(frame), rng)
                }
            };
            attempt.pressures = &problem.loads;
            let width = improve(&mut attempt, steps / (waves * JOBS_PER_WAVE) as u64, &halt);
            Some((merit(width?, attempt.timetable.frame()), attempt))
        };
        let done = jobs
            .into_par_iter()
            .with_max_len(1)
            .filter_map(run)
            .min_by(|one, other| one.0.total_cmp(&other.0));
        if halt() {
            break;
        }
        let Some((estimate, mut attempt)) = done.filter(|&(estimate, _)| estimate < best_estimate)
        else {
            continue;
        };
        let proposal = attempt.proposal();
        best_estimate = estimate;
        if let Some(plan) = sizing::tightened(network, proposal.clone(), &control.stop)
            .filter(|plan| worth(plan) < worth(&best))
        {
            control.observer.better_plan(&plan);
            best = plan;
        }
        roomy = proposal.with_frame(attempt.timetable.frame());
    }
    best
}

/// Lengths in rising order, each with the merit of its best counts, whatever the deadlines.
fn survey(problem: &Problem, frames: &Frames, sharing: &Sharing, stop: &Stop) -> Vec<(f64, usize)> {
    let shortest = frames.shortest();
    let longest = (8 * shortest)
        .clamp(192, 4 * shortest.max(48))
        .max(*problem.network.frame.lengths().start());
    let count = (SURVEY_STEPS / (problem.cells(longest) / 12).max(1)).clamp(5, 96);
    let ratio = libm::pow(longest as f64 / shortest as f64, 1.0 / count as f64);
    let next = |&length: &usize| {
        frames.fitting(
            ((length as f64 * ratio) as usize)
                .max(length + 1)
                .min(problem.network.frame.longest().max(length + 1)),
            longest,
        )
    };
    let lengths: Vec<usize> = std::iter::successors(Some(shortest), next)
        .take_while(|&length| frames.is_handy(length))
        .collect();
    let hope = |frame: usize| {
        let counts = start::counts(problem, sharing, frame);
        (
            merit(narrowest_total(problem, frame, |link| counts[link]), frame),
            frame,
        )
    };
    lengths
        .into_par_iter()
        .filter(|_| !stop.is_due())
        .map(hope)
        .collect()
}

/// Takes the most hopeful length, then the most hopeful up to a good deal shorter, and so on:
/// shorter is easier.
fn pick(lengths: &mut Vec<(f64, usize)>, count: usize, wave: usize) -> Vec<usize> {
    let mut picked: Vec<usize> = Vec::new();
    // If the longest had worked, few lengths would be left. So later waves start lower.
    let mut most = lengths
        .last()
        .map_or(0, |&(_, longest)| longest >> (wave % WAVES));
    while picked.len() < count && !lengths.is_empty() {
        let within = lengths
            .partition_point(|&(_, length)| length <= most)
            .max(1);
        let best = (0..within)
            .min_by(|&one, &other| lengths[one].0.total_cmp(&lengths[other].0))
            .unwrap_or(0);
        let (_, length) = lengths.remove(best);
        most = length * 3 / 5;
        picked.push(length);
    }
    picked
}

fn narrowest_total(problem: &Problem, frame: usize, count: impl Fn(LinkId) -> usize) -> f64 {
    problem
        .links()
        .iter()
        .map(|&link| problem.narrowest(link, frame as f64 / count(link).max(1) as f64))
        .sum()
}

/// Makes the attempt serve, then anneals its width while it goes on serving. Returns a guess at
/// that width.
fn improve(attempt: &mut Attempt, steps: u64, halt: Halt) -> Option<f64> {
    let (problem, frame, end) = (
        attempt.problem,
        attempt.timetable.frame(),
        attempt.steps() + steps,
    );
    let narrowest = |attempt: &Attempt| {
        narrowest_total(problem, frame, |link| attempt.timetable.slots(link).len())
    };
    let activations: usize = problem
        .links()
        .iter()
        .map(|&link| attempt.timetable.slots(link).len())
        .sum();
    // One activation more or less then costs about 1.
    let price = (activations as f64 / narrowest(attempt)) as f32;

    if !attempt.repair(steps * 2 / 3, halt) {
        return None;
    }
    attempt.score.width_price = price;
    attempt.score.refresh(&attempt.timetable);
    let steps = end
        .saturating_sub(attempt.steps())
        .min(attempt.sweep_steps * MOST_SWEEPS);
    let end = attempt.steps() + steps;
    while attempt.steps() < end && !halt() {
        let left = (end - attempt.steps()) as f32 / steps as f32;
        let pause = end.min(attempt.steps() + STEPS_PER_LOOK.min(steps / 50 + 1));
        while attempt.steps() < pause {
            let widened = attempt.score.widened.members();
            let (link, slot) = if !widened.is_empty() && attempt.rng.bool() {
                let flow = FlowId::new(widened[attempt.rng.usize(..widened.len())]);
                attempt.place_for(flow, true)
            } else {
                (
                    attempt.rng.choice(problem.links()).copied()?,
                    attempt.rng.usize(..frame),
                )
            };
            attempt.propose(link, slot);
            let tolerance = attempt.tolerance(FIRST_TEMPERATURE * left * left);
            attempt.settle(tolerance, true);
        }
    }
    Some(
        narrowest(attempt)
            + attempt
                .score
                .standings
                .iter()
                .map(|standing| f64::from(standing.widening))
                .sum::<f64>(),
    )
}
