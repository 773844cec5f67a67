//! The cables and tunnels that an import drops, kept to explain a flow that needs one.

use std::collections::HashSet;

use super::merge::Pair;
use super::survey::Survey;
use crate::config::shortened;
use crate::model::{Link, LinkId, Network, Node, NodeId, Rational, Router, Topology};

const MEND: &str = "keep cables and tunnels with --all-links";

#[derive(Default)]
pub struct DroppedCables {
    /// A node for each site, with the links that are kept and, as wired ones, those that are
    /// dropped. It is empty if none is.
    whole: Network,
    /// For each node that is kept, that of `whole`.
    sites: Vec<NodeId>,
    /// The ids and labels of the dropped nodes that such a link would join.
    lost_nodes: HashSet<String>,
}

impl DroppedCables {
    /// `cables` has the sites at their ends, and `kept` the site of each node, in rising order.
    pub fn new(survey: &Survey, pairs: &[Pair], cables: &[[usize; 2]], kept: &[usize]) -> Self {
        let mut dropped = Self::default();
        if cables.is_empty() {
            return dropped;
        }
        dropped.sites = kept.iter().copied().map(NodeId::new).collect();
        for site in &survey.sites {
            dropped.whole.nodes.push(Node {
                name: shortened(site.facts.label.as_ref().unwrap_or(&site.id)),
                position: None,
                id: None,
            });
        }
        for pair in pairs {
            for (link, way) in both_ways(pair.ends).into_iter().zip(&pair.ways) {
                if way.is_some() {
                    dropped.whole.links.push(link);
                }
            }
        }
        for &ends in cables {
            for link in both_ways(ends) {
                dropped.whole.links.push(Link {
                    wired: true,
                    ..link
                });
            }
            for end in ends {
                if kept.binary_search(&end).is_err() {
                    let site = &survey.sites[end];
                    dropped.lost_nodes.insert(site.id.clone());
                    dropped.lost_nodes.extend(site.facts.label.clone());
                }
            }
        }
        dropped
    }

    /// Why two nodes have no path, if a dropped link would give them one.
    pub fn explain_path(&self, from: NodeId, to: NodeId) -> Option<String> {
        let path = Router::new(&self.whole).shortest_path(self.site(from)?, self.site(to)?)?;
        // The shortest way may also take cables that radio links could stand in for.
        let by_radio = Topology::new(&self.whole).islands();
        let joins_islands = |link: &&LinkId| {
            let [one, other] = self.whole.links[**link].ends();
            by_radio[one] != by_radio[other]
        };
        let mut cables = path.iter().filter(|&&link| self.whole.links[link].wired);
        let cable = cables.clone().find(joins_islands).or(cables.next())?;
        Some(self.explain(*cable))
    }

    /// Why two nodes have no link, if it was dropped.
    pub fn explain_link(&self, from: NodeId, to: NodeId) -> Option<String> {
        let link = Topology::new(&self.whole).link(self.site(from)?, self.site(to)?)?;
        Some(self.explain(link))
    }

    /// Why the node of this id or label is gone, if it is at the end of a dropped link.
    pub fn explain_node(&self, name: &str) -> Option<String> {
        let is_lost = self.lost_nodes.contains(name);
        is_lost.then(|| format!("along with its cables or tunnels: {MEND}"))
    }

    fn site(&self, node: NodeId) -> Option<NodeId> {
        self.sites.get(node.index()).copied()
    }

    fn explain(&self, cable: LinkId) -> String {
        let [from, to] = self.whole.end_names(cable);
        format!("since the import drops the cable or tunnel from `{from}` to `{to}`: {MEND}")
    }
}

fn both_ways([one, other]: [usize; 2]) -> [Link; 2] {
    Link::both_ways(NodeId::new(one), NodeId::new(other), &Rational::ONE)
}
