//! A flow's trips while they are negotiated, and as the verifier takes them.

use std::sync::Arc;

use super::board::Piece;
use super::itinerary::Itinerary;
use super::pace::{Pace, Slots};
use crate::model::{Channels, Flow, FlowId, Network, Offset, Trips};
use crate::queues::Proposal;

/// All trips of one flow.
#[derive(Clone)]
pub struct Placement {
    pub itinerary: Arc<Itinerary>,
    /// `None` for trips of an earlier plan, which move only all together.
    pub pace: Option<Pace>,
    pub trips: Vec<Slots>,
    /// The earlier plan's.
    pub offset: Option<u64>,
    /// For each trip, where channels are followed.
    pub channels: Vec<Vec<u8>>,
}

impl Placement {
    pub fn cells(&self) -> usize {
        self.itinerary.length * self.trips.len()
    }

    pub fn piece(&self, flow: FlowId, trip: usize) -> Piece<'_> {
        Piece {
            flow,
            itinerary: &self.itinerary,
            slots: &self.trips[trip],
        }
    }
}

/// Assumes that every flow is placed.
pub fn proposal(
    network: &Network,
    frame: usize,
    placements: &[Option<Placement>],
    has_channels: bool,
) -> Proposal {
    let placed: Vec<_> = network
        .flow_ids()
        .zip(placements.iter().flatten())
        .collect();
    let routes = placed
        .iter()
        .map(|(_, placement)| placement.itinerary.route.clone())
        .collect();
    let trips = placed
        .iter()
        .map(|&(flow, placement)| trips_of(&network.flows[flow], frame, placement))
        .collect();
    let mut proposal = Proposal::of_trips(frame, routes, trips);
    if has_channels {
        let slots = proposal.schedule.slots();
        let mut channels: Vec<Vec<u32>> = slots.iter().map(|links| vec![0; links.len()]).collect();
        for &(flow, placement) in &placed {
            for (trip, tuned) in placement.channels.iter().enumerate() {
                for ((link, slot), &channel) in placement.piece(flow, trip).cells(frame).zip(tuned)
                {
                    channels[slot][slots[slot].partition_point(|&other| other < link)] =
                        channel.into();
                }
            }
        }
        proposal.channels = Some(Channels(channels));
    }
    proposal
}

fn trips_of(flow: &Flow, frame: usize, placement: &Placement) -> Trips {
    let mut trips = Vec::new();
    for slots in &placement.trips {
        let frame_start = slots[0] - slots[0].rem_euclid(frame as i64);
        let mut slots = slots.iter().map(|slot| (slot - frame_start) as u64);
        let hops = placement
            .itinerary
            .tries
            .iter()
            .map(|&tries| slots.by_ref().take(tries as usize).collect());
        trips.push(hops.collect::<Vec<Vec<u64>>>());
    }
    trips.sort_unstable();

    let offset = match (flow.cells.offset, placement.pace) {
        (Offset::AnyMoment, _) => None,
        (Offset::At(slot), _) => Some(slot),
        (Offset::Auto, Some(pace)) => Some(pace.offset(frame, &placement.trips)),
        (Offset::Auto, None) => placement.offset,
    };
    Trips { offset, trips }
}
