//! The exact worst delay of a source with batches or a burst.
//!
//! A tandem of slices is a min-plus system, so the worst case is the greediest source, started with
//! empty queues just after an activation of the first hop. What it has brought by its slot n is
//! held up either by a chain of full sends from that start, or by one from a later start, which is
//! no worse than that start's own case. So each start need only be held against the
//! [`Saturated`] route: the delay is the time at which that delivers the amount, less n, plus 1.

use dashu_int::IBig;

use super::fluid::Departures;
use super::saturated::Saturated;
use super::scaled::Scaled;
use crate::model::Rational;

/// The work for one flow, in activations followed. Past it, the delay is a safe bound.
pub const MOST_STEPS: u64 = 2_000_000;
/// What looking at one arrival costs.
const STEPS_PER_ARRIVAL: u64 = 10;

/// The traffic that waits longest.
#[derive(Clone)]
pub struct Slowest {
    /// The source begins in the slot after this one.
    pub start: u32,
    /// The traffic is the last that comes in this slot of the source, counted from 1.
    pub arrival: IBig,
}

pub struct Worst {
    pub delay: IBig,
    /// `None` if nothing was found that takes longer than the floor.
    pub slowest: Option<Slowest>,
    /// Otherwise the steps ran out, and `delay` is a bound.
    pub is_exact: bool,
}

/// The worst delay, or `floor` if that is greater: a high floor saves work.
///
/// Each start costs the activations up to the last delivery that may be the worst, and at most
/// those of a frame a hop. Arrivals are looked at until a straight bound on their delays falls
/// under the worst so far, or until schedule and source repeat together.
pub fn worst(
    route: &Scaled,
    slots: &[&[u32]],
    widths: &[Rational],
    floor: u64,
    most_steps: u64,
) -> Worst {
    let mut search = Search {
        route,
        lag: lag_of_any_start(route, slots, widths),
        worst: Worst {
            delay: floor.into(),
            slowest: None,
            is_exact: true,
        },
        steps: 0,
        most_steps,
    };
    for &start in slots[0] {
        if search.examine(start).is_none() {
            let at_first = &search.lag + (&route.covering_burst + &route.rate) * route.frame;
            let bound = (at_first - IBig::ONE) / &route.per_frame;
            return Worst {
                delay: bound,
                is_exact: false,
                ..search.worst
            };
        }
    }
    search.worst
}

/// How far the deliveries from any start fall behind the bottleneck's mean rate, times the frame.
/// That is the peak backlog of a fluid of that rate.
fn lag_of_any_start(route: &Scaled, slots: &[&[u32]], widths: &[Rational]) -> IBig {
    let rate = route.in_packets(route.per_frame.clone()) / Rational::from(route.frame);
    let Ok(fluid) = Departures::new(slots, route.frame as usize, &rate, widths) else {
        unreachable!("no hop is slower than the bottleneck");
    };
    let lag = fluid.peak_backlog() * Rational::from(route.per_frame.clone());
    lag.ceil().numerator().clone()
}

struct Search<'a> {
    route: &'a Scaled,
    lag: IBig,
    worst: Worst,
    steps: u64,
    most_steps: u64,
}

impl Search<'_> {
    /// `None` if the steps ran out.
    fn examine(&mut self, start: u32) -> Option<()> {
        let route = self.route;
        let mut saturated = Saturated::new(route, start);
        let mut lag = self.lag.clone();
        let mut repeated_from = None;
        let mut arrival = IBig::ONE;
        while self.may_be_worse(&lag, &arrival)
            && repeated_from.as_ref().is_none_or(|from| arrival < *from)
        {
            self.steps += STEPS_PER_ARRIVAL;
            let amount = route.most_in(&arrival);
            let delivery =
                saturated.delivery_of(&amount, self.most_steps.checked_sub(self.steps)?)?;
            let delay = &delivery.time - &arrival + IBig::ONE;
            if delay > self.worst.delay {
                self.worst.delay = delay;
                self.worst.slowest = Some(Slowest {
                    start,
                    arrival: arrival.clone(),
                });
            }
            if repeated_from.is_none() && saturated.repeats_at(&amount) {
                repeated_from = Some(&arrival + &route.cycle);
                lag = saturated.lag();
            }
            // What else leaves with this delivery came later, and so waits less.
            arrival = route.slots_to_exceed(&delivery.total);
        }
        self.steps += saturated.steps;
        Some(())
    }

    /// Whether traffic of this slot or a later one may take longer than the worst so far, judged by
    /// straight lines over the arrivals and under the deliveries.
    fn may_be_worse(&self, lag: &IBig, arrival: &IBig) -> bool {
        let route = self.route;
        let arrived = (&route.covering_burst + &route.rate * arrival) * route.frame;
        arrived + lag > &route.per_frame * (arrival + &self.worst.delay)
    }
}
