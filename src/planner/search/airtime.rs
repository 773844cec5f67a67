//! From a guaranteed plan to one with fewer activations a slot.
//!
//! Long frames let links be active as seldom as their deadlines allow. So sparse attempts at such
//! lengths run beside attempts that thin out the first plan.

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::Attempt;
use super::budget::Halt;
use super::frames::Frames;
use super::problem::Problem;
use super::score::Rule;
use super::start::evenly;
use crate::model::{LinkId, float_key};
use crate::planner::{Control, sizing};
use crate::queues::{Guaranteed, Proposal};

/// Guesses at the part of a gap that traffic waits at each hop after its first. It is 0 where the
/// hops follow each other closely.
const WAITS: [f64; 3] = [0.0, 0.25, 0.6];
const FRAMES_PER_WAIT: usize = 2;
/// The first plan is also written out so many times.
const REPEATS: [usize; 2] = [1, 4];
/// For all attempts together, at an effort of 1.
const STEPS: f64 = 250e6;
/// Small networks have settled after this many times the work of scoring everything.
const MOST_SWEEPS: u64 = 20_000;
const FIRST_TEMPERATURE: f32 = 0.25;
/// What an activation costs while flows are still late, beside 1 afterwards.
const PRICE_IN_REPAIR: f32 = 0.1;
/// A frame twice as long has to save this share of the air time.
const PRICE_OF_DOUBLING: f64 = 0.005;

enum Job {
    Sparse { frame: usize, counts: Vec<usize> },
    Thinned { frame: usize },
}

/// Returns the best plan. Costs about [`STEPS`] times the
/// effort.
pub fn thin(
    problem: &Problem,
    first: Guaranteed,
    seed: u64,
    effort: f64,
    control: &Control,
) -> Guaranteed {
    control.observer.progress("saving air time", 0.0);
    let halt = || control.stop.is_due();
    let cycle = problem.cycle_of(&first);
    let mut rng = Rng::with_seed(seed);
    let jobs: Vec<(Job, Rng)> = jobs(problem, cycle.schedule.frame())
        .into_iter()
        .map(|job| (job, rng.fork()))
        .collect();
    let steps = (STEPS * effort) as u64 / jobs.len().max(1) as u64;
    let results = jobs
        .into_par_iter()
        .with_max_len(1)
        .filter(|_| !halt())
        .filter_map(|(job, rng)| {
            let mut attempt = job.start(problem, &cycle, rng, &halt);
            improve(&mut attempt, steps, &halt).then_some(attempt)
        });
    let merit_of = |attempt: &Attempt| merit(activations(attempt), attempt.timetable.frame());
    let winner = results.min_by_key(|attempt| float_key(merit_of(attempt)));
    let Some(mut winner) = winner.filter(|_| !halt()) else {
        return first;
    };
    match sizing::tightened(problem.network, winner.proposal(), &control.stop) {
        Some(plan) if plan.airtime() <= first.airtime() => {
            control.observer.better_plan(&plan);
            plan
        }
        _ => first,
    }
}

fn merit(activations: usize, frame: usize) -> f64 {
    activations as f64 / frame as f64 * (1.0 + PRICE_OF_DOUBLING * libm::log2(frame as f64))
}

fn activations(attempt: &Attempt) -> usize {
    let links = radio_links(attempt.problem).into_iter();
    links.map(|link| attempt.timetable.slots(link).len()).sum()
}

/// A cable takes no air time, so it keeps all its slots.
fn radio_links(problem: &Problem) -> Vec<LinkId> {
    problem.network.radio_links(problem.links())
}

impl Job {
    fn start<'a>(
        self,
        problem: &'a Problem<'a>,
        first: &Proposal,
        rng: Rng,
        halt: Halt,
    ) -> Attempt<'a> {
        let mut attempt = match self {
            Self::Sparse { frame, counts } => Attempt::sparse(problem, &counts, frame, rng, halt),
            Self::Thinned { frame } => {
                Attempt::resuming(problem, &first.clone().repeated_to(frame), rng)
            }
        };
        attempt.refills = false;
        attempt
    }
}

fn jobs(problem: &Problem, first_frame: usize) -> Vec<Job> {
    let frames = Frames::new(problem);
    let links = radio_links(problem);
    let mut jobs = Vec::new();
    for frame in REPEATS.map(|repeats| repeats * first_frame) {
        if frames.allows(frame) && (frame == first_frame || frames.is_handy(frame)) {
            jobs.push(Job::Thinned { frame });
        }
    }
    for wait in WAITS {
        let gaps = longest_gaps(problem, wait);
        let counts = |frame: usize| {
            let mut counts = vec![0; gaps.len()];
            for &link in &links {
                let for_gaps = (frame as f64 / gaps[link] - 1e-9).ceil() as usize;
                counts[link] = problem
                    .count_for_deadlines(link, frame)
                    .max(for_gaps)
                    .min(frame);
            }
            counts
        };
        let mut lengths = lengths(problem, &frames, &gaps);
        lengths.sort_by_cached_key(|&frame| float_key(merit(counts(frame).iter().sum(), frame)));
        for frame in lengths.into_iter().take(FRAMES_PER_WAIT) {
            let mut counts = counts(frame);
            for &cable in problem.resources.cables() {
                counts[cable] = frame;
            }
            jobs.push(Job::Sparse { frame, counts });
        }
    }
    jobs
}

