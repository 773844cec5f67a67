//! How one plan differs from another: what has to be sent to the radios again.

use crate::model::SavedPlan;
use crate::queues::Plan;

/// Every "changed" and "moved" that the product shows is one of these counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Changes {
    /// Slots in which a cell comes, goes, or gets another channel or flow. All of them, if the
    /// frame's length differs.
    pub slots: usize,
    /// Cells that are new, and that are gone.
    pub added: usize,
    pub removed: usize,
    pub previous_frame: usize,
    /// Flows of both plans whose route differs.
    pub routes: usize,
    /// Cells of both plans whose channel differs.
    pub retuned: usize,
    /// Cells of both plans that carry another flow.
    pub reassigned: usize,
    /// Flows that keep their route, and whose slices differ.
    pub resized: usize,
    /// Flows of both plans whose offset differs.
    pub offsets: usize,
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
        let mut changes = Self {
            slots: after.frame(),
            added: after.schedule().slots().iter().map(Vec::len).sum(),
            removed: before.slots.iter().map(Vec::len).sum(),
            previous_frame: before.slots.len(),
            ..Self::default()
        };
        changes.compare_flows(before, after);
        if changes.previous_frame == after.frame() {
            changes.compare_cells(before, after);
        }
        changes
    }

    /// The radios have nothing to learn.
    pub fn is_none(&self) -> bool {
        self.slots + self.routes + self.resized + self.offsets == 0
    }

    fn compare_flows(&mut self, before: &SavedPlan, after: &Plan) {
        let network = after.network();
        let earlier_flows = before.flows_by_name();
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let Some(&index) = earlier_flows.get(flow.name.as_str()) else {
                continue;
            };
            let old = &before.flows[index].path;
            let new = after.path(id);
            if *old.route() != network.route_names(new.route()) {
                self.routes += 1;
            } else if old
                .widths()
                .zip(new.widths())
                .is_some_and(|(old, new)| old != new)
            {
                self.resized += 1;
            }
            if let (Some(old), Some(new)) = (old.trips(), new.trips())
                && old.offset != new.offset
            {
                self.offsets += 1;
            }
        }
    }

    /// Starts from the count in which everything has changed, and takes off what has not.
    fn compare_cells(&mut self, before: &SavedPlan, after: &Plan) {
        let network = after.network();
        let links = before.links_in(network);
        let earlier_flows = before.flows_of_cells();
        for (slot, cells) in before.slots.iter().enumerate() {
            let mut untouched = 0;
            for old in cells {
                let Some(new) = links[old.link].and_then(|link| after.cell(slot, link)) else {
                    continue;
                };
                self.added -= 1;
                self.removed -= 1;
                // A cable has no channel, whatever the earlier plan lists for it.
                let is_retuned =
                    before.has_channels && new.channel.is_some() && new.channel != old.channel;
                let flow = new.flow().map(|flow| network.flows[flow].name.as_str());
                let is_reassigned = flow != earlier_flows.get(&(slot, old.link)).copied();
                self.retuned += usize::from(is_retuned);
                self.reassigned += usize::from(is_reassigned);
                untouched += usize::from(!is_retuned && !is_reassigned);
            }
            if untouched == cells.len() && untouched == after.schedule().slots()[slot].len() {
                self.slots -= 1;
            }
        }
    }
}
