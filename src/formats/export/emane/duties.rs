//! What each radio does in each slot, and whether that fits the one event that carries it.

use crate::formats::export::error::ExportError;
use crate::model::{NodeId, Rational};
use crate::queues::{Cell, Plan};

/// In MHz. Channels 0, 1 and 2 are Wi-Fi's 1, 6 and 11, which do not overlap.
pub const FIRST_FREQUENCY: u64 = 2412;
pub const CHANNEL_SPACING: u64 = 25;
const HERTZ_A_MEGAHERTZ: u64 = 1_000_000;
/// An event has a 16-bit length and is one UDP datagram, of up to 65,507 B. This leaves room for
/// its envelope, the structure and the defaults.
const LONGEST_SCHEDULE: usize = 65_507 - 128;
/// In Protocol Buffers: a message inside another has a tag and a length, and an enumeration a tag
/// and a value.
const NESTING: usize = 2;
const ENUMERATION: usize = 2;

pub enum Duty {
    Send {
        megahertz: u64,
        data_rate: u64,
        destination: u32,
    },
    Receive {
        megahertz: u64,
    },
    Idle,
}

pub struct Entry {
    pub slot: usize,
    /// `None` for all.
    pub node: Option<NodeId>,
    pub duty: Duty,
}

/// In the order of the slots. A radio with no entry listens on channel 0.
pub fn of_plan(
    plan: &Plan,
    ids: &[u32],
    data_rates: &[Rational],
) -> Result<Vec<Entry>, ExportError> {
    let network = plan.network();
    let mut entries = Vec::new();
    for (slot, links) in plan.schedule().slots().iter().enumerate() {
        let mut add = |node, duty| entries.push(Entry { slot, node, duty });
        if network.radio_links(links).is_empty() {
            add(None, Duty::Idle);
        }
        for Cell { link, channel, .. } in plan.cells_in(slot) {
            let Some(channel) = channel else {
                continue;
            };
            let megahertz = FIRST_FREQUENCY + CHANNEL_SPACING * u64::from(channel);
            let [from, to] = network.links[link].ends();
            let send = Duty::Send {
                megahertz,
                data_rate: data_rates[link].ceil_u64(),
                destination: ids[to],
            };
            add(Some(from), send);
            add(Some(to), Duty::Receive { megahertz });
        }
    }
    if longest(plan, &entries).1 > LONGEST_SCHEDULE {
        // Listening in vain does no harm. The first entry stays, since a frame needs one.
        let first = entries.first().map(|entry| entry.slot);
        entries.retain(|entry| entry.node.is_some() || Some(entry.slot) == first);
    }
    let (node, bytes) = longest(plan, &entries);
    if bytes <= LONGEST_SCHEDULE {
        return Ok(entries);
    }
    let slots = Rational::ratio(plan.frame() * LONGEST_SCHEDULE, bytes).floor_to_digits(2);
    Err(ExportError::new(format!(
        "the schedule of `{}` takes {bytes} B, and EMANE sends a node's in one event of at most \
         65,535 B: plan with `max_frame: {slots}` or less, and no longer `frame`",
        network.nodes[node].name
    )))
}

/// The node whose entries take most bytes, and those.
fn longest(plan: &Plan, entries: &[Entry]) -> (NodeId, usize) {
    let mut own = vec![0; plan.network().nodes.len()];
    let mut shared = 0;
    for entry in entries {
        match entry.node {
            Some(node) => own[node] += entry.bytes(),
            None => shared += entry.bytes(),
        }
    }
    let nodes = plan.network().node_ids();
    let node = nodes
        .max_by_key(|&node| own[node])
        .unwrap_or(NodeId::new(0));
    (node, shared + own.get(node.index()).unwrap_or(&0))
}

impl Entry {
    /// In the event.
    fn bytes(&self) -> usize {
        let details = match self.duty {
            Duty::Send {
                megahertz,
                data_rate,
                destination,
            } => {
                let frequency = number_bytes(megahertz * HERTZ_A_MEGAHERTZ);
                NESTING + frequency + number_bytes(data_rate) + number_bytes(destination.into())
            }
            Duty::Receive { megahertz } => NESTING + number_bytes(megahertz * HERTZ_A_MEGAHERTZ),
            Duty::Idle => 0,
        };
        NESTING + number_bytes(self.slot as u64) + ENUMERATION + details
    }
}

/// A tag, and seven bits of the number in each further byte.
fn number_bytes(number: u64) -> usize {
    let bits = number.max(1).ilog2() + 1;
    1 + bits.div_ceil(7) as usize
}
