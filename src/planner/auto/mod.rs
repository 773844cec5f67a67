//! The default planner: proofs, the search, and the other planners as a safety net.

pub mod resume;
#[cfg(test)]
mod tests;

use super::ptss::{self, Packing};
use super::search::{self, Portfolio, Problem};
use super::{
    Control, Goal, Options, Shortfall, Verdict, backtracking, idle_slots, margin, round_robin,
    sizing, steps,
};
use crate::model::{Network, Resources, Schedule, Stop};
use crate::proofs;
use crate::proofs::exhaustive::{self, Orders};
use crate::queues::{Guaranteed, Proposal, verify_until};

/// Most plans are found within this part of the budget. Only then is it worth trying proofs and
/// other planners.
pub const SHORT_SEARCH: u64 = 16;

/// On the routes in force. Assumes that the quick proofs have nothing against them.
pub fn run(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
) -> Verdict {
    let resume = |before: &_| resume::run(network, before, options, control);
    let find = || {
        let problem = Problem::new(network, resources, &control.stop);
        let budget = search::budget(network, options.effort);
        let annealed = find(&problem, options.seed, budget, control);
        (
            backtracking::after(annealed, network, options, &control.stop),
            problem,
        )
    };
    let improve = |first, problem| improve(&problem, first, options, control);
    steps::run(network, options, control, resume, find, improve)
}

/// The best plan for the goal that a search from `first` finds.
pub fn improve(
    problem: &Problem,
    first: Guaranteed,
    options: &Options,
    control: &Control,
) -> Guaranteed {
    let steps = search::budget(problem.network, options.effort);
    match options.goal {
        Goal::Margin => widest_margin(problem, first, options.seed, steps, control),
        Goal::Airtime => search::thin(problem, first, options.seed, options.effort, control),
        Goal::Width => narrowest(problem, first, options, control),
    }
}

/// The first plan, or why there is none.
pub fn find(problem: &Problem, seed: u64, steps: u64, control: &Control) -> Verdict {
    let network = problem.network;
    let resources = problem.resources;
    let stop = &control.stop;
    let mut portfolio = Portfolio::new(problem, seed);
    if let Some(plan) = portfolio.find(steps / SHORT_SEARCH, &control.unobserved()) {
        return Verdict::Guaranteed(plan);
    }
    if stop.is_due() {
        return Verdict::not_found(Shortfall::CutShort);
    }
    let proofs = proofs::thorough(network, resources, stop);
    if !proofs.is_empty() {
        return Verdict::Impossible(proofs);
    }
    let by_exhaustion = match exhaustive::run(network, resources, stop) {
        Orders::Refuted(proof) => return Verdict::Impossible(vec![proof]),
        Orders::Found(cycle) => {
            let cycle = idle_slots::inserted(resources, network.frame, cycle);
            with_least_slices(network, cycle, stop)
        }
        Orders::Open => None,
    };
    let found = by_exhaustion
        .or_else(|| by_other_planners(network, resources, stop))
        .or_else(|| portfolio.find(steps, control));
    if let Some(plan) = found {
        return Verdict::Guaranteed(plan);
    }
    if stop.is_due() {
        return Verdict::not_found(Shortfall::CutShort);
    }
    match portfolio.nearest(control) {
        Some(Ok(plan)) => Verdict::Guaranteed(plan),
        Some(Err(nearest)) => Verdict::NotFound {
            shortfall: Shortfall::Budget,
            nearest: Some(nearest),
        },
        None => Verdict::not_found(Shortfall::Budget),
    }
}

fn with_least_slices(network: &Network, cycle: Schedule, stop: &Stop) -> Option<Guaranteed> {
    let slices = sizing::least_for(network, &cycle, stop);
    let proposal = Proposal::new(network, cycle, slices, None);
    verify_until(
        network,
        proposal.repeated_to(network.frame.shortest()),
        stop,
    )?
    .ok()
}

fn by_other_planners(network: &Network, resources: &Resources, stop: &Stop) -> Option<Guaranteed> {
    if let Ok(periods) = ptss::initial_periods(network, stop) {
        for packing in [Packing::SuperMatchings, Packing::Matchings] {
            let (_, verdict) =
                ptss::run_from(network, resources, periods.clone(), packing, false, stop);
            if let Verdict::Guaranteed(plan) = verdict {
                return Some(plan);
            }
        }
    }
    round_robin::run(network, resources, false, stop)
        .guaranteed()
        .cloned()
}

/// The search's narrowest plan, or that of PTSS where it is narrower still.
fn narrowest(
    problem: &Problem,
    first: Guaranteed,
    options: &Options,
    control: &Control,
) -> Guaranteed {
    let network = problem.network;
    let stop = &control.stop;
    let narrowed = search::narrow(problem, first, options.seed, options.effort, control);
    if stop.is_due() {
        return narrowed;
    }
    let (_, by_ptss) = ptss::run(
        network,
        problem.resources,
        Packing::SuperMatchings,
        false,
        stop,
    );
    if let Some(plan) = by_ptss.guaranteed()
        && plan.total_width() < narrowed.total_width()
        && let Some(tightened) = sizing::tightened(network, plan.proposal(), stop)
    {
        control.observer.better_plan(&tightened);
        return tightened;
    }
    narrowed
}

fn widest_margin(
    problem: &Problem,
    first: Guaranteed,
    seed: u64,
    steps: u64,
    control: &Control,
) -> Guaranteed {
    let plan = |harder: &Network, best: &Guaranteed, steps| {
        let problem = Problem::new(harder, problem.resources, &control.stop);
        let mut portfolio = Portfolio::new(&problem, seed);
        portfolio.resume(&problem.cycle_of(best));
        (
            portfolio.find(steps, &control.unobserved()),
            portfolio.spent(),
        )
    };
    let best = margin::widen(
        problem.network,
        problem.resources,
        first,
        steps,
        control,
        plan,
    );
    margin::with_least_slices(problem.network, best, &control.stop)
}
