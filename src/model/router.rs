//! Shortest paths for very many flows, found from both ends at once.
//!
//! A search from one end visits every leaf of a star, or most of a mesh, for each flow.

use super::{LinkId, Network, NodeId};

pub struct Router {
    /// The search from the source, and the one from the destination against the links' direction.
    sides: [Side; 2],
}

struct Side {
    /// For each node, the enabled links that this side can follow, in the file's order.
    steps: Vec<Vec<(NodeId, LinkId)>>,
    /// For each node, its distance from this side's end, if it is reached.
    distance: Vec<Option<u32>>,
    /// For each node reached, the step back towards this side's end.
    back: Vec<(NodeId, LinkId)>,
    reached: Vec<NodeId>,
    /// Where the farthest nodes start in `reached`, and how many steps lead on from them.
    frontier: usize,
    work: usize,
}

impl Router {
    pub fn new(network: &Network) -> Self {
        let mut sides = [(); 2].map(|()| Side::new(network.nodes.len()));
        for (id, link) in network
            .link_ids()
            .zip(&network.links)
            .filter(|(_, link)| link.enabled)
        {
            sides[0].steps[link.from].push((link.to, id));
            sides[1].steps[link.to].push((link.from, id));
        }
        Self { sides }
    }

    /// Of the paths of fewest enabled links, the one whose links come first in the file, hop by
    /// hop.
    pub fn shortest_path(&mut self, from: NodeId, to: NodeId) -> Option<Vec<LinkId>> {
        let [forward, backward] = &mut self.sides;
        forward.restart(from);
        backward.restart(to);
        let mut have_met = from == to;
        while !have_met {
            let (side, other, prefers_earlier) = if forward.work <= backward.work {
                (&mut *forward, &*backward, false)
            } else {
                (&mut *backward, &*forward, true)
            };
            have_met = side
                .widen(prefers_earlier)?
                .iter()
                .any(|&node| other.distance[node].is_some());
        }
        // The forward side reaches nodes in the order of their paths.
        let middle = *forward.reached[forward.frontier..]
            .iter()
            .find(|&&node| backward.distance[node].is_some())?;
        let mut path: Vec<LinkId> = forward.way_back(middle).collect();
        path.reverse();
        path.extend(backward.way_back(middle));
        Some(path)
    }
}

impl Side {
    fn new(nodes: usize) -> Self {
        let (steps, distance) = (vec![Vec::new(); nodes], vec![None; nodes]);
        Self {
            steps,
            distance,
            back: vec![(NodeId::new(0), LinkId::new(0)); nodes],
            reached: Vec::new(),
            frontier: 0,
            work: 0,
        }
    }

    fn restart(&mut self, end: NodeId) {
        self.reached
            .drain(..)
            .for_each(|node| self.distance[node] = None);
        self.reached.push(end);
        (self.distance[end], self.frontier, self.work) = (Some(0), 0, self.steps[end].len());
    }

    /// Reaches the nodes one step farther, if there are any. Each keeps its first way in, or else
    /// its earliest link.
    fn widen(&mut self, prefers_earlier: bool) -> Option<&[NodeId]> {
        let ring = self.frontier..self.reached.len();
        let farther = self.distance[self.reached[self.frontier]].map(|distance| distance + 1);
        (self.frontier, self.work) = (ring.end, 0);
        for index in ring {
            let node = self.reached[index];
            for &(next, link) in &self.steps[node] {
                if self.distance[next].is_none() {
                    (self.distance[next], self.back[next]) = (farther, (node, link));
                    self.reached.push(next);
                    self.work += self.steps[next].len();
                } else if prefers_earlier
                    && self.distance[next] == farther
                    && link < self.back[next].1
                {
                    self.back[next] = (node, link);
                }
            }
        }
        Some(&self.reached[self.frontier..]).filter(|ring| !ring.is_empty())
    }

    fn way_back(&self, node: NodeId) -> impl Iterator<Item = LinkId> {
        let steps = std::iter::successors(Some(self.back[node]), |&(previous, _)| {
            Some(self.back[previous])
        });
        steps
            .take(self.distance[node].unwrap_or(0) as usize)
            .map(|(_, link)| link)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing;

    /// Extends every path by a hop at a time, and keeps the first in dictionary order to each new
    /// node.
    fn plain_paths(network: &Network, from: NodeId) -> Vec<Option<Vec<LinkId>>> {
        let mut paths = vec![None::<Vec<LinkId>>; network.nodes.len()];
        paths[from] = Some(Vec::new());
        for _ in &network.nodes {
            for (id, link) in network
                .link_ids()
                .zip(&network.links)
                .filter(|(_, link)| link.enabled)
            {
                let longer = paths[link.from]
                    .as_ref()
                    .map(|path| [&path[..], &[id]].concat());
                let choices = longer.into_iter().chain(paths[link.to].take());
                paths[link.to] =
                    choices.min_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
            }
        }
        paths
    }

    #[test]
    fn paths_are_the_shortest_and_earliest() {
        for seed in 0..40 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut edges: Vec<_> = (0..rng.usize(20..70))
                .map(|_| rng.usize(1..30))
                .map(|to| (to, 0))
                .collect();
            edges
                .iter_mut()
                .for_each(|edge| edge.1 = rng.usize(edge.0.saturating_sub(6)..edge.0));
            edges.sort_unstable();
            edges.dedup();
            rng.shuffle(&mut edges);
            let mut network = testing::network(&edges, 1);
            network
                .links
                .iter_mut()
                .for_each(|link| link.enabled = rng.u8(..8) > 0);
            let mut router = Router::new(&network);
            for from in network.node_ids() {
                let found: Vec<_> = network
                    .node_ids()
                    .map(|to| router.shortest_path(from, to))
                    .collect();
                assert_eq!(found, plain_paths(&network, from), "seed {seed}");
            }
        }
    }
}
