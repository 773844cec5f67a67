//! The one entry to all planners.

use super::ptss::{self, Packing};
use super::{
    Changes, Control, Goal, Method, Options, Outcome, Shortfall, Verdict, auto, cells, check_saved,
    exact, round_robin, routed, ways_out,
};
use crate::bounds::width;
use crate::model::{Network, PlannedPath, Rational, Resources, Routing, SavedPlan, Service};
use crate::proofs::{self, Proof};
use crate::queues::allows_route;

/// Plans the network. The same network, options and seed give the same outcome, unless the run is
/// cut short.
pub fn solve(network: &Network, options: &Options, control: &Control) -> Outcome {
    let stop = &control.stop;
    let resources = Resources::new(network);
    let (mut outcome, early_bound) = beside_width_bound(network, &resources, || {
        from_earlier_plan(network, &resources, options, control)
    });
    if let Some(plan) = outcome.verdict.guaranteed() {
        if !stop.cut_short() && network.service == Service::Slices {
            let routes = network.flows.iter().map(|flow| &flow.route);
            let is_rerouted = !routes.eq(plan.paths().iter().map(PlannedPath::route));
            outcome.width_bound = Some(if is_rerouted || network.has_free_routes() {
                width::lower_bound(plan.network(), Resources::new(plan.network()).conflicts())
            } else {
                early_bound.unwrap_or_else(|| width::lower_bound(network, resources.conflicts()))
            });
        }
        if let Some(before) = &options.from {
            outcome.changes = Some(Changes::between(before, plan));
        }
    } else if options.ways_out && options.method == Method::Auto && !stop.is_due() {
        control.observer.no_plan(&outcome.verdict);
        outcome.ways_out = ways_out::find(network, &outcome.verdict, options, control);
    }
    outcome.cut_short = stop.cut_short();
    outcome
}

/// On a large network the set-up of a search leaves a core idle, so the bound is worked out there.
fn beside_width_bound(
    network: &Network,
    resources: &Resources,
    plan: impl FnOnce() -> Outcome,
) -> (Outcome, Option<Rational>) {
    const MANY_HOPS: usize = 100_000;
    let is_known_early = network.service == Service::Slices && !network.has_free_routes();
    if !is_known_early || network.hop_count() < MANY_HOPS {
        return (plan(), None);
    }
    std::thread::scope(|scope| {
        let bound = scope.spawn(|| width::lower_bound(network, resources.conflicts()));
        (plan(), bound.join().ok())
    })
}

/// An earlier plan may have other routes than the shortest, and `check` allows them. So each method
/// starts on those, and none answers that there is no plan while the earlier one holds.
fn from_earlier_plan(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
) -> Outcome {
    let Some(before) = &options.from else {
        return run_method(network, resources, options, control);
    };
    let mut unrefuted = None;
    if let Some(kept) = on_earlier_routes(network, before) {
        let outcome = run_method(&kept, &Resources::new(&kept), options, control);
        match outcome.verdict {
            Verdict::Guaranteed(_) => return outcome,
            Verdict::NotFound { .. } => unrefuted = Some(outcome),
            Verdict::Impossible(_) | Verdict::Violated(_) => {}
        }
    }
    let outcome = run_method(network, resources, options, control);
    if outcome.verdict.guaranteed().is_some() || options.mend_only {
        return outcome;
    }
    let as_it_is = check_saved(network, before);
    match (&as_it_is.verdict, &outcome.verdict) {
        (Verdict::Guaranteed(_), _) => as_it_is,
        // The proof is about the shortest routes, and says nothing of the earlier ones.
        (_, Verdict::Impossible(_)) => unrefuted.unwrap_or(outcome),
        _ => outcome,
    }
}

/// Under `routing: shortest`, the network with each flow on its earlier route where the file allows
/// that. `None` if no flow would move.
pub fn on_earlier_routes(network: &Network, before: &SavedPlan) -> Option<Network> {
    if network.routing != Routing::Shortest {
        return None;
    }
    let mut kept = None;
    for (flow, path) in network.flow_ids().zip(before.paths_in(network)) {
        if let Some(route) = path.as_ref().map(PlannedPath::route)
            && *route != network.flows[flow].route
            && allows_route(network, flow, route)
        {
            kept.get_or_insert_with(|| network.clone()).flows[flow].reroute(route.clone());
        }
    }
    kept
}

