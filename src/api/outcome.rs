//! Reading a verdict and its plan.

use super::{Bounds, Number};
use crate::formats::plan_json;
use crate::model::{self, FlowId};
use crate::queues::Guaranteed;
use crate::{planner, report};

/// What is known of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// This very plan passed the exact check.
    Guaranteed,
    /// Proved: no schedule within the file's frame limits serves these flows on these routes.
    Impossible,
    /// The method found no plan in its budget. Nothing is proved.
    NotFound,
    /// The given schedule breaks a rule or a deadline.
    Violated,
}

/// The result of planning or of a check.
#[derive(Clone, Debug)]
pub struct Outcome {
    outcome: planner::Outcome,
    reasons: Vec<model::Reason>,
}

impl Outcome {
    pub(super) fn new(outcome: planner::Outcome) -> Self {
        Self {
            reasons: report::reasons(&outcome),
            outcome,
        }
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        match self.outcome.verdict {
            planner::Verdict::Guaranteed(_) => Verdict::Guaranteed,
            planner::Verdict::Impossible(_) => Verdict::Impossible,
            planner::Verdict::NotFound { .. } => Verdict::NotFound,
            planner::Verdict::Violated(_) => Verdict::Violated,
        }
    }

    /// The plan, if and only if it is guaranteed.
    pub fn plan(&self) -> Option<Plan> {
        let plan = self.outcome.verdict.guaranteed()?.clone();
        Some(Plan {
            plan,
            method: self.outcome.method,
        })
    }

    /// The proofs, the nearest miss or the breaches, in words.
    pub fn reasons(&self) -> Vec<&str> {
        self.reasons
            .iter()
            .map(|reason| reason.message.as_str())
            .collect()
    }

    /// Changes to the flows after which there is a plan, in words.
    pub fn ways_out(&self) -> Vec<String> {
        self.outcome
            .ways_out
            .iter()
            .map(|way| report::relief(&self.outcome.network, &way.relief))
            .collect()
    }

    /// Whether the time limit ended the run early, so that it may not repeat.
    pub fn was_cut_short(&self) -> bool {
        self.outcome.cut_short
    }

    /// Everything, as `ptss plan --json` prints it.
    pub fn to_json(&self) -> String {
        // Writing to a string fails only for maps with keys that are not text, and the document has
        // none.
        serde_json::to_string(&plan_json::document(&self.outcome)).unwrap_or_default()
    }
}

/// A schedule and slices that passed the exact check. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) plan: Guaranteed,
    method: &'static str,
}

/// How one flow fares under a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowPlan {
    /// As in the file.
    pub name: String,
    /// The names of its nodes, from source to destination.
    pub route: Vec<String>,
    /// In slots.
    pub deadline: u64,
    /// The true worst delay, in slots.
    pub worst_delay: u64,
    /// For each hop, the packets that it may send whenever that link is active.
    pub slices: Vec<Number>,
}

impl Plan {
    /// For each slot of the frame, the sender and receiver of each active link.
    pub fn schedule(&self) -> Vec<Vec<[&str; 2]>> {
        self.plan.network().schedule_names(self.plan.schedule())
    }

    /// A channel, counted from 0, for each link of [`Plan::schedule`].
    pub fn channels(&self) -> &[Vec<u32>] {
        &self.plan.channels().0
    }

    /// The enabled flows, in the order of the file.
    pub fn flows(&self) -> Vec<FlowPlan> {
        let flow = |(id, flow): (FlowId, &model::Flow)| FlowPlan {
            name: flow.name.clone(),
            route: self
                .plan
                .network()
                .route_names(&flow.route)
                .into_iter()
                .map(String::from)
                .collect(),
            deadline: flow.deadline,
            worst_delay: self.plan.worst_delay(id).unwrap_or(flow.deadline),
            slices: self.plan.slices(id).iter().map(Number::of).collect(),
        };
        self.plan
            .network()
            .flow_ids()
            .zip(&self.plan.network().flows)
            .map(flow)
            .collect()
    }

    /// All slice widths added up.
    pub fn total_slice_width(&self) -> Number {
        Number::of(self.plan.total_width())
    }

    /// All of the paper's bounds, with those for this plan.
    pub fn bounds(&self) -> Bounds {
        let outcome = planner::Outcome::of_plan(&self.plan, self.method);
        Bounds::new(self.plan.network(), Some(outcome))
    }
}
