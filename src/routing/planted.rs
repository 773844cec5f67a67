//! Networks for tests that are known to have a plan, on routes that the planner is not told.

use fastrand::Rng;

use super::PathFinder;
use crate::model::{FrameLimit, Network, Rational, Router, Routing, testing};
use crate::queues::{Proposal, verify};

/// With planned routes, and the shortest in force, as a file with only `from` and `to` loads.
pub fn freed(network: Network) -> Network {
    let mut router = Router::new(&network);
    let mut free = network.clone();
    for flow in &mut free.flows {
        let [from, to] = flow.ends;
        flow.route = router.shortest_path(from, to).unwrap();
        flow.route_is_given = false;
    }
    free.routing = Routing::Planned;
    free
}

/// A tight network whose plan is on random paths. Some flows have bursts, and some keep their
/// routes. Links off those paths are slow.
pub fn on_detours(rng: &mut Rng) -> Network {
    let mut network = testing::random_network(rng);
    let mut finder = PathFinder::new(&network);
    for id in network.flow_ids() {
        let costs: Vec<u64> = network.link_ids().map(|_| 1 << rng.u32(..12)).collect();
        let ends = network.flows[id].ends;
        let (_, path) = finder.cheapest(ends, |link| Some(costs[link])).unwrap();
        network.flows[id].route = path;
        if rng.u8(..4) == 0 {
            network.flows[id].source = testing::random_source(rng);
        }
    }
    for link in &mut network.links {
        link.capacity = rng.u32(1..4).into();
    }
    let network = tightened(network, rng);
    let mut free = freed(network.clone());
    if rng.bool() {
        free.flows[0] = network.flows[0].clone();
    }
    free
}

/// The network with every capacity in use, deadline and limit as tight as one random plan allows.
pub fn tightened(mut network: Network, rng: &mut Rng) -> Network {
    network.whole_packets = rng.bool();
    let schedule = testing::random_schedule(&network, rng);
    let activations = schedule.activations(network.links.len());
    let spare = Rational::from(rng.u32(1..=2));
    let mut slices: Vec<Vec<Rational>> = Vec::new();
    for flow in &network.flows {
        let width =
            |&link| network.usable_width(&flow.source.rate * &spare / activations.share(link));
        slices.push(flow.route.iter().map(width).collect());
    }

    for link in network.used_links() {
        network.links[link].capacity = Rational::ZERO;
    }
    for (flow, widths) in network.flows.iter_mut().zip(&slices) {
        flow.deadline = 100_000;
        for (&link, width) in flow.route.iter().zip(widths) {
            network.links[link].capacity += width;
        }
    }
    let frame = schedule.frame();
    let limits = [
        FrameLimit::Any,
        FrameLimit::AtMost(frame),
        FrameLimit::Exactly(frame),
    ];
    network.frame = limits[rng.usize(..3)];
    for (slot, links) in schedule.slots().iter().enumerate() {
        if network.radio_links(links).is_empty() {
            network.reserved_slots.push(slot);
        }
    }
    let plan = verify(&network, Proposal::new(&network, schedule, slices, None)).unwrap();
    network.channels = Some(plan.channels().needed().max(1));
    for flow in network.flow_ids() {
        network.flows[flow].deadline = plan.worst_delay(flow).unwrap();
    }
    network
}
