//! The default method where routes are free: the shortest routes first, then better ones, and
//! proofs for all of them.

use super::candidate::Candidate;
use super::rerouter::Rerouter;
use super::{goal, resume};
use crate::model::{Conflicts, Network, Resources};
use crate::planner::auto::SHORT_SEARCH;
use crate::planner::{Control, Options, Shortfall, Verdict, backtracking, search, steps};
use crate::proofs;
use crate::queues::{Guaranteed, Violated};
use crate::routing::Forced;

/// The part of the budget that other routes get before the slower proofs are tried.
const SHORT_REROUTING: u64 = 4;

/// Assumes that the quick proofs have nothing against the network. It finds a plan wherever the
/// routes in force would have one, with the same seed and effort.
pub fn run(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
) -> Verdict {
    let resume = |before: &_| resume::run(network, before, options, control);
    let find = || {
        let annealed = find(network, resources, options, control);
        (
            backtracking::after(annealed, network, options, &control.stop),
            (),
        )
    };
    let improve = |first, ()| goal::pursue(network, first, options, control);
    steps::run(network, options, control, resume, find, improve)
}

/// The start of the very search that [`run`] makes. Fails with the nearest miss, if it is wanted.
pub fn first_plan(
    network: &Network,
    seed: u64,
    steps: u64,
    wants_nearest: bool,
    control: &Control,
) -> Result<Guaranteed, Option<Violated>> {
    if let Ok(shortest) = Candidate::of(network)
        && let Some(plan) = shortest.first_plan(seed, steps / 2, control)
    {
        return Ok(plan);
    }
    if control.stop.is_due() {
        return Err(None);
    }
    let conflicts = Conflicts::among_enabled(network);
    let mut rerouter = Rerouter::new(network, &conflicts, seed);
    match rerouter.find(steps, control) {
        Some(plan) => Ok(plan),
        None if wants_nearest => Err(rerouter.nearest(control)),
        None => Err(None),
    }
}

/// The network with the routes of the default planner's first plan in force or, if it finds none
/// soon, those that came nearest.
pub fn with_chosen_routes(network: &Network, options: &Options, control: &Control) -> Network {
    if !network.has_free_routes() || control.stop.is_due() {
        return network.clone();
    }
    let steps = search::budget(network, options.effort);
    if let Ok(shortest) = Candidate::of(network)
        && shortest
            .first_plan(options.seed, steps / SHORT_SEARCH, control)
            .is_some()
    {
        return network.clone();
    }
    let conflicts = Conflicts::among_enabled(network);
    let mut rerouter = Rerouter::new(network, &conflicts, options.seed);
    match rerouter.find(steps / SHORT_REROUTING, control) {
        Some(plan) => plan.network().clone(),
        None => rerouter.best_routes(),
    }
}

/// The first plan, or why there is none.
fn find(network: &Network, resources: &Resources, options: &Options, control: &Control) -> Verdict {
    let seed = options.seed;
    let steps = search::budget(network, options.effort);
    let shortest = Candidate::of(network).ok();
    if let Some(shortest) = &shortest
        && let Some(plan) = shortest.first_plan(seed, steps / SHORT_SEARCH, control)
    {
        return Verdict::Guaranteed(plan);
    }

    if control.stop.is_due() {
        return Verdict::not_found(Shortfall::CutShort);
    }
    let conflicts = Conflicts::among_enabled(network);
    let mut rerouter = None;
    if Forced::of(network).leaves_a_choice {
        let rerouter = rerouter.insert(Rerouter::new(network, &conflicts, seed));
        if let Some(plan) = rerouter.find(steps / SHORT_REROUTING, &control.unobserved()) {
            return Verdict::Guaranteed(plan);
        }
    }
    let proofs = proofs::thorough(network, resources, &control.stop);
    if !proofs.is_empty() {
        return Verdict::Impossible(proofs);
    }

    let mut nearest = None;
    if let Some(mut rerouter) = rerouter {
        if let Some(plan) = on_other_routes(&mut rerouter, seed, steps, control) {
            return Verdict::Guaranteed(plan);
        }
        nearest = rerouter.nearest(control);
    }
    if let Some(shortest) = &shortest {
        match shortest.plan_by_any_means(seed, steps, control) {
            Ok(plan) => return Verdict::Guaranteed(plan),
            Err(miss) => nearest = nearer(nearest, miss),
        }
    }
    if control.stop.is_due() {
        return Verdict::not_found(Shortfall::CutShort);
    }
    Verdict::NotFound {
        shortfall: Shortfall::Budget,
        nearest,
    }
}

/// The rest of the search for routes, and then every planner on the best that it found.
fn on_other_routes(
    rerouter: &mut Rerouter,
    seed: u64,
    steps: u64,
    control: &Control,
) -> Option<Guaranteed> {
    if let Some(plan) = rerouter.find(steps, control) {
        return Some(plan);
    }
    if control.stop.is_due() {
        return None;
    }
    let best = Candidate::of(&rerouter.best_routes()).ok()?;
    best.plan_by_any_means(seed, steps / SHORT_REROUTING, &control.unobserved())
        .ok()
}

fn nearer(one: Option<Violated>, other: Option<Violated>) -> Option<Violated> {
    one.into_iter()
        .chain(other)
        .min_by_key(|miss| miss.breaches.len())
}
