//! Trips within a given schedule's cells, for the flows of a file that gives them none.
//!
//! A packet takes a link's cells as they come, so a trip is settled by its first cell and its tries
//! at each hop, and two packets meet exactly when their trips share a cell. The flows compete for
//! cells by negotiated congestion (PathFinder: McMurchie and Ebeling, 1995): in each round, a flow
//! that is late or shares a cell takes the cheapest trips that serve it, and shared cells grow
//! dearer. It is a heuristic, so it may miss trips that exist.

use std::collections::HashSet;

use fastrand::Rng;

use super::given_cells::GivenCells;
use crate::model::{
    Activations, Flow, FlowId, Network, Offset, PlannedPath, Stop, Trip, Trips, tries_of,
};
use crate::queues::cells::{TripQueue, best_offset, reliability};

const ROUNDS: usize = 300;
/// Cells looked at, in all.
const STEPS: usize = 60_000_000;
/// Choices of tries and trips that a flow compares in one round.
const CHOICES: usize = 4;
/// Up to this length of frame, a flow with `offset: auto` tries every offset with each choice.
const SHORT_FRAME: usize = 256;

pub struct Found {
    /// For each flow, the file's own trips or the best that were found.
    pub paths: Vec<PlannedPath>,
    /// No cell that is left over comes while a packet may wait for its link, so none is ever used.
    pub spare_cells_are_idle: bool,
}

/// `paths` has each flow's own trips, in the frame of `activations`.
pub fn complete(
    network: &Network,
    activations: &Activations,
    mut paths: Vec<PlannedPath>,
    stop: &Stop,
) -> Found {
    let mut search = Search {
        network,
        activations,
        cells: GivenCells::new(network, activations),
        trips: vec![Vec::new(); paths.len()],
        rng: Rng::with_seed(0),
        steps: 0,
    };
    let mut open = Vec::new();
    let mut spare_cells_are_idle = true;
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        match &flow.cells.trips {
            Some(own) => spare_cells_are_idle &= search.reserve(id, own),
            None => open.push(id),
        }
    }
    if search.negotiate(&open, stop) {
        for &flow in &open {
            search.use_spare_cells(flow, stop);
        }
    }

    for flow in open {
        let trips = std::mem::take(&mut search.trips[flow]);
        paths[flow] = PlannedPath::Trips {
            route: network.flows[flow].route.clone(),
            trips: Trips {
                offset: offset_of(&network.flows[flow], &trips, activations.frame()),
                trips,
            },
        };
    }
    Found {
        paths,
        spare_cells_are_idle,
    }
}

/// The file decides when packets arrive, unless it leaves that to the plan. Assumes that each trip
/// starts within the frame.
pub fn offset_of(flow: &Flow, trips: &[Trip], frame: usize) -> Option<u64> {
    match flow.cells.offset {
        Offset::AnyMoment => None,
        Offset::Auto => Some(best_offset(trips, frame, &flow.source)),
        Offset::At(slot) => Some(slot),
    }
}

struct Search<'a> {
    network: &'a Network,
    activations: &'a Activations,
    cells: GivenCells<'a>,
    /// By flow.
    trips: Vec<Vec<Trip>>,
    rng: Rng,
    steps: usize,
}

