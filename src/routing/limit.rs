//! A lower bound on the busiest clique's share of the slots, whatever the routes.
//!
//! Give the cliques any prices. The flows cost at least their cheapest paths, so the cliques' mean
//! share, weighted by the prices, is at least that cost over the summed prices. Floating point only
//! chooses the prices: the sum is exact.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::{Cut, PathFinder};
use crate::model::{CliqueId, Conflicts, FlowId, LinkId, Network, Rational, Route, Stop};

/// The price of the dearest clique.
const TOP_PRICE: f64 = 4096.0;
const MOST_ROUNDS: usize = 1500;
/// The search for prices ends once its bound is this near to a load that split flows reach.
const NEAR_ENOUGH: f64 = 0.997;
/// Once the time is up, only so many flows are priced. Leaving others out only weakens the bound.
const LATE_FLOWS: usize = 256;
/// Prices of 0 or 1 are tried on up to so many of the dearest cliques.
const MOST_NAMED: usize = 6;
/// They are easier to explain, and so may give this much less.
const PLAIN_LOSS: f64 = 1e-3;
/// What the fastest link costs where capacities have no small common multiple, and the most that
/// any link does. Costs are rounded down, which only weakens the bound.
const FASTEST_COST: u64 = 1 << 16;
const HIGHEST_COST: u64 = 1 << 36;

/// What the flows put on each link that they cross.
pub struct Traffic<'a> {
    pub network: &'a Network,
    /// By flow: it takes at least `weight × cost` of the slots of a link.
    pub weights: Vec<Rational>,
    /// By flow: its table in `costs`.
    pub kinds: Vec<usize>,
    /// Tables by link. `None` where the link is of no use.
    pub costs: Vec<Vec<Option<u64>>>,
}

/// Traffic, with what it takes to price it.
struct Market<'a> {
    traffic: &'a Traffic<'a>,
    conflicts: Conflicts,
    finder: PathFinder,
    stop: &'a Stop,
}

/// What some prices prove.
struct Bound {
    /// The cliques that have a price, the dearest first.
    cliques: Vec<CliqueId>,
    need: Rational,
    flows: Vec<FlowId>,
}

/// A flow's cheapest path, and the work to find it.
#[derive(Default)]
struct Way {
    cost: u64,
    route: Route,
    steps: u64,
}

impl<'a> Traffic<'a> {
    /// Under slices, a flow takes `rate / capacity` of a link's slots. `rates` are by flow.
    pub fn of_slices(network: &'a Network, rates: &[Rational]) -> Self {
        let mut slowness = Vec::new();
        for link in network.link_ids() {
            // A link of less than a whole packet is of no use, so any cost is low enough.
            let mut capacity = network.usable_capacity(link);
            if capacity.is_zero() {
                capacity = Rational::ONE;
            }
            slowness.push(Rational::ONE / capacity);
        }
        let unit = unit_of_cost(&slowness);
        let cost = |slowness: &Rational| Some((slowness / &unit).floor_u64().min(HIGHEST_COST));
        Self {
            network,
            weights: rates.iter().map(|rate| rate * &unit).collect(),
            kinds: vec![0; rates.len()],
            costs: vec![slowness.iter().map(cost).collect()],
        }
    }

    /// The best cut that about `steps` of path finding give. `None` as soon as it is clear that no
    /// cut needs more than `room`. Assumes that each flow has a path.
    pub fn cut_over(&self, room: &Rational, steps: u64, stop: &Stop) -> Option<Cut> {
        let network = self.network;
        let market = Market {
            traffic: self,
            conflicts: Conflicts::among_enabled(network),
            finder: PathFinder::new(network),
            stop,
        };
        let prices = market.good_prices(room.to_f64(), steps)?;
        let mut weighted = market.bound_at(&prices);
        if weighted.need.is_zero() {
            // The time ran out before any flow that pays these prices was priced.
            weighted = market.bound_at(&vec![1; prices.len()]);
        }
        let mut to_match = weighted.need.to_f64();
        if room.is_positive() {
            to_match *= 1.0 - PLAIN_LOSS;
        }
        let best = match market.plain_bound(&weighted.cliques) {
            Some(plain) if plain.need.to_f64() >= to_match && plain.need > *room => plain,
            _ => weighted,
        };
        if best.need <= *room {
            return None;
        }
        Some(Cut::new(
            network,
            &market.conflicts,
            &best.cliques,
            best.need,
            best.flows,
        ))
    }
}

/// A share of the slots of which each of these is a whole multiple, or nearly.
fn unit_of_cost(slowness: &[Rational]) -> Rational {
    let mut distinct: Vec<&Rational> = slowness.iter().collect();
    distinct.sort_unstable();
    distinct.dedup();
    let Some(&least) = distinct.first() else {
        return Rational::ONE;
    };
    let mut unit = least.clone();
    for &value in &distinct {
        let parts = u64::try_from((value / &unit).denominator()).unwrap_or(u64::MAX);
        unit = unit / Rational::from(parts);
        if least / &unit > FASTEST_COST.into() {
            return least / Rational::from(FASTEST_COST);
        }
    }
    unit
}

