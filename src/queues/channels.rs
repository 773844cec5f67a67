//! Channels for the links of each slot, so that two links with neighbouring ends never share one.

use std::cmp::Reverse;
use std::collections::HashMap;

use rayon::prelude::*;

use super::interference::Clashes;
use crate::model::{Channels, Interference, LinkId, Network, NodeId, Schedule, Topology};

/// Links that interfere under this model need different channels.
const SAME_CHANNEL: Interference = Interference::Hops(2);
/// Steps of backtracking for one slot, when the greedy choice needs more channels than the file
/// has.
const BACKTRACKING_STEPS: usize = 200_000;

/// Whether `channels` has one for each active link, and keeps close links apart.
pub fn are_valid(
    network: &Network,
    topology: &Topology,
    schedule: &Schedule,
    channels: &Channels,
) -> bool {
    if channels.0.len() != schedule.frame() {
        return false;
    }
    let slots = schedule
        .slots()
        .par_iter()
        .zip(&channels.0)
        .with_min_len(schedule.slots_per_job());
    let start = || Clashes::new(network, topology);
    slots
        .map_init(start, |clashes, (links, channels)| {
            keep_apart(clashes, links, channels)
        })
        .all(|is_valid| is_valid)
}

/// The same, for one slot.
fn keep_apart(clashes: &mut Clashes, links: &[LinkId], channels: &[u32]) -> bool {
    if links.len() != channels.len() {
        return false;
    }
    let mut tuned: Vec<(&u32, &LinkId)> = channels.iter().zip(links).collect();
    tuned.sort_unstable();
    let mut sharing = Vec::new();
    for on_one_channel in tuned.chunk_by(|one, other| one.0 == other.0) {
        sharing.clear();
        sharing.extend(on_one_channel.iter().map(|&(_, &link)| link));
        if sharing.len() > 1 && !clashes.among(&sharing, SAME_CHANNEL).is_empty() {
            return false;
        }
    }
    true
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
    let start = || Tuner {
        network,
        topology,
        tuned_at: vec![Vec::new(); network.nodes.len()],
        taken: Vec::new(),
    };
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

/// Colours one slot at a time.
struct Tuner<'a> {
    network: &'a Network,
    topology: &'a Topology,
    /// For each node, the channels of the links that end at it.
    tuned_at: Vec<Vec<u32>>,
    /// Room for the channels near one link.
    taken: Vec<u32>,
}

impl Tuner<'_> {
    fn assign(&mut self, links: &[LinkId]) -> Vec<u32> {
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
                for end in self.network.links[link].ends() {
                    self.tuned_at[end].push(channel);
                }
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
        for &link in links {
            for end in self.network.links[link].ends() {
                self.tuned_at[end].clear();
            }
        }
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
