//! How to share the slots so that `Σ pressure / share` is least, and the lower bound on total slice
//! width that follows.
//!
//! Each clique of rivals has a price. A link then takes the share
//! `sqrt(pressure / its cliques' prices)`, and a clique's price rises while its shares add up to
//! more than 1. Any prices at all give a bound, by weak duality.

use crate::model::{Conflicts, LinkId, Network, Rational};

const BOUND_ROUNDS: usize = 200;
/// Far more than the rounding error of the floating-point sums, so that the bound is never too
/// high.
const ALLOWANCE: f64 = 1e-9;

/// Shares of the slots, which approach the optimum as they are balanced. All tables are by link.
pub struct Sharing<'a> {
    conflicts: &'a Conflicts,
    /// What a link's mean gap costs for each slot of it.
    pub pressures: Vec<f64>,
    least: Vec<f64>,
    clique_prices: Vec<f64>,
    prices: Vec<f64>,
}

impl<'a> Sharing<'a> {
    /// No link gets less than its `least` share.
    pub fn new(conflicts: &'a Conflicts, pressures: Vec<f64>, least: Vec<f64>) -> Self {
        let (mut clique_prices, mut prices) = (Vec::new(), vec![0.0; pressures.len()]);
        for members in conflicts
            .clique_ids()
            .map(|clique| conflicts.members(clique))
        {
            let root =
                |&link: &LinkId| (pressures[link] / conflicts.cliques_of(link).len() as f64).sqrt();
            let price = members.iter().map(root).sum::<f64>().powi(2);
            members.iter().for_each(|&link| prices[link] += price);
            clique_prices.push(price);
        }
        Self {
            conflicts,
            pressures,
            least,
            clique_prices,
            prices,
        }
    }

    /// The sharing that needs the least total slice width.
    pub fn for_width(network: &Network, conflicts: &'a Conflicts, rounds: usize) -> Self {
        let (loads, gaps) = (network.loads(), network.allowed_gaps());
        let least = |link: LinkId| {
            (&loads[link] / &network.links[link].capacity)
                .to_f64()
                .max(gaps[link].map_or(0.0, |gap| 1.0 / gap as f64))
        };
        let mut sharing = Self::new(
            conflicts,
            loads.iter().map(Rational::to_f64).collect(),
            network.link_ids().map(least).collect(),
        );
        (0..rounds).for_each(|_| sharing.balance());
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

    /// Moves each price once.
    pub fn balance(&mut self) {
        let shares: Vec<f64> = (0..self.prices.len())
            .map(|link| self.share(LinkId::new(link)))
            .collect();
        self.prices.fill(0.0);
        for (clique, price) in self.conflicts.clique_ids().zip(&mut self.clique_prices) {
            let members = self.conflicts.members(clique);
            let busy = members
                .iter()
                .map(|&link| shares[link])
                .sum::<f64>()
                .min(4.0);
            *price = (*price * busy * busy).clamp(1e-250, 1e250);
            members.iter().for_each(|&link| self.prices[link] += *price);
        }
    }
}

/// No plan has a smaller total slice width: a slice is at least `rate / share`, and rivals' shares
/// add up to at most 1.
pub fn lower_bound(network: &Network, conflicts: &Conflicts) -> Rational {
    let members: usize = conflicts
        .clique_ids()
        .map(|clique| conflicts.members(clique).len())
        .sum();
    let sharing = Sharing::for_width(
        network,
        conflicts,
        (BOUND_ROUNDS * 5_000 / members.max(1)).clamp(20, BOUND_ROUNDS),
    );
    let priced = |link: LinkId| {
        sharing.pressures[link] / sharing.share(link) + sharing.price(link) * sharing.share(link)
    };
    let (cost, paid) = (
        network.used_links().into_iter().map(priced).sum::<f64>(),
        sharing.clique_prices.iter().sum::<f64>(),
    );
    let bound = Rational::from_f64(cost - paid - ALLOWANCE * cost).filter(Rational::is_positive);
    bound
        .map_or(Rational::ZERO, |bound| bound.floor_to_digits(7))
        .max(network.loads().iter().sum())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::*;

    #[test]
    fn section_2_2_needs_64() {
        // One clique, so the least is (Σ √load)² = (3 + 3 + 1 + 1)².
        let network = two_hop_example(10);
        let bound = lower_bound(&network, &Conflicts::of_used_links(&network));
        assert!(
            Rational::ratio(6399, 100) < bound && bound <= 64.into(),
            "{bound}"
        );
    }
}
