//! Turns requests into flows, and holds them to the rules of a network file.

use std::collections::{HashMap, HashSet};

use super::dropped_cables::DroppedCables;
use super::measures::Scale;
use super::request::{Request, Route};
use super::words::{composed, without_zero_fraction};
use crate::config::{nearest, shortened};
use crate::formats::error::{ReadError, Result};
use crate::model::{Flow, LinkId, Network, NodeId, Router, Topology, limits};

pub struct FlowAdder<'a> {
    network: &'a Network,
    topology: &'a Topology,
    router: Router,
    /// By [`composed`] name.
    by_name: HashMap<String, NodeId>,
    /// By id in the source. `None` is a node that the import drops.
    by_id: &'a HashMap<String, Option<NodeId>>,
    dropped_cables: &'a DroppedCables,
    scale: &'a mut Scale,
    flows: Vec<Flow>,
    flow_names: HashSet<String>,
    /// Of all routes together.
    hops: usize,
}

impl<'a> FlowAdder<'a> {
    pub fn new(
        network: &'a Network,
        topology: &'a Topology,
        by_id: &'a HashMap<String, Option<NodeId>>,
        dropped_cables: &'a DroppedCables,
        scale: &'a mut Scale,
    ) -> Self {
        let by_name = network
            .node_ids()
            .map(|node| (composed(&network.nodes[node].name).into_owned(), node))
            .collect();
        Self {
            network,
            topology,
            router: Router::new(network),
            by_name,
            by_id,
            dropped_cables,
            scale,
            flows: Vec::new(),
            flow_names: HashSet::new(),
            hops: 0,
        }
    }

    pub fn into_flows(self) -> Vec<Flow> {
        self.flows
    }

    pub fn add(&mut self, request: Request) -> Result<()> {
        let number = self.flows.len() + 1;
        let source = request.source(self.scale, self.network.service);
        let name = request.name.unwrap_or_else(|| format!("flow-{number}"));
        if !self.flow_names.insert(name.clone()) {
            return Err(ReadError::new(format!(
                "duplicate name: there is a flow `{}` already",
                shortened(&name)
            )));
        }
        let deadline = self.scale.value(&request.deadline).floor_u64();
        if !(1..=limits::DEADLINE).contains(&deadline) {
            return Err(ReadError::new(format!(
                "the deadline must come to between 1 and {} slots: see --slot",
                limits::DEADLINE
            )));
        }
        let route = match &request.route {
            Route::Between(ends) => self.shortest_route(ends)?,
            Route::Along(stops) => self.given_route(stops)?,
        };
        self.hops += route.len();
        if self.hops > limits::HOPS {
            return Err(ReadError::over_limit(limits::HOPS, "hops on all routes"));
        }
        if self.flows.len() == limits::FLOWS {
            return Err(ReadError::over_limit(limits::FLOWS, "flows"));
        }
        let ends = self.network.route_ends(&route);
        self.flows.push(Flow {
            route_is_given: matches!(request.route, Route::Along(_)),
            priority: request.priority,
            ..Flow::new(name, ends, route, source, deadline)
        });
        Ok(())
    }

    fn shortest_route(&mut self, ends: &[&str; 2]) -> Result<Vec<LinkId>> {
        let nodes = self.nodes(ends)?;
        self.router
            .shortest_path(nodes[0], nodes[1])
            .ok_or_else(|| {
                let why = self.dropped_cables.explain_path(nodes[0], nodes[1]);
                missing("path", ends[0], ends[1], why)
            })
    }

    fn given_route(&self, stops: &[&str]) -> Result<Vec<LinkId>> {
        let nodes = self.nodes(stops)?;
        let mut route = Vec::new();
        for (hop, ends) in nodes.windows(2).enumerate() {
            let Some(link) = self.topology.link(ends[0], ends[1]) else {
                let why = self.dropped_cables.explain_link(ends[0], ends[1]);
                return Err(missing("link", stops[hop], stops[hop + 1], why));
            };
            if !self.network.links[link].enabled {
                let why = Some("since the source's does not work".into());
                return Err(missing("usable link", stops[hop], stops[hop + 1], why));
            }
            route.push(link);
        }
        Ok(route)
    }

    /// Two or more nodes, all different.
    fn nodes(&self, stops: &[&str]) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::new();
        for stop in stops {
            nodes.push(self.node(stop)?);
        }
        let distinct: HashSet<&NodeId> = nodes.iter().collect();
        if nodes.len() < 2 || distinct.len() < nodes.len() {
            return Err(ReadError::new(
                "a flow needs two or more nodes, and none of them twice",
            ));
        }
        Ok(nodes)
    }

    /// By its name in the network file, or else by its id in the source.
    fn node(&self, name: &str) -> Result<NodeId> {
        for spelling in [name, without_zero_fraction(name)] {
            if let Some(&node) = self.by_name.get(&*composed(spelling)) {
                return Ok(node);
            }
            let why = self.dropped_cables.explain_node(spelling);
            match self.by_id.get(spelling) {
                Some(&Some(node)) => return Ok(node),
                None if why.is_none() => {}
                _ => return Err(dropped(name, why)),
            }
        }
        Err(self.unknown(name))
    }

    fn unknown(&self, name: &str) -> ReadError {
        let mut message = format!("unknown node `{}`", shortened(name));
        let known = self.network.nodes.iter().map(|node| node.name.as_str());
        if let Some(near) = nearest(name, known) {
            message += &format!(": did you mean `{near}`?");
        }
        ReadError::new(message)
    }
}

fn dropped(name: &str, why: Option<String>) -> ReadError {
    let name = shortened(name);
    explained(
        format!("node `{name}` is in the source, but the import drops it"),
        why,
    )
}

fn missing(what: &str, from: &str, to: &str, why: Option<String>) -> ReadError {
    let [from, to] = [from, to].map(shortened);
    explained(format!("there is no {what} from `{from}` to `{to}`"), why)
}

fn explained(fault: String, why: Option<String>) -> ReadError {
    match why {
        Some(why) => ReadError::new(format!("{fault}, {why}")),
        None => ReadError::new(fault),
    }
}
