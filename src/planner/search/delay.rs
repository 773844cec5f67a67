//! The search's own worst delay: the recurrence of [`crate::queues::Departures`] in fixed point,
//! for speed.
//!
//! Widths round up, so it can be too hopeful by a millionth of a slot. The verifier has the last
//! word.

use super::timetable::Timetable;
use crate::model::LinkId;

/// One slot's arrivals. Most mean gaps are whole multiples of its inverse.
pub const SLOT: i64 = 720_720 << 10;

/// Longer deadlines count as this, which no frame can miss, so that nothing overflows.
const LONGEST_DEADLINE: u64 = 1 << 32;
const STEPS_PER_HOP: usize = 6;

/// How a flow stands to its deadline, in slots.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lateness {
    /// Negative when it has time to spare.
    pub worst: f32,
    /// Summed over the last hop's activations that deliver something late.
    pub summed: f32,
}

/// What each hop of the flow that was last evaluated has sent by each of its activations.
#[derive(Clone, Default)]
pub struct DelayEvaluator {
    /// Hop after hop. Each starts with its total at the end of the frame before.
    sent: Vec<i64>,
    starts: Vec<usize>,
    /// Slots' worth of arrivals that may be queued, times [`SLOT`].
    allowed: i64,
    /// Activations followed so far: the measure of the search's work.
    pub steps: u64,
}

impl DelayEvaluator {
    /// The flow's lateness in the steady state. Costs the activations on its route.
    ///
    /// Assumes widths that keep up with the flow. A hop that is never active counts as one that
    /// takes a whole frame.
    pub fn evaluate(
        &mut self,
        timetable: &Timetable,
        route: &[LinkId],
        widths: &[i64],
        deadline: u64,
    ) -> Lateness {
        let per_frame = timetable.frame() as i64 * SLOT;
        self.allowed = deadline.min(LONGEST_DEADLINE) as i64 * SLOT;
        self.starts.clear();
        // The last hop so far that is ever active, and where its totals start.
        let mut upstream = None;
        let mut end = 0;
        for (&link, &width) in route.iter().zip(widths) {
            let slots = timetable.slots(link);
            let start = end;
            self.starts.push(start);
            if slots.is_empty() {
                self.allowed -= per_frame;
                continue;
            }
            end += slots.len() + 1;
            if self.sent.len() < end {
                self.sent.resize(end, 0);
            }
            let (before, own) = self.sent[..end].split_at_mut(start);
            match upstream {
                None => send(own, slots, width, per_frame, arrived_by),
                Some((upstream_link, upstream_start)) => {
                    let sent: &[i64] = &before[upstream_start..];
                    let earlier = timetable.earlier(upstream_link);
                    send(own, slots, width, per_frame, |slot| {
                        sent[usize::from(earlier[slot])]
                    });
                }
            }
            upstream = Some((link, start));
        }
        self.steps += (end + STEPS_PER_HOP * route.len()) as u64;
        match upstream {
            Some((link, start)) => self.lateness(timetable.slots(link), &self.sent[start..]),
            None => self.lateness(&[0], &[0]),
        }
    }

    /// From the last hop's slots, and what it had sent before each.
    fn lateness(&self, slots: &[u16], sent_before: &[i64]) -> Lateness {
        let mut worst = i64::MIN;
        let mut summed = 0_i64;
        for (&slot, sent) in slots.iter().zip(sent_before) {
            let excess = arrived_by(slot.into()) - sent - self.allowed;
            worst = worst.max(excess);
            summed = summed.saturating_add(excess.max(0));
        }
        Lateness {
            worst: worst as f32 / SLOT as f32,
            summed: summed as f32 / SLOT as f32,
        }
    }

    /// A link and a slot in which a late packet of the flow that was last evaluated waits for it.
    pub fn waiting_place(
        &self,
        timetable: &Timetable,
        route: &[LinkId],
        rng: &mut fastrand::Rng,
    ) -> Option<(LinkId, usize)> {
        if route.iter().any(|&link| timetable.slots(link).is_empty()) {
            return None;
        }
        let frame = timetable.frame() as i64;
        let last = route.len() - 1;
        let slots = timetable.slots(route[last]);
        let sent = &self.sent[self.starts[last]..];
        let first = rng.usize(..slots.len());
        let is_late = |&index: &usize| arrived_by(slots[index].into()) - sent[index] > self.allowed;
        let late = (first..slots.len()).chain(0..first).find(is_late)?;

        // The packet is the first that the last hop had left behind. At any moment it is at the
        // first hop yet to send it.
        let ahead = sent[late];
        let moment = rng.i64(ahead.div_euclid(SLOT)..=i64::from(slots[late]));
        let sent_in_whole_frames = moment.div_euclid(frame) * frame * SLOT;
        let slot = moment.rem_euclid(frame) as usize;
        for (&link, &start) in route.iter().zip(&self.starts) {
            let sent = self.sent[start + usize::from(timetable.earlier(link)[slot])];
            if sent + sent_in_whole_frames <= ahead {
                return Some((link, slot));
            }
        }
        None
    }
}

/// What the source has brought by this slot.
fn arrived_by(slot: usize) -> i64 {
    (slot as i64 + 1) * SLOT
}

/// Fills `sent[1..]` with a hop's steady state, and `sent[0]` with its last entry a frame earlier.
#[inline(always)]
fn send(
    sent: &mut [i64],
    slots: &[u16],
    width: i64,
    per_frame: i64,
    arrived_by: impl Fn(usize) -> i64,
) {
    let mut total = i64::MAX / 2;
    for (sent, &slot) in sent[1..].iter_mut().zip(slots) {
        total = (total + width).min(arrived_by(slot.into()));
        *sent = total;
    }
    total -= per_frame;
    sent[0] = total;
    // What the frame before left behind delays the first activations, until the queue has once been
    // empty.
    for sent in &mut sent[1..] {
        total += width;
        if total >= *sent {
            break;
        }
        *sent = total;
    }
}
