//! The network that a file describes: links, flows and the rules of the radios.

use std::sync::Arc;

use rayon::prelude::*;

use super::{
    CellSettings, Flow, FlowId, FrameLimit, Hop, Interference, LinkId, Losses, NodeId, Outage,
    Rational, Route, Schedule, Service, SharedVec, Units,
};

/// Where to draw a node. It has no bearing on interference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub name: String,
    pub position: Option<Position>,
    /// Its number on the radios, for the exports.
    pub id: Option<u32>,
}

/// One direction of a link.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub from: NodeId,
    pub to: NodeId,
    /// Packets a slot. Positive. Under cells it is at least 1, and has no other bearing.
    pub capacity: Rational,
    /// Slices do not plan for them.
    pub losses: Losses,
    /// A link that is switched off carries nothing, but its ends are still neighbours.
    pub enabled: bool,
    /// A cable. It interferes with nothing, takes no channel, makes no nodes neighbours, and may
    /// be active in reserved slots.
    pub wired: bool,
}

impl Link {
    /// An enabled link from `one` to `other`, and then its reverse.
    pub fn both_ways(one: NodeId, other: NodeId, capacity: &Rational) -> [Self; 2] {
        [(one, other), (other, one)].map(|(from, to)| Self {
            from,
            to,
            capacity: capacity.clone(),
            enabled: true,
            wired: false,
            losses: Losses::NONE,
        })
    }

    pub fn is_working_radio(&self) -> bool {
        self.enabled && !self.wired
    }

    pub fn ends(&self) -> [NodeId; 2] {
        [self.from, self.to]
    }
}

/// Who chooses the path of a flow that has no `route`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Routing {
    /// It takes the fewest hops.
    #[default]
    Shortest,
    /// The planner chooses it with the schedule.
    Planned,
}

impl Routing {
    /// As in the file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shortest => "shortest",
            Self::Planned => "planned",
        }
    }
}

impl std::str::FromStr for Routing {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().as_str() {
            "shortest" => Ok(Self::Shortest),
            "planned" => Ok(Self::Planned),
            _ => Err("write shortest, or planned to let the planner choose"),
        }
    }
}

/// Clones are cheap: they share their nodes, links and flows until one is changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub name: Option<String>,
    pub service: Service,
    pub cells: CellSettings,
    pub routing: Routing,
    pub interference: Interference,
    /// The slots of the frame in which no radio link is active, in rising order.
    pub reserved_slots: Vec<usize>,
    pub frame: FrameLimit,
    /// How many channels the radios have, if the file says.
    pub channels: Option<usize>,
    pub whole_packets: bool,
    /// The file has values that `service: cells` would refuse.
    pub loads_only_as_slices: bool,
    pub units: Units,
    /// The seconds of each slot in which nothing is sent. Less than a slot.
    pub guard: Option<Rational>,
    pub nodes: SharedVec<Node>,
    pub links: SharedVec<Link>,
    /// The enabled flows.
    pub flows: SharedVec<Flow>,
    /// The names of the flows with `enabled: false`.
    pub disabled_flows: SharedVec<String>,
    /// The file's own schedule.
    pub schedule: Option<Schedule>,
    /// What it has lost, if it is the rest of a network [after](Self::after) failures.
    pub outage: Option<Arc<Outage>>,
}

impl Network {
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    pub fn link_ids(&self) -> impl ExactSizeIterator<Item = LinkId> + Clone + use<> {
        (0..self.links.len()).map(LinkId::new)
    }

    pub fn flow_ids(&self) -> impl ExactSizeIterator<Item = FlowId> + Clone + use<> {
        (0..self.flows.len()).map(FlowId::new)
    }

    pub fn flow_named(&self, name: &str) -> Option<FlowId> {
        self.flows
            .iter()
            .position(|flow| flow.name == name)
            .map(FlowId::new)
    }

    /// The names of a link's sender and receiver.
    pub fn end_names(&self, link: LinkId) -> [&str; 2] {
        self.links[link]
            .ends()
            .map(|node| self.nodes[node].name.as_str())
    }

