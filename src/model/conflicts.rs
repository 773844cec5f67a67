//! The conflict graph, held as cliques that cover it.
//!
//! Two links interfere exactly when they share a clique. A star of 5,000 links is then one list,
//! not 12 million pairs, and every interference model looks the same to the planners.

use std::collections::HashSet;

use super::{CliqueId, Interference, LinkId, Network, NodeId, Topology};

/// Which of a chosen set of links interfere.
#[derive(Clone, Debug)]
pub struct Conflicts {
    members: Vec<Vec<LinkId>>,
    cliques_of: Vec<Vec<CliqueId>>,
}

impl Conflicts {
    /// The conflicts among `links`, which has no repeats. Each cable is a clique of its own.
    pub fn among(network: &Network, links: &[LinkId], interference: Interference) -> Self {
        let radio_links = network.radio_links(links);
        let at_node = network.links_at_nodes(&radio_links);
        let mut members = match interference {
            Interference::NONE => Vec::new(),
            Interference::PRIMARY => at_node,
            Interference::Hops(reach) => neighbourhoods(network, &at_node, reach),
            Interference::Total => vec![radio_links],
        };
        members.retain(|clique| clique.len() > 1);
        for clique in &mut members {
            clique.sort_unstable();
        }
        let mut conflicts = Self::indexed(members, network.links.len()).without_subsets();
        for &link in links {
            if conflicts.cliques_of[link].is_empty() {
                conflicts.cliques_of[link].push(CliqueId::new(conflicts.members.len()));
                conflicts.members.push(vec![link]);
            }
        }
        conflicts
    }

    /// The conflicts among all the links that a route may take.
    pub fn among_enabled(network: &Network) -> Self {
        Self::among(network, &network.enabled_links(), network.interference)
    }

    pub fn clique_ids(&self) -> impl ExactSizeIterator<Item = CliqueId> + Clone + use<> {
        (0..self.members.len()).map(CliqueId::new)
    }

    /// The members of each clique, in the order of [`Self::clique_ids`].
    pub fn cliques(&self) -> impl ExactSizeIterator<Item = &[LinkId]> + Clone {
        self.members.iter().map(Vec::as_slice)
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
            for &link in clique {
                cliques_of[link].push(CliqueId::new(index));
            }
        }
        Self {
            members,
            cliques_of,
        }
    }

    /// Drops each clique that lies inside another: it forbids nothing more.
    fn without_subsets(self) -> Self {
        let mut kept = Vec::new();
        for clique in self.clique_ids() {
            if !self.lies_inside_another(clique) {
                kept.push(self.members[clique].clone());
            }
        }
        Self::indexed(kept, self.cliques_of.len())
    }

    /// Of two equal cliques, the later lies inside the earlier.
    fn lies_inside_another(&self, clique: CliqueId) -> bool {
        let inner = &self.members[clique];
        // Any clique around this one has all its links, so those of the rarest link are enough.
        let by_link = inner.iter().map(|&link| &self.cliques_of[link]);
        let Some(candidates) = by_link.min_by_key(|cliques| cliques.len()) else {
            return false;
        };
        candidates.iter().any(|&other| {
            let outer = &self.members[other];
            let takes_precedence =
                outer.len() > inner.len() || (outer.len() == inner.len() && other < clique);
            takes_precedence && inner.iter().all(|link| outer.binary_search(link).is_ok())
        })
    }
}

/// The links around each midpoint. The middle of a path of `reach − 1` hops is a node if `reach` is
/// odd, else an edge.
fn neighbourhoods(network: &Network, at_node: &[Vec<LinkId>], reach: u32) -> Vec<Vec<LinkId>> {
    let topology = Topology::new(network);
    let island_of = topology.islands();
    let mut ends_on_island = vec![0; island_of.len()];
    for (links, &island) in at_node.iter().zip(&island_of) {
        ends_on_island[island] += links.len();
    }
    let centres: Vec<[NodeId; 2]> = if reach.is_multiple_of(2) {
        topology.pairs().collect()
    } else {
        network.node_ids().map(|node| [node, node]).collect()
    };

    let mut explorer = topology.explorer();
    let mut seen = HashSet::new();
    let mut cliques = Vec::new();
    let mut is_one_clique = vec![false; island_of.len()];
    for centre in centres {
        let island = island_of[centre[0]];
        if is_one_clique[island] {
            continue;
        }
        let mut clique = Vec::new();
        for &node in explorer.within(&centre, (reach - 1) / 2) {
            clique.extend_from_slice(&at_node[node]);
        }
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
            let used = network.used_links();
            let conflicts = Conflicts::among(&network, &used, network.interference);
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
