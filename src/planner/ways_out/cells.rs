//! The ways out under cells, and the way out of slices into cells.

use crate::model::{FlowId, Losses, Network, Rational, limits};
use crate::planner::ladder::{Ladder, round_numbers, rounded_up};
use crate::planner::probe::Prober;
use crate::planner::{Relief, Verdict, WayOut, periods};
use crate::queues::Guaranteed;

/// Significant digits of the base period, or of the shortest deadline that is raised.
const DIGITS: u32 = 2;
/// A period or a deadline grows at most so many times.
const MOST_GROWTH: u64 = 100;
/// The lower reliabilities on offer, in packets of a million.
const RELIABILITIES: [u32; 15] = [
    999_999, 999_990, 999_980, 999_950, 999_900, 999_800, 999_500, 999_000, 998_000, 995_000,
    990_000, 980_000, 950_000, 900_000, 800_000,
];

/// Links that carry one packet a slot cannot be sliced among flows, but can take turns.
pub fn in_place_of_slices(network: &Network, _: &Verdict, prober: &Prober) -> Option<WayOut> {
    let carries_one = |link| network.usable_capacity(link) == Rational::ONE;
    if network.loads_only_as_slices || !network.used_links().into_iter().all(carries_one) {
        return None;
    }
    let relief = Relief::UseCells;
    let plan = prober.plan(&relief.applied_to(network)).ok()?;
    Some(WayOut { relief, plan })
}

/// Lengthens all periods in proportion.
pub fn lengthen_periods(network: &Network, _: &Verdict, prober: &Prober) -> Option<WayOut> {
    lengthen(network, &[], prober)
}

/// Lengthens all periods and all deadlines in proportion. A flow that may arrive at any moment
/// needs a trip within each period and within each deadline, so neither alone may help.
pub fn slow_down(network: &Network, _: &Verdict, prober: &Prober) -> Option<WayOut> {
    let flows: Vec<FlowId> = network.flow_ids().collect();
    lengthen(network, &flows, prober)
}

fn lengthen(network: &Network, with_deadlines: &[FlowId], prober: &Prober) -> Option<WayOut> {
    let flows: Vec<FlowId> = network.flow_ids().collect();
    let base = periods::base(network, &flows);
    let relief = |&slots: &u64| {
        let scale = Rational::from(slots) / &base;
        Relief::LengthenPeriods {
            periods: scaled_periods(network, &scale),
            deadlines: scaled_deadlines(network, with_deadlines, &scale),
        }
    };
    least_change(network, longer_than(&base), relief, prober)
}

/// Raises the deadlines of the flows that are blamed, or else of all, in proportion.
pub fn raise_deadlines(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<WayOut> {
    let mut choices = vec![blamed(verdict), network.flow_ids().collect()];
    choices.dedup();
    for flows in choices {
        let deadlines = flows.iter().map(|&flow| network.flows[flow].deadline);
        let Some(shortest) = deadlines.min() else {
            continue;
        };
        let relief = |&slots: &u64| {
            let scale = Rational::ratio(slots, shortest);
            Relief::RaiseDeadlines(scaled_deadlines(network, &flows, &scale))
        };
        if let Some(way) = least_change(network, longer_than(&shortest.into()), relief, prober) {
            return Some(only_the_late(network, &way.plan, prober).unwrap_or(way));
        }
    }
    None
}

/// Lowers to one figure the reliability of each flow that asks for more.
pub fn lower_reliability(network: &Network, _: &Verdict, prober: &Prober) -> Option<WayOut> {
    // On links that lose nothing, one try is all that any reliability takes.
    if network.links.iter().all(|link| link.losses == Losses::NONE) {
        return None;
    }
    let asking_more = |reliability: &Rational| -> Vec<FlowId> {
        let asks_more =
            |&flow: &FlowId| network.required_reliability(&network.flows[flow]) > reliability;
        network.flow_ids().filter(asks_more).collect()
    };
    let mut rungs = Vec::from(RELIABILITIES.map(|arrived| Rational::ratio(arrived, 1_000_000)));
    rungs.retain(|reliability| !asking_more(reliability).is_empty());
    let relief = |reliability: &Rational| Relief::LowerReliability {
        flows: asking_more(reliability),
        reliability: reliability.clone(),
    };
    least_change(network, rungs, relief, prober)
}

/// `rungs` has the least change first.
fn least_change<T: Clone + PartialEq>(
    network: &Network,
    rungs: Vec<T>,
    relief: impl Fn(&T) -> Relief,
    prober: &Prober,
) -> Option<WayOut> {
    let ladder = Ladder {
        rungs,
        changed: &|rung| relief(rung).applied_to(network),
        prober,
    };
    let found = ladder.hardest_planned(None)?;
    Some(WayOut {
        relief: relief(&found.rung),
        plan: found.plan,
    })
}

/// Round numbers of slots.
fn longer_than(slots: &Rational) -> Vec<u64> {
    let least = slots.floor_u64().saturating_add(1);
    round_numbers(
        least,
        least.saturating_mul(MOST_GROWTH).min(limits::DEADLINE),
        DIGITS,
    )
}

/// Rounded up to whole slots. A period beyond any deadline stays as it is.
fn scaled_periods(network: &Network, scale: &Rational) -> Vec<(FlowId, u64)> {
    let mut longer = Vec::new();
    for flow in network.flow_ids() {
        let slots = (network.flows[flow].source.batch_period() * scale).ceil_u64();
        if slots <= limits::DEADLINE {
            longer.push((flow, slots));
        }
    }
    longer
}

/// Rounded up to whole slots.
fn scaled_deadlines(network: &Network, flows: &[FlowId], scale: &Rational) -> Vec<(FlowId, u64)> {
    let mut longer = Vec::new();
    for &flow in flows {
        let deadline = network.flows[flow].deadline;
        let slots = (Rational::from(deadline) * scale)
            .ceil_u64()
            .min(limits::DEADLINE);
        if slots > deadline {
            longer.push((flow, slots));
        }
    }
    longer
}

/// The flows that the proofs or the nearest miss name, in rising order.
fn blamed(verdict: &Verdict) -> Vec<FlowId> {
    let mut flows: Vec<FlowId> = Vec::new();
    if let Verdict::Impossible(proofs) = verdict {
        flows.extend(proofs.iter().flat_map(|proof| &proof.place().flows));
    }
    if let Some(miss) = verdict.nearest_miss() {
        flows.extend(miss.breaches.iter().flat_map(|breach| &breach.place.flows));
    }
    flows.sort_unstable();
    flows.dedup();
    flows
}

/// Raises only the deadlines that `plan` misses, and only to their delays there, if a fresh search
/// meets those too.
fn only_the_late(network: &Network, plan: &Guaranteed, prober: &Prober) -> Option<WayOut> {
    let mut deadlines = Vec::new();
    for flow in network.flow_ids() {
        let delay = plan.worst_delay(flow)?;
        if delay > network.flows[flow].deadline {
            let allowed = plan.network().flows[flow].deadline;
            deadlines.push((flow, rounded_up(delay, DIGITS).min(allowed)));
        }
    }
    if deadlines.is_empty() {
        return None;
    }
    let relief = Relief::RaiseDeadlines(deadlines);
    let plan = prober.plan(&relief.applied_to(network)).ok()?;
    Some(WayOut { relief, plan })
}
