//! The way out by fewer flows.

use std::collections::{BTreeSet, HashSet};

use super::FAILURES;
use crate::model::{Conflicts, FlowId, LinkId, Network, Place, Reason};
use crate::planner::probe::{Miss, Prober};
use crate::planner::{Relief, Verdict};
use crate::queues::Guaranteed;

/// Rounds that follow one proof at a time, times the hops of the network. An overload that outlasts
/// them is widespread.
const PATIENCE: usize = 60_000;
/// How busy a clique is left when all are relieved at once: a plan is then mostly easy to find.
const RELIEVED: f64 = 0.85;

/// Drops flows that are in the way, lowest priority first, then takes back those that turn out to
/// fit.
pub fn choose(
    network: &Network,
    verdict: &Verdict,
    prober: &Prober,
) -> Option<(Relief, Guaranteed)> {
    let without = |dropped: &[FlowId]| Relief::DropFlows(dropped.to_vec()).applied_to(network);
    let conflicts = Conflicts::of_used_links(network);
    let (mut dropped, mut kept): (Vec<FlowId>, Vec<FlowId>) =
        (Vec::new(), network.flow_ids().collect());
    let (mut troubles, mut failures, mut rounds) = (verdict.reasons().to_vec(), 0, 0);
    troubles.retain(|trouble| trouble.place != Place::default());
    let mut plan = loop {
        // More go at once as failures add up, so that this ends soon.
        let at_once = 1 << (failures / 2).min(20);
        let rest = without(&dropped);
        rounds += 1;
        let is_widespread = failures == 0 && rounds * network.hop_count() > PATIENCE;
        let going = Some(if is_widespread {
            relieve_all(&rest, &conflicts)
        } else {
            Vec::new()
        })
        .filter(|going| !going.is_empty())
        .unwrap_or_else(|| {
            in_the_way(
                &rest,
                &conflicts,
                &troubles,
                at_once,
                failures < FAILURES / 2,
            )
        });
        dropped.extend(going.iter().rev().map(|flow| kept.remove(flow.index())));
        if going.is_empty() || kept.is_empty() {
            return None;
        }
        match prober.plan_or_nearest(&without(&dropped)) {
            Ok(plan) => break plan,
            Err(Miss::Impossible(proofs)) => troubles = proofs,
            Err(Miss::NotFound(nearest)) => {
                (troubles, failures) = (nearest?.breaches, failures + 1)
            }
        }
    };
    dropped.sort_by_key(|&flow| -network.flows[flow].priority);
    let (mut failures, candidates) = (
        0,
        if dropped.len() > 1 {
            dropped.clone()
        } else {
            Vec::new()
        },
    );
    for flow in candidates.into_iter().take(3 * FAILURES) {
        let fewer: Vec<FlowId> = dropped
            .iter()
            .copied()
            .filter(|&other| other != flow)
            .collect();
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
        let cliques = links
            .iter()
            .filter(|_| takes_rivals)
            .flat_map(|&link| conflicts.cliques_of(link));
        let rivals = cliques
            .flat_map(|&clique| conflicts.members(clique))
            .flat_map(|&link| &hops[link])
            .map(|hop| hop.flow);
        let mut seen = HashSet::new();
        let mut suspects: Vec<FlowId> = flows
            .iter()
            .copied()
            .chain(rivals)
            .filter(|&flow| seen.insert(flow))
            .collect();
        suspects.sort_by_key(|&flow| network.flows[flow].priority);
        suspects.into_iter().take(count)
    };
    // Troubles in a small network tend to have one cause, and those in a large one to lie far
    // apart.
    troubles
        .iter()
        .take(count.max(network.flows.len() / 200))
        .flat_map(for_trouble)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}

/// Flows to drop, in rising order, so that no clique stays near full: lowest priority first, and
/// then the heaviest.
fn relieve_all(network: &Network, conflicts: &Conflicts) -> Vec<FlowId> {
    let (hops, mut is_dropped) = (network.hops_by_link(), vec![false; network.flows.len()]);
    let by_load = |flow: FlowId, link: LinkId| {
        network.flows[flow].rate.to_f64() / network.links[link].capacity.to_f64()
    };
    let by_deadline = |flow: FlowId| 1.0 / network.flows[flow].allowed_gap().max(1) as f64;
    for links in conflicts
        .clique_ids()
        .map(|clique| conflicts.members(clique))
    {
        let passages = links
            .iter()
            .flat_map(|&link| hops[link].iter().map(move |hop| (hop.flow, link)));
        let mut order: Vec<(FlowId, LinkId)> =
            passages.filter(|&(flow, _)| !is_dropped[flow]).collect();
        // Positive floats order as their bits do.
        order.sort_by_cached_key(|&(flow, link)| {
            (
                network.flows[flow].priority,
                !by_load(flow, link).max(by_deadline(flow)).to_bits(),
            )
        });
        let is_too_busy = |is_dropped: &[bool]| {
            let share = |&link: &LinkId| {
                let flows = || {
                    hops[link]
                        .iter()
                        .map(|hop| hop.flow)
                        .filter(|&flow| !is_dropped[flow])
                };
                flows()
                    .map(by_deadline)
                    .fold(flows().map(|flow| by_load(flow, link)).sum(), f64::max)
            };
            links.iter().map(share).sum::<f64>() > RELIEVED
        };
        for batch in order.chunks(1 + order.len() / 64) {
            if !is_too_busy(&is_dropped) {
                break;
            }
            batch.iter().for_each(|&(flow, _)| is_dropped[flow] = true);
        }
    }
    network
        .flow_ids()
        .filter(|&flow| is_dropped[flow])
        .collect()
}
