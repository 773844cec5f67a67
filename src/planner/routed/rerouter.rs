//! The search for routes and a schedule together, in turns.
//!
//! A turn balances all routes anew and searches briefly for a schedule. One that comes nearer than
//! any before is followed by turns that move only its late flows, and go on from its schedule.
//!
//! A turn depends only on those before it, so a plan that a short search finds, a longer one with
//! the same seed finds too.

use fastrand::Rng;

use super::candidate::{Candidate, NearMiss, Searched};
use super::lessons::{learn_from, links_of};
use crate::model::{Conflicts, Network, Stop, float_key};
use crate::planner::Control;
use crate::queues::{Guaranteed, Violated};
use crate::routing::{Aim, Balancer};

/// Rounds of balancing with no frame in mind: at first, and after a fresh start.
const FIRST_ROUNDS: usize = 30;
const FRESH_ROUNDS: usize = 20;
/// Rounds for one frame, and the pairs of rounds that may follow while it nearly fits.
const FRAME_ROUNDS: usize = 12;
const MORE_PAIRS: usize = 20;
/// The most that one run of rounds spends, beyond its first.
const BALANCING_STEPS: u64 = 30_000_000;
/// The peak load up to which routes get a search with no frame in mind, and more rounds with one.
const ROUGH_FIT: f64 = 1.05;
const NEAR_FIT: f64 = 1.15;
/// Frames that are compared for one turn, and the load that each factor of e in length counts as.
const FRAMES_COMPARED: usize = 4;
const LENGTH_PENALTY: f64 = 0.05;
/// Until there is a near miss, every so many turns routes get a search though they do not fit.
const TURNS_PER_LONG_SHOT: u64 = 4;
/// Turns that follow a nearest miss, the reviews that weigh its late flows, and their noise.
const MENDS: usize = 2;
const MENDING_REVIEWS: usize = 3;
const MENDING_NOISE: f64 = 0.3;
/// What judging one choice of routes costs for each hop, before any search.
const STEPS_PER_HOP: u64 = 600;
/// A turn's search gets this part of all steps so far, and at least so many.
const TURN_SHARE: u64 = 16;
const SHORTEST_TURN: u64 = 1_000_000;
/// Routes that the quick proofs rule out so many times in a row are given up.
const MOST_REFUTED: usize = 24;

struct Nearest<'a> {
    miss: NearMiss,
    /// As it was then.
    balancer: Balancer<'a>,
    mends_left: usize,
}

pub struct Rerouter<'a> {
    network: &'a Network,
    balancer: Balancer<'a>,
    nearest: Option<Nearest<'a>>,
    rng: Rng,
    searched: u64,
    turns: u64,
    refuted: usize,
}

