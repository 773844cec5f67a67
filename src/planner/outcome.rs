//! What a run of a planner, or of `check`, comes to.

use super::optimality::Optimality;
use super::ptss::Stages;
use super::{Changes, Verdict, WayOut};
use crate::model::{Network, Rational};
use crate::queues::{Guaranteed, Violated};

#[derive(Clone, Debug)]
pub struct Outcome {
    /// What the verdict is about. Where there is a plan, its routes are in force.
    pub network: Network,
    pub verdict: Verdict,
    /// A [`Method`](super::Method)'s name, or [`Self::GIVEN`].
    pub method: &'static str,
    /// Each stage's result, where the method is PTSS.
    pub ptss: Option<Stages>,
    /// What the solver found out, where the method is exact.
    pub exact: Option<Optimality>,
    /// No plan has a smaller total slice width.
    pub width_bound: Option<Rational>,
    /// Against the plan that the run started from, or the file's schedule if the plan leaves out
    /// some of its cells.
    pub changes: Option<Changes>,
    pub ways_out: Vec<WayOut>,
    /// A time limit or a cancellation ended the run early, so it may not repeat.
    pub cut_short: bool,
}

impl Outcome {
    /// The method of a plan that was only judged.
    pub const GIVEN: &str = "given";

    pub fn new(network: &Network, verdict: Verdict, method: &'static str) -> Self {
        let network = verdict.plan().map_or(network, |plan| plan.network());
        Self {
            network: network.clone(),
            verdict,
            method,
            ptss: None,
            exact: None,
            width_bound: None,
            changes: None,
            ways_out: Vec::new(),
            cut_short: false,
        }
    }

    /// The verifier's answer on a plan that was not made here and now.
    pub fn of_given(network: &Network, judged: Result<Guaranteed, Violated>) -> Self {
        let verdict = match judged {
            Ok(plan) => Verdict::Guaranteed(plan),
            Err(violated) => Verdict::Violated(violated),
        };
        Self::new(network, verdict, Self::GIVEN)
    }

    pub fn of_plan(plan: &Guaranteed, method: &'static str) -> Self {
        Self::new(plan.network(), Verdict::Guaranteed(plan.clone()), method)
    }
}
