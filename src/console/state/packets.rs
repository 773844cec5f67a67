//! One flow's packets along their trips, with seeded losses and retries.

use std::sync::Arc;

use fastrand::Rng;

use super::answer::MethodAnswer;
use crate::model::{FlowId, Rational, Source, Trip};

const MOST_PACKETS: usize = 2000;
/// The hops of all packets together, which leaves fewer packets to a long route.
const MOST_PASSAGES: usize = 50_000;
/// No packet after the first arrives later than this.
const LAST_SLOT: u64 = 1 << 40;

/// A packet's time at one hop.
pub struct Passage {
    /// The first slot in which it is in the hop's queue.
    pub ready: u64,
    /// The slots of the tries that it took. All but the last failed.
    pub tries: Vec<u64>,
    /// The last try failed too, so the packet is dropped.
    pub is_lost: bool,
}

impl Passage {
    pub fn last_slot(&self) -> u64 {
        self.tries.last().copied().unwrap_or(self.ready)
    }
}

pub struct Packet {
    pub arrival: u64,
    /// Up to the hop at which it is lost, if it is.
    pub passages: Vec<Passage>,
}

impl Packet {
    /// The slot in which it is delivered or dropped.
    pub fn end(&self) -> u64 {
        self.passages
            .last()
            .map_or(self.arrival, Passage::last_slot)
    }

    /// `None` if it is lost.
    pub fn delay(&self) -> Option<u64> {
        let is_lost = self.passages.last()?.is_lost;
        (!is_lost).then(|| self.end() - self.arrival + 1)
    }
}

/// Of the packets that have come to their end.
#[derive(Default)]
pub struct Tally {
    pub delivered: usize,
    pub lost: usize,
    pub retries: usize,
    pub longest_delay: u64,
}

/// A stretch of whole frames, which is played again when it is over.
pub struct Packets {
    pub answer: Arc<MethodAnswer>,
    pub flow: FlowId,
    /// In the order of arrival. There are none if the flow's trips cannot carry it.
    pub all: Vec<Packet>,
    slots: u64,
}

impl Packets {
    /// A timed flow starts at its offset, and any other at its worst moment. `None` without trips.
    pub fn new(answer: Arc<MethodAnswer>, id: FlowId) -> Option<Self> {
        let plan = answer.plan()?;
        let network = &answer.network;
        let flow = &network.flows[id];
        let frame = plan.frame() as u64;
        let trips = plan.trips(id)?;
        let mut all = Vec::new();
        // Only trips that are in shape, and keep up, have a delay.
        if plan.worst_delay(id).is_some() {
            let worst_start = || plan.worst_journey(id).map_or(0, |journey| journey.start);
            let start = trips.offset.unwrap_or_else(worst_start);
            let links = flow.route.iter().map(|&link| &network.links[link]);
            let pdrs: Vec<f64> = links.map(|link| link.pdr.to_f64()).collect();
            let mut random = Rng::with_seed(id.index() as u64);
            let mut departures = Departures::new(&trips.trips, frame);
            let most = (MOST_PASSAGES / pdrs.len()).clamp(1, MOST_PACKETS);
            for since_start in arrivals(&flow.source).take(most) {
                let arrival = start + since_start;
                let (trip, frame_start) = departures.take(arrival);
                all.push(travel(arrival, trip, frame_start, &pdrs, &mut random));
            }
        }
        let last = all.iter().map(Packet::end).max().unwrap_or(0);
        Some(Self {
            slots: (last + 1).next_multiple_of(frame),
            answer,
            flow: id,
            all,
        })
    }

    /// The slot of the stretch that stands for the playing one.
    pub fn slot(&self, playing: u64) -> u64 {
        playing % self.slots
    }

    /// Up to and with this slot of the stretch.
    pub fn tally(&self, slot: u64) -> Tally {
        let mut tally = Tally::default();
        for packet in self.all.iter().filter(|packet| packet.end() <= slot) {
            for passage in &packet.passages {
                tally.retries += passage.tries.len() - 1;
            }
            match packet.delay() {
                Some(delay) => {
                    tally.delivered += 1;
                    tally.longest_delay = tally.longest_delay.max(delay);
                }
                None => tally.lost += 1,
            }
        }
        tally
    }

    /// The slot in which the first of the slowest packets is delivered.
    pub fn worst_slot(&self) -> u64 {
        let slowest = self.all.iter().rev().max_by_key(|packet| packet.delay());
        slowest.map_or(0, Packet::end)
    }
}

/// The slot of each packet, from 0, if the source brings all that it may.
fn arrivals(source: &Source) -> impl Iterator<Item = u64> {
    let batch = source.batch.clone().unwrap_or(Rational::ONE);
    let period = &batch / &source.rate;
    let burst = source.burst.ceil_u64();
    let packets = batch.ceil_u64().max(1);
    let slot_of = move |packet: u64| {
        let batches_before = packet.saturating_sub(burst) / packets;
        (Rational::from(batches_before) * &period).floor_u64()
    };
    (0..).map(slot_of).take_while(|&slot| slot <= LAST_SLOT)
}

/// A flow's trips, frame after frame.
struct Departures<'t> {
    /// In the order of their starts.
    trips: Vec<&'t Trip>,
    frame: u64,
    /// Counted on through the frames.
    first_free: u64,
}

impl<'t> Departures<'t> {
    fn new(trips: &'t [Trip], frame: u64) -> Self {
        let mut trips: Vec<&Trip> = trips.iter().collect();
        trips.sort_by_key(|trip| trip[0][0]);
        Self {
            trips,
            frame,
            first_free: 0,
        }
    }

    /// The first free trip that starts in or after this slot, and the start of its frame.
    fn take(&mut self, slot: u64) -> (&'t Trip, u64) {
        let count = self.trips.len() as u64;
        let within = slot % self.frame;
        let missed = self.trips.partition_point(|trip| trip[0][0] < within) as u64;
        let taken = self.first_free.max(slot / self.frame * count + missed);
        self.first_free = taken + 1;
        (
            self.trips[(taken % count) as usize],
            taken / count * self.frame,
        )
    }
}

fn travel(arrival: u64, trip: &Trip, frame_start: u64, pdrs: &[f64], random: &mut Rng) -> Packet {
    let mut passages = Vec::new();
    let mut ready = arrival;
    for (slots, &pdr) in trip.iter().zip(pdrs) {
        let mut passage = Passage {
            ready,
            tries: Vec::new(),
            is_lost: true,
        };
        for slot in slots {
            passage.tries.push(frame_start + slot);
            if random.f64() < pdr {
                passage.is_lost = false;
                break;
            }
        }
        ready = passage.last_slot() + 1;
        let is_lost = passage.is_lost;
        passages.push(passage);
        if is_lost {
            break;
        }
    }
    Packet { arrival, passages }
}
