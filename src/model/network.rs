//! The network that a file describes: links, flows and the rules of the radios.

use std::fmt;
use std::ops::RangeInclusive;

use super::{FlowId, LinkId, NodeId, Rational, Schedule, Units, limits};

/// Which links cannot be active in the same slot (the paper's φ).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interference {
    /// Links interfere when an end of one is fewer than this many hops from an end of the other.
    Hops(u32),
    /// One link a slot.
    Total,
}

impl Interference {
    pub const NONE: Self = Self::Hops(0);
    pub const PRIMARY: Self = Self::Hops(1);

    /// How many of the following links each link of a line of `hops` links interferes with.
    pub fn reach_on_line(self, hops: usize) -> usize {
        let others = hops.saturating_sub(1);
        match self {
            Self::Hops(reach) => others.min(reach as usize),
            Self::Total => others,
        }
    }
}

impl Default for Interference {
    fn default() -> Self {
        Self::PRIMARY
    }
}

impl std::str::FromStr for Interference {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().as_str() {
            "none" => Ok(Self::NONE),
            "primary" => Ok(Self::PRIMARY),
            "total" => Ok(Self::Total),
            number => (number
                .parse::<Rational>()
                .ok()
                .and_then(|hops| hops.to_u64()))
            .filter(|&hops| hops <= limits::NODES as u64)
            .map(|hops| Self::Hops(hops as u32))
            .ok_or("write none, primary, total or a whole number of hops"),
        }
    }
}

impl fmt::Display for Interference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::NONE => out.write_str("no interference"),
            Self::PRIMARY => out.write_str("primary interference"),
            Self::Hops(reach) => write!(out, "{reach}-hop interference"),
            Self::Total => out.write_str("total interference"),
        }
    }
}

/// The frame lengths that the radios can hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FrameLimit {
    /// The file sets no limit, so only the product's own applies.
    #[default]
    Any,
    AtMost(usize),
    Exactly(usize),
}

impl FrameLimit {
    pub fn lengths(self) -> RangeInclusive<usize> {
        match self {
            Self::Any => 1..=limits::FRAME,
            Self::AtMost(longest) => 1..=longest,
            Self::Exactly(length) => length..=length,
        }
    }

    pub fn longest(self) -> usize {
        *self.lengths().end()
    }
}

impl fmt::Display for FrameLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Exactly(length) => write!(out, "exactly {}", super::text::count(*length, "slot")),
            _ => write!(
                out,
                "at most {}",
                super::text::count(self.longest(), "slot")
            ),
        }
    }
}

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
}

/// One direction of a link.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub from: NodeId,
    pub to: NodeId,
    /// Packets a slot. Positive.
    pub capacity: Rational,
    /// A link that is switched off carries nothing, but its ends are still neighbours.
    pub enabled: bool,
}

impl Link {
    pub fn ends(&self) -> [NodeId; 2] {
        [self.from, self.to]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub name: String,
    /// At least one enabled link, end to end, through no node twice.
    pub route: Vec<LinkId>,
    /// The file names the route. Otherwise it is a shortest path, and any path would do.
    pub route_is_given: bool,
    /// Packets a slot. Positive.
    pub rate: Rational,
    /// Slots. At least 1.
    pub deadline: u64,
    /// Flows of lower priority are offered for dropping first.
    pub priority: i64,
    /// The file's own widths, one a hop.
    pub slices: Option<Vec<Rational>>,
}

impl Flow {
    /// The longest gap that any link of the route may have: deadline − hops + 1. Zero if no gap is
    /// short enough.
    pub fn allowed_gap(&self) -> u64 {
        (self.deadline + 1).saturating_sub(self.route.len() as u64)
    }
}

/// A flow's passage over one link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    pub flow: FlowId,
    /// Counted from 0 along the route.
    pub index: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub name: Option<String>,
    pub interference: Interference,
    pub frame: FrameLimit,
    /// How many channels the radios have, if the file says.
    pub channels: Option<usize>,
    pub whole_packets: bool,
    pub units: Units,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// The enabled flows.
    pub flows: Vec<Flow>,
    /// The names of the flows with `enabled: false`.
    pub disabled_flows: Vec<String>,
    /// The file's own schedule.
    pub schedule: Option<Schedule>,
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
        schedule
            .slots()
            .iter()
            .map(|links| links.iter().map(|&link| self.end_names(link)).collect())
            .collect()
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
        let mut loads = vec![Rational::ZERO; self.links.len()];
        for flow in &self.flows {
            flow.route
                .iter()
                .for_each(|&link| loads[link] += &flow.rate);
        }
        loads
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
        let mut used: Vec<LinkId> = self
            .flows
            .iter()
            .flat_map(|flow| flow.route.iter().copied())
            .collect();
        used.sort_unstable();
        used.dedup();
        used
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
