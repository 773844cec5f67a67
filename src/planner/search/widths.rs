//! How the search shares a link's capacity: each slice gets what keeps it stable, and the rest goes
//! by its claim.

use super::delay::SLOT;
use super::problem::{Problem, whole_packets};
use super::timetable::Timetable;
use crate::model::{FlowId, LinkId, PlannedPath, Rational};

/// A width beyond the narrowest is a multiple of the flow's rate divided by this, so that its exact
/// value is a short fraction.
const GRID: i64 = 120;
/// So that a width fits its table.
const WIDEST: f64 = 1e10;

/// What a review multiplies the claims of a late flow by, and of a flow with time to spare.
const MORE_CLAIM: f64 = 1.7;
const LESS_CLAIM: f64 = 0.75;
/// A burst takes a whole activation more if its slice is a little narrower, so with bursts a review
/// is cut into this many smaller ones.
pub const REVIEWS_WITH_BURSTS: u64 = 4;
/// A hop that sends this many times as much as its flow's slowest has its claim multiplied by that.
const AMPLE: f64 = 1.3;
const AMPLE_CLAIM: f64 = 0.9;
/// How far a claim may be from the usual one, as a factor.
const CLAIM_RANGE: f64 = 100.0;

/// Which of a flow's two sets of widths is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slicing {
    /// The least that keep its queues bounded.
    Narrowest,
    /// With its part of the spare capacity.
    Widest,
}

/// Tables over all hops. Widths are in slots' worth of the flow's least service rate, times
/// [`SLOT`].
#[derive(Clone)]
pub struct Widths {
    /// A slice's claim on the spare capacity, for each unit of its rate.
    pub claims: Vec<f64>,
    widest: Vec<i64>,
    narrowest: Vec<i64>,
}

impl Widths {
    pub fn new(claims: Vec<f64>) -> Self {
        Self {
            widest: vec![0; claims.len()],
            narrowest: vec![0; claims.len()],
            claims,
        }
    }

    pub fn table(&self, slicing: Slicing) -> &[i64] {
        match slicing {
            Slicing::Narrowest => &self.narrowest,
            Slicing::Widest => &self.widest,
        }
    }

    /// Shares out a link with `count` activations. One that has too few is treated as if its slices
    /// fitted. Costs two passes over its slices.
    pub fn share(&mut self, problem: &Problem, link: LinkId, count: usize, frame: usize) {
        let slices = &problem.slices[link];
        let count = count.max(1);
        let gap = frame as f64 / count as f64;
        let spare = (problem.capacities[link] - problem.narrowest(link, gap)).max(0.0);
        let claimed: f64 = slices
            .iter()
            .map(|slice| slice.rate * self.claims[slice.index])
            .sum();
        let per_claim = self.price_of_spare(problem, link, gap, spare, claimed);
        // A frame's worth and a burst empty any queue.
        let most = |flow: FlowId| match &problem.bursts[flow] {
            Some(source) if !problem.network.whole_packets => source.useful_width(gap).min(WIDEST),
            Some(source) => (frame as f64 + source.at_once()).min(WIDEST),
            None => frame as f64,
        };
        if problem.network.whole_packets {
            // Fractions of a packet are passed on to the next slice.
            let mut owed = 1e-9;
            for slice in slices {
                owed += per_claim * slice.rate * self.claims[slice.index];
                let extra = owed.floor();
                owed -= extra;
                let least = whole_packets(slice.rate * gap);
                let relative = |packets: f64| {
                    ((packets / slice.rate).min(most(slice.flow)) * SLOT as f64).ceil() as i64
                };
                self.narrowest[slice.index] = relative(least);
                self.widest[slice.index] = relative(least + extra);
            }
        } else {
            let least = (SLOT as u64 * frame as u64).div_ceil(count as u64) as i64;
            for slice in slices {
                let width = (gap + per_claim * self.claims[slice.index]).min(most(slice.flow));
                let on_grid = (width * GRID as f64 + 1e-11) as i64;
                self.narrowest[slice.index] = least;
                self.widest[slice.index] = least.max(on_grid * (SLOT / GRID));
            }
        }
    }

