//! Sections 3 and 4 of the paper: what one flow could get with its route to itself, for given
//! slices.
//!
//! As in the paper, frames may have any length and channels never run out.

mod route;
#[cfg(test)]
mod tests;
mod timetable;

pub use route::{Route, Routes};
pub use timetable::{Point, Timetable};

use super::colouring::{Colouring, common_denominator};
use super::graph::Graph;
use super::work::Work;
use crate::model::{FlowId, Rational, Stop, limits};

/// For the searches on a route with a shortcut.
const STEPS: u64 = 5_000_000;
const MOST_HOPS_TO_SEARCH: usize = 512;
/// Hops times slots, over all the frames tried for one schedule.
const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alone {
    pub route: Route,
    /// One a hop.
    pub widths: Vec<Rational>,
    /// Ordered round-robin, with the rate and deadline that it meets (Theorem 2).
    pub round_robin: Point,
    /// No schedule carries more: (22), (23), Theorem 3, and (11) for any φ.
    pub max_rate: Rational,
    /// Some schedule carries this much. It is `max_rate`, except perhaps on a very long route with
    /// shortcuts.
    pub max_rate_reached: Rational,
    /// The hops that set `max_rate`.
    pub bottleneck: Vec<usize>,
}

impl Routes<'_> {
    /// The flow with its own `slices`, or else the links' whole capacities.
    pub fn alone(&self, id: FlowId) -> Alone {
        let flow = &self.network.flows[id];
        let whole = || {
            flow.route
                .iter()
                .map(|&link| self.network.usable_capacity(link))
                .collect()
        };
        Alone::new(
            self.route(&flow.route),
            flow.slices.clone().unwrap_or_else(whole),
        )
    }
}

impl Alone {
    pub fn new(route: Route, widths: Vec<Rational>) -> Self {
        let (hops, period) = (route.hops(), route.round_robin_period());
        let narrowest = (0..hops).min_by_key(|&hop| &widths[hop]).unwrap_or(0);
        let rate = &widths[narrowest] / Rational::from(period);
        let timetable = Timetable::round_robin(hops, period);
        let round_robin = Point {
            rate: rate.clone(),
            deadline: (hops + period - 1) as u64,
            timetable,
        };
        let bottleneck = vec![narrowest];
        let mut alone = Self {
            route,
            widths,
            round_robin,
            max_rate: rate.clone(),
            max_rate_reached: rate,
            bottleneck,
        };
        if alone.max_rate.is_positive() {
            alone.find_max_rate();
        }
        alone
    }

    /// Theorem 2's deadline is the true least, and not only a bound on it.
    pub fn meets_min_deadline(&self) -> bool {
        self.round_robin.deadline == self.route.min_deadline()
    }

    /// Corollary 2: round-robin is the best in rate and in deadline at once.
    pub fn has_no_trade_off(&self) -> bool {
        self.meets_min_deadline() && self.round_robin.rate == self.max_rate
    }

    /// For each hop, a share of the slots with which the route carries `max_rate_reached`.
    ///
    /// Where only adjacent hops interfere these are the rates of (30), and otherwise the least that
    /// do.
    pub fn shares(&self) -> Vec<Rational> {
        let (route, widths) = (&self.route, &self.widths);
        let share = |hop: usize| {
            let in_pair = |other: usize| &widths[other] / (&widths[hop] + &widths[other]);
            let paired = route
                .rivals(hop)
                .filter(|_| route.reach == 1)
                .map(in_pair)
                .min();
            paired.unwrap_or_else(|| &self.max_rate_reached / &widths[hop])
        };
        (0..route.hops())
            .map(|hop| {
                if self.max_rate.is_zero() {
                    Rational::ZERO
                } else {
                    share(hop)
                }
            })
            .collect()
    }

    /// A schedule that carries `max_rate`, with the deadline that it meets. Under total
    /// interference that is (24).
    ///
    /// `None` if it would take a frame beyond the product's limit or, with a shortcut, if none is
    /// found.
    pub fn fastest(&self) -> Option<Point> {
        if self.round_robin.rate == self.max_rate {
            return self
                .max_rate
                .is_positive()
                .then(|| self.round_robin.clone());
        }
        // The bottleneck has no slot to spare, so its shares must come out whole.
        let full: Vec<Rational> = self
            .bottleneck
            .iter()
            .map(|&hop| &self.max_rate / &self.widths[hop])
            .collect();
        let step = usize::try_from(common_denominator(&full, 16)?).ok()?;
        let mut cells = 0;
        let affordable = |frame: &usize| {
            cells += frame * self.route.hops();
            cells <= MOST_CELLS
        };
        let frames = (step..=limits::FRAME)
            .step_by(step)
            .filter(|&frame| self.counts(&self.max_rate, frame).is_some());
        frames
            .take_while(affordable)
            .find_map(|frame| self.in_frame(&self.max_rate, frame))
    }

    /// A well-spread schedule of this length that carries the rate, which is positive, if one is
    /// found.
    pub fn in_frame(&self, rate: &Rational, frame: usize) -> Option<Point> {
        Timetable::in_blocks(&self.route, &self.counts(rate, frame)?, frame)?
            .spread(&self.widths, rate)
    }

    /// The activations that each hop needs in a frame. `None` if φ + 1 consecutive hops then do not
    /// fit.
    pub fn counts(&self, rate: &Rational, frame: usize) -> Option<Vec<usize>> {
        let per_frame = rate * Rational::from(frame);
        let count =
            |width: &Rational| (*width >= *rate).then(|| (&per_frame / width).ceil_u64() as usize);
        let counts: Vec<usize> = self.widths.iter().map(count).collect::<Option<_>>()?;
        counts
            .windows(self.route.reach + 1)
            .all(|window| window.iter().sum::<usize>() <= frame)
            .then_some(counts)
    }

    /// A unit of rate takes `1 / width` of the slots at each hop. On a line, the fullest φ + 1
    /// consecutive hops decide.
    fn find_max_rate(&mut self) {
        let (route, costs) = (
            &self.route,
            self.widths
                .iter()
                .map(|width| Rational::ONE / width)
                .collect::<Vec<_>>(),
        );
        let mut window: Rational = costs[..route.reach].iter().sum();
        let mut fullest = (Rational::ZERO, 0);
        for (first, last) in (route.reach..route.hops()).enumerate() {
            window += &costs[last];
            if window > fullest.0 {
                fullest = (window.clone(), first);
            }
            window -= &costs[first];
        }
        let (mut need, first) = fullest;
        self.bottleneck = (first..=first + route.reach).collect();
        let mut enough = (!route.has_shortcut()).then(|| need.clone());
        if enough.is_none() && route.hops() <= MOST_HOPS_TO_SEARCH {
            let (graph, never) = (
                Graph::of_cliques(route.hops(), route.cliques()),
                Stop::default(),
            );
            let mut colouring = Colouring::new(&graph, &costs, need);
            colouring.weigh_cliques(&mut Work::new(STEPS, &never));
            enough = colouring.settle(&mut Work::new(STEPS, &never));
            if !colouring.proof.is_empty() {
                self.bottleneck = colouring.proof.iter().map(|(hop, _)| *hop).collect();
                self.bottleneck.sort_unstable();
            }
            need = colouring.need;
        }
        self.max_rate = Rational::ONE / need;
        let reached = enough
            .map(|enough| Rational::ONE / enough)
            .unwrap_or_default();
        self.max_rate_reached = reached.max(self.round_robin.rate.clone());
    }
}
