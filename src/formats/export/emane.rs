//! The schedule XML of EMANE's TDMA radio model.

use std::collections::HashSet;

use super::ExportError;
use crate::formats::xml::escaped;
use crate::model::{Network, NodeId, Rational, Units};
use crate::queues::Plan;

/// EMANE's node ids have 16 bits, and the highest is the broadcast address.
const MOST_NODES: usize = 65_534;
/// In MHz. Channels 0, 1 and 2 are Wi-Fi's 1, 6 and 11, which do not overlap.
const FIRST_FREQUENCY: u64 = 2412;
const CHANNEL_SPACING: u64 = 25;
const BANDWIDTH: u64 = 20;

/// Adds what it assumes to `notes`, and writes them all into the file.
pub fn write(
    network: &Network,
    plan: &Plan,
    notes: &mut Vec<String>,
) -> Result<String, ExportError> {
    check_radios(network, plan)?;
    let (microseconds, packet) = timing(&network.units, notes)?;
    notes.push(format!(
        "Channel 0 is {FIRST_FREQUENCY} MHz, and each next one {CHANNEL_SPACING} MHz higher. \
         Power is 0 dBm, and slots have no overhead."
    ));

    // Comments stay outside the root: one inside a slot makes EMANE read the slot as idle.
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        "<!--".into(),
    ];
    lines.extend(notes.iter().map(|note| format!("  {}", escaped(note))));
    lines.push("\n  Node ids:".into());
    lines.extend(
        network
            .node_ids()
            .map(|node| format!("  {} = {}", id(node), escaped(&network.nodes[node].name))),
    );
    lines.push(format!(
        r#"-->
<emane-tdma-schedule>
  <structure frames="1" slots="{}" slotduration="{microseconds}" slotoverhead="0" bandwidth="{BANDWIDTH}M"/>
  <multiframe frequency="{FIRST_FREQUENCY}M" power="0" class="0">
    <frame index="0">"#,
        plan.frame()
    ));
    let slot = |index: usize, nodes: String, duty: String| {
        format!(r#"      <slot index="{index}" nodes="{nodes}">{duty}</slot>"#)
    };
    for (index, (links, channels)) in plan
        .schedule()
        .slots()
        .iter()
        .zip(&plan.channels().0)
        .enumerate()
    {
        if links.is_empty() {
            lines.push(slot(
                index,
                format!("1:{}", network.nodes.len()),
                "<idle/>".into(),
            ));
        }
        for (link, &channel) in links.iter().map(|&link| &network.links[link]).zip(channels) {
            let frequency = FIRST_FREQUENCY + CHANNEL_SPACING * u64::from(channel);
            let rate =
                (&link.capacity * &packet * Rational::from(1_000_000) / &microseconds).ceil();
            let [from, to] = link.ends().map(id);
            let send =
                format!(r#"<tx frequency="{frequency}M" datarate="{rate}" destination="{to}"/>"#);
            lines.push(slot(index, from.to_string(), send));
            lines.push(slot(
                index,
                to.to_string(),
                format!(r#"<rx frequency="{frequency}M"/>"#),
            ));
        }
    }
    lines.push("    </frame>\n  </multiframe>\n</emane-tdma-schedule>\n".into());
    Ok(lines.join("\n"))
}

fn id(node: NodeId) -> usize {
    node.index() + 1
}

/// EMANE keeps one duty for a node and slot, and would silently drop a second.
fn check_radios(network: &Network, plan: &Plan) -> Result<(), ExportError> {
    if !(1..=MOST_NODES).contains(&network.nodes.len()) {
        return Err(ExportError(format!(
            "EMANE needs from 1 to {MOST_NODES} nodes"
        )));
    }
    for (slot, links) in plan.schedule().slots().iter().enumerate() {
        let mut busy = HashSet::new();
        if let Some(node) = links
            .iter()
            .flat_map(|&link| network.links[link].ends())
            .find(|&end| !busy.insert(end))
        {
            return Err(ExportError(format!(
                "in slot {slot}, `{}` is on two links, and an EMANE radio serves one: plan with \
                 `interference: primary`",
                network.nodes[node].name
            )));
        }
    }
    Ok(())
}

/// A slot's whole microseconds, and a packet's bits.
fn timing(units: &Units, notes: &mut Vec<String>) -> Result<(Rational, Rational), ExportError> {
    let mut given_or = |given: &Option<Rational>, usual: Rational, note: &str| {
        notes.extend(given.is_none().then(|| note.to_owned()));
        given.clone().unwrap_or(usual)
    };
    let slot = given_or(
        &units.slot,
        Units::usual_slot(),
        "The file has no `slot`, so a slot is taken as 1 ms.",
    );
    let packet = given_or(
        &units.packet,
        Units::usual_packet(),
        "The file has no `packet`, so a packet is taken as 1500 B.",
    );
    let exact = slot * Rational::from(1_000_000);
    // A shorter slot that carries as many packets keeps every deadline.
    let whole = exact.floor();
    if whole.is_zero() {
        return Err(ExportError(
            "EMANE's slots are whole microseconds, and `slot` is less than one".into(),
        ));
    }
    if whole != exact {
        notes.push(format!(
            "The slot is rounded down to {whole} us, and the data rates are raised to match."
        ));
    }
    Ok((whole, packet))
}
