//! How much of a plan has to be sent to the radios again.

use std::collections::HashMap;

use crate::model::{LinkId, Network, SavedPlan};
use crate::queues::Plan;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Changes {
    /// Slots whose links differ. All of them, if the frame's length does.
    pub slots: usize,
    /// Activations that are new, and that are gone.
    pub added: usize,
    pub removed: usize,
    pub previous_frame: usize,
    /// Flows of both plans whose route differs.
    pub routes: usize,
}

impl Changes {
    /// From a plan to itself.
    pub fn none(plan: &Plan) -> Self {
        Self {
            previous_frame: plan.frame(),
            ..Self::default()
        }
    }

    pub fn between(before: &SavedPlan, after: &Plan) -> Self {
        let slots = after.schedule().slots();
        let mut changes = Self {
            slots: slots.len(),
            added: slots.iter().map(Vec::len).sum(),
            removed: before.slots.iter().map(Vec::len).sum(),
            previous_frame: before.slots.len(),
            routes: moved_routes(before, after.network()),
        };
        if changes.previous_frame != slots.len() {
            return changes;
        }
        let links = before.links_in(after.network());
        for (old, new) in before.slots.iter().zip(slots) {
            let is_in_new = |link: LinkId| new.binary_search(&link).is_ok();
            let kept = old
                .iter()
                .filter(|&&saved| links[saved].is_some_and(is_in_new))
                .count();
            if kept == old.len() && kept == new.len() {
                changes.slots -= 1;
            }
            changes.added -= kept;
            changes.removed -= kept;
        }
        changes
    }
}

fn moved_routes(before: &SavedPlan, after: &Network) -> usize {
    let mut earlier_routes = HashMap::with_capacity(before.flows.len());
    for flow in &before.flows {
        earlier_routes.insert(&flow.name, &flow.route);
    }
    let mut moved = 0;
    for flow in &after.flows {
        if let Some(&earlier) = earlier_routes.get(&flow.name)
            && *earlier != after.route_names(&flow.route)
        {
            moved += 1;
        }
    }
    moved
}
