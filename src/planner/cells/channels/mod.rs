//! Which channels are in use around each link in each slot, where there are few enough to run out.

mod lists;
mod table;

use std::ops::Range;

use self::lists::Lists;
use self::table::Table;
use crate::model::{LinkId, Network, NodeId, Topology};

/// No more channels than this are used, so that a set of them fits a `u64`.
const MOST_CHANNELS: usize = 64;
/// The most nodes times slots for a table. It is up to four times as fast as lists.
const LARGEST_TABLE: usize = 500_000;

pub struct ChannelUse<'a> {
    network: &'a Network,
    channels: usize,
    hearing: Hearing,
}

/// What the nodes hear: the ends of active radio links, at themselves and at their neighbours.
enum Hearing {
    Table(Table),
    Lists(Lists),
}

impl<'a> ChannelUse<'a> {
    pub fn new(network: &'a Network, frame: usize) -> Self {
        let channels = network.channels.unwrap_or(MOST_CHANNELS).min(MOST_CHANNELS);
        let topology = Topology::new(network);
        let nodes = network.nodes.len();
        let hearing = if nodes * frame <= LARGEST_TABLE {
            Hearing::Table(Table::new(topology, nodes, frame, channels))
        } else {
            Hearing::Lists(Lists::new(topology, nodes, frame))
        };
        Self {
            network,
            channels,
            hearing,
        }
    }

    /// A channel that neither end of the link hears. Any will do for a cable, which is silent.
    pub fn free_channel(&self, link: LinkId, slot: usize) -> Option<u8> {
        let heard = match (&self.hearing, self.radio_ends(link)) {
            (_, None) => 0,
            (Hearing::Table(table), Some(ends)) => table.heard(ends, slot),
            (Hearing::Lists(lists), Some(ends)) => lists.heard(ends, slot),
        };
        self.first_free(heard)
    }

    /// Gives `visit` each of `slots` in which the link has no free channel.
    pub fn visit_full(&self, link: LinkId, slots: Range<usize>, mut visit: impl FnMut(usize)) {
        let Some(ends) = self.radio_ends(link) else {
            return;
        };
        let visit_if_full = |slot, heard| {
            if self.first_free(heard).is_none() {
                visit(slot);
            }
        };
        match &self.hearing {
            Hearing::Table(table) => table.visit_heard(ends, slots, visit_if_full),
            Hearing::Lists(lists) if lists.most_active(slots.clone()) < self.channels => {}
            Hearing::Lists(lists) => lists.visit_heard(ends, slots, visit_if_full),
        }
    }

    /// Whether these links all find a free channel, if they take the first in turn.
    pub fn has_room(&mut self, links: &[LinkId], slot: usize) -> bool {
        let Some((&link, others)) = links.split_first() else {
            return true;
        };
        let Some(channel) = self.free_channel(link, slot) else {
            return false;
        };
        self.tune(link, slot, channel, true);
        let has_room = self.has_room(others, slot);
        self.tune(link, slot, channel, false);
        has_room
    }

    /// Whether an active link hears another on its channel.
    pub fn is_shared(&self, link: LinkId, slot: usize, channel: u8) -> bool {
        match (&self.hearing, self.radio_ends(link)) {
            (_, None) => false,
            (Hearing::Table(table), Some(ends)) => table.is_shared(ends, slot, channel),
            (Hearing::Lists(lists), Some(ends)) => lists.is_shared(ends, slot, channel),
        }
    }

    /// The channel for a link that has none free. It differs from one `turn` to the next.
    pub fn any_channel(&self, turn: u64) -> u8 {
        (turn % self.channels as u64) as u8
    }

    /// Makes the link active on this channel, or undoes that.
    pub fn tune(&mut self, link: LinkId, slot: usize, channel: u8, is_active: bool) {
        let Some(ends) = self.radio_ends(link) else {
            return;
        };
        match &mut self.hearing {
            Hearing::Table(table) => table.tune(ends, slot, channel, is_active),
            Hearing::Lists(lists) => lists.tune(ends, slot, channel, is_active),
        }
    }

    fn radio_ends(&self, link: LinkId) -> Option<[NodeId; 2]> {
        let link = &self.network.links[link];
        (!link.wired).then(|| link.ends())
    }

    /// `heard` has a bit for each channel.
    fn first_free(&self, heard: u64) -> Option<u8> {
        let first = heard.trailing_ones();
        ((first as usize) < self.channels).then_some(first as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::random_network;

    #[test]
    fn lists_hear_what_a_table_does() {
        for seed in 0..50 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut network = random_network(rng);
            network.channels = Some(2);
            let mut both = [6, LARGEST_TABLE].map(|frame| ChannelUse::new(&network, frame));
            let mut cells = Vec::new();
            for _ in 0..60 {
                let link = LinkId::new(rng.usize(..network.links.len()));
                let is_active = cells.len() < 2 || rng.u8(..5) < 3;
                let (link, slot, channel) = if is_active {
                    cells.push((link, rng.usize(..6), rng.u8(..2)));
                    cells[cells.len() - 1]
                } else {
                    cells.swap_remove(rng.usize(..cells.len()))
                };
                let answers = both.each_mut().map(|in_use| {
                    in_use.tune(link, slot, channel, is_active);
                    let mut full = Vec::new();
                    in_use.visit_full(link, 1..5, |slot| full.push(slot));
                    let is_shared = in_use.is_shared(cells[0].0, cells[0].1, cells[0].2);
                    (in_use.free_channel(link, slot), full, is_shared)
                });
                assert_eq!(answers[0], answers[1], "seed {seed}");
            }
        }
    }
}
