//! The way out by longer deadlines.

use crate::model::{FlowId, Network, Resources, Stop, limits};
use crate::planner::probe::{Miss, Prober};
use crate::planner::{Relief, Verdict, WayOut};
use crate::proofs::{self, Proof};
use crate::queues::{Guaranteed, verify_until};

/// Probes that may fail.
const FAILURES: usize = 4;
/// After them, deadlines grow by this part, and a probe is so many times as long.
const SLACK: u64 = 8;
const PATIENCE: u64 = 8;
/// Deadlines grow by ever larger steps, so that it ends soon: up to the first of these rounds for
/// a proof's most urgent flow, up to the second for all its flows, and then for every flow.
const GENTLE_ROUNDS: u64 = 40;
const LOCAL_ROUNDS: u64 = 200;
/// A round costs more in a large network, so it counts once more for every so many hops.
const HOPS_PER_ROUND: usize = 2000;

/// Raises the deadlines of the flows that are late in a near miss to their delays there.
pub fn raise(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<WayOut> {
    let mut raised = network.clone();
    let mut nearest = if let Some(nearest) = verdict.nearest_miss() {
        nearest.clone()
    } else {
        raised = past_proofs(network, &prober.control.stop)?;
        match prober.plan_or_nearest(&raised) {
            Ok(plan) => return Some(way_out(network, plan)),
            Err(Miss::NotFound(nearest)) => nearest?,
            Err(Miss::Impossible(_)) => return None,
        }
    };
    let mut known = None;
    'probes: for _ in 0..FAILURES {
        for id in network.flow_ids() {
            let Some(delay) = nearest.plan.worst_delay(id) else {
                break 'probes;
            };
            let flow = &mut raised.flows[id];
            flow.deadline = flow.deadline.max(delay);
        }
        let Some(Ok(plan)) = verify_until(&raised, nearest.plan.proposal(), &prober.control.stop)
        else {
            break;
        };
        known = Some(plan);
        // The near miss may have been lucky, so a fresh search must meet these deadlines too.
        match prober.plan_or_nearest(&raised) {
            Ok(plan) => return Some(way_out(network, plan)),
            Err(Miss::NotFound(Some(next))) => nearest = next,
            Err(_) => break,
        }
    }
    with_slack(network, &known?, prober)
}

/// The last try, where the `known` plan meets its deadlines and fresh searches just miss them.
fn with_slack(network: &Network, known: &Guaranteed, prober: &Prober) -> Option<WayOut> {
    let mut raised = network.clone();
    for (flow, met) in raised.flows.iter_mut().zip(&known.network().flows) {
        if met.deadline > flow.deadline {
            flow.deadline = (met.deadline + met.deadline.div_ceil(SLACK)).min(limits::DEADLINE);
        }
    }
    let patient = Prober {
        steps: prober.steps.saturating_mul(PATIENCE),
        searches_left: 1.into(),
        ..*prober
    };
    Some(way_out(network, patient.plan(&raised).ok()?))
}

/// Raises the deadlines that proofs rest on until there is none. `None` if deadlines are not the
/// trouble.
fn past_proofs(network: &Network, stop: &Stop) -> Option<Network> {
    let resources = Resources::new(network);
    let mut patient = network.clone();
    for flow in &mut patient.flows {
        flow.deadline = limits::DEADLINE;
    }
    if !proofs::quick_until(&patient, &resources, stop).is_empty() {
        return None;
    }
    let mut raised = network.clone();
    for round in (0..).step_by(1 + network.hop_count() / HOPS_PER_ROUND) {
        let proofs = proofs::quick_until(&raised, &resources, stop);
        if proofs.is_empty() || stop.is_due() {
            break;
        }
        for proof in &proofs {
            for id in flows_to_relax(&raised, proof, round) {
                let flow = &mut raised.flows[id];
                let longer = flow.deadline + 1 + flow.deadline * round / LOCAL_ROUNDS;
                flow.deadline = longer.min(limits::DEADLINE).max(flow.route.len() as u64);
            }
        }
    }
    Some(raised)
}

fn flows_to_relax(network: &Network, proof: &Proof, round: u64) -> Vec<FlowId> {
    if round >= LOCAL_ROUNDS {
        return network.flow_ids().collect();
    }
    let mut flows = proof.place().flows.clone();
    if round < GENTLE_ROUNDS {
        flows.sort_by_key(|&flow| network.flows[flow].allowed_gap());
        flows.truncate(1);
    }
    flows
}

/// `plan` is of `network` with longer deadlines.
fn way_out(network: &Network, plan: Guaranteed) -> WayOut {
    let mut deadlines = Vec::new();
    for flow in network.flow_ids() {
        let deadline = plan.network().flows[flow].deadline;
        if deadline > network.flows[flow].deadline {
            deadlines.push((flow, deadline));
        }
    }
    WayOut {
        relief: Relief::RaiseDeadlines(deadlines),
        plan,
    }
}
