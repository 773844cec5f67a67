//! Headroom under slices.

use super::room::{DIGITS, Headroom, PROBE, Reach, next_deadline_scale, scaled_deadline};
use crate::model::bisect::{Bracket, Trial};
use crate::model::{FlowId, LinkId, Network, Rational, Resources, Stop, limits};
use crate::planner::backtracking;
use crate::planner::probe::Prober;
use crate::routing::least_hops;
use crate::{bounds, proofs};

/// Probes that may fail for each of the two scales.
const FAILURES: usize = 5;
/// Where even an easy scale is refuted, it is made a thousand times easier up to so many times.
const EASINGS: usize = 4;

/// `headroom` says which flow is scaled, and `flows` lists those that are.
pub fn measure(headroom: &mut Headroom, network: &Network, flows: Vec<FlowId>, prober: Prober) {
    let control = prober.control;
    let scaler = Scaler {
        network,
        resources: Resources::new(network),
        flows,
        prober,
    };
    control.observer.progress("scaling rates", 0.0);
    headroom.rate = scaler.rates(rate_ceiling(network, headroom.flow, &control.stop));
    control.observer.progress("scaling deadlines", 0.5);
    headroom.deadline = scaler.deadlines();
}

pub fn all_rates(network: &Network, prober: Prober) -> Reach {
    let ceiling = rate_ceiling(network, None, &prober.control.stop);
    let scaler = Scaler {
        network,
        resources: Resources::new(network),
        flows: network.flow_ids().collect(),
        prober,
    };
    scaler.rates(ceiling)
}

/// For the one `flow`, or else for all.
fn rate_ceiling(network: &Network, flow: Option<FlowId>, stop: &Stop) -> Rational {
    let ceiling = match flow {
        Some(flow) => Some(scale_that_fills_a_link(network, flow)),
        None => bounds::rate_scale_limit(network, stop).map(|limit| limit.upper),
    };
    ceiling.unwrap_or(Rational::ONE)
}

/// A flow that is free to route must still leave its source over some link.
fn scale_that_fills_a_link(network: &Network, id: FlowId) -> Rational {
    let flow = &network.flows[id];
    let capacity = |link: LinkId| &network.links[link].capacity;
    let mut widest = flow.route.iter().copied().map(capacity).min();
    if network.is_free_to_route(flow) {
        let [source, _] = flow.ends;
        let mut first_hops = network.enabled_links();
        first_hops.retain(|&link| network.links[link].from == source);
        widest = first_hops.into_iter().map(capacity).max();
    }
    widest.unwrap_or(&flow.source.rate) / &flow.source.rate
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quantity {
    /// Harder as it grows.
    Rates,
    /// Harder as it shrinks.
    Deadlines,
}

impl Quantity {
    /// The scale, made easier by a factor over 1.
    fn eased(self, scale: &Rational, factor: u32) -> Rational {
        match self {
            Self::Rates => scale / Rational::from(factor),
            Self::Deadlines => scale * Rational::from(factor),
        }
    }

    fn is_harder(self, one: &Rational, other: &Rational) -> bool {
        match self {
            Self::Rates => one > other,
            Self::Deadlines => one < other,
        }
    }

    /// The scale rounded both ways, the harder first.
    fn roundings(self, scale: &Rational, digits: i32) -> [Rational; 2] {
        let up = scale.ceil_to_digits(digits);
        let down = scale.floor_to_digits(digits);
        match self {
            Self::Rates => [up, down],
            Self::Deadlines => [down, up],
        }
    }

    /// No scale is easier: no traffic at all, or the longest deadlines that a file can have.
    fn easiest(self) -> Rational {
        match self {
            Self::Rates => Rational::ZERO,
            Self::Deadlines => limits::DEADLINE.into(),
        }
    }
}

struct Scaler<'a> {
    network: &'a Network,
    resources: Resources,
    /// Those that are scaled.
    flows: Vec<FlowId>,
    prober: Prober<'a>,
}

