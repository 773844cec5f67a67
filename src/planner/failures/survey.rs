//! The loss of each link and of each node, one at a time.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::impact::{Impact, Judgement, RestVerdict};
use super::kept;
use super::standby::Standby;
use crate::model::{Failure, Flow, FlowId, LinkId, Network, Place, Reason, Route, Topology};
use crate::planner::{Changes, Control, Options, Outcome, Verdict};
use crate::queues::Guaranteed;

/// The failures that need a search share so many budgets of one plan.
const BUDGETS: f64 = 2.0;
/// The least and the greatest part of a budget that one of them gets.
const LEAST_SHARE: f64 = 0.01;
const GREATEST_SHARE: f64 = 0.25;

#[derive(Clone, Debug)]
pub struct Survey {
    /// With nothing failed. Its plan, if it is guaranteed, is the plan in use.
    pub intact: Outcome,
    /// Worst first.
    pub impacts: Vec<Impact>,
    pub cut_short: bool,
}

/// A failure to try.
struct Case {
    failure: Failure,
    links: Vec<LinkId>,
}

/// Finds the flows that each failure cuts off, then gets the outcome with nothing failed from
/// `intact`, and judges each failure from its plan. So a run that is stopped has the cuts first.
///
/// `on_impact` hears of each failure as it is judged, on any thread and in any order. Of the
/// options, the seed and the effort apply. The result is the same on any number of cores.
pub fn survey(
    network: &Network,
    intact: impl FnOnce() -> Outcome,
    options: &Options,
    control: &Control,
    on_impact: &(dyn Fn(&Impact) + Sync),
) -> Survey {
    // Each impact counts only what its own failure takes.
    let network = &Network {
        outage: None,
        ..network.clone()
    };
    let cases = cases(network);
    let cuts = cuts(network, &cases, control);
    let intact = intact();
    let judge = Judge::new(network, &intact, &cases, &cuts, options);
    // The worst are judged first, for whoever watches or stops the run.
    let mut order: Vec<usize> = (0..cases.len()).collect();
    order.sort_by_key(|&index| Reverse(cuts[index].as_ref().map(Vec::len)));
    let mut impacts = on_all_cores(cases.len(), "judging failures", control, |place| {
        let index = order[place];
        let cut_off = cuts[index].clone();
        let judgement = match cut_off {
            Some(_) => judge.judge(&cases[index], &control.unobserved()),
            None => None,
        };
        let impact = Impact {
            failure: cases[index].failure.clone(),
            cut_off,
            judgement,
        };
        on_impact(&impact);
        impact
    });
    impacts.sort_by_key(Impact::rank);
    Survey {
        intact,
        impacts,
        cut_short: control.stop.cut_short(),
    }
}

/// Each node, and then each pair of nodes with an enabled link, in the order of the file.
fn cases(network: &Network) -> Vec<Case> {
    let is_enabled = |link: &LinkId| network.links[*link].enabled;
    let enabled: Vec<LinkId> = network.link_ids().filter(is_enabled).collect();
    let mut cases = Vec::new();
    for (node, links) in network.nodes.iter().zip(network.links_at_nodes(&enabled)) {
        let failure = Failure::Node(node.name.clone());
        cases.push(Case { failure, links });
    }
    let topology = Topology::new(network);
    for &link in &enabled {
        let [from, to] = network.links[link].ends();
        let back = topology.link(to, from).filter(is_enabled);
        if back.is_none_or(|back| back > link) {
            cases.push(Case {
                failure: Failure::Link(network.end_names(link).map(String::from)),
                links: [link].into_iter().chain(back).collect(),
            });
        }
    }
    cases
}

/// For each case, the flows that are cut off. `None` where the run was stopped first.
fn cuts(network: &Network, cases: &[Case], control: &Control) -> Vec<Option<Vec<String>>> {
    let hops = network.hops_by_link();
    on_all_cores(cases.len(), "finding cuts", control, |index| {
        let case = &cases[index];
        if case.links.iter().all(|&link| hops[link].is_empty()) {
            return Some(Vec::new());
        }
        if control.stop.is_due() {
            return None;
        }
        let rest = network.after(std::slice::from_ref(&case.failure));
        rest.outage.map(|outage| outage.cut_off.clone())
    })
}

/// The results of `work` for each index below `jobs`, in order.
///
/// Each core takes one job at a time from a counter. With a task for each, a core that waits inside
/// one job would start others, and hold all their networks at once.
fn on_all_cores<T: Send>(
    jobs: usize,
    activity: &str,
    control: &Control,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let take_jobs = |_| {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= jobs {
                return done;
            }
            let spent = index as f64 / jobs as f64;
            control.observer.progress(activity, spent);
            done.push((index, work(index)));
        }
    };
    let cores = (0..rayon::current_num_threads()).into_par_iter();
    let mut results: Vec<(usize, T)> = cores.flat_map_iter(take_jobs).collect();
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

struct Judge<'a> {
    network: &'a Network,
    intact: &'a Outcome,
    /// For each link, whether it is active in the plan in use or, with none, on a route.
    is_in_use: Vec<bool>,
    /// By the flows' names.
    routes_in_use: HashMap<&'a str, &'a Route>,
    /// For one failure.
    options: Options,
}

