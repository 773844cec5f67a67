//! The search for routes and a schedule together. It runs in turns: balance the routes, search
//! briefly for a schedule, and tell the balancer which flows were late and which links starved.
//!
//! A turn depends only on those before it, so a plan that a short search finds, a longer one with
//! the same seed finds too.

use super::candidate::{Candidate, NearMiss};
use crate::model::{Conflicts, LinkId, Network, Place};
use crate::planner::Control;
use crate::queues::{BreachKind, Guaranteed, Violated};
use crate::routing::{Aim, Balancer, knob};

/// Rounds of balancing before the first turn, and before each later one.
const FIRST_ROUNDS: usize = 16;
const LATER_ROUNDS: usize = 3;
/// The most that one turn spends on balancing, beyond a first round.
const BALANCING_STEPS: u64 = 30_000_000;
/// What judging one choice of routes costs for each hop, before any search.
const STEPS_PER_HOP: u64 = 600;
const SHORTEST_TURN: u64 = 2_000_000;
/// Routes that the quick proofs rule out so many times in a row are given up.
const MOST_REFUTED: usize = 24;

pub struct Rerouter<'a> {
    network: &'a Network,
    balancer: Balancer<'a>,
    /// As it was after the nearest miss.
    at_nearest: Option<Balancer<'a>>,
    rng: fastrand::Rng,
    seed: u64,
    nearest: Option<NearMiss>,
    searched: u64,
    turns: u64,
    refuted: usize,
}

impl<'a> Rerouter<'a> {
    /// `conflicts` are among all enabled links.
    pub fn new(network: &'a Network, conflicts: &'a Conflicts, seed: u64) -> Self {
        Self {
            network,
            balancer: Balancer::new(network, conflicts, Aim::Deadlines, seed),
            seed,
            nearest: None,
 rng: fastrand::Rng::with_seed(seed),
 at_nearest: None,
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
            control
                .observer
                .progress("choosing routes", self.spent() as f64 / steps as f64);
            if let Some(plan) = self.turn(control) {
                return Some(plan);
            }
        }
        None
    }

    /// The network on the routes that came nearest to a plan.
    pub fn best_routes(&self) -> Network {
        match &self.nearest {
            Some(miss) => miss.violated.plan.network().clone(),
            None => self.balancer.routed(),
        }
    }

    /// Where all routes were ruled out, it is the attempt on the last of them.
    pub fn nearest(self, control: &Control) -> Option<Violated> {
        if let Some(miss) = self.nearest {
            return Some(miss.violated);
        }
        let overloaded = Candidate::unchecked(&self.balancer.routed());
        let (result, _) = overloaded.search(None, self.seed, SHORTEST_TURN, f32::INFINITY, control);
        Some(result.err()??.violated)
    }

    fn spent(&self) -> u64 {
        self.searched + self.balancer.steps()
    }

    fn turn(&mut self, control: &Control) -> Option<Guaranteed> {
        let rounds = if self.turns == 0 {
            knob("R0", FIRST_ROUNDS as f64) as usize
        } else {
            knob("R1", LATER_ROUNDS as f64) as usize
        };
        if let Some(miss) = &self.nearest {
            let nearest = miss.violated.plan.frame();
            let mut frame = nearest;
            if self.rng.f64() < knob("OTHER", 0.6) {
                frame = self.rng.usize((nearest as f64 * knob("LOW", 0.4)) as usize + 1..=nearest + nearest / 4);
            }
            self.balancer.suit_frame(frame);
            if knob("DBG", 0.0) > 0.0 { eprint!("F {frame} "); }
        }
        self.balancer.settle(rounds, BALANCING_STEPS, &control.stop);
        for _ in 0..knob("MORE", 20.0) as usize {
            if self.balancer.peak() <= 1.001 || self.balancer.peak() > 1.15 { break; }
            self.balancer.settle(2, 0, &control.stop);
        }
        self.turns += 1;
        if self.nearest.is_some() && self.balancer.peak() > 1.001 {
            if knob("DBG", 0.0) > 0.0 { eprintln!("no fit {:.3} {}", self.balancer.peak(), self.spent()); }
            if let Some(earlier) = &self.at_nearest { self.balancer.rewind_to(earlier); }
            return None;
        }
        let overhead = STEPS_PER_HOP * self.network.hop_count() as u64;
        self.searched += overhead;
        let candidate = match Candidate::of(&self.balancer.routed()) {
            Ok(candidate) => candidate,
            Err(places) => {
                if knob("DBG", 0.0) > 0.0 {
                    eprintln!("turn {} refuted {:.3}", self.turns, self.balancer.peak());
                }
                self.refuted += 1;
                self.balancer.relieve(&links_of(&places));
                return None;
            }
        };
        self.refuted = 0;

        let steps = (self.spent() / knob("GROW", 8.0) as u64)
            .max(knob("TURN", SHORTEST_TURN as f64) as u64 + overhead);
        let from = self
            .nearest
            .as_ref()
            .map(|miss| miss.violated.plan.proposal());
        let promising = self.nearest.as_ref().map_or(f32::INFINITY, |miss| miss.shortfall * knob("PROM", 2.0) as f32 + knob("PROMA", 5.0) as f32);
        let seed = self.seed.wrapping_add(self.turns);
        let (result, spent) = candidate.search(from.as_ref(), seed, steps, promising, control);
        self.searched += spent;
        let miss = match result {
            Ok(plan) => {
                if knob("DBG", 0.0) > 0.0 {
                    eprintln!("found at {}", self.spent());
                }
                return Some(plan);
            }
            Err(miss) => miss?,
        };
        if knob("DBG", 0.0) > 0.0 {
            eprint!("peak {:.3} ", self.balancer.peak()); eprintln!("turn {} spent {} hops {} links {} frame {} shortfall {} breaches {}",
                self.turns,
                self.spent(),
                candidate.network.hop_count(),
                candidate.resources.links().len(),
                miss.violated.plan.frame(),
                miss.shortfall,
                miss.violated.breaches.len()
            );
        }
        learn_from(&mut self.balancer, &miss.violated);
        if self
            .nearest
            .as_ref()
            .is_none_or(|nearest| miss.shortfall <= nearest.shortfall)
        {
            self.nearest = Some(miss);
            self.at_nearest = Some(self.balancer.clone());
        } else if let Some(earlier) = &self.at_nearest && self.turns.is_multiple_of(knob("BACK", 3.0) as u64) {
            self.balancer.rewind_to(earlier);
        }
        None
    }
}

/// Tells the balancer which flows were late, and which links had too few slots.
pub fn learn_from(balancer: &mut Balancer, miss: &Violated) {
    let mut late = Vec::new();
    let mut starved = Vec::new();
    for breach in &miss.breaches {
        if breach.kind == BreachKind::Late {
            late.extend(&breach.place.flows);
        } else {
            starved.extend(&breach.place.links);
        }
    }
    balancer.hurry(&late);
    balancer.relieve(&starved);
}

pub fn links_of(places: &[Place]) -> Vec<LinkId> {
    places
        .iter()
        .flat_map(|place| &place.links)
        .copied()
        .collect()
}
