//! The routes that the planner chose, in words.

use crate::model::text::{count, list};
use crate::model::{Flow, FlowId, Network, Router};

/// Flows named in one line.
const NAMED: usize = 6;

/// For a figure that other routes could beat.
pub const OTHER_ROUTES: &str = "other routes, on which more may be possible";

/// How the routes in force stand to those of `routing: shortest`.
pub struct Choice {
    /// How many flows the file leaves to the planner.
    pub free: usize,
    /// Those of them that take another path than under `routing: shortest`, which may be as short.
    pub off_shortest: Vec<FlowId>,
}

impl Choice {
    /// `None` if there is nothing to choose. Costs a search for a shortest path for each free flow.
    pub fn new(network: &Network) -> Option<Self> {
        if !network.has_free_routes() {
            return None;
        }
        let mut router = Router::new(network);
        let mut free = 0;
        let mut off_shortest = Vec::new();
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            if !network.is_free_to_route(flow) {
                continue;
            }
            free += 1;
            let [from, to] = flow.ends;
            if router.shortest_path(from, to).as_ref() != Some(&flow.route) {
                off_shortest.push(id);
            }
        }
        Some(Self { free, off_shortest })
    }

    pub fn names_off_shortest<'a>(&self, network: &'a Network) -> Vec<&'a str> {
        let flows = self.off_shortest.iter();
        flows.map(|&id| network.flows[id].name.as_str()).collect()
    }

    /// `planned for 2 flows; 1 differs from the shortest: video`.
    pub fn in_words(&self, network: &Network) -> String {
        let names = list(self.names_off_shortest(network), NAMED);
        let differences = match self.off_shortest.len() {
            0 => "none differs from the shortest".into(),
            1 => format!("1 differs from the shortest: {names}"),
            many => format!("{many} differ from the shortest: {names}"),
        };
        format!("planned for {}; {differences}", count(self.free, "flow"))
    }
}

/// What follows a claim that holds only for the routes in force. Empty if the file allows no
/// others.
pub fn scope(network: &Network) -> &'static str {
    if network.has_free_routes() {
        " on the chosen routes"
    } else {
        ""
    }
}

/// `video: a > b > c`, for each flow that the file leaves to the planner.
pub fn chosen(network: &Network) -> Vec<String> {
    let in_words = |flow: &Flow| {
        let stops = network.route_names(&flow.route).join(" > ");
        format!("{}: {stops}", flow.name)
    };
    let flows = network.flows.iter();
    let free = flows.filter(|flow| network.is_free_to_route(flow));
    free.map(in_words).collect()
}
