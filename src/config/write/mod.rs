//! A network as a tidy file. A key that has its default is left out.

pub mod amounts;
pub mod cells;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt::Display;

use super::yaml::{inline_list, scalar};
use crate::model::text::printable;
use crate::model::{
    Flow, FrameLimit, Interference, Link, LinkId, Losses, Network, Rational, Routing, Service,
};

/// YAML allows 1,024 characters in a key that has no `?` before it.
const LONGEST_PLAIN_KEY: usize = 1000;
/// YAML allows these nowhere, not even in a comment.
const FORBIDDEN: [char; 3] = ['\u{feff}', '\u{fffe}', '\u{ffff}'];

/// A file that loads back to `network`, under a heading of `comments`, one a line.
pub fn write(network: &Network, comments: &[String]) -> String {
    let mut file = Writer {
        network,
        names: network
            .nodes
            .iter()
            .map(|node| scalar(&node.name))
            .collect(),
        default_capacity: commonest_capacity(network),
        text: String::new(),
    };
    for comment in comments {
        let line = format!("# {}", printable(comment).replace(FORBIDDEN, ""));
        file.line(line.trim_end());
    }
    file.settings();
    file.nodes();
    file.links();
    file.flows();
    file.schedule();
    file.text
}

/// Keys and values in the order that they are written. The values are YAML already.
#[derive(Default)]
struct Map {
    entries: Vec<String>,
}

impl Map {
    fn set(&mut self, key: &str, value: impl Display) {
        self.entries.push(format!("{key}: {value}"));
    }

    fn in_braces(&self) -> String {
        format!("{{{}}}", self.entries.join(", "))
    }
}

