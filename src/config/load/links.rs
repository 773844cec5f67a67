//! The `links` of a network file.

use std::collections::HashMap;

use super::fields::Fields;
use super::loader::Loader;
use crate::config::quantity::Measure;
use crate::config::span::Span;
use crate::config::yaml::Value;
use crate::model::{Link, Losses, NodeId, Rational, limits};

pub const LINK_KEYS: &[&str] = &[
    "from", "to", "capacity", "pdr", "wired", "directed", "enabled",
];
const EXAMPLE: &str = "{from: a, to: b, capacity: 100}";

/// One entry of `links`.
struct Entry {
    from: NodeId,
    to: NodeId,
    details: Details,
}

/// All that an entry says besides its ends.
struct Details {
    capacity: Option<Rational>,
    pdr: Rational,
    wired: bool,
    directed: bool,
    enabled: bool,
}

/// What `[a, b]` means.
impl Default for Details {
    fn default() -> Self {
        Self {
            capacity: None,
            pdr: Rational::ONE,
            wired: false,
            directed: false,
            enabled: true,
        }
    }
}

/// The line that declares each directed link, by its sender and receiver.
type Lines = HashMap<(NodeId, NodeId), usize>;

impl<'t> Loader<'t> {
    pub fn read_links(
        &mut self,
        links: &'t Value<'t>,
        file: &Fields<'t>,
        mut default_capacity: Option<Rational>,
    ) {
        // The file's capacity is checked once, and only if a working link takes it.
        let mut unchecked_default = file.get("capacity");
        let entries = self.errors.list(Some(links), "links", limits::LINKS);
        // Growing these would hold two copies at once, while the whole tree is held too.
        let mut lines = Lines::with_capacity(2 * entries.len());
        self.network.links.reserve(2 * entries.len());
        for value in entries {
            let Some(Entry { from, to, details }) = self.link_entry(value) else {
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
            let takes_default = details.capacity.is_none();
            let capacity = match (details.capacity, &default_capacity) {
                (Some(own), _) => own,
                (None, Some(default)) => default.clone(),
                (None, None) => {
                    self.errors.add(
                        value.span,
                        "this link has no capacity",
                        "add `capacity: 100` at the top, or to each link",
                    );
                    // A stand-in, so that only the first such link is reported.
                    default_capacity = Some(Rational::ONE);
                    Rational::ONE
                }
            };
            if details.enabled && !takes_default {
                self.require_packet_to_fit(&capacity, value.span);
            } else if details.enabled
                && let Some(default) = unchecked_default.take()
            {
                self.require_packet_to_fit(&capacity, default.span);
            }
            let link = Link {
                from,
                to,
                capacity,
                enabled: details.enabled,
                wired: details.wired,
                losses: Losses::of_pdr(details.pdr),
            };
            self.add_link(&link, details.directed, value.span, &mut lines);
        }
    }

    /// Adds the link and, unless it is directed, its reverse.
    fn add_link(&mut self, link: &Link, is_directed: bool, place: Span, lines: &mut Lines) {
        let both = [(link.from, link.to), (link.to, link.from)];
        let directions = if is_directed { &both[..1] } else { &both[..] };
        let mut earlier_line = None;
        for &(from, to) in directions {
            match lines.insert((from, to), place.start.line + 1) {
                Some(line) => earlier_line = Some(line),
                None => self.network.links.push(Link {
                    from,
                    to,
                    ..link.clone()
                }),
            }
        }
        if let Some(line) = earlier_line {
            self.errors.add(
                place,
                format!("duplicate link: line {line} joins these nodes already"),
                "a link serves both directions: keep one, or give each `directed: true`",
            );
        }
    }

    /// Reads `[a, b]`, or a map.
    fn link_entry(&mut self, value: &'t Value<'t>) -> Option<Entry> {
        if let Some([from, to]) = value.list() {
            let from = self.declare(from);
            let to = self.declare(to);
            return Some(Entry {
                from: from?,
                to: to?,
                details: Details::default(),
            });
        }
        if value.entries().is_none() {
            let help = format!("write `[a, b]` or `{EXAMPLE}`");
            self.errors.add(value.span, "this is not a link", help);
            return None;
        }
        let fields = self.errors.fields(value, "a link", EXAMPLE, LINK_KEYS)?;
        let from = self.link_end(&fields, "from");
        let to = self.link_end(&fields, "to");
        let details = self.link_details(&fields);
        Some(Entry {
            from: from?,
            to: to?,
            details,
        })
    }

    fn link_end(&mut self, fields: &Fields<'t>, key: &str) -> Option<NodeId> {
        let name = self.errors.required(fields, key, "this link", "a")?;
        self.declare(name)
    }

    fn link_details(&mut self, fields: &Fields<'t>) -> Details {
        let default = Details::default();
        let units = &self.network.units;
        let pdr = self
            .errors
            .optional_quantity(fields, "pdr", Measure::Chance, units);
        Details {
            capacity: self.capacity(fields),
            pdr: pdr.unwrap_or(default.pdr),
            wired: self.errors.switch(fields, "wired", default.wired),
            directed: self.errors.switch(fields, "directed", default.directed),
            enabled: self.errors.switch(fields, "enabled", default.enabled),
        }
    }
}
