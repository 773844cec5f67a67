//! All flows on a stock stack: a link's cell carries whichever packet is first in its queue.
//!
//! Nothing tells a cell whose trip it is in. So if the verifier let two packets meet, one of them
//! would be late here.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::queue::{Packet, Queue};
use crate::model::{FlowId, Rational};
use crate::simulate::arrivals::{Arrival, Arrivals, rng_of};
use crate::simulate::engine::{MOST_IN_FLIGHT, Player, Waiting};
use crate::simulate::ledger::Tally;
use crate::simulate::service::{Queueing, Service};

/// What came of one try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The packet is in the next hop's queue.
    Crossed,
    /// It crossed its last hop, after so many slots.
    Delivered(u64),
    /// It stays for another try.
    Failed,
    /// It failed, and that was its last try at this hop.
    Dropped,
}

pub struct Attempt {
    pub packet: Packet,
    /// Counted from 1 at each hop.
    pub number: u32,
    pub fate: Fate,
}

/// Within a slot, events happen in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// Packets of one slot join a link's queue in the order of their lots.
    Arrival { lot: u32, flow: usize },
    /// A source's queue lets one packet go.
    Trip { queue: usize },
    /// A link's queue sends.
    Cell { queue: usize },
}

struct Hop {
    queue: usize,
    pdr: f64,
    tries: u32,
    /// The flow's packets that wait for this hop, with those held for a trip.
    waiting: u64,
    longest_queue: u64,
}

struct Flow {
    arrivals: Arrivals,
    next: Arrival,
    /// Packets that come on top of the next arrival.
    burst_to_come: u64,
    losses: Rng,
    /// The queue that its packets join first: its own if they are held for trips.
    entrance: usize,
    hops: Vec<Hop>,
    sendings: u64,
    tally: Tally,
}

pub struct Radios {
    /// Those of the links, and then those of the sources.
    queues: Vec<Queue>,
    links: usize,
    flows: Vec<Flow>,
    /// A queue that holds packets and has turns is in exactly one event.
    events: BinaryHeap<Reverse<(u64, Event)>>,
    lots: Rng,
    /// Of the last slot played.
    tries: Vec<Attempt>,
    runs_queued: usize,
    steps: u64,
}

impl Radios {
    pub fn new(service: &Service, queueing: Queueing, seed: u64) -> Self {
        let cells = service.active.iter().cloned();
        let mut radios = Self {
            queues: cells
                .map(|slots| Queue::new(slots, service.frame))
                .collect(),
            links: service.active.len(),
            flows: Vec::new(),
            events: BinaryHeap::new(),
            lots: Rng::with_seed(seed),
            tries: Vec::new(),
            runs_queued: 0,
            steps: 0,
        };
        for id in service.network.flow_ids() {
            let mut flow = Flow::new(service, id, seed);
            if queueing == Queueing::Sliced {
                flow.entrance = radios.queues.len();
                let starts = trip_starts(service, id);
                radios.queues.push(Queue::new(starts, service.frame));
            }
            radios.flows.push(flow);
            radios.await_arrival(id.index());
        }
        radios
    }

    /// In place of its random traffic, the flow brings its burst and a batch in slot `start`, and
    /// a batch in each period from then on. Call it before any slot is played.
    pub fn send_greedily(&mut self, service: &Service, id: FlowId, start: u64) {
        let index = id.index();
        let is_its_arrival =
            |event: &Event| matches!(event, Event::Arrival { flow, .. } if *flow == index);
        self.events
            .retain(|Reverse((_, event))| !is_its_arrival(event));
        let source = service.network.flows[id].source.for_cells();
        let flow = &mut self.flows[index];
        flow.burst_to_come = source.burst.floor_u64();
        flow.arrivals = Arrivals::new(
            &source.with_burst(Rational::ZERO),
            service.frame,
            flow.losses.fork(),
        );
        flow.arrivals.keep_to_offset(start);
        flow.next = flow.arrivals.draw();
        self.await_arrival(index);
    }

    /// For each hop, the flow's packets that wait for it.
    pub fn waiting(&self, flow: FlowId) -> impl Iterator<Item = u64> {
        self.flows[flow.index()].hops.iter().map(|hop| hop.waiting)
    }

