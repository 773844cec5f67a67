//! Which flows to drop so that the plan in use can be mended.
//!
//! There are two plans for free: the plan in use without the flows that lost their routes, and the
//! nearest miss without the flows that it fails. The better is the start. The flows that it lacks
//! wait, with their rivals of lower priority, and are admitted, highest priority first, for as long
//! as the budget lasts.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use super::kept;
use crate::model::{FlowId, Network, Rational, Routing, SavedPlan, Service};
use crate::planner::{Control, Options, Verdict, solve};
use crate::proofs::ProofKind;
use crate::queues::{Breach, Guaranteed, Violated};

/// A fresh plan for so few hops takes no longer than mending one, and may have another frame.
const FEW_HOPS: usize = 100;
/// One attempt's part of the budget.
const ATTEMPT: f64 = 4.0;
/// What the attempts may cost in all at an effort of 1, and at the least effort.
const CREDIT: f64 = 240.0;
const LEAST_CREDIT: f64 = 16.0;
/// A search in vain spends all its steps, and a proof or a success only a few.
const COST_IN_VAIN: usize = 4;

/// A plan for as many flows as were found to fit. `verdict` is that for all flows of `network`.
/// `None` if `before` does not even serve the flows whose routes still work.
pub fn plan(
    network: &Network,
    verdict: &Verdict,
    before: &SavedPlan,
    options: &Options,
    control: &Control,
) -> Option<Guaranteed> {
    let mut start = Start::of_plan_in_use(network, before)?;
    if let Some(miss) = verdict.nearest_miss()
        && let Some(other) = Start::of_nearest_miss(network, miss)
        && worth(&other.plan) > worth(&start.plan)
    {
        start = other;
    }
    let is_thorough = network.hop_count() <= FEW_HOPS;
    let routed = start.routed(network, is_thorough);
    let mut admission = Admission {
        network: &routed,
        options: Options {
            first: true,
            from: Some(start.saved.clone()),
            ways_out: false,
            mend_only: !is_thorough,
            effort: options.effort / ATTEMPT,
            ..options.clone()
        },
        control: control.unobserved(),
        credit: (CREDIT * options.effort).max(LEAST_CREDIT) as usize,
        waiting: in_order_of_admission(&routed, &start.lacking),
        refused: Vec::new(),
        best: None,
    };
    admission.run(verdict);
    let admitted = admission
        .best
        .filter(|plan| worth(plan) > worth(&start.plan));
    // It was planned under other rules of routing than the file's.
    let admitted = admitted.and_then(|plan| kept::for_its_flows(network, &plan.saved()));
    Some(admitted.unwrap_or(start.plan))
}

/// A plan that takes no search.
struct Start {
    /// What `plan` is cut from.
    saved: SavedPlan,
    lacking: Vec<FlowId>,
    plan: Guaranteed,
}

impl Start {
    fn of_plan_in_use(network: &Network, before: &SavedPlan) -> Option<Self> {
        Self::without(network, before.clone(), kept::displaced(network, before))
    }

    fn of_nearest_miss(network: &Network, miss: &Violated) -> Option<Self> {
        let hops = miss.plan.network().hops_by_link();
        let mut failed = BTreeSet::new();
        for Breach { place, .. } in &miss.breaches {
            failed.extend(&place.flows);
            if place.flows.is_empty() {
                let crossing = place.links.iter().flat_map(|&link| &hops[link]);
                failed.extend(crossing.map(|hop| hop.flow));
            }
        }
        Self::without(network, miss.plan.saved(), failed.into_iter().collect())
    }

    fn without(network: &Network, saved: SavedPlan, lacking: Vec<FlowId>) -> Option<Self> {
        let plan = kept::plan(&network.without_flows(&lacking), &saved)?;
        Some(Self {
            saved,
            lacking,
            plan,
        })
    }

    /// The network to admit flows to. Under slices, choosing routes anew would multiply the cost of
    /// each attempt, so unless it `is_thorough` each flow keeps its route in this plan.
    fn routed(&self, network: &Network, is_thorough: bool) -> Network {
        let mut routed = network.clone();
        if is_thorough || network.service == Service::Cells {
            return routed;
        }
        for (flow, path) in routed.flows.iter_mut().zip(self.saved.paths_in(network)) {
            if let Some(path) = path.filter(|_| network.is_free_to_route(flow)) {
                flow.reroute(path.route().clone());
            }
        }
        routed.routing = Routing::Shortest;
        routed
    }
}

