//! The schedule XML of EMANE's TDMA radio model.

use super::error::ExportError;
use super::radios;
use crate::formats::xml::escaped;
use crate::model::{Link, Network, NodeId, Rational, Units};
use crate::queues::Plan;
use crate::report::routes;

/// EMANE's node ids have 16 bits, and the highest is the broadcast address.
const MOST_NODES: usize = 65_534;
/// In MHz. Channels 0, 1 and 2 are Wi-Fi's 1, 6 and 11, which do not overlap.
const FIRST_FREQUENCY: u64 = 2412;
const CHANNEL_SPACING: u64 = 25;
const BANDWIDTH: u64 = 20;
const MICROSECONDS_A_SECOND: u32 = 1_000_000;

/// Adds what it assumes to `notes`, and writes them all into the file.
pub fn write(
    network: &Network,
    plan: &Plan,
    notes: &mut Vec<String>,
) -> Result<String, ExportError> {
    check_radios(network, plan)?;
    let timing = Timing::new(&network.units, notes)?;
    notes.push(format!(
        "Channel 0 is {FIRST_FREQUENCY} MHz, and each next one {CHANNEL_SPACING} MHz higher. \
         Power is 0 dBm, and slots have no overhead."
    ));
    if let Some(cable) = plan.cable_in_use() {
        notes.push(format!(
            "The schedule is the radios' alone. Join the ends of each cable, such as {}, outside \
             EMANE, so that a hop takes at most a slot.",
            network.link_name(cable)
        ));
    }

    let mut lines = vec![r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned()];
    // Comments stay outside the root: one inside a slot makes EMANE read the slot as idle.
    lines.extend(comment(network, notes));
    lines.extend(opening_tags(plan, &timing));
    for (slot, links) in plan.schedule().slots().iter().enumerate() {
        if network.radio_links(links).is_empty() {
            let all_nodes = format!("1:{}", network.nodes.len());
            lines.push(slot_element(slot, &all_nodes, "<idle/>"));
        }
        for (link, channel) in plan.tuned(slot) {
            if let Some(channel) = channel {
                lines.extend(transmission(slot, &network.links[link], channel, &timing));
            }
        }
    }
    lines.push("    </frame>\n  </multiframe>\n</emane-tdma-schedule>\n".into());
    Ok(lines.join("\n"))
}

/// The notes, which node has which id, and the routes that the planner chose.
fn comment(network: &Network, notes: &[String]) -> Vec<String> {
    let mut lines = vec!["<!--".to_owned()];
    for note in notes {
        lines.push(format!("  {}", escaped(note)));
    }
    lines.push("\n  Node ids:".into());
    for node in network.node_ids() {
        let name = escaped(&network.nodes[node].name);
        lines.push(format!("  {} = {name}", emane_id(node)));
    }
    if network.has_free_routes() {
        lines.push("\n  Routes:".into());
    }
    for route in routes::chosen(network) {
        lines.push(format!("  {}", escaped(&route)));
    }
    lines.push("-->".into());
    lines
}

fn opening_tags(plan: &Plan, timing: &Timing) -> [String; 4] {
    let slots = format!(
        r#"slots="{}" slotduration="{}" slotoverhead="0""#,
        plan.frame(),
        timing.slot_microseconds
    );
    [
        "<emane-tdma-schedule>".into(),
        format!(r#"  <structure frames="1" {slots} bandwidth="{BANDWIDTH}M"/>"#),
        format!(r#"  <multiframe frequency="{FIRST_FREQUENCY}M" power="0" class="0">"#),
        r#"    <frame index="0">"#.into(),
    ]
}

/// The sender's duty and the receiver's.
fn transmission(slot: usize, link: &Link, channel: u32, timing: &Timing) -> [String; 2] {
    let frequency = FIRST_FREQUENCY + CHANNEL_SPACING * u64::from(channel);
    let rate = timing.bits_a_second(&link.capacity);
    let [from, to] = link.ends().map(emane_id);
    let send = format!(r#"<tx frequency="{frequency}M" datarate="{rate}" destination="{to}"/>"#);
    let receive = format!(r#"<rx frequency="{frequency}M"/>"#);
    [
        slot_element(slot, &from.to_string(), &send),
        slot_element(slot, &to.to_string(), &receive),
    ]
}

fn slot_element(slot: usize, nodes: &str, duty: &str) -> String {
    format!(r#"      <slot index="{slot}" nodes="{nodes}">{duty}</slot>"#)
}

fn emane_id(node: NodeId) -> usize {
    node.index() + 1
}

/// EMANE keeps one duty for a node and slot, and would silently drop a second.
fn check_radios(network: &Network, plan: &Plan) -> Result<(), ExportError> {
    if !(1..=MOST_NODES).contains(&network.nodes.len()) {
        return Err(ExportError::new(format!(
            "EMANE needs from 1 to {MOST_NODES} nodes"
        )));
    }
    if let Some((slot, node)) = radios::node_on_two_links(plan) {
        return Err(ExportError::new(format!(
            "in slot {slot}, `{}` is on two links, and an EMANE radio serves one: plan with \
             `interference: primary`",
            network.nodes[node].name
        )));
    }
    Ok(())
}

/// The real length of a slot and size of a packet.
struct Timing {
    /// A whole number.
    slot_microseconds: Rational,
    packet_bits: Rational,
}

impl Timing {
    fn new(units: &Units, notes: &mut Vec<String>) -> Result<Self, ExportError> {
        if units.slot.is_none() {
            notes.push("The file has no `slot`, so a slot is taken as 1 ms.".into());
        }
        if units.packet.is_none() {
            notes.push("The file has no `packet`, so a packet is taken as 1500 B.".into());
        }
        let slot_seconds = units.slot.clone().unwrap_or_else(Units::usual_slot);
        let packet_bits = units.packet.clone().unwrap_or_else(Units::usual_packet);

        let exact = slot_seconds * Rational::from(MICROSECONDS_A_SECOND);
        // A shorter slot that carries as many packets keeps every deadline.
        let whole = exact.floor();
        if whole.is_zero() {
            return Err(ExportError::new(
                "EMANE's slots are whole microseconds, and `slot` is less than one",
            ));
        }
        if whole != exact {
            notes.push(format!(
                "The slot is rounded down to {whole} us, and the data rates are raised to match."
            ));
        }
        Ok(Self {
            slot_microseconds: whole,
            packet_bits,
        })
    }

    /// The least whole data rate that sends `capacity` packets in a slot.
    fn bits_a_second(&self, capacity: &Rational) -> Rational {
        let bits_a_slot = capacity * &self.packet_bits;
        (bits_a_slot * Rational::from(MICROSECONDS_A_SECOND) / &self.slot_microseconds).ceil()
    }
}
