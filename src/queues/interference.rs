//! Interference straight from its definition, sharing no code with the planners' conflict graph.

use crate::model::{Interference, LinkId, Network, NodeId, Topology};

/// Finds the links of one slot that are too close to each other.
pub struct Clashes<'a> {
    network: &'a Network,
    topology: &'a Topology,
    /// For each node reached, the nearest active link and how many hops away it is.
    nearest: Vec<Option<(LinkId, u32)>>,
}

impl<'a> Clashes<'a> {
    pub fn new(network: &'a Network, topology: &'a Topology) -> Self {
        Self {
            network,
            topology,
            nearest: vec![None; network.nodes.len()],
        }
    }

    /// Pairs of `links` that interfere. It is empty only if no pair does, but need not name every
    /// pair.
    ///
    /// All links spread out from their ends at once. Where the ground of two meets, it gives a path
    /// between them, and the shortest path between any two links has such a meeting on it.
    pub fn among(&mut self, links: &[LinkId], model: Interference) -> Vec<[LinkId; 2]> {
        let links = self.network.radio_links(links);
        if links.len() < 2 {
            return Vec::new();
        }
        let reach = match model {
            Interference::NONE => return Vec::new(),
            Interference::Hops(reach) => reach,
            Interference::Total => {
                return links.windows(2).map(|pair| [pair[0], pair[1]]).collect();
            }
        };
        let mut pairs = Vec::new();
        let mut reached: Vec<NodeId> = Vec::new();
        for link in links {
            for end in self.network.links[link].ends() {
                match self.nearest[end] {
                    Some((other, _)) => pairs.push([other.min(link), other.max(link)]),
                    None => {
                        self.nearest[end] = Some((link, 0));
                        reached.push(end);
                    }
                }
            }
        }
        let mut next = 0;
        while let Some(&node) = reached.get(next)
            && let Some((link, hops)) = self.nearest[node]
        {
            if hops + 1 >= reach {
                break;
            }
            next += 1;
            for neighbour in self.topology.neighbours(node) {
                match self.nearest[neighbour] {
                    Some((other, beyond)) if other != link && hops + 1 + beyond < reach => {
                        pairs.push([other.min(link), other.max(link)]);
                    }
                    Some(_) => {}
                    None => {
                        self.nearest[neighbour] = Some((link, hops + 1));
                        reached.push(neighbour);
                    }
                }
            }
        }
        for node in reached {
            self.nearest[node] = None;
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }
}
