//! Which links exclude which. Planners and provers read this, and not the file's settings.
//!
//! An active link occupies some resources, and two links can share a slot exactly if they occupy
//! none in common. The verifier does not use this: it checks the definitions directly.

use std::ops::Range;

use super::{CliqueId, Conflicts, Interference, LinkId, Network, Service};

/// The planners use no more channels than this, where the file sets a limit at all.
const MOST_CHANNELS: usize = 64;

/// Links that interfere under this model need different channels.
const SAME_CHANNEL: Interference = Interference::Hops(2);

/// What an active radio link keeps other radio links from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exclusion {
    Nothing,
    /// Its two nodes.
    Ends,
    /// Its two nodes, and some around them.
    Neighbourhood,
    Everything,
}

impl Exclusion {
    pub fn of(network: &Network) -> Self {
        match network.interference {
            Interference::NONE => Self::Nothing,
            Interference::PRIMARY => Self::Ends,
            Interference::Hops(_) => Self::Neighbourhood,
            Interference::Total => Self::Everything,
        }
    }
}

/// Channels that can run out.
pub struct ChannelLimit {
    pub channels: usize,
    /// The cliques of links that need different channels.
    pub neighbourhoods: Conflicts,
}

/// The resources are the cliques of the conflict graph and, where channels can run out, each
/// neighbourhood on each channel.
pub struct Resources {
    links: Vec<LinkId>,
    /// Those of `links` that are wired.
    cables: Vec<LinkId>,
    exclusion: Exclusion,
    conflicts: Conflicts,
    channel_limit: Option<ChannelLimit>,
    planned_channels: usize,
    reserved_slots: Vec<usize>,
}

impl Resources {
    /// For the links that carry a flow or, under cells with routes to choose, that may.
    pub fn new(network: &Network) -> Self {
        if network.service == Service::Cells && network.has_free_routes() {
            return Self::among(network, network.enabled_links());
        }
        Self::among(network, network.used_links())
    }

    /// For `links` in rising order.
    pub fn among(network: &Network, links: Vec<LinkId>) -> Self {
        let exclusion = Exclusion::of(network);
        let channel_limit = match network.channels {
            // The planner of cells follows channels node by node, since it has far more links to
            // choose from.
            _ if network.service == Service::Cells => None,
            // Under a wider model, links that share a slot are far enough apart for one channel.
            Some(channels) if channels < links.len() && exclusion <= Exclusion::Ends => {
                Some(ChannelLimit {
                    channels,
                    neighbourhoods: Conflicts::among(network, &links, SAME_CHANNEL),
                })
            }
            _ => None,
        };
        let planned_channels = match &channel_limit {
            Some(limit) => limit.channels.min(MOST_CHANNELS),
            None => 1,
        };
        let mut cables = links.clone();
        cables.retain(|&link| network.links[link].wired);
        Self {
            cables,
            conflicts: Conflicts::among(network, &links, network.interference),
            links,
            exclusion,
            channel_limit,
            planned_channels,
            reserved_slots: network.reserved_slots.clone(),
        }
    }

    pub fn links(&self) -> &[LinkId] {
        &self.links
    }

    /// Each occupies resources that no other link does, and that no slot reserves.
    pub fn cables(&self) -> &[LinkId] {
        &self.cables
    }

    pub fn is_cable(&self, link: LinkId) -> bool {
        self.cables.binary_search(&link).is_ok()
    }

    /// All cliques but those of the cables.
    pub fn radio_cliques(&self) -> impl Iterator<Item = CliqueId> + '_ {
        let cliques = self.conflicts.clique_ids();
        cliques.filter(|&clique| !self.is_cable(self.conflicts.members(clique)[0]))
    }

    pub fn covers(&self, link: LinkId) -> bool {
        !self.conflicts.cliques_of(link).is_empty()
    }

    pub fn exclusion(&self) -> Exclusion {
        self.exclusion
    }

    pub fn conflicts(&self) -> &Conflicts {
        &self.conflicts
    }

    pub fn channel_limit(&self) -> Option<&ChannelLimit> {
        self.channel_limit.as_ref()
    }

    /// The slots of the frame in which no radio link may be active, in rising order.
    pub fn reserved_slots(&self) -> &[usize] {
        &self.reserved_slots
    }

    /// The shortest frame that holds the reserved slots.
    pub fn least_frame(&self) -> usize {
        self.reserved_slots.last().map_or(1, |last| last + 1)
    }

    /// The slots that a cycle's radio links must leave idle, if it is to be repeated to make the
    /// frame. In rising order.
    pub fn reserved_in_cycle(&self, length: usize) -> Vec<usize> {
        let mut slots: Vec<usize> = self
            .reserved_slots
            .iter()
            .map(|slot| slot % length)
            .collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// The planner has to choose channels. Otherwise it uses channel 0 throughout, and the verifier
    /// assigns real ones.
    pub fn limits_channels(&self) -> bool {
        self.channel_limit.is_some()
    }

    /// The channels that a planner chooses from.
    pub fn channels(&self) -> Range<u32> {
        0..self.planned_channels as u32
    }

    /// How many resources there are. The cliques come first, under their own indices.
    pub fn count(&self) -> usize {
        let neighbourhoods = match &self.channel_limit {
            Some(limit) => limit.neighbourhoods.clique_ids().len(),
            None => 0,
        };
        self.conflicts.clique_ids().len() + neighbourhoods * self.planned_channels
    }

    /// The resources that the link occupies while it is active on this channel.
    pub fn occupied_by(&self, link: LinkId, channel: u32) -> impl Iterator<Item = usize> + '_ {
        let cliques = self.conflicts.cliques_of(link);
        let neighbourhoods = match &self.channel_limit {
            Some(limit) => limit.neighbourhoods.cliques_of(link),
            None => &[],
        };
        let first = self.conflicts.clique_ids().len() + channel as usize;
        let on_channel = move |near: &CliqueId| first + near.index() * self.planned_channels;
        let cliques = cliques.iter().map(|clique| clique.index());
        cliques.chain(neighbourhoods.iter().map(on_channel))
    }

    /// The links that can occupy this resource.
    pub fn contenders(&self, resource: usize) -> &[LinkId] {
        let cliques = self.conflicts.clique_ids().len();
        match &self.channel_limit {
            Some(limit) if resource >= cliques => {
                let neighbourhood = CliqueId::new((resource - cliques) / self.planned_channels);
                limit.neighbourhoods.members(neighbourhood)
            }
            _ => self.conflicts.members(CliqueId::new(resource)),
        }
    }
}

/// Theorem 2: no schedule gives a flow on this route a shorter worst delay, at any rate.
///
/// Each hop must be active once in `delay − hops + 1` slots, so those must be no fewer than the
/// hops that all interfere. A cable is not one of them, and under a model of hops it parts them.
pub fn least_delay(network: &Network, route: &[LinkId]) -> u64 {
    let stretches = route
        .split(|&link| network.links[link].wired)
        .map(<[_]>::len);
    let radio_hops = match network.interference {
        Interference::Total => stretches.sum(),
        Interference::Hops(_) => stretches.max().unwrap_or(0),
    };
    (route.len() + network.interference.reach_on_line(radio_hops)) as u64
}
