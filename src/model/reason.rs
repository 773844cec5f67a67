//! A finding about a network, as it is shown: proofs, breaches and bottlenecks all have one.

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
