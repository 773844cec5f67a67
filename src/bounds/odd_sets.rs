//! The odd set of nodes whose links need the most slots, in polynomial time.
//!
//! Among n nodes, n odd, at most (n − 1) / 2 links are active at once. By Edmonds' matching
//! polytope, nodes and odd sets are all that limits rates under primary interference. Let T be at
//! least the need of each node, and join each node to an outside node by its slack under T. A set
//! then needs more than T exactly if the cut around it is under T, and the least odd cut is in a
//! Gomory-Hu tree (Padberg and Rao). T rises to that set's need, until no set is over it.

use std::collections::BTreeMap;

use super::bottleneck::{Bottleneck, Shape};
use super::cuts::{CutGraph, TreeEdge};
use super::shares::Shares;
use super::work::{Unfinished, Work};
use crate::model::{LinkId, NodeId, Rational};

/// Replaces `densest` by the odd set of greatest need, if that is over `floor`. No node may need
/// more than `floor`.
///
/// Each rise of T costs one or two least cuts for each node that is still in question. Where the
/// work runs out, `densest` is the best so far.
pub fn search(
    shares: &Shares,
    floor: &Rational,
    densest: &mut Option<Bottleneck>,
    work: &mut Work,
) -> Result<(), Unfinished> {
    let at_node = shares.links_at_nodes();
    let search = Search {
        shares,
        at_node: &at_node,
    };
    let mut open = search.islands(shares.network.node_ids().collect());
    let mut level = floor.clone();
    while let Some(island) = open.pop() {
        let tight = search.tight_nodes(&island, &level, work)?;
        if tight.len() < island.len() {
            open.extend(search.islands(tight));
        } else if let Some(crowd) = search.odd_set_over(&island, &level, work)? {
            level.clone_from(&crowd.need);
            *densest = Some(crowd);
            open.push(island);
        }
    }
    Ok(())
}

/// Sets of nodes are in rising order throughout.
struct Search<'a> {
    shares: &'a Shares<'a>,
    at_node: &'a [Vec<LinkId>],
}

