//! Small networks that are built around a random plan, and ask for all that it gives.

use std::collections::HashSet;

use fastrand::Rng;

use crate::model::testing::{add_flow, interfere, random_network};
use crate::model::{
    Flow, FrameLimit, LinkId, Losses, Network, Offset, Rational, Routing, Service, Source, Trip,
    Trips, limits,
};
use crate::queues::{Guaranteed, Proposal, cells, verify};
use crate::routing::PathFinder;

/// What the trips so far hold, by the plain definitions.
#[derive(Clone)]
struct Frame {
    active: Vec<Vec<LinkId>>,
    queued: HashSet<(LinkId, usize)>,
}

impl Frame {
    /// Adds a trip from a random slot on, whose tries each wait with this chance. After `None` the
    /// frame is of no more use.
    fn add_trip(
        &mut self,
        network: &Network,
        hops: &[(LinkId, usize)],
        waits: f64,
        rng: &mut Rng,
    ) -> Option<Trip> {
        let length = self.active.len();
        let mut next = rng.usize(..length);
        let mut trip: Vec<Vec<usize>> = Vec::new();
        for &(link, tries) in hops {
            let mut slots = Vec::new();
            for _ in 0..tries {
                let slot = (next..next + length).find(|slot| {
                    self.can_send(network, link, slot % length) && rng.f64() >= waits
                })?;
                self.active[slot % length].push(link);
                slots.push(slot);
                next = slot + 1;
            }
            let joins = trip.last().map_or(slots[0], |before| before[0] + 1);
            if !(joins..next).all(|slot| self.queued.insert((link, slot % length))) {
                return None;
            }
            trip.push(slots);
        }
        let skipped = trip[0][0] / length * length;
        let in_frame =
            |slots: &Vec<usize>| slots.iter().map(|slot| (slot - skipped) as u64).collect();
        Some(trip.iter().map(in_frame).collect())
    }

    fn can_send(&self, network: &Network, link: LinkId, slot: usize) -> bool {
        let is_rival = |&other: &LinkId| other == link || interfere(network, link, other);
        !self.active[slot].iter().any(is_rival)
            && (network.links[link].wired || !network.reserved_slots.contains(&slot))
    }
}

/// Up to 8 flows on up to 9 nodes, in a frame of up to 32 slots that is often full. Each deadline
/// and reliability is the plan's own, and so are `channels` and the frame limit if there is one.
pub fn planted(seed: u64) -> Guaranteed {
    let rng = &mut Rng::with_seed(seed);
    let (mut network, frame, trips) = loop {
        let mut network = random_site(rng);
        let frame = rng.usize(3..=12) + rng.usize(..=1) * rng.usize(..=20);
        if rng.bool() {
            network.reserved_slots = (0..frame).filter(|_| rng.u8(..6) == 0).collect();
        }
        let trips = add_flows(&mut network, frame, rng);
        if !trips.is_empty() {
            break (network, frame, trips);
        }
    };
    let proposal = Proposal::of_trips(frame, network.routes(), trips);
    let loose = verify(&network, proposal.clone()).unwrap();
    for flow in network.flow_ids() {
        network.flows[flow].deadline = loose.worst_delay(flow).unwrap();
    }
    network.channels = rng.bool().then(|| loose.channels().needed());
    let limits = [
        FrameLimit::Any,
        FrameLimit::AtMost(frame),
        FrameLimit::Exactly(frame),
    ];
    network.frame = limits[rng.usize(..3)];
    verify(&network, proposal).unwrap()
}

fn random_site(rng: &mut Rng) -> Network {
    let mut network = random_network(rng);
    network.flows.clear();
    network.service = Service::Cells;
    network.routing = [Routing::Shortest, Routing::Planned][rng.usize(..2)];
    for link in &mut network.links {
        link.losses = Losses::of_pdr(Rational::ratio(rng.u32(5..=12).min(10), 10));
    }
    network
}

/// Flows between random nodes, each with as many of up to 4 random trips as fit.
fn add_flows(network: &mut Network, length: usize, rng: &mut Rng) -> Vec<Trips> {
    let mut frame = Frame {
        active: vec![Vec::new(); length],
        queued: HashSet::new(),
    };
    let waits = [0.0, 0.0, 0.2, 0.5][rng.usize(..4)];
    let nodes = network.nodes.len();
    let mut all = Vec::new();
    for _ in 0..rng.usize(1..=8) {
        let from = rng.usize(..nodes);
        let to = (from + rng.usize(1..nodes)) % nodes;
        add_flow(network, from, to, 1, limits::DEADLINE);
        let mut flow = network.flows.pop().unwrap();
        if rng.u8(..3) == 0 {
            let costs: Vec<u64> = network.link_ids().map(|_| 1 << rng.u8(..6)).collect();
            let detour = PathFinder::new(network).cheapest(flow.ends, |link| Some(costs[link]));
            flow.route = detour.unwrap().1;
        }
        let mut hops = Vec::new();
        for &link in &flow.route {
            let is_perfect = network.links[link].losses == Losses::NONE;
            hops.push((link, if is_perfect { 1 } else { rng.usize(1..=3) }));
        }
        let wanted = rng.usize(1..=4);
        let mut trips = Vec::new();
        for _ in 0..5 * wanted {
            let mut fuller = frame.clone();
            if trips.len() < wanted
                && let Some(trip) = fuller.add_trip(network, &hops, waits, rng)
            {
                frame = fuller;
                trips.push(trip);
            }
        }
        if trips.is_empty() {
            continue;
        }
        trips.sort_unstable();
        let offset = draw_source(&mut flow, length, &trips, rng);
        let trips = Trips { offset, trips };
        flow.cells.reliability = Some(cells::reliability(network, &flow.route, &trips.tries()));
        flow.route_is_given = rng.bool();
        network.flows.push(flow);
        all.push(trips);
    }
    all
}

/// One that the trips keep up with, and often only just. Returns its offset.
fn draw_source(flow: &mut Flow, frame: usize, trips: &[Trip], rng: &mut Rng) -> Option<u64> {
    let packets = [1, 1, 2, 3][rng.usize(..4)];
    let shortest = Rational::ratio(packets * frame, trips.len());
    let period = match rng.u8(..4) {
        0 => shortest,
        1 => shortest.ceil(),
        2 => shortest.ceil() + Rational::from(rng.usize(..=frame)),
        _ => shortest + Rational::ratio(rng.usize(..2 * frame), 2),
    };
    flow.source = Source::periodic(&period, packets.into());
    let at_a_start = trips[rng.usize(..trips.len())][0][0];
    let offset = [at_a_start, rng.u64(..2 * frame as u64)][rng.usize(..2)];
    match rng.u8(..6) {
        0 | 1 => flow.cells.offset = Offset::At(offset),
        2 | 3 => flow.cells.offset = Offset::Auto,
        4 => flow.source.burst = rng.u32(1..=3).into(),
        _ => {}
    }
    (flow.cells.offset != Offset::AnyMoment).then_some(offset)
}
