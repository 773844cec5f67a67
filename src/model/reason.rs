//! Why a verdict is what it is.

use serde::Serialize;

use super::{FlowId, LinkId, NodeId};

/// One finding, in the operator's words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Reason {
    /// A stable word for scripts, such as `node-overloaded`.
    pub kind: &'static str,
    pub message: String,
    /// What the finding is about, for the console to point at.
    #[serde(skip)]
    pub place: Place,
}

/// The part of a network that a [`Reason`] is about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub nodes: Vec<NodeId>,
    pub links: Vec<LinkId>,
    pub flows: Vec<FlowId>,
}

impl Reason {
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            place: Place::default(),
        }
    }

    pub fn at_nodes(mut self, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        self.place.nodes.extend(nodes);
        self
    }

    pub fn at_links(mut self, links: impl IntoIterator<Item = LinkId>) -> Self {
        self.place.links.extend(links);
        self
    }

    pub fn at_flows(mut self, flows: impl IntoIterator<Item = FlowId>) -> Self {
        self.place.flows.extend(flows);
        self
    }
}
