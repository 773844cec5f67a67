//! One flow's books: what was sent, what is on its way, and what arrived when.

use std::collections::VecDeque;

use super::arrivals::Arrival;
use super::delays::Delays;
use crate::model::Rational;

/// What became of a flow's packets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub sent: u64,
    /// Under cells, the packets that used up a hop's tries.
    pub lost: u64,
    /// Of the unfinished packets, those whose deadline had not passed.
    pub not_yet_due: u64,
    /// Under cells, the tries made at each hop.
    pub tries: Vec<u64>,
    pub delays: Delays,
    /// For each hop, the longest queue that the flow joined there, in packets, with its own.
    pub queues: Vec<Rational>,
}

impl Tally {
    pub fn arrived(&self) -> u64 {
        self.delays.packets()
    }

    /// The packets that were still in a queue when the run gave up on them.
    pub fn unfinished(&self) -> u64 {
        self.sent - self.arrived() - self.lost
    }

    /// The packets of which the run can tell whether they were on time.
    pub fn decided(&self) -> u64 {
        self.sent - self.not_yet_due
    }

    pub fn greatest_queue(&self) -> Rational {
        self.queues.iter().max().cloned().unwrap_or_default()
    }
}

/// A flow's traffic stays in order, so the amount that has left the last hop tells which batches
/// are through.
pub struct Ledger {
    pub tally: Tally,
    /// Oldest first.
    in_flight: VecDeque<Arrival>,
    /// How much of the oldest batch is through.
    through: Rational,
}

impl Ledger {
    pub fn new(hops: usize) -> Self {
        Self {
            tally: Tally {
                queues: vec![Rational::ZERO; hops],
                ..Tally::default()
            },
            in_flight: VecDeque::new(),
            through: Rational::ZERO,
        }
    }

    pub fn arrivals_in_flight(&self) -> usize {
        self.in_flight.len()
    }

    pub fn in_flight(&self) -> impl Iterator<Item = &Arrival> {
        self.in_flight.iter()
    }

    pub fn send(&mut self, arrival: Arrival) {
        self.tally.sent += arrival.batches * arrival.packets_a_batch();
        self.in_flight.push_back(arrival);
    }

    pub fn note_queue(&mut self, hop: usize, length: &Rational) {
        if *length > self.tally.queues[hop] {
            self.tally.queues[hop] = length.clone();
        }
    }

    /// The last hop sent `amount` in `slot`. A batch is delivered when the last of it is.
    pub fn deliver(&mut self, amount: &Rational, slot: u64) {
        self.through += amount;
        while let Some(oldest) = self.in_flight.front_mut()
            && self.through >= oldest.size
        {
            let batches = (&self.through / &oldest.size).floor_u64();
            let batches = batches.min(oldest.batches);
            self.through -= &(&oldest.size * Rational::from(batches));
            let delay = slot - oldest.slot + 1;
            let packets = batches * oldest.packets_a_batch();
            self.tally.delays.add(delay, packets);
            oldest.batches -= batches;
            if oldest.batches == 0 {
                self.in_flight.pop_front();
            }
        }
    }
}