    /// The first half of a slot: packets arrive, and trips start.
    pub fn admit(&mut self, slot: u64) {
        while let Some(&Reverse((at, event))) = self.events.peek()
            && at == slot
        {
            match event {
                Event::Arrival { flow, .. } => {
                    self.events.pop();
                    self.arrive(flow, slot);
                }
                Event::Trip { queue } => {
                    self.events.pop();
                    self.start_trip(queue, slot);
                }
                Event::Cell { .. } => return,
            }
        }
    }

    /// The second half: each cell with a packet makes a try, and what crossed moves on.
    pub fn transmit(&mut self, slot: u64) -> &[Attempt] {
        let mut tries = std::mem::take(&mut self.tries);
        tries.clear();
        while let Some(&Reverse((at, Event::Cell { queue }))) = self.events.peek()
            && at == slot
        {
            self.events.pop();
            tries.extend(self.try_head(queue, slot));
            self.await_turn(queue, slot + 1);
        }
        for attempt in &tries {
            if attempt.fate == Fate::Crossed {
                let Packet { flow, hop, .. } = attempt.packet;
                let next = &mut self.flows[flow].hops[hop + 1];
                next.waiting += 1;
                let queue = next.queue;
                let packet = Packet {
                    hop: hop + 1,
                    ..attempt.packet
                };
                self.enqueue(queue, packet, 1, slot + 1);
            }
        }
        self.tries = tries;
        &self.tries
    }

    fn arrive(&mut self, index: usize, slot: u64) {
        let flow = &mut self.flows[index];
        let arrival = std::mem::replace(&mut flow.next, flow.arrivals.draw());
        let copies =
            arrival.batches * arrival.packets_a_batch() + std::mem::take(&mut flow.burst_to_come);
        flow.tally.sent += copies;
        flow.sendings += 1;
        flow.hops[0].waiting += copies;
        let entrance = flow.entrance;
        let packet = Packet {
            flow: index,
            hop: 0,
            arrival: slot,
        };
        self.steps += 1;
        self.enqueue(entrance, packet, copies, slot);
        self.await_arrival(index);
    }

    fn start_trip(&mut self, held: usize, slot: u64) {
        let Some(packet) = self.queues[held].head() else {
            return;
        };
        self.remove_head(held);
        self.await_turn(held, slot + 1);
        // Without a step here, packets for a link that never sends could be let go for ever.
        self.steps += 1;
        self.enqueue(self.flows[packet.flow].hops[0].queue, packet, 1, slot);
    }

    fn try_head(&mut self, index: usize, slot: u64) -> Option<Attempt> {
        let queue = &mut self.queues[index];
        let packet = queue.head()?;
        queue.tries_of_head += 1;
        let number = queue.tries_of_head;
        let fate = self.flows[packet.flow].draw_fate(packet, number, slot);
        if fate != Fate::Failed {
            self.remove_head(index);
        }
        self.steps += 1;
        Some(Attempt {
            packet,
            number,
            fate,
        })
    }

    /// The packets can leave from `slot` on.
    fn enqueue(&mut self, index: usize, packet: Packet, copies: u64, slot: u64) {
        let queue = &mut self.queues[index];
        let was_empty = queue.length() == 0;
        queue.push(packet, copies);
        self.runs_queued += 1;
        let hop = &mut self.flows[packet.flow].hops[packet.hop];
        hop.longest_queue = hop.longest_queue.max(queue.length()).max(hop.waiting);
        if was_empty {
            self.await_turn(index, slot);
        }
    }

    fn remove_head(&mut self, index: usize) {
        let queue = &mut self.queues[index];
        self.runs_queued -= queue.runs();
        queue.remove_head();
        self.runs_queued += queue.runs();
    }

    fn await_arrival(&mut self, flow: usize) {
        let lot = self.lots.u32(..);
        let slot = self.flows[flow].next.slot;
        self.events
            .push(Reverse((slot, Event::Arrival { lot, flow })));
    }

