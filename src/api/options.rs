//! The builder of a planner's options.

use std::time::Duration;

use super::Plan;
use crate::model::Stop;
use crate::planner::{self, Control, Goal, Method};

/// How to plan. The default is that of `ptss plan`, and each method is one of its flags.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) planning: planner::Options,
    time_limit: Option<Duration>,
}

impl Options {
    /// Chooses the planner.
    pub fn method(mut self, method: Method) -> Self {
        self.planning.method = method;
        self
    }

    /// Chooses what the search improves once it has a plan.
    pub fn goal(mut self, goal: Goal) -> Self {
        self.planning.goal = goal;
        self
    }

    /// Makes each matching of PTSS or round-robin maximal.
    pub fn fill(mut self, fill: bool) -> Self {
        self.planning.fill = fill;
        self
    }

    /// Stops at the first guaranteed plan.
    pub fn first(mut self, first: bool) -> Self {
        self.planning.first = first;
        self
    }

    /// Starts from a plan of an earlier version of the network, and changes as few slots and routes
    /// as it can.
    pub fn start_from(mut self, earlier: &Plan) -> Self {
        self.planning.from = Some(earlier.plan.saved());
        self
    }

    /// Seeds the search. The same seed gives the same result, on any number of cores.
    pub fn seed(mut self, seed: u64) -> Self {
        self.planning.seed = seed;
        self
    }

    /// Multiplies the search's budget of steps. It is kept between 0.001 and 1,000,000.
    pub fn effort(mut self, effort: f64) -> Self {
        self.planning.effort = effort
            .max(*planner::EFFORTS.start())
            .min(*planner::EFFORTS.end());
        self
    }

    /// Ends the run after this long, with the best result so far.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// The time limit counts from this call.
    pub(super) fn control(&self) -> Control<'static> {
        Control {
            stop: Stop::after(self.time_limit),
            ..Control::default()
        }
    }
}
