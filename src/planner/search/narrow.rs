//! From a guaranteed plan to one with less slice width.
//!
//! The width is mostly set by how often each link is active. So fresh attempts start from the
//! counts of the lower bound, at the lengths where those round well, beside attempts that go on
//! from the best plan so far.

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::Attempt;
use super::budget::{Halt, STEPS_PER_LOOK};
use super::frames::Frames;
use super::problem::Problem;
use super::score::Rule;
use super::start;
use super::widths::Slicing;
use crate::bounds::width::Sharing;
use crate::model::{FlowId, LinkId, Stop};
use crate::planner::{Control, sizing};
use crate::queues::{Guaranteed, Proposal};

const WAVES: usize = 3;
const JOBS_PER_WAVE: usize = 4;
/// A frame twice as long has to save this share of the width.
const PRICE_OF_DOUBLING: f64 = 0.005;
/// A length is tried only if it promises at most this share of the best merit.
const WORTH_TRYING: f64 = 0.999;
/// Activations counted in comparing the lengths.
const SURVEY_STEPS: usize = 600_000;
const PRICING_ROUNDS: usize = 40;
/// Annealing ends after this many times the work of scoring everything, as small networks have
/// settled by then.
const MOST_SWEEPS: u64 = 3000;
const FIRST_TEMPERATURE: f32 = 0.1;
/// The least number of times that the temperature is lowered.
const COOLINGS: u64 = 50;
/// At an effort of 1. A larger network gets no more, since its first attempts gain nearly all there
/// is.
const STEPS: f64 = 200e6;

#[derive(Clone, Copy)]
enum Job {
    Fresh {
        frame: usize,
    },
    /// From the best plan, written out to this length.
    Resumed {
        frame: usize,
    },
}

/// A length that is yet to be tried.
struct Prospect {
    frame: usize,
    /// The merit of its best counts, whatever the deadlines.
    merit: f64,
}

/// What a plan is worth: less is better.
fn merit(width: f64, frame: usize) -> f64 {
    width * (1.0 + PRICE_OF_DOUBLING * libm::log2(frame as f64))
}

fn merit_of(plan: &Guaranteed) -> f64 {
    merit(plan.total_width().to_f64(), plan.frame())
}

/// Returns the best plan, and tells the observer of each better plan. Costs about [`STEPS`] times
/// the effort, and an exact sizing for each wave that gains.
pub fn narrow(
    problem: &Problem,
    first: Guaranteed,
    seed: u64,
    effort: f64,
    control: &Control,
) -> Guaranteed {
    let network = problem.network;
    let frames = Frames::new(problem);
    let sharing = Sharing::for_width(network, problem.resources.conflicts(), PRICING_ROUNDS);
    let mut prospects = survey(problem, &frames, &sharing, &control.stop);
    let mut rng = Rng::with_seed(seed);
    let halt = || control.stop.is_due();
    // The search goes on from roomy slices, and the least are only for the result.
    let mut roomy = problem.cycle_of(&first);
    let mut best = first;
    let mut best_estimate = f64::INFINITY;

    let waves = (WAVES as f64 * effort.max(1.0).sqrt()) as usize;
    let steps_per_job = (STEPS * effort) as u64 / (waves * JOBS_PER_WAVE) as u64;
    for wave in 0..waves {
        if halt() {
            break;
        }
        control
            .observer
            .progress("narrowing", wave as f64 / waves as f64);
        let to_beat = merit_of(&best).min(best_estimate) * WORTH_TRYING;
        prospects.retain(|prospect| prospect.merit < to_beat);
        if wave > 0 && prospects.is_empty() && best_estimate.is_finite() {
            break;
        }
        let mut jobs = Vec::new();
        for job in jobs_of_wave(&frames, &mut prospects, roomy.schedule.frame(), wave) {
            jobs.push((job, rng.fork()));
        }
        let results = jobs
            .into_par_iter()
            .with_max_len(1)
            .filter(|_| !halt())
            .filter_map(|(job, rng)| {
                let mut attempt = job.start(problem, &sharing, &roomy, rng, &halt);
                let width = improve(&mut attempt, steps_per_job, &halt)?;
                Some((merit(width, attempt.timetable.frame()), attempt))
            });
        let winner = results.min_by(|one, other| one.0.total_cmp(&other.0));
        if halt() {
            break;
        }
        let Some((estimate, mut attempt)) = winner else {
            continue;
        };
        if estimate >= best_estimate {
            continue;
        }
        best_estimate = estimate;
        let proposal = attempt.proposal();
        if let Some(plan) = sizing::tightened(network, proposal.clone(), &control.stop)
            && merit_of(&plan) < merit_of(&best)
        {
            control.observer.better_plan(&plan);
            best = plan;
        }
        roomy = proposal.with_frame(attempt.timetable.frame());
    }
    best
}

impl Job {
    fn start<'a>(
        self,
        problem: &'a Problem<'a>,
        sharing: &'a Sharing,
        best: &Proposal,
        rng: Rng,
        halt: Halt,
    ) -> Attempt<'a> {
        let mut attempt = match self {
            Self::Fresh { frame } => Attempt::fresh(problem, sharing, frame, rng, halt),
            Self::Resumed { frame } => {
                Attempt::resuming(problem, &best.clone().repeated_to(frame), rng)
            }
        };
        attempt.pressures = &problem.loads;
        attempt
    }
}

