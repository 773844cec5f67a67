//! One flow's simulated packets, to be played slot by slot.

use std::sync::Arc;

use super::answer::MethodAnswer;
use crate::model::{FlowId, Stop};
use crate::report::simulation::service;
use crate::simulate::{PlayedPacket, Recording};

const MOST_PACKETS: usize = 2000;
/// The hops of all packets together, which leaves fewer packets to a long route.
const MOST_PASSAGES: usize = 50_000;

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
    pub all: Vec<PlayedPacket>,
    slots: u64,
}

impl Packets {
    /// A timed flow starts at its offset, and any other at its worst moment. `None` without trips.
    pub fn new(answer: Arc<MethodAnswer>, id: FlowId, stop: &Stop) -> Option<Self> {
        let plan = answer.plan()?;
        let frame = plan.frame() as u64;
        let trips = plan.trips(id)?;
        let mut all = Vec::new();
        // Only trips that are in shape, and keep up, have a delay.
        if plan.worst_delay(id).is_some() {
            let worst_start = || plan.worst_journey(id).map_or(0, |journey| journey.start);
            let recording = Recording {
                flow: id,
                start: trips.offset.unwrap_or_else(worst_start),
                packets: (MOST_PASSAGES / plan.path(id).route().len()).clamp(1, MOST_PACKETS),
                // In a guaranteed plan no two packets meet, so the others change nothing.
                is_alone: answer.is_guaranteed(),
            };
            all = recording.play(&service(plan), stop);
        }
        let last = all.iter().map(PlayedPacket::end).max().unwrap_or(0);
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
        slowest.map_or(0, PlayedPacket::end)
    }
}
