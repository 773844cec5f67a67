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
        let mut slots = vec![Vec::new(); frame];
        for (slot, binaries) in slots.iter_mut().enumerate() {
            for channel in 0..channels {
                let label = if channels > 1 {
                    format!("on_{name}_t{slot}_c{channel}")
                } else {
                    format!("on_{name}_t{slot}")
                };
                binaries.push(program.integer(label, 1.0));
            }
        }
        let count = program.integer(format!("count_{name}"), frame as f64);
        let binaries = slots.concat();
        program.require(times(1.0, &binaries).chain([(count, -1.0)]), Equal, 0.0);
        program.require([(count, 1.0)], AtLeast, least as f64);
        if gap < frame as u64 {
            for start in 0..frame {
                let window = start..start + gap as usize;
                let active = window.flat_map(|slot| times(1.0, &slots[slot % frame]));
                program.require(active, AtLeast, 1.0);
            }
        }
        Self { slots, count }
    }

    /// Starts the frame with this link, since any schedule can be turned so. One with a rival can
    /// follow an idle slot too.
    pub fn start_the_frame(&self, program: &mut Program, has_rival: bool) {
        program.require(times(1.0, &self.slots[0]), Equal, 1.0);
        if has_rival {
            program.require(times(1.0, &self.slots[self.slots.len() - 1]), Equal, 0.0);
        }
    }

    /// The slots in which the link is active in a solution, each with its channel.
    pub fn read<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = (usize, u32)> + 'a {
        let slots = self.slots.iter().enumerate();
        slots.filter_map(|(slot, binaries)| {
            let channel = binaries.iter().position(|&binary| values[binary] > 0.5)?;
            Some((slot, channel as u32))
        })
    }
}

/// One hop of a flow.
pub struct Sender<'a> {
    pub activity: &'a Activity,
    /// The most that it can send at once.
    pub most: f64,
}

/// The variables of one flow.
pub struct Queues {
    /// For each hop and slot.
    pub sent: Vec<Vec<usize>>,
    /// For each hop and slot, what is still queued after sending.
    kept: Vec<Vec<usize>>,
}

impl Queues {
    /// (32), for at least one hop. No queue is ever above `longest`. It adds two variables and two
    /// rows for each hop and slot.
    pub fn new(program: &mut Program, name: &str, hops: &[Sender], longest: f64) -> Self {
        let frame = hops[0].activity.slots.len();
        let mut queues = Self {
            sent: Vec::new(),
            kept: Vec::new(),
        };
        for (hop, sender) in hops.iter().enumerate() {
            let sent = one_a_slot(program, &format!("sent_{name}_h{hop}"), frame, sender.most);
            let kept = one_a_slot(program, &format!("kept_{name}_h{hop}"), frame, longest);
            for slot in 0..frame {
                // A hop sends only while it is active.
                let allowance = times(-sender.most, &sender.activity.slots[slot]);
                program.require(allowance.chain([(sent[slot], 1.0)]), AtMost, 0.0);

                // What is sent or kept now was kept before, or has just arrived.
                let before = (slot + frame - 1) % frame;
                let mut balance = vec![(kept[slot], 1.0), (sent[slot], 1.0), (kept[before], -1.0)];
                if let Some(upstream) = queues.sent.last() {
                    balance.push((upstream[before], -1.0));
                }
                let from_source = if hop == 0 { 1.0 } else { 0.0 };
                program.require(balance, Equal, from_source);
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

/// A new real variable for each slot of the frame.
fn one_a_slot(program: &mut Program, name: &str, frame: usize, most: f64) -> Vec<usize> {
    let mut variables = Vec::with_capacity(frame);
    for slot in 0..frame {
        variables.push(program.real(format!("{name}_t{slot}"), most));
    }
    variables
}
