//! The one entry to all planners.

use super::ptss::{self, Packing};
use super::{
    Airspace, Changes, Control, Goal, Method, Options, Outcome, Verdict, auto, exact, round_robin,
    ways_out,
};
use crate::bounds::{proofs, width};
use crate::model::Network;

/// Plans the network. The same network, options and seed give the same outcome, unless the run is
/// cut short.
pub fn solve(network: &Network, options: &Options, control: &Control) -> Outcome {
    let (airspace, stop, name) = (Airspace::new(network), &control.stop, options.method.name());
    let proofs = proofs::quick(network, airspace.conflicts());
    let mut outcome = match options.method {
        // PTSS runs even against a proof, to show at which stage it stops.
        method @ (Method::Ptss | Method::PtssGm) => {
            let packing = if method == Method::PtssGm {
                Packing::Matchings
            } else {
                Packing::SuperMatchings
            };
            let (stages, verdict) = ptss::run(network, &airspace, packing, options.fill, stop);
            let verdict = if proofs.is_empty() {
                verdict
            } else {
                Verdict::Impossible(proofs)
            };
            Outcome {
                ptss: Some(stages),
                ..Outcome::new(verdict, name)
            }
        }
        _ if !proofs.is_empty() => Outcome::new(Verdict::Impossible(proofs), name),
        Method::RoundRobin => Outcome::new(
            round_robin::run(network, &airspace, options.fill, stop),
            name,
        ),
        Method::Auto => Outcome::new(auto::run(network, &airspace, options, control), name),
        Method::Exact => {
            let start = || {
                auto::run(
                    network,
                    &airspace,
                    &Options {
                        goal: Goal::Width,
                        ..options.clone()
                    },
                    control,
                )
            };
            let (verdict, exact) = exact::run(network, &airspace, options, control, start);
            Outcome {
                exact,
                ..Outcome::new(verdict, name)
            }
        }
    };
    if let Some(plan) = outcome.verdict.guaranteed() {
        outcome.width_bound =
            (!stop.cut_short()).then(|| width::lower_bound(network, airspace.conflicts()));
        outcome.changes = options
            .from
            .as_ref()
            .map(|before| Changes::between(before, network, plan.schedule()));
    } else if options.ways_out && options.method == Method::Auto && !stop.is_due() {
        control.observer.no_plan(&outcome.verdict);
        outcome.ways_out = ways_out::find(network, &outcome.verdict, options, control);
    }
    outcome.cut_short = stop.cut_short();
    outcome
}
