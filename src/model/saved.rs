//! A plan by name, which outlives the network that it was made for.

use std::collections::HashMap;

use super::{Channels, LinkId, Network, NodeId, Rational, Schedule, Topology};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedPlan {
    /// The sender and receiver of each link that the schedule uses.
    pub links: Vec<[String; 2]>,
    /// For each slot, indices into `links`.
    pub slots: Vec<Vec<usize>>,
    /// In the order of `slots`.
    pub channels: Option<Channels>,
    pub flows: Vec<SavedFlow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedFlow {
    pub name: String,
    pub route: Vec<String>,
    pub slices: Vec<Rational>,
    /// The rate and deadline that the slices were sized for, if known.
    pub demand: Option<(Rational, u64)>,
}

impl SavedPlan {
    /// Each of `links` in this network, if it is there and enabled.
    pub fn links_in(&self, network: &Network) -> Vec<Option<LinkId>> {
        let finder = LinkFinder::new(network);
        self.links
            .iter()
            .map(|[from, to]| finder.find(from, to))
            .collect()
    }

    /// The route of each of `flows` in this network, if all its links are there and enabled.
    pub fn routes_in(&self, network: &Network) -> Vec<Option<Vec<LinkId>>> {
        let finder = LinkFinder::new(network);
        let route = |flow: &SavedFlow| {
            flow.route
                .windows(2)
                .map(|hop| finder.find(&hop[0], &hop[1]))
                .collect()
        };
        self.flows.iter().map(route).collect()
    }

    /// The schedule and its channels in this network, without the links that are gone.
    pub fn schedule_in(&self, network: &Network) -> (Schedule, Option<Channels>) {
        let links = self.links_in(network);
        let channel =
            |slot: usize, index: usize| self.channels.as_ref()?.0.get(slot)?.get(index).copied();
        let (slots, channels) = (self.slots.iter().enumerate())
            .map(|(slot, active)| {
                let kept = active
                    .iter()
                    .enumerate()
                    .filter_map(|(index, &link)| Some((links[link]?, channel(slot, index))));
                let mut kept: Vec<_> = kept.collect();
                kept.sort_unstable();
                kept.dedup_by_key(|(link, _)| *link);
                kept.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
            })
            .unzip::<_, _, Vec<_>, Vec<_>>();
        let channels: Option<_> = channels
            .into_iter()
            .map(|slot| slot.into_iter().collect())
            .collect();
        (Schedule::new(slots), channels.map(Channels))
    }
}

struct LinkFinder<'a> {
    network: &'a Network,
    nodes: HashMap<&'a str, NodeId>,
    topology: Topology,
}

impl<'a> LinkFinder<'a> {
    fn new(network: &'a Network) -> Self {
        let nodes = network
            .nodes
            .iter()
            .map(|node| node.name.as_str())
            .zip(network.node_ids())
            .collect();
        Self {
            network,
            nodes,
            topology: Topology::new(network),
        }
    }

    fn find(&self, from: &str, to: &str) -> Option<LinkId> {
        let link = self
            .topology
            .link(*self.nodes.get(from)?, *self.nodes.get(to)?)?;
        self.network.links[link].enabled.then_some(link)
    }
}
