//! The share of the slots that a conflict graph needs: its weighted fractional chromatic number.
//!
//! That is NP-hard, so each search here may end early. What it has found by then still holds.

use fixedbitset::FixedBitSet;

use super::denominator::common_denominator;
use super::graph::{Clique, Graph};
use super::work::{Unfinished, Work};
use crate::model::Rational;
use crate::simplex::{Constraint, Simplex};

/// The most vertices in one linear programme.
const MOST_IN_PROGRAMME: usize = 100;
/// Searches work in whole numbers, of which this many make the need that is known so far.
const UNITS: u64 = 1 << 40;

pub struct Colouring<'a> {
    graph: &'a Graph,
    shares: &'a [Rational],
    /// No schedule serves all vertices in less.
    pub need: Rational,
    /// Why, where a search here raised `need`: vertices with weights, such that those of any one
    /// slot weigh at most 1.
    pub proof: Vec<(usize, Rational)>,
}

impl<'a> Colouring<'a> {
    /// `need` is positive, and at least each share.
    pub fn new(graph: &'a Graph, shares: &'a [Rational], need: Rational) -> Self {
        Self {
            graph,
            shares,
            need,
            proof: Vec::new(),
        }
    }

    /// Raises the need to that of the heaviest clique that the work allows finding. The search is
    /// exponential at worst. It uses rounded weights, and the clique is then weighed exactly.
    pub fn weigh_cliques(&mut self, work: &mut Work) {
        let weights = self.weights();
        let mut best = Clique::to_beat(UNITS);
        // Even a search that ends early leaves a true clique.
        let _ = self
            .graph
            .heaviest_clique(self.core(), &weights, &mut best, work);
        self.raise(each_once(best.members));
    }

    /// Raises the need to the true one, as far as size and work allow. Returns a share that is
    /// enough, if it found one.
    ///
    /// It costs one linear programme for each connected part of the core.
    pub fn settle(&mut self, work: &mut Work) -> Option<Rational> {
        let mut enough = self.need.clone();
        let mut left_a_part_out = false;
        for part in self.graph.components(self.core()) {
            if part.len() <= MOST_IN_PROGRAMME {
                enough = enough.max(self.solve(&part, work));
            } else {
                left_a_part_out = true;
            }
        }
        if left_a_part_out { None } else { Some(enough) }
    }

    /// Keeps `proof` if it shows a greater need. The vertices of any one slot must weigh at most 1.
    fn raise(&mut self, proof: Vec<(usize, Rational)>) {
        let need: Rational = proof
            .iter()
            .map(|(vertex, weight)| &self.shares[*vertex] * weight)
            .sum();
        if need > self.need {
            self.need = need;
            self.proof = proof;
        }
    }

    /// The shares in [`UNITS`] of the need, rounded up.
    fn weights(&self) -> Vec<u64> {
        let scale = Rational::from(UNITS) / &self.need;
        self.shares
            .iter()
            .map(|share| (share * &scale).ceil_u64())
            .collect()
    }

    /// The vertices that could raise the need. One that fits beside all of its neighbours together
    /// can be served last, so it is peeled off, which may let its neighbours fit.
    ///
    /// About one pass over the graph. Shares are summed exactly only where rounding leaves doubt.
    fn core(&self) -> FixedBitSet {
        let weights = self.weights();
        let size = self.graph.size();
        let with_neighbours = |vertex: usize| {
            let neighbours = self.graph.neighbours(vertex).ones();
            weights[vertex] + neighbours.map(|other| weights[other]).sum::<u64>()
        };
        let mut around: Vec<u64> = (0..size).map(with_neighbours).collect();
        // Rounding adds less than a unit to each weight.
        let could_fit = UNITS + size as u64;
        let mut core: FixedBitSet = (0..size).collect();
        let mut open: Vec<usize> = (0..size).collect();
        while let Some(vertex) = open.pop() {
            if !core[vertex] || around[vertex] > could_fit {
                continue;
            }
            if around[vertex] > UNITS && self.share_around(vertex, &core) > self.need {
                continue;
            }
            core.remove(vertex);
            for other in self.graph.neighbours(vertex).intersection(&core) {
                let was_over = around[other] > UNITS;
                around[other] -= weights[vertex];
                if was_over && around[other] <= could_fit {
                    open.push(other);
                }
            }
        }
        core
    }

