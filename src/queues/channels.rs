//! Channels for the links of each slot, so that two links with neighbouring ends never share one.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::interference::Clashes;
use crate::model::{Channels, Interference, LinkId, Network, Schedule, Topology};

/// Links that interfere under this model need different channels.
const SAME_CHANNEL: Interference = Interference::Hops(2);
/// Steps of backtracking for one slot, when the greedy choice needs more channels than the file
/// has.
const BACKTRACKING_STEPS: usize = 200_000;

/// Whether `channels` has one for each active link, and keeps close links apart.
pub fn are_valid(channels: &Channels, schedule: &Schedule, clashes: &mut Clashes) -> bool {
    let mut is_valid = |(links, channels): (&Vec<LinkId>, &Vec<u32>)| {
        let mut tuned: Vec<(u32, LinkId)> = channels
            .iter()
            .copied()
            .zip(links.iter().copied())
            .collect();
        tuned.sort_unstable();
        let mut groups = tuned.chunk_by(|one, other| one.0 == other.0);
        links.len() == channels.len()
            && groups.all(|group| {
                clashes
                    .among(
                        &group.iter().map(|&(_, link)| link).collect::<Vec<_>>(),
                        SAME_CHANNEL,
                    )
                    .is_empty()
            })
    };
    channels.0.len() == schedule.frame()
        && schedule.slots().iter().zip(&channels.0).all(&mut is_valid)
}

/// Assigns few channels: greedily, and by backtracking where that exceeds the file's limit.
pub fn assign(network: &Network, topology: &Topology, schedule: &Schedule) -> Channels {
    let mut slot = Slot {
        network,
        topology,
        tuned_at: vec![Vec::new(); network.nodes.len()],
    };
    let mut known: HashMap<&[LinkId], Vec<u32>> = HashMap::new();
    Channels(
        schedule
            .slots()
            .iter()
            .map(|links| {
                known
                    .entry(links)
                    .or_insert_with(|| slot.assign(links))
                    .clone()
            })
            .collect(),
    )
}

struct Slot<'a> {
    network: &'a Network,
    topology: &'a Topology,
    /// For each node, the channels of the links that end at it.
    tuned_at: Vec<Vec<u32>>,
}

impl Slot<'_> {
    fn assign(&mut self, links: &[LinkId]) -> Vec<u32> {
        let mut order: Vec<usize> = (0..links.len()).collect();
        let crowding = |link: LinkId| {
            self.network.links[link]
                .ends()
                .map(|end| self.topology.neighbours(end).count())
        };
        order.sort_by_cached_key(|&index| Reverse(crowding(links[index]).iter().sum::<usize>()));
        let ordered: Vec<LinkId> = order.iter().map(|&index| links[index]).collect();

        let mut chosen = self.colour(&ordered, u32::MAX).unwrap_or_default();
        if let Some(limit) = self
            .network
            .channels
            .filter(|&limit| chosen.iter().any(|&channel| channel as usize >= limit))
        {
            chosen = self.colour(&ordered, limit as u32).unwrap_or(chosen);
        }
        let mut channels = vec![0; links.len()];
        order
            .into_iter()
            .zip(chosen)
            .for_each(|(index, channel)| channels[index] = channel);
        channels
    }

    /// The first assignment in dictionary order with channels below `limit`, if the steps suffice
    /// to find it.
    fn colour(&mut self, links: &[LinkId], limit: u32) -> Option<Vec<u32>> {
        let (mut chosen, mut least, mut steps_back) = (Vec::new(), 0, 0);
        while let Some(&link) = links.get(chosen.len()) {
            let channel = self.first_free(link, least);
            if channel < limit {
                self.network.links[link]
                    .ends()
                    .into_iter()
                    .for_each(|end| self.tuned_at[end].push(channel));
                chosen.push(channel);
                least = 0;
                continue;
            }
            steps_back += 1;
            let Some(last) = chosen.pop_if(|_| steps_back <= BACKTRACKING_STEPS) else {
                break;
            };
            for end in self.network.links[links[chosen.len()]].ends() {
                self.tuned_at[end].pop();
            }
            least = last + 1;
        }
        links
            .iter()
            .flat_map(|&link| self.network.links[link].ends())
            .for_each(|end| self.tuned_at[end].clear());
        (chosen.len() == links.len()).then_some(chosen)
    }

    fn first_free(&self, link: LinkId, least: u32) -> u32 {
        // A link's ends are each other's neighbours, so this covers them too.
        let near = self.network.links[link]
            .ends()
            .into_iter()
            .flat_map(|end| self.topology.neighbours(end));
        let mut taken: Vec<u32> = near
            .flat_map(|node| &self.tuned_at[node])
            .copied()
            .collect();
        taken.sort_unstable();
        taken.into_iter().fold(
            least,
            |free, channel| if channel == free { free + 1 } else { free },
        )
    }
}
