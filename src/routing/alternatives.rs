//! A short list of routes for one flow, for a person to choose from.
//!
//! The k shortest paths mostly differ in one hop. Making each link that has been used dearer gives
//! routes that go other ways.

use super::paths::PathFinder;
use crate::model::{FlowId, Network, Route, Service};

/// Searches for each route that is wanted.
const SEARCHES_A_ROUTE: usize = 4;
/// The cost of the best link, before it is used.
const LEAST_COST: f64 = 100.0;
/// The worst link counts as no more than so many of the best.
const WORST_LINK: f64 = 1e4;

/// Up to `most` different routes: the one in force, and then others by their hops. Among them are
/// one of fewest hops, and one over the best links. None has more hops than the deadline has slots.
pub fn alternatives(network: &Network, flow: FlowId, most: usize) -> Vec<Route> {
    let flow = &network.flows[flow];
    let ends = flow.ends;
    let mut finder = PathFinder::new(network);
    let mut costs = costs_by_quality(network);
    let mut routes = vec![flow.route.clone()];
    for search in 0..most * SEARCHES_A_ROUTE {
        let cost = |link| Some(if search == 0 { 1 } else { costs[link] });
        let Some((_, route)) = finder.cheapest(ends, cost) else {
            break;
        };
        if search > 0 {
            for &link in &route {
                costs[link] = costs[link].saturating_mul(2);
            }
        }
        if routes.len() == most {
            break;
        }
        if !routes.contains(&route) && route.len() as u64 <= flow.deadline {
            routes.push(route);
        }
    }
    routes[1..].sort_by_key(Vec::len);
    routes
}

/// For each link, in proportion to the time that a packet takes on it.
fn costs_by_quality(network: &Network) -> Vec<u64> {
    let mut qualities = Vec::with_capacity(network.links.len());
    for link in &network.links {
        qualities.push(match network.service {
            Service::Slices => link.capacity.to_f64(),
            Service::Cells => link.losses.pdr().to_f64(),
        });
    }
    let best = qualities.iter().copied().fold(0.0, f64::max);
    let cost = |quality: f64| (LEAST_COST * (best / quality).min(WORST_LINK)) as u64;
    qualities.into_iter().map(cost).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::load;

    fn routes(links: &str, deadline: u64, most: usize) -> Vec<String> {
        let text = format!(
            "capacity: 100\nlinks: [{links}]\n\
             flows: [{{name: f, route: [a, b, c, z], rate: 1, deadline: {deadline}}}]"
        );
        let network = load(&text, "").unwrap();
        let found = alternatives(&network, FlowId::new(0), most);
        let in_words = |route: &Route| network.route_names(route).concat();
        found.iter().map(in_words).collect()
    }

    #[test]
    fn each_way_round_is_found_unless_it_is_off_or_too_long() {
        let links = "[a, b], [b, c], [c, z], {from: a, to: z, capacity: 1}, [a, m], [m, z], \
                     [a, p], [p, q], [q, r], [r, z], {from: b, to: z, enabled: false}";
        assert_eq!(routes(links, 9, 5), ["abcz", "az", "amz", "apqrz"]);
        assert_eq!(routes(links, 3, 5), ["abcz", "az", "amz"]);
        assert_eq!(routes(links, 9, 2), ["abcz", "az"]);
        assert_eq!(routes("[a, b], [b, c], [c, z]", 9, 5), ["abcz"]);
    }
}
