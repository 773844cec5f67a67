//! Shortest paths for very many flows, found from both ends at once.
//!
//! petgraph's searches do not serve here. They start from one end, and so visit every leaf of a
//! star or most of a mesh for each flow, and they do not break ties by the order of the file.

use super::{LinkId, Network, NodeId, Route};

pub struct Router {
    forward: Search,
    /// From the destination, against the links' direction.
    backward: Search,
}

/// A link, and the node at its far end.
#[derive(Clone, Copy)]
struct Step {
    node: NodeId,
    link: LinkId,
}

/// Which way into a node a search keeps, of several that are equally short.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tie {
    FirstFound,
    EarliestLink,
}

/// A breadth-first search from one end.
struct Search {
    tie: Tie,
    /// For each node, the enabled links that this search can follow, in the file's order.
    steps: Vec<Vec<Step>>,
    /// For each node, its distance from this search's end, if it is reached.
    distance: Vec<Option<u32>>,
    /// For each node reached, the step back towards this search's end.
    back: Vec<Step>,
    reached: Vec<NodeId>,
    /// Where the farthest nodes start in `reached`.
    frontier_start: usize,
    /// How many steps lead on from the farthest nodes.
    work: usize,
}

impl Router {
    pub fn new(network: &Network) -> Self {
        let mut forward = Search::new(network.nodes.len(), Tie::FirstFound);
        let mut backward = Search::new(network.nodes.len(), Tie::EarliestLink);
        for (id, link) in network.link_ids().zip(&network.links) {
            if link.enabled {
                forward.steps[link.from].push(Step {
                    node: link.to,
                    link: id,
                });
                backward.steps[link.to].push(Step {
                    node: link.from,
                    link: id,
                });
            }
        }
        Self { forward, backward }
    }

    /// Of the paths of fewest enabled links, the one whose links come first in the file, hop by
    /// hop. Costs the links within half that distance of either end.
    pub fn shortest_path(&mut self, from: NodeId, to: NodeId) -> Option<Route> {
        let Self { forward, backward } = self;
        forward.restart(from);
        backward.restart(to);
        let mut have_met = from == to;
        while !have_met {
            let (search, other) = if forward.work <= backward.work {
                (&mut *forward, &*backward)
            } else {
                (&mut *backward, &*forward)
            };
            search.widen();
            if search.frontier().is_empty() {
                return None;
            }
            have_met = search
                .frontier()
                .iter()
                .any(|&node| other.has_reached(node));
        }
        // The forward search reaches nodes in the order of their paths.
        let middle = *forward
            .frontier()
            .iter()
            .find(|&&node| backward.has_reached(node))?;
        let mut path = forward.way_back(middle);
        path.reverse();
        path.extend(backward.way_back(middle));
        Some(path)
    }
}

impl Search {
    fn new(nodes: usize, tie: Tie) -> Self {
        let nowhere = Step {
            node: NodeId::new(0),
            link: LinkId::new(0),
        };
        Self {
            tie,
            steps: vec![Vec::new(); nodes],
            distance: vec![None; nodes],
            back: vec![nowhere; nodes],
            reached: Vec::new(),
            frontier_start: 0,
            work: 0,
        }
    }

    fn restart(&mut self, end: NodeId) {
        for node in self.reached.drain(..) {
            self.distance[node] = None;
        }
        self.reached.push(end);
        self.distance[end] = Some(0);
        self.frontier_start = 0;
        self.work = self.steps[end].len();
    }

    fn frontier(&self) -> &[NodeId] {
        &self.reached[self.frontier_start..]
    }

    fn has_reached(&self, node: NodeId) -> bool {
        self.distance[node].is_some()
    }

    /// Reaches the nodes one step beyond the frontier, which must not be empty.
    fn widen(&mut self) {
        let ring = self.frontier_start..self.reached.len();
        let farther = self.distance[self.reached[ring.start]].map(|distance| distance + 1);
        self.frontier_start = ring.end;
        self.work = 0;
        for index in ring {
            let node = self.reached[index];
            for &Step { node: next, link } in &self.steps[node] {
                if self.distance[next].is_none() {
                    self.distance[next] = farther;
                    self.back[next] = Step { node, link };
                    self.reached.push(next);
                    self.work += self.steps[next].len();
                } else if self.tie == Tie::EarliestLink
                    && self.distance[next] == farther
                    && link < self.back[next].link
                {
                    self.back[next] = Step { node, link };
                }
            }
        }
    }

    fn way_back(&self, mut node: NodeId) -> Vec<LinkId> {
        let mut links = Vec::new();
        for _ in 0..self.distance[node].unwrap_or(0) {
            links.push(self.back[node].link);
            node = self.back[node].node;
        }
        links
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing;

    /// Extends every path by a hop at a time, and keeps the first in dictionary order to each new
    /// node.
    fn plain_paths(network: &Network, from: NodeId) -> Vec<Option<Route>> {
        let mut paths: Vec<Option<Route>> = vec![None; network.nodes.len()];
        paths[from] = Some(Vec::new());
        for _ in &network.nodes {
            for (id, link) in network.link_ids().zip(&network.links) {
                let Some(mut longer) = paths[link.from].clone() else {
                    continue;
                };
                longer.push(id);
                let is_better = paths[link.to]
                    .as_ref()
                    .is_none_or(|known| (longer.len(), &longer) < (known.len(), known));
                if link.enabled && is_better {
                    paths[link.to] = Some(longer);
                }
            }
        }
        paths
    }

    #[test]
    fn paths_are_the_shortest_and_earliest() {
        for seed in 0..40 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut edges = Vec::new();
            for _ in 0..rng.usize(20..70) {
                let later = rng.usize(1..30);
                edges.push((later, rng.usize(later.saturating_sub(6)..later)));
            }
            edges.sort_unstable();
            edges.dedup();
            rng.shuffle(&mut edges);
            let mut network = testing::network(&edges, 1);
            for link in &mut network.links {
                link.enabled = rng.u8(..8) > 0;
            }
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