impl Scaler<'_> {
    fn scaled(&self, quantity: Quantity, scale: &Rational) -> Network {
        let mut scaled = self.network.clone();
        for &id in &self.flows {
            let flow = &mut scaled.flows[id];
            match quantity {
                Quantity::Rates => flow.source.rate = &flow.source.rate * scale,
                Quantity::Deadlines => flow.deadline = scaled_deadline(self.network, id, scale),
            }
        }
        scaled
    }

    /// Nothing is, once the time is up.
    fn is_refuted(&self, quantity: Quantity, scale: &Rational) -> bool {
        let stop = &self.prober.control.stop;
        !stop.is_due()
            && !proofs::quick_until(&self.scaled(quantity, scale), &self.resources, stop).is_empty()
    }

    /// No scale above `ceiling` has a plan.
    fn rates(&self, ceiling: Rational) -> Reach {
        if !ceiling.is_positive() {
            return Reach::default();
        }
        let millionth = &ceiling / Rational::from(1_000_000);
        let tiny = millionth.min(Rational::ratio(1, 1000)).floor_to_digits(1);
        self.reach(Quantity::Rates, tiny, ceiling)
    }

    fn deadlines(&self) -> Reach {
        // A flow needs a slot a hop, and under any schedule that keeps up, no more than a frame a
        // hop.
        let mut floor = Rational::ZERO;
        let hops = least_hops(self.network);
        for &id in &self.flows {
            floor = floor.max(Rational::ratio(hops[id], self.network.flows[id].deadline));
        }
        let frame_a_hop = &floor * Rational::from(self.network.frame.longest() + 1);
        let ample = frame_a_hop.max(Rational::ONE).ceil_to_digits(1);
        let mut reach = self.reach(Quantity::Deadlines, ample, floor.clone());
        if let Some(refuted) = &reach.limit
            && *refuted != floor
        {
            reach.limit = next_deadline_scale(self.network, &self.flows, refuted);
        }
        reach
    }

    /// Between a scale that is as `easy` as mostly matters, and a `bound` beyond which nothing has
    /// a plan.
    fn reach(&self, quantity: Quantity, mut easy: Rational, mut bound: Rational) -> Reach {
        let mut easings = 0;
        while self.is_refuted(quantity, &easy) {
            if self.is_refuted(quantity, &quantity.easiest()) {
                return Reach::default();
            }
            if easings == EASINGS {
                return Reach {
                    found: None,
                    limit: Some(easy),
                };
            }
            easings += 1;
            bound = easy;
            easy = quantity.eased(&bound, 1000);
        }
        let open = self.unrefuted(quantity, easy.clone(), bound);
        Reach {
            found: self.furthest_plan(quantity, easy, open.holds),
            limit: Some(open.fails),
        }
    }

    /// The furthest scale that the quick proofs leave open, and the nearest that is out of reach.
    fn unrefuted(&self, quantity: Quantity, easy: Rational, bound: Rational) -> Bracket<Rational> {
        if !self.is_refuted(quantity, &bound) {
            return Bracket {
                holds: bound.clone(),
                fails: bound,
            };
        }
        let between = |Bracket { holds, fails }: &Bracket<Rational>| {
            let middle = (holds + fails) / Rational::from(2);
            let is_inside = |scale: &Rational| {
                quantity.is_harder(scale, holds) && quantity.is_harder(fails, scale)
            };
            quantity
                .roundings(&middle, DIGITS + 1)
                .into_iter()
                .find(is_inside)
        };
        let mut bracket = Bracket {
            holds: easy,
            fails: bound,
        };
        bracket.bisect(between, |scale| {
            if self.prober.control.stop.is_due() {
                Trial::Abandoned
            } else if self.is_refuted(quantity, &scale) {
                Trial::Fails(scale)
            } else {
                Trial::Holds(scale)
            }
        });
        bracket
    }

    fn furthest_plan(
        &self,
        quantity: Quantity,
        easy: Rational,
        hard: Rational,
    ) -> Option<Rational> {
        let start = self.first_plan(quantity, easy)?;
        let scaled = |scale: &Rational| self.scaled(quantity, scale);
        match self
            .prober
            .hardest([start.clone(), hard], DIGITS, FAILURES, scaled)
        {
            Some(further) if quantity.is_harder(&further.scale, &start) => Some(further.scale),
            _ => Some(start),
        }
    }

    /// Probes leave out the last resort of `plan`, which the file as it is may need.
    fn has_plan_by_backtracking(&self) -> bool {
        let Prober {
            seed,
            steps,
            control,
            ..
        } = self.prober;
        backtracking::find(
            self.network,
            seed,
            steps.saturating_mul(PROBE),
            &control.stop,
        )
        .is_some()
    }

    /// A scale with a plan: the file as it is, one of a few ever easier ones, or else `easy`.
    fn first_plan(&self, quantity: Quantity, easy: Rational) -> Option<Rational> {
        const SEARCHES: usize = 3;
        const SCALES: usize = 64;
        let has_plan = |scale: &Rational| self.prober.plan(&self.scaled(quantity, scale)).is_ok();
        let mut scale = Rational::ONE;
        let mut searches = 0;
        for _ in 0..SCALES {
            if !self.is_refuted(quantity, &scale) {
                if has_plan(&scale) || (scale == Rational::ONE && self.has_plan_by_backtracking()) {
                    return Some(scale);
                }
                searches += 1;
            }
            if searches == SEARCHES {
                break;
            }
            scale = quantity.eased(&scale, 4);
        }
        has_plan(&easy).then_some(easy)
    }
}
