//! Loading a network, and reading what it holds.

use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use super::{Error, Flow, Interference, Link, Node, Number};
use crate::config;
use crate::model::{self, Routing, Service};

/// Links, flows and the rules of the radios, as a network file describes them. Clones are cheap.
///
/// Use [`Network::load`] for a file, [`str::parse`] for its text, [`Network::builder`] to make one
/// in code, or [`Network::import`] for another tool's topology.
#[derive(Clone, Debug)]
pub struct Network(pub(super) model::Network);

impl Network {
    /// Reads a network file, in any of the encodings that `ptss` takes.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().to_string_lossy();
        let text =
            config::read_text(path.as_ref()).map_err(|error| Error::of_file(&name, &error))?;
        Self::read(&text.content, &name)
    }

    pub(super) fn read(text: &str, name: &str) -> Result<Self, Error> {
        config::load(text, name)
            .map(Self)
            .map_err(|error| Error::of_network(&error))
    }

    /// The name that reports show.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// How the links serve the flows.
    pub fn service(&self) -> Service {
        self.0.service
    }

    /// Who chooses the path of a flow that has no route.
    pub fn routing(&self) -> Routing {
        self.0.routing
    }

    /// Under cells, the least share of packets that must arrive, for flows that give none.
    pub fn reliability(&self) -> Option<Number> {
        let has_cells = self.service() == Service::Cells;
        has_cells.then(|| Number::of(&self.0.cells.reliability))
    }

    /// Under cells, the most that the radios try one hop.
    pub fn max_tries(&self) -> Option<u32> {
        let has_cells = self.service() == Service::Cells;
        has_cells.then_some(self.0.cells.max_tries)
    }

    /// The slots of the frame in which no link is active, in rising order.
    pub fn reserved_slots(&self) -> &[usize] {
        &self.0.reserved_slots
    }

    /// Which links cannot be active together.
    pub fn interference(&self) -> Interference {
        Interference::of(self.0.interference)
    }

    /// The numbers of slots that a frame may have.
    pub fn frame_lengths(&self) -> RangeInclusive<usize> {
        self.0.frame.lengths()
    }

    /// How many channels the radios have. `None` is no limit.
    pub fn channels(&self) -> Option<usize> {
        self.0.channels
    }

    /// Whether every slice width must be an integer.
    pub fn whole_packets(&self) -> bool {
        self.0.whole_packets
    }

    /// The length of a slot in seconds, if it is given.
    pub fn slot_seconds(&self) -> Option<Number> {
        self.0.units.slot.as_ref().map(Number::of)
    }

    /// The seconds of each slot in which nothing is sent, if that is given.
    pub fn guard_seconds(&self) -> Option<Number> {
        self.0.guard.as_ref().map(Number::of)
    }

    /// The size of a packet in bits, if it is given.
    pub fn packet_bits(&self) -> Option<Number> {
        self.0.units.packet.as_ref().map(Number::of)
    }

    /// All nodes, with those that only links name.
    pub fn nodes(&self) -> Vec<Node<'_>> {
        self.0.nodes.iter().map(Node::new).collect()
    }

    /// Each direction of each link, enabled or not, in the order of the file.
    pub fn links(&self) -> Vec<Link<'_>> {
        self.0.link_ids().map(|id| Link::new(&self.0, id)).collect()
    }

    /// The enabled flows, in the order of the file.
    pub fn flows(&self) -> Vec<Flow<'_>> {
        self.0.flow_ids().map(|id| Flow::new(&self.0, id)).collect()
    }

    /// The enabled flow of this name.
    pub fn flow(&self, name: &str) -> Option<Flow<'_>> {
        let id = self.0.flow_named(name)?;
        Some(Flow::new(&self.0, id))
    }

    /// A tidy network file. It has none of the comments or `x-` keys of a file that was loaded, and
    /// of a disabled flow only the name.
    pub fn to_yaml(&self) -> String {
        config::write(&self.0, &[])
    }
}

impl FromStr for Network {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, "<text>")
    }
}
