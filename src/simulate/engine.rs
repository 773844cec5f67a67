//! Traffic through queues, from one event to the next. Slots in which nothing moves cost nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::arrivals::{Arrival, Arrivals};
use super::ledger::{Ledger, Tally};
use super::queue::{Piece, Queue};
use super::service::Layout;
use crate::model::Rational;

/// Arrivals on their way at once. Only queues that grow for ever come near it.
pub const MOST_IN_FLIGHT: usize = 1_000_000;
/// Packets of one flow, with room to spare in a `u64`.
const MOST_PACKETS: u64 = 1 << 62;

/// Packets of one flow that came in one slot, and are still on their way.
pub struct Waiting {
    /// The flow's place in the run.
    pub flow: usize,
    pub arrival: u64,
    pub packets: u64,
}

/// What a run drives: the queues of either service, with the traffic in them.
pub trait Player {
    /// The work so far: arrivals, and what was sent.
    fn steps(&self) -> u64;

    /// The slots in which the flow at this place has sent.
    fn sendings(&self, flow: usize) -> u64;

    /// More traffic would not fit in memory, or in the counts.
    fn is_full(&self) -> bool;

    /// No more packets arrive. Those in the queues go on.
    fn silence_sources(&mut self);

    /// The next slot in which anything happens.
    fn next_slot(&self) -> Option<u64>;

    /// Plays [`Self::next_slot`]: packets arrive, links send, and what they sent moves on.
    fn play(&mut self, slot: u64);

    fn all_waiting(&self) -> Vec<Waiting>;

    fn into_tallies(self) -> Vec<Tally>;
}

struct Flow {
    arrivals: Arrivals,
    next: Arrival,
    /// The slots in which it has sent.
    sendings: u64,
    path: Vec<usize>,
    ledger: Ledger,
}

/// A flow's next arrival. Those of one slot join a shared queue in the order of their lots.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    slot: u64,
    lot: u32,
    flow: usize,
}

/// A queue's next sending. Each queue that holds traffic and can send has exactly one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    slot: u64,
    queue: usize,
}

pub struct Engine<'a> {
    queues: Vec<Queue<'a>>,
    flows: Vec<Flow>,
    dues: BinaryHeap<Reverse<Due>>,
    turns: BinaryHeap<Reverse<Turn>>,
    lots: Rng,
    /// What the links have sent in this slot.
    in_the_air: Vec<Piece>,
    in_flight: usize,
    has_too_many_packets: bool,
    steps: u64,
}

impl<'a> Engine<'a> {
    /// `sources` has one entry for each path of the layout.
    pub fn new(layout: Layout<'a>, sources: Vec<Arrivals>, lots: Rng) -> Self {
        let mut engine = Self {
            queues: layout.queues,
            flows: Vec::new(),
            dues: BinaryHeap::new(),
            turns: BinaryHeap::new(),
            lots,
            in_the_air: Vec::new(),
            in_flight: 0,
            has_too_many_packets: false,
            steps: 0,
        };
        for (mut arrivals, path) in sources.into_iter().zip(layout.paths) {
            engine.flows.push(Flow {
                next: arrivals.draw(),
                arrivals,
                sendings: 0,
                ledger: Ledger::new(path.len()),
                path,
            });
            engine.await_arrival(engine.flows.len() - 1);
        }
        engine
    }

    fn arrive(&mut self, index: usize, slot: u64) {
        let flow = &mut self.flows[index];
        let arrival = std::mem::replace(&mut flow.next, flow.arrivals.draw());
        let piece = Piece {
            flow: index,
            hop: 0,
            amount: &arrival.size * Rational::from(arrival.batches),
        };
        flow.ledger.send(arrival);
        flow.sendings += 1;
        self.has_too_many_packets |= flow.ledger.tally.sent >= MOST_PACKETS;
        self.in_flight += 1;
        self.steps += 1;
        self.enqueue(piece, slot);
        self.await_arrival(index);
    }

    /// The far end of a link gets a piece that was sent in `slot`.
    fn receive(&mut self, mut piece: Piece, slot: u64) {
        self.steps += 1;
        let flow = &mut self.flows[piece.flow];
        piece.hop += 1;
        if piece.hop < flow.path.len() {
            return self.enqueue(piece, slot + 1);
        }
        self.in_flight -= flow.ledger.arrivals_in_flight();
        flow.ledger.deliver(&piece.amount, slot);
        self.in_flight += flow.ledger.arrivals_in_flight();
    }

    /// The piece can be sent from `slot` on.
    fn enqueue(&mut self, piece: Piece, slot: u64) {
        let flow = &mut self.flows[piece.flow];
        let hop = piece.hop;
        let index = flow.path[hop];
        let queue = &mut self.queues[index];
        let was_empty = queue.is_empty();
        queue.push(piece);
        flow.ledger.note_queue(hop, queue.length());
        if was_empty {
            self.await_turn(index, slot);
        }
    }

    fn await_arrival(&mut self, flow: usize) {
        self.dues.push(Reverse(Due {
            slot: self.flows[flow].next.slot,
            lot: self.lots.u32(..),
            flow,
        }));
    }

    fn await_turn(&mut self, queue: usize, from: u64) {
        if let Some(slot) = self.queues[queue].next_turn(from) {
            self.turns.push(Reverse(Turn { slot, queue }));
        }
    }
}

impl Player for Engine<'_> {
    fn steps(&self) -> u64 {
        self.steps
    }

    fn sendings(&self, flow: usize) -> u64 {
        self.flows[flow].sendings
    }

    fn is_full(&self) -> bool {
        self.in_flight >= MOST_IN_FLIGHT || self.has_too_many_packets
    }

    fn silence_sources(&mut self) {
        self.dues.clear();
    }

    fn next_slot(&self) -> Option<u64> {
        let arrival = self.dues.peek().map(|due| due.0.slot);
        let turn = self.turns.peek().map(|turn| turn.0.slot);
        arrival.into_iter().chain(turn).min()
    }

    fn play(&mut self, slot: u64) {
        while let Some(&Reverse(Due { flow, slot: at, .. })) = self.dues.peek()
            && at == slot
        {
            self.dues.pop();
            self.arrive(flow, slot);
        }

        let mut in_the_air = std::mem::take(&mut self.in_the_air);
        while let Some(&Reverse(Turn { queue, slot: at })) = self.turns.peek()
            && at == slot
        {
            self.turns.pop();
            self.queues[queue].send(&mut in_the_air);
            if !self.queues[queue].is_empty() {
                self.await_turn(queue, slot + 1);
            }
        }
        for piece in in_the_air.drain(..) {
            self.receive(piece, slot);
        }
        self.in_the_air = in_the_air;
    }

    fn all_waiting(&self) -> Vec<Waiting> {
        let mut all = Vec::new();
        for (index, flow) in self.flows.iter().enumerate() {
            for arrival in flow.ledger.in_flight() {
                all.push(Waiting {
                    flow: index,
                    arrival: arrival.slot,
                    packets: arrival.batches * arrival.packets_a_batch(),
                });
            }
        }
        all
    }

    fn into_tallies(self) -> Vec<Tally> {
        let flows = self.flows.into_iter();
        flows.map(|flow| flow.ledger.tally).collect()
    }
}