impl<'a> Judge<'a> {
    fn new(
        network: &'a Network,
        intact: &'a Outcome,
        cases: &[Case],
        cuts: &[Option<Vec<String>>],
        options: &Options,
    ) -> Self {
        let plan = intact.verdict.guaranteed();
        let routed = plan.map_or(network, |plan| plan.network());
        let hops = routed.hops_by_link();
        let is_in_use = |link: LinkId| match plan {
            Some(plan) => !plan.activations().of(link).is_empty(),
            None => !hops[link].is_empty(),
        };

        let mut searches = 0;
        for (case, cut_off) in cases.iter().zip(cuts) {
            let crossing = case.links.iter().flat_map(|&link| &hops[link]);
            let flows: HashSet<FlowId> = crossing.map(|hop| hop.flow).collect();
            let need_no_search = if plan.is_some() {
                cut_off.as_ref()
            } else {
                None
            };
            if flows.len() > need_no_search.map_or(0, Vec::len) {
                searches += 1;
            }
        }
        let share = (BUDGETS / f64::from(searches)).clamp(LEAST_SHARE, GREATEST_SHARE);
        let with_route = |flow: &'a Flow| (flow.name.as_str(), &flow.route);
        Self {
            network,
            intact,
            is_in_use: network.link_ids().map(is_in_use).collect(),
            routes_in_use: routed.flows.iter().map(with_route).collect(),
            options: Options {
                first: true,
                from: plan.map(|plan| plan.saved()),
                seed: options.seed,
                effort: options.effort * share,
                // With no plan to begin with, the drops would not be the failure's doing.
                ways_out: plan.is_some(),
                ..Options::default()
            },
        }
    }

    /// `None` if the run is stopped first.
    fn judge(&self, case: &Case, control: &Control) -> Option<Judgement> {
        if !case.links.iter().any(|&link| self.is_in_use[link]) {
            return self.unharmed();
        }
        if control.stop.is_due() {
            return None;
        }
        let rest = self.network.after(std::slice::from_ref(&case.failure));
        let standby = Standby::find(&rest, &self.options, control);
        let verdict = &standby.outcome.verdict;
        if verdict.guaranteed().is_none() && control.stop.cut_short() {
            return None;
        }
        let mut judgement = without_a_plan(verdict);
        match (standby.plan(), &self.options.from) {
            (Some(plan), _) => self.describe(&rest, plan, &mut judgement),
            // No flow was found to fit.
            (None, Some(before)) if kept::displaced(&rest, before).len() == rest.flows.len() => {
                judgement.dropped = Some(by_priority(rest.flows.iter()));
            }
            (None, _) => judgement.rerouted = self.rerouted(&rest),
        }
        Some(judgement)
    }

    /// The verdict with nothing failed stands: a plan loses no link, and a proof gains none.
    fn unharmed(&self) -> Option<Judgement> {
        let mut judgement = without_a_plan(&self.intact.verdict);
        match &self.intact.verdict {
            Verdict::Guaranteed(plan) => {
                judgement.dropped = Some(Vec::new());
                judgement.changes = Some(Changes::none(plan));
                judgement.frame = Some(plan.frame());
            }
            Verdict::NotFound { .. } if self.intact.cut_short => return None,
            _ => {}
        }
        Some(judgement)
    }

    fn describe(&self, rest: &Network, plan: &Guaranteed, judgement: &mut Judgement) {
        let served = plan.network();
        let names: HashSet<&String> = served.flows.iter().map(|flow| &flow.name).collect();
        let dropped = rest.flows.iter().filter(|flow| !names.contains(&flow.name));
        let before = self.options.from.as_ref();
        judgement.rerouted = self.rerouted(served);
        judgement.dropped = Some(by_priority(dropped));
        judgement.changes = before.map(|before| Changes::between(before, plan));
        judgement.frame = Some(plan.frame());
    }

    fn rerouted(&self, network: &Network) -> Vec<String> {
        let mut names = Vec::new();
        for flow in &network.flows {
            if self.routes_in_use.get(flow.name.as_str()) != Some(&&flow.route) {
                names.push(flow.name.clone());
            }
        }
        names
    }
}

fn without_a_plan(verdict: &Verdict) -> Judgement {
    let proof = match verdict {
        Verdict::Impossible(proofs) => proofs.first(),
        _ => None,
    };
    Judgement {
        verdict: RestVerdict::of(verdict),
        proof: proof.map(|proof| Reason {
            place: Place::default(),
            ..proof.reason()
        }),
        rerouted: Vec::new(),
        dropped: None,
        changes: None,
        frame: None,
    }
}

/// Their names, lowest priority first.
fn by_priority<'a>(flows: impl Iterator<Item = &'a Flow>) -> Vec<String> {
    let mut flows: Vec<&Flow> = flows.collect();
    flows.sort_by_key(|flow| flow.priority);
    flows.iter().map(|flow| flow.name.clone()).collect()
}
