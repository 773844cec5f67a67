//! One flow through its slices, whatever its source.

use dashu_int::IBig;

use super::bursts::{self, MOST_STEPS, Slowest};
use super::fluid::Departures;
use super::greedy;
use super::saturated::Saturated;
use super::scaled::Scaled;
use crate::model::{Activations, Flow, Rational, Source, Stop};
use crate::queues::{Delay, Journey};

/// Longer delays count as this, which is far past any deadline.
const LONGEST_DELAY: u64 = 1_000_000_000_000_000_000;
/// The work for all flows together once the time is up. Small cases still come out exact.
const LATE_STEPS: u64 = 500_000;

pub struct Tandem<'a> {
    /// Each hop's activations.
    pub slots: Vec<&'a [u32]>,
    pub frame: usize,
    pub source: &'a Source,
    pub widths: &'a [Rational],
    /// For a source that is no fluid. Past them, a delay is a safe bound.
    pub most_steps: u64,
}

/// Each hop's greatest queue, in packets: the buffer that its radio needs for the flow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Buffers {
    pub by_hop: Vec<Rational>,
    /// Otherwise the exact figures would have taken too long, and these are safe upper bounds.
    pub is_exact: bool,
}

pub enum Punctuality {
    OnTime,
    /// Any widths that meet the deadline have `Σ count × width ≥ amount`, and these do not.
    Late {
        counts: Vec<u64>,
        amount: Rational,
    },
    /// The exact check would take too long, and its bound is past the deadline.
    Unknown,
}

impl<'a> Tandem<'a> {
    pub fn new(activations: &'a Activations, flow: &'a Flow, widths: &'a [Rational]) -> Self {
        Self {
            slots: activations.along(&flow.route),
            frame: activations.frame(),
            source: &flow.source,
            widths,
            most_steps: MOST_STEPS,
        }
    }

    /// The same, with little work once the time is up. It is one of so many `flows`.
    pub fn within(mut self, stop: &Stop, flows: usize) -> Self {
        if !self.source.is_fluid() && stop.is_due() {
            self.most_steps = LATE_STEPS / flows.max(1) as u64;
        }
        self
    }

    /// Fails with the first hop that is too slow, so that its queue grows for ever.
    pub fn worst_delay(&self) -> Result<Delay, usize> {
        if self.source.is_fluid() {
            return Ok(Delay {
                slots: self.as_fluid()?.worst_delay(),
                is_exact: true,
            });
        }
        let worst = bursts::worst(
            &self.scaled()?,
            &self.slots,
            self.widths,
            0,
            self.most_steps,
        );
        let slots = u64::try_from(worst.delay)
            .unwrap_or(LONGEST_DELAY)
            .min(LONGEST_DELAY);
        Ok(Delay {
            slots,
            is_exact: worst.is_exact,
        })
    }

    /// Quicker than [`Self::worst_delay`] where there is time to spare.
    pub fn meets(&self, deadline: u64) -> bool {
        if self.source.is_fluid() {
            return self
                .as_fluid()
                .is_ok_and(|fluid| fluid.worst_delay() <= deadline);
        }
        let Ok(route) = self.scaled() else {
            return false;
        };
        bursts::worst(&route, &self.slots, self.widths, deadline, self.most_steps).delay
            <= deadline.into()
    }

    /// With the linear constraint that the slowest traffic breaks, if it is late.
    pub fn punctuality(&self, deadline: u64) -> Result<Punctuality, usize> {
        if self.source.is_fluid() {
            let fluid = self.as_fluid()?;
            if fluid.worst_delay() <= deadline {
                return Ok(Punctuality::OnTime);
            }
            let (counts, span) = fluid.binding_chain();
            let amount = Rational::from(span - deadline as i64) * &self.source.rate;
            return Ok(Punctuality::Late { counts, amount });
        }
        let route = self.scaled()?;
        let worst = bursts::worst(&route, &self.slots, self.widths, deadline, self.most_steps);
        if worst.delay <= deadline.into() {
            return Ok(Punctuality::OnTime);
        }
        let late = worst
            .slowest
            .and_then(|slowest| broken_chain(&route, &slowest, deadline));
        Ok(late.unwrap_or(Punctuality::Unknown))
    }

    /// `None` if a queue grows for ever, or if the journey is too long to follow.
    pub fn worst_journey(&self) -> Option<Journey> {
        if self.source.is_fluid() {
            return Some(self.as_fluid().ok()?.worst_journey());
        }
        let route = self.scaled().ok()?;
        let worst = bursts::worst(&route, &self.slots, self.widths, 0, self.most_steps);
        if !worst.is_exact {
            return None;
        }
        let Slowest { start, arrival } = worst.slowest?;
        greedy::journey(&route, start, u64::try_from(arrival).ok()?, self.most_steps)
    }

    /// `None` if a queue grows for ever. They are bounds where `most_steps` do not suffice.
    pub fn buffers(&self, most_steps: u64) -> Option<Buffers> {
        if !self.source.is_fluid() {
            let route = self.scaled().ok()?;
            if let Some(queues) =
                greedy::greatest_queues(&route, self.slots[0], most_steps.min(self.most_steps))
            {
                let by_hop = queues
                    .into_iter()
                    .map(|queue| route.in_packets(queue))
                    .collect();
                return Some(Buffers {
                    by_hop,
                    is_exact: true,
                });
            }
        }
        // A burst adds at most itself to what the mean rate leaves in a queue.
        let burst = self.source.covering_burst();
        let mut by_hop = self.as_fluid().ok()?.greatest_queues();
        for queue in &mut by_hop {
            *queue = &*queue * &self.source.rate + &burst;
        }
        Some(Buffers {
            by_hop,
            is_exact: self.source.is_fluid(),
        })
    }

    fn as_fluid(&self) -> Result<Departures<'_>, usize> {
        Departures::new(&self.slots, self.frame, &self.source.rate, self.widths)
    }

    fn scaled(&self) -> Result<Scaled, usize> {
        Scaled::new(&self.slots, self.frame, self.source, self.widths)
    }
}

/// The chain that holds the slowest traffic past its deadline.
fn broken_chain(route: &Scaled, slowest: &Slowest, deadline: u64) -> Option<Punctuality> {
    let amount = route.most_in(&slowest.arrival);
    let due = u64::try_from(&slowest.arrival + IBig::from(deadline - 1)).ok()?;
    let mut saturated = Saturated::new(route, slowest.start);
    saturated.delivery_of(&amount, MOST_STEPS)?;
    Some(Punctuality::Late {
        counts: saturated.cheapest_chain(due),
        amount: route.in_packets(amount),
    })
}
