//! The cells of a given schedule: the trips that they allow, and how much each cell is in demand.

use crate::model::{Activations, FlowId, LinkId, Network, Trip};

#[derive(Clone, Copy, Default)]
struct Usage {
    trips: i32,
    /// The rounds after which it was shared.
    history: i32,
}

pub struct GivenCells<'a> {
    network: &'a Network,
    activations: &'a Activations,
    /// For each link, of each of its cells.
    usage: Vec<Vec<Usage>>,
}

impl<'a> GivenCells<'a> {
    pub fn new(network: &'a Network, activations: &'a Activations) -> Self {
        let cells_of = |link| vec![Usage::default(); activations.of(link).len()];
        Self {
            network,
            activations,
            usage: network.link_ids().map(cells_of).collect(),
        }
    }

    /// Makes each cell that is shared dearer from now on. Returns the number of all cells.
    pub fn raise_prices(&mut self) -> usize {
        let mut cells = 0;
        for cell in self.usage.iter_mut().flatten() {
            cell.history += i32::from(cell.trips > 1);
            cells += 1;
        }
        cells
    }

    /// Each hop takes the first cells of its link after the first try of the hop before. `None` if
    /// one of them comes before that hop's last try, or if a hop would use a cell twice.
    pub fn trip_from(&self, flow: FlowId, start: u64, tries: &[u32]) -> Option<Trip> {
        let frame = self.activations.frame() as u64;
        let mut trip = Trip::new();
        let (mut queued, mut ready) = (start, start);
        for (&link, &tries) in self.network.flows[flow].route.iter().zip(tries) {
            let cells = self.activations.of(link);
            if tries as usize > cells.len() {
                return None;
            }
            let first = cells.partition_point(|&slot| u64::from(slot) < queued % frame);
            let slot_of = |place: usize| {
                let frames = queued / frame + (place / cells.len()) as u64;
                frames * frame + u64::from(cells[place % cells.len()])
            };
            let slots: Vec<u64> = (first..first + tries as usize).map(slot_of).collect();
            if *slots.first()? < ready {
                return None;
            }
            (queued, ready) = (slots.first()? + 1, slots.last()? + 1);
            trip.push(slots);
        }
        Some(trip)
    }

    pub fn most_tries(&self, link: LinkId) -> u32 {
        let cells = self.activations.of(link).len() as u32;
        cells.min(self.network.cells.max_tries)
    }

    pub fn most_users(&self, flow: FlowId, trip: &Trip) -> i32 {
        let cells = self.cells_of(flow, trip).into_iter();
        let users = cells.map(|(link, place)| self.usage[link][place].trips);
        users.max().unwrap_or(0)
    }

    /// A cell costs 1, and more for its history and its other users.
    pub fn cost(&self, flow: FlowId, trip: &Trip) -> i64 {
        const PRICE_OF_SHARING: i32 = 8;
        let mut cost = 0;
        for (link, place) in self.cells_of(flow, trip) {
            let Usage { trips, history } = self.usage[link][place];
            cost += i64::from(1 + history) * i64::from(1 + PRICE_OF_SHARING * trips);
        }
        cost
    }

    pub fn hold(&mut self, flow: FlowId, trip: &Trip, change: i32) {
        for (link, place) in self.cells_of(flow, trip) {
            self.usage[link][place].trips += change;
        }
    }

    /// Each as its link, and its place among that link's cells.
    pub fn cells_of(&self, flow: FlowId, trip: &Trip) -> Vec<(LinkId, usize)> {
        let frame = self.activations.frame() as u64;
        let mut cells = Vec::new();
        for (&link, slots) in self.network.flows[flow].route.iter().zip(trip) {
            for slot in slots {
                let place = self
                    .activations
                    .of(link)
                    .binary_search(&((slot % frame) as u32));
                cells.extend(place.map(|place| (link, place)));
            }
        }
        cells
    }
}
