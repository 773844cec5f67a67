//! All trips of one flow in the slots that others leave free, by bounds propagation and
//! backtracking.
//!
//! Nearly every rule has the form "if this try is late, that one must be late too": the order of a
//! trip's tries, the turns in each queue, and the deadline. Delaying tries only as far as those
//! rules force gives the earliest trips that keep them, or shows that there are none. What is left
//! is two tries of the flow that cannot share their slot, and there the search branches on which
//! of them waits. The trips need not be alike or evenly spaced.

use std::collections::HashSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::model::{FlowId, LinkId};
use crate::planner::cells::itinerary::Itinerary;
use crate::planner::cells::occupancy::Occupancy;
use crate::planner::cells::placement::Placement;
use crate::planner::cells::problem::{FlowSpec, Problem};

/// One search gives up after so many steps. A fresh one with other random choices does better than
/// a long one.
const MOST_STEPS: u64 = 60_000;
/// What a pass over one try counts as.
const STEPS_PER_TRY: u64 = 4;

/// An itinerary, and how many trips take it in each frame.
#[derive(Clone)]
pub struct Pattern {
    pub itinerary: Arc<Itinerary>,
    pub trips: usize,
}

impl Pattern {
    pub fn cells(&self) -> usize {
        self.trips * self.itinerary.length
    }
}

struct Hop {
    link: LinkId,
    /// The places of its first and last try in a trip.
    first: usize,
    last: usize,
    /// By slot of the frame: whether a try can be made, and whether the link's queue is empty.
    can_send: Vec<bool>,
    can_wait: Vec<bool>,
}

/// Its methods take the slots of all tries in one list, trip after trip.
pub struct TripSearch<'a> {
    problem: &'a Problem<'a>,
    spec: &'a FlowSpec,
    pattern: &'a Pattern,
    frame: i64,
    hops: Vec<Hop>,
    /// Of a timed flow.
    pub offset: i64,
    pub steps: u64,
    last_step: u64,
}

