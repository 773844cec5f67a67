//! The widest margin: plan again and again for deadlines that are all shorter by the same number of
//! slots.

use crate::model::bisect::{Bracket, Trial};
use crate::model::{Flow, Network, Resources, Stop};
use crate::planner::{Control, sizing};
use crate::proofs;
use crate::queues::{Guaranteed, verify_until};

/// A try may spend this part of the budget.
const TRIES: u64 = 4;

/// `plan` searches a harder network for some steps, knowing the best plan so far. It also returns
/// the steps that it spent. Costs about `steps` in all.
pub fn widen(
    network: &Network,
    resources: &Resources,
    mut best: Guaranteed,
    steps: u64,
    control: &Control,
    plan: impl Fn(&Network, &Guaranteed, u64) -> (Option<Guaranteed>, u64),
) -> Guaranteed {
    // No flow is faster than a slot a hop.
    let out_of_reach = network
        .flows
        .iter()
        .map(Flow::allowed_gap)
        .min()
        .unwrap_or(0);
    let mut bracket = Bracket {
        holds: least_margin(&best),
        fails: out_of_reach,
    };
    let mut spent = 0;
    bracket.bisect(below_the_middle, |margin| {
        if spent >= steps || control.stop.is_due() {
            return Trial::Abandoned;
        }
        control
            .observer
            .progress("widening the margin", spent as f64 / steps as f64);
        let harder = shortened(network, margin);
        if !proofs::quick_until(&harder, resources, &control.stop).is_empty() {
            return Trial::Fails(margin);
        }
        let (found, cost) = plan(&harder, &best, steps / TRIES);
        spent += cost;
        let Some(plan) = judged_against(network, found, &control.stop) else {
            return Trial::Fails(margin);
        };
        control.observer.better_plan(&plan);
        best = plan;
        Trial::Holds(least_margin(&best))
    });
    best
}

/// The same schedule with the least slices that keep its margin.
pub fn with_least_slices(network: &Network, best: Guaranteed, stop: &Stop) -> Guaranteed {
    let tightest = shortened(network, least_margin(&best));
    let narrowed = sizing::tightened(&tightest, best.proposal(), stop);
    judged_against(network, narrowed, stop).unwrap_or(best)
}

/// Failures cost far more than successes, so this aims a quarter of the way.
fn below_the_middle(&Bracket { holds, fails }: &Bracket<u64>) -> Option<u64> {
    if holds + 1 >= fails {
        return None;
    }
    Some(holds + ((fails - holds) / 4).max(1))
}

/// That of the flow that is closest to its deadline.
pub fn least_margin(plan: &Guaranteed) -> u64 {
    let margins = plan
        .network()
        .flow_ids()
        .filter_map(|flow| plan.margin(flow));
    margins.min().unwrap_or(0) as u64
}

fn judged_against(network: &Network, plan: Option<Guaranteed>, stop: &Stop) -> Option<Guaranteed> {
    verify_until(network, plan?.proposal(), stop)?.ok()
}

fn shortened(network: &Network, margin: u64) -> Network {
    let mut shortened = network.clone();
    for flow in &mut shortened.flows {
        flow.deadline -= margin;
    }
    shortened
}
