//! A plan by name, which outlives the network that it was made for.

use std::collections::HashMap;

use super::{
    Channels, LinkId, Network, NodeId, Rational, Route, Schedule, Source, Topology, Trips,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedPlan {
    /// The sender and receiver of each link that the schedule uses.
    pub links: Vec<[String; 2]>,
    /// For each slot, indices into `links`.
    pub slots: Vec<Vec<usize>>,
    /// In the order of `slots`.
    pub channels: Option<Channels>,
    pub flows: Vec<SavedFlow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedFlow {
    pub name: String,
    pub route: Vec<String>,
    pub slices: Vec<Rational>,
    /// Under cells.
    pub trips: Trips,
    /// The source and deadline that the slices were sized for, if known.
    pub demand: Option<(Source, u64)>,
}

impl SavedPlan {
    /// Each of `links` in this network, if it is there and enabled.
    pub fn links_in(&self, network: &Network) -> Vec<Option<LinkId>> {
        let finder = LinkFinder::new(network);
        self.links
            .iter()
            .map(|[from, to]| finder.find(from, to))
            .collect()
    }

    /// The route of each of `flows` in this network, if all its links are there and enabled.
    pub fn routes_in(&self, network: &Network) -> Vec<Option<Route>> {
        let finder = LinkFinder::new(network);
        self.flows
            .iter()
            .map(|flow| finder.route(&flow.route))
            .collect()
    }

    /// The schedule and its channels in this network, without the links that are gone.
    pub fn schedule_in(&self, network: &Network) -> (Schedule, Option<Channels>) {
        let links = self.links_in(network);
        let mut slots = Vec::new();
        let mut channels = Vec::new();
        let mut all_have_channels = true;
        for (slot, active) in self.slots.iter().enumerate() {
            let mut kept = Vec::new();
            for (place, &saved) in active.iter().enumerate() {
                if let Some(link) = links[saved] {
                    let channel = self.channels.as_ref().and_then(|all| all.get(slot, place));
                    kept.push((link, channel));
                }
            }
            kept.sort_unstable();
            kept.dedup_by_key(|(link, _)| *link);
            all_have_channels &= kept.iter().all(|(_, channel)| channel.is_some());
            slots.push(kept.iter().map(|&(link, _)| link).collect());
            channels.push(kept.iter().filter_map(|&(_, channel)| channel).collect());
        }
        (
            Schedule::new(slots),
            all_have_channels.then_some(Channels(channels)),
        )
    }
}

struct LinkFinder<'a> {
    network: &'a Network,
    nodes: HashMap<&'a str, NodeId>,
    topology: Topology,
}

impl<'a> LinkFinder<'a> {
    fn new(network: &'a Network) -> Self {
        let nodes = network
            .nodes
            .iter()
            .map(|node| node.name.as_str())
            .zip(network.node_ids())
            .collect();
        Self {
            network,
            nodes,
            topology: Topology::new(network),
        }
    }

    fn find(&self, from: &str, to: &str) -> Option<LinkId> {
        let link = self
            .topology
            .link(*self.nodes.get(from)?, *self.nodes.get(to)?)?;
        self.network.links[link].enabled.then_some(link)
    }

    fn route(&self, nodes: &[String]) -> Option<Route> {
        nodes
            .windows(2)
            .map(|hop| self.find(&hop[0], &hop[1]))
            .collect()
    }
}
