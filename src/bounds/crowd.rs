//! Links that compete for the same slots, and how to say so in the operator's words.

use std::collections::BTreeMap;

use super::shares::Shares;
use crate::model::text::{list, rounded};
use crate::model::{FlowId, LinkId, Network, NodeId, Rational, Reason};

/// Names in one message.
const NAMED: usize = 5;

/// Why the links of a [`Crowd`] cannot all be active at once.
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
pub struct Crowd {
    pub shape: Shape,
    pub links: Vec<LinkId>,
    /// The share of the slots that it takes to serve them all.
    pub need: Rational,
}

impl Crowd {
    pub fn new(shape: Shape, links: Vec<LinkId>, shares: &Shares) -> Self {
        let need = match &shape {
            Shape::Weighted(weights) => links
                .iter()
                .zip(weights)
                .map(|(&link, weight)| &shares.exact[link] * weight)
                .sum(),
            _ => shares.sum(&links) * shape.weight(0),
        };
        Self { shape, links, need }
    }

    /// "node gw needs 112% of the slots: video 60%, backup 40%, alarm 12% (because of its
    /// deadline)".
    pub fn reason(&self, kind: &'static str, shares: &Shares) -> Reason {
        let parts = self.parts(shares);
        let named = parts.iter().filter(|part| part.share > 0.0).map(|part| {
            let cause = if part.is_urgent {
                " (because of its deadline)"
            } else {
                ""
            };
            format!(
                "{} {}{cause}",
                shares.network.flows[part.flow].name,
                rough_percent(part.share)
            )
        });
        let subject = self.subject(shares.network);
        let message = format!(
            "{subject} {} of the slots: {}",
            percent(&self.need),
            list(named, NAMED)
        );
        self.placed(Reason::new(kind, message), shares)
    }

    /// Points the reason at the crowd's nodes, links and flows, the largest share first.
    pub fn placed(&self, reason: Reason, shares: &Shares) -> Reason {
        let nodes = match &self.shape {
            Shape::Node(node) => vec![*node],
            Shape::OddSet(nodes) => nodes.clone(),
            _ => Vec::new(),
        };
        let flows = self.parts(shares).into_iter().map(|part| part.flow);
        reason
            .at_nodes(nodes)
            .at_links(self.busiest_first(shares))
            .at_flows(flows)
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
            let (share, load) = (
                shares.rough[link] * self.shape.weight(index).to_f64(),
                shares.loads[link].to_f64(),
            );
            for flow in shares.hops[link].iter().map(|hop| hop.flow) {
                let part = parts.entry(flow).or_insert(Part {
                    flow,
                    share: 0.0,
                    is_urgent: false,
                });
                match shares.urgent[link] {
                    None => part.share += share * shares.network.flows[flow].rate.to_f64() / load,
                    Some(urgent) if urgent == flow => {
                        (part.share, part.is_urgent) = (part.share + share, true)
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

/// A share as a percentage, which reads `100%` only if it is exactly 1.
pub fn percent(share: &Rational) -> String {
    let text = rough_percent(share.to_f64());
    if text != "100%" || *share == Rational::ONE {
        return text;
    }
    let mut finer = (1..=4).map(|places| format!("{:.places$}", share.to_f64() * 100.0));
    match finer.find(|text| text.parse() != Ok(100.0)) {
        Some(text) => text + "%",
        None if *share > Rational::ONE => "just over 100%".into(),
        None => "just under 100%".into(),
    }
}

fn rough_percent(share: f64) -> String {
    let percent = share * 100.0;
    let shown = match percent {
        ..0.1 => percent,
        ..10.0 => (percent * 10.0).round() / 10.0,
        _ => percent.round(),
    };
    rounded(shown) + "%"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_full_share_reads_as_full() {
        let shown = [
            "1",
            "1.12",
            "1.002",
            "1.00003",
            "1.000000001",
            "0.9996",
            "0.025",
        ];
        assert_eq!(
            shown.map(|share| percent(&share.parse().unwrap())),
            [
                "100%",
                "112%",
                "100.2%",
                "100.003%",
                "just over 100%",
                "99.96%",
                "2.5%"
            ]
        );
    }
}
