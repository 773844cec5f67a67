//! The traffic that a [`Replay`](crate::queues::Replay) plays, to read its queues against.

use crate::model::bisect::first_true;
use crate::model::{FlowId, Rational, Source};
use crate::queues::Plan;

/// A fluid runs from slot 0. Any other source is silent until its worst moment, and then brings all
/// that it may.
pub struct WorstCase {
    source: Source,
    deadline: u64,
    /// The first slot with arrivals.
    pub start: u64,
    /// By this many slots the slowest packet has been delivered. 0 if there is none to follow.
    pub slots: u64,
}

impl WorstCase {
    pub fn new(plan: &Plan, id: FlowId) -> Self {
        let flow = &plan.network().flows[id];
        let mut case = Self {
            source: flow.source.clone(),
            deadline: flow.deadline,
            start: 0,
            slots: plan.worst_delay(id).unwrap_or(0),
        };
        if !flow.source.is_fluid()
            && let Some(journey) = plan.worst_journey(id)
            && let Some(last) = journey.stages.last()
        {
            case.start = journey.start;
            case.slots = last.sent + 1;
        }
        case
    }

    /// What arrives in the `slots` slots that end with `last`.
    fn arrivals(&self, slots: u64, last: u64) -> Rational {
        let since_start = (last + 1).saturating_sub(self.start);
        let earlier = since_start.saturating_sub(slots);
        self.source.most_in(since_start) - self.source.most_in(earlier)
    }

    /// The most that the flow's queues hold in this slot if nothing in them is late: one deadline's
    /// worth of arrivals.
    pub fn limit(&self, slot: u64) -> Rational {
        if self.source.is_fluid() {
            return &self.source.rate * Rational::from(self.deadline);
        }
        self.arrivals(self.deadline, slot)
    }

    /// The slots that the oldest of these `queued` packets has been on its way, this `slot`
    /// included. Queues are first in, first out, so they hold the latest arrivals.
    pub fn age_of_oldest(&self, queued: f64, slot: u64) -> u64 {
        // A sum of floats may be a little too large.
        let at_least = queued * (1.0 - 1e-12);
        first_true(0..slot + 1, |age| {
            self.arrivals(age, slot).to_f64() >= at_least
        })
    }
}
