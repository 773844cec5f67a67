//! The default planner: proofs, the search, and the other planners as a safety net.

mod margin;
mod resume;
#[cfg(test)]
mod tests;

use super::exhaustive::{self, Answer};
use super::ptss::{self, Packing};
use super::search::{self, Portfolio, Problem};
use super::{Airspace, Control, Goal, Options, Verdict, round_robin, sizing};
use crate::bounds::proofs;
use crate::model::{Network, Reason, Stop};
use crate::queues::Guaranteed;

/// Most plans are found within this part of the budget. Only then is it worth trying proofs and
/// other planners.
const SHORT_SEARCH: u64 = 16;

pub fn run(
    network: &Network,
    airspace: &Airspace,
    options: &Options,
    control: &Control,
) -> Verdict {
    if let Some(plan) = options
        .from
        .as_ref()
        .and_then(|before| resume::run(network, before, options, control))
    {
        control.observer.better_plan(&plan);
        return Verdict::Guaranteed(plan);
    }
    let (problem, steps) = (
        Problem::new(network, airspace),
        search::budget(network, options.effort),
    );
    let first = match find(&problem, options.seed, steps, control) {
        Verdict::Guaranteed(plan) => plan,
        none => return none,
    };
    control.observer.better_plan(&first);
    Verdict::Guaranteed(match options.goal {
        _ if options.first || network.flows.is_empty() => first,
        Goal::Margin => margin::widen(network, airspace, first, options.seed, steps, control),
        Goal::Width => {
            let narrowed = search::narrow(&problem, first, options.seed, options.effort, control);
            let by_ptss = ptss::run(
                network,
                airspace,
                Packing::SuperMatchings,
                false,
                &control.stop,
            )
            .1;
            let narrower = by_ptss
                .guaranteed()
                .filter(|plan| plan.total_width() < narrowed.total_width());
            let narrower = narrower
                .and_then(|plan| sizing::tightened(network, plan.proposal(), &control.stop));
            narrower
                .inspect(|plan| control.observer.better_plan(plan))
                .unwrap_or(narrowed)
        }
    })
}

fn find(problem: &Problem, seed: u64, steps: u64, control: &Control) -> Verdict {
    let (network, airspace, stop) = (problem.network, problem.airspace, &control.stop);
    let mut portfolio = Portfolio::new(problem, seed);
    if let Some(plan) = portfolio.find(steps / SHORT_SEARCH, &control.unobserved()) {
        return Verdict::Guaranteed(plan);
    }
    let proved = proofs::thorough(network, airspace.conflicts(), stop);
    if !proved.is_empty() {
        return Verdict::Impossible(proved);
    }
    let found = match exhaustive::run(network, airspace.conflicts(), stop) {
        Answer::Refuted(proof) => return Verdict::Impossible(vec![proof]),
        Answer::Planned(plan) => Some(plan),
        Answer::Open => {
            by_other_planners(network, airspace, stop).or_else(|| portfolio.find(steps, control))
        }
    };
    if found.is_none() && stop.is_due() {
        return Verdict::not_found(super::cut_short(), None);
    }
    match found.map(Ok).or_else(|| portfolio.nearest(control)) {
        Some(Ok(plan)) => Verdict::Guaranteed(plan),
        nearest => {
            let message =
                "the search found no plan in its budget, which --effort raises. Its nearest miss:";
            Verdict::not_found(
                Reason::new("budget", message),
                nearest.and_then(Result::err),
            )
        }
    }
}

fn by_other_planners(network: &Network, airspace: &Airspace, stop: &Stop) -> Option<Guaranteed> {
    let by_ptss = ptss::initial_periods(network, stop)
        .into_iter()
        .flat_map(|periods| {
            let run = move |packing| {
                ptss::run_from(network, airspace, periods.clone(), packing, false, stop).1
            };
            [Packing::SuperMatchings, Packing::Matchings]
                .into_iter()
                .map(run)
        });
    let by_colouring = std::iter::once_with(|| round_robin::run(network, airspace, false, stop));
    by_ptss
        .chain(by_colouring)
        .find_map(|verdict| verdict.guaranteed().cloned())
}
