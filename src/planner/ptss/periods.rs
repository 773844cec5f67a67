//! Program (43): a period for each link, with the least `Σ 1/period` under the conditions (42).
//!
//! The objective is convex, so prices on the flows' deadlines give the real-valued optimum and a
//! lower bound. Rounding and exchanges make it whole, and on small networks branch and bound then
//! proves or mends it.

use std::collections::BinaryHeap;

use crate::model::bisect::first_true;
use crate::model::{Hop, LinkId, Network, Rational, Reason, Stop};

const PRICING_ROUNDS: usize = 150;
/// Looks at a flow's slack, for the exchanges and for branch and bound each.
const STEPS: usize = 400_000;
const MOST_LINKS_TO_BRANCH_ON: usize = 40;
/// Covers the rounding of floating-point sums, so that a bound is never too high.
const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Periods {
    /// Each link that carries a flow, with its period, shortest period first.
    pub by_link: Vec<(LinkId, u64)>,
    /// `Σ 1/period`.
    pub total: Rational,
    /// No choice of periods has a smaller total.
    pub lower_bound: f64,
    pub proved_optimal: bool,
}

struct Program<'a> {
    network: &'a Network,
    links: Vec<LinkId>,
    hops: Vec<Vec<Hop>>,
    /// The longest period that each link's capacity, flows and frame allow.
    longest: Vec<u64>,
    /// The summed prices of each link's flows.
    prices: Vec<f64>,
    periods: Vec<u64>,
    /// Each flow's deadline minus the periods on its route.
    slack: Vec<i64>,
    steps: usize,
}

/// Solves (43). Fails where a link cannot carry its load, or a route its deadline, even with
/// periods of 1.
pub fn initial_periods(network: &Network, stop: &Stop) -> Result<Periods, Reason> {
    let mut program = Program::new(network)?;
    let lower_bound = program.price(stop);
    program.round();
    program.exchange();
    let proved_optimal = program
        .links
        .iter()
        .all(|&link| program.periods[link] == program.longest[link])
        || program.branch(lower_bound);

    let mut by_link: Vec<_> = program
        .links
        .iter()
        .map(|&link| (link, program.periods[link]))
        .collect();
    by_link.sort_by_key(|&(link, period)| (period, link));
    let total: Rational = by_link
        .chunk_by(|one, other| one.1 == other.1)
        .map(|same| Rational::ratio(same.len(), same[0].1))
        .sum();
    let lower_bound = if proved_optimal {
        total.to_f64()
    } else {
        lower_bound
    };
    Ok(Periods {
        by_link,
        total,
        lower_bound,
        proved_optimal,
    })
}

impl<'a> Program<'a> {
    fn new(network: &'a Network) -> Result<Self, Reason> {
        let (links, hops, loads) = (
            network.used_links(),
            network.hops_by_link(),
            network.loads(),
        );
        let (gaps, mut longest) = (network.allowed_gaps(), vec![0; network.links.len()]);
        for &link in &links {
            let capacity = network.usable_capacity(link);
            let most = (&capacity / &loads[link])
                .floor_u64()
                .min(gaps[link].unwrap_or(0))
                .min(network.frame.longest() as u64);
            let width = |hop: &Hop, period: u64| {
                (&network.flows[hop.flow].rate * Rational::from(period)).ceil()
            };
            let fits = |period: u64| {
                hops[link]
                    .iter()
                    .map(|hop| width(hop, period))
                    .sum::<Rational>()
                    <= capacity
            };
            longest[link] = if network.whole_packets {
                first_true(1..most + 1, |period| !fits(period)) - 1
            } else {
                most
            };
            if longest[link] == 0 {
                let message = format!(
                    "PTSS stopped at the periods: none serves the flows of {}",
                    network.link_name(link)
                );
                return Err(Reason::new("ptss-periods", message).at_links([link]));
            }
        }
        let slack = network
            .flows
            .iter()
            .map(|flow| flow.deadline as i64)
            .collect();
        Ok(Self {
            network,
            links,
            hops,
            prices: vec![0.0; longest.len()],
            periods: vec![0; longest.len()],
            longest,
            slack,
            steps: 0,
        })
    }

    fn real_period(&self, link: LinkId) -> f64 {
        (1.0 / self.prices[link].sqrt()).clamp(1.0, self.longest[link] as f64)
    }

    /// What a period adds to the priced objective, over the least that any period of this link
    /// adds.
    fn regret(&self, link: LinkId, period: u64) -> f64 {
        self.priced(link, period) - self.least_priced(link)
    }

    fn priced(&self, link: LinkId, period: u64) -> f64 {
        1.0 / period as f64 + self.prices[link] * period as f64
    }

    fn least_priced(&self, link: LinkId) -> f64 {
        let real = self.real_period(link);
        self.priced(link, real.floor() as u64)
            .min(self.priced(link, real.ceil() as u64))
    }

