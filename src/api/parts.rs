//! Reading a network's nodes, links and flows.

use super::Number;
use crate::model::{self, FlowId, LinkId, Offset, Rational, Service};

/// A node of a network.
#[derive(Clone, Debug)]
pub struct Node<'a>(&'a model::Node);

impl<'a> Node<'a> {
    pub(super) fn new(node: &'a model::Node) -> Self {
        Self(node)
    }

    /// Exactly as it was given.
    pub fn name(&self) -> &'a str {
        &self.0.name
    }

    /// Its number on the radios, if one was given.
    pub fn id(&self) -> Option<u32> {
        self.0.id
    }

    /// Where to draw it, as x and y.
    pub fn position(&self) -> Option<[f64; 2]> {
        self.0.position.map(|position| [position.x, position.y])
    }
}

/// One direction of a link of a network.
#[derive(Clone, Debug)]
pub struct Link<'a> {
    link: &'a model::Link,
    ends: [&'a str; 2],
}

impl<'a> Link<'a> {
    pub(super) fn new(network: &'a model::Network, id: LinkId) -> Self {
        Self {
            link: &network.links[id],
            ends: network.end_names(id),
        }
    }

    /// The names of its sender and its receiver.
    pub fn ends(&self) -> [&'a str; 2] {
        self.ends
    }

    /// Packets that it sends in one of its slots. Under cells this has no bearing.
    pub fn capacity(&self) -> Number {
        Number::of(&self.link.capacity)
    }

    /// The chance that one try arrives. Only cells plan for it.
    pub fn pdr(&self) -> Number {
        Number::of(self.link.losses.pdr())
    }

    /// It is a cable, and not a radio link.
    pub fn is_wired(&self) -> bool {
        self.link.wired
    }

    /// Otherwise it carries nothing, but its ends are still neighbours.
    pub fn is_enabled(&self) -> bool {
        self.link.enabled
    }
}

/// An enabled flow of a network.
#[derive(Clone, Debug)]
pub struct Flow<'a> {
    flow: &'a model::Flow,
    route: Vec<&'a str>,
    reliability: Option<&'a Rational>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(network: &'a model::Network, id: FlowId) -> Self {
        let flow = &network.flows[id];
        let route = network.route_names(&flow.route);
        let has_cells = network.service == Service::Cells;
        let reliability = has_cells.then(|| network.required_reliability(flow));
        Self {
            flow,
            route,
            reliability,
        }
    }

    /// Exactly as it was given.
    pub fn name(&self) -> &'a str {
        &self.flow.name
    }

    /// The names of its nodes, from source to destination. A plan has the route that it serves.
    pub fn route(&self) -> &[&'a str] {
        &self.route
    }

    /// Whether the whole route was given, and not only its ends.
    pub fn route_is_given(&self) -> bool {
        self.flow.route_is_given
    }

    /// Packets a slot. For a flow with a period, the mean.
    pub fn rate(&self) -> Number {
        Number::of(&self.flow.source.rate)
    }

    /// The slots from one batch to the next. `None` if it was given a rate, under slices.
    pub fn period(&self) -> Option<Number> {
        self.flow.source.period().as_ref().map(Number::of)
    }

    /// The packets of each batch. `None` if it was given a rate, under slices.
    pub fn packets(&self) -> Option<Number> {
        self.flow.source.batch.as_ref().map(Number::of)
    }

    /// The packets that may come at once, on top of the rate or the batches.
    pub fn burst(&self) -> Number {
        Number::of(&self.flow.source.burst)
    }

    /// In slots.
    pub fn deadline(&self) -> u64 {
        self.flow.deadline
    }

    /// The lowest is offered for dropping first.
    pub fn priority(&self) -> i64 {
        self.flow.priority
    }

    /// Under cells, the least share of its packets that must arrive: its own, or the network's.
    pub fn reliability(&self) -> Option<Number> {
        self.reliability.map(Number::of)
    }

    /// When its batches arrive.
    pub fn offset(&self) -> Offset {
        self.flow.cells.offset
    }

    /// The trips that were given, in the form of [`FlowPlan::trips`](super::FlowPlan::trips).
    pub fn trips(&self) -> Option<&'a [Vec<Vec<u64>>]> {
        self.flow.cells.trips.as_deref()
    }

    /// The widths that were given, one a hop.
    pub fn slices(&self) -> Option<Vec<Number>> {
        let widths = self.flow.slices.as_ref()?;
        Some(widths.iter().map(Number::of).collect())
    }
}
