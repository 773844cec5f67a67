//! Reading how a plan differs from the one that its run started from.

use crate::planner;

/// What has to be sent to the radios again, after a run that
/// [started from](super::Options::start_from) an earlier plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The slots whose links differ. All of them, if the frame's length does.
    pub slots: usize,
    /// The activations that are new.
    pub added: usize,
    /// The activations that are gone.
    pub removed: usize,
    /// The length of the earlier plan's frame.
    pub previous_frame: usize,
    /// The flows of both plans whose route differs.
    pub routes: usize,
}

impl Changes {
    pub(super) fn new(changes: planner::Changes) -> Self {
        Self {
            slots: changes.slots,
            added: changes.added,
            removed: changes.removed,
            previous_frame: changes.previous_frame,
            routes: changes.routes,
        }
    }
}
