//! How many packets took how long.

use std::collections::BTreeMap;

/// The delays of the packets that arrived, in slots.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Delays {
    packets_by_delay: BTreeMap<u64, u64>,
}

/// A bar of a histogram: the packets with delays from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bin {
    pub first: u64,
    pub last: u64,
    pub packets: u64,
}

impl Delays {
    pub fn add(&mut self, delay: u64, packets: u64) {
        *self.packets_by_delay.entry(delay).or_default() += packets;
    }

    /// Each delay with its packets, shortest first.
    pub fn counts(&self) -> impl Iterator<Item = (u64, u64)> + '_ {
        self.packets_by_delay
            .iter()
            .map(|(&delay, &packets)| (delay, packets))
    }

    pub fn packets(&self) -> u64 {
        self.packets_by_delay.values().sum()
    }

    /// The packets that took at most `limit` slots.
    pub fn within(&self, limit: u64) -> u64 {
        let in_time = self.packets_by_delay.range(..=limit);
        in_time.map(|(_, packets)| packets).sum()
    }

    pub fn least(&self) -> Option<u64> {
        self.packets_by_delay.keys().next().copied()
    }

    pub fn greatest(&self) -> Option<u64> {
        self.packets_by_delay.keys().next_back().copied()
    }

    /// The least delay that so many in a hundred packets do not pass.
    pub fn percentile(&self, percent: u8) -> Option<u64> {
        let rank = (u128::from(self.packets()) * u128::from(percent)).div_ceil(100);
        let mut passed = 0;
        for (delay, packets) in self.counts() {
            passed += u128::from(packets);
            if passed >= rank {
                return Some(delay);
            }
        }
        None
    }

    /// At most `most` bins, or else two, from the least delay to the greatest. No bin has delays on
    /// both sides of `deadline`. They are equally wide, but for the two at the ends.
    pub fn bins(&self, most: usize, deadline: u64) -> Vec<Bin> {
        let (Some(least), Some(greatest)) = (self.least(), self.greatest()) else {
            return Vec::new();
        };
        let is_split = (least..greatest).contains(&deadline);
        // Putting an edge at the deadline may cost a bin.
        let whole_bins = most.saturating_sub(is_split.into()).max(1);
        let width = (greatest - least + 1).div_ceil(whole_bins as u64);
        let mut first = least;
        let mut last = if is_split {
            least + (deadline - least) % width
        } else {
            least + width - 1
        };
        let mut bins = Vec::new();
        while first <= greatest {
            let inside = self.packets_by_delay.range(first..=last);
            bins.push(Bin {
                first,
                last: last.min(greatest),
                packets: inside.map(|(_, packets)| packets).sum(),
            });
            first = last + 1;
            last += width;
        }
        bins
    }
}