    /// Raises the price of each flow that is over its deadline, and lowers the rest. Returns the
    /// Lagrangian bound.
    fn price(&mut self, stop: &Stop) -> f64 {
        let flows = &self.network.flows;
        let mut of_flow: Vec<f64> = flows
            .iter()
            .map(|flow| (flow.route.len() as f64 / flow.deadline as f64).powi(2))
            .collect();
        let mut real = vec![0.0; self.prices.len()];
        for round in 0..=PRICING_ROUNDS {
            for &link in &self.links {
                self.prices[link] = self.hops[link].iter().map(|hop| of_flow[hop.flow]).sum();
                real[link] = self.real_period(link);
            }
            if round == PRICING_ROUNDS || stop.is_due() {
                break;
            }
            for (price, flow) in of_flow.iter_mut().zip(flows) {
                let used =
                    flow.route.iter().map(|&link| real[link]).sum::<f64>() / flow.deadline as f64;
                *price = (*price * used * used * used).clamp(1e-40, 1e6);
            }
        }
        let paid: f64 = of_flow
            .iter()
            .zip(flows)
            .map(|(price, flow)| price * flow.deadline as f64)
            .sum();
        (self
            .links
            .iter()
            .map(|&link| self.least_priced(link))
            .sum::<f64>()
            - paid
            - TOLERANCE * (1.0 + paid))
            .max(0.0)
    }

    fn set(&mut self, link: LinkId, period: u64) {
        let growth = period as i64 - std::mem::replace(&mut self.periods[link], period) as i64;
        self.hops[link]
            .iter()
            .for_each(|hop| self.slack[hop.flow] -= growth);
        self.steps += self.hops[link].len();
    }

    fn can_grow(&mut self, link: LinkId) -> bool {
        self.steps += self.hops[link].len();
        self.periods[link] < self.longest[link]
            && self.hops[link].iter().all(|hop| self.slack[hop.flow] > 0)
    }

    /// What growing a period by one saves.
    fn gain(&self, link: LinkId) -> f64 {
        1.0 / (self.periods[link] * (self.periods[link] + 1)) as f64
    }

    /// Rounds down, mends any flow that is still over, and spends the slack where it saves most for
    /// its price.
    fn round(&mut self) {
        let links = self.links.clone();
        links
            .iter()
            .for_each(|&link| self.set(link, self.real_period(link) as u64));
        for (flow, route) in self
            .network
            .flows
            .iter()
            .map(|flow| &flow.route)
            .enumerate()
        {
            while let Some(&link) = route
                .iter()
                .max_by_key(|&&link| self.periods[link])
                .filter(|_| self.slack[flow] < 0)
            {
                self.set(link, self.periods[link] - 1);
            }
        }
        // Positive floats order as their bits do.
        let entry = |program: &Self, link: LinkId| {
            ((program.gain(link) / program.prices[link]).to_bits(), link)
        };
        let mut queue: BinaryHeap<_> = links.iter().map(|&link| entry(self, link)).collect();
        while let Some((_, link)) = queue.pop() {
            if self.can_grow(link) {
                self.set(link, self.periods[link] + 1);
                queue.push(entry(self, link));
            }
        }
    }

    /// Shortens one period wherever that lets others on its flows' routes grow by more.
    fn exchange(&mut self) {
        self.steps = 0;
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for link in self.links.clone() {
                if self.steps > STEPS {
                    return;
                }
                improved |= self.periods[link] > 1 && self.try_shortening(link);
            }
        }
    }

    fn try_shortening(&mut self, link: LinkId) -> bool {
        let tight = self.hops[link]
            .iter()
            .filter(|hop| self.slack[hop.flow] == 0);
        let mut others: Vec<LinkId> = tight
            .flat_map(|hop| &self.network.flows[hop.flow].route)
            .copied()
            .filter(|&other| other != link)
            .collect();
        others.sort_by_key(|&other| (self.periods[other], other));
        others.dedup();
        self.set(link, self.periods[link] - 1);
        let mut saved = -self.gain(link);
        others.retain(|&other| {
            let grows = self.can_grow(other);
            if grows {
                saved += self.gain(other);
                self.set(other, self.periods[other] + 1);
            }
            grows
        });
        if saved <= f64::EPSILON {
            others
                .into_iter()
                .for_each(|other| self.set(other, self.periods[other] - 1));
            self.set(link, self.periods[link] + 1);
        }
        saved > f64::EPSILON
    }

    /// Tries all periods whose regrets fit between the bound and the best total. Returns whether it
    /// finished.
    fn branch(&mut self, lower_bound: f64) -> bool {
        if self.links.len() > MOST_LINKS_TO_BRANCH_ON {
            return false;
        }
        let mut best = (self.total(), self.periods.clone());
        self.links
            .clone()
            .into_iter()
            .for_each(|link| self.set(link, 1));
        self.steps = 0;
        self.descend(0, lower_bound, &mut best);
        self.periods = best.1;
        self.steps <= STEPS
    }

    fn descend(&mut self, depth: usize, bound: f64, best: &mut (f64, Vec<u64>)) {
        let Some(&link) = self.links.get(depth) else {
            if self.total() < best.0 {
                *best = (self.total(), self.periods.clone());
            }
            return;
        };
        let room = self.hops[link]
            .iter()
            .map(|hop| self.slack[hop.flow] as u64 + 1)
            .fold(self.longest[link], u64::min);
        for period in (1..=room).rev() {
            self.steps += 1;
            let bound = bound + self.regret(link, period);
            if self.steps > STEPS {
                break;
            } else if bound <= best.0 {
                self.set(link, period);
                self.descend(depth + 1, bound, best);
            }
        }
        self.set(link, 1);
    }

    fn total(&self) -> f64 {
        self.links
            .iter()
            .map(|&link| 1.0 / self.periods[link] as f64)
            .sum()
    }
}
