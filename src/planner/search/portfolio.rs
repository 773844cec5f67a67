//! The search for a first plan: attempts at many frame lengths, with most of the steps going to the
//! most promising.
//!
//! It runs in rounds. What a round does depends only on the rounds before it, and not on the budget
//! or the cores. So a plan that a short search finds, a longer one with the same seed finds too.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::Attempt;
use super::frames::Frames;
use super::problem::Problem;
use crate::model::FrameLimit;
use crate::planner::Control;
use crate::queues::{Guaranteed, Proposal, Violated, verify};

const LENGTHS: usize = 32;
const MAIN_LENGTHS: usize = 8;
/// Attempts that are kept for later rounds, by number and by their timetables' summed size.
const MOST_PAUSED: usize = 24;
const MOST_CELLS: usize = 20_000_000;

enum Lane<'a> {
    Fresh { frame: usize, rng: Rng },
    Paused(Box<Attempt<'a>>),
}

pub struct Portfolio<'a> {
    problem: &'a Problem<'a>,
    rng: Rng,
    untried: Box<dyn Iterator<Item = usize> + Send + 'a>,
    lengths: Vec<usize>,
    opened: usize,
    /// The most promising last.
    paused: Vec<Attempt<'a>>,
    /// The attempt that ended a round nearest to serving, as it was then.
    nearest: Option<(f32, Attempt<'a>)>,
    spent: u64,
    rounds: usize,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: &'a Problem<'a>, seed: u64) -> Self {
        let mut candidates = Frames::new(problem).candidates().take(LENGTHS).fuse();
        let first: Vec<usize> = candidates.by_ref().take(2).collect();
        let stones = matches!(problem.network.frame, FrameLimit::Exactly(_))
            .then(|| Frames::new(problem).stepping_stones().take(MAIN_LENGTHS));
        let untried = Box::new(
            first
                .into_iter()
                .chain(stones.into_iter().flatten())
                .chain(candidates),
        );
        Self {
            problem,
            rng: Rng::with_seed(seed),
            untried,
            lengths: Vec::new(),
            opened: 0,
            paused: Vec::new(),
            nearest: None,
            spent: 0,
            rounds: 0,
        }
    }

    /// Also goes on from this plan.
    pub fn resume(&mut self, plan: &Proposal) {
        if Frames::new(self.problem).allows(plan.schedule.frame()) {
            self.paused
                .push(Attempt::resuming(self.problem, plan, self.rng.fork()));
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Searches on until it has a verified plan, or has spent `steps` in all.
    pub fn find(&mut self, steps: u64, control: &Control) -> Option<Guaranteed> {
        while (self.rounds == 0 || self.spent < steps) && !control.stop.is_due() {
            control
                .observer
                .progress("searching", self.spent as f64 / steps as f64);
            for mut attempt in self.round(control) {
                if !attempt.score.is_served() {
                    self.pause(attempt);
                } else if let Some(frame) = self.frame_beyond(&attempt) {
                    let whole = Attempt::resuming(
                        self.problem,
                        &attempt.proposal().with_frame(frame),
                        self.rng.fork(),
                    );
                    self.spent += self.problem.cells(frame) as u64;
                    self.pause(whole);
                } else if let Ok(plan) = verify(self.problem.network, attempt.proposal()) {
                    return Some(plan);
                }
            }
        }
        None
    }

    /// The file's fixed frame, if the attempt is only a stepping stone towards it.
    fn frame_beyond(&self, attempt: &Attempt) -> Option<usize> {
        let FrameLimit::Exactly(frame) = self.problem.network.frame else {
            return None;
        };
        (!frame.is_multiple_of(attempt.timetable.frame())).then_some(frame)
    }

    /// The verifier's word on the attempt that came nearest, after a last few steps.
    pub fn nearest(self, control: &Control) -> Option<Result<Guaranteed, Violated>> {
        let (_, mut attempt) = self.nearest?;
        attempt.quench(self.spent / 30, &|| control.stop.is_due());
        Some(verify(self.problem.network, attempt.proposal()))
    }

    /// Runs some attempts side by side. Those after the first that serves are left out, since they
    /// were cut off.
    fn round(&mut self, control: &Control) -> Vec<Attempt<'a>> {
        let (problem, lanes) = (self.problem, self.lanes());
        // Turns grow with the search, but stay short enough for it to change its mind often.
        let turn = (self.spent / (4 * lanes.len() as u64))
            .min(5_000_000)
            .max(self.spent / 200);
        let steps = turn.max(500_000 + 300 * problem.hop_count() as u64);
        let first_served = AtomicUsize::new(usize::MAX);
        let run = |(index, lane): (usize, Lane<'a>)| {
            let halt = || first_served.load(Ordering::Relaxed) < index || control.stop.is_due();
            let (before, mut attempt) = match lane {
                Lane::Fresh { frame, rng } => (
                    0,
                    Attempt::fresh(problem, &problem.sharing, frame, rng, &halt),
                ),
                Lane::Paused(attempt) => (attempt.steps(), *attempt),
            };
            if attempt.repair(steps, &halt) {
                first_served.fetch_min(index, Ordering::Relaxed);
            }
            (attempt.steps() - before, attempt)
        };
        let mut done: Vec<_> = lanes
            .into_par_iter()
            .enumerate()
            .with_max_len(1)
            .map(run)
            .collect();
        done.truncate(first_served.into_inner().saturating_add(1));
        self.spent += done.iter().map(|(steps, _)| steps).sum::<u64>();
        self.rounds += 1;
        done.into_iter().map(|(_, attempt)| attempt).collect()
    }

    /// Rounds start narrow, as the first attempts mostly succeed, and widen to keep many cores
    /// busy.
    fn lanes(&mut self) -> Vec<Lane<'a>> {
        let width = (2 + 2 * (self.rounds / 3)).min(if self.rounds < 40 { 8 } else { 32 });
        let fresh = if self.opened < MAIN_LENGTHS {
            width / 2
        } else {
            width / 4
        };
        let (mut lanes, mut cells) = (Vec::new(), 0);
        while lanes.len() < width && cells <= MOST_CELLS {
            let paused = if lanes.len() < width - fresh {
                self.paused.pop()
            } else {
                None
            };
            let frame = paused
                .as_ref()
                .map_or_else(|| self.next_length(), |attempt| attempt.timetable.frame());
            cells += self.problem.cells(frame);
            lanes.push(paused.map(Box::new).map_or_else(
                || Lane::Fresh {
                    frame,
                    rng: self.rng.fork(),
                },
                Lane::Paused,
            ));
        }
        lanes
    }

    /// Each length in turn. Once the main ones are tried, it is now and then that of the nearest
    /// attempt or, if even that leaves links short of activations, a longer one than any so far.
    fn next_length(&mut self) -> usize {
        if let Some((_, nearest)) = self
            .nearest
            .as_ref()
            .filter(|_| self.opened >= MAIN_LENGTHS && self.rng.f64() < 0.4)
        {
            let longest = self
                .lengths
                .iter()
                .max()
                .filter(|_| !nearest.score.starved.members().is_empty());
            let longer = longest.and_then(|longest| {
                Frames::new(self.problem).roomiest(longest + longest / 3, &HashSet::new())
            });
            let longer = longer
                .filter(|longer| *longer <= 32 * self.lengths[0] && !self.lengths.contains(longer));
            self.lengths.extend(longer);
            return longer.unwrap_or(nearest.timetable.frame());
        }
        self.opened += 1;
        let untried = self
            .untried
            .next()
            .inspect(|&length| self.lengths.push(length));
        untried.unwrap_or_else(|| self.lengths[self.opened % self.lengths.len()])
    }

    fn pause(&mut self, attempt: Attempt<'a>) {
        let shortfall = attempt.score.shortfall(&attempt.timetable);
        if self.frame_beyond(&attempt).is_none()
            && self
                .nearest
                .as_ref()
                .is_none_or(|(least, _)| shortfall < *least)
        {
            self.nearest = Some((shortfall, attempt.clone()));
        }
        // An attempt that has had many steps must be that much nearer to deserve more.
        let remoteness =
            |attempt: &Attempt| (f64::from(attempt.best) + 0.5) * (attempt.steps() as f64).sqrt();
        let place = self
            .paused
            .partition_point(|other| remoteness(other) > remoteness(&attempt));
        self.paused.insert(place, attempt);
        let cells = |paused: &[Attempt]| {
            paused
                .iter()
                .map(|attempt| self.problem.cells(attempt.timetable.frame()))
                .sum::<usize>()
        };
        while self.paused.len() > MOST_PAUSED
            || (self.paused.len() > 1 && cells(&self.paused) > MOST_CELLS)
        {
            self.paused.remove(0);
        }
    }
}
