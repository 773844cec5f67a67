//! Cliques that the flows cannot all avoid, and how to say so in the operator's words.

use crate::model::text::{count, list};
use crate::model::{
    CliqueId, Conflicts, Exclusion, FlowId, LinkId, Network, NodeId, Place, Rational,
};

/// Names in one message.
const NAMED: usize = 5;

pub struct Cut {
    /// The most loaded first.
    sites: Vec<Site>,
    /// On any routes, one of the sites needs at least this share of the slots.
    pub need: Rational,
    /// The flows that must cross a site, those that load them most first.
    flows: Vec<FlowId>,
}

/// A clique, as an operator would point at it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    Link(LinkId),
    Node(NodeId),
    /// Links near this one, which all interfere.
    Around(LinkId),
    Air,
}

impl Cut {
    pub(super) fn new(
        network: &Network,
        conflicts: &Conflicts,
        cliques: &[CliqueId],
        need: Rational,
        flows: Vec<FlowId>,
    ) -> Self {
        let mut sites = Vec::new();
        for &clique in cliques {
            sites.push(Site::of(network, conflicts.members(clique)));
        }
        Self { sites, need, flows }
    }

    /// "these 12 flows must all cross gw or mast, which need 130% of their slots: a, b and 10
    /// more". `need` is in words.
    pub fn describe(&self, network: &Network, need: &str) -> String {
        let subject = match self.flows.len() {
            1 => "this flow must".into(),
            flows => format!("these {} must all", count(flows, "flow")),
        };
        let mut names = Vec::new();
        for site in self.sites.iter().take(NAMED) {
            names.push(site.name(network));
        }
        if self.sites.len() > NAMED {
            names.push(format!("one of {} more", self.sites.len() - NAMED));
        }
        let last = names.pop().unwrap_or_default();
        let sites = if names.is_empty() {
            format!("{last}, which needs {need}")
        } else {
            format!(
                "{} or {last}, and the busiest of these needs {need}",
                names.join(", ")
            )
        };
        let flows = self.flows.iter().map(|&flow| &network.flows[flow].name);
        format!("{subject} cross {sites}: {}", list(flows, NAMED))
    }

    pub fn place(&self) -> Place {
        let mut place = Place {
            flows: self.flows.clone(),
            ..Place::default()
        };
        for &site in &self.sites {
            match site {
                Site::Link(link) | Site::Around(link) => place.links.push(link),
                Site::Node(node) => place.nodes.push(node),
                Site::Air => {}
            }
        }
        place
    }
}

impl Site {
    fn of(network: &Network, links: &[LinkId]) -> Self {
        if let &[link] = links {
            return Self::Link(link);
        }
        let is_shared = |node: &NodeId| {
            links
                .iter()
                .all(|&link| network.links[link].ends().contains(node))
        };
        match network.links[links[0]].ends().into_iter().find(is_shared) {
            Some(node) => Self::Node(node),
            None if Exclusion::of(network) == Exclusion::Everything => Self::Air,
            None => Self::Around(links[links.len() / 2]),
        }
    }

    fn name(self, network: &Network) -> String {
        match self {
            Self::Link(link) => format!("link {}", network.link_name(link)),
            Self::Node(node) => network.nodes[node].name.clone(),
            Self::Around(link) => format!("the air around {}", network.link_name(link)),
            Self::Air => "the air that all links share".into(),
        }
    }
}
