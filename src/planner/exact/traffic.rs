//! What programs (31) and (37) share: a link's activations and a flow's queues, over one frame.
//!
//! Queues are cyclic, so the paper's ramp-up, (33), (34) and (35) fall away. A hop may send less
//! than it could, which never helps. Traffic is measured in slots' worth of arrivals, so that all
//! flows have numbers of the same size.

use super::program::Relation::{AtLeast, AtMost, Equal};
use super::program::{Program, Term, times};

/// The variables of one link.
pub struct Activity {
    /// For each slot, binary variables that add up to 1 if the link is active: one for each
    /// channel.
    pub slots: Vec<Vec<usize>>,
    /// How many times it is active in a frame.
    pub count: usize,
}

impl Activity {
    /// A link that is active at least `least` times, and at least once in any `gap` slots.
    pub fn new(
        program: &mut Program,
        name: &str,
        frame: usize,
        channels: usize,
        least: usize,
        gap: u64,
    ) -> Self {
        let mut binary = |slot: usize, channel: usize| {
            let tuned = if channels > 1 {
                format!("_c{channel}")
            } else {
                String::new()
            };
            program.integer(format!("on_{name}_t{slot}{tuned}"), 1.0)
        };
        let slots: Vec<Vec<usize>> = (0..frame)
            .map(|slot| (0..channels).map(|channel| binary(slot, channel)).collect())
            .collect();
        let count = program.integer(format!("count_{name}"), frame as f64);
        program.require(
            times(1.0, &slots.concat()).chain([(count, -1.0)]),
            Equal,
            0.0,
        );
        program.require([(count, 1.0)], AtLeast, least as f64);
        for start in (0..frame).filter(|_| gap < frame as u64) {
            let window =
                (start..start + gap as usize).flat_map(|slot| times(1.0, &slots[slot % frame]));
            program.require(window, AtLeast, 1.0);
        }
        Self { slots, count }
    }

    /// Starts the frame with this link, since any schedule can be turned so. One with a rival can
    /// follow an idle slot too.
    pub fn anchor(&self, program: &mut Program, has_rival: bool) {
        program.require(times(1.0, &self.slots[0]), Equal, 1.0);
        if has_rival {
            program.require(times(1.0, &self.slots[self.slots.len() - 1]), Equal, 0.0);
        }
    }

    /// The slots in which the link is active at this point, each with its channel.
    pub fn read<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = (usize, u32)> + 'a {
        let channel =
            |channels: &[usize]| channels.iter().position(|&variable| point[variable] > 0.5);
        self.slots
            .iter()
            .enumerate()
            .filter_map(move |(slot, channels)| Some((slot, channel(channels)? as u32)))
    }
}

/// The variables of one flow.
pub struct Queues {
    /// For each hop and slot.
    pub sent: Vec<Vec<usize>>,
    /// For each hop and slot, what is still queued after sending.
    kept: Vec<Vec<usize>>,
}

impl Queues {
    /// (32). Each hop comes with the most that it can send at once. No queue is ever above
    /// `longest`.
    pub fn new(program: &mut Program, name: &str, hops: &[(&Activity, f64)], longest: f64) -> Self {
        let frame = hops[0].0.slots.len();
        let mut queues = Self {
            sent: Vec::new(),
            kept: Vec::new(),
        };
        for (hop, &(activity, most)) in hops.iter().enumerate() {
            let mut each_slot = |what: &str, most: f64| -> Vec<usize> {
                (0..frame)
                    .map(|slot| program.real(format!("{what}_{name}_h{hop}_t{slot}"), most))
                    .collect()
            };
            let (sent, kept) = (each_slot("sent", most), each_slot("kept", longest));
            for (slot, before) in (0..frame).map(|slot| (slot, (slot + frame - 1) % frame)) {
                program.require(
                    times(-most, &activity.slots[slot]).chain([(sent[slot], 1.0)]),
                    AtMost,
                    0.0,
                );
                let handed_over = queues.sent.last().map(|upstream| (upstream[before], -1.0));
                let balance = [(kept[slot], 1.0), (sent[slot], 1.0), (kept[before], -1.0)];
                program.require(
                    balance.into_iter().chain(handed_over),
                    Equal,
                    if hop == 0 { 1.0 } else { 0.0 },
                );
            }
            queues.sent.push(sent);
            queues.kept.push(kept);
        }
        queues
    }

    /// The summed queues after the arrivals of a slot, which Corollary 1 holds to the deadline.
    pub fn total(&self, slot: usize) -> impl Iterator<Item = Term> + '_ {
        self.sent
            .iter()
            .chain(&self.kept)
            .map(move |slots| (slots[slot], 1.0))
    }
}
