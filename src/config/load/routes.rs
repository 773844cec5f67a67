//! A flow's route: as the file gives it, or else a shortest path between its ends.

use std::collections::HashSet;

use super::fields::Fields;
use super::loader::Loader;
use crate::config::span::Span;
use crate::config::yaml::Value;
use crate::model::{LinkId, NodeId, Router, Topology, limits};

/// What is kept from one flow's route to the next.
pub struct Routing<'a> {
    topology: &'a Topology,
    /// Made for the first flow that gives no route.
    router: Option<Router>,
    total_hops: usize,
}

impl<'a> Routing<'a> {
    pub fn new(topology: &'a Topology) -> Self {
        Self {
            topology,
            router: None,
            total_hops: 0,
        }
    }

    pub fn has_too_many_hops(&self) -> bool {
        self.total_hops > limits::HOPS
    }
}

impl<'t> Loader<'t> {
    /// Also `None` for the route that passes the limit on hops, which the caller reports.
    pub fn route(&mut self, flow: &Fields<'t>, routing: &mut Routing) -> Option<Vec<LinkId>> {
        let route = match flow.get("route") {
            Some(given) => self.given_route(given, flow, routing.topology)?,
            None => {
                let router = routing
                    .router
                    .get_or_insert_with(|| Router::new(&self.network));
                self.shortest_route(flow, router)?
            }
        };
        routing.total_hops += route.len();
        if routing.has_too_many_hops() {
            return None;
        }
        Some(route)
    }

    fn shortest_route(&mut self, flow: &Fields<'t>, router: &mut Router) -> Option<Vec<LinkId>> {
        let (Some(from), Some(to)) = (self.flow_end(flow, "from"), self.flow_end(flow, "to"))
        else {
            return None;
        };
        let place = flow.get("to")?.span;
        if from == to {
            self.errors.add(
                place,
                "this flow ends where it starts",
                "give it two different ends",
            );
            return None;
        }
        let route = router.shortest_path(from, to);
        if route.is_none() {
            let from = self.short_name(from);
            let to = self.short_name(to);
            self.errors.add(
                place,
                format!("there is no path from `{from}` to `{to}`"),
                "add or enable a link, or give the flow `enabled: false`",
            );
        }
        route
    }

    fn flow_end(&mut self, flow: &Fields<'t>, key: &str) -> Option<NodeId> {
        let what = "this flow, without a `route`,";
        let name = self.errors.required(flow, key, what, "a")?;
        if let Some([_, _, ..]) = name.list() {
            let end = if key == "to" { "destination" } else { "source" };
            self.errors.add(
                name.span,
                format!("a flow has one {end}, and this is a list"),
                format!("write one flow for each {end}"),
            );
            return None;
        }
        self.known_node(name)
    }

    fn given_route(
        &mut self,
        given: &'t Value<'t>,
        flow: &Fields<'t>,
        topology: &Topology,
    ) -> Option<Vec<LinkId>> {
        let Some(stops @ [first, .., last]) = given.list() else {
            self.errors.add(
                given.span,
                "a route is a list of two or more nodes",
                "for example `route: [a, b, c]`",
            );
            return None;
        };
        self.check_end(flow, "from", first);
        self.check_end(flow, "to", last);

        let mut nodes = Vec::with_capacity(stops.len());
        for stop in stops {
            nodes.push(self.known_node(stop));
        }
        if let Some((index, node)) = first_repeat(&nodes) {
            let message = format!("the route passes through `{}` twice", self.short_name(node));
            self.errors
                .add(stops[index].span, message, "cut out the loop");
            return None;
        }

        let hops = stops.len() - 1;
        let mut route = Vec::with_capacity(hops);
        for hop in 0..hops {
            if let (Some(from), Some(to)) = (nodes[hop], nodes[hop + 1])
                && let Some(link) = self.enabled_link([from, to], stops[hop + 1].span, topology)
            {
                route.push(link);
            }
        }
        if route.len() < hops {
            return None;
        }
        Some(route)
    }

    /// `from` and `to` may stand beside a `route`, if they agree with it.
    fn check_end(&mut self, flow: &Fields<'t>, key: &str, end: &Value) {
        if let Some(value) = flow.get(key)
            && value.text() != end.text()
        {
            self.errors.add(
                value.span,
                format!("`{key}` is not that end of the route"),
                format!("remove `{key}`, or mend the route"),
            );
        }
    }

    fn enabled_link(
        &mut self,
        ends: [NodeId; 2],
        place: Span,
        topology: &Topology,
    ) -> Option<LinkId> {
        let link = self.link_between(ends, place, topology)?;
        if self.network.links[link].enabled {
            return Some(link);
        }
        let name = self.network.link_name(link);
        self.errors.add(
            place,
            format!("the route uses `{name}`, which has `enabled: false`"),
            "switch this flow off too, or give `from` and `to` so that it finds another way",
        );
        None
    }
}

/// The first stop at a node that came before, and that node. An unknown node is `None`.
fn first_repeat(nodes: &[Option<NodeId>]) -> Option<(usize, NodeId)> {
    let mut visited = HashSet::with_capacity(nodes.len());
    for (index, &node) in nodes.iter().enumerate() {
        if let Some(node) = node
            && !visited.insert(node)
        {
            return Some((index, node));
        }
    }
    None
}
