//! How to share the slots so that `Σ pressure / share` is least, and the lower bound on total slice
//! width that follows.
//!
//! Each clique of rivals has a price. A link then takes the share
//! `sqrt(pressure / its cliques' prices)`, and a clique's price rises while its shares add up to
//! more than 1. Any prices at all give a bound, by weak duality.

use std::ops::RangeInclusive;

use crate::model::demand::Demand;
use crate::model::{Conflicts, LinkId, Network, Rational};

/// Rounds of balancing for the bound, and the links that they may visit in all.
const BOUND_ROUNDS: RangeInclusive<usize> = 20..=200;
const BOUND_WORK: usize = 1_000_000;
/// A clique that is busier than this raises its price no faster.
const MOST_BUSY: f64 = 4.0;
/// Far more than the rounding error of the floating-point sums, so that the bound is never too
/// high.
const ALLOWANCE: f64 = 1e-9;

/// Shares of the slots, which approach the optimum as they are balanced. All tables are by link.
pub struct Sharing<'a> {
    conflicts: &'a Conflicts,
    /// Those in a clique.
    links: Vec<LinkId>,
    /// What a link's mean gap costs for each slot of it.
    pub pressures: Vec<f64>,
    least: Vec<f64>,
    clique_prices: Vec<f64>,
    prices: Vec<f64>,
}

impl<'a> Sharing<'a> {
    /// No link gets less than its `least` share.
    pub fn new(conflicts: &'a Conflicts, pressures: Vec<f64>, least: Vec<f64>) -> Self {
        let mut clique_prices = Vec::new();
        let mut prices = vec![0.0; pressures.len()];
        for members in conflicts.cliques() {
            // This is the optimum for a clique alone, with each link's pressure split among its
            // cliques.
            let mut roots = 0.0;
            for &link in members {
                roots += (pressures[link] / conflicts.cliques_of(link).len() as f64).sqrt();
            }
            let price = roots * roots;
            for &link in members {
                prices[link] += price;
            }
            clique_prices.push(price);
        }
        let all_links = (0..pressures.len()).map(LinkId::new);
        let links = all_links
            .filter(|&link| !conflicts.cliques_of(link).is_empty())
            .collect();
        Self {
            conflicts,
            links,
            pressures,
            least,
            clique_prices,
            prices,
        }
    }

    /// The sharing that needs the least total slice width.
    pub fn for_width(network: &Network, conflicts: &'a Conflicts, rounds: usize) -> Self {
        let mut loads = Vec::new();
        let mut least = Vec::new();
        for (link, demand) in network.links.iter().zip(Demand::by_link(network)) {
            loads.push(demand.load.to_f64());
            least.push(demand.rough_share(&link.capacity));
        }
        let mut sharing = Self::new(conflicts, loads, least);
        for _ in 0..rounds {
            sharing.balance();
        }
        sharing
    }

    pub fn share(&self, link: LinkId) -> f64 {
        (self.pressures[link] / self.prices[link])
            .sqrt()
            .max(self.least[link])
            .min(1.0)
    }

    /// What a slot of this link takes from its rivals.
    pub fn price(&self, link: LinkId) -> f64 {
        self.prices[link]
    }

    /// Moves each price once. Costs the summed sizes of the cliques.
    pub fn balance(&mut self) {
        let mut shares = vec![0.0; self.prices.len()];
        for &link in &self.links {
            shares[link] = self.share(link);
            self.prices[link] = 0.0;
        }
        for (members, price) in self.conflicts.cliques().zip(&mut self.clique_prices) {
            let busy: f64 = members.iter().map(|&link| shares[link]).sum();
            let busy = busy.min(MOST_BUSY);
            *price = (*price * busy * busy).clamp(1e-250, 1e250);
            for &link in members {
                self.prices[link] += *price;
            }
        }
    }
}

/// No plan has a smaller total slice width: a slice is at least `rate / share`, and rivals' shares
/// add up to at most 1.
pub fn lower_bound(network: &Network, conflicts: &Conflicts) -> Rational {
    let members: usize = conflicts.cliques().map(<[LinkId]>::len).sum();
    let rounds = (BOUND_WORK / members.max(1)).clamp(*BOUND_ROUNDS.start(), *BOUND_ROUNDS.end());
    let sharing = Sharing::for_width(network, conflicts, rounds);
    let mut cost = 0.0;
    for link in network.used_links() {
        let share = sharing.share(link);
        cost += sharing.pressures[link] / share + sharing.price(link) * share;
    }
    let paid: f64 = sharing.clique_prices.iter().sum();
    let mut summed_rates = Rational::ZERO;
    for flow in &network.flows {
        let hops = Rational::from(flow.route.len());
        summed_rates += &(&flow.source.rate * hops);
    }
    match Rational::from_f64(cost - paid - ALLOWANCE * cost) {
        Some(bound) if bound.is_positive() => bound.floor_to_digits(7).max(summed_rates),
        _ => summed_rates,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Resources;
    use crate::model::testing::*;

    #[test]
    fn section_2_2_needs_64() {
        // One clique, so the least is (Σ √load)² = (3 + 3 + 1 + 1)².
        let network = two_hop_example(10);
        let bound = lower_bound(&network, Resources::new(&network).conflicts());
        assert!(
            Rational::ratio(6399, 100) < bound && bound <= 64.into(),
            "{bound}"
        );
    }
}
