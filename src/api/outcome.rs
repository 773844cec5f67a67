//! Reading a verdict.

use super::{Plan, Reason, WayOut};
use crate::formats::plan_json;
use crate::model;
use crate::planner::Changes;
use crate::{planner, report};

/// What is known of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// This very plan passed the exact check.
    Guaranteed,
    /// Proved: no schedule within the file's frame limits serves these flows under its service, on
    /// any routes that it allows.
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

    /// How the plan differs from the one that the run started from. `None` without either.
    pub fn changes(&self) -> Option<Changes> {
        self.outcome.changes
    }

    /// The proofs, the nearest miss or the breaches, in words.
    pub fn reasons(&self) -> Vec<&str> {
        self.reasons
            .iter()
            .map(|reason| reason.message.as_str())
            .collect()
    }

    /// Each of [`Outcome::reasons`] with its kind, and the nodes, links and flows that it is about.
    pub fn reason_details(&self) -> Vec<Reason> {
        Reason::all_of(&self.outcome)
    }

    /// Changes to the network after which there is a plan, in words.
    pub fn ways_out(&self) -> Vec<String> {
        self.outcome
            .ways_out
            .iter()
            .map(|way| report::relief(&self.outcome.network, &way.relief))
            .collect()
    }

    /// Each of [`Outcome::ways_out`] with its figures, the changed network and its plan.
    pub fn way_out_details(&self) -> Vec<WayOut> {
        let ways = self.outcome.ways_out.iter();
        ways.map(|way| WayOut::new(&self.outcome.network, way))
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