impl Market<'_> {
    /// Shifts a shrinking part of each flow to its cheapest path, under prices that rise ever more
    /// steeply with the loads (Frank and Wolfe's method). `None` if the split flows fit in `room`.
    fn good_prices(&self, room: f64, mut steps: u64) -> Option<Vec<u64>> {
        let traffic = self.traffic;
        let weights: Vec<f64> = traffic.weights.iter().map(Rational::to_f64).collect();
        let members: usize = self.conflicts.cliques().map(<[LinkId]>::len).sum();
        let mut prices = vec![1; self.conflicts.clique_ids().len()];
        let mut link_loads = vec![0.0; traffic.network.links.len()];
        let mut best_bound = 0.0;
        let mut best_prices = prices.clone();
        for round in 0..MOST_ROUNDS {
            let shifted = 2.0 / (round as f64 + 2.0);
            for load in &mut link_loads {
                *load *= 1.0 - shifted;
            }
            let mut paid = 0.0;
            for (flow, way) in self.cheapest_ways(&prices).into_iter().enumerate() {
                paid += weights[flow] * way.cost as f64;
                steps = steps.saturating_sub(way.steps);
                for link in way.route {
                    let cost = traffic.costs[traffic.kinds[flow]][link].unwrap_or(0);
                    link_loads[link] += shifted * weights[flow] * cost as f64;
                }
            }
            steps = steps.saturating_sub(members as u64);
            let bound = paid / prices.iter().sum::<u64>() as f64;
            if bound > best_bound {
                best_bound = bound;
                best_prices.clone_from(&prices);
            }

            let load_of = |links: &[LinkId]| links.iter().map(|&link| link_loads[link]).sum();
            let loads: Vec<f64> = self.conflicts.cliques().map(load_of).collect();
            let peak = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            if peak < room * (1.0 - 1e-9) {
                return None;
            }
            // A cut that is over the room is still improved, so that it names the true bottleneck.
            let is_settled = best_bound > peak * NEAR_ENOUGH && best_bound > room;
            if is_settled || (steps == 0 && round > 1) || self.stop.is_due() {
                break;
            }
            let steepness = 6.0 + 4.0 * (round as f64).sqrt();
            for (price, load) in prices.iter_mut().zip(loads) {
                *price = (TOP_PRICE * libm::exp(steepness * (load / peak - 1.0))) as u64;
            }
        }
        Some(best_prices)
    }

    /// The best that a price of 1 on the first few of these cliques proves.
    fn plain_bound(&self, dearest: &[CliqueId]) -> Option<Bound> {
        let mut prices = vec![0; self.conflicts.clique_ids().len()];
        let mut best: Option<Bound> = None;
        for &clique in dearest.iter().take(MOST_NAMED) {
            if self.stop.is_due() {
                break;
            }
            prices[clique] = 1;
            let bound = self.bound_at(&prices);
            if best.as_ref().is_none_or(|best| bound.need > best.need) {
                best = Some(bound);
            }
        }
        best
    }

    fn bound_at(&self, prices: &[u64]) -> Bound {
        let mut paid = Vec::new();
        for (flow, way) in self
            .traffic
            .network
            .flow_ids()
            .zip(self.cheapest_ways(prices))
        {
            if way.cost > 0 {
                paid.push((&self.traffic.weights[flow] * Rational::from(way.cost), flow));
            }
        }
        paid.sort_by(|one, other| other.0.cmp(&one.0));
        let mut cliques: Vec<CliqueId> = self.conflicts.clique_ids().collect();
        cliques.retain(|&clique| prices[clique] > 0);
        cliques.sort_by_key(|&clique| Reverse(prices[clique]));
        let total: Rational = paid.iter().map(|(cost, _)| cost).sum();
        Bound {
            cliques,
            need: total / Rational::from(prices.iter().sum::<u64>().max(1)),
            flows: paid.into_iter().map(|(_, flow)| flow).collect(),
        }
    }

    fn cheapest_ways(&self, prices: &[u64]) -> Vec<Way> {
        let network = self.traffic.network;
        let price_of = |link| {
            let cliques = self.conflicts.cliques_of(link);
            cliques.iter().map(|&clique| prices[clique]).sum()
        };
        let link_prices: Vec<u64> = network.link_ids().map(price_of).collect();
        let way = |finder: &mut PathFinder, id: usize| {
            let flow = &network.flows[id];
            let costs = &self.traffic.costs[self.traffic.kinds[id]];
            let cost = |link: LinkId| Some(costs[link]?.saturating_mul(link_prices[link]));
            if !network.is_free_to_route(flow) {
                let costs = flow.route.iter().filter_map(|&link| cost(link));
                return Way {
                    cost: costs.fold(0, u64::saturating_add),
                    route: flow.route.clone(),
                    steps: flow.route.len() as u64,
                };
            }
            if id >= LATE_FLOWS && self.stop.is_due() {
                return Way::default();
            }
            finder.steps = 0;
            let ends = flow.ends;
            let (cost, route) = finder.cheapest(ends, cost).unwrap_or_default();
            Way {
                cost,
                route,
                steps: finder.steps,
            }
        };
        (0..network.flows.len())
            .into_par_iter()
            .with_min_len(256)
            .map_init(|| self.finder.clone(), way)
            .collect()
    }
}
