//! The way out by fewer flows.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use super::troubles::{
    Trouble, conflicts_in_use, from_near_miss, from_proofs, from_verdict, rivals,
};
use crate::model::{Conflicts, FlowId, Hop, LinkId, Network, Service, Stop, float_key};
use crate::planner::probe::{Miss, Prober};
use crate::planner::{Relief, Verdict, WayOut};
use crate::queues::Guaranteed;
use crate::routing::least_loaded;

/// Probes that may fail in taking flows back.
const FAILURES: usize = 4;
/// For so many failures, a rival of lower priority goes in a late flow's place.
const FAILURES_THAT_SPARE_THE_LATE: usize = 2;
/// Rounds that follow one proof at a time, times the hops of the network. An overload that outlasts
/// them is widespread.
const PATIENCE: usize = 60_000;
/// Under cells a round costs more, and each time that so many hops have been looked at counts as a
/// failure, so that more flows go at once.
const PATIENCE_FOR_CELLS: usize = 8_000;
/// How busy a clique is left when all are relieved at once: a plan is then mostly easy to find.
const RELIEVED: f64 = 0.85;
/// For the search for routes that spread the load.
const ROUTING_STEPS: u64 = 12_000_000;

/// Some flows, and the plan without them.
struct Dropped {
    flows: Vec<FlowId>,
    plan: Guaranteed,
}

