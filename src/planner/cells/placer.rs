//! The cheapest slots for one trip, by dynamic programming over its tries.

use fastrand::Rng;

use super::itinerary::Itinerary;
use super::occupancy::Occupancy;
use super::spacing::{Slots, Window};

/// What a slot of waiting costs, so that trips stay short. It is a hundredth of an overlap.
const WAITING: f32 = 0.02;
/// The most that random ties add to a try. It is less than a slot of waiting.
const NOISE: f32 = 0.015;
/// What each slot of a later start costs, for the earliest of ties. Over the longest frame it adds
/// up to less than an overlap.
const EARLINESS: f32 = 1e-5;
/// The most entries of the table, which is tries times slots. A longer window is cut short.
const LARGEST_TABLE: usize = 4_000_000;
/// The most slots that are priced, over all hops and copies of a trip. So many copies lie close
/// together, and a longer window would only offer each the place of the next.
const MOST_PRICED: usize = 40_000_000;

/// Which of equally cheap places a trip takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ties {
    /// This packs an empty frame tightly.
    Earliest,
    Random,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub itinerary: &'a Itinerary,
    pub window: Window,
    /// A copy of the trip lies each of these many slots later, and the cost is that of all copies.
    pub shifts: &'a [i64],
    pub ties: Ties,
}

/// Scratch space. All tables are by slot of the window.
#[derive(Default)]
pub struct Placer {
    try_costs: Vec<f32>,
    /// Of this hop's queue, and of the next hop's.
    queue_costs: [Vec<f32>; 2],
    /// With the tries so far, and with one more: the least cost of being ready in a slot, and the
    /// slot in which that trip started.
    ready: [Vec<(f32, i32)>; 2],
    /// By try and slot: whether the cheapest way to be ready in that slot made the try in the slot
    /// before, or else waited there.
    tried_last_slot: Vec<bool>,
}

impl Placer {
    /// `None` if the trip does not fit the window. Takes O(tries × window) time.
    ///
    /// Of two ways to the same try it keeps the cheaper, even if that started too early to end
    /// within `window.longest`. So where that limit binds, the result may not be the cheapest.
    pub fn cheapest(
        &mut self,
        occupancy: &mut Occupancy,
        request: &Request,
        rng: &mut Rng,
    ) -> Option<Slots> {
        let Request {
            itinerary, window, ..
        } = *request;
        let length = itinerary.length;
        let hops_of_copies = itinerary.route.len() * request.shifts.len();
        let widest = (LARGEST_TABLE / length).min(MOST_PRICED / hops_of_copies.max(1));
        let width = usize::try_from(window.latest - window.earliest + 1)
            .ok()?
            .min(widest.max(2 * length));
        let slack = (window.longest - length as i64).min(width as i64) as i32;
        if width < length || slack < 0 {
            return None;
        }
        occupancy.steps += ((length + hops_of_copies) * width) as u64 + 50;
        self.tried_last_slot.clear();
        self.tried_last_slot.resize(length * (width + 1), false);
        let (earliness, noise) = match request.ties {
            Ties::Earliest => (EARLINESS, 0.0),
            Ties::Random => (0.0, NOISE),
        };
        self.ready[0].clear();
        self.ready[0].extend((0..=width).map(|slot| (earliness * slot as f32, slot as i32)));
        self.price_queue(occupancy, request, 0, width);

        let mut done = 0;
        for (hop, &tries) in itinerary.tries.iter().enumerate() {
            self.price_queue(occupancy, request, hop + 1, width);
            self.try_costs.clear();
            self.try_costs.extend((0..width).map(|_| noise * rng.f32()));
            self.add_try_costs(occupancy, request, hop);
            for attempt in 0..tries {
                let this = Try {
                    done,
                    is_first: attempt == 0,
                    is_last: attempt + 1 == tries,
                    ends_trip: done + 1 == length,
                    slack,
                };
                self.advance(this, width, length);
                done += 1;
            }
        }
        self.trace_back(window.earliest, width, length)
    }

    fn price_queue(&mut self, occupancy: &Occupancy, request: &Request, hop: usize, width: usize) {
        self.queue_costs.swap(0, 1);
        let costs = &mut self.queue_costs[1];
        costs.clear();
        costs.resize(width, 0.0);
        if let Some(&link) = request.itinerary.route.get(hop) {
            for shift in request.shifts {
                occupancy.add_costs_of_queue(link, request.window.earliest + shift, costs);
            }
        }
    }

    fn add_try_costs(&mut self, occupancy: &Occupancy, request: &Request, hop: usize) {
        for shift in request.shifts {
            occupancy.add_costs_of_try(
                request.itinerary.route[hop],
                request.window.earliest + shift,
                &mut self.try_costs,
            );
        }
    }

    /// From being ready for one try to being ready for the next. A packet holds its hop's queue
    /// until the last try, and the next hop's from the first on.
    fn advance(&mut self, this: Try, width: usize, length: usize) {
        let [before, after] = &mut self.ready;
        let [own_queue, next_queue] = &self.queue_costs;
        after.clear();
        after.resize(width + 1, (f32::INFINITY, 0));
        let tried_last_slot = &mut self.tried_last_slot[this.done * (width + 1)..];
        let mut best = (f32::INFINITY, 0);
        for slot in this.done..=width + this.done - length {
            let (cost, start) = before[slot];
            let tried = cost
                + self.try_costs[slot]
                + own_queue[slot]
                + if this.is_first { 0.0 } else { next_queue[slot] };
            let mut waited = f32::INFINITY;
            if !this.ends_trip && slot as i32 - best.1 - this.done as i32 <= this.slack {
                waited = best.0
                    + WAITING
                    + next_queue[slot]
                    + if this.is_last { 0.0 } else { own_queue[slot] };
            }
            tried_last_slot[slot + 1] = tried <= waited;
            best = if tried <= waited {
                (tried, start)
            } else {
                (waited, best.1)
            };
            after[slot + 1] = best;
        }
        self.ready.swap(0, 1);
    }

    fn trace_back(&self, earliest: i64, width: usize, length: usize) -> Option<Slots> {
        let ends = &self.ready[0];
        let mut ready =
            (length..=width).min_by(|&one, &other| ends[one].0.total_cmp(&ends[other].0))?;
        if !ends[ready].0.is_finite() {
            return None;
        }
        let mut slots = vec![0; length];
        for done in (0..length).rev() {
            while !self.tried_last_slot[done * (width + 1) + ready] {
                ready -= 1;
            }
            ready -= 1;
            slots[done] = earliest + ready as i64;
        }
        Some(slots)
    }
}

/// One try of a trip.
#[derive(Clone, Copy)]
struct Try {
    /// The tries before it.
    done: usize,
    /// Of its hop.
    is_first: bool,
    is_last: bool,
    ends_trip: bool,
    /// The slots that the whole trip may wait.
    slack: i32,
}
