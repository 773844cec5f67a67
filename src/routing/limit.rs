//! A lower bound on the busiest node's share of the slots, whatever the routes.
//!
//! Give the nodes any prices. The flows cost at least their cheapest paths, so the nodes' mean
//! share, weighted by the prices, is at least that cost over the summed prices. Floating point only
//! chooses the prices: the sum is exact.

use rayon::prelude::*;

use super::PathFinder;
use crate::model::{FlowId, LinkId, Network, NodeId, Rational, Route, Stop};

/// The price of the dearest node.
const TOP_PRICE: f64 = 4096.0;
const MOST_ROUNDS: usize = 400;
/// Prices of 0 or 1 are tried on up to so many of the dearest nodes.
const MOST_NAMED: usize = 6;
/// They are easier to explain, and so may give this much less.
const PLAIN_LOSS: f64 = 1e-3;

/// What the flows put on the nodes of each link that they cross.
pub struct Traffic<'a> {
    pub network: &'a Network,
    /// By flow: it takes at least `weight × cost` of the slots of a link.
    pub weights: Vec<Rational>,
    /// By flow: its table in `costs`.
    pub kinds: Vec<usize>,
    /// Tables by link. `None` where the link is of no use.
    pub costs: Vec<Vec<Option<u64>>>,
}

pub struct Limit {
    /// The nodes that have a price, the dearest first.
    pub prices: Vec<(NodeId, u64)>,
    /// One of them needs at least this share of the slots.
    pub need: Rational,
    /// The flows that cannot avoid them, those that cost most first.
    pub flows: Vec<FlowId>,
}

impl Limit {
    pub fn is_plain(&self) -> bool {
        self.prices
            .iter()
            .all(|&(_, price)| price == self.prices[0].1)
    }
}

impl Traffic<'_> {
    /// The best limit that about `steps` of path finding give. Assumes that each flow has a path,
    /// and that a node has one active link at a time.
    pub fn limit(&self, steps: u64, stop: &Stop) -> Limit {
        let finder = PathFinder::new(self.network);
        let mut best = self.limit_at(&finder, &self.good_prices(&finder, steps, stop));
        let dearest = best.prices.clone();
        let to_match = best.need.to_f64() * (1.0 - PLAIN_LOSS);
        let mut prices = vec![0; self.network.nodes.len()];
        for &(node, _) in dearest.iter().take(MOST_NAMED) {
            if stop.is_due() {
                break;
            }
            prices[node] = 1;
            let plain = self.limit_at(&finder, &prices);
            if plain.need > best.need
                || (!best.is_plain()
                    && plain.need.to_f64() > to_match
                    && plain.need > Rational::ONE)
            {
                best = plain;
            }
        }
        best
    }

    /// Shifts a shrinking part of each flow to its cheapest path, under prices that rise ever more
    /// steeply with the loads (Frank and Wolfe's method).
    fn good_prices(&self, finder: &PathFinder, mut steps: u64, stop: &Stop) -> Vec<u64> {
        let weights: Vec<f64> = self.weights.iter().map(Rational::to_f64).collect();
        let mut prices = vec![1; self.network.nodes.len()];
        let mut loads = vec![0.0; prices.len()];
        let mut best = (0.0, prices.clone());
        for round in 0..MOST_ROUNDS {
            let step = 2.0 / (round as f64 + 2.0);
            for load in &mut loads {
                *load *= 1.0 - step;
            }
            let mut paid = 0.0;
            for (flow, way) in self.cheapest_ways(finder, &prices).into_iter().enumerate() {
                paid += weights[flow] * way.cost as f64;
                steps = steps.saturating_sub(way.steps);
                for link in way.route {
                    let share =
                        weights[flow] * self.costs[self.kinds[flow]][link].unwrap_or(0) as f64;
                    for end in self.network.links[link].ends() {
                        loads[end] += step * share;
                    }
                }
            }
            let bound = paid / prices.iter().sum::<u64>() as f64;
            if bound > best.0 {
                best = (bound, prices.clone());
            }
            let peak = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            if steps == 0 || bound > peak * 0.998 || stop.is_due() {
                break;
            }
            let steepness = 6.0 + 4.0 * (round as f64).sqrt();
            for (price, load) in prices.iter_mut().zip(&loads) {
                *price = (TOP_PRICE * libm::exp(steepness * (load / peak - 1.0))) as u64;
            }
        }
        best.1
    }

    fn limit_at(&self, finder: &PathFinder, prices: &[u64]) -> Limit {
        let mut paid = Vec::new();
        for (flow, way) in self
            .network
            .flow_ids()
            .zip(self.cheapest_ways(finder, prices))
        {
            if way.cost > 0 {
                paid.push((&self.weights[flow] * Rational::from(way.cost), flow));
            }
        }
        paid.sort_by(|one, other| other.0.cmp(&one.0));
        let mut priced: Vec<(NodeId, u64)> = self
            .network
            .node_ids()
            .zip(prices.iter().copied())
            .collect();
        priced.retain(|&(_, price)| price > 0);
        priced.sort_by_key(|&(_, price)| std::cmp::Reverse(price));
        let total: Rational = paid.iter().map(|(cost, _)| cost).sum();
        Limit {
            prices: priced,
            need: total / Rational::from(prices.iter().sum::<u64>().max(1)),
            flows: paid.into_iter().map(|(_, flow)| flow).collect(),
        }
    }

    fn cheapest_ways(&self, finder: &PathFinder, prices: &[u64]) -> Vec<Way> {
        let network = self.network;
        let way = |finder: &mut PathFinder, id: usize| {
            let flow = &network.flows[id];
            let cost = |link: LinkId| {
                let [from, to] = network.links[link].ends();
                Some(self.costs[self.kinds[id]][link]?.saturating_mul(prices[from] + prices[to]))
            };
            if !network.is_free_to_route(flow) {
                let cost = flow
                    .route
                    .iter()
                    .filter_map(|&link| cost(link))
                    .fold(0, u64::saturating_add);
                return Way {
                    cost,
                    route: flow.route.clone(),
                    steps: flow.route.len() as u64,
                };
            }
            finder.steps = 0;
            let (cost, route) = finder
                .cheapest(network.flow_ends(flow), cost)
                .unwrap_or_default();
            Way {
                cost,
                route,
                steps: finder.steps,
            }
        };
        (0..network.flows.len())
            .into_par_iter()
            .with_min_len(256)
            .map_init(|| finder.clone(), way)
            .collect()
    }
}

struct Way {
    cost: u64,
    route: Route,
    steps: u64,
}
