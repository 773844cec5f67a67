//! Who holds each clique and each link's queue in each slot. Trips may clash here, at a price that
//! grows where they keep doing so.

use super::channels::Spectrum;
use super::itinerary::Itinerary;
use super::problem::Problem;
use crate::model::{FlowId, LinkId};
use crate::planner::pool::Pool;

/// What a clash costs where there has been none.
const CLASH: f32 = 2.0;

/// The part of its history that a square costs even when it is free.
const MEMORY: f32 = 0.1;

/// One clique or queue in one slot.
#[derive(Clone, Copy, Default)]
struct Square {
    holders: u16,
    /// How often it has been fought over.
    history: u16,
    /// The holders' flows, summed: with one holder, that flow.
    flows: u32,
}

/// One trip on the board.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub flow: FlowId,
    pub itinerary: &'a Itinerary,
    pub slots: &'a [i64],
}

pub struct Board<'a> {
    problem: &'a Problem<'a>,
    pub frame: usize,
    /// The cliques, and then the links' queues. A row is empty until it is first held.
    rows: Vec<Vec<Square>>,
    is_reserved: Vec<bool>,
    /// `None` until the channels are seen to run out.
    pub spectrum: Option<Spectrum<'a>>,
    /// By slot: how often its channels have run out.
    jams: Vec<u16>,
    /// The flows that may be in a clash. Of each clash, at least one flow is here.
    pub suspects: Pool,
    /// The holders beyond the first, over all squares.
    pub clashes: usize,
    pub steps: u64,
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem<'a>, frame: usize) -> Self {
        let network = problem.network;
        let mut is_reserved = vec![false; frame];
        for &slot in &network.reserved_slots {
            is_reserved[slot % frame] = true;
        }
        Self {
            problem,
            frame,
            rows: vec![Vec::new(); problem.conflicts.clique_ids().len() + network.links.len()],
            is_reserved,
            spectrum: None,
            jams: vec![0; frame],
            suspects: Pool::new(network.flows.len()),
            clashes: 0,
            steps: 0,
        }
    }

    /// Returns what the trip's clashes cost, and the channel of each cell if those are followed.
    pub fn put(&mut self, piece: Piece) -> (f32, Vec<u8>) {
        let mut cost = 0.0;
        self.visit(piece, |square, suspects, clashes| {
            cost += square.cost();
            if square.holders == 1 {
                suspects.set(square.flows as usize, true);
            }
            if square.holders > 0 {
                suspects.set(piece.flow.index(), true);
                *clashes += 1;
            }
            square.holders += 1;
            square.flows = square.flows.wrapping_add(piece.flow.index() as u32);
        });
        let mut channels = Vec::new();
        if let Some(spectrum) = &mut self.spectrum {
            for (link, slot) in piece.cells(self.frame) {
                let channel = spectrum.free_channel(link, slot).unwrap_or_else(|| {
                    cost += CLASH + f32::from(self.jams[slot]);
                    self.suspects.set(piece.flow.index(), true);
                    spectrum.any_channel(self.steps / 7 + slot as u64)
                });
                spectrum.tune(link, slot, channel, 1);
                channels.push(channel);
            }
        }
        (cost, channels)
    }

    /// Returns what the trip's clashes cost.
    pub fn lift(&mut self, piece: Piece, channels: &[u8]) -> f32 {
        let mut cost = 0.0;
        self.visit(piece, |square, _, clashes| {
            square.holders -= 1;
            square.flows = square.flows.wrapping_sub(piece.flow.index() as u32);
            *clashes -= usize::from(square.holders > 0);
            cost += square.cost();
        });
        if let Some(spectrum) = &mut self.spectrum {
            for ((link, slot), &channel) in piece.cells(self.frame).zip(channels) {
                if spectrum.is_jammed(link, slot, channel) {
                    cost += CLASH + f32::from(self.jams[slot]);
                }
                spectrum.tune(link, slot, channel, -1);
            }
        }
        cost
    }

    /// Whether the trip is in a clash. The history of each grows by `growth`.
    pub fn clashes_of(&mut self, piece: Piece, channels: &[u8], growth: u16) -> bool {
        let mut found = false;
        self.visit(piece, |square, _, _| {
            if square.holders > 1 {
                found = true;
                square.history = square.history.saturating_add(growth);
            }
        });
        if let Some(spectrum) = &self.spectrum {
            for ((link, slot), &channel) in piece.cells(self.frame).zip(channels) {
                if spectrum.is_jammed(link, slot, channel) {
                    found = true;
                    self.jams[slot] = self.jams[slot].saturating_add(growth);
                }
            }
        }
        found
    }

    /// Lets all history fade by a quarter. Costs the board.
    pub fn forget(&mut self) {
        let histories = self
            .rows
            .iter_mut()
            .flatten()
            .map(|square| &mut square.history);
        for history in histories.chain(&mut self.jams) {
            *history -= history.div_ceil(4);
        }
        self.steps += self.size() as u64 / 2;
    }

    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// Adds what a try of this link costs in each slot from `from` on.
    pub fn add_costs_of_try(&self, link: LinkId, from: i64, costs: &mut [f32]) {
        for clique in self.problem.conflicts.cliques_of(link) {
            self.add_costs(clique.index(), from, costs);
        }
        if self.problem.network.links[link].wired {
            return;
        }
        let first = from.rem_euclid(self.frame as i64) as usize;
        for &reserved in &self.problem.network.reserved_slots {
            let ahead = (reserved + self.frame - first) % self.frame;
            for cost in costs.iter_mut().skip(ahead).step_by(self.frame) {
                *cost = f32::INFINITY;
            }
        }
        if let Some(spectrum) = &self.spectrum {
            for (cost, slot) in costs.iter_mut().zip((0..self.frame).cycle().skip(first)) {
                if spectrum.free_channel(link, slot).is_none() {
                    *cost += CLASH + f32::from(self.jams[slot]);
                }
            }
        }
    }

    /// Adds what waiting in this link's queue costs in each slot from `from` on.
    pub fn add_costs_of_queue(&self, link: LinkId, from: i64, costs: &mut [f32]) {
        self.add_costs(self.queue_row(link), from, costs);
    }

    /// Whether the trip is on the air in a reserved slot.
    pub fn is_barred(&self, piece: Piece) -> bool {
        let links = &self.problem.network.links;
        let mut cells = piece.cells(self.frame);
        cells.any(|(link, slot)| self.is_reserved[slot] && !links[link].wired)
    }

    fn add_costs(&self, row: usize, from: i64, mut costs: &mut [f32]) {
        let row = &self.rows[row];
        let mut first = from.rem_euclid(self.frame as i64) as usize;
        while !row.is_empty() && !costs.is_empty() {
            let (now, later) = costs.split_at_mut(costs.len().min(self.frame - first));
            for (cost, square) in now.iter_mut().zip(&row[first..]) {
                *cost += square.cost();
            }
            costs = later;
            first = 0;
        }
    }

    fn queue_row(&self, link: LinkId) -> usize {
        self.problem.conflicts.clique_ids().len() + link.index()
    }

    /// Each square that the trip holds: its cliques in its tries, and each queue from the slot
    /// after the first try of the hop before through its own last try.
    fn visit(&mut self, piece: Piece, mut visit: impl FnMut(&mut Square, &mut Pool, &mut usize)) {
        let frame = self.frame;
        let mut slots = piece.slots;
        let mut queued_from = slots[0];
        for (&link, &tries) in piece.itinerary.route.iter().zip(&piece.itinerary.tries) {
            let (own, later) = slots.split_at(tries as usize);
            let queue = self.queue_row(link);
            let mut hold = |row: usize, slot: i64| {
                let row = &mut self.rows[row];
                row.resize(frame, Square::default());
                visit(
                    &mut row[slot.rem_euclid(frame as i64) as usize],
                    &mut self.suspects,
                    &mut self.clashes,
                );
                self.steps += 2;
            };
            for clique in self.problem.conflicts.cliques_of(link) {
                for &slot in own {
                    hold(clique.index(), slot);
                }
            }
            for slot in queued_from..=own[own.len() - 1] {
                hold(queue, slot);
            }
            queued_from = own[0] + 1;
            slots = later;
        }
    }
}

impl Square {
    /// What it costs to become one more holder.
    fn cost(self) -> f32 {
        let history = f32::from(self.history);
        f32::from(self.holders) * (CLASH + history) + MEMORY * history
    }
}

impl Piece<'_> {
    /// The link and the slot of the frame of each try.
    pub fn cells(&self, frame: usize) -> impl Iterator<Item = (LinkId, usize)> {
        let hops = self.itinerary.route.iter().zip(&self.itinerary.tries);
        let links = hops.flat_map(|(&link, &tries)| std::iter::repeat_n(link, tries as usize));
        links.zip(
            self.slots
                .iter()
                .map(move |slot| slot.rem_euclid(frame as i64) as usize),
        )
    }
}