impl Search<'_> {
    /// The links from `node` to others of `nodes`, each with the index of its far end.
    fn within<'a>(
        &'a self,
        nodes: &'a [NodeId],
        node: NodeId,
    ) -> impl Iterator<Item = (LinkId, usize)> + 'a {
        self.at_node[node].iter().filter_map(move |&link| {
            let [from, to] = self.shares.network.links[link].ends();
            let far_end = if from == node { to } else { from };
            let index = nodes.binary_search(&far_end).ok()?;
            Some((link, index))
        })
    }

    /// The connected parts of `nodes` that have an odd cycle. The need of a bipartite part is that
    /// of its nodes. One breadth-first search finds the parts and tries to give them two sides.
    /// petgraph would take two, each with a table of the whole graph for every part.
    fn islands(&self, nodes: Vec<NodeId>) -> Vec<Vec<NodeId>> {
        let mut sides = vec![None; nodes.len()];
        let mut islands = Vec::new();
        for first in 0..nodes.len() {
            if sides[first].is_some() {
                continue;
            }
            sides[first] = Some(false);
            let mut island = vec![first];
            let mut next = 0;
            let mut has_odd_cycle = false;
            while let Some(&index) = island.get(next) {
                next += 1;
                for (_, other) in self.within(&nodes, nodes[index]) {
                    has_odd_cycle |= sides[other] == sides[index];
                    if sides[other].is_none() {
                        sides[other] = sides[index].map(|side| !side);
                        island.push(other);
                    }
                }
            }
            if has_odd_cycle {
                island.sort_unstable();
                islands.push(island.into_iter().map(|index| nodes[index]).collect());
            }
        }
        islands
    }

    /// The graph of `nodes` by index, and a last node for all that is outside. Each node's edges
    /// add up to `level`.
    fn cut_graph(&self, nodes: &[NodeId], level: &Rational) -> CutGraph {
        let outside = nodes.len();
        let mut edges = Vec::new();
        // Both directions between two nodes make one edge.
        let mut inner: BTreeMap<(usize, usize), Rational> = BTreeMap::new();
        for (index, &node) in nodes.iter().enumerate() {
            let mut slack = level.clone();
            for (link, other) in self.within(nodes, node) {
                let share = &self.shares.exact[link];
                slack -= share;
                if index < other {
                    *inner.entry((index, other)).or_default() += share;
                }
            }
            edges.push((index, outside, slack));
        }
        for ((one, other), share) in inner {
            edges.push((one, other, share));
        }
        CutGraph::new(nodes.len() + 1, edges)
    }

    /// The nodes that are in some cut under `level`, odd or not. It costs at most one least cut for
    /// each. With slack nearby, most are ruled out in a few steps.
    fn tight_nodes(
        &self,
        nodes: &[NodeId],
        level: &Rational,
        work: &mut Work,
    ) -> Result<Vec<NodeId>, Unfinished> {
        work.spend(4 * Work::EXACT * nodes.len())?;
        let mut graph = self.cut_graph(nodes, level);
        let mut marks = vec![Mark::Unknown; nodes.len()];
        marks.push(Mark::Outside);
        for index in 0..nodes.len() {
            if marks[index] != Mark::Unknown {
                continue;
            }
            let is_outside = |other: usize| marks[other] == Mark::Outside;
            let Some(cut) = graph.cut_under(level, index, is_outside, work)? else {
                marks[index] = Mark::Outside;
                continue;
            };
            for other in cut.side {
                marks[other] = Mark::Tight;
            }
        }
        let tight = (0..nodes.len()).filter(|&index| marks[index] == Mark::Tight);
        Ok(tight.map(|index| nodes[index]).collect())
    }

    /// An odd set that needs more than `level`, if there is one. It costs one Gomory-Hu tree.
    fn odd_set_over(
        &self,
        nodes: &[NodeId],
        level: &Rational,
        work: &mut Work,
    ) -> Result<Option<Bottleneck>, Unfinished> {
        let tree = self.cut_graph(nodes, level).cut_tree(level, work)?;
        let subtrees = Subtrees::new(&tree);
        let sizes = &subtrees.sizes;
        // A single node has a cut of exactly `level`, so each of these has at least three.
        let overloaded =
            (0..nodes.len()).filter(|&top| sizes[top] % 2 == 1 && tree[top].cut < *level);
        let excess = |&top: &usize| (level - &tree[top].cut) / Rational::from(sizes[top] - 1);
        let Some(top) = overloaded.max_by_key(excess) else {
            return Ok(None);
        };
        let mut set: Vec<NodeId> = subtrees
            .members(top)
            .iter()
            .map(|&index| nodes[index])
            .collect();
        set.sort_unstable();
        let links = self.links_among(&set);
        Ok(Some(Bottleneck::new(
            Shape::OddSet(set),
            links,
            self.shares,
        )))
    }

    /// The links with both ends in `nodes`, in rising order.
    fn links_among(&self, nodes: &[NodeId]) -> Vec<LinkId> {
        let mut links = Vec::new();
        for &node in nodes {
            links.extend(self.within(nodes, node).map(|(link, _)| link));
        }
        links.sort_unstable();
        links.dedup();
        links
    }
}

/// Whether a node is in some cut under the level.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unknown,
    Tight,
    /// It is in none, so later searches may end at it.
    Outside,
}

/// A Gomory-Hu tree seen from its root, which is the node after those that have an edge.
struct Subtrees {
    children: Vec<Vec<usize>>,
    sizes: Vec<usize>,
}

impl Subtrees {
    /// Linear in the nodes.
    fn new(tree: &[TreeEdge]) -> Self {
        let root = tree.len();
        let mut subtrees = Self {
            children: vec![Vec::new(); root + 1],
            sizes: vec![1; root + 1],
        };
        for (node, edge) in tree.iter().enumerate() {
            subtrees.children[edge.parent].push(node);
        }
        let from_the_root = subtrees.members(root);
        for &node in from_the_root[1..].iter().rev() {
            subtrees.sizes[tree[node].parent] += subtrees.sizes[node];
        }
        subtrees
    }

    /// `top` and all nodes under it, each after its parent.
    fn members(&self, top: usize) -> Vec<usize> {
        let mut members = vec![top];
        let mut next = 0;
        while let Some(&node) = members.get(next) {
            members.extend(&self.children[node]);
            next += 1;
        }
        members
    }
}
