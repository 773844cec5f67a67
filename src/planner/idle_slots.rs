//! Fitting a cycle that knows nothing of reserved slots into a frame that has them.

use crate::model::{FrameLimit, Resources, Schedule};

/// The length of a frame that holds the reserved slots and, where the limit allows, a whole number
/// of cycles. It is over the limit if even one cycle does not fit.
pub fn frame_for(resources: &Resources, limit: FrameLimit, cycle: usize) -> usize {
    let cycle = cycle.max(1);
    let reserved = resources.reserved_slots().len();
    let busy_before_last = resources.least_frame() - reserved;
    let whole_cycles = busy_before_last.max(1).next_multiple_of(cycle) + reserved;
    let allowed = whole_cycles.clamp(limit.shortest(), limit.longest());
    allowed.max(cycle + reserved)
}

/// A frame with nothing in its reserved slots, and `busy` in the others for as long as it lasts.
pub fn spaced<T: Default>(
    resources: &Resources,
    frame: usize,
    mut busy: impl Iterator<Item = T>,
) -> Vec<T> {
    let mut slots = Vec::with_capacity(frame);
    for slot in 0..frame {
        if resources.reserved_slots().binary_search(&slot).is_ok() {
            slots.push(T::default());
        } else {
            slots.push(busy.next().unwrap_or_default());
        }
    }
    slots
}

/// The cycle as it is if no slot is reserved, and otherwise a whole frame of it. The cables go on
/// in the reserved slots.
pub fn inserted(resources: &Resources, limit: FrameLimit, cycle: Schedule) -> Schedule {
    if resources.reserved_slots().is_empty() {
        return cycle;
    }
    let frame = frame_for(resources, limit, cycle.frame());
    let mut slots = spaced(resources, frame, cycle.slots().iter().cloned().cycle());
    for links in &mut slots {
        links.extend(resources.cables());
    }
    Schedule::new(slots)
}
