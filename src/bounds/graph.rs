//! A conflict graph written out in bits, for the searches that a cover by cliques cannot answer.

use fixedbitset::FixedBitSet;

use super::work::{Unfinished, Work};

/// Vertices are numbered from 0. None is its own neighbour.
#[derive(Clone, Debug)]
pub struct Graph {
    /// For each vertex, its neighbours.
    rows: Vec<FixedBitSet>,
}

impl Graph {
    /// The graph in which two vertices are joined if some clique has both. It takes vertices² bits,
    /// and one pass over a row for each member of each clique.
    pub fn of_cliques(
        vertices: usize,
        cliques: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Self {
        let mut rows = vec![FixedBitSet::with_capacity(vertices); vertices];
        for clique in cliques {
            let clique = clique.as_ref();
            if clique.len() < 2 {
                continue;
            }
            let mut members = FixedBitSet::with_capacity(vertices);
            members.extend(clique.iter().copied());
            for &vertex in clique {
                rows[vertex].union_with(&members);
            }
        }
        for (vertex, row) in rows.iter_mut().enumerate() {
            row.remove(vertex);
        }
        Self { rows }
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    pub fn neighbours(&self, vertex: usize) -> &FixedBitSet {
        &self.rows[vertex]
    }

    /// The graph on `vertices`, renumbered in their order, whose cliques are the sets that can
    /// share a slot here. Quadratic in their number.
    pub fn complement_on(&self, vertices: &[usize]) -> Self {
        let mut rows = Vec::with_capacity(vertices.len());
        for &vertex in vertices {
            let mut row = FixedBitSet::with_capacity(vertices.len());
            for (index, &other) in vertices.iter().enumerate() {
                row.set(index, other != vertex && !self.rows[vertex][other]);
            }
            rows.push(row);
        }
        Self { rows }
    }

    /// The connected parts of `vertices`, each in breadth-first order. A vertex costs a pass over
    /// its row, a word at a time, however many neighbours it has. petgraph would visit each edge.
    pub fn components(&self, mut vertices: FixedBitSet) -> Vec<Vec<usize>> {
        let mut components = Vec::new();
        while let Some(first) = vertices.minimum() {
            vertices.remove(first);
            let mut members = vec![first];
            let mut next = 0;
            while let Some(&vertex) = members.get(next) {
                members.extend(self.rows[vertex].intersection(&vertices));
                vertices.difference_with(&self.rows[vertex]);
                next += 1;
            }
            components.push(members);
        }
        components
    }

    /// Adds vertices to a clique until none fits.
    pub fn make_maximal(&self, clique: &mut Vec<usize>) {
        for vertex in 0..self.size() {
            if clique.iter().all(|&member| self.rows[vertex][member]) {
                clique.push(vertex);
            }
        }
    }

    /// Replaces `best` by the heaviest clique within `candidates`, if that is heavier. Branch and
    /// bound, so exponential at worst. `weights` has one for each vertex of the graph.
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

    /// Tries each way to grow `chosen`. Every candidate is a neighbour of all its members.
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
            left.intersect_with(&self.rows[vertex]);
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
    ///
    /// Each set finishes covering some vertex, so there are no more sets than candidates.
    fn bounded_order(
        &self,
        candidates: &FixedBitSet,
        weights: &[u64],
        work: &mut Work,
    ) -> Result<Vec<(usize, u128)>, Unfinished> {
        let mut uncovered = candidates.clone();
        let mut left = weights.to_vec();
        let mut order = Vec::new();
        let mut bound = 0;
        // The independent set that is growing, and the vertices that could still join it.
        let mut class = Vec::new();
        let mut free = candidates.clone();
        while !uncovered.is_clear() {
            free.clone_from(&uncovered);
            while let Some(vertex) = free.minimum() {
                free.remove(vertex);
                free.difference_with(&self.rows[vertex]);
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
