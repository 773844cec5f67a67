//! Cheapest paths under costs that change from one flow to the next, found from both ends at once.
//!
//! petgraph's Dijkstra starts from one end, and fills a fresh table each time. With a dear gateway
//! at the far end it would visit the whole network for each flow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{LinkId, Network, NodeId, Route};

#[derive(Clone, Default)]
pub struct PathFinder {
    /// From the source, and from the destination against the links' direction.
    sides: [Side; 2],
    /// Links looked at so far: the measure of the work.
    pub steps: u64,
}

#[derive(Clone, Default)]
struct Side {
    /// By node: each enabled link that this side can follow, and its far end.
    links: std::sync::Arc<Vec<Vec<(LinkId, NodeId)>>>,
    costs: Vec<u64>,
    /// By node: the link by which it was reached, and the node before.
    back: Vec<Option<(LinkId, NodeId)>>,
    reached: Vec<NodeId>,
    open: BinaryHeap<Reverse<(u64, NodeId)>>,
    work: usize,
}

impl PathFinder {
    pub fn new(network: &Network) -> Self {
        let mut forward = vec![Vec::new(); network.nodes.len()];
        let mut backward = forward.clone();
        for (id, link) in network.link_ids().zip(&network.links) {
            if link.enabled {
                forward[link.from].push((id, link.to));
                backward[link.to].push((id, link.from));
            }
        }
        Self {
            sides: [forward, backward].map(Side::new),
            steps: 0,
        }
    }

    /// The least cost between two different nodes, and a path that has it. A link without a cost
    /// is closed. If every cost is positive, the path passes no node twice.
    pub fn cheapest(
        &mut self,
        ends: [NodeId; 2],
        cost: impl Fn(LinkId) -> Option<u64>,
    ) -> Option<(u64, Route)> {
        let [forward, backward] = &mut self.sides;
        forward.restart(ends[0]);
        backward.restart(ends[1]);
        let mut least = u64::MAX;
        let mut meeting = None;
        while let Some(ahead) = forward.next_cost()
            && let Some(behind) = backward.next_cost()
            && ahead.saturating_add(behind) < least
        {
            let (side, other) = if forward.work <= backward.work {
                (&mut *forward, &*backward)
            } else {
                (&mut *backward, &*forward)
            };
            let Some(Reverse((so_far, node))) = side.open.pop() else {
                break;
            };
            if so_far > side.costs[node] {
                continue;
            }
            side.work += side.links[node].len() + 1;
            for index in 0..side.links[node].len() {
                let (link, next) = side.links[node][index];
                if side.costs[next] <= so_far {
                    continue;
                }
                let Some(step) = cost(link) else { continue };
                side.offer(next, so_far.saturating_add(step), Some((link, node)));
                let through = side.costs[next].saturating_add(other.costs[next]);
                if through < least {
                    least = through;
                    meeting = Some(next);
                }
            }
        }
        self.steps += (forward.work + backward.work) as u64;
        let mut route = forward.way_back(meeting?);
        route.reverse();
        route.extend(backward.way_back(meeting?));
        Some((least, route))
    }
}

impl Side {
    fn new(links: Vec<Vec<(LinkId, NodeId)>>) -> Self {
        Self {
            costs: vec![u64::MAX; links.len()],
            back: vec![None; links.len()],
            links: links.into(),
            reached: Vec::new(),
            open: BinaryHeap::new(),
            work: 0,
        }
    }

    fn restart(&mut self, end: NodeId) {
        for node in self.reached.drain(..) {
            self.costs[node] = u64::MAX;
        }
        self.open.clear();
        self.work = 0;
        self.offer(end, 0, None);
    }

    fn next_cost(&self) -> Option<u64> {
        self.open.peek().map(|Reverse((cost, _))| *cost)
    }

    fn offer(&mut self, node: NodeId, cost: u64, back: Option<(LinkId, NodeId)>) {
        if cost < self.costs[node] {
            self.costs[node] = cost;
            self.back[node] = back;
            self.reached.push(node);
            self.open.push(Reverse((cost, node)));
        }
    }

    fn way_back(&self, mut node: NodeId) -> Route {
        let mut links = Vec::new();
        while let Some((link, before)) = self.back[node] {
            links.push(link);
            node = before;
        }
        links
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::random_network;

    #[test]
    fn costs_are_those_of_relaxing_every_link_again_and_again() {
        for seed in 0..200 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let network = random_network(rng);
            let costs: Vec<Option<u64>> = network
                .link_ids()
                .map(|_| (rng.u8(..6) > 0).then(|| rng.u64(..9)))
                .collect();
            let mut least = vec![u64::MAX; network.nodes.len()];
            least[0] = 0;
            for _ in &network.nodes {
                for (link, cost) in network.links.iter().zip(&costs) {
                    let through = least[link.from].saturating_add(cost.unwrap_or(u64::MAX));
                    least[link.to] = least[link.to].min(through);
                }
            }
            let mut finder = PathFinder::new(&network);
            for to in network.node_ids().skip(1) {
                let found = finder.cheapest([NodeId::new(0), to], |link| costs[link]);
                assert_eq!(
                    found.as_ref().map_or(u64::MAX, |found| found.0),
                    least[to],
                    "seed {seed}"
                );
                if let Some((cost, route)) = found {
                    assert_eq!(
                        route.iter().filter_map(|&link| costs[link]).sum::<u64>(),
                        cost
                    );
                    assert_eq!(network.route_nodes(&route).last(), Some(to));
                }
            }
        }
    }
}
