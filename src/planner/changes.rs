//! How much of a schedule has to be sent to the radios again.

use crate::model::{LinkId, SavedPlan};
use crate::queues::Plan;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Changes {
    /// Slots whose links differ. All of them, if the frame's length does.
    pub slots: usize,
    /// Activations that are new, and that are gone.
    pub added: usize,
    pub removed: usize,
    pub previous_frame: usize,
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
