//! The conflict graph, held as cliques that cover it.
//!
//! Two links interfere exactly when they share a clique. A star of 5,000 links is then one list,
//! not 12 million pairs, and every interference model looks the same to the planners.

use std::collections::HashSet;

use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use super::{CliqueId, Interference, LinkId, Network, NodeId, Topology};

/// Which of a chosen set of links interfere.
#[derive(Clone, Debug)]
pub struct Conflicts {
    members: Vec<Vec<LinkId>>,
    cliques_of: Vec<Vec<CliqueId>>,
}

impl Conflicts {
    /// The conflicts among the links that carry a flow, under the file's model.
    pub fn of_used_links(network: &Network) -> Self {
        Self::among(network, &network.used_links(), network.interference)
    }

    /// The conflicts among `links`, which has no repeats.
    pub fn among(network: &Network, links: &[LinkId], interference: Interference) -> Self {
        let mut at_node = vec![Vec::new(); network.nodes.len()];
        for &link in links {
            network.links[link]
                .ends()
                .into_iter()
                .for_each(|end| at_node[end].push(link));
        }
        let mut members = match interference {
            Interference::NONE => Vec::new(),
            Interference::PRIMARY => at_node,
            Interference::Hops(reach) => neighbourhoods(network, &at_node, reach),
            Interference::Total => vec![links.to_vec()],
        };
        members.retain(|clique| clique.len() > 1);
        members.iter_mut().for_each(|clique| clique.sort_unstable());
        let mut conflicts = Self::indexed(members, network.links.len()).without_subsets();
        for &link in links {
            if conflicts.cliques_of[link].is_empty() {
                conflicts.cliques_of[link].push(CliqueId::new(conflicts.members.len()));
                conflicts.members.push(vec![link]);
            }
        }
        conflicts
    }

    pub fn clique_ids(&self) -> impl ExactSizeIterator<Item = CliqueId> + Clone + use<> {
        (0..self.members.len()).map(CliqueId::new)
    }

    /// In rising order.
    pub fn members(&self, clique: CliqueId) -> &[LinkId] {
        &self.members[clique]
    }

    /// In rising order. Each of the chosen links is in at least one clique, and any other link in
    /// none.
    pub fn cliques_of(&self, link: LinkId) -> &[CliqueId] {
        &self.cliques_of[link]
    }

    /// A chosen link interferes with itself.
    pub fn interfere(&self, one: LinkId, other: LinkId) -> bool {
        self.cliques_of[one]
            .iter()
            .any(|clique| self.cliques_of[other].binary_search(clique).is_ok())
    }

    fn indexed(members: Vec<Vec<LinkId>>, links: usize) -> Self {
        let mut cliques_of = vec![Vec::new(); links];
        for (index, clique) in members.iter().enumerate() {
            clique
                .iter()
                .for_each(|&link| cliques_of[link].push(CliqueId::new(index)));
        }
        Self {
            members,
            cliques_of,
        }
    }

    /// Drops each clique that lies inside another: it forbids nothing more.
    fn without_subsets(self) -> Self {
        let is_covered = |clique: CliqueId| {
            let inner = &self.members[clique];
            let rarest = inner
                .iter()
                .map(|&link| &self.cliques_of[link])
                .min_by_key(|cliques| cliques.len());
            rarest.into_iter().flatten().any(|&other| {
                let outer = &self.members[other];
                (outer.len(), clique) > (inner.len(), other)
                    && inner.iter().all(|link| outer.binary_search(link).is_ok())
            })
        };
        let kept = self
            .clique_ids()
            .filter(|&clique| !is_covered(clique))
            .map(|clique| self.members[clique].clone());
        Self::indexed(kept.collect(), self.cliques_of.len())
    }
}

/// The links around each midpoint. The middle of a path of `reach − 1` hops is a node if `reach` is
/// odd, else an edge.
fn neighbourhoods(network: &Network, at_node: &[Vec<LinkId>], reach: u32) -> Vec<Vec<LinkId>> {
    let topology = Topology::new(network);
    let node = |index: petgraph::graph::NodeIndex| NodeId::new(index.index());
    let edges: Vec<_> = topology
        .graph()
        .edge_references()
        .map(|edge| [node(edge.source()), node(edge.target())])
        .collect();
    let mut islands = UnionFind::new(network.nodes.len());
    for [one, other] in &edges {
        islands.union(one.index(), other.index());
    }
    let island = islands.into_labeling();
    let mut ends_on_island = vec![0; island.len()];
    at_node
        .iter()
        .zip(&island)
        .for_each(|(links, &island)| ends_on_island[island] += links.len());

    let centres = if reach.is_multiple_of(2) {
        edges
    } else {
        network.node_ids().map(|node| [node, node]).collect()
    };
    let (mut explorer, mut seen, mut cliques) = (topology.explorer(), HashSet::new(), Vec::new());
    let mut is_one_clique = vec![false; island.len()];
    for centre in centres {
        let island = island[centre[0]];
        if is_one_clique[island] {
            continue;
        }
        let nodes = explorer.within(&centre, (reach - 1) / 2);
        let mut clique: Vec<LinkId> = nodes
            .iter()
            .flat_map(|&node| &at_node[node])
            .copied()
            .collect();
        clique.sort_unstable();
        clique.dedup();
        is_one_clique[island] = 2 * clique.len() == ends_on_island[island];
        if seen.insert(clique.clone()) {
            cliques.push(clique);
        }
    }
    cliques
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing;

    #[test]
    fn cliques_agree_with_the_definition() {
        for seed in 0..200 {
            let network = testing::random_network(&mut fastrand::Rng::with_seed(seed));
            let (used, conflicts) = (network.used_links(), Conflicts::of_used_links(&network));
            for &one in &used {
                for &other in used.iter().filter(|&&other| other != one) {
                    assert_eq!(
                        conflicts.interfere(one, other),
                        testing::interfere(&network, one, other),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}