impl<'a> Rerouter<'a> {
    /// `conflicts` are among all enabled links.
    pub fn new(network: &'a Network, conflicts: &'a Conflicts, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            network,
            balancer: Balancer::new(network, conflicts, Aim::Deadlines, rng.u64(..)),
            nearest: None,
            rng,
            searched: 0,
            turns: 0,
            refuted: 0,
        }
    }

    /// Searches on until it has a verified plan, or has spent `steps` in all. It takes at least one
    /// turn.
    pub fn find(&mut self, steps: u64, control: &Control) -> Option<Guaranteed> {
        while (self.turns == 0 || self.spent() < steps)
            && self.refuted < MOST_REFUTED
            && !control.stop.is_due()
        {
            let spent = self.spent() as f64 / steps as f64;
            control.observer.progress("choosing routes", spent);
            if let Some(plan) = self.turn(control) {
                return Some(plan);
            }
        }
        None
    }

    /// The network on the routes that came nearest to a plan.
    pub fn best_routes(&self) -> Network {
        match &self.nearest {
            Some(nearest) => nearest.miss.violated.plan.network().clone(),
            None => self.balancer.routed(),
        }
    }

    /// Where all routes were ruled out, it is the attempt on the last of them.
    pub fn nearest(mut self, control: &Control) -> Option<Violated> {
        if let Some(nearest) = self.nearest {
            return Some(nearest.miss.violated);
        }
        if control.stop.is_due() {
            return None;
        }
        let overloaded = Candidate::unchecked(&self.balancer.routed());
        let searched = overloaded.search(None, self.rng.u64(..), SHORTEST_TURN, control);
        Some(searched.result.err()??.violated)
    }

    fn spent(&self) -> u64 {
        self.searched + self.balancer.steps()
    }

    fn turn(&mut self, control: &Control) -> Option<Guaranteed> {
        self.turns += 1;
        let is_mending = self.move_late_flows(&control.stop);
        if !is_mending && !self.balance_anew(&control.stop) {
            return None;
        }
        if control.stop.is_due() {
            return None;
        }
        let overhead = STEPS_PER_HOP * self.network.hop_count() as u64;
        self.searched += overhead;
        let candidate = match Candidate::of(&self.balancer.routed()) {
            Ok(candidate) => candidate,
            Err(places) => {
                self.refuted += 1;
                self.balancer.relieve(&links_of(&places));
                return None;
            }
        };
        self.refuted = 0;

        let seed = self.rng.u64(..);
        let steps = (self.spent() / TURN_SHARE).max(SHORTEST_TURN + overhead);
        let best = self.nearest.as_ref().map(|nearest| &nearest.miss);
        let Searched { result, spent } = match best {
            Some(best) if is_mending => candidate.mend(best, seed, steps, control),
            _ => candidate.search(best, seed, steps, control),
        };
        self.searched += spent;
        match result {
            Ok(plan) => return Some(plan),
            Err(miss) => self.record(miss?),
        }
        None
    }

    fn record(&mut self, miss: NearMiss) {
        learn_from(&mut self.balancer, &miss.violated);
        let best = self.nearest.as_ref().map(|nearest| nearest.miss.shortfall);
        if best.is_none_or(|best| miss.shortfall < best) {
            self.nearest = Some(Nearest {
                miss,
                balancer: self.balancer.clone(),
                mends_left: MENDS,
            });
        }
    }

    /// Takes the nearest miss's routes, and offers its late flows others. Does nothing, and returns
    /// false, if that miss has had its turns.
    fn move_late_flows(&mut self, stop: &Stop) -> bool {
        let Some(nearest) = self.nearest.as_mut().filter(|it| it.mends_left > 0) else {
            return false;
        };
        nearest.mends_left -= 1;
        let violated = &nearest.miss.violated;
        self.balancer.rewind_to(&nearest.balancer);
        self.balancer.suit_frame(violated.plan.frame());
        for _ in 0..MENDING_REVIEWS {
            learn_from(&mut self.balancer, violated);
            self.balancer.review();
        }
        let mut late = Vec::new();
        for breach in &violated.breaches {
            late.extend(&breach.place.flows);
        }
        self.rng.shuffle(&mut late);
        self.balancer.reroute(&late, MENDING_NOISE, stop);
        if !self.balancer.fits() {
            self.balancer.rewind_to(&nearest.balancer);
        }
        true
    }

    /// Moves all routes. Says whether the new ones deserve a search.
    fn balance_anew(&mut self, stop: &Stop) -> bool {
        // What the balancer learns can lead it astray, so half the turns start without it.
        let is_first = self.turns == 1;
        if is_first || self.rng.bool() {
            let rounds = if is_first { FIRST_ROUNDS } else { FRESH_ROUNDS };
            self.balancer.forget();
            self.balancer.settle(rounds, BALANCING_STEPS, stop);
            if self.balancer.peak() <= ROUGH_FIT {
                return true;
            }
        } else if let Some(nearest) = &self.nearest
            && self.rng.bool()
        {
            self.balancer.rewind_to(&nearest.balancer);
        }

        // In a short frame, rounding to whole slots decides which routes fit.
        let frame = self.next_frame();
        self.balancer.suit_frame(frame);
        let end = self.balancer.steps() + BALANCING_STEPS;
        self.balancer.settle(FRAME_ROUNDS, BALANCING_STEPS, stop);
        for _ in 0..MORE_PAIRS {
            let is_hopeless = self.balancer.peak() > NEAR_FIT || self.balancer.steps() >= end;
            if self.balancer.fits() || is_hopeless {
                break;
            }
            self.balancer.settle(2, BALANCING_STEPS, stop);
        }
        let is_long_shot = self.nearest.is_none() && self.turns.is_multiple_of(TURNS_PER_LONG_SHOT);
        self.balancer.fits() || is_long_shot
    }

    /// Of a few lengths around that of the nearest miss, the one that loses least in rounding.
    fn next_frame(&mut self) -> usize {
        if let Some(frame) = self.network.frame.fixed() {
            return frame;
        }
        let longest = self.network.frame.longest();
        let usual = match &self.nearest {
            Some(nearest) => nearest.miss.violated.plan.frame(),
            None => {
                let gaps = self.network.flows.iter().map(|flow| flow.allowed_gap());
                2 * gaps.min().unwrap_or(1).clamp(1, longest as u64) as usize
            }
        };
        let mut frames = Vec::new();
        for _ in 0..FRAMES_COMPARED {
            frames.push(self.rng.usize(usual * 3 / 10 + 1..=usual + usual / 4));
        }
        if self.rng.bool() {
            frames.push(usual);
        }
        let cost = |&frame: &usize| {
            let penalty = 1.0 + LENGTH_PENALTY * libm::log(frame as f64);
            float_key(self.balancer.peak_in(frame) * penalty)
        };
        let allowed = frames.into_iter().map(|frame| frame.min(longest));
        allowed.min_by_key(cost).unwrap_or(usual)
    }
}
