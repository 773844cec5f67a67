//! The `flows` of a network file.

use std::collections::HashMap;

use super::fields::Fields;
use super::loader::Loader;
use super::routes::Routing;
use crate::config::hints::shortened;
use crate::config::yaml::Value;
use crate::model::text::count;
use crate::model::{Flow, Rational, Source, Topology, limits};

pub const FLOW_KEYS: &[&str] = &[
    "name",
    "from",
    "to",
    "route",
    "rate",
    "period",
    "packets",
    "burst",
    "deadline",
    "priority",
    "reliability",
    "offset",
    "slices",
    "trips",
    "enabled",
];
const EXAMPLE: &str = "{name: video, from: a, to: b, rate: 1, deadline: 20}";

/// What a flow asks for, whichever way it goes.
struct Requirements {
    source: Source,
    deadline: u64,
    priority: i64,
}

/// The line of each flow's name.
type Lines<'t> = HashMap<&'t str, usize>;

impl<'t> Loader<'t> {
    pub fn read_flows(&mut self, flows: Option<&'t Value<'t>>, topology: &Topology) {
        let mut lines = Lines::new();
        let mut routing = Routing::new(topology);
        for value in self.errors.list(flows, "flows", limits::FLOWS) {
            if self.errors.is_full() {
                return;
            }
            if let Some(flow) = self.flow(value, &mut lines, &mut routing) {
                self.network.flows.push(flow);
            }
            if routing.has_too_many_hops() {
                let message = format!("the routes have more than {} hops", limits::HOPS);
                self.errors.over_limit(value.span, message);
                return;
            }
        }
    }

    /// `None` for a flow that has errors, or that is switched off and so is listed by name alone.
    /// Each key is read before any error ends this, so that all are reported.
    fn flow(
        &mut self,
        value: &'t Value<'t>,
        lines: &mut Lines<'t>,
        routing: &mut Routing,
    ) -> Option<Flow> {
        let fields = self.errors.fields(value, "a flow", EXAMPLE, FLOW_KEYS)?;
        let name = self.flow_name(&fields, lines);
        let is_enabled = self.errors.switch(&fields, "enabled", true);
        if is_enabled {
            self.require_source(&fields);
            self.errors.required(&fields, "deadline", "this flow", "20");
        }
        let requirements = self.requirements(&fields);
        let cells = self.cell_keys(&fields);
        // A flow may be switched off because its link is, so its route is not looked at.
        if !is_enabled {
            self.network.disabled_flows.push(name?);
            return None;
        }
        if cells.trips.is_some() && self.first_trips.is_none() {
            self.first_trips = fields.get("trips").map(|trips| trips.span);
        }
        let route = self.route(&fields, routing)?;
        let slices = self.slices(&fields, route.len());
        let requirements = requirements?;
        Some(Flow {
            name: name?,
            ends: self.network.route_ends(&route),
            route,
            route_is_given: fields.has("route"),
            source: requirements.source,
            deadline: requirements.deadline,
            priority: requirements.priority,
            slices,
            cells,
        })
    }

    fn flow_name(&mut self, fields: &Fields<'t>, lines: &mut Lines<'t>) -> Option<String> {
        let value = self.errors.required(fields, "name", "this flow", "video")?;
        let name = self.errors.text(value, "a flow's name")?;
        if let Some(line) = lines.insert(name, value.span.start.line + 1) {
            let name = shortened(name);
            self.errors.add(
                value.span,
                format!("duplicate name: line {line} has a flow `{name}` already"),
                "rename one of the two",
            );
        }
        Some(name.to_owned())
    }

    /// Checks the keys that are there. `None` if one that is needed is missing or wrong.
    fn requirements(&mut self, fields: &Fields<'t>) -> Option<Requirements> {
        let source = self.source(fields);
        let deadline = match fields.get("deadline") {
            Some(value) => self.errors.deadline(value, &self.network.units),
            None => None,
        };
        let priority = self
            .errors
            .optional_integer(fields, "priority", limits::PRIORITIES);
        Some(Requirements {
            source: source?,
            deadline: deadline?,
            priority: priority.unwrap_or(0),
        })
    }

    /// A width for each hop, if the flow gives any.
    fn slices(&mut self, fields: &Fields<'t>, hops: usize) -> Option<Vec<Rational>> {
        if self.has_cells() {
            return None;
        }
        let value = fields.get("slices")?;
        let written = value.one_or_many();
        if let [for_all] = written {
            return Some(vec![self.rate(for_all, "slice"); hops]);
        }
        if written.len() != hops {
            let slices = count(written.len(), "slice");
            let hops = count(hops, "hop");
            self.errors.add(
                value.span,
                format!("there are {slices} for a route of {hops}"),
                "give one width a hop, or one for all",
            );
            return None;
        }
        let mut widths = Vec::with_capacity(hops);
        for width in written {
            widths.push(self.rate(width, "slice"));
        }
        Some(widths)
    }
}
