//! Reading how a plan differs from the one that its run started from.

use crate::planner;

/// What has to be sent to the radios again, after a run that
/// [started from](super::Options::start_from) an earlier plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub(super) fn new(changes: planner::Changes) -> Self {
        Self {
            slots: changes.slots,
            added: changes.added,
            removed: changes.removed,
            previous_frame: changes.previous_frame,
            routes: changes.routes,
            retuned: changes.retuned,
            reassigned: changes.reassigned,
            resized: changes.resized,
            offsets: changes.offsets,
        }
    }
}
