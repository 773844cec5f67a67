//! A run of cells, to be watched slot by slot.

use super::radios::{Fate, Radios};
use crate::model::FlowId;
use crate::simulate::arrivals::{TooManyPackets, check_counts};
use crate::simulate::engine::Player;
use crate::simulate::service::{Queueing, Service};

/// One hop of one flow in one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HopState {
    /// After the slot's arrivals, and before its try.
    pub waiting: u64,
    /// The number of the try that was made, counted from 1, and what came of it.
    pub attempt: Option<(u32, Fate)>,
}

/// The run that `simulate` makes with the same seed. For each slot from 0, it yields each hop of
/// each watched flow. It ends only if the queues hold more than can be kept track of.
pub struct Playback<'a> {
    radios: Radios,
    watched: &'a [FlowId],
    slot: u64,
}

impl<'a> Playback<'a> {
    pub fn new(
        service: &Service,
        watched: &'a [FlowId],
        seed: u64,
    ) -> Result<Self, TooManyPackets> {
        check_counts(service.network, service.network.flow_ids())?;
        Ok(Self {
            radios: Radios::new(service, Queueing::Sliced, seed),
            watched,
            slot: 0,
        })
    }
}

impl Iterator for Playback<'_> {
    type Item = Vec<Vec<HopState>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.radios.is_full() {
            return None;
        }
        self.radios.admit(self.slot);
        let idle = |waiting| HopState {
            waiting,
            attempt: None,
        };
        let mut flows: Self::Item = Vec::new();
        for &flow in self.watched {
            flows.push(self.radios.waiting(flow).map(idle).collect());
        }
        for attempt in self.radios.transmit(self.slot) {
            for (flow, hops) in self.watched.iter().zip(&mut flows) {
                if flow.index() == attempt.packet.flow {
                    hops[attempt.packet.hop].attempt = Some((attempt.number, attempt.fate));
                }
            }
        }
        self.slot += 1;
        Some(flows)
    }
}
