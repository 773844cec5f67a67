//! From a first plan to the best for the goal, on the shortest routes and on others.

use std::sync::Mutex;

use super::candidate::Candidate;
use crate::bounds::width;
use crate::model::{Conflicts, Network, Routing};
use crate::planner::auto::{self, SHORT_SEARCH};
use crate::planner::margin::least_margin;
use crate::planner::{Control, Goal, Observer, Options, search};
use crate::queues::Guaranteed;
use crate::routing::{Aim, Balancer};

const BALANCING_ROUNDS: usize = 12;
/// The part of the budget that goes to them.
const BALANCING: u64 = 4;
/// Routes are not worth moving unless their lower bound is at most this part of the best width.
const WORTHWHILE: f64 = 0.97;

/// Keeps the best of the plans on all routes, and passes on only those that beat it.
struct Leader<'a> {
    goal: Goal,
    best: Mutex<Guaranteed>,
    observer: &'a dyn Observer,
}

/// No worse than what the routes in force would give with the same options.
pub fn pursue(
    network: &Network,
    first: Guaranteed,
    options: &Options,
    control: &Control,
) -> Guaranteed {
    let steps = search::budget(network, options.effort);
    let leader = Leader {
        goal: options.goal,
        best: Mutex::new(first.clone()),
        observer: control.observer,
    };
    let control = &Control {
        stop: control.stop.clone(),
        observer: &leader,
    };
    let improve = |candidate: &Candidate, plan: Guaranteed| {
        let plan = plan.with_routing(Routing::Shortest);
        leader.better_plan(&auto::improve(
            &candidate.problem(&control.stop),
            plan,
            options,
            control,
        ));
    };

    let first_routes = first.network().routes();
    improve(&Candidate::unchecked(first.network()), first);
    if first_routes != network.routes()
        && !control.stop.is_due()
        && let Ok(shortest) = Candidate::of(network)
        && let Ok(plan) = shortest.plan_by_any_means(options.seed, steps, control)
    {
        improve(&shortest, plan);
    }
    if let Some(other) = promising_routes(&leader.best(), options, steps / BALANCING, control)
        && let Some(plan) = other.first_plan(options.seed, steps / SHORT_SEARCH, control)
    {
        improve(&other, plan);
    }
    leader.best()
}

/// Whether `one` serves the goal better than `other`.
pub fn is_better(goal: Goal, one: &Guaranteed, other: &Guaranteed) -> bool {
    let for_goal = match goal {
        Goal::Width => std::cmp::Ordering::Equal,
        Goal::Margin => least_margin(other).cmp(&least_margin(one)),
        Goal::Airtime => one.airtime().cmp(&other.airtime()),
    };
    for_goal
        .then_with(|| one.total_width().cmp(other.total_width()))
        .is_lt()
}

/// Routes that are balanced for the goal, if they may beat the best plan's.
fn promising_routes(
    best: &Guaranteed,
    options: &Options,
    steps: u64,
    control: &Control,
) -> Option<Candidate> {
    let network = best.network();
    let aim = match options.goal {
        _ if control.stop.is_due() => return None,
        Goal::Width => Aim::Width,
        Goal::Margin | Goal::Airtime => Aim::Deadlines,
    };
    let conflicts = Conflicts::among_enabled(network);
    let mut balancer = Balancer::new(network, &conflicts, aim, options.seed);
    balancer.settle(BALANCING_ROUNDS, steps, &control.stop);
    let routed = balancer.routed();
    if routed.routes() == network.routes() {
        return None;
    }
    let candidate = Candidate::of(&routed).ok()?;
    if aim == Aim::Width {
        let least = width::lower_bound(&candidate.network, candidate.resources.conflicts());
        if least.to_f64() > WORTHWHILE * best.total_width().to_f64() {
            return None;
        }
    }
    Some(candidate)
}

impl Leader<'_> {
    fn best(&self) -> Guaranteed {
        self.best
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner())
            .clone()
    }
}

impl Observer for Leader<'_> {
    fn better_plan(&self, plan: &Guaranteed) {
        let mut best = self
            .best
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner());
        if is_better(self.goal, plan, &best) {
            *best = plan.clone().with_routing(Routing::Planned);
            self.observer.better_plan(&best);
        }
    }

    fn progress(&self, activity: &str, spent: f64) {
        self.observer.progress(activity, spent);
    }
}
