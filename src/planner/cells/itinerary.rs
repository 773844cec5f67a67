//! A route with its tries, chosen together under prices.

use super::problem::Problem;
use crate::model::{FlowId, LinkId, Route};
use crate::queues::cells::reliability;
use crate::routing::{Footprint, PathFinder};

/// A loss within this share of the budget is too close for floating point, and is checked exactly.
const TOLERANCE: f64 = 1e-9;
/// The search for paths takes whole numbers, so costs are multiplied by this.
const COST_PARTS: f64 = 1e6;
/// If a path cannot be made reliable enough, the price of the loss budget rises up to so many
/// times.
const RAISES: usize = 5;

#[derive(Debug, PartialEq)]
pub struct Itinerary {
    pub route: Route,
    /// By hop.
    pub tries: Vec<u32>,
    /// The cells of one trip.
    pub length: usize,
    pub footprint: Footprint,
}

impl Itinerary {
    pub fn new(problem: &Problem, route: Route, tries: Vec<u32>) -> Self {
        let amounts = route
            .iter()
            .zip(&tries)
            .map(|(&link, &tries)| (link, f64::from(tries)));
        Self {
            footprint: Footprint::new(problem.conflicts, amounts),
            length: tries.iter().sum::<u32>() as usize,
            route,
            tries,
        }
    }

    /// A cheap one that meets the flow's reliability, where a try of a link has this `price`, and
    /// the whole loss budget has `budget_price`. It mostly takes one search for a path.
    pub fn find(
        problem: &Problem,
        flow: FlowId,
        finder: &mut PathFinder,
        price: impl Fn(LinkId) -> f64,
        mut budget_price: f64,
    ) -> Option<Self> {
        let spec = &problem.specs[flow];
        if !spec.is_free_to_route {
            return Self::on_route(
                problem,
                flow,
                problem.network.flows[flow].route.clone(),
                price,
            );
        }
        let budget = spec.loss_budget * (1.0 + TOLERANCE);
        for _ in 0..RAISES {
            let loss_price = budget_price / budget.max(f64::MIN_POSITIVE.sqrt());
            let cost = |link| hop_cost(problem.losses(link), budget, price(link), loss_price);
            let (_, route) = finder.cheapest(spec.ends, cost)?;
            if let Some(itinerary) = Self::on_route(problem, flow, route, &price) {
                return Some(itinerary);
            }
            budget_price *= 16.0;
        }
        None
    }

    /// `None` if no tries make this route reliable enough.
    pub fn on_route(
        problem: &Problem,
        flow: FlowId,
        route: Route,
        price: impl Fn(LinkId) -> f64,
    ) -> Option<Self> {
        let network = problem.network;
        let budget = problem.specs[flow].loss_budget;
        let hops: Vec<Hop> = route
            .iter()
            .map(|&link| Hop {
                losses: problem.losses(link),
                price: price(link),
            })
            .collect();
        let mut tries = cheapest_tries(&hops, budget * (1.0 + TOLERANCE))?;
        let is_close = total_loss(&hops, &tries) >= budget * (1.0 - TOLERANCE);
        if is_close
            && reliability(network, &route, &tries)
                < *network.required_reliability(&network.flows[flow])
        {
            tries = cheapest_tries(&hops, budget * (1.0 - TOLERANCE))?;
        }
        Some(Self::new(problem, route, tries))
    }
}

/// With the tries that cost least, counting their loss. `None` if the most tries lose too much.
fn hop_cost(losses: &[f64], budget: f64, price: f64, loss_price: f64) -> Option<u64> {
    let mut least = f64::INFINITY;
    for (index, &loss) in losses.iter().enumerate() {
        if loss <= budget {
            let cost = (index + 1) as f64 * price + loss * loss_price;
            if cost >= least {
                break;
            }
            least = cost;
        }
    }
    least
        .is_finite()
        .then(|| (least * COST_PARTS).min(1e15) as u64 + 1)
}

struct Hop<'a> {
    losses: &'a [f64],
    price: f64,
}

impl Hop<'_> {
    fn loss(&self, tries: u32) -> f64 {
        self.losses[tries as usize - 1]
    }

    /// What one more try saves. Nothing, if the radios make no more.
    fn saving(&self, tries: u32) -> f64 {
        self.losses
            .get(tries as usize)
            .map_or(0.0, |next| self.loss(tries) - next)
    }
}

fn total_loss(hops: &[Hop], tries: &[u32]) -> f64 {
    hops.iter()
        .zip(tries)
        .map(|(hop, &tries)| hop.loss(tries))
        .sum()
}

/// Adds tries where they buy most, and then takes back the dearest that are not needed. A saving
/// beyond what is still missing buys nothing.
fn cheapest_tries(hops: &[Hop], budget: f64) -> Option<Vec<u32>> {
    let mut tries = Vec::new();
    for hop in hops {
        tries.push(hop.losses.iter().position(|&loss| loss <= budget)? as u32 + 1);
    }
    while let excess = total_loss(hops, &tries) - budget
        && excess > 0.0
    {
        let value = |hop: usize| hops[hop].saving(tries[hop]).min(excess) / hops[hop].price;
        let best = (0..hops.len()).max_by(|&one, &other| value(one).total_cmp(&value(other)))?;
        if value(best) <= 0.0 {
            return None;
        }
        tries[best] += 1;
    }
    let mut dearest_first: Vec<usize> = (0..hops.len()).collect();
    dearest_first.sort_by(|&one, &other| hops[other].price.total_cmp(&hops[one].price));
    let mut spare = budget - total_loss(hops, &tries);
    for hop in dearest_first {
        while tries[hop] > 1 && hops[hop].saving(tries[hop] - 1) <= spare {
            tries[hop] -= 1;
            spare -= hops[hop].saving(tries[hop]);
        }
    }
    Some(tries)
}
