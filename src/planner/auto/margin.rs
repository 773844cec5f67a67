//! The widest margin: plan again and again for deadlines that are all shorter by the same number of
//! slots.

use crate::bounds::proofs;
use crate::model::Network;
use crate::planner::search::{Portfolio, Problem};
use crate::planner::{Airspace, Control, sizing};
use crate::queues::{Guaranteed, verify};

/// A try may spend this part of the budget.
const TRIES: u64 = 4;

pub fn widen(
    network: &Network,
    airspace: &Airspace,
    mut best: Guaranteed,
    seed: u64,
    steps: u64,
    control: &Control,
) -> Guaranteed {
    let margin_of = |plan: &Guaranteed| {
        network
            .flow_ids()
            .filter_map(|flow| plan.margin(network, flow))
            .min()
            .unwrap_or(0) as u64
    };
    // No flow is faster than a slot a hop.
    let mut out_of_reach = network
        .flows
        .iter()
        .map(|flow| flow.allowed_gap())
        .min()
        .unwrap_or(0);
    let mut spent = 0;
    while margin_of(&best) + 1 < out_of_reach && spent < steps && !control.stop.is_due() {
        control
            .observer
            .progress("widening the margin", spent as f64 / steps as f64);
        // Failures cost far more than successes, so this aims below the middle.
        let margin = margin_of(&best) + ((out_of_reach - margin_of(&best)) / 4).max(1);
        let harder = shortened(network, margin);
        let mut found = None;
        if proofs::quick(&harder, airspace.conflicts()).is_empty() {
            let problem = Problem::new(&harder, airspace);
            let mut portfolio = Portfolio::new(&problem, seed);
            portfolio.resume(&best.proposal().least_cycle());
            found = portfolio
                .find(steps / TRIES, &control.unobserved())
                .and_then(|plan| verify(network, plan.proposal()).ok());
            spent += portfolio.spent();
        }
        match found {
            Some(plan) => {
                control.observer.better_plan(&plan);
                best = plan;
            }
            None => out_of_reach = margin,
        }
    }
    let narrowed = sizing::tightened(
        &shortened(network, margin_of(&best)),
        best.proposal(),
        &control.stop,
    );
    narrowed
        .and_then(|plan| verify(network, plan.proposal()).ok())
        .unwrap_or(best)
}

fn shortened(network: &Network, margin: u64) -> Network {
    let mut shortened = network.clone();
    shortened
        .flows
        .iter_mut()
        .for_each(|flow| flow.deadline -= margin);
    shortened
}