    /// For each slot, the names of each active link's sender and receiver.
    pub fn schedule_names(&self, schedule: &Schedule) -> Vec<Vec<[&str; 2]>> {
        let mut slots = Vec::new();
        for links in schedule.slots() {
            slots.push(links.iter().map(|&link| self.end_names(link)).collect());
        }
        slots
    }

    /// `a -> b`.
    pub fn link_name(&self, link: LinkId) -> String {
        self.end_names(link).join(" -> ")
    }

    /// The nodes along a route, from source to destination.
    pub fn route_nodes<'a>(&'a self, route: &'a [LinkId]) -> impl Iterator<Item = NodeId> + 'a {
        let source = route.first().map(|&link| self.links[link].from);
        source
            .into_iter()
            .chain(route.iter().map(|&link| self.links[link].to))
    }

    pub fn route_names(&self, route: &[LinkId]) -> Vec<&str> {
        self.route_nodes(route)
            .map(|node| self.nodes[node].name.as_str())
            .collect()
    }

    /// The first and the last node of a route, which has at least one link.
    pub fn route_ends(&self, route: &[LinkId]) -> [NodeId; 2] {
        [
            self.links[route[0]].from,
            self.links[route[route.len() - 1]].to,
        ]
    }

    /// The planner may choose this flow's route.
    pub fn is_free_to_route(&self, flow: &Flow) -> bool {
        self.routing == Routing::Planned && !flow.route_is_given
    }

    /// The planner may choose some flow's route.
    pub fn has_free_routes(&self) -> bool {
        self.flows.iter().any(|flow| self.is_free_to_route(flow))
    }

    /// The same network with these routes in force, one for each flow.
    pub fn with_routes(&self, routes: &[Route]) -> Self {
        let mut routed = self.clone();
        for (id, route) in self.flow_ids().zip(routes) {
            if *route != self.flows[id].route {
                routed.flows[id].reroute(route.clone());
            }
        }
        routed
    }

    /// The same network, in which every flow keeps the route in force. What is proved of it does
    /// not hold for other routes.
    pub fn with_routes_fixed(&self) -> Self {
        Self {
            routing: Routing::Shortest,
            ..self.clone()
        }
    }

    pub fn enabled_links(&self) -> Vec<LinkId> {
        self.link_ids()
            .filter(|&link| self.links[link].enabled)
            .collect()
    }

    /// Under cells, the least share of the flow's packets that must arrive.
    pub fn required_reliability<'a>(&'a self, flow: &'a Flow) -> &'a Rational {
        flow.cells
            .reliability
            .as_ref()
            .unwrap_or(&self.cells.reliability)
    }

    /// For each flow, its route in force.
    pub fn routes(&self) -> Vec<Route> {
        self.flows.iter().map(|flow| flow.route.clone()).collect()
    }

    /// Without the file's own schedule, slices and trips.
    pub fn without_own_plan(&self) -> Self {
        let mut bare = self.clone();
        bare.schedule = None;
        for flow in &mut bare.flows {
            flow.slices = None;
            flow.cells.trips = None;
        }
        bare
    }

    /// The cells of the file's own trips.
    pub fn cells_of_own_trips(&self, frame: usize) -> Schedule {
        let paths: Vec<_> = self.flows.iter().map(Flow::own_trips).collect();
        Schedule::of_trips(frame, &paths)
    }

    /// The other flows keep their order, and so get new ids.
    pub fn without_flows(&self, dropped: &[FlowId]) -> Self {
        let mut is_dropped = vec![false; self.flows.len()];
        for &flow in dropped {
            is_dropped[flow] = true;
        }
        let kept = self.flow_ids().filter(|&flow| !is_dropped[flow]);
        let flows = kept.map(|flow| self.flows[flow].clone()).collect();
        Self {
            flows,
            ..self.clone()
        }
    }

    /// For a link's capacity, which is sent in what the guard leaves of a slot.
    pub fn capacity_units(&self) -> Units {
        let mut units = self.units.clone();
        if let (Some(slot), Some(guard)) = (&mut units.slot, &self.guard) {
            *slot = &*slot - guard;
        }
        units
    }

