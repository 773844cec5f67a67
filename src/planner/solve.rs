//! The one entry to all planners.

use super::ptss::{self, Packing};
use super::{
    Changes, Control, Goal, Method, Options, Outcome, Shortfall, Verdict, auto, cells, exact,
    round_robin, ways_out,
};
use crate::bounds::width;
use crate::model::{Network, Resources, Service};
use crate::proofs;

/// Plans the network. The same network, options and seed give the same outcome, unless the run is
/// cut short.
pub fn solve(network: &Network, options: &Options, control: &Control) -> Outcome {
    let stop = &control.stop;
    let resources = Resources::new(network);
    let mut outcome = run_method(network, &resources, options, control);
    if let Some(plan) = outcome.verdict.guaranteed() {
        if !stop.cut_short() && network.service == Service::Slices {
            outcome.width_bound = Some(width::lower_bound(network, resources.conflicts()));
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

fn run_method(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
) -> Outcome {
    let stop = &control.stop;
    let proofs = proofs::quick(network, resources);
    let outcome = |verdict| Outcome::new(network, verdict, options.method.name());
    if network.service == Service::Cells {
        return outcome(match options.method {
            _ if !proofs.is_empty() => Verdict::Impossible(proofs),
            Method::Auto => cells::run(network, resources, options, control),
            _ => Verdict::not_found(Shortfall::OnlyForSlices),
        });
    }
    match options.method {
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
