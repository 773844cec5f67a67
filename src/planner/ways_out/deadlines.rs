//! The way out by longer deadlines.

use super::FAILURES;
use crate::bounds;
use crate::model::{Conflicts, Network, limits};
use crate::planner::probe::{Miss, Prober};
use crate::planner::{Relief, Verdict};
use crate::queues::{Guaranteed, Violated, verify};

/// Raises the deadlines of the flows that are late in a near miss to their delays there.
pub fn raise(
    network: &Network,
    verdict: &Verdict,
    prober: &Prober,
) -> Option<(Relief, Guaranteed)> {
    let mut raised = network.clone();
    let mut nearest = match verdict {
        Verdict::NotFound {
            nearest: Some(nearest),
            ..
        } => nearest.clone(),
        _ => match past_proofs(&mut raised, prober)? {
            Ok(plan) => return Some((raised_since(network, &raised), plan)),
            Err(nearest) => nearest,
        },
    };
    let mut known = None;
    for _ in 0..FAILURES {
        for flow in network.flow_ids() {
            raised.flows[flow].deadline = raised.flows[flow]
                .deadline
                .max(nearest.plan.worst_delay(flow)?);
        }
        let Ok(verified) = verify(&raised, nearest.plan.proposal()) else {
            break;
        };
        known = Some((raised_since(network, &raised), verified));
        // The near miss may have been lucky. It is kinder to name deadlines that a fresh search
        // meets too.
        match prober.plan_or_nearest(&raised) {
            Ok(plan) => return Some((raised_since(network, &raised), plan)),
            Err(Miss::NotFound(Some(next)))
                if network
                    .flow_ids()
                    .all(|flow| next.plan.worst_delay(flow).is_some()) =>
            {
                nearest = next
            }
            Err(_) => break,
        }
    }
    known
}

/// Raises the deadlines that proofs rest on until there is none, and searches. `None` if deadlines
/// are not the trouble.
fn past_proofs(raised: &mut Network, prober: &Prober) -> Option<Result<Guaranteed, Violated>> {
    let conflicts = Conflicts::of_used_links(raised);
    let mut patient = raised.clone();
    patient
        .flows
        .iter_mut()
        .for_each(|flow| flow.deadline = limits::DEADLINE);
    if !bounds::proofs::quick(&patient, &conflicts).is_empty() {
        return None;
    }
    // A round costs more in a large network, so it goes further there.
    for round in (0..).step_by(1 + raised.hop_count() / 2000) {
        let proofs = bounds::proofs::quick(raised, &conflicts);
        if proofs.is_empty() || prober.control.stop.is_due() {
            break;
        }
        for proof in proofs {
            // Small steps for the most urgent flow at first, then larger ones for all, so that this
            // ends soon.
            let mut flows = if round < 200 {
                proof.place.flows
            } else {
                raised.flow_ids().collect()
            };
            flows.sort_by_key(|&flow| raised.flows[flow].allowed_gap());
            for &flow in flows.iter().take(if round < 40 { 1 } else { usize::MAX }) {
                let flow = &mut raised.flows[flow];
                flow.deadline = (flow.deadline + 1 + flow.deadline * round / 200)
                    .min(limits::DEADLINE)
                    .max(flow.route.len() as u64);
            }
        }
    }
    match prober.plan_or_nearest(raised) {
        Ok(plan) => Some(Ok(plan)),
        Err(Miss::NotFound(nearest)) => nearest.map(Err),
        Err(Miss::Impossible(_)) => None,
    }
}

fn raised_since(network: &Network, raised: &Network) -> Relief {
    let deadlines = network
        .flow_ids()
        .map(|flow| (flow, raised.flows[flow].deadline));
    Relief::RaiseDeadlines(
        deadlines
            .filter(|&(flow, deadline)| deadline > network.flows[flow].deadline)
            .collect(),
    )
}
