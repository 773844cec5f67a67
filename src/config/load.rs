//! The top level of a network file.

use std::collections::HashMap;

use super::LoadError;
use super::fields::{Errors, Fields, nearest, shortened};
use super::quantity::Measure;
use super::tree::{self, Value};
use crate::model::{FrameLimit, Interference, Network, NodeId, Rational, Topology, Units, limits};

/// The newest version of the file format.
const VERSION: i64 = 1;

/// Hints for misspelt nodes end once they have taken this many comparisons.
const NAMES_COMPARED: usize = 50_000;

pub const KEYS: &[&str] = &[
    "version",
    "name",
    "interference",
    "capacity",
    "frame",
    "max_frame",
    "channels",
    "slot",
    "packet",
    "whole_packets",
    "nodes",
    "links",
    "flows",
    "schedule",
];

/// Reads a network file, or reports all its errors. `file` names it in the report.
pub fn load(text: &str, file: &str) -> Result<Network, LoadError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let root = tree::parse(text).map_err(|error| LoadError::new(file, text, vec![error]))?;
    let mut loader = Loader::default();
    loader.read(&root);
    if loader.errors.0.is_empty() {
        Ok(loader.network)
    } else {
        Err(LoadError::new(file, text, loader.errors.0))
    }
}

/// The network so far. After an error it holds stand-ins, so that one mistake is reported once.
#[derive(Default)]
pub(super) struct Loader<'t> {
    pub network: Network,
    pub errors: Errors,
    pub node_ids: HashMap<&'t str, NodeId>,
}

impl<'t> Loader<'t> {
    fn read(&mut self, root: &'t Value<'t>) -> Option<()> {
        if root.is_empty() {
            return self.errors.note(
                root.span,
                "the file is empty",
                "`ptss init` writes one to start from",
            );
        }
        let fields = self
            .errors
            .fields(root, "the file", "links: [[a, b]]", KEYS)?;
        if let Some(value) = fields.get("version")
            && self
                .errors
                .integer(value, "version", 1..=i64::from(u16::MAX))?
                > VERSION
        {
            return self.errors.note(
                value.span,
                format!("this ptss reads files up to version {VERSION}"),
                "install a newer ptss",
            );
        }
        self.read_settings(&fields);
        let capacity = fields
            .get("capacity")
            .map(|value| self.rate(value, "capacity"));
        self.read_nodes(fields.get("nodes"));
        let links = self
            .errors
            .required(&fields, "links", "the file", "[[a, b], [b, c]]");
        self.read_links(Some(links?), capacity.as_ref());
        let topology = Topology::new(&self.network);
        self.read_flows(fields.get("flows"), &topology);
        self.read_schedule(fields.get("schedule"), &topology);
        Some(())
    }

    fn read_settings(&mut self, fields: &Fields<'t>) {
        let Self {
            network, errors, ..
        } = self;
        network.name = fields
            .get("name")
            .filter(|name| !name.is_empty())
            .and_then(|name| errors.text(name, "`name`"))
            .map(String::from);
        network.interference = fields
            .get("interference")
            .and_then(|value| interference(value, errors))
            .unwrap_or_default();
        network.whole_packets = errors.switch(fields, "whole_packets", false);

        let mut unit = |key, measure| {
            Some(
                errors
                    .quantity(fields.get(key)?, key, measure, &Units::default())
                    .unwrap_or(Rational::ONE),
            )
        };
        network.units = Units {
            slot: unit("slot", Measure::SlotLength),
            packet: unit("packet", Measure::PacketSize),
        };

        let mut count =
            |key| Some(errors.integer(fields.get(key)?, key, 1..=limits::FRAME as i64)? as usize);
        network.channels = count("channels");
        let (fixed, longest) = (count("frame"), count("max_frame"));
        network.frame = fixed
            .map(FrameLimit::Exactly)
            .or(longest.map(FrameLimit::AtMost))
            .unwrap_or_default();
        if let (Some(fixed), Some(longest), Some(value)) = (fixed, longest, fields.get("frame"))
            && fixed > longest
        {
            errors.add(
                value.span,
                format!("`frame` is {fixed}, over the `max_frame` of {longest}"),
                "keep one of the two",
            );
        }
    }

    /// A rate, capacity or width in packets a slot.
    pub fn rate(&mut self, value: &Value, key: &str) -> Rational {
        self.errors
            .quantity(value, key, Measure::Rate, &self.network.units)
            .unwrap_or(Rational::ONE)
    }

    /// A node that `nodes` or a link has declared.
    pub fn known_node(&mut self, value: &'t Value<'t>) -> Option<NodeId> {
        let name = self.errors.text(value, "a node's name")?;
        self.node_named(name, value)
    }

    pub fn node_named(&mut self, name: &str, place: &Value) -> Option<NodeId> {
        let known = self.node_ids.get(name).copied();
        if known.is_none() && !self.errors.is_full() {
            let is_worth_a_hint = self.errors.0.len() * self.network.nodes.len() < NAMES_COMPARED;
            let names = self.network.nodes.iter().map(|node| node.name.as_str());
            let near = is_worth_a_hint.then(|| nearest(name, names)).flatten();
            let help = near.map_or("add a link to it under `links`".into(), |near| {
                format!("did you mean `{near}`?")
            });
            self.errors.add(
                place.span,
                format!("unknown node `{}`", shortened(name)),
                help,
            );
        }
        known
    }
}

fn interference(value: &Value, errors: &mut Errors) -> Option<Interference> {
    let text = errors.text(value, "`interference`")?;
    text.parse().map_or_else(
        |help| {
            errors.note(
                value.span,
                format!("unknown interference `{}`", shortened(text)),
                help,
            )
        },
        Some,
    )
}
