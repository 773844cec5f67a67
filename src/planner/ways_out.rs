//! What to change when there is no plan. Each way comes with a verified plan of the changed network.

use std::collections::{BTreeSet, HashSet};

use super::probe::{Miss, Prober};
use super::{Control, Options, Relief, Verdict, WayOut, search};
use crate::bounds;
use crate::model::{Conflicts, FlowId, Network, Place, Rational, Reason, limits};
use crate::queues::{Guaranteed, Violated, verify};

/// One probe's part of the search's budget.
const PROBE: u64 = 30;
/// Failed probes that each kind of way may spend.
const FAILURES: usize = 4;

type Kind = fn(&Network, &Verdict, &Prober) -> Option<(Relief, Guaranteed)>;

pub fn find(network: &Network, verdict: &Verdict, options: &Options, control: &Control) -> Vec<WayOut> {
    let prober = Prober { seed: options.seed, steps: search::budget(network, options.effort) / PROBE, control };
    let kinds = [scale_rates, raise_deadlines, drop_flows];
    let seek = |(index, kind): (usize, Kind)| {
        control.observer.progress("looking for ways out", index as f64 / kinds.len() as f64);
        let (relief, verified) = kind(network, verdict, &prober).filter(|_| !control.stop.is_due())?;
        Some(WayOut { plan: verified.saved(&relief.applied_to(network)), relief, verified })
    };
    kinds.into_iter().enumerate().filter_map(seek).collect()
}

fn scale_rates(network: &Network, _: &Verdict, prober: &Prober) -> Option<(Relief, Guaranteed)> {
    let scaled = |scale: &Rational| Relief::ScaleRates(scale.clone()).applied_to(network);
    let limit = bounds::rate_scale_limit(network, &prober.control.stop)?.upper;
    let most = Some(limit.min(Rational::ratio(99, 100))).filter(Rational::is_positive)?;
    // If this fails, the deadlines are the trouble.
    let tiny = (&most / Rational::from(100)).floor_to_digits(1);
    let fallback = (tiny.clone(), prober.plan(&scaled(&tiny)).ok()?);
    let (scale, plan) = prober.hardest([tiny, most], 2, FAILURES, scaled).unwrap_or(fallback);
    Some((Relief::ScaleRates(scale), plan))
}

