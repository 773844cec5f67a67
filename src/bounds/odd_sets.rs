//! The odd set of nodes whose links need the most slots, in polynomial time.
//!
//! Among n nodes, n odd, at most (n − 1) / 2 links are active at once. By Edmonds' matching
//! polytope, nodes and odd sets are all that limits rates under primary interference. Let T be at
//! least the need of each node, and join each node to an outside node by its slack under T. A set
//! then needs more than T exactly if the cut around it is under T, and the least odd cut is in a
//! Gomory-Hu tree (Padberg and Rao). T rises to that set's need, until no set is over it.

use std::collections::BTreeMap;

use super::crowd::{Crowd, Shape};
use super::cuts::CutGraph;
use super::shares::Shares;
use super::work::{Unfinished, Work};
use crate::model::{LinkId, NodeId, Rational};

/// Replaces `densest` by the odd set of greatest need, if that is over `floor`. No node may need
/// more than `floor`.
///
/// Where the work runs out, `densest` is the best so far.
pub fn search(
    shares: &Shares,
    floor: &Rational,
    densest: &mut Option<Crowd>,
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
        } else if let Some(crowd) = search.over(&island, &level, work)? {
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
            Some((
                link,
                nodes
                    .binary_search(if from == node { &to } else { &from })
                    .ok()?,
            ))
        })
    }

    /// The connected parts of `nodes` that have an odd cycle. The need of a bipartite part is that
    /// of its nodes.
    fn islands(&self, nodes: Vec<NodeId>) -> Vec<Vec<NodeId>> {
        let (mut sides, mut islands) = (vec![None; nodes.len()], Vec::new());
        for first in 0..nodes.len() {
            if sides[first].is_some() {
                continue;
            }
            sides[first] = Some(false);
            let (mut island, mut next, mut is_odd) = (vec![first], 0, false);
            while let Some(&index) = island.get(next) {
                next += 1;
                for (_, other) in self.within(&nodes, nodes[index]) {
                    is_odd |= sides[other] == sides[index];
                    if sides[other].is_none() {
                        sides[other] = sides[index].map(|side| !side);
                        island.push(other);
                    }
                }
            }
            if is_odd {
                island.sort_unstable();
                islands.push(island.into_iter().map(|index| nodes[index]).collect());
            }
        }
        islands
    }

    /// The graph of `nodes` by index, and a last node for all that is outside. Each node's edges
    /// add up to `level`.
    fn cut_graph(&self, nodes: &[NodeId], level: &Rational) -> CutGraph {
        let (mut slack, mut inner) = (Vec::new(), BTreeMap::new());
        for (index, &node) in nodes.iter().enumerate() {
            let mut left = level.clone();
            for (link, other) in self.within(nodes, node) {
                left -= &self.shares.exact[link];
                if index < other {
                    *inner.entry((index, other)).or_insert(Rational::ZERO) +=
                        &self.shares.exact[link];
                }
            }
            slack.push((index, nodes.len(), left));
        }
        let inner = inner
            .into_iter()
            .map(|((one, other), share)| (one, other, share));
        CutGraph::new(nodes.len() + 1, slack.into_iter().chain(inner))
    }

    /// The nodes that are in some cut under `level`, odd or not. With slack nearby, most are ruled
    /// out in a few steps.
    fn tight_nodes(
        &self,
        nodes: &[NodeId],
        level: &Rational,
        work: &mut Work,
    ) -> Result<Vec<NodeId>, Unfinished> {
        work.spend(4 * Work::EXACT * nodes.len())?;
        let mut graph = self.cut_graph(nodes, level);
        let mut is_tight: Vec<Option<bool>> =
            nodes.iter().map(|_| None).chain([Some(false)]).collect();
        for index in 0..nodes.len() {
            if is_tight[index].is_none() {
                match graph.cut_under(level, index, |other| is_tight[other] == Some(false), work)? {
                    Some(cut) => cut
                        .side
                        .into_iter()
                        .for_each(|other| is_tight[other] = Some(true)),
                    None => is_tight[index] = Some(false),
                }
            }
        }
        Ok(nodes
            .iter()
            .zip(is_tight)
            .filter(|(_, is_tight)| *is_tight == Some(true))
            .map(|(&node, _)| node)
            .collect())
    }

    /// An odd set that needs more than `level`, if there is one.
    fn over(
        &self,
        nodes: &[NodeId],
        level: &Rational,
        work: &mut Work,
    ) -> Result<Option<Crowd>, Unfinished> {
        let tree = self.cut_graph(nodes, level).cut_tree(level, work)?;
        let mut children = vec![Vec::new(); nodes.len() + 1];
        tree.iter()
            .enumerate()
            .for_each(|(index, (parent, _))| children[*parent].push(index));
        let subtree = |top: usize| {
            let (mut members, mut next) = (vec![top], 0);
            while let Some(&index) = members.get(next) {
                members.extend(&children[index]);
                next += 1;
            }
            members
        };
        let mut sizes = vec![1; nodes.len() + 1];
        subtree(nodes.len())
            .into_iter()
            .skip(1)
            .rev()
            .for_each(|index| sizes[tree[index].0] += sizes[index]);

        let odd = (0..nodes.len()).filter(|&top| sizes[top] % 2 == 1 && tree[top].1 < *level);
        let Some(top) =
            odd.max_by_key(|&top| (level - &tree[top].1) / Rational::from(sizes[top] - 1))
        else {
            return Ok(None);
        };
        let mut set: Vec<NodeId> = subtree(top).into_iter().map(|index| nodes[index]).collect();
        set.sort_unstable();
        let mut links: Vec<LinkId> = set
            .iter()
            .flat_map(|&node| self.within(&set, node))
            .map(|(link, _)| link)
            .collect();
        links.sort_unstable();
        links.dedup();
        Ok(Some(Crowd::new(Shape::OddSet(set), links, self.shares)))
    }
}
