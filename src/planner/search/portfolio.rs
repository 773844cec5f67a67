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
use crate::planner::Control;
use crate::queues::{Guaranteed, Proposal, Violated, verify_until};

const LENGTHS: usize = 32;
const MAIN_LENGTHS: usize = 8;
/// Attempts that are kept for later rounds, by number and by their timetables' summed size.
const MOST_PAUSED: usize = 24;
const MOST_ENTRIES: usize = 20_000_000;
/// Once the main lengths are tried, the share of fresh attempts that follow the nearest so far.
const FOLLOWS_NEAREST: f64 = 0.4;
/// The part of the steps spent so far that the nearest miss gets for settling.
const QUENCH: u64 = 30;

enum Lane<'a> {
    Fresh { frame: usize, rng: Rng },
    Paused(Box<Attempt<'a>>),
}

/// The attempt that ended a round nearest to serving, as it was then.
struct Nearest<'a> {
    shortfall: f32,
    attempt: Attempt<'a>,
}

pub struct Portfolio<'a> {
    problem: &'a Problem<'a>,
    rng: Rng,
    untried: Box<dyn Iterator<Item = usize> + Send + 'a>,
    lengths: Vec<usize>,
    opened: usize,
    /// The most promising last.
    paused: Vec<Attempt<'a>>,
    nearest: Option<Nearest<'a>>,
    spent: u64,
    rounds: usize,
    /// Whether fresh attempts run beside those that were resumed.
    opens_attempts: bool,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: &'a Problem<'a>, seed: u64) -> Self {
        let mut candidates = Frames::new(problem).candidates().take(LENGTHS);
        let mut first: Vec<usize> = candidates.by_ref().take(2).collect();
        if problem.network.frame.fixed().is_some() {
            first.extend(Frames::new(problem).stepping_stones(MAIN_LENGTHS));
        }
        Self {
            problem,
            rng: Rng::with_seed(seed),
            untried: Box::new(first.into_iter().chain(candidates)),
            lengths: Vec::new(),
            opened: 0,
            paused: Vec::new(),
            nearest: None,
            spent: 0,
            rounds: 0,
            opens_attempts: true,
        }
    }

    /// Goes on from this plan, in two attempts, and starts none afresh.
    pub fn only_from(problem: &'a Problem<'a>, plan: &Proposal, seed: u64) -> Self {
        let mut portfolio = Self::new(problem, seed);
        portfolio.resume(plan);
        portfolio.resume(plan);
        portfolio.opens_attempts = portfolio.paused.is_empty();
        portfolio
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

    /// How far the nearest attempt is from serving, in about slots of lateness.
    pub fn shortfall(&self) -> f32 {
        self.nearest
            .as_ref()
            .map_or(f32::INFINITY, |nearest| nearest.shortfall)
    }

    /// Searches on until it has a verified plan, or has spent `steps` in all. It runs at least one
    /// round.
    pub fn find(&mut self, steps: u64, control: &Control) -> Option<Guaranteed> {
        while (self.rounds == 0 || self.spent < steps) && !control.stop.is_due() {
            control
                .observer
                .progress("searching", self.spent as f64 / steps as f64);
            for mut attempt in self.round(control) {
                if !attempt.score.is_served() {
                    self.pause(attempt);
                } else if let Some(frame) = self.frame_beyond(&attempt) {
                    if control.stop.is_due() {
                        return None;
                    }
                    let repeated = attempt.proposal().with_frame(frame);
                    let whole = Attempt::resuming(self.problem, &repeated, self.rng.fork());
                    self.spent += self.problem.table_size(frame) as u64;
                    self.pause(whole);
                } else {
                    match verify_until(self.problem.network, attempt.proposal(), &control.stop)? {
                        Ok(plan) => return Some(plan),
                        Err(violated) => rejected(&violated),
                    }
                }
            }
        }
        None
    }

    /// The file's fixed frame, if the attempt is only a stepping stone towards it.
    fn frame_beyond(&self, attempt: &Attempt) -> Option<usize> {
        let frame = self.problem.network.frame.fixed()?;
        if frame.is_multiple_of(attempt.timetable.frame()) {
            None
        } else {
            Some(frame)
        }
    }

    /// The verifier's word on the attempt that came nearest, after a last few steps.
    pub fn nearest(self, control: &Control) -> Option<Result<Guaranteed, Violated>> {
        let mut attempt = self.nearest?.attempt;
        attempt.quench(self.spent / QUENCH, &|| control.stop.is_due());
        verify_until(self.problem.network, attempt.proposal(), &control.stop)
    }

    /// Runs some attempts side by side. Those after the first that serves are left out, since they
    /// were cut off.
    fn round(&mut self, control: &Control) -> Vec<Attempt<'a>> {
        let problem = self.problem;
        let lanes = self.lanes();
        let steps = self.turn(lanes.len());
        let first_served = AtomicUsize::new(usize::MAX);
        let lanes = lanes.into_par_iter().enumerate().with_max_len(1);
        let turns = lanes.map(|(index, lane)| {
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
        });
        let mut turns: Vec<_> = turns.collect();
        turns.truncate(first_served.into_inner().saturating_add(1));

        self.rounds += 1;
        let mut attempts = Vec::new();
        for (spent, attempt) in turns {
            self.spent += spent;
            attempts.push(attempt);
        }
        attempts
    }

    /// The steps of each lane. Turns grow with the search, but stay short enough for it to change
    /// its mind often.
    fn turn(&self, lanes: usize) -> u64 {
        let quarter_more = self.spent / (4 * lanes as u64);
        let longest = (self.spent / 200).max(5_000_000);
        let shortest = 500_000 + 300 * self.problem.hop_count() as u64;
        quarter_more.min(longest).max(shortest)
    }

    /// Rounds start narrow, as the first attempts mostly succeed, and widen to keep many cores
    /// busy.
    fn lanes(&mut self) -> Vec<Lane<'a>> {
        if !self.opens_attempts {
            let paused = self.paused.drain(..).rev();
            return paused
                .map(|attempt| Lane::Paused(Box::new(attempt)))
                .collect();
        }
        let widest = if self.rounds < 40 { 8 } else { 32 };
        let width = (2 + 2 * (self.rounds / 3)).min(widest);
        let fresh = if self.opened < MAIN_LENGTHS {
            width / 2
        } else {
            width / 4
        };
        let mut lanes = Vec::new();
        let mut entries = 0;
        while lanes.len() < width && entries <= MOST_ENTRIES {
            if lanes.len() < width - fresh
                && let Some(attempt) = self.paused.pop()
            {
                entries += self.problem.table_size(attempt.timetable.frame());
                lanes.push(Lane::Paused(Box::new(attempt)));
            } else {
                let frame = self.next_length();
                entries += self.problem.table_size(frame);
                lanes.push(Lane::Fresh {
                    frame,
                    rng: self.rng.fork(),
                });
            }
        }
        lanes
    }

    /// Each length in turn. Once the main ones are tried, it is now and then that of the nearest
    /// attempt or, if even that leaves links short of activations, a longer one than any so far.
    fn next_length(&mut self) -> usize {
        if let Some(Nearest { attempt, .. }) = &self.nearest
            && self.opened >= MAIN_LENGTHS
            && self.rng.f64() < FOLLOWS_NEAREST
        {
            let is_starved = !attempt.score.starved.members().is_empty();
            if is_starved && let Some(longer) = self.longer_length() {
                self.lengths.push(longer);
                return longer;
            }
            return attempt.timetable.frame();
        }
        self.opened += 1;
        match self.untried.next() {
            Some(length) => {
                self.lengths.push(length);
                length
            }
            None => self.lengths[self.opened % self.lengths.len()],
        }
    }

    /// A new length, a third longer than any so far, within a bound on the first.
    fn longer_length(&self) -> Option<usize> {
        let longest = self.lengths.iter().max()?;
        let longer = Frames::new(self.problem).roomiest(longest + longest / 3, &HashSet::new())?;
        if longer > 32 * self.lengths[0] || self.lengths.contains(&longer) {
            return None;
        }
        Some(longer)
    }

    fn pause(&mut self, attempt: Attempt<'a>) {
        let shortfall = attempt.score.shortfall(&attempt.timetable);
        let is_nearest = self
            .nearest
            .as_ref()
            .is_none_or(|nearest| shortfall < nearest.shortfall);
        if is_nearest && self.frame_beyond(&attempt).is_none() {
            self.nearest = Some(Nearest {
                shortfall,
                attempt: attempt.clone(),
            });
        }
        let place = self
            .paused
            .partition_point(|other| remoteness(other) > remoteness(&attempt));
        self.paused.insert(place, attempt);
        while self.paused.len() > MOST_PAUSED
            || (self.paused.len() > 1 && self.paused_entries() > MOST_ENTRIES)
        {
            self.paused.remove(0);
        }
    }

    fn paused_entries(&self) -> usize {
        let frames = self.paused.iter().map(|attempt| attempt.timetable.frame());
        frames.map(|frame| self.problem.table_size(frame)).sum()
    }
}

/// An attempt that has had many steps must be that much nearer to deserve more.
fn remoteness(attempt: &Attempt) -> f64 {
    (f64::from(attempt.best) + 0.5) * (attempt.steps() as f64).sqrt()
}

/// The search took this plan to serve, and the verifier did not. Rounding can do that to a plan
/// that misses by a hair, so the search goes on. In a test it is a fault of the search.
fn rejected(violated: &Violated) {
    if cfg!(test) {
        assert_eq!(
            violated.breaches,
            [],
            "the verifier rejected the search's plan"
        );
    }
}
