//! The network as a graph: finding links and neighbourhoods.

use std::sync::OnceLock;

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use super::{Link, LinkId, Network, NodeId};

/// Who is next to whom, over all radio links of the file, enabled or not, direction ignored.
pub struct Topology {
    /// One edge for each pair of neighbours. Node indices are those of [`NodeId`].
    graph: UnGraph<(), ()>,
    /// By sender, in the order of the receivers.
    links: Vec<Vec<(NodeId, LinkId)>>,
    /// Made when first asked for.
    adjacency: OnceLock<Adjacency>,
}

/// All nodes' neighbours in one row. The graph keeps them in linked lists, which on a large network
/// take several times as long to follow.
struct Adjacency {
    /// Where each node's start, and where the last end.
    starts: Vec<usize>,
    neighbours: Vec<NodeId>,
}

impl Topology {
    pub fn new(network: &Network) -> Self {
        Self::joined_by(network, |link| !link.wired)
    }

    /// For drawing, where a cable joins its ends as any link does.
    pub fn with_cables(network: &Network) -> Self {
        Self::joined_by(network, |_| true)
    }

    fn joined_by(network: &Network, joins: impl Fn(&Link) -> bool) -> Self {
        let mut graph = UnGraph::with_capacity(network.nodes.len(), network.links.len());
        for _ in &network.nodes {
            graph.add_node(());
        }
        let mut links = vec![Vec::new(); network.nodes.len()];
        for (id, link) in network.link_ids().zip(&network.links) {
            links[link.from].push((link.to, id));
        }
        for from_one_node in &mut links {
            from_one_node.sort_unstable();
        }
        let mut topology = Self {
            graph,
            links,
            adjacency: OnceLock::new(),
        };
        for (id, link) in network.link_ids().zip(&network.links) {
            let is_first_of_pair = topology
                .link(link.to, link.from)
                .is_none_or(|back| back > id || !joins(&network.links[back]));
            if is_first_of_pair && joins(link) {
                topology
                    .graph
                    .add_edge(vertex(link.from), vertex(link.to), ());
            }
        }
        topology
    }

    /// The link in this direction, radio or cable, enabled or not.
    pub fn link(&self, from: NodeId, to: NodeId) -> Option<LinkId> {
        let links = &self.links[from];
        let place = links
            .binary_search_by_key(&to, |&(receiver, _)| receiver)
            .ok()?;
        Some(links[place].1)
    }

    pub fn neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let Adjacency { starts, neighbours } = self.adjacency.get_or_init(|| self.flattened());
        neighbours[starts[node]..starts[node.index() + 1]]
            .iter()
            .copied()
    }

    fn flattened(&self) -> Adjacency {
        let mut starts = vec![0];
        let mut neighbours = Vec::with_capacity(2 * self.graph.edge_count());
        for node in self.graph.node_indices() {
            neighbours.extend(self.graph.neighbors(node).map(node_id));
            starts.push(neighbours.len());
        }
        Adjacency { starts, neighbours }
    }

    /// Each pair of neighbours once.
    pub fn pairs(&self) -> impl Iterator<Item = [NodeId; 2]> + '_ {
        let edges = self.graph.edge_references();
        edges.map(|edge| [node_id(edge.source()), node_id(edge.target())])
    }

    /// For each node, the index of one node of its island, the same for all of them.
    pub fn islands(&self) -> Vec<usize> {
        let mut islands = UnionFind::new(self.graph.node_count());
        for [one, other] in self.pairs() {
            islands.union(one.index(), other.index());
        }
        islands.into_labeling()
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

fn vertex(node: NodeId) -> NodeIndex {
    NodeIndex::new(node.index())
}

fn node_id(vertex: NodeIndex) -> NodeId {
    NodeId::new(vertex.index())
}

/// Breadth-first searches that cost only what they visit, however many are made. petgraph's `Bfs`
/// has no radius, and clears a table of all nodes for each start.
pub struct Explorer<'a> {
    topology: &'a Topology,
    seen: Vec<bool>,
    visited: Vec<NodeId>,
}

impl Explorer<'_> {
    /// The nodes at most `radius` hops from one of `centres`.
    pub fn within(&mut self, centres: &[NodeId], radius: u32) -> &[NodeId] {
        self.restart(centres);
        let topology = self.topology;
        let mut ring_start = 0;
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
        if !self.seen[node] {
            self.seen[node] = true;
            self.visited.push(node);
        }
    }
}
