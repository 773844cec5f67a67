//! A verdict in words.

use super::shortfall;
use crate::model::Reason;
use crate::model::text::count;
use crate::planner::{Outcome, Verdict};
use crate::proofs::Proof;
use crate::queues::Breach;

/// What the verdict means, as a clause to follow its name.
pub fn meaning(outcome: &Outcome) -> String {
    match outcome.verdict {
        Verdict::Guaranteed(_) => {
            format!(
                "every deadline is met ({})",
                count(outcome.network.flows.len(), "flow")
            )
        }
        Verdict::Impossible(_) => "no schedule serves these flows on these routes".into(),
        Verdict::NotFound { .. } => {
            format!(
                "method {} found no plan, and nothing is proved",
                outcome.method
            )
        }
        Verdict::Violated(_) => "the given schedule does not hold".into(),
    }
}

/// The proofs, or why the method fell short and the breaches of its nearest miss, or the breaches.
pub fn reasons(outcome: &Outcome) -> Vec<Reason> {
    match &outcome.verdict {
        Verdict::Guaranteed(_) => Vec::new(),
        Verdict::Impossible(proofs) => proofs.iter().map(Proof::reason).collect(),
        Verdict::NotFound { shortfall, nearest } => {
            let mut reasons = vec![shortfall::reason(&outcome.network, shortfall)];
            if let Some(nearest) = nearest {
                reasons.extend(nearest.breaches.iter().map(Breach::reason));
            }
            reasons
        }
        Verdict::Violated(violated) => violated.breaches.iter().map(Breach::reason).collect(),
    }
}
