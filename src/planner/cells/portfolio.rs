//! The search for a first plan: attempts at the most promising frames, side by side, in rounds.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use rayon::prelude::*;

use super::attempt::Attempt;
use super::choices::Choices;
use super::frames;
use super::problem::Problem;
use super::spacing::rate_in_frame;
use crate::model::FlowId;
use crate::planner::search::Halt;
use crate::planner::{Control, Shortfall};
use crate::queues::{Guaranteed, Violated, verify};

/// Rounds of balancing the routes before a frame is chosen, and again for each frame.
const ROUNDS: usize = 8;
const ROUNDS_IN_FRAME: usize = 4;
/// Balancing ends once no clique has a greater share of the slots, since trips then mostly find
/// their places at once.
const LIGHT_LOAD: f64 = 0.55;
/// Above this share, balancing for a frame also searches for new itineraries.
const HEAVY_LOAD: f64 = 0.85;
/// So many of the best frames are tried, in turn.
const FRAMES: usize = 16;
/// The attempts that are kept for later rounds. Each holds its own occupancy.
const MOST_PAUSED: usize = 6;
/// A frame twice as long has to cost this share less. It rounds each flow's gap better, but trips
/// whose gaps differ a little soon run into each other.
pub const PRICE_OF_DOUBLING: f64 = 0.1;
/// The least steps of an attempt in a round: a few milliseconds. Turns grow with the steps spent.
const SHORTEST_TURN: u64 = 1_500_000;

/// How prices weigh a cell at an idle node against one at a busy node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Relieve the busiest, at almost any cost.
    Fit,
    /// Take few cells, and go round only what is nearly full.
    FewCells,
}

impl Aim {
    /// The price of an idle clique, where a busy one costs 1.
    fn floor(self) -> f64 {
        match self {
            Self::Fit => 0.02,
            Self::FewCells => 0.2,
        }
    }
}

pub struct Portfolio<'a> {
    problem: &'a Problem<'a>,
    pub choices: Choices<'a>,
    frames: Vec<usize>,
    rng: Rng,
    opened: usize,
    /// The most promising last.
    paused: Vec<Attempt<'a>>,
    spent: u64,
    rounds: usize,
}

/// One attempt's turn in a round.
enum Lane<'a> {
    Fresh { frame: usize, rng: Rng },
    Paused(Box<Attempt<'a>>),
}

impl<'a> Portfolio<'a> {
    /// Balances the routes, and ranks the frames.
    pub fn new(problem: &'a Problem<'a>, seed: u64, control: &Control) -> Result<Self, Shortfall> {
        let mut choices = Choices::shortest(problem, &control.stop)?;
        let mut rng = Rng::with_seed(seed);
        let rate = |flow: FlowId, length| problem.specs[flow].ideal_rate(length);
        for _ in 0..ROUNDS {
            let peak = choices.congestion.peak();
            choices.congestion.reprice(peak, Aim::Fit.floor());
            if peak < LIGHT_LOAD || control.stop.is_due() {
                break;
            }
            choices.balance(&rate, 1, &mut rng, &|| control.stop.is_due());
        }
        let ranked = frames::ranked(
            problem,
            &choices,
            |itinerary| choices.congestion.worth(&itinerary.footprint),
            PRICE_OF_DOUBLING,
        );
        let frames: Vec<usize> = ranked
            .iter()
            .take(FRAMES)
            .map(|candidate| candidate.frame)
            .collect();
        if frames.is_empty() {
            return Err(Shortfall::NoFrame);
        }
        Ok(Self {
            problem,
            spent: std::mem::take(&mut choices.steps),
            choices,
            frames,
            rng,
            opened: 0,
            paused: Vec::new(),
            rounds: 0,
        })
    }

    /// Searches on until it has a verified plan, or has spent `steps` in all. It runs at least one
    /// round. Also returns the attempt that gave the plan.
    pub fn find(&mut self, steps: u64, control: &Control) -> Option<(Guaranteed, Attempt<'a>)> {
        while (self.rounds == 0 || self.spent < steps) && !control.stop.is_due() {
            control
                .observer
                .progress("placing trips", self.spent as f64 / steps as f64);
            if let Some(found) = self.round(control) {
                return Some(found);
            }
        }
        None
    }

    /// The breaches of the attempt with the least overuse.
    pub fn nearest(&self) -> Option<Violated> {
        let attempt = self
            .paused
            .iter()
            .min_by_key(|attempt| attempt.occupancy.overuse)?;
        verify(self.problem.network, attempt.proposal()).err()
    }

