//! A verdict in words.

use super::{cells, outage, shortfall};
use crate::model::text::count;
use crate::model::{Reason, Service};
use crate::planner::{Outcome, Verdict};
use crate::proofs::{Proof, ProofKind};
use crate::queues::Breach;

/// What the verdict means, as a clause to follow its name.
pub fn meaning(outcome: &Outcome) -> String {
    let Some(lost) = &outcome.network.outage else {
        return meaning_for_its_flows(outcome);
    };
    let with_failures = outage::with_failures(lost);
    if is_for_flows_cut_off(&outcome.verdict) {
        let all = count(lost.all_flows.len(), "flow");
        let verb = if lost.cut_off.len() == 1 { "is" } else { "are" };
        return format!(
            "{with_failures}, {} of {all} {verb} cut off",
            lost.cut_off.len()
        );
    }
    format!("{with_failures}, {}", meaning_for_its_flows(outcome))
}

/// The verdict's name in capitals. After failures it says if that is for only some of the flows.
pub fn headline(outcome: &Outcome) -> String {
    let name = outcome.verdict.name().to_uppercase();
    match outage::only_some(&outcome.network) {
        Some(flows) => format!("{name} FOR {flows}"),
        None => name,
    }
}

pub fn is_for_flows_cut_off(verdict: &Verdict) -> bool {
    let is_cut = |proof: &Proof| proof.kind() == ProofKind::CutOff;
    matches!(verdict, Verdict::Impossible(proofs) if proofs.iter().any(is_cut))
}

fn meaning_for_its_flows(outcome: &Outcome) -> String {
    let service = outcome.network.service;
    match &outcome.verdict {
        Verdict::Guaranteed(_) => {
            let promise = match service {
                Service::Slices => "every deadline is met",
                Service::Cells => cells::PROMISE,
            };
            let flows = count(outcome.network.flows.len(), "flow");
            let mut words = format!("{promise} ({flows})");
            if let Some(changes) = outcome.changes
                && outcome.method == Outcome::GIVEN
                && changes.removed > 0
            {
                let cells = count(changes.removed, "cell");
                words += &format!(", without {cells} of the schedule that no packet uses");
            }
            words
        }
        Verdict::Impossible(proofs) => {
            let on_fixed_routes = proofs.iter().any(|proof| proof.assumptions().fixed_routes);
            let routes = if on_fixed_routes {
                "these routes"
            } else {
                "any routes that the file allows"
            };
            format!(
                "no schedule serves these flows on {routes}, under `service: {}`",
                service.name()
            )
        }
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