/// By link: the gap at which its flows would just be on time, with this `wait`.
fn longest_gaps(problem: &Problem, wait: f64) -> Vec<f64> {
    let mut gaps = vec![f64::MAX; problem.loads.len()];
    for flow in &problem.network.flows {
        let gaps_waited = 1.0 + wait * (flow.route.len() - 1) as f64;
        let gap = (flow.allowed_gap() as f64 / gaps_waited).floor().max(1.0);
        for &link in &flow.route {
            gaps[link] = gaps[link].min(gap);
        }
    }
    for &link in problem.links() {
        gaps[link] = gaps[link].min(1.0 / problem.least_share(link));
    }
    gaps
}

/// Lengths that round well: small multiples of some of the gaps, and the longest allowed.
fn lengths(problem: &Problem, frames: &Frames, gaps: &[f64]) -> Vec<usize> {
    const MOST_GAPS: usize = 12;
    let longest = problem.network.frame.longest();
    let mut distinct: Vec<usize> = problem
        .links()
        .iter()
        .map(|&link| (gaps[link] as usize).clamp(1, longest))
        .collect();
    distinct.sort_unstable();
    distinct.dedup();
    let mut lengths = vec![frames.shortest()];
    lengths.extend(problem.network.frame.fixed());
    for &gap in distinct
        .iter()
        .rev()
        .step_by(distinct.len().div_ceil(MOST_GAPS).max(1))
    {
        lengths.extend([1, 2, 3, 4].map(|multiple| multiple * gap));
    }
    lengths.sort_unstable();
    lengths.dedup();
    lengths.retain(|&frame| frames.is_handy(frame) && frames.fitting(frame, frame).is_some());
    lengths
}

/// Makes the attempt serve, then anneals its activations while it goes on serving. Returns whether
/// it serves.
fn improve(attempt: &mut Attempt, steps: u64, halt: Halt) -> bool {
    let steps = steps.min(attempt.sweep_steps * MOST_SWEEPS);
    let end = attempt.steps() + steps;
    attempt.score.activation_price = PRICE_IN_REPAIR;
    if !attempt.repair(steps / 2, halt) {
        return false;
    }
    attempt.score.activation_price = 1.0;
    let links = radio_links(attempt.problem);
    while attempt.steps() < end && !halt() {
        let left = (end - attempt.steps()) as f32 / steps as f32;
        let Some(&link) = attempt.rng.choice(&links) else {
            break;
        };
        change(attempt, link);
        let tolerance = attempt.tolerance(FIRST_TEMPERATURE * left);
        attempt.judge(tolerance, Rule::MustServe);
    }
    drop_what_can_go(attempt, halt);
    true
}

/// Drops or moves one of the link's activations, or spreads all but one afresh. Not yet judged.
fn change(attempt: &mut Attempt, link: LinkId) {
    let frame = attempt.timetable.frame();
    let slots = attempt.timetable.slots(link);
    let count = slots.len();
    let Some(&slot) = attempt.rng.choice(slots) else {
        return;
    };
    // Each change passes over the frame.
    attempt.score.evaluator.steps += frame as u64 / 8;
    match attempt.rng.u8(..10) {
        0..2 => attempt.timetable.remove(link, slot.into()),
        2..4 if count > 1 => {
            let old_slots = slots.to_vec();
            for slot in old_slots {
                attempt.timetable.remove(link, slot.into());
            }
            let free: Vec<usize> = (0..frame)
                .filter(|&slot| attempt.timetable.free_channel(link, slot).is_some())
                .collect();
            for slot in evenly(&free, count - 1, frame, &mut attempt.rng) {
                attempt.timetable.add_if_free(link, slot);
            }
            attempt.score.evaluator.steps += (frame * (4 + count / 8)) as u64;
        }
        _ => attempt.propose(link, slot.into()),
    }
}

/// Tries each activation once. One that is needed now stays needed as others go.
fn drop_what_can_go(attempt: &mut Attempt, halt: Halt) {
    for link in radio_links(attempt.problem) {
        for slot in attempt.timetable.slots(link).to_vec() {
            if halt() {
                return;
            }
            attempt.timetable.remove(link, slot.into());
            attempt.judge(0.0, Rule::MustServe);
        }
    }
}