    /// Lanes after the first that finds a plan are left out, since they may not have finished.
    fn round(&mut self, control: &Control) -> Option<(Guaranteed, Attempt<'a>)> {
        let lanes = self.lanes();
        let steps = (self.spent / (5 * lanes.len() as u64)).max(SHORTEST_TURN);
        let first_found = AtomicUsize::new(usize::MAX);
        let turns = lanes
            .into_par_iter()
            .enumerate()
            .with_max_len(1)
            .map(|(index, lane)| {
                let halt = || first_found.load(Ordering::Relaxed) < index || control.stop.is_due();
                let (before, mut attempt) = match lane {
                    Lane::Fresh { frame, rng } => (
                        0,
                        start(self.problem, &self.choices, frame, Aim::Fit, rng, &halt)?,
                    ),
                    Lane::Paused(attempt) => (attempt.steps(), *attempt),
                };
                let plan = attempt.plan(steps, &halt);
                if plan.is_some() {
                    first_found.fetch_min(index, Ordering::Relaxed);
                }
                Some((attempt.steps() - before, plan, attempt))
            });
        let turns: Vec<_> = turns.collect();
        self.rounds += 1;
        for turn in turns {
            let Some((spent, plan, attempt)) = turn else {
                self.spent += steps;
                continue;
            };
            self.spent += spent.max(steps / 8);
            match plan {
                Some(plan) => return Some((plan, attempt)),
                None => self.paused.push(attempt),
            }
        }
        self.paused
            .sort_by(|one, other| distance_from_plan(other).total_cmp(&distance_from_plan(one)));
        self.paused
            .drain(..self.paused.len().saturating_sub(MOST_PAUSED));
        None
    }

    /// Rounds start narrow, and widen to keep many cores busy. Half of the lanes are fresh at
    /// first, and fewer later.
    fn lanes(&mut self) -> Vec<Lane<'a>> {
        let width = (2 + 2 * (self.rounds / 6)).min(8);
        let fresh = if self.opened < FRAMES {
            width / 2
        } else {
            width / 4
        };
        let mut lanes = Vec::new();
        while lanes.len() < width - fresh
            && let Some(attempt) = self.paused.pop()
        {
            lanes.push(Lane::Paused(Box::new(attempt)));
        }
        while lanes.len() < width {
            let frame = self.frames[self.opened % self.frames.len()];
            self.opened += 1;
            lanes.push(Lane::Fresh {
                frame,
                rng: self.rng.fork(),
            });
        }
        lanes
    }
}

/// Its least overuse, weighted by its steps, so that one that is stuck gives way to fresh ones.
fn distance_from_plan(attempt: &Attempt) -> f64 {
    (attempt.least_overuse as f64 + 1.0) * (attempt.steps() as f64).sqrt()
}

/// The choices balanced for this frame, with prices that guide an attempt in it. `None` if a flow
/// has no trip for it.
fn balanced<'a>(
    problem: &'a Problem<'a>,
    choices: &Choices<'a>,
    frame: usize,
    aim: Aim,
    rng: &mut Rng,
    halt: Halt,
) -> Option<Choices<'a>> {
    let mut choices = choices.clone();
    let room = problem.room(frame);
    let rate = rate_in_frame(problem, frame);
    for round in 0..ROUNDS_IN_FRAME {
        let peak = choices.congestion.peak();
        if round > 0 && peak < LIGHT_LOAD * room {
            break;
        }
        match aim {
            Aim::Fit => choices.congestion.reprice(peak, aim.floor()),
            Aim::FewCells => choices.congestion.reprice(HEAVY_LOAD * room, aim.floor()),
        }
        let searches = usize::from(round > 0 && peak > HEAVY_LOAD * room);
        if !choices.balance(&rate, searches, rng, halt) {
            return None;
        }
    }
    choices.congestion.reprice(room, aim.floor());
    Some(choices)
}

/// An attempt with every flow placed, with overlaps or without.
pub fn start<'a>(
    problem: &'a Problem<'a>,
    choices: &Choices<'a>,
    frame: usize,
    aim: Aim,
    mut rng: Rng,
    halt: Halt,
) -> Option<Attempt<'a>> {
    let choices = balanced(problem, choices, frame, aim, &mut rng, halt)?;
    let mut attempt = Attempt::new(problem, choices, frame, rng);
    // To find out later that they run out would mean moving most trips of a large attempt.
    if attempt.is_large && problem.network.channels.is_some() {
        attempt.track_channels();
    }
    attempt.place_the_rest(halt).then_some(attempt)
}
