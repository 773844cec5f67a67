//! The way of each of one flow's packets, hop by hop.

use std::collections::VecDeque;

use super::radios::{Fate, Radios};
use crate::model::{FlowId, Stop};
use crate::simulate::arrivals::check_counts;
use crate::simulate::engine::Player;
use crate::simulate::service::{Queueing, Service};

/// A recording ends after so many steps of all flows, or with this slot.
const MOST_STEPS: u64 = 5_000_000;
const LAST_SLOT: u64 = 1 << 40;

/// A run in which one flow brings all that it may, from the slot `start` on.
pub struct Recording {
    pub flow: FlowId,
    pub start: u64,
    /// The most that are followed.
    pub packets: usize,
    /// The other flows send nothing.
    pub is_alone: bool,
}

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

pub struct PlayedPacket {
    pub arrival: u64,
    /// Up to the hop at which it is lost, if it is.
    pub passages: Vec<Passage>,
}

impl PlayedPacket {
    /// The slot in which it is delivered or dropped.
    pub fn end(&self) -> u64 {
        self.passages
            .last()
            .map_or(self.arrival, Passage::last_slot)
    }

    fn add_try(&mut self, hop: usize, slot: u64, fate: Fate) {
        if self.passages.len() == hop {
            self.passages.push(Passage {
                ready: if hop == 0 {
                    self.arrival
                } else {
                    self.end() + 1
                },
                tries: Vec::new(),
                is_lost: false,
            });
        }
        self.passages[hop].tries.push(slot);
        self.passages[hop].is_lost = fate == Fate::Dropped;
    }

    /// `None` if it is lost.
    pub fn delay(&self) -> Option<u64> {
        let is_lost = self.passages.last()?.is_lost;
        (!is_lost).then(|| self.end() - self.arrival + 1)
    }
}

impl Recording {
    /// The packets that came to their end, in the order of arrival. It is the same on every run.
    pub fn play(&self, service: &Service, stop: &Stop) -> Vec<PlayedPacket> {
        if check_counts(service.network, service.network.flow_ids()).is_err() {
            return Vec::new();
        }
        let mut radios = Radios::new(service, Queueing::Sliced, 0);
        if self.is_alone {
            radios.silence_sources();
        }
        radios.send_greedily(service, self.flow, self.start);

        let hops = service.network.flows[self.flow].route.len();
        // For each hop, the packets that wait for it, which leave in the order in which they came.
        let mut waiting: Vec<VecDeque<PlayedPacket>> = (0..hops).map(|_| VecDeque::new()).collect();
        let mut ended = Vec::new();
        while let Some(slot) = radios.next_slot()
            && ended.len() < self.packets
            && (slot <= LAST_SLOT && radios.steps() <= MOST_STEPS && !radios.is_full())
            && !stop.is_due()
        {
            radios.admit(slot);
            for attempt in radios.transmit(slot) {
                if attempt.packet.flow != self.flow.index() {
                    continue;
                }
                let hop = attempt.packet.hop;
                let mut packet = waiting[hop].pop_front().unwrap_or(PlayedPacket {
                    arrival: attempt.packet.arrival,
                    passages: Vec::new(),
                });
                packet.add_try(hop, slot, attempt.fate);
                match attempt.fate {
                    Fate::Failed => waiting[hop].push_front(packet),
                    Fate::Crossed => waiting[hop + 1].push_back(packet),
                    Fate::Delivered(_) | Fate::Dropped => ended.push(packet),
                }
            }
        }
        ended.sort_by_key(|packet| packet.arrival);
        ended
    }
}
