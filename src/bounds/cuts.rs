//! Least cuts in an undirected graph with exact capacities. A search costs only what it visits.
//!
//! petgraph's maximum flows need `Copy` capacities and one sink, and have no budget of work.

use super::work::{Unfinished, Work};
use crate::model::Rational;

pub struct Cut {
    pub value: Rational,
    /// The nodes on the side of the source.
    pub side: Vec<usize>,
}

/// A node's edge towards the root of a Gomory-Hu tree.
#[derive(Clone)]
pub struct TreeEdge {
    pub parent: usize,
    /// The value of the cut around the node's subtree.
    pub cut: Rational,
}

/// Each edge is a pair of arcs, next to each other.
pub struct CutGraph {
    arcs_from: Vec<Vec<usize>>,
    heads: Vec<usize>,
    capacities: Vec<Rational>,
    residual: Vec<Rational>,
    // These two are for each node, and are empty between searches.
    came_by: Vec<Option<usize>>,
    amounts: Vec<Rational>,
}

/// What one breadth-first search from the source found.
struct Paths {
    reached: Vec<usize>,
    /// The arcs of the shortest paths to sinks, each after the one that leads to it.
    arcs: Vec<usize>,
}

/// The other arc of the same edge.
fn reverse(arc: usize) -> usize {
    arc ^ 1
}

impl CutGraph {
    /// No capacity may be negative.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize, Rational)>) -> Self {
        let mut arcs_from = vec![Vec::new(); nodes];
        let mut heads = Vec::new();
        let mut capacities = Vec::new();
        for (one, other, capacity) in edges {
            for (tail, head) in [(one, other), (other, one)] {
                arcs_from[tail].push(heads.len());
                heads.push(head);
                capacities.push(capacity.clone());
            }
        }
        Self {
            arcs_from,
            heads,
            residual: capacities.clone(),
            capacities,
            came_by: vec![None; nodes],
            amounts: vec![Rational::ZERO; nodes],
        }
    }

    fn tail(&self, arc: usize) -> usize {
        self.heads[reverse(arc)]
    }

    /// The least cut between `source` and all sinks, if it is under `limit`, which is positive.
    ///
    /// This is Edmonds and Karp's method, so it takes O(nodes × edges) searches at worst. But each
    /// search fills a whole tree of shortest paths, since sinks are many. Where the work runs out,
    /// flow is left in the graph, which must not be used again.
    pub fn cut_under(
        &mut self,
        limit: &Rational,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        work: &mut Work,
    ) -> Result<Option<Cut>, Unfinished> {
        let mut missing = limit.clone();
        let mut used = Vec::new();
        let cut = loop {
            let paths = self.search(source, &is_sink, &missing);
            work.spend(8 * paths.reached.len() + 4 * Work::EXACT * paths.arcs.len())?;
            if paths.arcs.is_empty() {
                break Some(Cut {
                    value: limit - missing,
                    side: paths.reached,
                });
            }
            self.gather_room(&paths.arcs, &is_sink);
            missing -= &self.amounts[source];
            // A flow that reaches the limit is not worth sending, since it would only be undone.
            if missing.is_positive() {
                self.send(&paths.arcs, &is_sink);
            }
            for &node in &paths.reached {
                self.amounts[node] = Rational::ZERO;
            }
            if !missing.is_positive() {
                break None;
            }
            used.extend(paths.arcs);
        };
        for arc in used.into_iter().flat_map(|arc| [arc, reverse(arc)]) {
            self.residual[arc].clone_from(&self.capacities[arc]);
        }
        Ok(cut)
    }

    /// From the leaves up, sets each node's amount to what it can pass on to the sinks.
    fn gather_room(&mut self, tree: &[usize], is_sink: impl Fn(usize) -> bool) {
        for &arc in tree.iter().rev() {
            let tail = self.tail(arc);
            let room = self.room(arc, &is_sink);
            self.amounts[tail] += &room;
        }
    }

    /// From the source down, hands each node's amount on, as far as [`Self::gather_room`] found
    /// room.
    fn send(&mut self, tree: &[usize], is_sink: impl Fn(usize) -> bool) {
        for &arc in tree {
            let tail = self.tail(arc);
            let head = self.heads[arc];
            let sent = self.room(arc, &is_sink).min(self.amounts[tail].clone());
            self.amounts[tail] -= &sent;
            self.residual[arc] -= &sent;
            self.residual[reverse(arc)] += &sent;
            if !is_sink(head) {
                self.amounts[head] = sent;
            }
        }
    }

    /// What can flow over this arc and on to the sinks.
    fn room(&self, arc: usize, is_sink: impl Fn(usize) -> bool) -> Rational {
        let head = self.heads[arc];
        let residual = &self.residual[arc];
        if is_sink(head) {
            residual.clone()
        } else {
            residual.min(&self.amounts[head]).clone()
        }
    }

    /// Searches breadth first, until the arcs into sinks could take `wanted`.
    fn search(
        &mut self,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        wanted: &Rational,
    ) -> Paths {
        let mut reached = vec![source];
        let mut next = 0;
        let mut into_sinks = Vec::new();
        let mut found = Rational::ZERO;
        while next < reached.len() && found < *wanted {
            let node = reached[next];
            next += 1;
            for &arc in &self.arcs_from[node] {
                if self.residual[arc].is_zero() {
                    continue;
                }
                let head = self.heads[arc];
                if is_sink(head) {
                    found += &self.residual[arc];
                    into_sinks.push(arc);
                } else if head != source && self.came_by[head].is_none() {
                    self.came_by[head] = Some(arc);
                    reached.push(head);
                }
            }
        }
        let arcs = self.trace_back(&into_sinks);
        for &node in &reached {
            self.came_by[node] = None;
        }
        Paths { reached, arcs }
    }

    /// The arcs of the paths that end in these arcs. Each mark is taken as it is followed, so a
    /// path stops where it joins an earlier one.
    fn trace_back(&mut self, last_arcs: &[usize]) -> Vec<usize> {
        let mut tree = Vec::new();
        for &last in last_arcs {
            let start = tree.len();
            let mut next = Some(last);
            while let Some(arc) = next {
                tree.push(arc);
                let tail = self.tail(arc);
                next = self.came_by[tail].take();
            }
            tree[start..].reverse();
        }
        tree
    }

    /// A Gomory-Hu tree with the last node at its root, by Gusfield's method: an edge for each
    /// other node, at the cost of one least cut. The edges of each of these nodes must add up to
    /// `degree`.
    pub fn cut_tree(
        &mut self,
        degree: &Rational,
        work: &mut Work,
    ) -> Result<Vec<TreeEdge>, Unfinished> {
        let root = self.arcs_from.len() - 1;
        let leaf = TreeEdge {
            parent: root,
            cut: degree.clone(),
        };
        let mut tree = vec![leaf; root];
        for node in 0..root {
            let parent = tree[node].parent;
            let Some(cut) = self.cut_under(degree, node, |other| other == parent, work)? else {
                continue;
            };
            for &other in &cut.side {
                if other != node && other != root && tree[other].parent == parent {
                    tree[other].parent = node;
                }
            }
            tree[node].cut = cut.value;
            // With its grandparent on its side of the cut, the node belongs above its parent.
            if parent != root && cut.side.contains(&tree[parent].parent) {
                tree.swap(node, parent);
                tree[parent].parent = node;
            }
        }
        Ok(tree)
    }
}
