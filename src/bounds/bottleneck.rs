//! Links that compete for the same slots, and how to say so in the operator's words.

use std::collections::BTreeMap;

use super::shares::Shares;
use crate::model::text::{count, list, percent, rough_percent};
use crate::model::{FlowId, Hop, LinkId, Network, NodeId, Place, Rational};

/// Names in one message.
const NAMED: usize = 5;

/// Why the links of a [`Bottleneck`] cannot all be active at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Link,
    Node(NodeId),
    /// Any two interfere.
    Clique,
    /// The links among an odd number n of nodes, of which at most (n − 1) / 2 can be active.
    OddSet(Vec<NodeId>),
    /// Any two need different channels, of which there are this many.
    Channels(usize),
    /// A weight for each link, such that those active in any slot weigh at most 1.
    Weighted(Vec<Rational>),
}

#[derive(Clone, Debug)]
pub struct Bottleneck {
    pub shape: Shape,
    pub links: Vec<LinkId>,
    /// The share of the slots that it takes to serve them all.
    pub need: Rational,
}

impl Bottleneck {
    /// Costs an exact sum over the links.
    pub fn new(shape: Shape, links: Vec<LinkId>, shares: &Shares) -> Self {
        let need = match &shape {
            Shape::Weighted(weights) => {
                let weighted = links.iter().zip(weights);
                weighted
                    .map(|(&link, weight)| &shares.exact[link] * weight)
                    .sum()
            }
            _ => shares.sum(&links) * shape.weight(0),
        };
        Self { shape, links, need }
    }

    /// "node gw needs 112% of the slots: video 60%, backup 40%, alarm 12% (because of its
    /// deadline)".
    pub fn describe(&self, shares: &Shares) -> String {
        let network = shares.network;
        if let (Shape::Link, &[link]) = (&self.shape, &self.links[..])
            && shares.is_crammed(link)
        {
            return format!(
                "link {} has a capacity of {}, but needs a whole packet for each flow, and has {}",
                network.link_name(link),
                network.links[link].capacity.literal(),
                count(shares.hops[link].len(), "flow")
            );
        }
        let mut named = Vec::new();
        for part in self.parts(shares) {
            if part.share > 0.0 {
                let name = &network.flows[part.flow].name;
                let cause = if shares.rates[part.flow] > network.flows[part.flow].source.rate {
                    " (to pass its burst in time)"
                } else if part.is_urgent {
                    " (because of its deadline)"
                } else {
                    ""
                };
                named.push(format!("{name} {}{cause}", rough_percent(part.share)));
            }
        }
        format!(
            "{} {} of the slots: {}",
            self.subject(network),
            percent(&self.need),
            list(named, NAMED)
        )
    }

    /// The bottleneck's nodes, links and flows, the largest share first.
    pub fn place(&self, shares: &Shares) -> Place {
        let nodes = match &self.shape {
            Shape::Node(node) => vec![*node],
            Shape::OddSet(nodes) => nodes.clone(),
            _ => Vec::new(),
        };
        Place {
            nodes,
            links: self.busiest_first(shares),
            flows: self.parts(shares).iter().map(|part| part.flow).collect(),
        }
    }

    /// Who needs the slots, up to and with the verb.
    pub fn subject(&self, network: &Network) -> String {
        let links = || {
            list(
                self.links.iter().map(|&link| network.link_name(link)),
                NAMED,
            )
        };
        match &self.shape {
            Shape::Link => format!("link {} needs", links()),
            Shape::Node(node) => format!("node {} needs", network.nodes[*node].name),
            Shape::Clique => format!(
                "the links {} all interfere with each other, and need",
                links()
            ),
            Shape::OddSet(nodes) => format!(
                "the links among the {} nodes {} can be active only {} at a time, and so need",
                nodes.len(),
                list(nodes.iter().map(|&node| &network.nodes[node].name), NAMED),
                nodes.len() / 2
            ),
            Shape::Channels(channels) => {
                format!(
                    "the links {} are too close to share a channel, and on {channels} they need",
                    links()
                )
            }
            Shape::Weighted(_) => format!("the links {}, however they share slots, need", links()),
        }
    }

    fn busiest_first(&self, shares: &Shares) -> Vec<LinkId> {
        let mut links = self.links.clone();
        links.sort_by(|&one, &other| shares.rough[other].total_cmp(&shares.rough[one]));
        links
    }

    /// What each flow adds to the need, the largest first. The deadline that sets a link's share
    /// answers for all of it.
    fn parts(&self, shares: &Shares) -> Vec<Part> {
        let mut parts = BTreeMap::new();
        for (index, &link) in self.links.iter().enumerate() {
            let share = shares.rough[link] * self.shape.weight(index).to_f64();
            let load = shares.loads[link].to_f64();
            for &Hop { flow, .. } in &shares.hops[link] {
                let part = parts.entry(flow).or_insert(Part {
                    flow,
                    share: 0.0,
                    is_urgent: false,
                });
                match shares.urgent[link] {
                    None => part.share += share * shares.rates[flow].to_f64() / load,
                    Some(urgent) if urgent == flow => {
                        part.share += share;
                        part.is_urgent = true;
                    }
                    Some(_) => {}
                }
            }
        }
        let mut parts: Vec<Part> = parts.into_values().collect();
        parts.sort_by(|one, other| other.share.total_cmp(&one.share));
        parts
    }
}

impl Shape {
    /// How much of a slot the link at this index uses up.
    fn weight(&self, index: usize) -> Rational {
        match self {
            Self::Link | Self::Node(_) | Self::Clique => Rational::ONE,
            Self::OddSet(nodes) => Rational::ratio(1, nodes.len() / 2),
            Self::Channels(channels) => Rational::ratio(1, *channels),
            Self::Weighted(weights) => weights[index].clone(),
        }
    }
}

struct Part {
    flow: FlowId,
    share: f64,
    is_urgent: bool,
}