/// The priorities of the flows that a plan serves, highest first. The greater list is the better.
pub fn worth(plan: &Guaranteed) -> Vec<i64> {
    let flows = plan.network().flows.iter();
    let mut priorities: Vec<i64> = flows.map(|flow| flow.priority).collect();
    priorities.sort_unstable_by_key(|&priority| Reverse(priority));
    priorities
}

/// The displaced flows, and each flow that meets one of higher priority at a node. Among equals,
/// those that have a place come first, and then the lightest.
fn in_order_of_admission(network: &Network, displaced: &[FlowId]) -> Vec<FlowId> {
    let mut is_displaced = vec![false; network.flows.len()];
    let mut highest_at = vec![i64::MIN; network.nodes.len()];
    for &id in displaced {
        is_displaced[id] = true;
        let flow = &network.flows[id];
        for node in network.route_nodes(&flow.route) {
            highest_at[node] = highest_at[node].max(flow.priority);
        }
    }
    let mut waiting = Vec::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let mut nodes = network.route_nodes(&flow.route);
        if is_displaced[id] || nodes.any(|node| highest_at[node] > flow.priority) {
            waiting.push(id);
        }
    }
    waiting.sort_by_cached_key(|&id| {
        let flow = &network.flows[id];
        let load = flow.least_service_rate() * Rational::from(flow.route.len());
        (Reverse(flow.priority), is_displaced[id], load)
    });
    waiting
}

struct Admission<'a> {
    network: &'a Network,
    /// Their plan to start from is the last that was found.
    options: Options,
    control: Control<'a>,
    credit: usize,
    waiting: Vec<FlowId>,
    refused: Vec<FlowId>,
    /// For the flows that neither wait nor are refused.
    best: Option<Guaranteed>,
}

impl Admission<'_> {
    /// `verdict` is that for all flows, which have no plan.
    fn run(&mut self, verdict: &Verdict) {
        let mut has_misfit = !self.refuse_the_hopeless(self.network, verdict);
        while self.can_go_on() {
            if has_misfit {
                self.admit_up_to_a_misfit();
                has_misfit = false;
            } else {
                let refused = self.refused.len();
                has_misfit = !self.admit(self.waiting.len()) && self.refused.len() == refused;
            }
        }
    }

    fn can_go_on(&self) -> bool {
        !self.waiting.is_empty() && self.credit > 0 && !self.control.stop.is_due()
    }

    /// Bisects for the first flow that does not fit, and refuses it. Assumes that there is one.
    fn admit_up_to_a_misfit(&mut self) {
        let mut too_many = self.waiting.len();
        while too_many > 1 && self.can_go_on() {
            let half = too_many / 2;
            let refused = self.refused.len();
            if self.admit(half) {
                too_many -= half;
            } else if self.refused.len() > refused {
                return;
            } else {
                too_many = half;
            }
        }
        if self.can_go_on() {
            self.refused.push(self.waiting.remove(0));
        }
    }

    /// Admits the first so many of the waiting flows, if a plan with them is found.
    fn admit(&mut self, flows: usize) -> bool {
        let left_out = [&self.refused[..], &self.waiting[flows..]].concat();
        let trial = self.network.without_flows(&left_out);
        let verdict = solve(&trial, &self.options, &self.control).verdict;
        let cost = match verdict {
            Verdict::NotFound { .. } => COST_IN_VAIN,
            _ => 1,
        };
        self.credit = self.credit.saturating_sub(cost);
        let Verdict::Guaranteed(plan) = verdict else {
            self.refuse_the_hopeless(&trial, &verdict);
            return false;
        };
        self.waiting.drain(..flows);
        self.options.from = Some(plan.saved());
        self.best = Some(plan);
        true
    }

    /// Refuses the flows that are proved to have no plan even alone. Says whether there were any.
    fn refuse_the_hopeless(&mut self, trial: &Network, verdict: &Verdict) -> bool {
        let Verdict::Impossible(proofs) = verdict else {
            return false;
        };
        let mut names = HashSet::new();
        for proof in proofs {
            let is_about_one_flow = matches!(
                proof.kind(),
                ProofKind::DeadlineTooShort | ProofKind::BurstTooLarge | ProofKind::TooLossy
            );
            if is_about_one_flow && let [flow] = proof.place().flows[..] {
                names.insert(&trial.flows[flow].name);
            }
        }
        let before = self.refused.len();
        let is_hopeless = |flow: &mut FlowId| names.contains(&self.network.flows[*flow].name);
        self.refused
            .extend(self.waiting.extract_if(.., is_hopeless));
        self.refused.len() > before
    }
}
