//! One flow's queues, slot by slot from empty.

use super::Plan;
use crate::model::{FlowId, Rational};

/// Yields, for slot 0, 1, 2 and on for ever, the queue at each hop after that slot's arrivals and
/// before its sends.
#[derive(Clone, Debug)]
pub struct Replay {
    slots: Vec<Vec<u32>>,
    widths: Vec<Rational>,
    rate: Rational,
    frame: usize,
    slot: usize,
    queues: Vec<Rational>,
}

impl Replay {
    pub fn new(plan: &Plan, id: FlowId) -> Self {
        let flow = &plan.network().flows[id];
        let mut widths = plan.slices(id).to_vec();
        widths.resize(flow.route.len(), Rational::ZERO);
        Self {
            slots: flow
                .route
                .iter()
                .map(|&link| plan.activations().of(link).to_vec())
                .collect(),
            queues: vec![Rational::ZERO; widths.len()],
            widths,
            rate: flow.source.rate.clone(),
            frame: plan.frame(),
            slot: 0,
        }
    }
}

impl Iterator for Replay {
    type Item = Vec<Rational>;

    fn next(&mut self) -> Option<Vec<Rational>> {
        *self.queues.first_mut()? += &self.rate;
        let seen = self.queues.clone();
        for hop in (0..seen.len())
            .filter(|&hop| self.slots[hop].binary_search(&(self.slot as u32)).is_ok())
        {
            let sent = (&seen[hop]).min(&self.widths[hop]);
            self.queues[hop] -= sent;
            if let Some(next) = self.queues.get_mut(hop + 1) {
                *next += sent;
            }
        }
        self.slot = (self.slot + 1) % self.frame;
        Some(seen)
    }
}