fn run_method(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
) -> Outcome {
    let stop = &control.stop;
    let proofs = proofs::quick_until(network, resources, stop);
    let outcome = |verdict| Outcome::new(network, verdict, options.method.name());
    if network.service == Service::Cells {
        return outcome(match options.method {
            _ if !proofs.is_empty() => Verdict::Impossible(proofs),
            Method::Auto => cells::run(network, resources, options, control),
            _ => Verdict::not_found(Shortfall::OnlyForSlices),
        });
    }
    match options.method {
        Method::Auto if proofs.is_empty() && network.has_free_routes() => {
            outcome(routed::run(network, resources, options, control))
        }
        method if method != Method::Auto && network.has_free_routes() => {
            on_chosen_routes(network, proofs, options, control)
        }
        // PTSS runs even against a proof, to show at which stage it stops.
        Method::Ptss | Method::PtssGm => {
            let packing = if options.method == Method::PtssGm {
                Packing::Matchings
            } else {
                Packing::SuperMatchings
            };
            let (stages, mut verdict) = ptss::run(network, resources, packing, options.fill, stop);
            if !proofs.is_empty() {
                verdict = Verdict::Impossible(proofs);
            }
            Outcome {
                ptss: Some(stages),
                ..outcome(verdict)
            }
        }
        _ if !proofs.is_empty() => outcome(Verdict::Impossible(proofs)),
        Method::RoundRobin => outcome(round_robin::run(network, resources, options.fill, stop)),
        Method::Auto => outcome(auto::run(network, resources, options, control)),
        Method::Exact => {
            let for_width = Options {
                goal: Goal::Width,
                ..options.clone()
            };
            let start = || auto::run(network, resources, &for_width, control);
            let (verdict, exact) = exact::run(network, resources, options, control, start);
            Outcome {
                exact,
                ..outcome(verdict)
            }
        }
    }
}

/// Runs a method that takes routes as they are: on the shortest, and on those that the default
/// planner chooses. `proofs` are those against all routes.
fn on_chosen_routes(
    network: &Network,
    mut proofs: Vec<Proof>,
    options: &Options,
    control: &Control,
) -> Outcome {
    let run_on = |routed: &Network| {
        let fixed = routed.with_routes_fixed();
        run_method(
            &fixed,
            &Resources::new(&fixed),
            options,
            &control.unobserved(),
        )
    };
    let mut outcome = run_on(network);
    if proofs.is_empty() {
        let chosen = routed::with_chosen_routes(network, options, control);
        if chosen.routes() != network.routes() {
            let other = run_on(&chosen);
            let keeps_shortest = match (outcome.verdict.guaranteed(), other.verdict.guaranteed()) {
                (Some(shortest), Some(other)) => !routed::is_better(Goal::Width, other, shortest),
                (shortest, _) => shortest.is_some(),
            };
            if !keeps_shortest {
                outcome = other;
            }
        }
    }
    if proofs.is_empty() && matches!(outcome.verdict, Verdict::Impossible(_)) {
        proofs = proofs::thorough(network, &Resources::new(network), &control.stop);
    }
    outcome.network.routing = network.routing;
    outcome.verdict = match outcome.verdict {
        _ if !proofs.is_empty() => Verdict::Impossible(proofs),
        Verdict::Guaranteed(plan) => Verdict::Guaranteed(plan.with_routing(network.routing)),
        Verdict::NotFound { shortfall, nearest } => Verdict::NotFound {
            shortfall,
            nearest: nearest.map(|miss| miss.with_routing(network.routing)),
        },
        // What is proved of some routes says nothing of others.
        Verdict::Impossible(_) | Verdict::Violated(_) => Verdict::not_found(Shortfall::NoRoutes),
    };
    outcome
}
