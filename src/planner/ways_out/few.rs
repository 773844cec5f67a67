//! The way out by lower rates, or longer periods, for only the few flows at fault.

use super::culprits::{Culprits, Rates};
use super::troubles::{
    Trouble, conflicts_in_use, from_near_miss, from_proofs, from_verdict, rivals,
};
use crate::model::bisect::first_true;
use crate::model::{Network, Rational};
use crate::planner::probe::{Miss, Prober};
use crate::planner::{Verdict, WayOut};
use crate::queues::{Guaranteed, Violated};

/// Probes that may fail before there is a first plan.
const FAILURES: usize = 3;
/// Searches near the limit cost the most, and win back only a few percent. They get this part of
/// those that are left, which are fewer in a large network, but at least two.
const FOR_THE_SHARE: usize = 6;
/// What the flows may keep, in percent of the most that the proofs allow them.
const SHARES: [u32; 15] = [100, 98, 96, 93, 90, 85, 80, 70, 60, 50, 35, 25, 15, 8, 3];

/// Finds the flows by slowing them to a trickle, and then gives back as much as has a plan.
pub fn slow(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<WayOut> {
    if network.flows.len() < 2 {
        return None;
    }
    let mut culprits = Culprits::new(network, &prober.control.stop);
    culprits.answer_proofs()?;
    if culprits.is_empty() {
        let troubles = match verdict.nearest_miss() {
            Some(miss) => around(miss, 1),
            None => from_verdict(verdict),
        };
        culprits.blame(&troubles, 1)?;
    }
    let plan = first_plan(network, &mut culprits, prober)?;

    let least = culprits.at(&Rational::ZERO);
    let at_percent = |percent| culprits.at(&Rational::ratio(percent, 100));
    let mut rungs: Vec<Rates> = SHARES.map(at_percent).into();
    rungs.dedup();
    rungs.retain(|rates| *rates != least);
    let mut way = WayOut {
        relief: culprits.relief(&least),
        plan,
    };
    let thrifty = Prober {
        searches_left: (prober.searches_left.get() / FOR_THE_SHARE).max(2).into(),
        ..*prober
    };
    first_true(0..rungs.len() as u64, |rung| {
        let relief = culprits.relief(&rungs[rung as usize]);
        let Ok(plan) = thrifty.plan(&relief.applied_to(network)) else {
            return false;
        };
        way = WayOut { relief, plan };
        true
    });
    Some(way)
}

/// With the culprits at their least rates. Each failure adds to them, and more than the last.
fn first_plan(network: &Network, culprits: &mut Culprits, prober: &Prober) -> Option<Guaranteed> {
    for failures in 1..=FAILURES {
        let relief = culprits.relief(&culprits.at(&Rational::ZERO));
        let troubles = match prober.plan_or_nearest(&relief.applied_to(network)) {
            Ok(plan) => return Some(plan),
            Err(Miss::Impossible(proofs)) => from_proofs(&proofs),
            Err(Miss::NotFound(nearest)) => around(&nearest?, 1 << failures),
        };
        culprits.blame(&troubles, failures)?;
    }
    None
}

/// So many troubles of a near miss, each with its rivals: a flow is seldom late by its own fault.
fn around(miss: &Violated, heeded: usize) -> Vec<Trouble> {
    let routed = miss.plan.network();
    let conflicts = conflicts_in_use(routed);
    let hops = routed.hops_by_link();
    let mut troubles = from_near_miss(miss);
    troubles.truncate(heeded);
    for Trouble { place, .. } in &mut troubles {
        place.flows.extend(rivals(&conflicts, &hops, &place.links));
    }
    troubles
}
