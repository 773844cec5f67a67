//! A plan by name, which outlives the network that it was made for.

use std::collections::{HashMap, HashSet};

use super::{
    Channels, FlowId, LinkId, Network, NodeId, PlannedPath, Route, Schedule, Service, Source,
    Topology,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedPlan {
    /// The names of the sender and receiver of each link that the cells refer to.
    pub links: Vec<[String; 2]>,
    /// The cells of each slot.
    pub slots: Vec<Vec<SavedCell>>,
    /// A plan that a script wrote may leave all channels to the verifier.
    pub has_channels: bool,
    pub flows: Vec<SavedFlow>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SavedCell {
    /// An index into [`SavedPlan::links`].
    pub link: usize,
    pub channel: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedFlow {
    pub name: String,
    pub path: PlannedPath<Vec<String>>,
    /// The source and deadline that its slices were sized for, if known.
    pub sized_for: Option<(Source, u64)>,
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

    /// The index in `flows` of each name.
    pub fn flows_by_name(&self) -> HashMap<&str, usize> {
        let names = self.flows.iter().map(|flow| flow.name.as_str());
        names.zip(0..).collect()
    }

    /// For each flow of this network, its path in the plan. `None` if it is not in the plan, or if
    /// a link of its route is gone.
    pub fn paths_in(&self, network: &Network) -> Vec<Option<PlannedPath>> {
        let finder = LinkFinder::new(network);
        let by_name = self.flows_by_name();
        let path_of = |name: &str| {
            let path = &self.flows[*by_name.get(name)?].path;
            Some(path.with_route(finder.route(path.route())?))
        };
        network
            .flows
            .iter()
            .map(|flow| path_of(&flow.name))
            .collect()
    }

    /// The name of the flow whose trip has each cell, by slot and index of the link.
    pub fn flows_of_cells(&self) -> HashMap<(usize, usize), &str> {
        let mut flows = HashMap::new();
        if self.flows.iter().all(|flow| flow.path.trips().is_none()) {
            return flows;
        }
        let ends = self.links.iter().map(|ends| &ends[..]);
        let link_of: HashMap<&[String], usize> = ends.zip(0..).collect();
        for (index, flow) in self.flows.iter().enumerate() {
            let hops = flow.path.route().windows(2);
            let links: Vec<_> = hops.map(|ends| link_of.get(ends)).collect();
            for one in flow.path.each_try(FlowId::new(index)) {
                if let Some(&Some(&link)) = links.get(one.hop) {
                    let cell = (one.slot_of_frame(self.slots.len()), link);
                    flows.entry(cell).or_insert(flow.name.as_str());
                }
            }
        }
        flows
    }

    /// The plan without the links and flows that this network has lost, and without the cells of
    /// their trips.
    pub fn what_is_left_in(&self, network: &Network) -> Self {
        let names: HashSet<&String> = network.flows.iter().map(|flow| &flow.name).collect();
        let mut left = Self {
            links: self.links.clone(),
            has_channels: self.has_channels,
            slots: self.slots.clone(),
            flows: Vec::new(),
        };
        let finder = LinkFinder::new(network);
        for flow in &self.flows {
            if finder.route(flow.path.route()).is_some() && names.contains(&flow.name) {
                left.flows.push(flow.clone());
            }
        }
        let links = self.links_in(network);
        let in_a_trip: HashSet<(usize, usize)> = left.flows_of_cells().into_keys().collect();
        for (slot, cells) in left.slots.iter_mut().enumerate() {
            cells.retain(|cell| links[cell.link].is_some());
            if network.service == Service::Cells {
                cells.retain(|cell| in_a_trip.contains(&(slot, cell.link)));
            }
        }
        left
    }

    /// The plan without the flows that take another route in it than the file would give them.
    pub fn on_the_routes_of(&self, network: &Network) -> Self {
        let mut fixed_routes = HashMap::new();
        for flow in &network.flows {
            if !network.is_free_to_route(flow) {
                fixed_routes.insert(&flow.name, &flow.route);
            }
        }
        let mut plan = self.clone();
        plan.flows
            .retain(|flow| match fixed_routes.get(&flow.name) {
                Some(route) => network.route_names(route) == *flow.path.route(),
                None => true,
            });
        plan
    }

    /// The schedule in this network, without the links that are gone. It has channels if the plan
    /// gives one to each radio link.
    pub fn schedule_in(&self, network: &Network) -> (Schedule, Option<Channels>) {
        let mut slots = Vec::new();
        let mut channels = Vec::new();
        let mut is_tuned = self.has_channels;
        for cells in self.cells_in(network) {
            for &(link, channel) in &cells {
                is_tuned &= channel.is_some() || network.links[link].wired;
            }
            slots.push(cells.iter().map(|&(link, _)| link).collect());
            channels.push(
                cells
                    .iter()
                    .map(|(_, channel)| channel.unwrap_or(0))
                    .collect(),
            );
        }
        (Schedule::new(slots), is_tuned.then_some(Channels(channels)))
    }

    /// For each slot, those of its links that this network has, in order, with their channels.
    pub fn cells_in(&self, network: &Network) -> Vec<Vec<(LinkId, Option<u32>)>> {
        let links = self.links_in(network);
        let mut slots = Vec::new();
        for cells in &self.slots {
            let mut kept = Vec::new();
            for cell in cells {
                if let Some(link) = links[cell.link] {
                    kept.push((link, cell.channel));
                }
            }
            kept.sort_unstable();
            slots.push(kept);
        }
        slots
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
