//! Negotiation in one frame: a flow in a clash takes the cheapest place, or another itinerary, and
//! the clashes that stay grow dearer.

use std::sync::Arc;

use fastrand::Rng;

use super::board::Board;
use super::channels::Spectrum;
use super::choices::Choices;
use super::itinerary::Itinerary;
use super::pace::Pace;
use super::placement::{self, Placement};
use super::placer::{Placer, Request};
use super::problem::Problem;
use crate::model::FlowId;
use crate::planner::search::Halt;
use crate::queues::{BreachKind, Guaranteed, Proposal, verify};

/// History fades after so many moves for each flow.
const MOVES_TO_FORGET: usize = 20;
/// The share of the moves that take one trip of several, and not the whole flow.
const TRIP_MOVES: f64 = 0.6;
/// The share of a flow's moves that seek a new itinerary, and that try a new or a known one.
const NEW_ITINERARY: f64 = 0.15;
const OTHER_ITINERARY: f64 = 0.6;
/// A known itinerary may seem dearer than it is by up to this many times its cost.
const NOISE: f64 = 2.0;
/// How much worse a move may make things, where a new clash costs 2.
const TOLERANCE: f32 = 0.3;
/// What a cell costs at a clique that is full, on that scale.
const FULL_CLIQUE: f64 = 6.0;
/// The share of the times that a flow of the last plan is left alone.
const LOYALTY: f32 = 0.85;

pub struct Attempt<'a> {
    pub problem: &'a Problem<'a>,
    pub board: Board<'a>,
    pub choices: Choices<'a>,
    /// By flow.
    pub placements: Vec<Option<Placement>>,
    pub rng: Rng,
    /// The fewest clashes so far.
    pub best: usize,
    /// The cells of all flows, and the most that a move may leave.
    pub cells: usize,
    pub most_cells: usize,
    /// If there is one, it gets what each move replaces.
    pub journal: Option<Vec<(FlowId, Placement)>>,
    placer: Placer,
    moves: usize,
}

