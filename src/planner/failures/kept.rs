//! The part of the plan in use that failures leave standing.

use crate::model::{FlowId, Network, SavedPlan};
use crate::planner::check_saved;
use crate::queues::Guaranteed;

/// The flows for which the plan has no route that still works.
pub fn displaced(network: &Network, before: &SavedPlan) -> Vec<FlowId> {
    let paths = before.paths_in(network);
    let is_displaced = |&flow: &FlowId| paths[flow].is_none();
    network.flow_ids().filter(is_displaced).collect()
}

/// The plan without the links and flows that the network has lost, if that passes the exact check.
/// It takes no search.
pub fn plan(network: &Network, before: &SavedPlan) -> Option<Guaranteed> {
    let kept = before.what_is_left_in(network);
    check_saved(network, &kept).verdict.guaranteed().cloned()
}

/// The plan for the flows that it has, if that passes the exact check.
pub fn for_its_flows(network: &Network, saved: &SavedPlan) -> Option<Guaranteed> {
    plan(&network.without_flows(&displaced(network, saved)), saved)
}
