//! Routes that leave the busiest clique as idle as can be, whatever the deadlines.

use super::{Congestion, Footprint, PathFinder};
use crate::model::{Conflicts, Flow, LinkId, Network, Route, Stop};

const ROUNDS: usize = 24;
/// The price of an idle clique, beside 1 for the busiest. It keeps routes from wandering.
const FLOOR: f64 = 1e-3;
/// A whole cost for each unit of a price.
const RESOLUTION: f64 = 1e6;

/// For each flow, under slices. Costs at most about `steps` of path finding.
pub fn least_loaded(network: &Network, steps: u64, stop: &Stop) -> Vec<Route> {
    let conflicts = Conflicts::among_enabled(network);
    let capacities: Vec<f64> = network
        .links
        .iter()
        .map(|link| link.capacity.to_f64())
        .collect();
    let fastest = capacities.iter().copied().fold(0.0, f64::max);
    let footprint = |flow: &Flow, route: &[LinkId]| {
        let rate = flow.source.rate.to_f64();
        Footprint::new(
            &conflicts,
            route.iter().map(|&link| (link, rate / capacities[link])),
        )
    };
    let mut finder = PathFinder::new(network);
    let mut congestion = Congestion::new(&conflicts);
    for flow in &network.flows {
        congestion.add(&footprint(flow, &flow.route), 1.0);
    }
    let mut routes = network.routes();
    let mut best_routes = routes.clone();
    let mut least_peak = congestion.peak();
    for _ in 0..ROUNDS {
        congestion.reprice(congestion.peak(), FLOOR);
        for (flow, route) in network.flows.iter().zip(&mut routes) {
            if !network.is_free_to_route(flow) || finder.steps > steps || stop.is_due() {
                continue;
            }
            let mut taken = footprint(flow, route);
            congestion.add(&taken, -1.0);
            let cost = |link| {
                let price = congestion.price(link) * fastest / capacities[link];
                Some(((price * RESOLUTION) as u64).clamp(1, 1 << 44))
            };
            if let Some((_, path)) = finder.cheapest(flow.ends, cost) {
                let offered = footprint(flow, &path);
                if congestion.cost(&offered, 1.0) < congestion.cost(&taken, 1.0) {
                    *route = path;
                    taken = offered;
                }
            }
            congestion.add(&taken, 1.0);
        }
        if congestion.peak() < least_peak {
            least_peak = congestion.peak();
            best_routes.clone_from(&routes);
        }
    }
    best_routes
}
