//! The loop of negotiated congestion: rip up a flow that overlaps, place it again, and raise the
//! history cost of each resource that it still shares.

use std::sync::Arc;

use super::attempt::Attempt;
use super::itinerary::Itinerary;
use super::placement::Placement;
use super::placer::Ties;
use super::spacing::rate_in_frame;
use crate::model::FlowId;
use crate::planner::search::Halt;
use crate::queues::{BreachKind, Guaranteed, verify};

/// History decays after this many moves for each flow, so that old overlaps stop steering trips.
const MOVES_PER_DECAY: usize = 20;
/// The share of the moves that take one trip of several. They disturb less than a whole flow's.
const TRIP_MOVES: f64 = 0.6;
/// A whole flow's move draws a number from 0 to 1. Under the first of these it searches for a new
/// itinerary, which is slow. Under the second it takes a known one, and otherwise keeps its own.
const NEW_ITINERARY: f64 = 0.15;
const KNOWN_ITINERARY: f64 = 0.6;
/// Noise adds up to this many times its cost to a known itinerary, so the cheapest does not always
/// win.
const ITINERARY_NOISE: f64 = 2.0;
/// A move is kept if it adds no more cost than this, which lets flows drift between near ties. For
/// scale, a new overlap costs 2.
const TOLERANCE: f32 = 0.3;
/// What a cell costs in a clique that is full, on that scale. It keeps a flow from escaping one
/// overlap by a detour through the busiest nodes.
const FULL_CLIQUE_COST: f64 = 6.0;
/// The chance that a flow with the trips of a saved plan skips its move, so that others give way
/// first and few nodes change.
const KEEP_SAVED_TRIPS: f32 = 0.85;
/// Where channels are tracked, one move in this many also moves a random flow. Only the last to
/// take a channel is known to overlap, so the others would never make room.
const MOVES_PER_RANDOM_FLOW: u8 = 4;

impl Attempt<'_> {
    /// Negotiates until the verifier passes a plan, or `steps` more are spent.
    pub fn plan(&mut self, steps: u64, halt: Halt) -> Option<Guaranteed> {
        let end = self.steps().saturating_add(steps);
        while self.negotiate(end.saturating_sub(self.steps()), halt) && !halt() {
            let breaches = match verify(self.problem.network, self.proposal()) {
                Ok(plan) => return Some(plan),
                Err(violated) => violated.breaches,
            };
            let lacks_channels = breaches
                .iter()
                .all(|breach| breach.kind == BreachKind::Channels);
            if !lacks_channels || self.occupancy.channel_use.is_some() {
                // This happens only where the verifier falls back on a bound for a delay. No test
                // is that large, so there it shows a fault of the search.
                if cfg!(test) {
                    assert_eq!(breaches, [], "the verifier rejected the trips");
                }
                self.least_overuse = usize::MAX;
                return None;
            }
            self.track_channels();
        }
        None
    }

    /// Moves until no overlap is left or `steps` more are spent. Returns whether none is left.
    pub fn negotiate(&mut self, steps: u64, halt: Halt) -> bool {
        let end = self.steps().saturating_add(steps);
        let decay_every = MOVES_PER_DECAY * self.placements.len() + 1;
        while let Some(&suspect) = self.rng.choice(self.occupancy.suspects.members()) {
            let flow = FlowId::new(suspect);
            let overlapping = self.overlapping_trips(flow, 0);
            let Some(&trip) = self.rng.choice(&overlapping) else {
                self.occupancy.suspects.set(suspect, false);
                continue;
            };
            if self.steps() >= end || halt() {
                return false;
            }
            self.make_move(flow, trip, halt);
            self.overlapping_trips(flow, 1);
            self.least_overuse = self.least_overuse.min(self.occupancy.overuse);
            self.moves += 1;
            if self.moves.is_multiple_of(decay_every) {
                self.occupancy.decay_history();
            }
        }
        true
    }

    /// Also adds `added_history` to each resource that those trips share.
    fn overlapping_trips(&mut self, flow: FlowId, added_history: u16) -> Vec<usize> {
        let Some(placement) = &self.placements[flow] else {
            return Vec::new();
        };
        let mut overlapping = Vec::new();
        for (index, channels) in placement.channels.iter().enumerate() {
            let trip = placement.trip(flow, index);
            if self.occupancy.overlaps(trip, channels, added_history) {
                overlapping.push(index);
            }
        }
        overlapping
    }

    fn make_move(&mut self, flow: FlowId, trip: usize, halt: Halt) {
        let Some(placement) = &self.placements[flow] else {
            return;
        };
        let is_saved = placement.spacing.is_none();
        if is_saved && self.rng.f32() < KEEP_SAVED_TRIPS {
            return;
        }
        if !is_saved && placement.trips.len() > 1 && self.rng.f64() < TRIP_MOVES {
            let Some(mut placement) = self.placements[flow].take() else {
                return;
            };
            self.log_for_undo(flow, &placement);
            self.move_trip(flow, &mut placement, trip);
            self.placements[flow] = Some(placement);
            return;
        }
        self.move_flow(flow, halt);
        if self.occupancy.channel_use.is_some() && self.rng.u8(..MOVES_PER_RANDOM_FLOW) == 0 {
            let other = FlowId::new(self.rng.usize(..self.placements.len()));
            self.move_flow(other, halt);
        }
    }

    /// Lays the flow out afresh, perhaps on another itinerary, and keeps that unless it costs more.
    fn move_flow(&mut self, flow: FlowId, halt: Halt) {
        let Some((old, old_overlaps)) = self.rip_up(flow) else {
            return;
        };
        let itinerary = self
            .draw_itinerary(flow)
            .unwrap_or_else(|| old.itinerary.clone());
        let Some((new, new_overlaps)) = self.lay_out(flow, itinerary, Ties::Random, halt) else {
            self.place(flow, old);
            return;
        };
        let old_cost = old_overlaps + self.congestion_cost(&old);
        let new_cost = new_overlaps + self.congestion_cost(&new);
        if self.cells + new.cells() > self.most_cells || new_cost > old_cost + TOLERANCE {
            new.release(flow, &mut self.occupancy);
            self.place(flow, old);
        } else {
            self.log_for_undo(flow, &old);
            self.adopt(flow, new);
        }
    }

    /// For a ripped-up flow. `None` means the one that it had.
    fn draw_itinerary(&mut self, flow: FlowId) -> Option<Arc<Itinerary>> {
        let rate = rate_in_frame(self.problem, self.occupancy.frame);
        let draw = self.rng.f64();
        if draw < NEW_ITINERARY {
            self.choices.explore(flow, &rate, &mut self.rng)
        } else if draw < KNOWN_ITINERARY {
            let noise = || 1.0 + ITINERARY_NOISE * self.rng.f64();
            let (itinerary, _) = self.choices.cheapest(flow, &rate, noise)?;
            Some(itinerary)
        } else {
            None
        }
    }

    /// What the flow's load on its cliques costs, whatever the slots.
    fn congestion_cost(&self, placement: &Placement) -> f32 {
        let frame = self.occupancy.frame as f64;
        let rate = placement.trips.len() as f64 / frame;
        let footprint = &placement.itinerary.footprint;
        (FULL_CLIQUE_COST * self.choices.congestion.cost(footprint, rate) * frame) as f32
    }
}
