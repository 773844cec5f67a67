//! Filling one frame flow by flow, with no overlap. A flow that finds no room ejects others at
//! random, which then queue up again.

use std::collections::VecDeque;

use fastrand::Rng;

use super::patterns;
use super::trips::{Pattern, TripSearch};
use crate::model::FlowId;
use crate::planner::cells::channels::ChannelUse;
use crate::planner::cells::occupancy::Occupancy;
use crate::planner::cells::placement::{self, Placement};
use crate::planner::cells::problem::Problem;
use crate::planner::search::Halt;
use crate::queues::Proposal;

/// Searches for a flow's trips, each with a random pattern, offset and start, before it ejects.
const SEARCHES: usize = 6;
/// Each search closes one of these shares of the slots. Mostly none, since trips that wait least
/// leave most room.
const CLOSED_SHARES: [f32; 4] = [0.0, 0.0, 0.0, 0.2];

pub struct Filling<'a> {
    problem: &'a Problem<'a>,
    occupancy: Occupancy<'a>,
    /// By flow. None is empty, and each has those with the fewest cells first.
    patterns: Vec<Vec<Pattern>>,
    placements: Vec<Option<Placement>>,
    waiting: VecDeque<FlowId>,
    /// The fewest flows that have been left waiting.
    pub fewest_waiting: usize,
    rng: Rng,
}

impl<'a> Filling<'a> {
    /// `occupancy` is empty.
    pub fn new(
        problem: &'a Problem<'a>,
        mut occupancy: Occupancy<'a>,
        patterns: Vec<Vec<Pattern>>,
        rng: Rng,
    ) -> Self {
        if problem.network.channels.is_some() {
            occupancy.channel_use = Some(ChannelUse::new(problem.network, occupancy.frame));
        }
        let mut largest_first: Vec<FlowId> = problem.flows().collect();
        largest_first.sort_by_key(|&flow| std::cmp::Reverse(patterns[flow][0].cells()));
        Self {
            problem,
            occupancy,
            placements: vec![None; patterns.len()],
            fewest_waiting: patterns.len(),
            patterns,
            waiting: largest_first.into(),
            rng,
        }
    }

    pub fn steps(&self) -> u64 {
        self.occupancy.steps
    }

    /// Goes on until every flow is placed, or about `steps` more are spent.
    pub fn fill(&mut self, steps: u64, halt: Halt) -> Option<Proposal> {
        let end = self.steps() + steps;
        while let Some(flow) = self.waiting.pop_front() {
            if self.steps() >= end || halt() {
                self.waiting.push_front(flow);
                return None;
            }
            self.insert_by_ejecting(flow, halt);
            self.fewest_waiting = self.fewest_waiting.min(self.waiting.len());
        }
        Some(placement::proposal(
            self.problem.network,
            self.occupancy.frame,
            &self.placements,
            self.occupancy.channel_use.is_some(),
        ))
    }

    fn insert_by_ejecting(&mut self, flow: FlowId, halt: Halt) {
        let mut others: Vec<FlowId> = self.problem.flows().collect();
        others.retain(|&other| self.placements[other].is_some());
        self.rng.shuffle(&mut others);
        let mut ejected = Vec::new();
        while !self.insert(flow) {
            let Some(other) = others.pop().filter(|_| !halt()) else {
                self.waiting.push_back(flow);
                break;
            };
            if let Some(placement) = self.placements[other].take() {
                placement.release(other, &mut self.occupancy);
                ejected.push((other, placement));
            }
        }
        // Those that turn out not to be in the way get their trips back.
        for (other, placement) in ejected {
            if !self.place(other, placement) {
                self.waiting.push_back(other);
            }
        }
    }

    fn insert(&mut self, flow: FlowId) -> bool {
        let frame = self.occupancy.frame;
        for _ in 0..SEARCHES {
            let rng = &mut self.rng;
            let patterns = &self.patterns[flow];
            // The cube favours the first patterns, which have the fewest cells.
            let pattern = &patterns[(rng.f64().powi(3) * patterns.len() as f64) as usize];
            let mut search = TripSearch::new(self.problem, &self.occupancy, flow, pattern);
            search.offset = rng.i64(patterns::offsets(self.problem, flow, frame));
            search.close_slots(CLOSED_SHARES[rng.usize(..CLOSED_SHARES.len())], rng);
            let found = search.find(&mut self.occupancy, rng.i64(0..frame as i64), rng);
            self.occupancy.steps += search.steps;
            if let Some(placement) = found
                && self.place(flow, placement)
            {
                return true;
            }
        }
        false
    }

    /// Does nothing if the trips would overlap. Returns whether they were placed.
    fn place(&mut self, flow: FlowId, mut placement: Placement) -> bool {
        if placement.occupy(flow, &mut self.occupancy) > 0.0 {
            placement.release(flow, &mut self.occupancy);
            return false;
        }
        self.placements[flow] = Some(placement);
        true
    }
}
