//! The `nodes` and `links` of a network file.

use std::collections::HashMap;

use super::load::Loader;
use super::tree::Value;
use crate::model::{Link, Node, NodeId, Position, Rational, limits};

pub const NODE_KEYS: &[&str] = &["x", "y"];
pub const LINK_KEYS: &[&str] = &["from", "to", "capacity", "directed", "enabled"];
const EXAMPLE: &str = "{from: a, to: b, capacity: 100}";

/// One entry of `links`.
struct Entry {
    ends: [NodeId; 2],
    capacity: Option<Rational>,
    directed: bool,
    enabled: bool,
}

impl<'t> Loader<'t> {
    pub(super) fn read_nodes(&mut self, nodes: Option<&'t Value<'t>>) {
        let Some(nodes) = nodes.filter(|nodes| !nodes.is_empty()) else {
            return;
        };
        if let Some(names) = nodes.list() {
            return names.iter().for_each(|name| _ = self.declare(name));
        }
        if nodes.entries().is_none() {
            return self.errors.add(
                nodes.span,
                "`nodes` must be a map or a list",
                "for example `a: {x: 0, y: 0}`",
            );
        }
        for [name, details] in self.errors.entries(nodes, false) {
            if let Some(node) = self.declare(name).filter(|_| !details.is_empty()) {
                self.network.nodes[node].position = self.position(details);
            }
        }
    }

    fn position(&mut self, details: &'t Value<'t>) -> Option<Position> {
        let fields = self
            .errors
            .fields(details, "a node", "{x: 0, y: 0}", NODE_KEYS)?;
        fields.get("x").or(fields.get("y"))?;
        let mut coordinate = |key: &str| {
            let value = self.errors.required(&fields, key, "this node", "0")?;
            let number = value
                .text()
                .and_then(|text| text.parse::<Rational>().ok())
                .map(|number| number.to_f64());
            number.or_else(|| {
                self.errors.note(
                    value.span,
                    format!("`{key}` must be a finite number"),
                    "for example -2.5",
                )
            })
        };
        let (x, y) = (coordinate("x"), coordinate("y"));
        Some(Position { x: x?, y: y? })
    }

    fn declare(&mut self, value: &'t Value<'t>) -> Option<NodeId> {
        let name = self.errors.text(value, "a node's name")?;
        if let Some(&known) = self.node_ids.get(name) {
            return Some(known);
        }
        if self.network.nodes.len() == limits::NODES {
            return self.errors.note(
                value.span,
                format!("there are more than {} nodes", limits::NODES),
                "that is the limit",
            );
        }
        let node = NodeId::new(self.network.nodes.len());
        self.network.nodes.push(Node {
            name: name.to_owned(),
            position: None,
        });
        self.node_ids.insert(name, node);
        Some(node)
    }

    pub(super) fn read_links(
        &mut self,
        links: Option<&'t Value<'t>>,
        default_capacity: Option<&Rational>,
    ) {
        let (mut lines, mut lacks_capacity) = (HashMap::new(), false);
        for value in self.errors.list(links, "links", limits::LINKS) {
            let Some(Entry {
                ends: [from, to],
                capacity,
                directed,
                enabled,
            }) = self.entry(value)
            else {
                continue;
            };
            if from == to {
                self.errors.add(
                    value.span,
                    "this link joins a node to itself",
                    "give it two different ends",
                );
                continue;
            }
            let capacity = capacity
                .or_else(|| default_capacity.cloned())
                .unwrap_or_else(|| {
                    if !std::mem::replace(&mut lacks_capacity, true) {
                        self.errors.add(
                            value.span,
                            "this link has no capacity",
                            "add `capacity: 100` at the top, or to each link",
                        );
                    }
                    Rational::ONE
                });
            let mut earlier = None;
            for (from, to) in
                [(from, to), (to, from)]
                    .into_iter()
                    .take(if directed { 1 } else { 2 })
            {
                match lines.insert((from, to), value.span.start.line + 1) {
                    None => self.network.links.push(Link {
                        from,
                        to,
                        capacity: capacity.clone(),
                        enabled,
                    }),
                    line => earlier = line,
                }
            }
            if let Some(line) = earlier {
                let help = "a link serves both directions: keep one, or give each `directed: true`";
                self.errors.add(
                    value.span,
                    format!("duplicate link: line {line} joins these nodes already"),
                    help,
                );
            }
        }
    }

    fn entry(&mut self, value: &'t Value<'t>) -> Option<Entry> {
        match (value.list(), value.entries()) {
            (Some([from, to]), _) => {
                let (from, to) = (self.declare(from), self.declare(to));
                return Some(Entry {
                    ends: [from?, to?],
                    capacity: None,
                    directed: false,
                    enabled: true,
                });
            }
            (_, None) => {
                return self.errors.note(
                    value.span,
                    "this is not a link",
                    format!("write `[a, b]` or `{EXAMPLE}`"),
                );
            }
            (_, Some(_)) => {}
        }
        let fields = self.errors.fields(value, "a link", EXAMPLE, LINK_KEYS)?;
        let [from, to] = ["from", "to"].map(|key| {
            let end = self.errors.required(&fields, key, "this link", "a")?;
            self.declare(end)
        });
        let capacity = fields
            .get("capacity")
            .map(|value| self.rate(value, "capacity"));
        let (directed, enabled) = (
            self.errors.switch(&fields, "directed", false),
            self.errors.switch(&fields, "enabled", true),
        );
        Some(Entry {
            ends: [from?, to?],
            capacity,
            directed,
            enabled,
        })
    }
}
