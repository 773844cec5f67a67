//! Channels for the links of each slot, so that two links with neighbouring ends never share one.

use std::cmp::Reverse;
use std::collections::HashMap;

use rayon::prelude::*;

use super::interference::Clashes;
use crate::model::{
    Channels, Interference, LinkId, Network, NodeId, SavedPlan, Schedule, Topology,
};

/// Links that interfere under this model need different channels.
const SAME_CHANNEL: Interference = Interference::Hops(2);
/// Steps of backtracking for one slot, when the greedy choice needs more channels than the file
/// has.
const BACKTRACKING_STEPS: usize = 200_000;

/// Pairs of one slot's links that are too close to share their channel, with that channel.
pub fn collisions(
    clashes: &mut Clashes,
    links: &[LinkId],
    channels: &[u32],
) -> Vec<(u32, [LinkId; 2])> {
    let mut tuned: Vec<(&u32, &LinkId)> = channels.iter().zip(links).collect();
    tuned.sort_unstable();
    let mut pairs = Vec::new();
    let mut sharing = Vec::new();
    for on_one_channel in tuned.chunk_by(|one, other| one.0 == other.0) {
        sharing.clear();
        sharing.extend(on_one_channel.iter().map(|&(_, &link)| link));
        if sharing.len() > 1 {
            let channel = *on_one_channel[0].0;
            let close = clashes.among(&sharing, SAME_CHANNEL);
            pairs.extend(close.into_iter().map(|pair| (channel, pair)));
        }
    }
    pairs
}

/// Gives each cable the entry 0, so that it adds nothing to the channels needed.
pub fn clear_cables(network: &Network, schedule: &Schedule, channels: &mut Channels) {
    for (links, channels) in schedule.slots().iter().zip(&mut channels.0) {
        for (&link, channel) in links.iter().zip(channels) {
            if network.links[link].wired {
                *channel = 0;
            }
        }
    }
}

/// Assigns few channels: greedily, and by backtracking where that exceeds the file's limit.
pub fn assign(network: &Network, topology: &Topology, schedule: &Schedule) -> Channels {
    // A long frame often repeats its slots.
    let mut distinct: Vec<&[LinkId]> = schedule.slots().iter().map(Vec::as_slice).collect();
    distinct.sort_unstable();
    distinct.dedup();
    let start = || Tuner::new(network, topology);
    let slots = distinct
        .into_par_iter()
        .with_min_len(schedule.slots_per_job());
    let known: HashMap<&[LinkId], Vec<u32>> = slots
        .map_init(start, |tuner, links| (links, tuner.assign(links)))
        .collect();
    Channels(
        schedule
            .slots()
            .iter()
            .map(|links| known[&links[..]].clone())
            .collect(),
    )
}

/// Channels for a planner to propose, in which each cell keeps the one that it has in `before`
/// wherever that still serves. They need not be valid, if there are too few.
pub fn near(network: &Network, schedule: &Schedule, before: &SavedPlan) -> Channels {
    let topology = Topology::new(network);
    let mut tuner = Tuner::new(network, &topology);
    let earlier = before.cells_in(network);
    let mut channels = Vec::new();
    for (links, earlier) in schedule.slots().iter().zip(earlier.iter().cycle()) {
        let channel_of = |link: &LinkId| {
            let place = earlier.binary_search_by_key(link, |&(link, _)| link);
            earlier[place.ok()?].1
        };
        let wanted: Vec<Option<u32>> = links.iter().map(channel_of).collect();
        let kept = tuner.keep(links, &wanted);
        channels.push(kept.unwrap_or_else(|| tuner.assign(links)));
    }
    Channels(channels)
}

/// Colours one slot at a time.
struct Tuner<'a> {
    network: &'a Network,
    topology: &'a Topology,
    /// For each node, the channels of the links that end at it.
    tuned_at: Vec<Vec<u32>>,
    /// Room for the channels near one link.
    taken: Vec<u32>,
}

impl<'a> Tuner<'a> {
    fn new(network: &'a Network, topology: &'a Topology) -> Self {
        Self {
            network,
            topology,
            tuned_at: vec![Vec::new(); network.nodes.len()],
            taken: Vec::new(),
        }
    }