/// Raises the deadlines of the flows that are late in a near miss to their delays there.
fn raise_deadlines(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<(Relief, Guaranteed)> {
    let mut raised = network.clone();
    let mut nearest = match verdict {
        Verdict::NotFound { nearest: Some(nearest), .. } => nearest.clone(),
        _ => match past_proofs(&mut raised, prober)? {
            Ok(plan) => return Some((raised_since(network, &raised), plan)),
            Err(nearest) => nearest,
        },
    };
    let mut known = None;
    for _ in 0..FAILURES {
        for flow in network.flow_ids() {
            raised.flows[flow].deadline = raised.flows[flow].deadline.max(nearest.plan.worst_delay(flow)?);
        }
        let Ok(verified) = verify(&raised, nearest.plan.proposal()) else { break };
        known = Some((raised_since(network, &raised), verified));
        // The near miss may have been lucky. It is kinder to name deadlines that a fresh search meets too.
        match prober.plan_or_nearest(&raised) {
            Ok(plan) => return Some((raised_since(network, &raised), plan)),
            Err(Miss::NotFound(Some(next))) if network.flow_ids().all(|flow| next.plan.worst_delay(flow).is_some()) => {
                nearest = next
            }
            Err(_) => break,
        }
    }
    known
}

/// Raises the deadlines that proofs rest on until there is none, and searches. `None` if deadlines are not the trouble.
fn past_proofs(raised: &mut Network, prober: &Prober) -> Option<Result<Guaranteed, Violated>> {
    let conflicts = Conflicts::of_used_links(raised);
    let mut patient = raised.clone();
    patient.flows.iter_mut().for_each(|flow| flow.deadline = limits::DEADLINE);
    if !bounds::proofs::quick(&patient, &conflicts).is_empty() {
        return None;
    }
    for round in 0.. {
        let proofs = bounds::proofs::quick(raised, &conflicts);
        if proofs.is_empty() || prober.control.stop.is_due() {
            break;
        }
        for proof in proofs {
            // Small steps for the most urgent flow at first, then larger ones for all, so that this ends soon.
            let mut flows = if round < 200 { proof.place.flows } else { raised.flow_ids().collect() };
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
    let deadlines = network.flow_ids().map(|flow| (flow, raised.flows[flow].deadline));
    Relief::RaiseDeadlines(deadlines.filter(|&(flow, deadline)| deadline > network.flows[flow].deadline).collect())
}

/// Drops flows that are in the way, lowest priority first, then takes back those that turn out to fit.
fn drop_flows(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<(Relief, Guaranteed)> {
    let without = |dropped: &[FlowId]| Relief::DropFlows(dropped.to_vec()).applied_to(network);
    let conflicts = Conflicts::of_used_links(network);
    let (mut dropped, mut kept): (Vec<FlowId>, Vec<FlowId>) = (Vec::new(), network.flow_ids().collect());
    let (mut troubles, mut failures) = (verdict.reasons().to_vec(), 0);
    let mut plan = loop {
        // More go at once as failures and drops add up, so that this ends soon.
        let at_once = (1 << (failures / 2).min(20)) + dropped.len().isqrt() / 3;
        let going = in_the_way(&without(&dropped), &conflicts, &troubles, at_once, failures < FAILURES / 2);
        dropped.extend(going.iter().rev().map(|flow| kept.remove(flow.index())));
        if going.is_empty() || kept.is_empty() {
            return None;
        }
        match prober.plan_or_nearest(&without(&dropped)) {
            Ok(plan) => break plan,
            Err(Miss::Impossible(proofs)) => troubles = proofs,
            Err(Miss::NotFound(nearest)) => (troubles, failures) = (nearest?.breaches, failures + 1),
        }
    };
    dropped.sort_by_key(|&flow| -network.flows[flow].priority);
    let (mut failures, candidates) = (0, if dropped.len() > 1 { dropped.clone() } else { Vec::new() });
    for flow in candidates.into_iter().take(3 * FAILURES) {
        let fewer: Vec<FlowId> = dropped.iter().copied().filter(|&other| other != flow).collect();
        match prober.plan(&without(&fewer)) {
            Ok(found) if !fewer.is_empty() => (plan, dropped) = (found, fewer),
            Err(Miss::Impossible(_)) => {}
            _ if failures + 1 == FAILURES => break,
            _ => failures += 1,
        }
    }
    dropped.sort_by_key(|&flow| (network.flows[flow].priority, flow));
    Some((Relief::DropFlows(dropped), plan))
}

/// Flows to drop, in rising order: up to `count` for each of the first few troubles.
///
/// With `spare_the_late`, a rival of lower priority goes in a late flow's place.
fn in_the_way(
    network: &Network,
    conflicts: &Conflicts,
    troubles: &[Reason],
    count: usize,
    spare_the_late: bool,
) -> Vec<FlowId> {
    let hops = network.hops_by_link();
    let for_trouble = |trouble: &Reason| {
        let Place { flows, links, .. } = &trouble.place;
        let takes_rivals = flows.is_empty() || (spare_the_late && trouble.kind == "late");
        let cliques = links.iter().filter(|_| takes_rivals).flat_map(|&link| conflicts.cliques_of(link));
        let rivals =
            cliques.flat_map(|&clique| conflicts.members(clique)).flat_map(|&link| &hops[link]).map(|hop| hop.flow);
        let mut seen = HashSet::new();
        let mut suspects: Vec<FlowId> = flows.iter().copied().chain(rivals).filter(|&flow| seen.insert(flow)).collect();
        suspects.sort_by_key(|&flow| network.flows[flow].priority);
        suspects.into_iter().take(count)
    };
    // Troubles in a small network tend to have one cause, and those in a large one to lie far apart.
    troubles
        .iter()
        .take(count.max(network.flows.len() / 200))
        .flat_map(for_trouble)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}
