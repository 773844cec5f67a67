//! A flow's trips while they are negotiated, and as the verifier takes them.

use std::sync::Arc;

use super::itinerary::Itinerary;
use super::occupancy::{Occupancy, PlacedTrip};
use super::spacing::{Slots, Spacing};
use crate::model::{Channels, Flow, FlowId, Network, Offset, Trips};
use crate::queues::Proposal;

/// All trips of one flow.
#[derive(Clone)]
pub struct Placement {
    pub itinerary: Arc<Itinerary>,
    /// `None` for trips of any shape, such as a saved plan's. They move only all together.
    pub spacing: Option<Spacing>,
    pub trips: Vec<Slots>,
    /// The offset that these trips serve, where there is no `spacing` to work it out.
    pub offset: Option<u64>,
    /// By trip, each cell's channel. The lists are empty unless channels are tracked.
    pub channels: Vec<Vec<u8>>,
}

impl Placement {
    pub fn cells(&self) -> usize {
        self.itinerary.length * self.trips.len()
    }

    pub fn trip(&self, flow: FlowId, trip: usize) -> PlacedTrip<'_> {
        PlacedTrip {
            flow,
            itinerary: &self.itinerary,
            slots: &self.trips[trip],
        }
    }

    /// Adds the trips to the occupancy, and notes their channels. Returns what their overlaps cost.
    pub fn occupy(&mut self, flow: FlowId, occupancy: &mut Occupancy) -> f32 {
        let mut total = 0.0;
        self.channels.clear();
        for index in 0..self.trips.len() {
            let (cost, channels) = occupancy.occupy(self.trip(flow, index));
            self.channels.push(channels);
            total += cost;
        }
        total
    }

    /// Undoes [`Self::occupy`]. Returns what the trips' overlaps cost.
    pub fn release(&self, flow: FlowId, occupancy: &mut Occupancy) -> f32 {
        let mut total = 0.0;
        for (index, channels) in self.channels.iter().enumerate() {
            total += occupancy.release(self.trip(flow, index), channels);
        }
        total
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
                for ((link, slot), &channel) in placement.trip(flow, trip).cells(frame).zip(tuned) {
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

    let offset = match (flow.cells.offset, placement.spacing) {
        (Offset::AnyMoment, _) => None,
        (Offset::At(slot), _) => Some(slot),
        (Offset::Auto, Some(spacing)) => Some(spacing.offset(frame, &placement.trips)),
        (Offset::Auto, None) => placement.offset,
    };
    Trips { offset, trips }
}
