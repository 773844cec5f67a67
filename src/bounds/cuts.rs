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
    // These two are for each node, and are empty between searches.
    came_by: Vec<Option<usize>>,
    amounts: Vec<Rational>,
}

impl CutGraph {
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize, Rational)>) -> Self {
        let (mut arcs_from, mut heads, mut capacities) =
            (vec![Vec::new(); nodes], Vec::new(), Vec::new());
        for (one, other, capacity) in edges {
            for (tail, head) in [(one, other), (other, one)] {
                arcs_from[tail].push(heads.len());
                heads.push(head);
                capacities.push(capacity.clone());
            }
        }
        let (came_by, amounts) = (vec![None; nodes], vec![Rational::ZERO; nodes]);
        Self {
            arcs_from,
            heads,
            residual: capacities.clone(),
            capacities,
            came_by,
            amounts,
        }
    }

    /// The least cut between `source` and all sinks, if it is under `limit`.
    ///
    /// This is Edmonds and Karp's method, but each search fills a whole tree of shortest paths,
    /// since sinks are many.
    pub fn cut_under(
        &mut self,
        limit: &Rational,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        work: &mut Work,
    ) -> Result<Option<Cut>, Unfinished> {
        let (mut missing, mut used) = (limit.clone(), Vec::new());
        let cut = loop {
            let (side, tree) = self.search(source, &is_sink, &missing);
            work.spend(8 * side.len() + 4 * Work::EXACT * tree.len())?;
            if tree.is_empty() {
                break Some(Cut {
                    value: limit - missing,
                    side,
                });
            }
            // From the leaves up: what each node can pass on. Then from the source down: what it is
            // given.
            for &arc in tree.iter().rev() {
                let room = self.room(arc, &is_sink);
                self.amounts[self.heads[arc ^ 1]] += &room;
            }
            missing -= &self.amounts[source];
            for &arc in tree.iter().filter(|_| missing.is_positive()) {
                let (tail, head) = (self.heads[arc ^ 1], self.heads[arc]);
                let sent = self.room(arc, &is_sink).min(self.amounts[tail].clone());
                self.amounts[tail] -= &sent;
                self.residual[arc] -= &sent;
                self.residual[arc ^ 1] += &sent;
                if !is_sink(head) {
                    self.amounts[head] = sent;
                }
            }
            side.iter()
                .for_each(|&node| self.amounts[node] = Rational::ZERO);
            if !missing.is_positive() {
                break None;
            }
            used.extend(tree);
        };
        for arc in used.into_iter().flat_map(|arc| [arc, arc ^ 1]) {
            self.residual[arc].clone_from(&self.capacities[arc]);
        }
        Ok(cut)
    }

    /// What can flow over this arc and on to the sinks.
    fn room(&self, arc: usize, is_sink: impl Fn(usize) -> bool) -> Rational {
        let (head, residual) = (self.heads[arc], &self.residual[arc]);
        if is_sink(head) {
            residual
        } else {
            residual.min(&self.amounts[head])
        }
        .clone()
    }

    /// Searches until the arcs into sinks could take `wanted`. Returns the nodes reached, and the
    /// arcs of the shortest paths to those sinks, each after the one that leads to it.
    fn search(
        &mut self,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        wanted: &Rational,
    ) -> (Vec<usize>, Vec<usize>) {
        let (mut reached, mut next, mut ends, mut found) =
            (vec![source], 0, Vec::new(), Rational::ZERO);
        while let Some(&node) = reached.get(next).filter(|_| found < *wanted) {
            next += 1;
            for &arc in self.arcs_from[node]
                .iter()
                .filter(|&&arc| !self.residual[arc].is_zero())
            {
                let head = self.heads[arc];
                if is_sink(head) {
                    found += &self.residual[arc];
                    ends.push(arc);
                } else if head != source && self.came_by[head].is_none() {
                    self.came_by[head] = Some(arc);
                    reached.push(head);
                }
            }
        }
        let mut tree = Vec::new();
        for end in ends {
            let start = tree.len();
            tree.extend(std::iter::successors(Some(end), |&arc| {
                self.came_by[self.heads[arc ^ 1]].take()
            }));
            tree[start..].reverse();
        }
        reached.iter().for_each(|&node| self.came_by[node] = None);
        (reached, tree)
    }

    /// A Gomory-Hu tree with the last node at its root, by Gusfield's method: for each other node,
    /// its parent and the value of the cut around its subtree. The edges of each of these nodes
    /// must add up to `degree`.
    pub fn cut_tree(
        &mut self,
        degree: &Rational,
        work: &mut Work,
    ) -> Result<Vec<(usize, Rational)>, Unfinished> {
        let root = self.arcs_from.len() - 1;
        let mut tree = vec![(root, degree.clone()); root];
        for node in 0..root {
            let parent = tree[node].0;
            let Some(Cut { value, side }) =
                self.cut_under(degree, node, |other| other == parent, work)?
            else {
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