struct Writer<'a> {
    network: &'a Network,
    /// Each node's name as a scalar.
    names: Vec<String>,
    default_capacity: Option<&'a Rational>,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn item(&mut self, item: &str) {
        self.text += "  - ";
        self.line(item);
    }

    fn settings(&mut self) {
        let network = self.network;
        let mut map = Map::default();
        if let Some(name) = &network.name {
            map.set("name", scalar(name));
        }
        if network.service != Service::default() {
            map.set("service", network.service.name());
        }
        if network.routing != Routing::default() {
            map.set("routing", network.routing.name());
        }
        map.set("interference", interference(network.interference));
        if let Some(seconds) = &network.units.slot {
            map.set("slot", amounts::time(seconds));
        }
        if let Some(seconds) = &network.guard {
            map.set("guard", amounts::time(seconds));
        }
        if let Some(bits) = &network.units.packet {
            map.set("packet", amounts::size(bits));
        }
        if let Some(capacity) = self.default_capacity
            && !cells::goes_without_saying(network, capacity)
        {
            map.set(
                "capacity",
                amounts::rate(capacity, &network.capacity_units()),
            );
        }
        if network.whole_packets {
            map.set("whole_packets", true);
        }
        if let Some(channels) = network.channels {
            map.set("channels", channels);
        }
        match network.frame {
            FrameLimit::Any => {}
            FrameLimit::AtMost(slots) => map.set("max_frame", slots),
            FrameLimit::Exactly(slots) => map.set("frame", slots),
        }
        if !network.reserved_slots.is_empty() {
            map.set("reserved_slots", cells::slots(&network.reserved_slots));
        }
        for (key, value) in cells::settings(network) {
            map.set(key, value);
        }
        for entry in &map.entries {
            self.line(entry);
        }
    }

    /// Left out where the links say all that there is to say.
    fn nodes(&mut self) {
        let nodes = &self.network.nodes;
        let has_details = nodes
            .iter()
            .any(|node| node.position.is_some() || node.id.is_some());
        if !has_details && links_declare_nodes_in_order(self.network) {
            return;
        }
        self.line("\nnodes:");
        for (index, node) in nodes.iter().enumerate() {
            let mut map = Map::default();
            if let Some(id) = node.id {
                map.set("id", id);
            }
            if let Some(position) = node.position {
                map.set("x", amounts::coordinate(position.x));
                map.set("y", amounts::coordinate(position.y));
            }
            let name = &self.names[index];
            let details = map.in_braces();
            if name.len() > LONGEST_PLAIN_KEY {
                self.line(&format!("  ? {name}\n  : {details}"));
            } else {
                self.line(&format!("  {name}: {details}"));
            }
        }
    }

    fn links(&mut self) {
        if self.network.links.is_empty() {
            self.line("\nlinks: []");
            return;
        }
        self.line("\nlinks:");
        let mut links = self.network.links.iter().peekable();
        while let Some(link) = links.next() {
            let reverse = Link {
                from: link.to,
                to: link.from,
                ..link.clone()
            };
            // One entry serves both directions, where they follow each other and are alike.
            let is_directed = links.next_if_eq(&&reverse).is_none();
            self.item(&self.link(link, is_directed));
        }
    }

    fn link(&self, link: &Link, is_directed: bool) -> String {
        let ends = link.ends().map(|end| &self.names[end]);
        let mut map = Map::default();
        map.set("from", ends[0]);
        map.set("to", ends[1]);
        if Some(&link.capacity) != self.default_capacity {
            map.set(
                "capacity",
                amounts::rate(&link.capacity, &self.network.capacity_units()),
            );
        }
        if link.losses != Losses::NONE {
            map.set("pdr", link.losses.pdr().literal());
        }
        if link.wired {
            map.set("wired", true);
        }
        if is_directed {
            map.set("directed", true);
        }
        if !link.enabled {
            map.set("enabled", false);
        }
        let has_only_ends = map.entries.len() == ends.len();
        if has_only_ends {
            inline_list(ends)
        } else {
            map.in_braces()
        }
    }

    fn flows(&mut self) {
        let network = self.network;
        if network.flows.is_empty() && network.disabled_flows.is_empty() {
            return;
        }
        self.line("\nflows:");
        for flow in &network.flows {
            self.item(&self.flow(flow));
        }
        for name in &network.disabled_flows {
            let mut map = Map::default();
            map.set("name", scalar(name));
            map.set("enabled", false);
            self.item(&map.in_braces());
        }
    }

    fn flow(&self, flow: &Flow) -> String {
        let units = &self.network.units;
        let nodes = self.network.route_nodes(&flow.route);
        let stops: Vec<&String> = nodes.map(|node| &self.names[node]).collect();
        let mut map = Map::default();
        map.set("name", scalar(&flow.name));
        match stops[..] {
            [from, .., to] if !flow.route_is_given => {
                map.set("from", from);
                map.set("to", to);
            }
            _ => map.set("route", inline_list(stops)),
        }
        for (key, value) in amounts::source(&flow.source, units) {
            map.set(key, value);
        }
        map.set("deadline", amounts::duration(&flow.deadline.into(), units));
        if flow.priority != 0 {
            map.set("priority", flow.priority);
        }
        for (key, value) in cells::flow_keys(&flow.cells) {
            map.set(key, value);
        }
        if let Some(slices) = &flow.slices {
            map.set("slices", inline_list(slices.iter().map(Rational::literal)));
        }
        map.in_braces()
    }

    fn schedule(&mut self) {
        let network = self.network;
        let Some(schedule) = &network.schedule else {
            return;
        };
        self.line("\nschedule:");
        for slot in schedule.slots() {
            let links = slot.iter().map(|&link| scheduled_link(network, link));
            self.item(&inline_list(links));
        }
    }
}

fn interference(model: Interference) -> String {
    match model {
        Interference::NONE => "none".into(),
        Interference::PRIMARY => "primary".into(),
        Interference::Hops(reach) => reach.to_string(),
        Interference::Total => "total".into(),
    }
}

/// A link in a slot of `schedule`: `a -> b`, or `[a, b]` where a name needs quotes.
fn scheduled_link(network: &Network, link: LinkId) -> String {
    let names = network.end_names(link);
    let scalars = names.map(scalar);
    if scalars == names {
        names.join(" -> ")
    } else {
        inline_list(scalars)
    }
}

/// Whether reading the links alone would give the same nodes in the same order.
fn links_declare_nodes_in_order(network: &Network) -> bool {
    let mut declared = 0;
    for end in network.links.iter().flat_map(Link::ends) {
        if end.index() > declared {
            return false;
        }
        if end.index() == declared {
            declared += 1;
        }
    }
    declared == network.nodes.len()
}

/// Among equals, the greatest.
fn commonest_capacity(network: &Network) -> Option<&Rational> {
    let mut counts: BTreeMap<&Rational, usize> = BTreeMap::new();
    for link in &network.links {
        *counts.entry(&link.capacity).or_default() += 1;
    }
    let (capacity, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    Some(capacity)
}