    /// What a unit of claim gets. What a bursty flow could not use goes to the others.
    fn price_of_spare(
        &self,
        problem: &Problem,
        link: LinkId,
        gap: f64,
        mut spare: f64,
        mut claimed: f64,
    ) -> f64 {
        let even = spare / claimed;
        if problem.network.whole_packets {
            return even;
        }
        let least_claimed = claimed * 1e-6;
        for slice in &problem.slices[link] {
            let Some(source) = &problem.bursts[slice.flow] else {
                continue;
            };
            let useful = source.useful_width(gap) - gap;
            if even * self.claims[slice.index] > useful {
                spare -= useful * slice.rate;
                claimed -= self.claims[slice.index] * slice.rate;
            }
        }
        even.max(spare * (1.0 - 1e-9) / claimed.max(least_claimed))
    }

    /// Raises the claims of a flow that is `late` by so many slots, or lowers them if it is early.
    /// A burst is held up by its slowest hops, so only those claim more.
    pub fn review_claims(
        &mut self,
        problem: &Problem,
        timetable: &Timetable,
        flow: FlowId,
        late: f32,
    ) {
        let mut factor = if late > 0.0 {
            MORE_CLAIM
        } else if late < -1.0 {
            LESS_CLAIM
        } else {
            1.0
        };
        if problem.has_bursts {
            factor = libm::pow(factor, 1.0 / REVIEWS_WITH_BURSTS as f64);
        }
        if problem.bursts[flow].is_none() {
            for hop in problem.hops(flow) {
                self.scale_claim(problem, hop, factor);
            }
            return;
        }
        let slowest = self.slowest_hops(problem, timetable, flow, AMPLE);
        for hop in problem.hops(flow) {
            let is_slow = slowest.iter().any(|&(_, slow)| slow == hop);
            self.scale_claim(problem, hop, if is_slow { factor } else { AMPLE_CLAIM });
        }
    }

    fn scale_claim(&mut self, problem: &Problem, hop: usize, factor: f64) {
        let usual = problem.usual_claims[hop];
        self.claims[hop] =
            (self.claims[hop] * factor).clamp(usual / CLAIM_RANGE, usual * CLAIM_RANGE);
    }

    /// The links and slices of the flow that send at most `within` times as much a frame as its
    /// slowest.
    pub fn slowest_hops(
        &self,
        problem: &Problem,
        timetable: &Timetable,
        flow: FlowId,
        within: f64,
    ) -> Vec<(LinkId, usize)> {
        let mut slices: Vec<(LinkId, usize)> = problem
            .route(flow)
            .iter()
            .copied()
            .zip(problem.hops(flow))
            .collect();
        let per_frame = |&(link, hop): &(LinkId, usize)| {
            self.widest[hop] as f64 * timetable.slots(link).len() as f64
        };
        let slowest = slices.iter().map(per_frame).fold(f64::MAX, f64::min);
        slices.retain(|slice| per_frame(slice) <= within * slowest);
        slices
    }

    /// The flow's widest slices in packets, given its exact narrowest.
    pub fn exact(
        &self,
        problem: &Problem,
        id: FlowId,
        mut narrowest: Vec<Rational>,
    ) -> Vec<Rational> {
        let rate = &problem.network.flows[id].least_service_rate();
        for (width, hop) in narrowest.iter_mut().zip(problem.hops(id)) {
            if self.widest[hop] <= self.narrowest[hop] {
                continue;
            }
            if problem.network.whole_packets {
                // The table has whole packets a hair too high, or else a frame's worth, which is
                // less than the whole packets that the slice was given.
                let packets = Rational::ratio(self.widest[hop] - 2, SLOT) * rate;
                *width = packets.ceil().max(width.clone());
            } else {
                *width = Rational::ratio(self.widest[hop], SLOT) * rate;
            }
        }
        narrowest
    }
}

/// Claims under which each slice is about as wide as in `slices` or wider, where those fit.
pub fn claims_like(problem: &Problem, paths: &[PlannedPath], timetable: &Timetable) -> Vec<f64> {
    /// So that a slice at its narrowest still claims something.
    const PART_OF_USUAL: f64 = 20.0;
    let mut claims = problem.usual_claims.clone();
    for (flow, path) in problem.network.flow_ids().zip(paths) {
        let Some(widths) = path.widths() else {
            continue;
        };
        let hops = problem.hops(flow).zip(problem.route(flow));
        for ((hop, &link), width) in hops.zip(widths) {
            let mean_gap = timetable.frame() as f64 / timetable.slots(link).len().max(1) as f64;
            let beyond_narrowest = width.to_f64() / problem.rates[flow] - mean_gap;
            claims[hop] = claims[hop] / PART_OF_USUAL + beyond_narrowest.clamp(0.0, 1e6);
        }
    }
    claims
}
