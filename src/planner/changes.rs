//! How one plan differs from another: every "changed" and "moved" is one of these counts.

use crate::model::SavedPlan;
use crate::queues::Plan;

/// What has to be sent to the radios again, after a run that
/// [started from](crate::Options::start_from) an earlier plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// The slots in which an activation comes, goes, or gets another channel or flow. All of them,
    /// if the frame's length differs.
    pub slots: usize,
    /// The activations that are new.
    pub added: usize,
    /// The activations that are gone.
    pub removed: usize,
    /// The length of the earlier plan's frame.
    pub previous_frame: usize,
    /// The flows of both plans whose route differs.
    pub routes: usize,
    /// The activations of both plans whose channel differs.
    pub retuned: usize,
    /// Under cells, the cells of both plans that carry another flow.
    pub reassigned: usize,
    /// Under slices, the flows that keep their route and get other widths.
    pub resized: usize,
    /// Under cells, the flows of both plans whose offset differs.
    pub offsets: usize,
}

impl Changes {
    /// From a plan to itself.
    pub(crate) fn none(plan: &Plan) -> Self {
        Self {
            previous_frame: plan.frame(),
            ..Self::default()
        }
    }

    pub(crate) fn between(before: &SavedPlan, after: &Plan) -> Self {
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
    pub(crate) fn is_none(&self) -> bool {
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
