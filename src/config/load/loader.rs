//! What the readers of the sections share: the network so far, and finding its nodes and links.

use std::collections::HashMap;

use super::errors::Errors;
use super::fields::Fields;
use crate::config::hints::{nearest, shortened};
use crate::config::quantity::Measure;
use crate::config::span::Span;
use crate::config::yaml::Value;
use crate::model::{LinkId, Network, NodeId, Rational, Topology};

/// Hints for misspelt nodes end once they have taken this many comparisons.
const NAMES_COMPARED: usize = 50_000;

/// The network so far. After an error it holds stand-ins, so that one mistake is reported once.
#[derive(Default)]
pub struct Loader<'t> {
    pub network: Network,
    pub errors: Errors,
    pub node_ids: HashMap<&'t str, NodeId>,
    /// The node that has each `id`.
    pub id_owners: HashMap<u32, NodeId>,
    /// Where an enabled flow first has `trips`.
    pub first_trips: Option<Span>,
}

impl<'t> Loader<'t> {
    /// A rate or a width in packets a slot.
    pub fn rate(&mut self, value: &Value, key: &str) -> Rational {
        self.errors
            .quantity(value, key, Measure::Rate, &self.network.units)
            .unwrap_or(Rational::ONE)
    }

    pub fn optional_rate(&mut self, fields: &Fields, key: &str) -> Option<Rational> {
        Some(self.rate(fields.get(key)?, key))
    }

    /// In packets a slot. With a unit of time it counts only what the guard leaves.
    pub fn capacity(&mut self, fields: &Fields) -> Option<Rational> {
        let value = fields.get("capacity")?;
        let units = self.network.capacity_units();
        let capacity = self
            .errors
            .quantity(value, "capacity", Measure::Rate, &units);
        Some(capacity.unwrap_or(Rational::ONE))
    }

    /// A node that `nodes` or a link has declared.
    pub fn known_node(&mut self, value: &'t Value<'t>) -> Option<NodeId> {
        let name = self.errors.text(value, "a node's name")?;
        self.node_named(name, value.span)
    }

    pub fn node_named(&mut self, name: &str, place: Span) -> Option<NodeId> {
        if let Some(&node) = self.node_ids.get(name) {
            return Some(node);
        }
        if self.errors.is_full() {
            return None;
        }
        let help = match self.likely_node(name) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "add a link to it under `links`".into(),
        };
        let message = format!("unknown node `{}`", shortened(name));
        self.errors.add(place, message, help);
        None
    }

    fn likely_node(&self, misspelt: &str) -> Option<&str> {
        let nodes = &self.network.nodes;
        if self.errors.count() * nodes.len() >= NAMES_COMPARED {
            return None;
        }
        nearest(misspelt, nodes.iter().map(|node| node.name.as_str()))
    }

    pub fn link_between(
        &mut self,
        [from, to]: [NodeId; 2],
        place: Span,
        topology: &Topology,
    ) -> Option<LinkId> {
        if let Some(link) = topology.link(from, to) {
            return Some(link);
        }
        if self.errors.is_full() {
            return None;
        }
        let from_name = self.short_name(from);
        let to_name = self.short_name(to);
        let help = if topology.link(to, from).is_some() {
            "the link between them is `directed` the other way".into()
        } else {
            format!("add `[{from_name}, {to_name}]` under `links`, or go another way")
        };
        let message = format!("there is no link from `{from_name}` to `{to_name}`");
        self.errors.add(place, message, help);
        None
    }

    /// A node's name for a message.
    pub fn short_name(&self, node: NodeId) -> String {
        shortened(&self.network.nodes[node].name)
    }
}
