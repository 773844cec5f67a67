//! The share of the slots that a conflict graph needs: its weighted fractional chromatic number.
//!
//! That is NP-hard, so each search here may end early. What it has found by then still holds.

use dashu_base::Gcd;
use dashu_int::UBig;
use fixedbitset::FixedBitSet;

use super::graph::{Clique, Graph};
use super::work::{Unfinished, Work};
use crate::model::Rational;
use crate::model::linear::{Constraint, Simplex};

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

    /// Raises the need to that of the heaviest clique that the work allows finding.
    pub fn weigh_cliques(&mut self, work: &mut Work) {
        let (weights, mut best) = (self.weights(), Clique::to_beat(UNITS));
        // Even a search that ends early leaves a true clique.
        let _ = self
            .graph
            .heaviest_clique(self.core(), &weights, &mut best, work);
        self.raise(
            best.members
                .into_iter()
                .map(|vertex| (vertex, Rational::ONE))
                .collect(),
        );
    }

    /// Raises the need to the true one, as far as size and work allow. Returns a share that is
    /// enough, if it found one.
    pub fn settle(&mut self, work: &mut Work) -> Option<Rational> {
        let mut enough = Some(self.need.clone());
        for part in self.graph.components(self.core()) {
            let for_part = (part.len() <= MOST_IN_PROGRAMME).then(|| self.solve(&part, work));
            enough = enough
                .zip(for_part)
                .map(|(so_far, for_part)| so_far.max(for_part));
        }
        enough
    }

    fn raise(&mut self, proof: Vec<(usize, Rational)>) {
        let need: Rational = proof
            .iter()
            .map(|(vertex, weight)| &self.shares[*vertex] * weight)
            .sum();
        if need > self.need {
            (self.need, self.proof) = (need, proof);
        }
    }

    /// Rounded up.
    fn weights(&self) -> Vec<u64> {
        let scale = Rational::from(UNITS) / &self.need;
        self.shares
            .iter()
            .map(|share| (share * &scale).ceil_u64())
            .collect()
    }

    /// The vertices that could raise the need. One that fits beside all of its neighbours together
    /// can be served last.
    fn core(&self) -> FixedBitSet {
        let (weights, size) = (self.weights(), self.graph.size());
        let near = |vertex: usize| self.graph.neighbours(vertex);
        let mut around: Vec<u64> = (0..size)
            .map(|vertex| {
                near(vertex)
                    .ones()
                    .chain([vertex])
                    .map(|other| weights[other])
                    .sum()
            })
            .collect();
        let mut core: FixedBitSet = (0..size).collect();
        let (mut open, close): (Vec<usize>, _) = ((0..size).collect(), UNITS + size as u64);
        while let Some(vertex) = open.pop() {
            let exact = || {
                near(vertex)
                    .intersection(&core)
                    .chain([vertex])
                    .map(|other| &self.shares[other])
            };
            let fits = || {
                around[vertex] <= UNITS
                    || around[vertex] <= close && exact().sum::<Rational>() <= self.need
            };
            if core[vertex] && fits() {
                core.remove(vertex);
                for other in near(vertex).intersection(&core) {
                    if around[other] > UNITS && around[other] - weights[vertex] <= close {
                        open.push(other);
                    }
                    around[other] -= weights[vertex];
                }
            }
        }
        core
    }

    /// Finds the weights that prove the most, by cutting planes. The variables are 1 − weight, so
    /// that no cost is negative. By duality, the value at each step is that of a schedule, and the
    /// last one is returned.
    fn solve(&mut self, part: &[usize], work: &mut Work) -> Rational {
        let (together, size) = (self.graph.complement_on(part), part.len());
        let costs: Vec<Rational> = part
            .iter()
            .map(|&vertex| self.shares[vertex].clone())
            .collect();
        let mut simplex = Simplex::new(costs.clone(), vec![Rational::ZERO; size]);
        loop {
            let weights: Vec<Rational> = simplex
                .point()
                .iter()
                .map(|rest| Rational::ONE - rest)
                .collect();
            let enough: Rational = weights
                .iter()
                .zip(&costs)
                .map(|(weight, cost)| weight * cost)
                .sum();
            if enough <= self.need || work.spend(size * size * Work::EXACT / 4).is_err() {
                return enough;
            }
            match broken_constraint(&together, &weights, work) {
                Ok(Some(constraint)) if simplex.enforce(&constraint) == Ok(true) => {}
                Ok(None) => {
                    self.raise(
                        part.iter()
                            .copied()
                            .zip(weights)
                            .filter(|(_, weight)| weight.is_positive())
                            .collect(),
                    );
                    return enough;
                }
                _ => return enough,
            }
        }
    }
}

/// A weight below 0, or a slot's worth of vertices that weigh more than 1.
fn broken_constraint(
    together: &Graph,
    weights: &[Rational],
    work: &mut Work,
) -> Result<Option<Constraint>, Unfinished> {
    if let Some(vertex) = weights.iter().position(Rational::is_negative) {
        return Ok(Some(Constraint::at_most(
            vec![(vertex, Rational::ONE)],
            Rational::ONE,
        )));
    }
    let one = Rational::from(common_denominator(weights, 63).ok_or(Unfinished)?);
    let whole: Vec<u64> = weights
        .iter()
        .map(|weight| (weight * &one).to_u64())
        .collect::<Option<_>>()
        .ok_or(Unfinished)?;
    let (mut candidates, mut best) = (
        FixedBitSet::with_capacity(whole.len()),
        Clique::to_beat(one.floor_u64()),
    );
    candidates.extend((0..whole.len()).filter(|&vertex| whole[vertex] > 0));
    together.heaviest_clique(candidates, &whole, &mut best, work)?;
    Ok((!best.members.is_empty()).then(|| {
        together.make_maximal(&mut best.members);
        let bound = Rational::from(best.members.len() - 1);
        Constraint::at_least(
            best.members
                .into_iter()
                .map(|vertex| (vertex, Rational::ONE))
                .collect(),
            bound,
        )
    }))
}

/// The least common denominator, if it is at most 2 to the power of `bits`.
pub fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
    bits: usize,
) -> Option<UBig> {
    let most = UBig::ONE << bits;
    values.into_iter().try_fold(UBig::ONE, |common, value| {
        Some(value.denominator() / (&common).gcd(value.denominator()) * common)
            .filter(|common| *common <= most)
    })
}