    /// The exact share of a vertex together with its neighbours in `core`.
    fn share_around(&self, vertex: usize, core: &FixedBitSet) -> Rational {
        let neighbours = self.graph.neighbours(vertex).intersection(core);
        neighbours
            .chain([vertex])
            .map(|other| &self.shares[other])
            .sum()
    }

    /// Finds the weights that prove the most, by cutting planes. The variables are 1 − weight, so
    /// that no cost is negative. By duality, the value at each step is that of a schedule, and the
    /// last one is returned.
    ///
    /// Each step costs exact pivots and a clique search, which `work` bounds.
    fn solve(&mut self, part: &[usize], work: &mut Work) -> Rational {
        let compatible = self.graph.complement_on(part);
        let size = part.len();
        let costs: Vec<Rational> = part
            .iter()
            .map(|&vertex| self.shares[vertex].clone())
            .collect();
        let mut simplex = Simplex::new(costs.clone(), vec![Rational::ZERO; size]);
        loop {
            let weight = |variable| Rational::ONE - variable;
            let weights: Vec<Rational> = simplex.point().iter().map(weight).collect();
            let weighted = weights
                .iter()
                .zip(&costs)
                .map(|(weight, cost)| weight * cost);
            let enough: Rational = weighted.sum();
            if enough <= self.need || work.spend(size * size * Work::EXACT / 4).is_err() {
                return enough;
            }
            let Ok(broken) = broken_constraint(&compatible, &weights, work) else {
                return enough;
            };
            let Some(constraint) = broken else {
                let mut proof: Vec<_> = part.iter().copied().zip(weights).collect();
                proof.retain(|(_, weight)| weight.is_positive());
                self.raise(proof);
                return enough;
            };
            if simplex.enforce(&constraint) != Ok(true) {
                return enough;
            }
        }
    }
}

/// A weight below 0, or a slot's worth of vertices that weigh more than 1. `None` proves that there
/// is neither. The cliques of `compatible` are the sets that can share a slot.
///
/// It costs one clique search, and gives up on weights that do not fit in machine words.
fn broken_constraint(
    compatible: &Graph,
    weights: &[Rational],
    work: &mut Work,
) -> Result<Option<Constraint>, Unfinished> {
    if let Some(vertex) = weights.iter().position(Rational::is_negative) {
        let terms = vec![(vertex, Rational::ONE)];
        return Ok(Some(Constraint::at_most(terms, Rational::ONE)));
    }
    let scale = Rational::from(common_denominator(weights, 63).ok_or(Unfinished)?);
    let mut whole_weights = Vec::with_capacity(weights.len());
    let mut candidates = FixedBitSet::with_capacity(weights.len());
    for (vertex, weight) in weights.iter().enumerate() {
        whole_weights.push((weight * &scale).to_u64().ok_or(Unfinished)?);
        candidates.set(vertex, weight.is_positive());
    }
    let mut heaviest = Clique::to_beat(scale.floor_u64());
    compatible.heaviest_clique(candidates, &whole_weights, &mut heaviest, work)?;
    let mut slot = heaviest.members;
    if slot.is_empty() {
        return Ok(None);
    }
    compatible.make_maximal(&mut slot);
    // The weights add up to at most 1 exactly if the variables add up to at least this.
    let bound = Rational::from(slot.len() - 1);
    Ok(Some(Constraint::at_least(each_once(slot), bound)))
}

/// Each vertex with a factor of 1.
fn each_once(vertices: Vec<usize>) -> Vec<(usize, Rational)> {
    vertices
        .into_iter()
        .map(|vertex| (vertex, Rational::ONE))
        .collect()
}