/// Goes on from the best plan of this `frame`, also doubled if a longer frame promises more, and
/// fills the wave with fresh lengths.
fn jobs_of_wave(
    frames: &Frames,
    prospects: &mut Vec<Prospect>,
    frame: usize,
    wave: usize,
) -> Vec<Job> {
    let mut jobs = Vec::new();
    if frames.allows(frame) {
        jobs.push(Job::Resumed { frame });
    }
    let longer_may_gain = prospects.iter().any(|prospect| prospect.frame > frame);
    if longer_may_gain && frames.allows(2 * frame) && frames.is_handy(2 * frame) {
        jobs.push(Job::Resumed { frame: 2 * frame });
    }
    // Take the most hopeful length, then the most hopeful up to a good deal shorter, and so on:
    // shorter is easier. If the longest had worked, few would be left, so later waves start lower.
    let mut most = prospects
        .last()
        .map_or(0, |longest| longest.frame >> (wave % WAVES));
    while jobs.len() < JOBS_PER_WAVE && !prospects.is_empty() {
        let within = prospects
            .partition_point(|prospect| prospect.frame <= most)
            .max(1);
        let by_merit =
            |&one: &usize, &other: &usize| prospects[one].merit.total_cmp(&prospects[other].merit);
        let most_hopeful = (0..within).min_by(by_merit).unwrap_or(0);
        let frame = prospects.remove(most_hopeful).frame;
        jobs.push(Job::Fresh { frame });
        most = frame * 3 / 5;
    }
    jobs
}

/// Lengths in rising order, evenly spaced on a logarithmic scale. Costs about [`SURVEY_STEPS`].
fn survey(problem: &Problem, frames: &Frames, sharing: &Sharing, stop: &Stop) -> Vec<Prospect> {
    let limit = problem.network.frame;
    let shortest = frames.shortest();
    let longest = (4 * shortest.max(48)).max(limit.shortest());
    let activations = (problem.table_size(longest) / 12).max(1);
    let count = (SURVEY_STEPS / activations).clamp(5, 96);
    let ratio = libm::pow(longest as f64 / shortest as f64, 1.0 / count as f64);

    let mut lengths = Vec::new();
    let mut next = Some(shortest);
    while let Some(length) = next
        && frames.is_handy(length)
    {
        lengths.push(length);
        let grown = ((length as f64 * ratio) as usize).min(limit.longest());
        next = frames.fitting(grown.max(length + 1), longest);
    }
    let prospects = lengths.into_par_iter().filter_map(|frame| {
        if stop.is_due() {
            return None;
        }
        let counts = start::counts(problem, sharing, frame);
        let width = narrowest_total(problem, frame, |link| counts[link]);
        Some(Prospect {
            frame,
            merit: merit(width, frame),
        })
    });
    prospects.collect()
}

fn narrowest_total(problem: &Problem, frame: usize, count: impl Fn(LinkId) -> usize) -> f64 {
    let mut total = 0.0;
    for &link in problem.links() {
        total += problem.narrowest(link, frame as f64 / count(link).max(1) as f64);
    }
    total
}

fn narrowest_now(attempt: &Attempt) -> f64 {
    let timetable = &attempt.timetable;
    narrowest_total(attempt.problem, timetable.frame(), |link| {
        timetable.slots(link).len()
    })
}

/// Makes the attempt serve, then anneals its width while it goes on serving. Returns a guess at
/// that width, or `None` if it never served.
fn improve(attempt: &mut Attempt, steps: u64, halt: Halt) -> Option<f64> {
    let end = attempt.steps() + steps;
    let links = attempt.problem.links();
    let activations: usize = links
        .iter()
        .map(|&link| attempt.timetable.slots(link).len())
        .sum();
    // One activation more or less then costs about 1.
    let price = (activations as f64 / narrowest_now(attempt)) as f32;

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
        let pause = end.min(attempt.steps() + STEPS_PER_LOOK.min(steps / COOLINGS + 1));
        while attempt.steps() < pause {
            let (link, slot) = place_to_narrow(attempt)?;
            attempt.propose(link, slot);
            let tolerance = attempt.tolerance(FIRST_TEMPERATURE * left * left);
            attempt.settle(tolerance, Rule::MustServe);
        }
    }
    let standings = attempt.score.standings.iter();
    let widening: f64 = standings.map(|standing| f64::from(standing.widening)).sum();
    Some(narrowest_now(attempt) + widening)
}

/// Half the time a place that may help a flow whose slices had to be widened, and else any place.
fn place_to_narrow(attempt: &mut Attempt) -> Option<(LinkId, usize)> {
    let widened = attempt.score.widened.members();
    if !widened.is_empty() && attempt.rng.bool() {
        let flow = FlowId::new(widened[attempt.rng.usize(..widened.len())]);
        return Some(attempt.place_for(flow, Slicing::Narrowest));
    }
    let link = *attempt.rng.choice(attempt.problem.links())?;
    Some((link, attempt.rng.usize(..attempt.timetable.frame())))
}