impl<'a> TripSearch<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        occupancy: &Occupancy,
        flow: FlowId,
        pattern: &'a Pattern,
    ) -> Self {
        let frame = occupancy.frame;
        let is_free = |costs: Vec<f32>| costs.into_iter().map(|cost| cost == 0.0).collect();
        let mut hops = Vec::new();
        let mut first = 0;
        for (&link, &tries) in pattern.itinerary.route.iter().zip(&pattern.itinerary.tries) {
            let mut try_costs = vec![0.0; frame];
            let mut queue_costs = vec![0.0; frame];
            occupancy.add_costs_of_try(link, 0, &mut try_costs);
            occupancy.add_costs_of_queue(link, 0, &mut queue_costs);
            hops.push(Hop {
                link,
                first,
                last: first + tries as usize - 1,
                can_send: is_free(try_costs),
                can_wait: is_free(queue_costs),
            });
            first += tries as usize;
        }
        Self {
            problem,
            spec: &problem.specs[flow],
            pattern,
            frame: frame as i64,
            steps: (hops.len() * (frame + 100)) as u64,
            hops,
            offset: 0,
            last_step: 0,
        }
    }

    /// Closes this share of the slots at random, which gives trips that wait where they need not.
    pub fn close_slots(&mut self, share: f32, rng: &mut Rng) {
        for hop in &mut self.hops {
            for can_send in &mut hop.can_send {
                *can_send &= rng.f32() >= share;
            }
        }
    }

    /// Whether there are trips, if the flow's own tries could share slots.
    pub fn may_fit(&mut self) -> bool {
        self.last_step = self.steps + MOST_STEPS;
        self.has_slots() && self.propagate(&mut vec![0; self.pattern.cells()], 0)
    }

    /// Trips of which the first starts in slot `from` or soon after. Leaves `occupancy` as it is.
    pub fn find(
        &mut self,
        occupancy: &mut Occupancy,
        from: i64,
        rng: &mut Rng,
    ) -> Option<Placement> {
        if !self.has_slots() {
            return None;
        }
        self.last_step = self.steps + MOST_STEPS;
        let length = self.pattern.itinerary.length;
        let mut open = vec![vec![from; self.pattern.cells()]];
        let mut seen = HashSet::new();
        while let Some(mut slots) = open.pop() {
            if !self.propagate(&mut slots, from) || !seen.insert(slots.clone()) {
                continue;
            }
            let Some(mut rivals) = self.rivals(occupancy, &slots) else {
                return Some(Placement {
                    itinerary: self.pattern.itinerary.clone(),
                    spacing: None,
                    trips: slots.chunks(length).map(<[i64]>::to_vec).collect(),
                    offset: Some(self.offset as u64),
                    channels: Vec::new(),
                });
            };
            rng.shuffle(&mut rivals);
            for rival in rivals {
                let mut delayed = slots.clone();
                delayed[rival] += 1;
                open.push(delayed);
            }
        }
        None
    }

    fn has_slots(&self) -> bool {
        self.hops.iter().all(|hop| {
            let free = hop.can_send.iter().filter(|&&can_send| can_send).count();
            free >= self.pattern.trips * (hop.last + 1 - hop.first)
        })
    }

    /// Delays tries until no rule forces more. Fails once the first trip has gone round the frame,
    /// since any trips can be numbered so that the first starts within a frame of `from`.
    fn propagate(&mut self, slots: &mut [i64], from: i64) -> bool {
        while slots[0] < from + self.frame && self.steps < self.last_step {
            // Slots only rise, so their sum shows a change.
            let before: i64 = slots.iter().sum();
            for trip in 0..self.pattern.trips {
                self.delay_for_room(slots, trip);
            }
            for trip in (0..self.pattern.trips).rev() {
                self.delay_for_deadline(slots, trip);
            }
            self.steps += STEPS_PER_TRY * slots.len() as u64;
            if slots.iter().sum::<i64>() == before {
                return true;
            }
        }
        false
    }

    /// Puts a trip's tries in order and in free slots, and lets it join each queue only once the
    /// trip before, and any other flow's, has left.
    fn delay_for_room(&self, slots: &mut [i64], trip: usize) {
        let start = trip * self.pattern.itinerary.length;
        // A packet joins a queue so many slots after this try: the first of the hop before.
        let (mut joining_try, mut lag) = (start, 0);
        for hop in &self.hops {
            let left_queue = self.slot_of(slots, trip as i64 - 1, hop.last);
            slots[joining_try] = slots[joining_try].max(left_queue + 1 - lag);
            for place in start + hop.first..=start + hop.last {
                if place > start {
                    slots[place] = slots[place].max(slots[place - 1] + 1);
                }
                while !hop.can_send[(slots[place] % self.frame) as usize] {
                    slots[place] += 1;
                }
            }
            let stay = slots[joining_try] + lag..=slots[start + hop.last];
            let is_taken = |slot: &i64| !hop.can_wait[(slot % self.frame) as usize];
            if let Some(taken) = stay.rev().find(is_taken) {
                slots[joining_try] = taken + 1 - lag;
            }
            (joining_try, lag) = (start + hop.first, 1);
        }
    }

    /// A batch that just misses this trip, and each batch after it, leaves on a known later trip.
    /// If that one ends too late, this trip must start late enough to take the batch.
    fn delay_for_deadline(&mut self, slots: &mut [i64], trip: usize) {
        let spec = self.spec;
        let length = self.pattern.itinerary.length;
        // Times are in parts of a slot here, so that each arrival is a whole number.
        let parts = spec.period_denominator;
        let apart = spec.arrival_grid(self.frame);
        for batch in 0..spec.batches_to_follow(self.pattern.trips as i64) {
            let later = spec.burst + (batch + 1) * spec.packets;
            let end = self.slot_of(slots, trip as i64 + later, length - 1);
            let in_time = (end + 1 - spec.deadline) * parts - batch * spec.period_numerator;
            let too_early = in_time - 1;
            let arrival = too_early - (too_early - self.offset * parts).rem_euclid(apart);
            slots[trip * length] = slots[trip * length].max(arrival.div_euclid(parts));
            self.steps += STEPS_PER_TRY;
        }
    }

    /// The slot of a try of any trip, counted on through the frames.
    fn slot_of(&self, slots: &[i64], trip: i64, place: usize) -> i64 {
        let trips = self.pattern.trips as i64;
        let first = trip.rem_euclid(trips) as usize * self.pattern.itinerary.length;
        slots[first + place] + trip.div_euclid(trips) * self.frame
    }

    /// Tries that cannot all stay in the slot that they share.
    fn rivals(&mut self, occupancy: &mut Occupancy, slots: &[i64]) -> Option<Vec<usize>> {
        let mut links = Vec::new();
        for hop in &self.hops {
            links.resize(hop.last + 1, hop.link);
        }
        let mut cells = Vec::new();
        for (place, (slot, &link)) in slots.iter().zip(links.iter().cycle()).enumerate() {
            cells.push(((slot % self.frame) as usize, place, link));
        }
        cells.sort_unstable();
        self.steps += 3 * STEPS_PER_TRY * cells.len() as u64;
        for in_slot in cells.chunk_by(|one, other| one.0 == other.0) {
            for (index, &(_, place, link)) in in_slot.iter().enumerate() {
                for &(_, other_place, other_link) in &in_slot[..index] {
                    if self.problem.conflicts.interfere(link, other_link) {
                        return Some(vec![place, other_place]);
                    }
                }
            }
            if let Some(channel_use) = &mut occupancy.channel_use
                && in_slot.len() > 1
            {
                let links: Vec<LinkId> = in_slot.iter().map(|&(.., link)| link).collect();
                if !channel_use.has_room(&links, in_slot[0].0) {
                    return Some(in_slot.iter().map(|&(_, place, _)| place).collect());
                }
            }
        }
        None
    }
}
