//! The mean quality of one direction of a link, over times and channels.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Default)]
pub struct Sum {
    total: f64,
    count: usize,
}

impl Sum {
    pub fn add(&mut self, value: f32) {
        self.total += f64::from(value);
        self.count += 1;
    }

    pub fn mean(self) -> Option<f64> {
        (self.count > 0).then(|| self.total / self.count as f64)
    }
}

#[derive(Default)]
pub struct Mean {
    all: Sum,
    by_channel: BTreeMap<u64, Sum>,
    /// The samples that name no channel, and so stand for every one.
    on_every_channel: Sum,
}

impl Mean {
    pub fn add(&mut self, quality: f32, channel: Option<u64>) {
        self.all.add(quality);
        match channel {
            Some(channel) => self.by_channel.entry(channel).or_default().add(quality),
            None => self.on_every_channel.add(quality),
        }
    }

    /// On how many of so many `channels` nothing was heard.
    pub fn silent_channels(&self, channels: usize) -> usize {
        if self.on_every_channel.count > 0 {
            return 0;
        }
        channels.saturating_sub(self.by_channel.len())
    }

    /// For radios that hop over so many `channels`, or 0 if they do not hop.
    pub fn over(&self, channels: usize) -> Option<f32> {
        let mut mean = self.all.mean()?;
        if channels > 0 && self.on_every_channel.count == 0 {
            let heard = self.by_channel.len() as f64;
            // The good channels tend to have the most samples, but get no more of the traffic.
            let of_channels: f64 = self.by_channel.values().filter_map(|sum| sum.mean()).sum();
            mean = of_channels.min(mean * heard) / heard.max(channels as f64);
        }
        Some(mean as f32)
    }
}
