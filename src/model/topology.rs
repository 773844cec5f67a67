//! The network as a graph: finding links and neighbourhoods.

use petgraph::graph::{NodeIndex, UnGraph};

use super::{LinkId, Network, NodeId};

/// Who is next to whom, over all links of the file, enabled or not, direction ignored.
pub struct Topology {
    graph: UnGraph<(), ()>,
    /// By sender, in the order of the receivers.
    links: Vec<Vec<(NodeId, LinkId)>>,
}

impl Topology {
    pub fn new(network: &Network) -> Self {
        let mut graph = UnGraph::with_capacity(network.nodes.len(), network.links.len());
        for _ in &network.nodes {
            graph.add_node(());
        }
        let mut links = vec![Vec::new(); network.nodes.len()];
        network
            .link_ids()
            .zip(&network.links)
            .for_each(|(id, link)| links[link.from].push((link.to, id)));
        links.iter_mut().for_each(|links| links.sort_unstable());
        let mut topology = Self { graph, links };
        for (id, link) in network.link_ids().zip(&network.links) {
            if topology
                .link(link.to, link.from)
                .is_none_or(|back| back > id)
            {
                topology.graph.add_edge(
                    NodeIndex::new(link.from.index()),
                    NodeIndex::new(link.to.index()),
                    (),
                );
            }
        }
        topology
    }

    /// One edge for each pair of neighbours. Node indices are those of [`NodeId`].
    pub fn graph(&self) -> &UnGraph<(), ()> {
        &self.graph
    }

    /// The link in this direction, enabled or not.
    pub fn link(&self, from: NodeId, to: NodeId) -> Option<LinkId> {
        let links = &self.links[from];
        links
            .binary_search_by_key(&to, |&(receiver, _)| receiver)
            .ok()
            .map(|place| links[place].1)
    }

    pub fn neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.graph
            .neighbors(NodeIndex::new(node.index()))
            .map(|other| NodeId::new(other.index()))
    }

    pub fn explorer(&self) -> Explorer<'_> {
        let nodes = self.graph.node_count();
        Explorer {
            topology: self,
            seen: vec![false; nodes],
            visited: Vec::new(),
        }
    }
}

/// Breadth-first searches that cost only what they visit, however many are made.
pub struct Explorer<'a> {
    topology: &'a Topology,
    seen: Vec<bool>,
    visited: Vec<NodeId>,
}

impl Explorer<'_> {
    /// The nodes at most `radius` hops from one of `centres`.
    pub fn within(&mut self, centres: &[NodeId], radius: u32) -> &[NodeId] {
        self.restart(centres);
        let (topology, mut ring_start) = (self.topology, 0);
        for _ in 0..radius {
            let ring = ring_start..self.visited.len();
            if ring.is_empty() {
                break;
            }
            ring_start = ring.end;
            for index in ring {
                for other in topology.neighbours(self.visited[index]) {
                    self.visit(other);
                }
            }
        }
        &self.visited
    }

    fn restart(&mut self, centres: &[NodeId]) {
        for node in self.visited.drain(..) {
            self.seen[node] = false;
        }
        for &centre in centres {
            self.visit(centre);
        }
    }

    fn visit(&mut self, node: NodeId) {
        if !std::mem::replace(&mut self.seen[node], true) {
            self.visited.push(node);
        }
    }
}
