//! Planning and checking a network that may have an outage. Without one, each is the planner's own.
//!
//! With flows cut off the verdict is `impossible`, unless the network is on standby. Then it is
//! about the flows that the plan serves.

use std::collections::HashSet;

use super::standby::{Standby, outcome_of};
use crate::model::{FlowId, Network, SavedPlan, Stop};
use crate::planner::{self, Control, Options, Outcome, Relief, Verdict, WayOut};
use crate::proofs;

/// The way out of `impossible` is the plan for the rest.
pub fn solve(network: &Network, options: &Options, control: &Control) -> Outcome {
    let outage = network.outage.as_ref();
    if outage.is_none_or(|outage| !outage.is_standby && outage.cut_off.is_empty()) {
        return planner::solve(network, options, control);
    }
    let standby = Standby::find(network, options, control);
    let mut outcome = match ruled_out(network, options.method.name()) {
        Some(impossible) => with_way_out(impossible, &standby),
        None => match &standby.reduced {
            Some(plan) => outcome_of(plan, options),
            None => standby.outcome,
        },
    };
    outcome.cut_short = control.stop.cut_short();
    outcome
}

pub fn check_own(network: &Network, stop: &Stop) -> Option<Outcome> {
    let outcome = planner::check_own(network, stop)?;
    Some(ruled_out(network, Outcome::GIVEN).unwrap_or(outcome))
}

/// On standby, the flows that the plan leaves out count as dropped.
pub fn check_saved(network: &Network, saved: &SavedPlan) -> Outcome {
    if let Some(impossible) = ruled_out(network, Outcome::GIVEN) {
        return impossible;
    }
    if let Some(outage) = &network.outage
        && outage.is_standby
        && let left_out = flows_not_in(network, saved.flows.iter().map(|flow| &flow.name))
        && left_out.len() < network.flows.len()
    {
        return planner::check_saved(&network.without_flows(&left_out), saved);
    }
    planner::check_saved(network, saved)
}

/// `impossible`, if flows are cut off and the network is not on standby, or if all are.
pub fn ruled_out(network: &Network, method: &'static str) -> Option<Outcome> {
    let outage = network.outage.as_ref()?;
    if !outage.rules_out_a_plan() && !network.flows.is_empty() {
        return None;
    }
    let whole = network.with_cut_off_flows();
    let verdict = Verdict::Impossible(vec![proofs::cut_off(&whole)?]);
    Some(Outcome::new(&whole, verdict, method))
}

/// What a survey starts from: the plan of the options, mended if need be, or else the file's own
/// schedule if it holds, or else the first plan that is found.
pub fn plan_in_use(network: &Network, options: &Options, control: &Control) -> Outcome {
    let given = match &options.from {
        Some(saved) => Some(planner::check_saved(network, saved)),
        None => planner::check_own(network, &control.stop),
    };
    if let Some(outcome) = given
        && outcome.verdict.guaranteed().is_some()
    {
        return outcome;
    }
    let options = Options {
        first: true,
        ways_out: false,
        ..options.clone()
    };
    planner::solve(network, &options, control)
}

fn with_way_out(mut impossible: Outcome, standby: &Standby) -> Outcome {
    if let Some(plan) = standby.plan()
        && let served = &plan.network().flows
        && !served.is_empty()
    {
        let lost = flows_not_in(&impossible.network, served.iter().map(|flow| &flow.name));
        impossible.ways_out.push(WayOut {
            relief: Relief::DropFlows(lost),
            plan: plan.clone(),
        });
    }
    impossible
}

fn flows_not_in<'a>(network: &Network, names: impl Iterator<Item = &'a String>) -> Vec<FlowId> {
    let names: HashSet<&String> = names.collect();
    let is_missing = |&flow: &FlowId| !names.contains(&network.flows[flow].name);
    network.flow_ids().filter(is_missing).collect()
}
