//! A plan for as many flows as the rest of a network can serve.

use super::{kept, shed};
use crate::model::Network;
use crate::planner::{Changes, Control, Method, Options, Outcome, Verdict, solve, ways_out};
use crate::queues::Guaranteed;

/// Below this, fresh searches are too short to beat the mended plan.
const EFFORT_FOR_FRESH_DROPS: f64 = 0.25;

pub struct Standby {
    /// For all flows of the rest.
    pub outcome: Outcome,
    /// If that has no plan, one for fewer flows, and for at least one.
    pub reduced: Option<Guaranteed>,
}

impl Standby {
    /// Starts from the plan in use, if the options have one.
    pub fn find(rest: &Network, options: &Options, control: &Control) -> Self {
        let outcome = plan_all(rest, options, control);
        let mut reduced = None;
        if outcome.verdict.guaranteed().is_none()
            && options.ways_out
            && options.method == Method::Auto
        {
            reduced = plan_fewer(rest, &outcome.verdict, options, control);
        }
        Self { outcome, reduced }
    }

    pub fn plan(&self) -> Option<&Guaranteed> {
        self.outcome.verdict.guaranteed().or(self.reduced.as_ref())
    }
}

fn plan_all(rest: &Network, options: &Options, control: &Control) -> Outcome {
    if let Some(before) = &options.from
        && options.method == Method::Auto
        && kept::displaced(rest, before).is_empty()
        && let Some(plan) = kept::plan(rest, before)
    {
        return outcome_of(&plan, options);
    }
    let options = Options {
        ways_out: false,
        ..options.clone()
    };
    solve(rest, &options, control)
}

/// Of two plans that serve as much, the one that was mended from the plan in use.
fn plan_fewer(
    rest: &Network,
    verdict: &Verdict,
    options: &Options,
    control: &Control,
) -> Option<Guaranteed> {
    let before = options.from.as_ref();
    let mut best = before.and_then(|before| shed::plan(rest, verdict, before, options, control));
    let flows_dropped = |plan: &Guaranteed| rest.flows.len() - plan.network().flows.len();
    let may_do_better = |plan| options.effort >= EFFORT_FOR_FRESH_DROPS && flows_dropped(plan) > 1;
    if best.as_ref().is_none_or(may_do_better)
        && let Some(way) = ways_out::by_drops(rest, verdict, options, control)
        && Some(shed::worth(&way.plan)) > best.as_ref().map(shed::worth)
    {
        best = Some(way.plan);
    }
    best.filter(|plan| !plan.network().flows.is_empty())
}

pub fn outcome_of(plan: &Guaranteed, options: &Options) -> Outcome {
    let before = options.from.as_ref();
    Outcome {
        changes: before.map(|before| Changes::between(before, plan)),
        ..Outcome::of_plan(plan, options.method.name())
    }
}
