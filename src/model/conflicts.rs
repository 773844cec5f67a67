//! The conflict graph, held as cliques that cover it.
//!
//! Two links interfere exactly when they share a clique. A star of 5,000 links is then one list,
//! not 12 million pairs, and every interference model looks the same to the planners.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{CliqueId, Interference, LinkId, Network, NodeId, Topology};

/// A node with more neighbours than this is crowded.
const CROWDED: usize = 32;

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
/// odd, else an edge. Nodes that are all neighbours serve as one midpoint for all their edges.
fn neighbourhoods(network: &Network, at_node: &[Vec<LinkId>], reach: u32) -> Vec<Vec<LinkId>> {
    let topology = Topology::new(network);
    let island_of = topology.islands();
    let mut ends_on_island = vec![0; island_of.len()];
    for (links, &island) in at_node.iter().zip(&island_of) {
        ends_on_island[island] += links.len();
    }
    let centres: Vec<Vec<NodeId>> = if reach.is_multiple_of(2) {
        groups_of_neighbours(&topology, network.nodes.len())
    } else {
        network.node_ids().map(|node| vec![node]).collect()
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

/// Groups of nodes that are all neighbours, such that each pair of neighbours is in one: a greedy
/// edge clique cover. Only pairs of crowded nodes grow into larger groups. Without that, 150 nodes
/// in one room would make 11,000 cliques of links, with each link in 600 of them.
fn groups_of_neighbours(topology: &Topology, nodes: usize) -> Vec<Vec<NodeId>> {
    let is_crowded = |node: NodeId| topology.neighbours(node).count() > CROWDED;
    let mut groups = Vec::new();
    let mut covered = HashSet::new();
    let mut groups_with = vec![0_u32; nodes];
    for [one, other] in topology.pairs() {
        let mut group = vec![one, other];
        if covered.contains(&[one, other]) {
            continue;
        }
        if is_crowded(one) && is_crowded(other) {
            let mut candidates: Vec<NodeId> = topology.neighbours(one).collect();
            // Nodes that are in few groups cover the most new pairs.
            candidates.sort_by_key(|&node| Reverse(groups_with[node]));
            let mut newest = other;
            loop {
                let near: HashSet<NodeId> = topology.neighbours(newest).collect();
                candidates.retain(|node| near.contains(node));
                let Some(next) = candidates.pop() else { break };
                group.push(next);
                newest = next;
            }
            for &member in &group {
                groups_with[member] += 1;
                covered.extend(group.iter().map(|&partner| [member, partner]));
            }
        }
        groups.push(group);
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing;

    #[test]
    fn crowded_nodes_make_few_cliques_that_agree_with_the_definition() {
        // On a line of 80 nodes, each hears the 24 on either side.
        let mut edges = Vec::new();
        for node in 0..80 {
            edges.extend((node + 1..80.min(node + 25)).map(|later| (node, later)));
        }
        let mut network = testing::network(&edges, 1);
        network.interference = Interference::Hops(2);
        let conflicts = Conflicts::among_enabled(&network);
        assert!(conflicts.cliques().len() < edges.len() / 2);
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [one, other] = [(); 2].map(|()| LinkId::new(rng.usize(..network.links.len())));
            assert_eq!(
                conflicts.interfere(one, other),
                testing::interfere(&network, one, other)
            );
        }
    }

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
