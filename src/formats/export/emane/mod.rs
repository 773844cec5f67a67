//! The schedule XML of EMANE's TDMA radio model.

mod duties;
mod routes;
mod timing;
mod traffic;

use self::duties::{CHANNEL_SPACING, Duty, Entry, FIRST_FREQUENCY};
use self::routes::Routes;
use self::timing::Timing;
use super::error::ExportError;
use super::radios;
use crate::formats::xml::escaped;
use crate::model::Network;
use crate::model::text::list;
use crate::queues::Plan;

/// EMANE's node ids have 16 bits, and the highest is the broadcast address.
const MOST_NODES: usize = 65_534;
/// In MHz.
const BANDWIDTH: u64 = 20;
const NAMED: usize = 4;

/// Adds what it assumes to `notes`, and writes them all into the file.
pub fn write(
    network: &Network,
    plan: &Plan,
    notes: &mut Vec<String>,
) -> Result<String, ExportError> {
    check_radios(network, plan)?;
    let ids = ids(network, notes);
    let timing = Timing::new(network, notes)?;
    let data_rates = traffic::data_rates(plan, &timing, notes)?;
    let entries = duties::of_plan(plan, &ids, &data_rates)?;
    notes.push(format!(
        "Channel 0 is {FIRST_FREQUENCY} MHz, and each next one {CHANNEL_SPACING} MHz higher. \
         Power is 0 dBm."
    ));
    if let Some(cable) = plan.cable_in_use() {
        notes.push(format!(
            "The schedule is the radios' alone. Join the ends of each cable, such as {}, outside \
             EMANE, so that a hop takes at most a slot.",
            network.link_name(cable)
        ));
    }
    let routes = Routes::of(network);
    notes.extend(routes.notes());
    notes.extend(traffic::queue_warning(plan));

    let mut lines = vec![r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned()];
    // Comments stay outside the root: one inside a slot makes EMANE read the slot as idle.
    lines.extend(comment(network, &ids, notes, &routes));
    lines.extend(opening_tags(plan, &timing));
    let all_nodes = as_ranges(&ids);
    for entry in &entries {
        lines.push(slot_element(entry, &ids, &all_nodes));
    }
    lines.push("    </frame>\n  </multiframe>\n</emane-tdma-schedule>\n".into());
    Ok(lines.join("\n"))
}

/// Each node's own `id`, so that the schedule fits the scenario that it came from.
fn ids(network: &Network, notes: &mut Vec<String>) -> Vec<u32> {
    let ids = radios::node_ids(network, MOST_NODES as u32);
    let mut changed = Vec::new();
    for (node, id) in network.nodes.iter().zip(&ids) {
        if node.id.is_some_and(|own| own != *id) {
            changed.push(format!("{} is {id}", node.name));
        }
    }
    if !changed.is_empty() {
        notes.push(format!(
            "EMANE's ids run from 1 to {MOST_NODES}, so {}.",
            list(changed, NAMED)
        ));
    }
    ids
}

/// Such as `1:4,7`.
fn as_ranges(ids: &[u32]) -> String {
    let mut sorted = ids.to_vec();
    sorted.sort_unstable();
    let mut ranges = Vec::new();
    for run in sorted.chunk_by(|one, next| one + 1 == *next) {
        match run {
            [first, .., last] => ranges.push(format!("{first}:{last}")),
            _ => ranges.extend(run.iter().map(u32::to_string)),
        }
    }
    ranges.join(",")
}

/// The notes, which node has which id, and the routes.
fn comment(network: &Network, ids: &[u32], notes: &[String], routes: &Routes) -> Vec<String> {
    let mut lines = vec!["<!--".to_owned()];
    for note in notes {
        lines.push(format!("  {}", escaped(note)));
    }
    lines.push("\n  Node ids:".into());
    for (node, id) in network.nodes.iter().zip(ids) {
        lines.push(format!("  {id} = {}", escaped(&node.name)));
    }
    for (title, items) in routes.lists(ids) {
        lines.push(format!("\n  {title}:"));
        for item in items {
            lines.push(format!("  {}", escaped(&item)));
        }
    }
    lines.push("-->".into());
    lines
}

fn opening_tags(plan: &Plan, timing: &Timing) -> [String; 4] {
    let slots = format!(
        r#"slots="{}" slotduration="{}" slotoverhead="{}""#,
        plan.frame(),
        timing.slot,
        timing.overhead
    );
    [
        "<emane-tdma-schedule>".into(),
        format!(r#"  <structure frames="1" {slots} bandwidth="{BANDWIDTH}M"/>"#),
        format!(r#"  <multiframe frequency="{FIRST_FREQUENCY}M" power="0" class="0">"#),
        r#"    <frame index="0">"#.into(),
    ]
}

fn slot_element(entry: &Entry, ids: &[u32], all_nodes: &str) -> String {
    let duty = match entry.duty {
        Duty::Send {
            megahertz,
            data_rate,
            destination,
        } => format!(
            r#"<tx frequency="{megahertz}M" datarate="{data_rate}" destination="{destination}"/>"#
        ),
        Duty::Receive { megahertz } => format!(r#"<rx frequency="{megahertz}M"/>"#),
        Duty::Idle => "<idle/>".into(),
    };
    let nodes = match entry.node {
        Some(node) => &ids[node].to_string(),
        None => all_nodes,
    };
    let slot = entry.slot;
    format!(r#"      <slot index="{slot}" nodes="{nodes}">{duty}</slot>"#)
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
