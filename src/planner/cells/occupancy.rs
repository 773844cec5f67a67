//! Occupancy for negotiated congestion. A resource is a clique, or a link's queue, in one slot.
//! Trips may overlap on it. It costs its present overuse plus its history of overuse.

use super::channels::ChannelUse;
use super::itinerary::Itinerary;
use super::problem::Problem;
use super::row::Row;
use crate::model::{FlowId, LinkId};
use crate::planner::pool::Pool;

/// What it costs to share a resource that has no history. Each unit of history adds 1.
const OVERLAP_COST: f32 = 2.0;
/// The part of its history that a resource costs even while it is free, so that flows with other
/// choices leave a contested one alone.
const HISTORY_WEIGHT: f32 = 0.1;

/// One clique or queue in one slot.
#[derive(Clone, Copy, Default, PartialEq)]
struct Usage {
    holders: u16,
    /// How many moves have left it overused, less the decay.
    history: u16,
    /// The sum of the holders' flow indices. With one holder, it names that flow.
    flows: u32,
}

/// One trip of a flow, with the slot of each try.
#[derive(Clone, Copy)]
pub struct PlacedTrip<'a> {
    pub flow: FlowId,
    pub itinerary: &'a Itinerary,
    pub slots: &'a [i64],
}

pub struct Occupancy<'a> {
    problem: &'a Problem<'a>,
    pub frame: usize,
    /// The cliques, and then the links' queues.
    rows: Vec<Row<Usage>>,
    is_reserved: Vec<bool>,
    /// `None` until the verifier has run out of channels.
    pub channel_use: Option<ChannelUse<'a>>,
    /// By slot: how often its channels have run out.
    channel_history: Vec<u16>,
    /// The flows that may overlap. Of each overlap, at least one flow is here.
    pub suspects: Pool,
    /// The holders beyond the first, over all resources.
    pub overuse: usize,
    pub steps: u64,
}

impl<'a> Occupancy<'a> {
    pub fn new(problem: &'a Problem<'a>, frame: usize) -> Self {
        let network = problem.network;
        let mut is_reserved = vec![false; frame];
        for &slot in &network.reserved_slots {
            is_reserved[slot % frame] = true;
        }
        Self {
            problem,
            frame,
            rows: vec![Row::new(); problem.conflicts.clique_ids().len() + network.links.len()],
            is_reserved,
            channel_use: None,
            channel_history: vec![0; frame],
            suspects: Pool::new(network.flows.len()),
            overuse: 0,
            steps: 0,
        }
    }

    /// Returns what the trip's overlaps cost, and the channel of each cell if those are tracked.
    pub fn occupy(&mut self, trip: PlacedTrip) -> (f32, Vec<u8>) {
        let mut cost = 0.0;
        self.visit(trip, |usage, suspects, overuse| {
            cost += usage.cost();
            if usage.holders == 1 {
                suspects.set(usage.flows as usize, true);
            }
            if usage.holders > 0 {
                suspects.set(trip.flow.index(), true);
                *overuse += 1;
            }
            usage.holders += 1;
            usage.flows = usage.flows.wrapping_add(trip.flow.index() as u32);
        });
        let mut channels = Vec::new();
        if let Some(channel_use) = &mut self.channel_use {
            for (link, slot) in trip.cells(self.frame) {
                let channel = channel_use.free_channel(link, slot).unwrap_or_else(|| {
                    cost += OVERLAP_COST + f32::from(self.channel_history[slot]);
                    self.suspects.set(trip.flow.index(), true);
                    channel_use.any_channel(self.steps / 7 + slot as u64)
                });
                channel_use.tune(link, slot, channel, true);
                channels.push(channel);
            }
        }
        (cost, channels)
    }

    /// Returns what the trip's overlaps cost.
    pub fn release(&mut self, trip: PlacedTrip, channels: &[u8]) -> f32 {
        let mut cost = 0.0;
        self.visit(trip, |usage, _, overuse| {
            usage.holders -= 1;
            usage.flows = usage.flows.wrapping_sub(trip.flow.index() as u32);
            *overuse -= usize::from(usage.holders > 0);
            cost += usage.cost();
        });
        if let Some(channel_use) = &mut self.channel_use {
            for ((link, slot), &channel) in trip.cells(self.frame).zip(channels) {
                if channel_use.is_shared(link, slot, channel) {
                    cost += OVERLAP_COST + f32::from(self.channel_history[slot]);
                }
                channel_use.tune(link, slot, channel, false);
            }
        }
        cost
    }

