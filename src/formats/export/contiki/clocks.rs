//! Whose clock each node follows.

use petgraph::algo::bellman_ford;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::model::{Network, NodeId};

/// Below this, links are all as bad, and their costs stay finite.
const LEAST_PDR: f64 = 1e-3;

/// For each node, the one before it on the best path for beacons from the coordinator, which is its
/// own time source. `None` if there is no path.
pub fn time_sources(network: &Network, coordinator: NodeId) -> Vec<Option<NodeId>> {
    let vertex = |node: NodeId| NodeIndex::new(node.index());
    let mut graph = DiGraph::<(), f64>::new();
    for _ in network.node_ids() {
        graph.add_node(());
    }
    for link in network.links.iter().filter(|link| link.is_working_radio()) {
        // A beacon is sent once, so two good hops are better than a poor one.
        let cost = link.losses.pdr().to_f64().max(LEAST_PDR).powi(-3);
        graph.add_edge(vertex(link.from), vertex(link.to), cost);
    }

    let mut sources = vec![None; network.nodes.len()];
    // It fails only on negative costs.
    if let Ok(paths) = bellman_ford(&graph, vertex(coordinator)) {
        for (source, before) in sources.iter_mut().zip(paths.predecessors) {
            *source = before.map(|before| NodeId::new(before.index()));
        }
    }
    sources[coordinator] = Some(coordinator);
    sources
}