    fn await_turn(&mut self, queue: usize, from: u64) {
        if self.queues[queue].length() == 0 {
            return;
        }
        let event = if queue < self.links {
            Event::Cell { queue }
        } else {
            Event::Trip { queue }
        };
        if let Some(slot) = self.queues[queue].next_turn(from) {
            self.events.push(Reverse((slot, event)));
        }
    }
}

impl Player for Radios {
    fn steps(&self) -> u64 {
        self.steps
    }

    fn sendings(&self, flow: usize) -> u64 {
        self.flows[flow].sendings
    }

    /// No run has more than 10^12 packets, so this keeps the counts within a `u64` too.
    fn is_full(&self) -> bool {
        self.runs_queued >= MOST_IN_FLIGHT
    }

    fn silence_sources(&mut self) {
        self.events
            .retain(|Reverse((_, event))| !matches!(event, Event::Arrival { .. }));
    }

    fn next_slot(&self) -> Option<u64> {
        self.events.peek().map(|Reverse((slot, _))| *slot)
    }

    fn play(&mut self, slot: u64) {
        self.admit(slot);
        self.transmit(slot);
    }

    fn all_waiting(&self) -> Vec<Waiting> {
        let runs = self.queues.iter().flat_map(Queue::packets);
        let waiting = |&(packet, copies): &(Packet, u64)| Waiting {
            flow: packet.flow,
            arrival: packet.arrival,
            packets: copies,
        };
        runs.map(waiting).collect()
    }

    fn into_tallies(self) -> Vec<Tally> {
        let tally_of = |flow: Flow| Tally {
            queues: flow
                .hops
                .iter()
                .map(|hop| hop.longest_queue.into())
                .collect(),
            ..flow.tally
        };
        self.flows.into_iter().map(tally_of).collect()
    }
}

impl Flow {
    fn new(service: &Service, id: FlowId, seed: u64) -> Self {
        let network = service.network;
        let flow = &network.flows[id];
        let trips = service.trips(id);
        let tries = trips.map(|trips| trips.tries()).unwrap_or_default();
        let mut hops = Vec::new();
        for (hop, &link) in flow.route.iter().enumerate() {
            // A broken plan may give a hop no tries, or more than the radios make.
            let planned = tries.get(hop).copied().unwrap_or(1);
            hops.push(Hop {
                queue: link.index(),
                pdr: network.links[link].losses.pdr().to_f64(),
                tries: planned.min(network.cells.max_tries),
                waiting: 0,
                longest_queue: 0,
            });
        }

        let mut rng = rng_of(&flow.name, seed);
        let losses = rng.fork();
        let mut arrivals = Arrivals::new(&flow.source.for_cells(), service.frame, rng);
        if let Some(offset) = trips.and_then(|trips| trips.offset) {
            arrivals.keep_to_offset(offset);
        }
        Self {
            next: arrivals.draw(),
            burst_to_come: 0,
            arrivals,
            losses,
            entrance: hops[0].queue,
            sendings: 0,
            tally: Tally {
                tries: vec![0; hops.len()],
                ..Tally::default()
            },
            hops,
        }
    }

    /// Makes a packet's try with this `number` at its hop, and keeps the books.
    fn draw_fate(&mut self, packet: Packet, number: u32, slot: u64) -> Fate {
        let is_last_hop = packet.hop + 1 == self.hops.len();
        let hop = &mut self.hops[packet.hop];
        self.tally.tries[packet.hop] += 1;
        let has_crossed = self.losses.f64() < hop.pdr;
        if !has_crossed && number < hop.tries {
            return Fate::Failed;
        }
        hop.waiting -= 1;
        if !has_crossed {
            self.tally.lost += 1;
            return Fate::Dropped;
        }
        if !is_last_hop {
            return Fate::Crossed;
        }
        let delay = slot - packet.arrival + 1;
        self.tally.delays.add(delay, 1);
        Fate::Delivered(delay)
    }
}

fn trip_starts(service: &Service, flow: FlowId) -> Vec<u64> {
    let trips = service.trips(flow).into_iter().flat_map(|all| &all.trips);
    let starts = trips.filter_map(|trip| trip.first()?.first());
    starts.map(|start| start % service.frame).collect()
}
