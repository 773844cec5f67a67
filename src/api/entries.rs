//! The builders of a node, a link and a flow. Each is one entry of a network file.

use std::fmt::Display;

use super::Quantity;
use crate::config::{inline_list, scalar, written_trips};

/// The keys of one map, in the order that they were set. The values are YAML already.
#[derive(Clone, Debug, Default)]
pub(super) struct Keys(Vec<(&'static str, String)>);

impl Keys {
    /// Replaces an earlier value.
    pub fn set(&mut self, key: &'static str, value: impl Display) {
        self.0.retain(|&(other, _)| other != key);
        self.0.push((key, value.to_string()));
    }

    /// Each as `key: value`.
    pub fn pairs(&self) -> Vec<String> {
        self.0
            .iter()
            .map(|(key, value)| format!("{key}: {value}"))
            .collect()
    }

    pub fn in_braces(&self) -> String {
        format!("{{{}}}", self.pairs().join(", "))
    }
}

/// A node for [`NetworkBuilder::node`](super::NetworkBuilder::node).
#[derive(Clone, Debug)]
#[must_use]
pub struct NodeBuilder {
    pub(super) name: String,
    pub(super) keys: Keys,
}

impl NodeBuilder {
    /// A node of this name, which may be any text.
    pub fn new(name: impl AsRef<str>) -> Self {
        Self {
            name: name.as_ref().to_owned(),
            keys: Keys::default(),
        }
    }

    /// Its number on the radios, for the exports. It is unique among the nodes.
    pub fn id(mut self, id: u32) -> Self {
        self.keys.set("id", id);
        self
    }

    /// Where to draw it. This has no bearing on interference.
    pub fn position(mut self, x: f64, y: f64) -> Self {
        self.keys.set("x", Quantity::from(x).to_yaml());
        self.keys.set("y", Quantity::from(y).to_yaml());
        self
    }
}

/// A link for [`NetworkBuilder::link`](super::NetworkBuilder::link).
#[derive(Clone, Debug)]
#[must_use]
pub struct LinkBuilder {
    pub(super) keys: Keys,
}

impl LinkBuilder {
    /// An enabled link in both directions, with the network's capacity.
    pub fn new(from: impl AsRef<str>, to: impl AsRef<str>) -> Self {
        let mut keys = Keys::default();
        keys.set("from", scalar(from.as_ref()));
        keys.set("to", scalar(to.as_ref()));
        Self { keys }
    }

    /// Packets that it sends in one of its slots, or a rate with a unit.
    pub fn capacity(mut self, capacity: impl Into<Quantity>) -> Self {
        self.keys.set("capacity", capacity.into().to_yaml());
        self
    }

    /// The chance that one try arrives: `0.8` or `"80%"`. Only cells plan for it.
    pub fn pdr(mut self, chance: impl Into<Quantity>) -> Self {
        self.keys.set("pdr", chance.into().to_yaml());
        self
    }

    /// Makes it a cable, which interferes with nothing, takes no channel, makes no nodes
    /// neighbours, and may be active in reserved slots. A hop over it still takes a slot.
    pub fn wired(mut self, wired: bool) -> Self {
        self.keys.set("wired", wired);
        self
    }

    /// Makes it serve only `from` to `to`.
    pub fn directed(mut self, directed: bool) -> Self {
        self.keys.set("directed", directed);
        self
    }

    /// With `false` it carries nothing, but its ends stay neighbours.
    pub fn enabled(mut self, enabled: bool) -> Self {
        self.keys.set("enabled", enabled);
        self
    }
}

/// A flow for [`NetworkBuilder::flow`](super::NetworkBuilder::flow). It needs its ends or a route,
/// a rate or a period, and a deadline.
#[derive(Clone, Debug)]
#[must_use]
pub struct FlowBuilder {
    pub(super) keys: Keys,
}

impl FlowBuilder {
    /// A flow of this name, which is unique among the flows.
    pub fn new(name: impl AsRef<str>) -> Self {
        let mut keys = Keys::default();
        keys.set("name", scalar(name.as_ref()));
        Self { keys }
    }

    /// Its source and its destination. The network's routing decides its path.
    pub fn ends(mut self, from: impl AsRef<str>, to: impl AsRef<str>) -> Self {
        self.keys.set("from", scalar(from.as_ref()));
        self.keys.set("to", scalar(to.as_ref()));
        self
    }

    /// Its nodes from end to end, in place of [`FlowBuilder::ends`].
    pub fn route(mut self, nodes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = nodes.into_iter().map(|node| scalar(node.as_ref()));
        self.keys.set("route", inline_list(names));
        self
    }

    /// A steady stream: packets a slot, or a rate with a unit.
    pub fn rate(mut self, rate: impl Into<Quantity>) -> Self {
        self.keys.set("rate", rate.into().to_yaml());
        self
    }

    /// In place of a rate: the slots or the time between batches. It may be a fraction of slots.
    pub fn period(mut self, period: impl Into<Quantity>) -> Self {
        self.keys.set("period", period.into().to_yaml());
        self
    }

    /// What comes together once a period: packets, or a size. The default is one packet.
    pub fn packets(mut self, packets: impl Into<Quantity>) -> Self {
        self.keys.set("packets", packets.into().to_yaml());
        self
    }

    /// What may come at once, on top of the rate or the batches: packets, or a size.
    pub fn burst(mut self, burst: impl Into<Quantity>) -> Self {
        self.keys.set("burst", burst.into().to_yaml());
        self
    }

    /// Slots, or a time, which rounds down to whole slots.
    pub fn deadline(mut self, deadline: impl Into<Quantity>) -> Self {
        self.keys.set("deadline", deadline.into().to_yaml());
        self
    }

    /// The lowest is offered for dropping first. The default is 0.
    pub fn priority(mut self, priority: i64) -> Self {
        self.keys.set("priority", priority);
        self
    }

    /// Widths of your own for [`Network::check`](super::Network::check), one a hop.
    pub fn slices(mut self, widths: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        let widths = widths.into_iter().map(|width| width.into().to_yaml());
        self.keys.set("slices", inline_list(widths));
        self
    }

    /// Under cells, the least share of its packets that must arrive, if not the network's.
    pub fn reliability(mut self, share: impl Into<Quantity>) -> Self {
        self.keys.set("reliability", share.into().to_yaml());
        self
    }

    /// Under cells, the slot or the time of its first batch, from a frame's start. With `"auto"`,
    /// the planner chooses it.
    pub fn offset(mut self, offset: impl Into<Quantity>) -> Self {
        self.keys.set("offset", offset.into().to_yaml());
        self
    }

    /// Under cells, trips of your own for [`Network::check`](super::Network::check), in the form of
    /// [`FlowPlan::trips`](super::FlowPlan::trips). The network needs a frame or a schedule.
    pub fn trips(mut self, trips: &[Vec<Vec<u64>>]) -> Self {
        self.keys.set("trips", written_trips(trips));
        self
    }

    /// With `false` the flow is left out.
    pub fn enabled(mut self, enabled: bool) -> Self {
        self.keys.set("enabled", enabled);
        self
    }
}
