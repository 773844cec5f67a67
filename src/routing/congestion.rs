//! Prices that rise steeply with a clique's share of the slots.
//!
//! To balance, take one flow out, give it the cheapest way under these prices, and put it back.

use crate::model::{CliqueId, Conflicts, LinkId};

/// A clique that is a tenth busier than another costs about three times as much.
const STEEPNESS: f64 = 12.0;
/// Past this many times the reference load, the price rises no faster.
const STEEPEST_AT: f64 = 2.0;

/// What one way of a flow puts on each clique.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Footprint(Vec<(CliqueId, f64)>);

impl Footprint {
    /// From what it puts on each link.
    pub fn new(conflicts: &Conflicts, amounts: impl Iterator<Item = (LinkId, f64)>) -> Self {
        let mut parts = Vec::new();
        for (link, amount) in amounts {
            parts.extend(
                conflicts
                    .cliques_of(link)
                    .iter()
                    .map(|&clique| (clique, amount)),
            );
        }
        parts.sort_by_key(|&(clique, _)| clique);
        let sum = |same: &[(CliqueId, f64)]| (same[0].0, same.iter().map(|part| part.1).sum());
        Self(
            parts
                .chunk_by(|one, other| one.0 == other.0)
                .map(sum)
                .collect(),
        )
    }
}

#[derive(Clone)]
pub struct Congestion<'a> {
    conflicts: &'a Conflicts,
    /// By clique: its share of the slots, and the part of its price that comes from that.
    loads: Vec<f64>,
    surcharges: Vec<f64>,
    /// The load at which that part is 1.
    reference: f64,
    /// The price of an idle clique.
    floor: f64,
}

impl<'a> Congestion<'a> {
    pub fn new(conflicts: &'a Conflicts) -> Self {
        let cliques = conflicts.clique_ids().len();
        Self {
            conflicts,
            loads: vec![0.0; cliques],
            surcharges: vec![0.0; cliques],
            reference: 1.0,
            floor: 1.0,
        }
    }

    /// Costs a pass over the cliques.
    pub fn reprice(&mut self, reference: f64, floor: f64) {
        self.reference = reference.max(1e-12);
        self.floor = floor;
        for clique in 0..self.loads.len() {
            self.surcharges[clique] = self.surcharge(self.loads[clique]);
        }
    }

    /// Adds the footprint `times` over, or takes it away if that is negative.
    pub fn add(&mut self, footprint: &Footprint, times: f64) {
        for &(clique, amount) in &footprint.0 {
            self.loads[clique] += amount * times;
            self.surcharges[clique] = self.surcharge(self.loads[clique]);
        }
    }

    /// The busiest clique's share of the slots.
    pub fn peak(&self) -> f64 {
        self.loads.iter().copied().fold(0.0, f64::max)
    }

    /// What a little more of this link costs, for each share of the slots.
    pub fn price(&self, link: LinkId) -> f64 {
        let cliques = self.conflicts.cliques_of(link);
        2.0 * self.floor
            + cliques
                .iter()
                .map(|&clique| self.surcharges[clique])
                .sum::<f64>()
    }

    /// What adding the footprint costs, at the prices halfway through adding it.
    pub fn cost(&self, footprint: &Footprint, times: f64) -> f64 {
        let mut cost = 0.0;
        for &(clique, amount) in &footprint.0 {
            let share = amount * times;
            cost += share * (self.floor + self.surcharge(self.loads[clique] + share / 2.0));
        }
        cost
    }

    /// What the footprint costs at today's prices.
    pub fn worth(&self, footprint: &Footprint) -> f64 {
        footprint
            .0
            .iter()
            .map(|&(clique, amount)| amount * (self.floor + self.surcharges[clique]))
            .sum()
    }

    fn surcharge(&self, load: f64) -> f64 {
        let relative = load / self.reference;
        libm::exp(STEEPNESS * (relative.min(STEEPEST_AT) - 1.0)) * (relative / STEEPEST_AT).max(1.0)
    }
}
