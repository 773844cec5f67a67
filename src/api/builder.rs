//! Making a network in code. The builder writes a network file and loads it, so the two cannot
//! differ in what they accept.

use super::entries::Keys;
use super::{
    Error, ErrorKind, FlowBuilder, Interference, LinkBuilder, Network, NodeBuilder, Quantity,
};
use crate::config::{inline_list, scalar};
use crate::model::{Routing, Service};

/// Makes a [`Network`]. Each setting is the network file's key of that name, with its default.
///
/// ```
/// use ptss::{FlowBuilder, LinkBuilder, Network};
///
/// let network = Network::builder()
///     .slot("2 ms")
///     .capacity(100)
///     .link(LinkBuilder::new("a", "b"))
///     .link(LinkBuilder::new("b", "c").capacity(40))
///     .flow(FlowBuilder::new("video").ends("a", "c").rate("1/4").deadline("40 ms"))
///     .build()?;
/// assert_eq!(network.flows()[0].deadline(), 20);
/// # Ok::<(), ptss::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct NetworkBuilder {
    keys: Keys,
    nodes: Vec<NodeBuilder>,
    links: Vec<LinkBuilder>,
    flows: Vec<FlowBuilder>,
    /// Each slot as YAML.
    schedule: Vec<String>,
}

impl Network {
    /// Starts a network with no links and no flows.
    pub fn builder() -> NetworkBuilder {
        NetworkBuilder::default()
    }
}

impl NetworkBuilder {
    /// The name that reports show.
    pub fn name(mut self, name: impl AsRef<str>) -> Self {
        self.keys.set("name", scalar(name.as_ref()));
        self
    }

    /// How the links serve the flows.
    pub fn service(mut self, service: Service) -> Self {
        self.keys.set("service", service.name());
        self
    }

    /// Who chooses the path of a flow that has no route.
    pub fn routing(mut self, routing: Routing) -> Self {
        self.keys.set("routing", routing.name());
        self
    }

    /// Under cells, the least share of each flow's packets that must arrive: `0.999` or `"99.9%"`.
    pub fn reliability(mut self, share: impl Into<Quantity>) -> Self {
        self.keys.set("reliability", share.into().to_yaml());
        self
    }

    /// Under cells, the most that the radios try one hop.
    pub fn max_tries(mut self, tries: u32) -> Self {
        self.keys.set("max_tries", tries);
        self
    }

    /// The slots of the frame, counted from 0, in which no link is active.
    pub fn reserved_slots(mut self, slots: impl IntoIterator<Item = usize>) -> Self {
        let slots = slots.into_iter().map(|slot| slot.to_string());
        self.keys.set("reserved_slots", inline_list(slots));
        self
    }

    /// Which links cannot be active together.
    pub fn interference(mut self, interference: Interference) -> Self {
        self.keys.set("interference", interference.to_yaml());
        self
    }

    /// Packets a slot, or a rate with a unit, for links that give none.
    pub fn capacity(mut self, capacity: impl Into<Quantity>) -> Self {
        self.keys.set("capacity", capacity.into().to_yaml());
        self
    }

    /// The most slots that the radios hold in a frame.
    pub fn max_frame(mut self, slots: usize) -> Self {
        self.keys.set("max_frame", slots);
        self
    }

    /// The exact number of slots in the frame.
    pub fn frame(mut self, slots: usize) -> Self {
        self.keys.set("frame", slots);
        self
    }

    /// How many channels the radios have.
    pub fn channels(mut self, channels: usize) -> Self {
        self.keys.set("channels", channels);
        self
    }

    /// The length of a slot, such as `"2 ms"`.
    pub fn slot(mut self, length: impl Into<Quantity>) -> Self {
        self.keys.set("slot", length.into().to_yaml());
        self
    }

    /// The part of each slot in which nothing is sent, such as `"50 us"`. Capacities with units
    /// count only the rest.
    pub fn guard(mut self, time: impl Into<Quantity>) -> Self {
        self.keys.set("guard", time.into().to_yaml());
        self
    }

    /// The size of a packet, such as `"1500 B"`.
    pub fn packet(mut self, size: impl Into<Quantity>) -> Self {
        self.keys.set("packet", size.into().to_yaml());
        self
    }

    /// Makes every slice width an integer.
    pub fn whole_packets(mut self, whole: bool) -> Self {
        self.keys.set("whole_packets", whole);
        self
    }

    /// Adds a node. Links declare nodes too.
    pub fn node(mut self, node: NodeBuilder) -> Self {
        self.nodes.push(node);
        self
    }

    /// Adds a link. Among paths of fewest hops, links that were added earlier win.
    pub fn link(mut self, link: LinkBuilder) -> Self {
        self.links.push(link);
        self
    }

    /// Adds a flow.
    pub fn flow(mut self, flow: FlowBuilder) -> Self {
        self.flows.push(flow);
        self
    }

    /// Adds a slot to a schedule of your own, for [`Network::check`]: the sender and receiver of
    /// each active link. A slot with none is idle.
    pub fn schedule_slot<'a>(mut self, links: impl IntoIterator<Item = [&'a str; 2]>) -> Self {
        let pairs = links.into_iter().map(|ends| inline_list(ends.map(scalar)));
        self.schedule.push(inline_list(pairs));
        self
    }

    /// Checks everything by the rules and limits of a network file. The error shows each fault in
    /// the line that such a file would have.
    pub fn build(&self) -> Result<Network, Error> {
        Network::read(&self.document(), "<builder>")
            .map_err(|error| error.without_position(ErrorKind::InvalidNetwork))
    }

    fn document(&self) -> String {
        let mut lines = self.keys.pairs();
        if !self.nodes.is_empty() {
            lines.push("nodes:".into());
        }
        for node in &self.nodes {
            // With `?`, YAML allows a key of any length.
            lines.push(format!("  ? {}", scalar(&node.name)));
            lines.push(format!("  : {}", node.keys.in_braces()));
        }
        if self.links.is_empty() {
            lines.push("links: []".into());
        }
        let links = self.links.iter().map(|link| link.keys.in_braces());
        add_list(&mut lines, "links", links.collect());
        let flows = self.flows.iter().map(|flow| flow.keys.in_braces());
        add_list(&mut lines, "flows", flows.collect());
        add_list(&mut lines, "schedule", self.schedule.clone());
        lines.join("\n")
    }
}

/// An empty list is left out.
fn add_list(lines: &mut Vec<String>, key: &str, items: Vec<String>) {
    if !items.is_empty() {
        lines.push(format!("{key}:"));
    }
    for item in items {
        lines.push(format!("  - {item}"));
    }
}
