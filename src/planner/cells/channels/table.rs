//! What each node hears in each slot, as a table of nodes × frame. A question takes constant time,
//! and a change visits the link's neighbours.

use std::ops::Range;

use crate::model::{NodeId, Topology};

pub struct Table {
    topology: Topology,
    frame: usize,
    channels: usize,
    /// By node, slot and channel: the ends of active links that are the node or its neighbours.
    counts: Vec<u8>,
    /// By node and slot: a bit for each channel that it hears.
    masks: Vec<u64>,
}

impl Table {
    pub fn new(topology: Topology, nodes: usize, frame: usize, channels: usize) -> Self {
        Self {
            topology,
            frame,
            channels,
            counts: vec![0; nodes * frame * channels],
            masks: vec![0; nodes * frame],
        }
    }

    /// A bit for each channel that either end hears.
    pub fn heard(&self, [from, to]: [NodeId; 2], slot: usize) -> u64 {
        self.masks[self.place(from, slot)] | self.masks[self.place(to, slot)]
    }

    pub fn visit_heard(
        &self,
        ends: [NodeId; 2],
        slots: Range<usize>,
        mut visit: impl FnMut(usize, u64),
    ) {
        for slot in slots {
            visit(slot, self.heard(ends, slot));
        }
    }

    /// Each end of an active link also hears both of its own.
    pub fn is_shared(&self, ends: [NodeId; 2], slot: usize, channel: u8) -> bool {
        let count = |end| self.counts[self.place(end, slot) * self.channels + usize::from(channel)];
        ends.into_iter().any(|end| count(end) > 2)
    }

    pub fn tune(&mut self, ends: [NodeId; 2], slot: usize, channel: u8, is_active: bool) {
        for end in ends {
            for node in self.topology.neighbours(end).chain([end]) {
                let place = self.place(node, slot);
                let count = &mut self.counts[place * self.channels + usize::from(channel)];
                *count = count.wrapping_add_signed(if is_active { 1 } else { -1 });
                self.masks[place] &= !(1 << channel);
                self.masks[place] |= u64::from(*count > 0) << channel;
            }
        }
    }

    fn place(&self, node: NodeId, slot: usize) -> usize {
        node.index() * self.frame + slot
    }
}
