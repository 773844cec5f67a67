//! Small linear programmes in exact arithmetic, with constraints added as they are found to be
//! broken.
//!
//! This is the lexicographic dual simplex method, which cannot cycle. It keeps only the constraints
//! that are tight, so a step costs O(n²) for n variables however many constraints there are.

use std::cmp::Ordering;

use crate::model::Rational;

/// `Σ coefficient × x[variable] ≥ bound`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub terms: Vec<(usize, Rational)>,
    pub bound: Rational,
}

impl Constraint {
    pub fn at_least(terms: Vec<(usize, Rational)>, bound: Rational) -> Self {
        Self { terms, bound }
    }

    pub fn at_most(terms: Vec<(usize, Rational)>, bound: Rational) -> Self {
        let negated = terms
            .into_iter()
            .map(|(variable, factor)| (variable, -factor));
        Self::at_least(negated.collect(), -bound)
    }

    fn left_side(&self, point: &[Rational]) -> Rational {
        let mut sum = Rational::ZERO;
        for (variable, factor) in &self.terms {
            if !point[*variable].is_zero() {
                sum += &(factor * &point[*variable]);
            }
        }
        sum
    }
}

/// No point meets all the constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infeasible;

/// The cheapest point that meets the constraints which are tight at present.
///
/// A constraint that was enforced earlier may be broken again later, the starting bounds too. So
/// the caller goes on enforcing whichever is broken until none is, and then the point is optimal.
#[derive(Clone, Debug)]
pub struct Simplex {
    point: Vec<Rational>,
    /// For each tight constraint, the direction that loosens it alone, with the cost of that
    /// direction as a last entry.
    edges: Vec<Vec<Rational>>,
}

impl Simplex {
    /// Minimises `costs · x`, starting from the constraints `x ≥ least`. No cost may be negative.
    pub fn new(costs: Vec<Rational>, least: Vec<Rational>) -> Self {
        let mut edges = Vec::new();
        for (variable, cost) in costs.into_iter().enumerate() {
            let mut edge = vec![Rational::ZERO; least.len()];
            edge[variable] = Rational::ONE;
            edge.push(cost);
            edges.push(edge);
        }
        Self {
            point: least,
            edges,
        }
    }

    pub fn point(&self) -> &[Rational] {
        &self.point
    }

    /// Moves the point onto a constraint that it breaks. Returns whether it had to move.
    pub fn enforce(&mut self, constraint: &Constraint) -> Result<bool, Infeasible> {
        let shortfall = &constraint.bound - constraint.left_side(&self.point);
        if !shortfall.is_positive() {
            return Ok(false);
        }
        let gains: Vec<Rational> = self
            .edges
            .iter()
            .map(|edge| constraint.left_side(edge))
            .collect();
        let helpful = (0..gains.len()).filter(|&edge| gains[edge].is_positive());
        let cheapest = helpful.min_by(|&one, &other| self.compare_edges(one, other, &gains));
        let leaving = cheapest.ok_or(Infeasible)?;

        let step: Vec<Rational> = self.edges[leaving]
            .iter()
            .map(|entry| entry / &gains[leaving])
            .collect();
        add_multiple(&mut self.point, &step, &shortfall);
        for (edge, gain) in self.edges.iter_mut().zip(gains) {
            if !gain.is_zero() {
                add_multiple(edge, &step, &-gain);
            }
        }
        self.edges[leaving] = step;
        Ok(true)
    }

    /// Enforces these constraints in turn, until none is broken.
    pub fn enforce_all(&mut self, constraints: &[Constraint]) -> Result<(), Infeasible> {
        let mut has_moved = true;
        while has_moved {
            has_moved = false;
            for constraint in constraints {
                has_moved |= self.enforce(constraint)?;
            }
        }
        Ok(())
    }

    /// By cost for each unit of gain, and then by each variable in turn, so that there is no tie.
    fn compare_edges(&self, one: usize, other: usize, gains: &[Rational]) -> Ordering {
        let cost = self.point.len();
        for entry in std::iter::once(cost).chain(0..cost) {
            let left = &self.edges[one][entry] * &gains[other];
            let right = &self.edges[other][entry] * &gains[one];
            if left != right {
                return left.cmp(&right);
            }
        }
        Ordering::Equal
    }
}

fn add_multiple(target: &mut [Rational], source: &[Rational], factor: &Rational) {
    for (entry, term) in target.iter_mut().zip(source) {
        if !term.is_zero() {
            *entry += &(term * factor);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solve(rows: &[[i32; 3]]) -> Result<Vec<Rational>, Infeasible> {
        let row = |&[x, y, bound]: &[i32; 3]| {
            Constraint::at_least(vec![(0, x.into()), (1, y.into())], bound.into())
        };
        let rows: Vec<_> = rows
            .iter()
            .chain(&[[1, 0, 0], [0, 1, 0]])
            .map(row)
            .collect();
        let mut simplex = Simplex::new(vec![Rational::ONE; 2], vec![Rational::ZERO; 2]);
        simplex.enforce_all(&rows)?;
        Ok(simplex.point().to_vec())
    }

    #[test]
    fn finds_the_corner_of_two_lines() {
        assert_eq!(
            solve(&[[2, 1, 4], [1, 3, 6]]),
            Ok(vec![Rational::ratio(6, 5), Rational::ratio(8, 5)])
        );
    }

    #[test]
    fn finds_a_contradiction() {
        assert_eq!(
            solve(&[[1, 1, 4], [-1, 0, -1], [0, -1, -2]]),
            Err(Infeasible)
        );
    }
}