impl<'a> Attempt<'a> {
    /// With no trips yet. The prices of `choices` guide the changes of itinerary.
    pub fn new(problem: &'a Problem<'a>, choices: Choices<'a>, frame: usize, rng: Rng) -> Self {
        Self {
            problem,
            board: Board::new(problem, frame),
            choices,
            placements: vec![None; problem.demands.len()],
            rng,
            best: usize::MAX,
            cells: 0,
            most_cells: usize::MAX,
            journal: None,
            placer: Placer::default(),
            moves: 0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.board.steps + self.choices.steps
    }

    /// Assumes that every flow is placed.
    pub fn proposal(&self) -> Proposal {
        placement::proposal(
            self.problem.network,
            self.board.frame,
            &self.placements,
            self.board.spectrum.is_some(),
        )
    }

    /// Places each flow that has no trips, those with the least to spare first. Returns whether all
    /// found a place, with clashes or without.
    pub fn place_the_rest(&mut self, halt: Halt) -> bool {
        let frame = self.board.frame;
        let mut waiting = Vec::new();
        for flow in self
            .problem
            .flows()
            .filter(|&flow| self.placements[flow].is_none())
        {
            let itinerary = self.choices.taken[flow].0.clone();
            let Some(pace) = Pace::new(&self.problem.demands[flow], frame, itinerary.length) else {
                return false;
            };
            let spare =
                (pace.longest - itinerary.length as i64).min(frame as i64 / pace.trips as i64);
            waiting.push((
                (
                    usize::MAX - pace.trips,
                    spare,
                    usize::MAX - itinerary.length,
                ),
                flow,
                itinerary,
            ));
        }
        waiting.sort_by_key(|&(urgency, ..)| urgency);
        for (_, flow, itinerary) in waiting {
            let placed = self
                .laid_out(flow, itinerary, true)
                .or_else(|| self.laid_out(flow, self.choices.known[flow][0].clone(), true));
            let Some((placement, _)) = placed.filter(|_| !halt()) else {
                return false;
            };
            self.choices.lift(flow);
            self.adopt(flow, placement);
        }
        true
    }

    /// Moves until no clash is left or `steps` more are spent. Returns whether none is left.
    pub fn negotiate(&mut self, steps: u64, halt: Halt) -> bool {
        let end = self.steps().saturating_add(steps);
        let forget_every = MOVES_TO_FORGET * self.placements.len() + 1;
        while let Some(&suspect) = self.rng.choice(self.board.suspects.members()) {
            let flow = FlowId::new(suspect);
            let clashing = self.clashing_trips(flow, 0);
            let Some(&trip) = self.rng.choice(&clashing) else {
                self.board.suspects.set(suspect, false);
                continue;
            };
            if self.steps() >= end || (self.moves.is_multiple_of(16) && halt()) {
                return false;
            }
            self.make_move(flow, trip);
            self.clashing_trips(flow, 1);
            self.best = self.best.min(self.board.clashes);
            self.moves += 1;
            if self.moves.is_multiple_of(forget_every) {
                self.board.forget();
            }
        }
        true
    }

    /// Negotiates until the verifier passes a plan, or `steps` more are spent.
    pub fn plan(&mut self, steps: u64, halt: Halt) -> Option<Guaranteed> {
        let end = self.steps().saturating_add(steps);
        while self.negotiate(end.saturating_sub(self.steps()), halt) {
            let breaches = match verify(self.problem.network, self.proposal()) {
                Ok(plan) => return Some(plan),
                Err(violated) => violated.breaches,
            };
            let lacks_channels = breaches
                .iter()
                .all(|breach| breach.kind == BreachKind::Channels);
            if !lacks_channels || self.board.spectrum.is_some() {
                // It takes a delay that is only a bound. In a test it is a fault of the search.
                if cfg!(test) {
                    assert_eq!(breaches, [], "the verifier rejected the trips");
                }
                self.best = usize::MAX;
                return None;
            }
            self.follow_channels();
        }
        None
    }

    fn follow_channels(&mut self) {
        let lifted: Vec<_> = self
            .problem
            .flows()
            .filter_map(|flow| Some((flow, self.lift(flow)?.0)))
            .collect();
        self.board.spectrum = Some(Spectrum::new(self.problem.network, self.board.frame));
        for (flow, placement) in lifted {
            self.put(flow, placement);
        }
    }

    fn make_move(&mut self, flow: FlowId, trip: usize) {
        let Some(placement) = &self.placements[flow] else {
            return;
        };
        if placement.pace.is_none() && self.rng.f32() < LOYALTY {
            return;
        }
        if placement.pace.is_some() && placement.trips.len() > 1 && self.rng.f64() < TRIP_MOVES {
            let Some(mut placement) = self.placements[flow].take() else {
                return;
            };
            self.note(flow, &placement);
            self.move_trip(flow, &mut placement, trip);
            self.placements[flow] = Some(placement);
            return;
        }
        self.move_flow(flow);
        // Only the last to take a channel is a suspect, so others have to make room unasked.
        if self.board.spectrum.is_some() && self.rng.u8(..4) == 0 {
            let other = FlowId::new(self.rng.usize(..self.placements.len()));
            self.move_flow(other);
        }
    }

    /// Lays the flow out afresh, perhaps on another itinerary, and keeps that unless it costs more.
    fn move_flow(&mut self, flow: FlowId) {
        let Some((old, old_clashes)) = self.lift(flow) else {
            return;
        };
        let itinerary = self
            .some_itinerary(flow)
            .unwrap_or_else(|| old.itinerary.clone());
        let Some((new, new_clashes)) = self.laid_out(flow, itinerary, false) else {
            self.put(flow, old);
            return;
        };
        let is_too_large = self.cells + new.cells() > self.most_cells;
        if is_too_large
            || new_clashes + self.congestion_cost(&new)
                > old_clashes + self.congestion_cost(&old) + TOLERANCE
        {
            self.lift_from_board(flow, &new);
            self.put(flow, old);
        } else {
            self.note(flow, &old);
            self.adopt(flow, new);
        }
    }

    /// For a lifted flow. `None` means the one that it had.
    fn some_itinerary(&mut self, flow: FlowId) -> Option<Arc<Itinerary>> {
        let problem = self.problem;
        let frame = self.board.frame;
        let rate = |flow: FlowId, length| {
            Some(Pace::new(&problem.demands[flow], frame, length)?.trips as f64 / frame as f64)
        };
        let draw = self.rng.f64();
        if draw < NEW_ITINERARY {
            self.choices.explore(flow, &rate, &mut self.rng)
        } else if draw < OTHER_ITINERARY {
            Some(
                self.choices
                    .cheapest(flow, &rate, || 1.0 + NOISE * self.rng.f64())?
                    .0,
            )
        } else {
            None
        }
    }

    fn congestion_cost(&self, placement: &Placement) -> f32 {
        let frame = self.board.frame as f64;
        let cost = self.choices.congestion.cost(
            &placement.itinerary.footprint,
            placement.trips.len() as f64 / frame,
        );
        (FULL_CLIQUE * cost * frame) as f32
    }

    /// Puts trips of a lifted flow on the board: all alike, and then each that clashes by itself.
    /// Also returns what their clashes cost.
    pub fn laid_out(
        &mut self,
        flow: FlowId,
        itinerary: Arc<Itinerary>,
        packs: bool,
    ) -> Option<(Placement, f32)> {
        let frame = self.board.frame;
        let demand = &self.problem.demands[flow];
        let pace = Pace::new(demand, frame, itinerary.length)?;
        let from = if packs {
            0
        } else {
            self.rng.i64(0..frame as i64)
        };
        let shifts: Vec<i64> = (0..pace.trips)
            .map(|trip| pace.shift(frame, trip))
            .collect();
        let request = Request {
            itinerary: &itinerary,
            window: pace.first_window(demand, frame, itinerary.length, from),
            shifts: &shifts,
            packs,
        };
        let first = self
            .placer
            .cheapest(&mut self.board, &request, &mut self.rng)?;
        let trips = shifts
            .iter()
            .map(|shift| first.iter().map(|slot| slot + shift).collect())
            .collect();
        let mut placement = Placement {
            itinerary,
            pace: Some(pace),
            trips,
            offset: None,
            channels: Vec::new(),
        };
        let mut cost = self.put_on_board(flow, &mut placement);
        if pace.trips > 1 {
            for trip in 0..pace.trips {
                if self
                    .board
                    .clashes_of(placement.piece(flow, trip), &placement.channels[trip], 0)
                {
                    cost += self.move_trip(flow, &mut placement, trip);
                }
            }
        }
        Some((placement, cost))
    }

    /// Returns the change in what its clashes cost.
    fn move_trip(&mut self, flow: FlowId, placement: &mut Placement, trip: usize) -> f32 {
        let Some(pace) = placement.pace else {
            return 0.0;
        };
        let window = pace.window(
            &self.problem.demands[flow],
            self.board.frame,
            &placement.trips,
            trip,
        );
        self.board.steps += placement.trips.len() as u64;
        let before = self
            .board
            .lift(placement.piece(flow, trip), &placement.channels[trip]);
        let request = Request {
            itinerary: &placement.itinerary,
            window,
            shifts: &[0],
            packs: false,
        };
        if let Some(slots) = self
            .placer
            .cheapest(&mut self.board, &request, &mut self.rng)
        {
            placement.trips[trip] = slots;
        }
        let (after, channels) = self.board.put(placement.piece(flow, trip));
        placement.channels[trip] = channels;
        after - before
    }

    fn clashing_trips(&mut self, flow: FlowId, growth: u16) -> Vec<usize> {
        let Some(placement) = &self.placements[flow] else {
            return Vec::new();
        };
        let clashes = |&trip: &usize| {
            self.board.clashes_of(
                placement.piece(flow, trip),
                &placement.channels[trip],
                growth,
            )
        };
        (0..placement.trips.len()).filter(clashes).collect()
    }

    /// Takes the flow off the board and the prices. Also returns what its clashes cost.
    pub fn lift(&mut self, flow: FlowId) -> Option<(Placement, f32)> {
        let placement = self.placements[flow].take()?;
        self.choices.lift(flow);
        self.cells -= placement.cells();
        let cost = self.lift_from_board(flow, &placement);
        Some((placement, cost))
    }

    /// Undoes [`Self::lift`].
    pub fn put(&mut self, flow: FlowId, mut placement: Placement) {
        self.put_on_board(flow, &mut placement);
        self.adopt(flow, placement);
    }

    /// For a lifted flow whose trips are on the board already.
    pub fn adopt(&mut self, flow: FlowId, placement: Placement) {
        let rate = placement.trips.len() as f64 / self.board.frame as f64;
        self.choices.take(flow, placement.itinerary.clone(), rate);
        self.cells += placement.cells();
        self.placements[flow] = Some(placement);
    }

    pub fn note(&mut self, flow: FlowId, replaced: &Placement) {
        if let Some(journal) = &mut self.journal {
            journal.push((flow, replaced.clone()));
        }
    }

    fn put_on_board(&mut self, flow: FlowId, placement: &mut Placement) -> f32 {
        let mut total = 0.0;
        placement.channels.clear();
        for trip in 0..placement.trips.len() {
            let (cost, channels) = self.board.put(placement.piece(flow, trip));
            placement.channels.push(channels);
            total += cost;
        }
        total
    }

    fn lift_from_board(&mut self, flow: FlowId, placement: &Placement) -> f32 {
        let mut total = 0.0;
        for (trip, channels) in placement.channels.iter().enumerate() {
            total += self.board.lift(placement.piece(flow, trip), channels);
        }
        total
    }
}
