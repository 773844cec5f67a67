//! What a link occupies while it is active. Two links can share a slot exactly if they occupy
//! nothing in common.

use crate::model::{Conflicts, Interference, LinkId, Network};

/// The planners use no more channels than this, where the file sets a limit at all.
const MOST_CHANNELS: usize = 64;

/// The cliques of the conflict graph and, where channels are limited, each neighbourhood on each
/// channel.
pub struct Airspace {
    links: Vec<LinkId>,
    conflicts: Conflicts,
    /// Links that need different channels. `None` where channels cannot run out.
    neighbourhoods: Option<Conflicts>,
    channels: usize,
}

impl Airspace {
    pub fn new(network: &Network) -> Self {
        Self::among(network, network.used_links())
    }

    /// For `links` in rising order, among them all that carry a flow.
    pub fn among(network: &Network, links: Vec<LinkId>) -> Self {
        let conflicts = Conflicts::among(network, &links, network.interference);
        let is_limited = |&channels: &usize| {
            channels < links.len() && matches!(network.interference, Interference::Hops(0 | 1))
        };
        let limit = network.channels.filter(is_limited);
        let neighbourhoods =
            limit.map(|_| Conflicts::among(network, &links, Interference::Hops(2)));
        Self {
            links,
            conflicts,
            neighbourhoods,
            channels: limit.unwrap_or(1).min(MOST_CHANNELS),
        }
    }

    pub fn links(&self) -> &[LinkId] {
        &self.links
    }

    pub fn covers(&self, link: LinkId) -> bool {
        !self.conflicts.cliques_of(link).is_empty()
    }

    pub fn conflicts(&self) -> &Conflicts {
        &self.conflicts
    }

    /// The planner has to choose channels. Otherwise it uses channel 0 throughout, and the verifier
    /// assigns real ones.
    pub fn limits_channels(&self) -> bool {
        self.neighbourhoods.is_some()
    }

    pub fn channels(&self) -> std::ops::Range<u32> {
        0..self.channels as u32
    }

    /// How many things there are to occupy. The cliques come first, under their own indices.
    pub fn size(&self) -> usize {
        self.conflicts.clique_ids().len()
            + self
                .neighbourhoods
                .as_ref()
                .map_or(0, |near| near.clique_ids().len() * self.channels)
    }

    pub fn occupied_by(&self, link: LinkId, channel: u32) -> impl Iterator<Item = usize> + '_ {
        let first = self.conflicts.clique_ids().len() + channel as usize;
        let near = self
            .neighbourhoods
            .as_ref()
            .map_or(&[][..], |near| near.cliques_of(link));
        let cliques = self
            .conflicts
            .cliques_of(link)
            .iter()
            .map(|clique| clique.index());
        cliques.chain(
            near.iter()
                .map(move |clique| first + clique.index() * self.channels),
        )
    }

    /// The links that can occupy this.
    pub fn contenders(&self, space: usize) -> &[LinkId] {
        match (
            space.checked_sub(self.conflicts.clique_ids().len()),
            &self.neighbourhoods,
        ) {
            (Some(beyond), Some(near)) => {
                near.members(crate::model::CliqueId::new(beyond / self.channels))
            }
            _ => self.conflicts.members(crate::model::CliqueId::new(space)),
        }
    }
}
