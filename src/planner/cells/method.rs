//! The default method under cells: proofs, a first plan, and then its goal.

use super::portfolio::Portfolio;
use super::problem::Problem;
use super::{airtime, insertion, resume};
use crate::model::{Network, Resources, Stop};
use crate::planner::margin;
use crate::planner::{Control, Goal, Options, Shortfall, Verdict, search};
use crate::proofs;
use crate::queues::{Guaranteed, Violated};

/// Most plans are found within the budget divided by this. Only then do the slower proofs run.
const SHORT_SEARCH: u64 = 12;
/// The budget divided by this goes to mending the last plan, before a fresh one is sought.
const MENDING: u64 = 8;
/// The budget divided by this goes to the search by insertion, after negotiation has had all of it.
const INSERTION: u64 = 2;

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
    if let Ok(portfolio) = &mut portfolio {
        found = found.or_else(|| portfolio.find(steps, control));
    }
    let (first, attempt) = match found {
        Some((plan, attempt)) => (plan, Some(attempt)),
        None => match insertion::run(&problem, options.seed, steps / INSERTION, stop) {
            Some(plan) => (plan, None),
            None => return not_found(portfolio, stop),
        },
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
        Goal::Width | Goal::Airtime => match (portfolio, attempt) {
            (Ok(portfolio), Some(attempt)) => airtime::reduce(
                &portfolio.choices,
                first,
                attempt,
                options.seed,
                options.effort,
                control,
            ),
            // Negotiation has found no plan, and so would find no better one.
            _ => first,
        },
    })
}

fn not_found(portfolio: Result<Portfolio, Shortfall>, stop: &Stop) -> Verdict {
    match portfolio {
        _ if stop.is_due() => Verdict::not_found(Shortfall::CutShort),
        Ok(portfolio) => Verdict::NotFound {
            shortfall: Shortfall::Budget,
            nearest: portfolio.nearest(),
        },
        Err(shortfall) => Verdict::not_found(shortfall),
    }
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
    let stop = &control.stop;
    let mut portfolio = Portfolio::new(&problem, seed, control).ok();
    if let Some(portfolio) = &mut portfolio
        && let Some((plan, _)) = portfolio.find(steps, control)
    {
        return Ok(plan);
    }
    match insertion::run(&problem, seed, steps / INSERTION, stop) {
        Some(plan) => Ok(plan),
        None if stop.is_due() => Err(None),
        None => Err(portfolio.and_then(|portfolio| portfolio.nearest())),
    }
}
