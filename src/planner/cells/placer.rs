//! The cheapest slots for one trip, by dynamic programming over its tries.

use fastrand::Rng;

use super::board::Board;
use super::itinerary::Itinerary;
use super::pace::{Slots, Window};

/// What a slot of waiting costs, so that trips stay short.
const WAITING: f32 = 0.02;
/// Ties are broken at random by up to this much a try, or for the earliest by this much a slot.
const NOISE: f32 = 0.015;
const EARLINESS: f32 = 1e-5;
/// Tries times slots. A longer window is cut short.
const LARGEST_TABLE: usize = 4_000_000;

pub struct Request<'a> {
    pub itinerary: &'a Itinerary,
    pub window: Window,
    /// The trip is placed so far on too, for each of these.
    pub shifts: &'a [i64],
    /// The earliest of equally cheap places is taken, which packs a fresh board tightly.
    pub packs: bool,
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
    /// By try and slot: the cheapest way to be ready for the next try made this one just before.
    is_fresh: Vec<bool>,
}

impl Placer {
    /// `None` if the trip does not fit the window. Costs its tries times the window.
    ///
    /// Of two ways to the same try it keeps the cheaper, though only the younger may end in time.
    /// So it finds a place without a clash if there is one, and otherwise a cheap one.
    pub fn cheapest(
        &mut self,
        board: &mut Board,
        request: &Request,
        rng: &mut Rng,
    ) -> Option<Slots> {
        let Request {
            itinerary, window, ..
        } = *request;
        let length = itinerary.length;
        let width = usize::try_from(window.latest - window.earliest + 1)
            .ok()?
            .min((LARGEST_TABLE / length).max(2 * length));
        let spare = (window.longest - length as i64).min(width as i64) as i32;
        if width < length || spare < 0 {
            return None;
        }
        board.steps +=
            ((length + itinerary.route.len() * request.shifts.len()) * width) as u64 + 50;
        self.is_fresh.clear();
        self.is_fresh.resize(length * (width + 1), false);
        self.ready[0].clear();
        self.ready[0].extend((0..=width).map(|slot| {
            (
                if request.packs {
                    EARLINESS * slot as f32
                } else {
                    0.0
                },
                slot as i32,
            )
        }));
        self.price_queue(board, request, 0, width);

        let mut done = 0;
        for (hop, &tries) in itinerary.tries.iter().enumerate() {
            self.price_queue(board, request, hop + 1, width);
            self.price_try(board, request, hop, width, rng);
            for attempt in 0..tries {
                let turn = Turn {
                    done,
                    is_first: attempt == 0,
                    is_last: attempt + 1 == tries,
                    ends_trip: done + 1 == length,
                    spare,
                };
                self.advance(turn, width, length);
                done += 1;
            }
        }
        self.trace_back(window.earliest, width, length)
    }

    fn price_queue(&mut self, board: &Board, request: &Request, hop: usize, width: usize) {
        self.queue_costs.swap(0, 1);
        let costs = &mut self.queue_costs[1];
        costs.clear();
        costs.resize(width, 0.0);
        if let Some(&link) = request.itinerary.route.get(hop) {
            for shift in request.shifts {
                board.add_costs_of_queue(link, request.window.earliest + shift, costs);
            }
        }
    }

    fn price_try(
        &mut self,
        board: &Board,
        request: &Request,
        hop: usize,
        width: usize,
        rng: &mut Rng,
    ) {
        self.try_costs.clear();
        let noise = if request.packs { 0.0 } else { NOISE };
        self.try_costs.extend((0..width).map(|_| noise * rng.f32()));
        for shift in request.shifts {
            board.add_costs_of_try(
                request.itinerary.route[hop],
                request.window.earliest + shift,
                &mut self.try_costs,
            );
        }
    }

    /// From being ready for one try to being ready for the next. A packet holds its hop's queue
    /// until the last try, and the next hop's from the first on.
    fn advance(&mut self, turn: Turn, width: usize, length: usize) {
        let [before, after] = &mut self.ready;
        let [own_queue, next_queue] = &self.queue_costs;
        after.clear();
        after.resize(width + 1, (f32::INFINITY, 0));
        let is_fresh = &mut self.is_fresh[turn.done * (width + 1)..];
        let mut best = (f32::INFINITY, 0);
        for slot in turn.done..=width + turn.done - length {
            let (cost, start) = before[slot];
            let tried = cost
                + self.try_costs[slot]
                + own_queue[slot]
                + if turn.is_first { 0.0 } else { next_queue[slot] };
            let mut waited = f32::INFINITY;
            if !turn.ends_trip && slot as i32 - best.1 - turn.done as i32 <= turn.spare {
                waited = best.0
                    + WAITING
                    + next_queue[slot]
                    + if turn.is_last { 0.0 } else { own_queue[slot] };
            }
            is_fresh[slot + 1] = tried <= waited;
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
            while !self.is_fresh[done * (width + 1) + ready] {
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
struct Turn {
    /// The tries before it.
    done: usize,
    /// Of its hop.
    is_first: bool,
    is_last: bool,
    ends_trip: bool,
    /// The slots that the whole trip may wait.
    spare: i32,
}
