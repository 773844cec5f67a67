//! The Lagrangian relaxation of (43). Each flow has a price for a slot of its deadline, and each
//! link then chooses its period by itself.

use super::program::Program;
use crate::model::{Flow, LinkId, Stop};

const ROUNDS: usize = 150;
/// A flow's price stays between these, so that it can neither vanish nor overflow.
const LEAST_PRICE: f64 = 1e-40;
const GREATEST_PRICE: f64 = 1e6;
/// Covers the rounding of floating-point sums, so that a bound is never too high.
const TOLERANCE: f64 = 1e-9;

pub struct Prices {
    /// The summed prices of each link's flows.
    pub of_link: Vec<f64>,
    /// The period that each link would choose at its price, if periods need not be whole.
    pub real_periods: Vec<f64>,
    /// Periods that meet the deadlines have a total of at least this plus their links' regrets.
    /// That is true at any prices, and at poor ones this is negative.
    pub lower_bound: f64,
}

impl Prices {
    /// Raises the price of each flow that is over its deadline, and lowers the rest, [`ROUNDS`]
    /// times or until the run is stopped. A round costs two passes over the routes.
    pub fn new(program: &Program, stop: &Stop) -> Self {
        let flows = &program.network.flows;
        // The price at which a flow by itself would share its deadline evenly among its hops.
        let price_alone = |flow: &Flow| (flow.route.len() as f64 / flow.deadline as f64).powi(2);
        let mut of_flow: Vec<f64> = flows.iter().map(price_alone).collect();
        let mut prices = Self {
            of_link: vec![0.0; program.periods.len()],
            real_periods: vec![0.0; program.periods.len()],
            lower_bound: 0.0,
        };
        prices.choose_periods(program, &of_flow);
        for _ in 0..ROUNDS {
            if stop.is_due() {
                break;
            }
            for (price, flow) in of_flow.iter_mut().zip(flows) {
                let delay: f64 = flow
                    .route
                    .iter()
                    .map(|&link| prices.real_periods[link])
                    .sum();
                let used = delay / flow.deadline as f64;
                *price = (*price * used * used * used).clamp(LEAST_PRICE, GREATEST_PRICE);
            }
            prices.choose_periods(program, &of_flow);
        }
        prices.lower_bound = prices.lagrangian_bound(program, &of_flow);
        prices
    }

    /// `1 / period + price × period` is least at a period of `1 / √price`.
    fn choose_periods(&mut self, program: &Program, of_flow: &[f64]) {
        for &link in &program.links {
            let price: f64 = program.hops[link].iter().map(|hop| of_flow[hop.flow]).sum();
            let longest = program.longest[link] as f64;
            self.of_link[link] = price;
            self.real_periods[link] = (1.0 / price.sqrt()).clamp(1.0, longest);
        }
    }

    /// The least that the links can cost, less what the flows' whole deadlines are worth.
    fn lagrangian_bound(&self, program: &Program, of_flow: &[f64]) -> f64 {
        let costs: f64 = program
            .links
            .iter()
            .map(|&link| self.least_cost(link))
            .sum();
        let mut worth = 0.0;
        for (price, flow) in of_flow.iter().zip(&program.network.flows) {
            worth += price * flow.deadline as f64;
        }
        costs - worth - TOLERANCE * (1.0 + worth)
    }

    /// What a period costs, over the least that any period of this link costs.
    pub fn regret(&self, link: LinkId, period: u64) -> f64 {
        self.cost(link, period) - self.least_cost(link)
    }

    fn cost(&self, link: LinkId, period: u64) -> f64 {
        1.0 / period as f64 + self.of_link[link] * period as f64
    }

    /// The cost is convex, so the best whole period is next to the real one.
    fn least_cost(&self, link: LinkId) -> f64 {
        let real = self.real_periods[link];
        let below = self.cost(link, real.floor() as u64);
        let above = self.cost(link, real.ceil() as u64);
        below.min(above)
    }
}
