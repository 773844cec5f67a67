//! The default method under cells: proofs, a first plan, and then its goal.

use super::attempt::Attempt;
use super::portfolio::Portfolio;
use super::problem::Problem;
use super::{airtime, insertion, resume};
use crate::model::{Network, Resources, Stop};
use crate::planner::{Control, Goal, Options, Shortfall, Verdict, search};
use crate::planner::{margin, steps};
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
    let problem = Problem::new(network, resources);
    let budget = search::budget(network, options.effort);
    let seed = options.seed;
    let resume = |before: &_| resume::run(&problem, before, seed, budget / MENDING, &control.stop);
    let find = || find(&problem, resources, seed, budget, control);
    let improve = |first, negotiated: Negotiated<'_>| match (options.goal, negotiated) {
        (Goal::Margin, _) => {
            let plan = |harder: &Network, _: &Guaranteed, steps| {
                let found = first_plan(harder, resources, seed, steps, &control.unobserved()).ok();
                // A search that succeeds mostly does so early.
                let spent = if found.is_some() { steps / 8 } else { steps };
                (found, spent)
            };
            margin::widen(network, resources, first, budget, control, plan)
        }
        (_, Some((portfolio, attempt))) => airtime::reduce(
            &portfolio.choices,
            first,
            attempt,
            seed,
            options.effort,
            control,
        ),
        // Negotiation has found no plan, and so would find no better one.
        (_, None) => first,
    };
    steps::run(network, options, control, resume, find, improve)
}

/// The search and the attempt that found the first plan, if negotiation found it.
type Negotiated<'a> = Option<(Portfolio<'a>, Attempt<'a>)>;

fn find<'a>(
    problem: &'a Problem<'a>,
    resources: &Resources,
    seed: u64,
    steps: u64,
    control: &Control,
) -> (Verdict, Negotiated<'a>) {
    let stop = &control.stop;
    let mut portfolio = Portfolio::new(problem, seed, control);
    let mut search = |steps, control: &Control| portfolio.as_mut().ok()?.find(steps, control);
    let mut found = search(steps / SHORT_SEARCH, &control.unobserved());
    if found.is_none() {
        let proofs = proofs::thorough(problem.network, resources, stop);
        if !proofs.is_empty() {
            return (Verdict::Impossible(proofs), None);
        }
        found = search(steps, control);
    }
    if let Some((plan, attempt)) = found {
        return (Verdict::Guaranteed(plan), portfolio.ok().zip(Some(attempt)));
    }
    match insertion::run(problem, seed, steps / INSERTION, stop) {
        Some(plan) => (Verdict::Guaranteed(plan), None),
        None => (not_found(portfolio, stop), None),
    }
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
