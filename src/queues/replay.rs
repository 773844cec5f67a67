//! One flow's queues, slot by slot from empty.

use super::Plan;
use crate::model::{FlowId, Rational, Source};

/// Yields, for slot 0, 1, 2 and on for ever, the queue at each hop after that slot's arrivals and
/// before its sends. The source does its worst: it waits for the start of the worst journey, and
/// is as greedy as it may be from then on.
#[derive(Clone, Debug)]
pub struct Replay {
    slots: Vec<Vec<u32>>,
    widths: Vec<Rational>,
    source: Source,
    start: u64,
    frame: u64,
    slot: u64,
    queues: Vec<Rational>,
}

impl Replay {
    /// `None` if the flow has trips.
    pub fn new(plan: &Plan, id: FlowId) -> Option<Self> {
        let flow = &plan.network().flows[id];
        let mut widths = plan.path(id).widths()?.to_vec();
        widths.resize(flow.route.len(), Rational::ZERO);
        Some(Self {
            slots: flow
                .route
                .iter()
                .map(|&link| plan.activations().of(link).to_vec())
                .collect(),
            queues: vec![Rational::ZERO; widths.len()],
            widths,
            source: flow.source.clone(),
            start: plan.worst_journey(id).map_or(0, |journey| journey.start),
            frame: plan.frame() as u64,
            slot: 0,
        })
    }
}

impl Iterator for Replay {
    type Item = Vec<Rational>;

    fn next(&mut self) -> Option<Vec<Rational>> {
        if let Some(earlier) = self.slot.checked_sub(self.start) {
            let arrived = self.source.most_in(earlier + 1) - self.source.most_in(earlier);
            *self.queues.first_mut()? += &arrived;
        }
        let seen = self.queues.clone();
        let slot = (self.slot % self.frame) as u32;
        for (hop, queue) in seen.iter().enumerate() {
            if self.slots[hop].binary_search(&slot).is_err() {
                continue;
            }
            let sent = queue.min(&self.widths[hop]);
            self.queues[hop] -= sent;
            if let Some(next) = self.queues.get_mut(hop + 1) {
                *next += sent;
            }
        }
        self.slot += 1;
        Some(seen)
    }
}