    /// Whether any link is a cable, enabled or not.
    pub fn has_cables(&self) -> bool {
        self.links.iter().any(|link| link.wired)
    }

    /// Those of `links` that are not cables.
    pub fn radio_links(&self, links: &[LinkId]) -> Vec<LinkId> {
        let is_radio = |&link: &LinkId| !self.links[link].wired;
        links.iter().copied().filter(is_radio).collect()
    }

    /// For each node, those of `links` that start or end at it.
    pub fn links_at_nodes(&self, links: &[LinkId]) -> Vec<Vec<LinkId>> {
        let mut at_node = vec![Vec::new(); self.nodes.len()];
        for &link in links {
            for end in self.links[link].ends() {
                at_node[end].push(link);
            }
        }
        at_node
    }

    /// The hops of all flows: the measure of the network's size for the planners.
    pub fn hop_count(&self) -> usize {
        self.flows.iter().map(|flow| flow.route.len()).sum()
    }

    /// For each link, the flows that cross it.
    pub fn hops_by_link(&self) -> Vec<Vec<Hop>> {
        let mut hops = vec![Vec::new(); self.links.len()];
        for flow in self.flow_ids() {
            for (index, &link) in self.flows[flow].route.iter().enumerate() {
                hops[link].push(Hop { flow, index });
            }
        }
        hops
    }

    /// For each link, the summed rates of its flows.
    pub fn loads(&self) -> Vec<Rational> {
        self.summed_by_link(|flow| flow.source.rate.clone())
    }

    /// For each link, the summed [`Flow::least_service_rate`]s of its flows.
    pub fn service_loads(&self) -> Vec<Rational> {
        self.summed_by_link(Flow::least_service_rate)
    }

    /// Exact sums are slow, so on a large network each core takes a range of the links.
    fn summed_by_link(&self, amount: impl Fn(&Flow) -> Rational + Sync) -> Vec<Rational> {
        const LEAST_RANGE: usize = 50_000;
        let add_up = |first: usize, sums: &mut [Rational]| {
            for flow in &self.flows {
                let amount = amount(flow);
                for link in &flow.route {
                    let place = link.index().checked_sub(first);
                    if let Some(sum) = place.and_then(|place| sums.get_mut(place)) {
                        *sum += &amount;
                    }
                }
            }
        };
        let mut sums = vec![Rational::ZERO; self.links.len()];
        if sums.len() <= LEAST_RANGE {
            add_up(0, &mut sums);
        } else {
            let range = LEAST_RANGE.max(sums.len().div_ceil(rayon::current_num_threads()));
            let ranges = sums.par_chunks_mut(range).enumerate();
            let () = ranges
                .map(|(index, sums)| add_up(index * range, sums))
                .collect();
        }
        sums
    }

    /// For each link, the longest gap that its flows allow. `None` if it carries no flow.
    pub fn allowed_gaps(&self) -> Vec<Option<u64>> {
        let mut gaps = vec![None; self.links.len()];
        for flow in &self.flows {
            for &link in &flow.route {
                gaps[link] = Some(flow.allowed_gap().min(gaps[link].unwrap_or(u64::MAX)));
            }
        }
        gaps
    }

    /// The links that carry a flow, in order.
    pub fn used_links(&self) -> Vec<LinkId> {
        let mut is_used = vec![false; self.links.len()];
        for flow in &self.flows {
            for &link in &flow.route {
                is_used[link] = true;
            }
        }
        self.link_ids().filter(|&link| is_used[link]).collect()
    }

    /// What the slices of a link may add up to: its capacity, in whole packets where the file asks
    /// for them.
    pub fn usable_capacity(&self, link: LinkId) -> Rational {
        let capacity = &self.links[link].capacity;
        if self.whole_packets {
            capacity.floor()
        } else {
            capacity.clone()
        }
    }

    /// The narrowest width that the file allows, of at least `width`.
    pub fn usable_width(&self, width: Rational) -> Rational {
        if self.whole_packets {
            width.ceil()
        } else {
            width
        }
    }
}
