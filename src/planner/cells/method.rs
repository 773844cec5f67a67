//! The default method under cells: proofs, a first plan, and then its goal.

use super::portfolio::Portfolio;
use super::problem::Problem;
use super::{airtime, resume};
use crate::model::{Network, Resources};
use crate::planner::margin;
use crate::planner::{Control, Goal, Options, Shortfall, Verdict, search};
use crate::proofs;
use crate::queues::{Guaranteed, Violated};

/// Most plans are found within the budget divided by this. Only then do the slower proofs run.
const SHORT_SEARCH: u64 = 12;
/// The budget divided by this goes to mending the last plan, before a fresh one is sought.
const MENDING: u64 = 8;

/// Assumes that the quick proofs have nothing against the network.
pub fn run(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
) -> Verdict {
    let stop = &control.stop;
    let problem = Problem::new(network, resources);
    let steps = search::budget(network, options.effort);
    if let Some(before) = &options.from
        && let Some(plan) = resume::run(&problem, before, options.seed, steps / MENDING, stop)
    {
        control.observer.better_plan(&plan);
        return Verdict::Guaranteed(plan);
    }
    if options.mend_only {
        return Verdict::not_found(Shortfall::Budget);
    }
    let mut portfolio = Portfolio::new(&problem, options.seed, control);
    let mut found = portfolio
        .as_mut()
        .ok()
        .and_then(|portfolio| portfolio.find(steps / SHORT_SEARCH, &control.unobserved()));
    if found.is_none()
        && let proofs = proofs::thorough(network, resources, stop)
        && !proofs.is_empty()
    {
        return Verdict::Impossible(proofs);
    }
    let mut portfolio = match portfolio {
        Ok(portfolio) => portfolio,
        Err(shortfall) => return Verdict::not_found(shortfall),
    };
    found = found.or_else(|| portfolio.find(steps, control));
    let Some((first, attempt)) = found else {
        if stop.is_due() {
            return Verdict::not_found(Shortfall::CutShort);
        }
        return Verdict::NotFound {
            shortfall: Shortfall::Budget,
            nearest: portfolio.nearest(),
        };
    };
    control.observer.better_plan(&first);
    if options.first || network.flows.is_empty() {
        return Verdict::Guaranteed(first);
    }
    Verdict::Guaranteed(match options.goal {
        Goal::Margin => {
            let plan = |harder: &Network, _: &Guaranteed, steps| {
                let found = first_plan(
                    harder,
                    resources,
                    options.seed,
                    steps,
                    &control.unobserved(),
                )
                .ok();
                // A search that succeeds mostly does so early.
                let spent = if found.is_some() { steps / 8 } else { steps };
                (found, spent)
            };
            margin::widen(network, resources, first, steps, control, plan)
        }
        Goal::Width | Goal::Airtime => airtime::reduce(
            &portfolio.choices,
            first,
            attempt,
            options.seed,
            options.effort,
            control,
        ),
    })
}

/// The start of the very search that [`run`] makes. Fails with the nearest miss, if there is one.
pub fn first_plan(
    network: &Network,
    resources: &Resources,
    seed: u64,
    steps: u64,
    control: &Control,
) -> Result<Guaranteed, Option<Violated>> {
    let problem = Problem::new(network, resources);
    let mut portfolio = Portfolio::new(&problem, seed, control).map_err(|_| None)?;
    match portfolio.find(steps, control) {
        Some((plan, _)) => Ok(plan),
        None => Err(portfolio.nearest()),
    }
}
