//! Headroom under cells: the shortest periods, the shortest deadlines and the highest reliability.

use super::room::{DIGITS, Headroom, Reach, Reliability, next_deadline_scale, scaled_deadline};
use crate::model::{Flow, FlowId, Network, Rational, limits};
use crate::planner::ladder::{Ladder, round_numbers};
use crate::planner::periods;
use crate::planner::probe::Prober;

/// Where the file as it is has no plan, a period or a deadline grows at most so many times.
const MOST_GROWTH: u64 = 100;
/// The most nines of a reliability under 1 that is tried.
const MOST_NINES: u32 = 12;

/// `flows` are changed together, and there is at least one.
pub fn measure(headroom: &mut Headroom, network: &Network, flows: &[FlowId], prober: &Prober) {
    let observer = prober.control.observer;
    let changer = Changer {
        network,
        flows,
        prober,
    };
    observer.progress("scaling periods", 0.0);
    headroom.rate = changer.rates();
    observer.progress("scaling deadlines", 1.0 / 3.0);
    headroom.deadline = changer.deadlines();
    observer.progress("raising the reliability", 2.0 / 3.0);
    headroom.reliability = Some(changer.reliability());
}

pub fn all_rates(network: &Network, prober: &Prober) -> Reach {
    let flows: Vec<FlowId> = network.flow_ids().collect();
    let changer = Changer {
        network,
        flows: &flows,
        prober,
    };
    changer.rates()
}

struct Changer<'a> {
    network: &'a Network,
    flows: &'a [FlowId],
    prober: &'a Prober<'a>,
}

impl Changer<'_> {
    fn with(&self, change: impl Fn(FlowId, &mut Flow)) -> Network {
        let mut changed = self.network.clone();
        for &id in self.flows {
            change(id, &mut changed.flows[id]);
        }
        changed
    }

    /// A scale on the rates is the inverse of one on the periods.
    fn rates(&self) -> Reach {
        let changed =
            |scale: &Rational| self.with(|_, flow| flow.source.rate = &flow.source.rate / scale);
        let ladder = |period: Rational| Ladder {
            rungs: scales_to_round_slots(&period),
            changed: &changed,
            prober: self.prober,
        };
        // Plans are sought where timed periods are whole slots, but a proof may lie between those.
        let found =
            ladder(periods::base(self.network, self.flows)).hardest_planned(Some(&Rational::ONE));
        let finer = ladder(periods::shortest(self.network, self.flows));

        // A flow has one first hop, which sends at most a packet a slot.
        let mut too_short = Rational::ZERO;
        for &flow in self.flows {
            too_short = too_short.max(self.network.flows[flow].source.rate.clone());
        }
        if let Some(refuted) = finer.easiest_refuted() {
            too_short = too_short.max(refuted.clone());
        }
        Reach {
            found: found.map(|found| Rational::ONE / found.rung),
            limit: Some(Rational::ONE / too_short),
        }
    }

    fn deadlines(&self) -> Reach {
        let deadlines = self
            .flows
            .iter()
            .map(|&flow| self.network.flows[flow].deadline);
        let shortest = deadlines.min().unwrap_or(1);
        // Rounded before the search, so that the very scale that is shown was planned.
        let mut rungs = Vec::new();
        for scale in scales_to_round_slots(&shortest.into()) {
            rungs.push(scale.ceil_to_digits(DIGITS));
        }
        rungs.dedup();
        let ladder = Ladder {
            rungs,
            changed: &|scale| {
                self.with(|id, flow| flow.deadline = scaled_deadline(self.network, id, scale))
            },
            prober: self.prober,
        };
        let found = ladder.hardest_planned(Some(&Rational::ONE));
        let limit = match ladder.easiest_refuted() {
            Some(refuted) => next_deadline_scale(self.network, self.flows, refuted),
            // No packet arrives in less than a slot.
            None => Some(Rational::ratio(1, shortest)),
        };
        Reach {
            found: found.map(|found| found.rung),
            limit,
        }
    }

    fn reliability(&self) -> Reliability {
        let required =
            |&flow: &FlowId| self.network.required_reliability(&self.network.flows[flow]);
        let least_required = self.flows.iter().map(required).min();
        let mut rungs = round_reliabilities();
        rungs.extend(least_required.cloned());
        rungs.sort_by(|one, other| other.cmp(one));
        rungs.dedup();
        let ladder = Ladder {
            rungs,
            changed: &|share: &Rational| {
                self.with(|_, flow| flow.cells.reliability = Some(share.clone()))
            },
            prober: self.prober,
        };
        Reliability {
            found: ladder
                .hardest_planned(least_required)
                .map(|found| found.rung),
            refuted: ladder.easiest_refuted().cloned(),
        }
    }
}

/// 1, and the scales that make a round number of these slots. In rising order.
fn scales_to_round_slots(slots: &Rational) -> Vec<Rational> {
    let most = slots
        .ceil_u64()
        .saturating_mul(MOST_GROWTH)
        .min(limits::DEADLINE);
    let mut scales = vec![Rational::ONE];
    for round in round_numbers(1, most, DIGITS as u32) {
        scales.push(Rational::from(round) / slots);
    }
    scales.sort();
    scales.dedup();
    scales
}

/// 1, and those whose loss has one significant digit.
fn round_reliabilities() -> Vec<Rational> {
    let mut shares = vec![Rational::ONE];
    for places in 1..=MOST_NINES {
        for digit in 1..=9 {
            shares.push(Rational::ONE - Rational::ratio(digit, 10_u64.pow(places)));
        }
    }
    shares
}
