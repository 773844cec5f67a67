//! A conflict graph written out in bits, for the searches that a cover by cliques cannot answer.

use fixedbitset::FixedBitSet;

use super::work::{Unfinished, Work};

/// Vertices are numbered from 0. None is its own neighbour.
#[derive(Clone, Debug)]
pub struct Graph(Vec<FixedBitSet>);

impl Graph {
    /// The graph in which two vertices are joined if some clique has both.
    pub fn of_cliques(
        vertices: usize,
        cliques: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Self {
        let mut rows = vec![FixedBitSet::with_capacity(vertices); vertices];
        for clique in cliques
            .into_iter()
            .filter(|clique| clique.as_ref().len() > 1)
        {
            let mut members = FixedBitSet::with_capacity(vertices);
            members.extend(clique.as_ref().iter().copied());
            clique
                .as_ref()
                .iter()
                .for_each(|&vertex| rows[vertex].union_with(&members));
        }
        rows.iter_mut()
            .enumerate()
            .for_each(|(vertex, row)| row.remove(vertex));
        Self(rows)
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn neighbours(&self, vertex: usize) -> &FixedBitSet {
        &self.0[vertex]
    }

    /// The graph on `vertices`, renumbered in their order, whose cliques are the sets that can
    /// share a slot here.
    pub fn complement_on(&self, vertices: &[usize]) -> Self {
        let row = |&vertex: &usize| {
            let mut row = FixedBitSet::with_capacity(vertices.len());
            row.extend(
                (0..vertices.len())
                    .filter(|&at| vertices[at] != vertex && !self.0[vertex][vertices[at]]),
            );
            row
        };
        Self(vertices.iter().map(row).collect())
    }

    /// The connected parts of `vertices`.
    pub fn components(&self, mut vertices: FixedBitSet) -> Vec<Vec<usize>> {
        let mut components = Vec::new();
        while let Some(first) = vertices.minimum() {
            vertices.remove(first);
            let (mut members, mut next) = (vec![first], 0);
            while let Some(&vertex) = members.get(next) {
                members.extend(self.0[vertex].intersection(&vertices));
                vertices.difference_with(&self.0[vertex]);
                next += 1;
            }
            components.push(members);
        }
        components
    }

    /// Adds vertices to a clique until none fits.
    pub fn make_maximal(&self, clique: &mut Vec<usize>) {
        for vertex in 0..self.size() {
            if clique.iter().all(|&member| self.0[vertex][member]) {
                clique.push(vertex);
            }
        }
    }

    /// Replaces `best` by the heaviest clique within `candidates`, if that is heavier. Branch and
    /// bound.
    ///
    /// Where the work runs out, `best` is the best so far.
    pub fn heaviest_clique(
        &self,
        candidates: FixedBitSet,
        weights: &[u64],
        best: &mut Clique,
        work: &mut Work,
    ) -> Result<(), Unfinished> {
        self.extend(&mut Clique::default(), candidates, weights, best, work)
    }

    fn extend(
        &self,
        chosen: &mut Clique,
        mut candidates: FixedBitSet,
        weights: &[u64],
        best: &mut Clique,
        work: &mut Work,
    ) -> Result<(), Unfinished> {
        let order = self.bounded_order(&candidates, weights, work)?;
        if order.is_empty() && chosen.weight > best.weight {
            best.clone_from(chosen);
        }
        for (vertex, bound) in order.into_iter().rev() {
            if chosen.weight + bound <= best.weight {
                break;
            }
            candidates.remove(vertex);
            let mut left = candidates.clone();
            left.intersect_with(&self.0[vertex]);
            chosen.members.push(vertex);
            chosen.weight += u128::from(weights[vertex]);
            self.extend(chosen, left, weights, best, work)?;
            chosen.weight -= u128::from(weights[vertex]);
            chosen.members.pop();
        }
        Ok(())
    }

    /// The candidates, each with a bound on any clique among it and those before it. Independent
    /// sets cover the weights, and a clique has at most one vertex of each.
    fn bounded_order(
        &self,
        candidates: &FixedBitSet,
        weights: &[u64],
        work: &mut Work,
    ) -> Result<Vec<(usize, u128)>, Unfinished> {
        let (mut uncovered, mut left, mut order, mut bound) =
            (candidates.clone(), weights.to_vec(), Vec::new(), 0);
        let (mut free, mut class) = (candidates.clone(), Vec::new());
        while !uncovered.is_clear() {
            free.clone_from(&uncovered);
            while let Some(vertex) = free.minimum() {
                free.remove(vertex);
                free.difference_with(&self.0[vertex]);
                class.push(vertex);
            }
            work.spend((class.len() + 1) * (8 + self.size() / 64))?;
            let step = class.iter().map(|&vertex| left[vertex]).min().unwrap_or(0);
            bound += u128::from(step);
            for vertex in class.drain(..) {
                left[vertex] -= step;
                if left[vertex] == 0 {
                    uncovered.remove(vertex);
                    order.push((vertex, bound));
                }
            }
        }
        Ok(order)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Clique {
    pub members: Vec<usize>,
    pub weight: u128,
}

impl Clique {
    /// No clique, but only one heavier than this will replace it.
    pub fn to_beat(weight: u64) -> Self {
        Self {
            members: Vec::new(),
            weight: weight.into(),
        }
    }
}
