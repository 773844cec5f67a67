//! Which channels each node hears in each slot, where there are few enough to run out.

use crate::model::{LinkId, Network, NodeId, Topology};

/// No more channels than this are used, so that a set of them fits a `u64`.
const MOST_CHANNELS: usize = 64;

pub struct ChannelUse<'a> {
    network: &'a Network,
    topology: Topology,
    frame: usize,
    channels: usize,
    /// By node, slot and channel: the ends of active links that are the node or its neighbours.
    heard: Vec<u8>,
    /// By node and slot: a bit for each channel that it hears.
    masks: Vec<u64>,
}

impl<'a> ChannelUse<'a> {
    pub fn new(network: &'a Network, frame: usize) -> Self {
        let channels = network.channels.unwrap_or(MOST_CHANNELS).min(MOST_CHANNELS);
        let cells = network.nodes.len() * frame;
        Self {
            network,
            topology: Topology::new(network),
            frame,
            channels,
            heard: vec![0; cells * channels],
            masks: vec![0; cells],
        }
    }

    /// A channel that neither end of the link hears. Any will do for a cable, which is silent.
    pub fn free_channel(&self, link: LinkId, slot: usize) -> Option<u8> {
        if self.network.links[link].wired {
            return Some(0);
        }
        let [from, to] = self.network.links[link].ends();
        let first =
            (self.masks[self.place(from, slot)] | self.masks[self.place(to, slot)]).trailing_ones();
        ((first as usize) < self.channels).then_some(first as u8)
    }

    /// Whether an active link hears another on its channel. Each of its ends hears both its own.
    pub fn is_shared(&self, link: LinkId, slot: usize, channel: u8) -> bool {
        let hears_more = |end: NodeId| {
            self.heard[self.place(end, slot) * self.channels + usize::from(channel)] > 2
        };
        let link = &self.network.links[link];
        !link.wired && link.ends().into_iter().any(hears_more)
    }

    /// The channel for a link that has none free. It differs from one `turn` to the next.
    pub fn any_channel(&self, turn: u64) -> u8 {
        (turn % self.channels as u64) as u8
    }

    /// Makes the link heard, or with a `change` of −1 silent. Visits its ends' neighbours.
    pub fn tune(&mut self, link: LinkId, slot: usize, channel: u8, change: i8) {
        if self.network.links[link].wired {
            return;
        }
        for end in self.network.links[link].ends() {
            for node in self.topology.neighbours(end).chain([end]) {
                let place = node.index() * self.frame + slot;
                let heard = &mut self.heard[place * self.channels + usize::from(channel)];
                *heard = heard.wrapping_add_signed(change);
                self.masks[place] &= !(1 << channel);
                self.masks[place] |= u64::from(*heard > 0) << channel;
            }
        }
    }

    fn place(&self, node: NodeId, slot: usize) -> usize {
        node.index() * self.frame + slot
    }
}
