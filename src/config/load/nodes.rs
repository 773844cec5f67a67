//! The `nodes` of a network file.

use super::fields::{Case, Fields};
use super::loader::Loader;
use super::values::number;
use crate::config::yaml::Value;
use crate::model::{Node, NodeId, Position, limits};

pub const NODE_KEYS: &[&str] = &["x", "y", "id"];
const EXAMPLE: &str = "{x: 0, y: 0}";

impl<'t> Loader<'t> {
    /// Reads a list of names, or a map from names to positions and ids.
    pub fn read_nodes(&mut self, nodes: Option<&'t Value<'t>>) {
        let Some(nodes) = nodes else {
            return;
        };
        if let Some(names) = nodes.list() {
            for name in names {
                self.declare(name);
            }
        } else if nodes.entries().is_some() {
            for [name, details] in self.errors.entries(nodes, Case::Matters) {
                if let Some(node) = self.declare(name)
                    && !details.is_empty()
                    && let Some(fields) = self.errors.fields(details, "a node", EXAMPLE, NODE_KEYS)
                {
                    self.network.nodes[node].position = self.position(&fields);
                    self.network.nodes[node].id = self.id(&fields, node);
                }
            }
        } else if !nodes.is_empty() {
            self.errors.add(
                nodes.span,
                "`nodes` must be a map or a list",
                format!("for example `a: {EXAMPLE}`"),
            );
        }
    }

    /// The node of this name, which is added if it is new.
    pub fn declare(&mut self, value: &'t Value<'t>) -> Option<NodeId> {
        let name = self.errors.text(value, "a node's name")?;
        if let Some(&known) = self.node_ids.get(name) {
            return Some(known);
        }
        if self.network.nodes.len() == limits::NODES {
            let message = format!("there are more than {} nodes", limits::NODES);
            self.errors.over_limit(value.span, message);
            return None;
        }
        let node = NodeId::new(self.network.nodes.len());
        self.network.nodes.push(Node {
            name: name.to_owned(),
            position: None,
            id: None,
        });
        self.node_ids.insert(name, node);
        Some(node)
    }

    fn id(&mut self, fields: &Fields<'t>, node: NodeId) -> Option<u32> {
        let value = fields.get("id")?;
        let id = self.errors.integer(value, "id", 0..=i64::from(u32::MAX))? as u32;
        let owner = *self.id_owners.entry(id).or_insert(node);
        if owner != node {
            let message = format!(
                "duplicate id: `{}` has {id} already",
                self.short_name(owner)
            );
            self.errors
                .add(value.span, message, "give each node an id of its own");
        }
        Some(id)
    }

    fn position(&mut self, fields: &Fields<'t>) -> Option<Position> {
        if !fields.has("x") && !fields.has("y") {
            return None;
        }
        let x = self.coordinate(fields, "x");
        let y = self.coordinate(fields, "y");
        Some(Position { x: x?, y: y? })
    }

    fn coordinate(&mut self, fields: &Fields<'t>, key: &str) -> Option<f64> {
        let value = self.errors.required(fields, key, "this node", "0")?;
        let Some(coordinate) = number(value) else {
            let message = format!("`{key}` must be a finite number");
            self.errors.add(value.span, message, "for example -2.5");
            return None;
        };
        Some(coordinate.to_f64())
    }
}
