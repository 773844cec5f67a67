//! The search's own worst delay: the recurrence of [`crate::queues::Departures`] in fixed point,
//! for speed.
//!
//! Widths round up, so it can be too hopeful by a millionth of a slot. The verifier has the last
//! word.

use super::timetable::Timetable;
use crate::model::LinkId;

/// One slot's arrivals. Most mean gaps are whole multiples of its inverse.
pub const SLOT: i64 = 720_720 << 10;

/// How a flow stands to its deadline, in slots.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lateness {
    /// Negative when it has time to spare.
    pub worst: f32,
    /// Summed over the last hop's activations that deliver something late.
    pub summed: f32,
}

/// What each hop of the flow that was last followed has sent by each of its activations.
#[derive(Clone, Default)]
pub struct Follower {
    /// Hop after hop. Each starts with its total at the end of the frame before.
    sent: Vec<i64>,
    starts: Vec<usize>,
    /// Slots' worth of arrivals that may be queued, times [`SLOT`].
    allowed: i64,
    /// Activations followed so far: the measure of the search's work.
    pub steps: u64,
}

impl Follower {
    /// A hop that is never active counts as one that takes a whole frame.
    pub fn follow(
        &mut self,
        timetable: &Timetable,
        route: &[LinkId],
        widths: &[i64],
        deadline: u64,
    ) -> Lateness {
        let per_frame = timetable.frame() as i64 * SLOT;
        self.allowed = deadline.min(1 << 32) as i64 * SLOT;
        self.starts.clear();
        let (mut upstream, mut end) = (None, 0);
        for (&link, &width) in route.iter().zip(widths) {
            let (slots, start) = (timetable.slots(link), end);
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
                None => send(own, slots, width, per_frame, |slot| {
                    (slot as i64 + 1) * SLOT
                }),
                Some((link, start)) => {
                    let (sent, earlier): (&[i64], _) = (&before[start..], timetable.earlier(link));
                    send(own, slots, width, per_frame, |slot| {
                        sent[usize::from(earlier[slot])]
                    });
                }
            }
            upstream = Some((link, start));
        }
        self.steps += (end + 6 * route.len()) as u64;
        let (slots, sent) = upstream.map_or((&[0][..], &[0][..]), |(link, start)| {
            (timetable.slots(link), &self.sent[start..])
        });
        let excesses = slots
            .iter()
            .zip(sent)
            .map(|(&slot, sent)| (i64::from(slot) + 1) * SLOT - sent - self.allowed);
        let (worst, summed) = excesses.fold((i64::MIN, 0_i64), |(worst, sum), excess| {
            (worst.max(excess), sum.saturating_add(excess.max(0)))
        });
        Lateness {
            worst: worst as f32 / SLOT as f32,
            summed: summed as f32 / SLOT as f32,
        }
    }

    /// A link and a slot in which a late packet of the flow that was last followed waits for it.
    pub fn waiting_place(
        &self,
        timetable: &Timetable,
        route: &[LinkId],
        rng: &mut fastrand::Rng,
    ) -> Option<(LinkId, usize)> {
        let (frame, last) = (timetable.frame() as i64, route.len() - 1);
        if route.iter().any(|&link| timetable.slots(link).is_empty()) {
            return None;
        }
        let (slots, sent) = (
            timetable.slots(route[last]),
            &self.sent[self.starts[last]..],
        );
        let first = rng.usize(..slots.len());
        let is_late =
            |&index: &usize| (i64::from(slots[index]) + 1) * SLOT - sent[index] > self.allowed;
        let late = (first..slots.len()).chain(0..first).find(is_late)?;

        // The packet is the first that the last hop had left behind. At any moment it is at the
        // first hop yet to send it.
        let ahead = sent[late];
        let moment = rng.i64(ahead.div_euclid(SLOT)..=i64::from(slots[late]));
        let (frames, slot) = (moment.div_euclid(frame), moment.rem_euclid(frame) as usize);
        let holds_it = |&(&link, &start): &(&LinkId, &usize)| {
            self.sent[start + usize::from(timetable.earlier(link)[slot])] + frames * frame * SLOT
                <= ahead
        };
        route
            .iter()
            .zip(&self.starts)
            .find(holds_it)
            .map(|(&link, _)| (link, slot))
    }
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
