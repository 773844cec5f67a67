//! The state of a search in one frame: each flow's trips, and what they occupy.

use fastrand::Rng;

use super::channels::ChannelUse;
use super::choices::Choices;
use super::occupancy::Occupancy;
use super::placement::{self, Placement};
use super::placer::Placer;
use super::problem::Problem;
use crate::model::FlowId;
use crate::queues::Proposal;

/// An attempt is large if its frame is at least this long, and its tries times its frame are more
/// than this. Pricing every slot for every flow would then take seconds.
const LONG_FRAME: usize = 2048;
const LARGE_TABLE: usize = 50_000_000;

pub struct Attempt<'a> {
    pub problem: &'a Problem<'a>,
    pub occupancy: Occupancy<'a>,
    pub choices: Choices<'a>,
    /// By flow. `None` while it is ripped up.
    pub placements: Vec<Option<Placement>>,
    pub placer: Placer,
    pub rng: Rng,
    /// Trips then take the first free slots that they find, and not the cheapest of the frame.
    pub is_large: bool,
    /// Where the search for the next flow's earliest slots starts.
    pub next_start: i64,
    pub moves: usize,
    /// The least overuse after any move so far.
    pub least_overuse: usize,
    /// The cells of all flows.
    pub cells: usize,
    /// A move that leaves more cells than this is refused.
    pub most_cells: usize,
    /// While there is one, it collects the placements that moves replace.
    pub undo_log: Option<Vec<(FlowId, Placement)>>,
}

impl<'a> Attempt<'a> {
    /// With no trips yet. The prices of `choices` guide the changes of itinerary.
    pub fn new(problem: &'a Problem<'a>, choices: Choices<'a>, frame: usize, rng: Rng) -> Self {
        let tries: usize = choices.taken.iter().map(|taken| taken.0.length).sum();
        Self {
            problem,
            is_large: frame >= LONG_FRAME && tries.saturating_mul(frame) > LARGE_TABLE,
            next_start: 0,
            occupancy: Occupancy::new(problem, frame),
            choices,
            placements: vec![None; problem.specs.len()],
            placer: Placer::default(),
            rng,
            moves: 0,
            least_overuse: usize::MAX,
            cells: 0,
            most_cells: usize::MAX,
            undo_log: None,
        }
    }

    pub fn steps(&self) -> u64 {
        self.occupancy.steps + self.choices.steps
    }

    /// Assumes that every flow is placed.
    pub fn proposal(&self) -> Proposal {
        placement::proposal(
            self.problem.network,
            self.occupancy.frame,
            &self.placements,
            self.occupancy.channel_use.is_some(),
        )
    }

    /// Takes the flow out of the occupancy and the prices. Also returns what its overlaps cost.
    pub fn rip_up(&mut self, flow: FlowId) -> Option<(Placement, f32)> {
        let placement = self.placements[flow].take()?;
        self.choices.release(flow);
        self.cells -= placement.cells();
        let cost = placement.release(flow, &mut self.occupancy);
        Some((placement, cost))
    }

    /// Undoes [`Self::rip_up`].
    pub fn place(&mut self, flow: FlowId, mut placement: Placement) {
        placement.occupy(flow, &mut self.occupancy);
        self.adopt(flow, placement);
    }

    /// As [`Self::place`], for trips that are in the occupancy already.
    pub fn adopt(&mut self, flow: FlowId, placement: Placement) {
        let rate = placement.trips.len() as f64 / self.occupancy.frame as f64;
        self.choices.take(flow, placement.itinerary.clone(), rate);
        self.cells += placement.cells();
        self.placements[flow] = Some(placement);
    }

    pub fn log_for_undo(&mut self, flow: FlowId, replaced: &Placement) {
        if let Some(undo_log) = &mut self.undo_log {
            undo_log.push((flow, replaced.clone()));
        }
    }

    /// Gives every cell a channel, and from now on counts a shared channel as an overlap.
    pub fn track_channels(&mut self) {
        let mut ripped_up = Vec::new();
        for flow in self.problem.flows() {
            if let Some((placement, _)) = self.rip_up(flow) {
                ripped_up.push((flow, placement));
            }
        }
        let channel_use = ChannelUse::new(self.problem.network, self.occupancy.frame);
        self.occupancy.channel_use = Some(channel_use);
        for (flow, placement) in ripped_up {
            self.place(flow, placement);
        }
    }
}
