//! The greediest source, replayed activation by activation: for queues and for journeys.

use dashu_int::IBig;

use super::scaled::{Activation, Scaled, Timeline};
use crate::queues::{Journey, Stage};

struct Replay<'a> {
    route: &'a Scaled,
    timeline: Timeline<'a>,
    /// What has come from the source, and then what each hop has sent.
    totals: Vec<IBig>,
}

impl<'a> Replay<'a> {
    fn new(route: &'a Scaled, start: u32) -> Self {
        Self {
            route,
            timeline: route.after(start),
            totals: vec![IBig::ZERO; route.hops() + 1],
        }
    }

    /// The next activation, and the queue that it found.
    fn step(&mut self) -> (Activation, IBig) {
        let activation = self.timeline.advance();
        let hop = activation.hop;
        if hop == 0 {
            self.totals[0] = self.route.most_in(&activation.time.into());
        }
        let queue = self.queue(hop);
        self.totals[hop + 1] += (&queue).min(&self.route.widths[hop]);
        (activation, queue)
    }

    fn queue(&self, hop: usize) -> IBig {
        &self.totals[hop] - &self.totals[hop + 1]
    }
}

/// Each hop's greatest queue over all these starts. `None` if that takes more than `most_steps`.
///
/// A start is done once the hops have each been empty in turn, since the rest is covered by a later
/// start. Or else once no queue is longer than a cycle before, since shorter queues stay shorter.
pub fn greatest_queues(route: &Scaled, starts: &[u32], mut most_steps: u64) -> Option<Vec<IBig>> {
    let cycle = u64::try_from(&route.cycle).unwrap_or(u64::MAX);
    let mut greatest = vec![IBig::ZERO; route.hops()];
    for &start in starts {
        let mut replay = Replay::new(route, start);
        let mut next_to_empty = 0;
        let mut cycle_before: Option<Vec<IBig>> = None;
        while next_to_empty < route.hops() {
            most_steps = most_steps.checked_sub(1)?;
            let (Activation { time, hop }, queue) = replay.step();
            if hop == next_to_empty && queue <= route.widths[hop] {
                next_to_empty += 1;
            }
            if queue > greatest[hop] {
                greatest[hop] = queue;
            }
            // A cycle ends, as it began, with an activation of the first hop.
            if hop == 0 && time.is_multiple_of(cycle) {
                let queues: Vec<IBig> = (0..route.hops()).map(|hop| replay.queue(hop)).collect();
                if cycle_before
                    .is_some_and(|before| queues.iter().zip(&before).all(|(now, then)| now <= then))
                {
                    break;
                }
                cycle_before = Some(queues);
            }
        }
    }
    Some(greatest)
}

/// The way of the last traffic of the source's slot `arrival`. `None` if following it takes more
/// than `most_steps`.
pub fn journey(route: &Scaled, start: u32, arrival: u64, most_steps: u64) -> Option<Journey> {
    let amount = route.most_in(&arrival.into());
    let first_slot = (u64::from(start) + 1) % route.frame;
    let mut journey = Journey {
        start: first_slot,
        arrival: first_slot.checked_add(arrival - 1)?,
        stages: Vec::new(),
    };
    let mut replay = Replay::new(route, start);
    let mut ready = arrival;
    for _ in 0..most_steps {
        let (Activation { time, hop }, _) = replay.step();
        if hop == journey.stages.len() && replay.totals[hop + 1] >= amount {
            journey.stages.push(Stage {
                sent: first_slot + time - 1,
                slots: time + 1 - ready,
            });
            ready = time + 1;
        }
        if journey.stages.len() == route.hops() {
            return Some(journey);
        }
    }
    None
}
