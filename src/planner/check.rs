//! Judging a schedule that was not planned here and now.

use std::collections::{HashMap, HashSet};

use super::{Outcome, Verdict, sizing};
use crate::model::{LinkId, Network, Reason, SavedPlan, Stop};
use crate::queues::{Guaranteed, Plan, Proposal, Violated, verify};

/// Judges the file's own schedule, with the least slices for flows that give none. `None` if the
/// file has no schedule.
pub fn check_own(network: &Network, stop: &Stop) -> Option<Outcome> {
    let schedule = network.schedule.clone()?;
    let given = network
        .flows
        .iter()
        .map(|flow| flow.slices.clone())
        .collect();
    let sized = sizing::least(
        network,
        &schedule.activations(network.links.len()),
        given,
        None,
        stop,
    );
    let mut judged = verify(
        network,
        Proposal {
            schedule,
            slices: sized.slices,
            channels: None,
        },
    );
    if let (Err(violated), false) = (&mut judged, sized.is_exact) {
        let message = "too many flows compete for full links to find their least slices exactly: \
                       other `slices` may serve";
        violated
            .breaches
            .push(Reason::new("slices-not-exact", message));
    }
    Some(Outcome {
        cut_short: stop.cut_short(),
        ..outcome(judged)
    })
}

/// Judges a saved plan against the network as it is now.
///
/// A flow with no `route` in the file takes the route of the plan, so `network` then describes the
/// outcome.
pub fn check_saved(network: &mut Network, saved: &SavedPlan) -> Outcome {
    let mut breaches = Vec::new();
    for ([from, to], _) in saved
        .links
        .iter()
        .zip(saved.links_in(network))
        .filter(|(_, link)| link.is_none())
    {
        breaches.push(Reason::new(
            "missing-link",
            format!("the plan uses {from} -> {to}, which is not an enabled link of the file"),
        ));
    }
    let planned: HashMap<_, _> = saved
        .flows
        .iter()
        .zip(saved.routes_in(network))
        .map(|(flow, route)| (&flow.name, (flow, route)))
        .collect();
    let mut slices = Vec::new();
    for id in network.flow_ids() {
        let flow = &network.flows[id];
        let serves = |route: &Vec<_>| {
            if flow.route_is_given {
                *route == flow.route
            } else {
                is_same_trip(network, route, &flow.route)
            }
        };
        match planned.get(&flow.name) {
            Some((saved, Some(route))) if serves(route) => {
                slices.push(saved.slices.clone());
                network.flows[id].route.clone_from(route);
            }
            found => {
                let problem = if found.is_some() {
                    "has another route in the plan than the file allows"
                } else {
                    "is not in the plan"
                };
                breaches.push(
                    Reason::new("missing-flow", format!("flow {} {problem}", flow.name))
                        .at_flows([id]),
                );
                slices.push(Vec::new());
            }
        }
    }
    let (schedule, channels) = saved.schedule_in(network);
    let (plan, found) = match verify(
        network,
        Proposal {
            schedule,
            slices,
            channels,
        },
    ) {
        Ok(plan) if breaches.is_empty() => return outcome(Ok(plan)),
        Ok(plan) => (Plan::clone(&plan).into(), Vec::new()),
        Err(violated) => (violated.plan, violated.breaches),
    };
    let explained: HashSet<_> = breaches
        .iter()
        .flat_map(|breach| breach.place.flows.clone())
        .collect();
    breaches.extend(found.into_iter().filter(|breach| {
        !breach
            .place
            .flows
            .iter()
            .any(|flow| explained.contains(flow))
    }));
    outcome(Err(Violated { plan, breaches }))
}

/// Whether `route` joins the ends of `other`, through no node twice.
fn is_same_trip(network: &Network, route: &[LinkId], other: &[LinkId]) -> bool {
    let ends = |route| {
        (
            network.route_nodes(route).next(),
            network.route_nodes(route).last(),
        )
    };
    ends(route) == ends(other)
        && network.route_nodes(route).collect::<HashSet<_>>().len() == route.len() + 1
}

fn outcome(judged: Result<Guaranteed, Violated>) -> Outcome {
    Outcome::new(
        judged.map_or_else(Verdict::Violated, Verdict::Guaranteed),
        "given",
    )
}
