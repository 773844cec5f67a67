//! Finding slots for a flow's trips at the present costs. The trips may overlap others.

use std::cmp::Reverse;
use std::sync::Arc;

use super::attempt::Attempt;
use super::itinerary::Itinerary;
use super::occupancy::PlacedTrip;
use super::placement::Placement;
use super::placer::{Request, Ties};
use super::spacing::{Slots, Spacing};
use crate::model::FlowId;
use crate::planner::search::Halt;

/// The slots in which a trip may start in the first stretch that is searched for it.
const FIRST_STRETCH: i64 = 64;
/// With the fewest trips, a flow that has this many can hardly move one, and in a long frame two
/// such flows always meet somewhere. So a large attempt gives it enough trips that each can move by
/// the gap between them divided by [`GAP_PER_SLACK`].
const MANY_TRIPS: usize = 16;
const GAP_PER_SLACK: usize = 4;

impl Attempt<'_> {
    /// Places each flow that has no trips, the most constrained first: that with the most trips,
    /// then the least slack, then the longest trip. Returns whether all found slots.
    pub fn place_the_rest(&mut self, halt: Halt) -> bool {
        let frame = self.occupancy.frame;
        let mut waiting = Vec::new();
        for flow in self.problem.flows() {
            if self.placements[flow].is_some() {
                continue;
            }
            let itinerary = self.choices.taken[flow].0.clone();
            let length = itinerary.length;
            let Some(spacing) = Spacing::new(&self.problem.specs[flow], frame, length) else {
                return false;
            };
            let gap = frame as i64 / spacing.trips as i64;
            let slack = gap.min(spacing.longest - length as i64);
            let order = (Reverse(spacing.trips), slack, Reverse(length));
            waiting.push((order, flow, itinerary));
        }
        waiting.sort_by_key(|&(order, ..)| order);
        for (_, flow, itinerary) in waiting {
            let shortest = self.choices.known[flow][0].clone();
            let placed = self
                .lay_out(flow, itinerary, Ties::Earliest, halt)
                .or_else(|| self.lay_out(flow, shortest, Ties::Earliest, halt));
            let Some((placement, _)) = placed.filter(|_| !halt()) else {
                return false;
            };
            if self.is_large {
                // Next fit: the slots before this trip are mostly taken.
                self.next_start = placement.trips[0][0].rem_euclid(frame as i64);
            }
            self.choices.release(flow);
            self.adopt(flow, placement);
        }
        true
    }

    /// Puts trips of a ripped-up flow in the occupancy: evenly spaced copies of one, of which each
    /// that overlaps then moves by itself. Also returns what their overlaps cost.
    pub fn lay_out(
        &mut self,
        flow: FlowId,
        itinerary: Arc<Itinerary>,
        ties: Ties,
        halt: Halt,
    ) -> Option<(Placement, f32)> {
        let frame = self.occupancy.frame;
        let spec = &self.problem.specs[flow];
        let mut spacing = Spacing::new(spec, frame, itinerary.length)?;
        if self.is_large && spacing.trips >= MANY_TRIPS {
            let slack = frame / spacing.trips / GAP_PER_SLACK;
            spacing = Spacing::new(spec, frame, itinerary.length + slack).unwrap_or(spacing);
        }
        let from = match ties {
            Ties::Earliest => self.next_start,
            Ties::Random => self.rng.i64(0..frame as i64),
        };
        let shifts: Vec<i64> = (0..spacing.trips)
            .map(|trip| spacing.shift(frame, trip))
            .collect();
        let request = Request {
            itinerary: &itinerary,
            window: spacing.first_window(spec, frame, itinerary.length, from),
            shifts: &shifts,
            ties,
        };
        let first = match self.first_free(flow, &request) {
            Some(slots) => slots,
            None => self
                .placer
                .cheapest(&mut self.occupancy, &request, &mut self.rng)?,
        };
        let trips = shifts
            .iter()
            .map(|shift| first.iter().map(|slot| slot + shift).collect())
            .collect();
        let mut placement = Placement {
            itinerary,
            spacing: Some(spacing),
            trips,
            offset: None,
            channels: Vec::new(),
        };
        let mut cost = placement.occupy(flow, &mut self.occupancy);
        if spacing.trips > 1 {
            for index in 0..spacing.trips {
                let trip = placement.trip(flow, index);
                if self.occupancy.overlaps(trip, &placement.channels[index], 0) && !halt() {
                    cost += self.move_trip(flow, &mut placement, index);
                }
            }
        }
        Some((placement, cost))
    }

    /// In a large attempt, searches one stretch of the window after another for slots with no
    /// overlap. Each stretch is twice as long as the last, so free slots nearby are found at once.
    fn first_free(&mut self, flow: FlowId, request: &Request) -> Option<Slots> {
        if !self.is_large {
            return None;
        }
        let itinerary = request.itinerary;
        let mut stretch = *request;
        let mut starts = FIRST_STRETCH;
        loop {
            stretch.window.latest = stretch.window.earliest + starts + itinerary.length as i64;
            if stretch.window.latest > request.window.latest {
                return None;
            }
            let occupancy = &mut self.occupancy;
            if let Some(first) = self.placer.cheapest(occupancy, &stretch, &mut self.rng) {
                let is_free = |shift: &i64| {
                    let slots: &Slots = &first.iter().map(|slot| slot + shift).collect();
                    occupancy.is_free(PlacedTrip {
                        flow,
                        itinerary,
                        slots,
                    })
                };
                if request.shifts.iter().all(is_free) {
                    return Some(first);
                }
            }
            stretch.window.earliest += starts;
            starts *= 2;
        }
    }

    /// Moves one trip to its cheapest slots, while the flow's others stay. Returns the change in
    /// what its overlaps cost.
    pub fn move_trip(&mut self, flow: FlowId, placement: &mut Placement, index: usize) -> f32 {
        let Some(spacing) = placement.spacing else {
            return 0.0;
        };
        let occupancy = &mut self.occupancy;
        let spec = &self.problem.specs[flow];
        let request = Request {
            itinerary: &placement.itinerary,
            window: spacing.window(spec, occupancy.frame, &placement.trips, index),
            shifts: &[0],
            ties: Ties::Random,
        };
        occupancy.steps += placement.trips.len() as u64;
        let before = occupancy.release(placement.trip(flow, index), &placement.channels[index]);
        if let Some(slots) = self.placer.cheapest(occupancy, &request, &mut self.rng) {
            placement.trips[index] = slots;
        }
        let (after, channels) = occupancy.occupy(placement.trip(flow, index));
        placement.channels[index] = channels;
        after - before
    }
}
