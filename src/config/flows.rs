//! The `flows` of a network file.

use std::collections::{HashMap, HashSet};

use super::fields::{Fields, shortened};
use super::load::Loader;
use super::tree::Value;
use crate::model::text::count;
use crate::model::{Flow, LinkId, NodeId, Rational, Router, Topology, limits};

pub const FLOW_KEYS: &[&str] = &[
    "name", "from", "to", "route", "rate", "deadline", "priority", "slices", "enabled",
];
const EXAMPLE: &str = "{name: video, from: a, to: b, rate: 1, deadline: 20}";

impl<'t> Loader<'t> {
    pub(super) fn read_flows(&mut self, flows: Option<&'t Value<'t>>, topology: &Topology) {
        let (mut lines, mut router, mut hops) = (HashMap::new(), None, 0);
        for value in self.errors.list(flows, "flows", limits::FLOWS) {
            if self.errors.is_full() {
                return;
            }
            let Some(fields) = self.errors.fields(value, "a flow", EXAMPLE, FLOW_KEYS) else {
                continue;
            };
            let name = self.flow_name(&fields, &mut lines);
            let is_enabled = self.errors.switch(&fields, "enabled", true);
            let [rate, deadline] = [("rate", "1"), ("deadline", "20")].map(|(key, example)| {
                if is_enabled {
                    self.errors.required(&fields, key, "this flow", example)
                } else {
                    fields.get(key)
                }
            });
            let rate = rate.map(|rate| self.rate(rate, "rate"));
            let deadline =
                deadline.and_then(|deadline| self.errors.deadline(deadline, &self.network.units));
            let priority = fields
                .get("priority")
                .and_then(|value| self.errors.integer(value, "priority", limits::PRIORITIES));
            // A flow may be switched off because its link is, so its route is not looked at.
            if !is_enabled {
                self.network.disabled_flows.extend(name);
                continue;
            }
            let route = match fields.get("route") {
                Some(route) => self.given_route(route, &fields, topology),
                None => self.shortest_route(
                    &fields,
                    router.get_or_insert_with(|| Router::new(&self.network)),
                ),
            };
            hops += route.as_ref().map_or(0, Vec::len);
            if hops > limits::HOPS {
                let message = format!("the routes have more than {} hops", limits::HOPS);
                return self.errors.add(value.span, message, "that is the limit");
            }
            let slices = fields
                .get("slices")
                .zip(route.as_ref())
                .and_then(|(slices, route)| self.slices(slices, route.len()));
            if let (Some(name), Some(route), Some(rate), Some(deadline)) =
                (name, route, rate, deadline)
            {
                let (route_is_given, priority) =
                    (fields.get("route").is_some(), priority.unwrap_or(0));
                self.network.flows.push(Flow {
                    name,
                    route,
                    route_is_given,
                    rate,
                    deadline,
                    priority,
                    slices,
                });
            }
        }
    }

    fn flow_name(
        &mut self,
        fields: &Fields<'t>,
        lines: &mut HashMap<&'t str, usize>,
    ) -> Option<String> {
        let value = self.errors.required(fields, "name", "this flow", "video")?;
        let name = self.errors.text(value, "a flow's name")?;
        if let Some(line) = lines.insert(name, value.span.start.line + 1) {
            self.errors.add(
                value.span,
                format!(
                    "duplicate name: line {line} has a flow `{}` already",
                    shortened(name)
                ),
                "rename one of the two",
            );
        }
        Some(name.to_owned())
    }

    fn shortest_route(&mut self, fields: &Fields<'t>, router: &mut Router) -> Option<Vec<LinkId>> {
        let [from, to] = ["from", "to"].map(|key| {
            let end = self
                .errors
                .required(fields, key, "this flow, without a `route`,", "a")?;
            self.known_node(end)
        });
        let (from, to, span) = (from?, to?, fields.get("to")?.span);
        if from == to {
            return self.errors.note(
                span,
                "this flow ends where it starts",
                "give it two different ends",
            );
        }
        router.shortest_path(from, to).or_else(|| {
            let message = format!(
                "there is no path from `{}` to `{}`",
                self.name(from),
                self.name(to)
            );
            self.errors.note(
                span,
                message,
                "add or enable a link, or give the flow `enabled: false`",
            )
        })
    }

    fn given_route(
        &mut self,
        route: &'t Value<'t>,
        fields: &Fields<'t>,
        topology: &Topology,
    ) -> Option<Vec<LinkId>> {
        let Some(stops @ [first, .., last]) = route.list() else {
            return self.errors.note(
                route.span,
                "a route is a list of two or more nodes",
                "for example `route: [a, b, c]`",
            );
        };
        for (key, end) in [("from", first), ("to", last)] {
            if let Some(value) = fields.get(key).filter(|value| value.text() != end.text()) {
                self.errors.add(
                    value.span,
                    format!("`{key}` is not that end of the route"),
                    format!("remove `{key}`, or mend the route"),
                );
            }
        }
        let nodes: Vec<Option<NodeId>> = stops.iter().map(|stop| self.known_node(stop)).collect();
        let mut visited = HashSet::with_capacity(nodes.len());
        for (node, stop) in nodes
            .iter()
            .zip(stops)
            .filter_map(|(node, stop)| Some(((*node)?, stop)))
        {
            if !visited.insert(node) {
                let message = format!("the route passes through `{}` twice", self.name(node));
                return self.errors.note(stop.span, message, "cut out the loop");
            }
        }
        let hops = nodes
            .windows(2)
            .zip(&stops[1..])
            .map(|(ends, stop)| self.enabled_link([ends[0]?, ends[1]?], stop, topology));
        hops.collect::<Vec<_>>().into_iter().collect()
    }

    fn enabled_link(
        &mut self,
        ends: [NodeId; 2],
        place: &Value,
        topology: &Topology,
    ) -> Option<LinkId> {
        let link = self.link_between(ends, place, topology)?;
        if self.network.links[link].enabled {
            return Some(link);
        }
        let message = format!(
            "the route uses `{}`, which has `enabled: false`",
            self.network.link_name(link)
        );
        self.errors.note(
            place.span,
            message,
            "switch this flow off too, or give `from` and `to` so that it finds another way",
        )
    }

    pub(super) fn link_between(
        &mut self,
        [from, to]: [NodeId; 2],
        place: &Value,
        topology: &Topology,
    ) -> Option<LinkId> {
        topology.link(from, to).or_else(|| {
            (!self.errors.is_full()).then_some(())?;
            let (from_name, to_name) = (self.name(from), self.name(to));
            let help = match topology.link(to, from) {
                Some(_) => "the link between them is `directed` the other way".into(),
                None => format!("add `[{from_name}, {to_name}]` under `links`, or go another way"),
            };
            self.errors.note(
                place.span,
                format!("there is no link from `{from_name}` to `{to_name}`"),
                help,
            )
        })
    }

    fn slices(&mut self, value: &Value, hops: usize) -> Option<Vec<Rational>> {
        match value.list().unwrap_or(std::slice::from_ref(value)) {
            [for_all] => Some(vec![self.rate(for_all, "slice"); hops]),
            each if each.len() == hops => {
                Some(each.iter().map(|width| self.rate(width, "slice")).collect())
            }
            each => {
                let message = format!(
                    "there are {} for a route of {}",
                    count(each.len(), "slice"),
                    count(hops, "hop")
                );
                self.errors
                    .note(value.span, message, "give one width a hop, or one for all")
            }
        }
    }

    fn name(&self, node: NodeId) -> String {
        shortened(&self.network.nodes[node].name)
    }
}