impl Search<'_> {
    /// Takes the cells of a flow's own trips. Returns whether they skip no cell while they wait.
    fn reserve(&mut self, flow: FlowId, own: &[Trip]) -> bool {
        let mut skips_none = true;
        for trip in own {
            let tries = tries_of(trip);
            let start = trip.first().and_then(|slots| slots.first());
            let as_they_come = start.and_then(|&start| self.cells.trip_from(flow, start, &tries));
            skips_none &= as_they_come.as_ref() == Some(trip);
            self.cells.hold(flow, trip, 1);
        }
        skips_none
    }

    /// Returns whether every flow is on time, in cells of its own.
    fn negotiate(&mut self, open: &[FlowId], stop: &Stop) -> bool {
        let mut troubled = open.to_vec();
        for _ in 0..ROUNDS {
            self.rng.shuffle(&mut troubled);
            for &flow in &troubled {
                if self.steps > STEPS || stop.is_due() {
                    return false;
                }
                self.choose_again(flow);
            }
            troubled.clear();
            for &flow in open {
                let trips = self.trips[flow].clone();
                let shares_a_cell = trips
                    .iter()
                    .any(|trip| self.cells.most_users(flow, trip) > 1);
                if shares_a_cell || self.lateness(flow, &trips) > 0 {
                    troubled.push(flow);
                }
            }
            if troubled.is_empty() {
                return true;
            }
            self.steps += self.cells.raise_prices();
        }
        false
    }

    /// Keeps the least late choice, and of those the cheapest.
    fn choose_again(&mut self, flow: FlowId) {
        let mut choices = vec![self.release(flow)];
        for _ in 0..CHOICES {
            let tries = self.some_tries(flow);
            choices.push(self.some_trips(flow, &tries));
        }
        let mut best = (u64::MAX, i64::MAX, Vec::new());
        for trips in choices {
            let lateness = self.lateness(flow, &trips);
            let cost = trips.iter().map(|trip| self.cells.cost(flow, trip)).sum();
            if (lateness, cost) <= (best.0, best.1) && !trips.is_empty() {
                best = (lateness, cost, trips);
            }
        }
        self.take(flow, best.2);
    }

    /// Adds tries where they gain most, with noise, until the flow is reliable or no hop has a cell
    /// or a try left.
    fn some_tries(&mut self, id: FlowId) -> Vec<u32> {
        let network = self.network;
        let flow = &network.flows[id];
        let weights: Vec<f64> = flow.route.iter().map(|_| self.rng.f64().powi(2)).collect();
        let mut tries = vec![1; flow.route.len()];
        while reliability(network, &flow.route, &tries) < *network.required_reliability(flow) {
            let mut best = (0.0, None);
            for (hop, &link) in flow.route.iter().enumerate() {
                let mut lost = network.links[link].losses.rough_shares_lost();
                let gain = weights[hop] * lost.nth(tries[hop] as usize - 1).unwrap_or(0.0);
                if gain > best.0 && tries[hop] < self.cells.most_tries(link) {
                    best = (gain, Some(hop));
                }
            }
            self.steps += 100 * tries.len();
            match best.1 {
                Some(hop) => tries[hop] += 1,
                None => break,
            }
        }
        tries
    }

    /// Adds trips until the flow is on time, the cheapest first or else in order of time, which
    /// fits in the most. Then it takes out those that are not needed, the dearest first.
    fn some_trips(&mut self, flow: FlowId, tries: &[u32]) -> Vec<Trip> {
        let mut candidates = self.all_trips(flow, tries);
        if self.rng.bool() {
            self.rng.shuffle(&mut candidates);
            candidates.sort_by_cached_key(|trip| self.cells.cost(flow, trip));
        } else {
            let first = self.rng.usize(..=candidates.len());
            candidates.rotate_left(first);
        }
        let mut trips = Vec::new();
        let mut taken = HashSet::new();
        for trip in candidates {
            let cells = self.cells.cells_of(flow, &trip);
            if cells.iter().all(|cell| !taken.contains(cell)) && self.steps <= STEPS {
                taken.extend(cells);
                trips.push(trip);
                if self.lateness(flow, &trips) == 0 {
                    return self.without_needless(flow, trips);
                }
            }
        }
        trips
    }

    fn without_needless(&mut self, flow: FlowId, mut trips: Vec<Trip>) -> Vec<Trip> {
        trips.sort_by_cached_key(|trip| self.cells.cost(flow, trip));
        for index in (0..trips.len()).rev() {
            let trip = trips.remove(index);
            if self.steps > STEPS || self.lateness(flow, &trips) > 0 {
                trips.insert(index, trip);
            }
        }
        trips
    }

    /// Whoever wrote the schedule meant its cells to be used: for more tries, and then more trips.
    fn use_spare_cells(&mut self, flow: FlowId, stop: &Stop) {
        let mut trips = self.release(flow);
        let mut tries = tries_of(&trips[0]);
        for hop in 0..tries.len() {
            while !stop.is_due()
                && let Some(longer) = self.with_one_more_try(flow, &trips, &tries, hop)
            {
                trips = longer;
                tries[hop] += 1;
            }
        }
        self.take(flow, trips);
        for trip in self.all_trips(flow, &tries) {
            if self.cells.most_users(flow, &trip) > 0 || self.steps > STEPS {
                continue;
            }
            let mut more = self.trips[flow].clone();
            more.push(trip.clone());
            if self.lateness(flow, &more) == 0 {
                self.cells.hold(flow, &trip, 1);
                self.trips[flow] = more;
            }
        }
        self.trips[flow].sort_unstable();
    }

    /// For a released flow. The new try comes after the hop's others, or at the source before them.
    fn with_one_more_try(
        &mut self,
        flow: FlowId,
        trips: &[Trip],
        tries: &[u32],
        hop: usize,
    ) -> Option<Vec<Trip>> {
        let route = &self.network.flows[flow].route;
        if tries[hop] >= self.cells.most_tries(route[hop]) {
            return None;
        }
        let mut tries = tries.to_vec();
        tries[hop] += 1;
        let starts = self.activations.of(route[0]);
        let mut longer = Vec::new();
        for trip in trips {
            let place = starts.partition_point(|&slot| u64::from(slot) < trip[0][0]);
            let earlier = starts[(place + starts.len() - 1) % starts.len()];
            let ways = [trip[0][0], earlier.into()].into_iter();
            let mut ways = ways.filter_map(|start| self.cells.trip_from(flow, start, &tries));
            if let Some(free) = ways.find(|trip| self.cells.most_users(flow, trip) == 0) {
                self.cells.hold(flow, &free, 1);
                longer.push(free);
            }
        }
        for trip in &longer {
            self.cells.hold(flow, trip, -1);
        }
        (longer.len() == trips.len() && self.lateness(flow, &longer) == 0).then_some(longer)
    }

    /// One for each cell of the first hop from which there is one, in order of time.
    fn all_trips(&mut self, flow: FlowId, tries: &[u32]) -> Vec<Trip> {
        let starts = self.activations.of(self.network.flows[flow].route[0]);
        self.steps += 10 * starts.len() * tries.iter().sum::<u32>() as usize;
        let trip_from = |&start: &u32| self.cells.trip_from(flow, start.into(), tries);
        starts.iter().filter_map(trip_from).collect()
    }

    /// The slots by which the flow misses its deadline. The most if the trips do not keep up, and
    /// nearly as many if they have too few tries.
    fn lateness(&mut self, id: FlowId, trips: &[Trip]) -> u64 {
        let network = self.network;
        let flow = &network.flows[id];
        let frame = self.activations.frame();
        self.steps += 100;
        let Some(queue) = TripQueue::new(trips, frame, &flow.source) else {
            return u64::MAX;
        };
        let tries = tries_of(&trips[0]);
        if reliability(network, &flow.route, &tries) < *network.required_reliability(flow) {
            return u64::MAX - 1;
        }
        let offset = match flow.cells.offset {
            Offset::Auto if frame > SHORT_FRAME => trips.iter().map(|trip| trip[0][0]).min(),
            _ => offset_of(flow, trips, frame),
        };
        self.steps += 100 * tries.len() + 10 * trips.len() + offset.map_or(0, |_| frame);
        let delay = queue.worst_delay(offset).slots;
        delay.saturating_sub(flow.deadline)
    }

    fn take(&mut self, flow: FlowId, trips: Vec<Trip>) {
        for trip in &trips {
            self.cells.hold(flow, trip, 1);
        }
        self.trips[flow] = trips;
    }

    fn release(&mut self, flow: FlowId) -> Vec<Trip> {
        let trips = std::mem::take(&mut self.trips[flow]);
        for trip in &trips {
            self.cells.hold(flow, trip, -1);
        }
        trips
    }
}
