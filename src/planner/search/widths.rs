//! How the search shares a link's capacity: each slice gets what keeps it stable, and the rest goes
//! by need.

use super::delay::SLOT;
use super::problem::{Problem, whole_packets};
use crate::model::{FlowId, LinkId, Rational};
use crate::planner::sizing::Slices;

/// A width beyond the narrowest is a multiple of the flow's rate divided by this, so that its exact
/// value is a short fraction.
const GRID: i64 = 120;

/// Tables over all hops. Widths are in slots' worth of the flow's arrivals, times [`SLOT`].
#[derive(Clone)]
pub struct Widths {
    /// A slice's claim on the spare capacity, for each unit of its rate.
    pub needs: Vec<f64>,
    /// With its part of the spare capacity.
    pub widest: Vec<i64>,
    pub narrowest: Vec<i64>,
}

impl Widths {
    pub fn new(needs: Vec<f64>) -> Self {
        Self {
            widest: vec![0; needs.len()],
            narrowest: vec![0; needs.len()],
            needs,
        }
    }

    /// Shares out a link with `count` activations. One that has too few is treated as if its slices
    /// fitted.
    pub fn share(&mut self, problem: &Problem, link: LinkId, count: usize, frame: usize) {
        let (slices, count) = (&problem.slices[link], count.max(1));
        let gap = frame as f64 / count as f64;
        let spare = (problem.capacities[link] - problem.narrowest(link, gap)).max(0.0);
        let per_need = spare
            / slices
                .iter()
                .map(|slice| slice.rate * self.needs[slice.index])
                .sum::<f64>();
        // A frame's worth empties any queue.
        let most = frame as f64;
        if problem.network.whole_packets {
            let mut owed = 1e-9;
            for slice in slices {
                owed += per_need * slice.rate * self.needs[slice.index];
                let (least, extra) = (whole_packets(slice.rate * gap), owed.floor());
                owed -= extra;
                let relative =
                    |packets: f64| ((packets / slice.rate).min(most) * SLOT as f64).ceil() as i64;
                (self.narrowest[slice.index], self.widest[slice.index]) =
                    (relative(least), relative(least + extra));
            }
        } else {
            let least = (SLOT * frame as i64 + count as i64 - 1) / count as i64;
            for slice in slices {
                let on_grid = ((gap + per_need * self.needs[slice.index]).min(most) * GRID as f64
                    + 1e-11) as i64;
                (self.narrowest[slice.index], self.widest[slice.index]) =
                    (least, least.max(on_grid * (SLOT / GRID)));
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
        for (width, hop) in narrowest
            .iter_mut()
            .zip(problem.hops(id))
            .filter(|&(_, hop)| self.widest[hop] > self.narrowest[hop])
        {
            let packets = Rational::ratio(self.widest[hop], SLOT) * &problem.network.flows[id].rate;
            *width = if problem.network.whole_packets {
                packets.floor().max(width.clone())
            } else {
                packets
            };
        }
        narrowest
    }
}

/// A slow flow is cheap to widen, so it claims more for its rate.
pub fn usual_need(problem: &Problem, flow: FlowId) -> f64 {
    1.0 / problem.rates[flow].sqrt()
}

pub fn first_needs(problem: &Problem) -> Vec<f64> {
    problem
        .network
        .flow_ids()
        .flat_map(|flow| problem.hops(flow).map(move |_| usual_need(problem, flow)))
        .collect()
}

/// Needs under which each slice is about as wide as in `slices` or wider, where those fit. `gap` is
/// a link's mean gap.
pub fn needs_like(problem: &Problem, slices: &Slices, gap: impl Fn(LinkId) -> f64) -> Vec<f64> {
    let mut needs = first_needs(problem);
    for (flow, widths) in problem.network.flow_ids().zip(slices) {
        for ((hop, &link), width) in problem.hops(flow).zip(problem.route(flow)).zip(widths) {
            needs[hop] = needs[hop] / 20.0
                + (width.to_f64() / problem.rates[flow] - gap(link)).clamp(0.0, 1e6);
        }
    }
    needs
}