/// Drops flows that are in the way, lowest priority first, then takes back those that turn out to
/// fit.
pub fn choose(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<WayOut> {
    let troubles = from_verdict(verdict);
    let routed = verdict
        .nearest_miss()
        .map_or(network, |miss| miss.plan.network());
    let mut dropped = drop_until_planned(network, routed.clone(), troubles, prober)?;
    take_back(network, &mut dropped, prober);
    dropped
        .flows
        .sort_by_key(|&flow| (network.flows[flow].priority, flow));
    Some(WayOut {
        relief: Relief::DropFlows(dropped.flows),
        plan: dropped.plan,
    })
}

/// `rest` is `network` with the routes on which the `troubles` arose.
fn drop_until_planned(
    network: &Network,
    mut rest: Network,
    mut troubles: Vec<Trouble>,
    prober: &Prober,
) -> Option<Dropped> {
    let mut conflicts = conflicts_in_use(&rest);
    // For each flow of `rest`, its id in `network`.
    let mut kept: Vec<FlowId> = network.flow_ids().collect();
    let mut flows = Vec::new();
    let mut failures = 0;
    let mut rounds = 0;
    loop {
        rounds += 1;
        let work = rounds * network.hop_count();
        let mut going = Vec::new();
        if network.service == Service::Cells {
            going = in_the_way(
                &rest,
                &conflicts,
                &troubles,
                failures + work / PATIENCE_FOR_CELLS,
            );
        } else if failures == 0 && work > PATIENCE {
            going = relieve_on_best_routes(&rest, &conflicts, &prober.control.stop);
        }
        if going.is_empty() {
            going = in_the_way(&rest, &conflicts, &troubles, failures);
        }
        for flow in going.iter().rev() {
            flows.push(kept.remove(flow.index()));
        }
        if going.is_empty() || kept.is_empty() {
            return None;
        }
        rest = network.without_flows(&flows);
        match prober.plan_or_nearest(&rest) {
            Ok(plan) => return Some(Dropped { flows, plan }),
            // A proof names its flows, so it needs no conflicts on whatever routes it is about.
            Err(Miss::Impossible(proofs)) => troubles = from_proofs(&proofs),
            Err(Miss::NotFound(nearest)) => {
                let miss = nearest?;
                troubles = from_near_miss(&miss);
                if network.has_free_routes() {
                    rest = miss.plan.network().clone();
                    conflicts = conflicts_in_use(&rest);
                }
                failures += 1;
            }
        }
    }
}

/// Tries a few of the dropped flows again, highest priority first.
fn take_back(network: &Network, dropped: &mut Dropped, prober: &Prober) {
    dropped
        .flows
        .sort_by_key(|&flow| Reverse(network.flows[flow].priority));
    let mut failures = 0;
    for flow in dropped.flows.clone().into_iter().take(3 * FAILURES) {
        if dropped.flows.len() == 1 || failures == FAILURES {
            break;
        }
        let mut flows = dropped.flows.clone();
        flows.retain(|&other| other != flow);
        match prober.plan(&network.without_flows(&flows)) {
            Ok(plan) => *dropped = Dropped { flows, plan },
            Err(Miss::Impossible(_)) => {}
            Err(Miss::NotFound(_)) => failures += 1,
        }
    }
}

/// Flows to drop, in rising order: a few for each of the first few troubles. More go at once as
/// failures add up, so that this ends soon.
fn in_the_way(
    network: &Network,
    conflicts: &Conflicts,
    troubles: &[Trouble],
    failures: usize,
) -> Vec<FlowId> {
    let hops = network.hops_by_link();
    let at_once = 1 << (failures / 2).min(20);
    // Troubles in a small network tend to have one cause, and those in a large one to lie far
    // apart.
    let heeded = at_once.max(network.flows.len() / 200);
    let mut going = BTreeSet::new();
    for Trouble { place, is_lateness } in troubles.iter().take(heeded) {
        let mut suspects = place.flows.clone();
        if suspects.is_empty() || (*is_lateness && failures < FAILURES_THAT_SPARE_THE_LATE) {
            suspects.extend(rivals(conflicts, &hops, &place.links));
        }
        let mut seen = HashSet::new();
        suspects.retain(|&flow| seen.insert(flow));
        suspects.sort_by_key(|&flow| network.flows[flow].priority);
        going.extend(suspects.into_iter().take(at_once));
    }
    going.into_iter().collect()
}

/// Free flows are spread out first, since a clique that is full only on shortest paths is no reason
/// to drop any.
fn relieve_on_best_routes(network: &Network, conflicts: &Conflicts, stop: &Stop) -> Vec<FlowId> {
    if !network.has_free_routes() {
        return relieve_all(network, conflicts);
    }
    let spread = network.with_routes(&least_loaded(network, ROUTING_STEPS, stop));
    relieve_all(&spread, &conflicts_in_use(&spread))
}

/// Flows to drop, in rising order, so that no clique stays near full: lowest priority first, and
/// then the heaviest.
fn relieve_all(network: &Network, conflicts: &Conflicts) -> Vec<FlowId> {
    let mut traffic = Traffic {
        network,
        hops: network.hops_by_link(),
        is_dropped: vec![false; network.flows.len()],
    };
    for links in conflicts.cliques() {
        let mut passages = Vec::new();
        for &link in links {
            passages.extend(traffic.flows_on(link).map(|flow| (flow, link)));
        }
        passages.sort_by_cached_key(|&(flow, link)| {
            let share = traffic
                .share_for_load(flow, link)
                .max(traffic.share_for_deadline(flow));
            (network.flows[flow].priority, Reverse(float_key(share)))
        });
        for batch in passages.chunks(1 + passages.len() / 64) {
            let busy: f64 = links.iter().map(|&link| traffic.share(link)).sum();
            if busy <= RELIEVED {
                break;
            }
            for &(flow, _) in batch {
                traffic.is_dropped[flow] = true;
            }
        }
    }
    network
        .flow_ids()
        .filter(|&flow| traffic.is_dropped[flow])
        .collect()
}

/// The flows that are left, with rough shares of the slots.
struct Traffic<'a> {
    network: &'a Network,
    hops: Vec<Vec<Hop>>,
    is_dropped: Vec<bool>,
}

impl Traffic<'_> {
    fn flows_on(&self, link: LinkId) -> impl Iterator<Item = FlowId> {
        let flows = self.hops[link].iter().map(|hop| hop.flow);
        flows.filter(|&flow| !self.is_dropped[flow])
    }

    fn share_for_load(&self, flow: FlowId, link: LinkId) -> f64 {
        self.network.flows[flow].least_service_rate().to_f64()
            / self.network.links[link].capacity.to_f64()
    }

    fn share_for_deadline(&self, flow: FlowId) -> f64 {
        1.0 / self.network.flows[flow].allowed_gap().max(1) as f64
    }

    fn share(&self, link: LinkId) -> f64 {
        let mut for_load = 0.0;
        let mut for_deadlines = 0.0_f64;
        for flow in self.flows_on(link) {
            for_load += self.share_for_load(flow, link);
            for_deadlines = for_deadlines.max(self.share_for_deadline(flow));
        }
        for_deadlines.max(for_load)
    }
}
