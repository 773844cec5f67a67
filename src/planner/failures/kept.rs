//! The part of the plan in use that failures leave standing.

use std::collections::{HashMap, HashSet};

use crate::model::{FlowId, Network, SavedPlan, Schedule, Service};
use crate::planner::check_saved;
use crate::queues::Guaranteed;

/// The flows for which the plan has no route that still works.
pub fn displaced(network: &Network, before: &SavedPlan) -> Vec<FlowId> {
    let mut settled = HashSet::new();
    for (flow, route) in before.flows.iter().zip(before.routes_in(network)) {
        if route.is_some() {
            settled.insert(&flow.name);
        }
    }
    let is_displaced = |&flow: &FlowId| !settled.contains(&network.flows[flow].name);
    network.flow_ids().filter(is_displaced).collect()
}

/// The plan without the links and flows that the network has lost, if that passes the exact check.
/// It takes no search.
pub fn plan(network: &Network, before: &SavedPlan) -> Option<Guaranteed> {
    let links = before.links_in(network);
    let cells = (network.service == Service::Cells).then(|| cells_in_use(network, before));
    let is_kept = |slot: usize, saved: usize| match (links[saved], &cells) {
        (Some(link), Some(cells)) => cells.slots()[slot].binary_search(&link).is_ok(),
        (link, _) => link.is_some(),
    };

    let mut kept = before.clone();
    kept.links.clear();
    let mut new_index = HashMap::new();
    for (slot, active) in before.slots.iter().enumerate() {
        kept.slots[slot].clear();
        for &saved in active.iter().filter(|&&saved| is_kept(slot, saved)) {
            let index = *new_index.entry(saved).or_insert(kept.links.len());
            if index == kept.links.len() {
                kept.links.push(before.links[saved].clone());
            }
            kept.slots[slot].push(index);
        }
        if let Some(channels) = kept.channels.as_mut().and_then(|all| all.0.get_mut(slot)) {
            let mut links = active.iter();
            channels.retain(|_| links.next().is_some_and(|&saved| is_kept(slot, saved)));
        }
    }
    check_saved(network, &kept).verdict.guaranteed().cloned()
}

/// The plan for the flows that it has, if that passes the exact check.
pub fn for_its_flows(network: &Network, saved: &SavedPlan) -> Option<Guaranteed> {
    plan(&network.without_flows(&displaced(network, saved)), saved)
}

/// The cells of the trips of those flows that the network still has.
fn cells_in_use(network: &Network, before: &SavedPlan) -> Schedule {
    let names: HashSet<&String> = network.flows.iter().map(|flow| &flow.name).collect();
    let routes = before.routes_in(network);
    let mut flows = Vec::new();
    for (flow, route) in before.flows.iter().zip(&routes) {
        if let Some(route) = route
            && names.contains(&flow.name)
        {
            flows.push((route, &flow.trips));
        }
    }
    Schedule::of_trips(before.slots.len(), flows)
}
