//! The least deadline and the greatest rate of one flow alone, and schedules that meet them.

use super::route::{Route, Routes};
use super::route_schedule::{Point, RouteSchedule};
use crate::bounds::colouring::Colouring;
use crate::bounds::denominator::common_denominator;
use crate::bounds::graph::Graph;
use crate::bounds::work::Work;
use crate::model::{FlowId, Rational, Stop, limits};

/// For the searches on a route with a shortcut.
const STEPS: u64 = 5_000_000;
const MOST_HOPS_TO_SEARCH: usize = 512;
/// Hops times slots, over all the frames tried for one schedule.
const MOST_CELLS: usize = 1_000_000;
/// The length of every allowed frame fits in this many bits.
const FRAME_BITS: usize = 16;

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
        let capacity = |&link| self.network.usable_capacity(link);
        let widths = match &flow.slices {
            Some(slices) => slices.clone(),
            None => flow.route.iter().map(capacity).collect(),
        };
        Alone::new(self.route(&flow.route), widths)
    }
}

impl Alone {
    /// `widths` has one for each hop, and there is at least one hop.
    ///
    /// Linear in the hops. A shortcut adds two searches, each of at most [`STEPS`].
    pub fn new(route: Route, widths: Vec<Rational>) -> Self {
        let hops = route.hops();
        let period = route.round_robin_period();
        let narrowest = (0..hops).min_by_key(|&hop| &widths[hop]).unwrap_or(0);
        let rate = &widths[narrowest] / Rational::from(period);
        let round_robin = Point {
            rate: rate.clone(),
            deadline: (hops + period - 1) as u64,
            schedule: RouteSchedule::round_robin(hops, period),
        };
        let mut alone = Self {
            route,
            widths,
            round_robin,
            max_rate: rate.clone(),
            max_rate_reached: rate,
            bottleneck: vec![narrowest],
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
        (0..self.route.hops()).map(|hop| self.share(hop)).collect()
    }

    fn share(&self, hop: usize) -> Rational {
        if self.max_rate.is_zero() {
            return Rational::ZERO;
        }
        let widths = &self.widths;
        // Two rivals carry the same rate if they share the slots in inverse ratio to their widths.
        let share_beside = |rival: usize| &widths[rival] / (&widths[hop] + &widths[rival]);
        if self.route.reach == 1
            && !self.route.has_shortcut()
            && let Some(share) = self.route.rivals(hop).map(share_beside).min()
        {
            return share;
        }
        &self.max_rate_reached / &widths[hop]
    }

    /// A schedule that carries `max_rate`, with the deadline that it meets. Under total
    /// interference that is (24).
    ///
    /// `None` if the rate is 0, if it would take a frame beyond the product's limit or, with a
    /// shortcut, if none is found. Frames are tried until they add up to [`MOST_CELLS`].
    pub fn fastest(&self) -> Option<Point> {
        if self.max_rate.is_zero() {
            return None;
        }
        if self.round_robin.rate == self.max_rate {
            return Some(self.round_robin.clone());
        }
        // The bottleneck has no slot to spare, so its shares must come out whole.
        let share = |&hop: &usize| &self.max_rate / &self.widths[hop];
        let shares: Vec<Rational> = self.bottleneck.iter().map(share).collect();
        let step = usize::try_from(common_denominator(&shares, FRAME_BITS)?).ok()?;
        let mut cells = 0;
        for frame in (step..=limits::FRAME).step_by(step) {
            if self.counts(&self.max_rate, frame).is_none() {
                continue;
            }
            cells += frame * self.route.hops();
            if cells > MOST_CELLS {
                break;
            }
            if let Some(point) = self.in_frame(&self.max_rate, frame) {
                return Some(point);
            }
        }
        None
    }

    /// A well-spread schedule of this length that carries the rate, which is positive, if one is
    /// found. It costs one [`RouteSchedule::in_blocks`] and one [`RouteSchedule::spread`].
    pub fn in_frame(&self, rate: &Rational, frame: usize) -> Option<Point> {
        let counts = self.counts(rate, frame)?;
        let blocks = RouteSchedule::in_blocks(&self.route, &counts, frame)?;
        blocks.spread(&self.widths, rate)
    }

    /// The activations that each hop needs in a frame, at a positive rate. `None` if φ + 1
    /// consecutive hops then do not fit, which rules out every schedule of this length.
    pub fn counts(&self, rate: &Rational, frame: usize) -> Option<Vec<usize>> {
        let per_frame = rate * Rational::from(frame);
        let mut counts = Vec::with_capacity(self.widths.len());
        for width in &self.widths {
            if width < rate {
                return None;
            }
            counts.push((&per_frame / width).ceil_u64() as usize);
        }
        let needed = |window: &[usize]| window.iter().map(|&hop| counts[hop]).sum::<usize>();
        if self.route.windows().any(|window| needed(window) > frame) {
            return None;
        }
        Some(counts)
    }

    /// A unit of rate takes `1 / width` of the slots at each hop. On a line, the fullest φ + 1
    /// consecutive hops decide. Every width must be positive.
    fn find_max_rate(&mut self) {
        let unit_share = |width| Rational::ONE / width;
        let shares: Vec<Rational> = self.widths.iter().map(unit_share).collect();
        let (window, need) = fullest_window(&self.route, &shares);
        self.bottleneck = window.to_vec();
        self.max_rate = Rational::ONE / &need;
        if !self.route.has_shortcut() {
            self.max_rate_reached = self.max_rate.clone();
        } else if self.route.hops() <= MOST_HOPS_TO_SEARCH {
            self.account_for_shortcuts(&shares, need);
        }
    }

    /// Lowers `max_rate` and raises `max_rate_reached` towards each other, by colouring the route's
    /// conflict graph. `need` is the share that a unit of rate would take without the shortcuts.
    fn account_for_shortcuts(&mut self, shares: &[Rational], need: Rational) {
        let graph = Graph::of_cliques(self.route.hops(), self.route.cliques());
        let never = Stop::default();
        let mut colouring = Colouring::new(&graph, shares, need);
        colouring.weigh_cliques(&mut Work::new(STEPS, &never));
        if let Some(enough) = colouring.settle(&mut Work::new(STEPS, &never)) {
            let reached = Rational::ONE / enough;
            self.max_rate_reached = reached.max(self.round_robin.rate.clone());
        }
        if !colouring.proof.is_empty() {
            self.bottleneck = colouring.proof.iter().map(|(hop, _)| *hop).collect();
            self.bottleneck.sort_unstable();
        }
        self.max_rate = Rational::ONE / colouring.need;
    }
}

/// The window of hops with the greatest summed share, and that sum. The window slides, so this is
/// linear in the hops.
fn fullest_window<'a>(route: &'a Route, shares: &[Rational]) -> (&'a [usize], Rational) {
    let mut fullest: &[usize] = &[];
    let mut greatest = Rational::ZERO;
    for (line, size) in route.lines() {
        let mut sum: Rational = line[..size - 1].iter().map(|&hop| &shares[hop]).sum();
        for window in line.windows(size) {
            sum += &shares[window[size - 1]];
            if sum > greatest {
                fullest = window;
                greatest.clone_from(&sum);
            }
            sum -= &shares[window[0]];
        }
    }
    (fullest, greatest)
}
