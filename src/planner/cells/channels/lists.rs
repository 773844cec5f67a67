//! What each node hears in each slot, from lists with two entries for each cell. A question visits
//! the link's neighbours.

use std::ops::Range;

use crate::model::{NodeId, Topology};

pub struct Lists {
    topology: Topology,
    /// By node: the slot and channel of each active link that ends there, in rising order.
    tuned: Vec<Vec<(u32, u8)>>,
    /// By slot: its active links. Where they are few, no neighbour needs to be asked.
    active: Vec<u32>,
}

impl Lists {
    pub fn new(topology: Topology, nodes: usize, frame: usize) -> Self {
        Self {
            topology,
            tuned: vec![Vec::new(); nodes],
            active: vec![0; frame],
        }
    }

    /// A bit for each channel that either end hears.
    pub fn heard(&self, ends: [NodeId; 2], slot: usize) -> u64 {
        let mut heard = 0;
        if self.active[slot] > 0 {
            self.listen(ends, slot..slot + 1, |_, channel| heard |= 1 << channel);
        }
        heard
    }

    pub fn visit_heard(
        &self,
        ends: [NodeId; 2],
        slots: Range<usize>,
        mut visit: impl FnMut(usize, u64),
    ) {
        let mut masks = vec![0; slots.len()];
        self.listen(ends, slots.clone(), |slot, channel| {
            masks[slot - slots.start] |= 1 << channel;
        });
        for (slot, heard) in slots.zip(masks) {
            visit(slot, heard);
        }
    }

    /// The most links that are active in one of these slots.
    pub fn most_active(&self, slots: Range<usize>) -> usize {
        self.active[slots].iter().copied().max().unwrap_or(0) as usize
    }

    /// An active link also hears both of its own ends.
    pub fn is_shared(&self, ends: [NodeId; 2], slot: usize, channel: u8) -> bool {
        let mut count = 0;
        if self.active[slot] > 1 {
            self.listen(ends, slot..slot + 1, |_, heard| {
                count += usize::from(heard == channel);
            });
        }
        count > 2
    }

    pub fn tune(&mut self, ends: [NodeId; 2], slot: usize, channel: u8, is_active: bool) {
        let entry = (slot as u32, channel);
        for end in ends {
            let place = self.tuned[end].partition_point(|&other| other < entry);
            if is_active {
                self.tuned[end].insert(place, entry);
            } else {
                self.tuned[end].remove(place);
            }
        }
        if is_active {
            self.active[slot] += 1;
        } else {
            self.active[slot] -= 1;
        }
    }

    /// Gives `hear` the slot and channel of each active link's end that is next to one of `ends`.
    /// These are next to each other, and so are among them.
    fn listen(&self, ends: [NodeId; 2], slots: Range<usize>, mut hear: impl FnMut(usize, u8)) {
        for end in ends {
            for node in self.topology.neighbours(end) {
                let tuned = &self.tuned[node];
                let start = tuned.partition_point(|entry| (entry.0 as usize) < slots.start);
                for &(slot, channel) in &tuned[start..] {
                    if slot as usize >= slots.end {
                        break;
                    }
                    hear(slot as usize, channel);
                }
            }
        }
    }
}