    /// Whether the trip shares a resource. Each that it shares gets `added_history`.
    pub fn overlaps(&mut self, trip: PlacedTrip, channels: &[u8], added_history: u16) -> bool {
        let mut found = false;
        self.visit(trip, |usage, _, _| {
            if usage.holders > 1 {
                found = true;
                usage.history = usage.history.saturating_add(added_history);
            }
        });
        if let Some(channel_use) = &self.channel_use {
            for ((link, slot), &channel) in trip.cells(self.frame).zip(channels) {
                if channel_use.is_shared(link, slot, channel) {
                    found = true;
                    self.channel_history[slot] =
                        self.channel_history[slot].saturating_add(added_history);
                }
            }
        }
        found
    }

    /// Whether the trip would share no resource with those that are placed.
    pub fn is_free(&mut self, trip: PlacedTrip) -> bool {
        let mut is_free = true;
        self.visit(trip, |usage, _, _| is_free &= usage.holders == 0);
        if let Some(channel_use) = &self.channel_use {
            let mut cells = trip.cells(self.frame);
            is_free &= cells.all(|(link, slot)| channel_use.free_channel(link, slot).is_some());
        }
        is_free
    }

    /// Shrinks every history cost by a quarter. Visits every resource that has been held.
    pub fn decay_history(&mut self) {
        let decay = |history: &mut u16| *history -= history.div_ceil(4);
        let mut visited = 0;
        for row in &mut self.rows {
            visited += row.len();
            row.change_all(|usage| decay(&mut usage.history));
        }
        for history in &mut self.channel_history {
            decay(history);
        }
        self.steps += visited as u64 / 2;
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
        if let Some(channel_use) = &self.channel_use {
            for_each_lap(self.frame, from, costs, |first, costs| {
                channel_use.visit_full(link, first..first + costs.len(), |slot| {
                    costs[slot - first] += OVERLAP_COST + f32::from(self.channel_history[slot]);
                });
            });
        }
    }

    /// Adds what waiting in this link's queue costs in each slot from `from` on.
    pub fn add_costs_of_queue(&self, link: LinkId, from: i64, costs: &mut [f32]) {
        self.add_costs(self.queue_row(link), from, costs);
    }

    /// Whether the trip is on the air in a reserved slot.
    pub fn uses_reserved_slot(&self, trip: PlacedTrip) -> bool {
        let links = &self.problem.network.links;
        let mut cells = trip.cells(self.frame);
        cells.any(|(link, slot)| self.is_reserved[slot] && !links[link].wired)
    }

    fn add_costs(&self, row: usize, from: i64, costs: &mut [f32]) {
        for_each_lap(self.frame, from, costs, |first, costs| {
            self.rows[row].add_costs(first, costs, Usage::cost);
        });
    }

    fn queue_row(&self, link: LinkId) -> usize {
        self.problem.conflicts.clique_ids().len() + link.index()
    }

    /// Each resource that the trip holds: its cliques in its tries, and each queue from the slot
    /// after the first try of the hop before through its own last try.
    fn visit(
        &mut self,
        trip: PlacedTrip,
        mut visit: impl FnMut(&mut Usage, &mut Pool, &mut usize),
    ) {
        let frame = self.frame;
        let mut slots = trip.slots;
        let mut queued_from = slots[0];
        for (&link, &tries) in trip.itinerary.route.iter().zip(&trip.itinerary.tries) {
            let (own, later) = slots.split_at(tries as usize);
            let queue = self.queue_row(link);
            let mut hold = |row: usize, slot: i64| {
                visit(
                    self.rows[row].at(slot.rem_euclid(frame as i64) as usize, frame),
                    &mut self.suspects,
                    &mut self.overuse,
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

/// Splits the costs of the slots from `from` on wherever a frame ends. `visit` gets each part, with
/// its first slot in the frame.
fn for_each_lap(frame: usize, from: i64, mut costs: &mut [f32], visit: impl Fn(usize, &mut [f32])) {
    let mut first = from.rem_euclid(frame as i64) as usize;
    while !costs.is_empty() {
        let (now, later) = costs.split_at_mut(costs.len().min(frame - first));
        visit(first, now);
        costs = later;
        first = 0;
    }
}

impl Usage {
    /// What it costs to become one more holder.
    fn cost(self) -> f32 {
        let history = f32::from(self.history);
        f32::from(self.holders) * (OVERLAP_COST + history) + HISTORY_WEIGHT * history
    }
}

impl PlacedTrip<'_> {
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
