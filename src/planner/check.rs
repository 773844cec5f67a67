//! Judging a schedule that was not planned here and now.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Outcome, Verdict, sizing};
use crate::model::{Network, Route, SavedPlan, Stop};
use crate::queues::{Breach, BreachKind, Guaranteed, Plan, Proposal, Violated, verify};

/// Judges the file's own schedule, with the least slices for flows that give none. `None` if the
/// file has no schedule.
pub fn check_own(network: &Network, stop: &Stop) -> Option<Outcome> {
    let schedule = network.schedule.clone()?;
    let given = network
        .flows
        .iter()
        .map(|flow| flow.slices.clone())
        .collect();
    let activations = schedule.activations(network.links.len());
    let mut sizing = sizing::least(network, &activations, given, None, stop);
    sizing::cut_to_capacity(network, &activations, &mut sizing.slices);
    let mut judged = verify(
        network,
        Proposal::new(network, schedule, sizing.slices, None),
    );
    if let Err(violated) = &mut judged
        && !sizing.is_exact
    {
        let message = "too many flows compete for full links to find their least slices exactly: \
                       other `slices` may serve";
        violated
            .breaches
            .push(Breach::new(BreachKind::SlicesNotExact, message));
    }
    let mut outcome = outcome(network, judged);
    outcome.cut_short = stop.cut_short();
    Some(outcome)
}

/// Judges a saved plan against the network as it is now. A flow with no `route` in the file takes
/// the route of the plan.
pub fn check_saved(network: &Network, saved: &SavedPlan) -> Outcome {
    let mut index_by_name = HashMap::new();
    for (index, flow) in saved.flows.iter().enumerate() {
        index_by_name.insert(&flow.name, index);
    }
    let saved_routes = saved.routes_in(network);
    let (schedule, channels) = saved.schedule_in(network);
    let mut proposal = Proposal {
        schedule,
        routes: Vec::new(),
        slices: Vec::new(),
        channels,
    };
    for flow in &network.flows {
        if let Some(&index) = index_by_name.get(&flow.name) {
            proposal
                .routes
                .push(saved_routes[index].clone().unwrap_or_default());
            proposal.slices.push(saved.flows[index].slices.clone());
        } else {
            proposal.routes.push(Route::new());
            proposal.slices.push(Vec::new());
        }
    }

    let mut breaches = missing_links(network, saved);
    let mut violated = match verify(network, proposal) {
        Ok(plan) if breaches.is_empty() => return outcome(network, Ok(plan)),
        Ok(plan) => Violated {
            plan: Arc::new(Plan::clone(&plan)),
            breaches: Vec::new(),
        },
        Err(violated) => violated,
    };
    for mut breach in violated.breaches {
        if let &[flow] = &breach.place.flows[..]
            && !index_by_name.contains_key(&network.flows[flow].name)
        {
            breach.message = format!("flow {} is not in the plan", network.flows[flow].name);
        }
        breaches.push(breach);
    }
    violated.breaches = breaches;
    outcome(network, Err(violated))
}

fn missing_links(network: &Network, saved: &SavedPlan) -> Vec<Breach> {
    let mut breaches = Vec::new();
    for ([from, to], link) in saved.links.iter().zip(saved.links_in(network)) {
        if link.is_none() {
            let message =
                format!("the plan uses {from} -> {to}, which is not an enabled link of the file");
            breaches.push(Breach::new(BreachKind::MissingLink, message));
        }
    }
    breaches
}

fn outcome(network: &Network, judged: Result<Guaranteed, Violated>) -> Outcome {
    let verdict = match judged {
        Ok(plan) => Verdict::Guaranteed(plan),
        Err(violated) => Verdict::Violated(violated),
    };
    Outcome::new(network, verdict, "given")
}
