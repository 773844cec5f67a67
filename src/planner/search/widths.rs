//! How the search shares a link's capacity: each slice gets what keeps it stable, and the rest goes
//! by its claim.

use super::delay::SLOT;
use super::problem::{Problem, whole_packets};
use super::timetable::Timetable;
use crate::model::{FlowId, LinkId, Rational};
use crate::queues::Slices;

/// A width beyond the narrowest is a multiple of the flow's rate divided by this, so that its exact
/// value is a short fraction.
const GRID: i64 = 120;

/// Which of a flow's two sets of widths is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slicing {
    /// The least that keep its queues bounded.
    Narrowest,
    /// With its part of the spare capacity.
    Widest,
}

/// Tables over all hops. Widths are in slots' worth of the flow's arrivals, times [`SLOT`].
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
        let per_claim = spare / claimed;
        // A frame's worth empties any queue.
        let most = frame as f64;
        if problem.network.whole_packets {
            // Fractions of a packet are passed on to the next slice.
            let mut owed = 1e-9;
            for slice in slices {
                owed += per_claim * slice.rate * self.claims[slice.index];
                let extra = owed.floor();
                owed -= extra;
                let least = whole_packets(slice.rate * gap);
                let relative =
                    |packets: f64| ((packets / slice.rate).min(most) * SLOT as f64).ceil() as i64;
                self.narrowest[slice.index] = relative(least);
                self.widest[slice.index] = relative(least + extra);
            }
        } else {
            let least = (SLOT as u64 * frame as u64).div_ceil(count as u64) as i64;
            for slice in slices {
                let width = (gap + per_claim * self.claims[slice.index]).min(most);
                let on_grid = (width * GRID as f64 + 1e-11) as i64;
                self.narrowest[slice.index] = least;
                self.widest[slice.index] = least.max(on_grid * (SLOT / GRID));
            }
        }
    }

    /// The flow's widest slices in packets, given its exact narrowest.
    pub fn exact(
        &self,
        problem: &Problem,
        id: FlowId,
        mut narrowest: Vec<Rational>,
    ) -> Vec<Rational> {
        let rate = &problem.network.flows[id].source.rate;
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

/// A slow flow is cheap to widen, so it claims more for its rate.
pub fn usual_claim(problem: &Problem, flow: FlowId) -> f64 {
    1.0 / problem.rates[flow].sqrt()
}

pub fn first_claims(problem: &Problem) -> Vec<f64> {
    let mut claims = vec![0.0; problem.hop_count()];
    for flow in problem.network.flow_ids() {
        claims[problem.hops(flow)].fill(usual_claim(problem, flow));
    }
    claims
}

/// Claims under which each slice is about as wide as in `slices` or wider, where those fit.
pub fn claims_like(problem: &Problem, slices: &Slices, timetable: &Timetable) -> Vec<f64> {
    /// So that a slice at its narrowest still claims something.
    const PART_OF_USUAL: f64 = 20.0;
    let mut claims = first_claims(problem);
    for (flow, widths) in problem.network.flow_ids().zip(slices) {
        let hops = problem.hops(flow).zip(problem.route(flow));
        for ((hop, &link), width) in hops.zip(widths) {
            let mean_gap = timetable.frame() as f64 / timetable.slots(link).len().max(1) as f64;
            let beyond_narrowest = width.to_f64() / problem.rates[flow] - mean_gap;
            claims[hop] = claims[hop] / PART_OF_USUAL + beyond_narrowest.clamp(0.0, 1e6);
        }
    }
    claims
}
