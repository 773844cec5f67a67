//! Shares the solver's budget among the frame lengths, and keeps the best plan that they give.

use super::solver;
use super::widths::{Built, Widths};
use crate::model::{Channels, Network, Schedule};
use crate::planner::{Control, sizing};
use crate::queues::{Guaranteed, Proposal, verify};

/// A plan has to be better by this share for the solver to tell it from the best so far.
const RESOLUTION: f64 = 1e-5;
/// In each pass, a length gets its even share of the steps that are left, divided by this.
const SHARE_DIVISORS: [u64; 4] = [256, 32, 6, 1];

/// A frame length that may still hold a better plan.
pub struct OpenFrame {
    frame: usize,
    /// The solver finds that no plan of this length is narrower.
    pub bound: f64,
    /// The steps that were not enough to settle it.
    spent: u64,
}

impl OpenFrame {
    pub fn new(frame: usize, bound: f64) -> Self {
        Self {
            frame,
            bound,
            spent: 0,
        }
    }
}

pub struct Search<'a> {
    pub network: &'a Network,
    pub widths: &'a Widths<'a>,
    pub control: &'a Control<'a>,
    pub wants_first: bool,
    pub best: Option<Guaranteed>,
}

impl Search<'_> {
    /// Returns the lengths that stay open. Each gets ever larger shares of the budget, so that the
    /// easy ones lower the ceiling for the hard ones. Starting again also spares the solver from
    /// ruling out ties with its own best.
    pub fn run(&mut self, mut open: Vec<OpenFrame>, budget: u64) -> Vec<OpenFrame> {
        let mut left = budget;
        for divisor in SHARE_DIVISORS {
            let this_pass = std::mem::take(&mut open);
            let lengths = this_pass.len();
            for (done, mut length) in this_pass.into_iter().enumerate() {
                if !self.could_gain(&length) {
                    continue;
                }
                let steps = left / (lengths - done) as u64 / divisor;
                let has_enough = self.wants_first && self.best.is_some();
                if has_enough || steps <= length.spent || self.control.stop.is_due() {
                    open.push(length);
                    continue;
                }
                let activity = format!("solving for a frame of {}", length.frame);
                let progress = 1.0 - left as f64 / budget as f64;
                self.control.observer.progress(&activity, progress);
                let is_settled = self.settle(&mut length, steps);
                left = left.saturating_sub(length.spent);
                if !is_settled {
                    open.push(length);
                }
            }
        }
        open.retain(|length| self.could_gain(length));
        open
    }

    /// The most that a better plan can have in all.
    fn ceiling(&self) -> Option<f64> {
        let total = self.best.as_ref()?.total_width().to_f64();
        let ceiling = total * (1.0 - RESOLUTION);
        if self.network.whole_packets {
            // A better total is smaller by a whole packet.
            return Some(ceiling.min(total - 0.5));
        }
        Some(ceiling)
    }

    fn could_gain(&self, length: &OpenFrame) -> bool {
        self.ceiling().is_none_or(|ceiling| length.bound < ceiling)
    }

    /// One run of the solver, of at most about `steps`. Returns whether this length has no better
    /// plan left to find.
    fn settle(&mut self, length: &mut OpenFrame, steps: u64) -> bool {
        let Built { program, links } = self.widths.build(length.frame);
        let report = solver::solve(program, self.ceiling(), steps, &self.control.stop);
        length.bound = length.bound.max(report.bound);
        length.spent = report.steps;
        let Some(solution) = report.best else {
            return report.is_final;
        };
        let (schedule, channels) = self.widths.schedule(&links, length.frame, &solution.values);
        self.offer(schedule, channels);
        // A schedule that serves only within the solver's tolerance may hide a true one behind it.
        let claimed = solution.cost * (1.0 + RESOLUTION);
        let is_confirmed = self.ceiling().is_some_and(|ceiling| ceiling <= claimed);
        report.is_final && is_confirmed
    }

    /// Gives the schedule its exact least widths, and keeps it if the verifier passes it and it is
    /// the best so far.
    fn offer(&mut self, schedule: Schedule, channels: Option<Channels>) {
        let network = self.network;
        let slices = sizing::least_for(network, &schedule, &self.control.stop);
        let proposal = Proposal::new(network, schedule, slices, channels);
        let Ok(plan) = verify(network, proposal) else {
            return;
        };
        let best = self.best.as_ref();
        if best.is_none_or(|best| plan.total_width() < best.total_width()) {
            self.control.observer.better_plan(&plan);
            self.best = Some(plan);
        }
    }
}
