//! Least cuts in an undirected graph with exact capacities. A search costs only what it visits.

use super::work::{Unfinished, Work};
use crate::model::Rational;

pub struct Cut {
    pub value: Rational,
    /// The nodes on the side of the source.
    pub side: Vec<usize>,
}

/// Arcs come in pairs, so `arc ^ 1` is the way back.
pub struct CutGraph {
    arcs_from: Vec<Vec<usize>>,
    heads: Vec<usize>,
    capacities: Vec<Rational>,
    residual: Vec<Rational>,
    came_by: Vec<Option<usize>>,
}

impl CutGraph {
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize, Rational)>) -> Self {
        let (mut arcs_from, mut heads, mut capacities) = (vec![Vec::new(); nodes], Vec::new(), Vec::new());
        for (one, other, capacity) in edges {
            for (tail, head) in [(one, other), (other, one)] {
                arcs_from[tail].push(heads.len());
                heads.push(head);
                capacities.push(capacity.clone());
            }
        }
        Self { arcs_from, heads, residual: capacities.clone(), capacities, came_by: vec![None; nodes] }
    }

    /// The least cut between `source` and all sinks, if it is under `limit` (Edmonds and Karp).
    pub fn cut_under(
        &mut self,
        limit: &Rational,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        work: &mut Work,
    ) -> Result<Option<Cut>, Unfinished> {
        let (mut missing, mut used) = (limit.clone(), Vec::new());
        let cut = loop {
            let (side, path) = self.search(source, &is_sink);
            work.spend(8 * side.len() + 3 * Work::EXACT * path.len())?;
            let Some(room) = path.iter().map(|&arc| &self.residual[arc]).min().cloned() else {
                break Some(Cut { value: limit - missing, side });
            };
            if room >= missing {
                break None;
            }
            for &arc in &path {
                self.residual[arc] -= &room;
                self.residual[arc ^ 1] += &room;
            }
            missing -= &room;
            used.extend(path);
        };
        for arc in used.into_iter().flat_map(|arc| [arc, arc ^ 1]) {
            self.residual[arc].clone_from(&self.capacities[arc]);
        }
        Ok(cut)
    }

    /// The nodes reached, and the arcs of a shortest path to a sink, which are none if there is no path.
    fn search(&mut self, source: usize, is_sink: impl Fn(usize) -> bool) -> (Vec<usize>, Vec<usize>) {
        let (mut reached, mut next, mut last) = (vec![source], 0, None);
        while let Some(&node) = reached.get(next).filter(|_| last.is_none()) {
            next += 1;
            for &arc in &self.arcs_from[node] {
                let head = self.heads[arc];
                if head == source || self.came_by[head].is_some() || self.residual[arc].is_zero() {
                    continue;
                }
                if is_sink(head) {
                    last = Some(arc);
                    break;
                }
                self.came_by[head] = Some(arc);
                reached.push(head);
            }
        }
        let path = std::iter::successors(last, |&arc| self.came_by[self.heads[arc ^ 1]]).collect();
        reached.iter().for_each(|&node| self.came_by[node] = None);
        (reached, path)
    }

    /// A Gomory-Hu tree with the last node at its root, by Gusfield's method: for each other node, its parent and the
    /// value of the cut around its subtree. The edges of each of these nodes must add up to `degree`.
    pub fn cut_tree(&mut self, degree: &Rational, work: &mut Work) -> Result<Vec<(usize, Rational)>, Unfinished> {
        let root = self.arcs_from.len() - 1;
        let mut tree = vec![(root, degree.clone()); root];
        for node in 0..root {
            let parent = tree[node].0;
            let Some(Cut { value, side }) = self.cut_under(degree, node, |other| other == parent, work)? else {
                continue;
            };
            for &other in side.iter().filter(|&&other| other != node && other != root) {
                if tree[other].0 == parent {
                    tree[other].0 = node;
                }
            }
            tree[node].1 = value;
            if parent != root && side.contains(&tree[parent].0) {
                tree.swap(node, parent);
                tree[parent].0 = node;
            }
        }
        Ok(tree)
    }
}