    /// Gives each link the channel that it wants if that is free, and then the others the first
    /// that is. `None` if that takes more channels than there are.
    fn keep(&mut self, links: &[LinkId], wanted: &[Option<u32>]) -> Option<Vec<u32>> {
        let limit = self.network.channels.unwrap_or(u32::MAX as usize);
        let mut channels = vec![0; links.len()];
        let mut displaced = Vec::new();
        for (place, (&link, &wanted)) in links.iter().zip(wanted).enumerate() {
            if self.network.links[link].wired {
                continue;
            }
            match wanted.filter(|&channel| (channel as usize) < limit) {
                Some(channel) if self.first_free(link, channel) == channel => {
                    self.tune(link, channel);
                    channels[place] = channel;
                }
                _ => displaced.push(place),
            }
        }
        for place in displaced {
            channels[place] = self.first_free(links[place], 0);
            self.tune(links[place], channels[place]);
        }
        self.silence(links);
        let are_enough = channels.iter().all(|&channel| (channel as usize) < limit);
        are_enough.then_some(channels)
    }

    fn tune(&mut self, link: LinkId, channel: u32) {
        for end in self.network.links[link].ends() {
            self.tuned_at[end].push(channel);
        }
    }

    fn silence(&mut self, links: &[LinkId]) {
        for &link in links {
            for end in self.network.links[link].ends() {
                self.tuned_at[end].clear();
            }
        }
    }

    fn assign(&mut self, links: &[LinkId]) -> Vec<u32> {
        // This spares a star a visit to all the hub's neighbours in each slot.
        if links.len() == 1 {
            return vec![0];
        }
        let mut order: Vec<usize> = (0..links.len()).collect();
        order.retain(|&index| !self.network.links[links[index]].wired);
        order.sort_by_cached_key(|&index| Reverse(self.neighbours(links[index]).count()));
        let ordered: Vec<LinkId> = order.iter().map(|&index| links[index]).collect();

        let mut chosen = self.colour(&ordered, u32::MAX).unwrap_or_default();
        if let Some(limit) = self.network.channels
            && chosen.iter().any(|&channel| channel as usize >= limit)
            && let Some(fewer) = self.colour(&ordered, limit as u32)
        {
            chosen = fewer;
        }
        let mut channels = vec![0; links.len()];
        for (index, channel) in order.into_iter().zip(chosen) {
            channels[index] = channel;
        }
        channels
    }

    /// The first assignment in dictionary order with channels below `limit`, if the steps suffice
    /// to find it.
    fn colour(&mut self, links: &[LinkId], limit: u32) -> Option<Vec<u32>> {
        let mut chosen = Vec::new();
        let mut least = 0;
        let mut steps_back = 0;
        while let Some(&link) = links.get(chosen.len()) {
            let channel = self.first_free(link, least);
            if channel < limit {
                self.tune(link, channel);
                chosen.push(channel);
                least = 0;
                continue;
            }
            steps_back += 1;
            if steps_back > BACKTRACKING_STEPS {
                break;
            }
            let Some(last) = chosen.pop() else { break };
            for end in self.network.links[links[chosen.len()]].ends() {
                self.tuned_at[end].pop();
            }
            least = last + 1;
        }
        self.silence(links);
        (chosen.len() == links.len()).then_some(chosen)
    }

    /// The first channel from `least` on that no link near this one has.
    fn first_free(&mut self, link: LinkId, least: u32) -> u32 {
        let mut taken = std::mem::take(&mut self.taken);
        taken.clear();
        for node in self.neighbours(link) {
            for &channel in &self.tuned_at[node] {
                taken.push(channel);
            }
        }
        taken.sort_unstable();
        let mut free = least;
        for &channel in &taken {
            if channel == free {
                free += 1;
            }
        }
        self.taken = taken;
        free
    }

    /// The nodes next to either end, and so the ends themselves too. Some may come twice.
    fn neighbours(&self, link: LinkId) -> impl Iterator<Item = NodeId> {
        let [from, to] = self.network.links[link].ends();
        self.topology
            .neighbours(from)
            .chain(self.topology.neighbours(to))
    }
}
