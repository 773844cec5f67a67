//! The topology for Graphviz, with the slots of each link.

use crate::model::text::{list, printable};
use crate::model::{LinkId, Network, Node, Topology};
use crate::queues::Plan;

/// Slots named on one arrow.
const SLOTS_SHOWN: usize = 8;

pub fn write(network: &Network, plan: &Plan, notes: &[String]) -> String {
    let mut lines: Vec<String> = notes
        .iter()
        .map(|note| format!("// {}", printable(note)))
        .collect();
    let name = network.name.as_deref().unwrap_or("network");
    lines.push(format!("digraph {} {{", quoted(name)));
    lines.push("  node [shape=box, style=rounded];".into());
    lines.push("  edge [fontsize=10];".into());
    for node in &network.nodes {
        lines.push(node_line(node));
    }

    let topology = Topology::new(network);
    for link in network.link_ids() {
        let attributes = match plan.activations().of(link) {
            [] => idle_attributes(network, &topology, plan, link),
            slots => Some(slots_label(slots)),
        };
        if let Some(attributes) = attributes {
            let [from, to] = network.end_names(link).map(quoted);
            lines.push(format!("  {from} -> {to} [{attributes}];"));
        }
    }
    lines.join("\n") + "\n}\n"
}

fn node_line(node: &Node) -> String {
    let mut attributes = Vec::new();
    // Graphviz reads HTML entities in any label.
    if node.name.contains('&') {
        let label = quoted(&node.name.replace('&', "&amp;"));
        attributes.push(format!("label={label}"));
    }
    if let Some(position) = node.position {
        attributes.push(format!("pos=\"{},{}\"", position.x, position.y));
    }
    let name = quoted(&node.name);
    if attributes.is_empty() {
        format!("  {name};")
    } else {
        format!("  {name} [{}];", attributes.join(", "))
    }
}

fn slots_label(slots: &[u32]) -> String {
    let noun = if slots.len() == 1 { "slot" } else { "slots" };
    let numbers = list(slots.iter().map(u32::to_string), SLOTS_SHOWN);
    format!("label=\"{noun} {numbers}\"")
}

/// Two idle directions that look alike are one line without arrows, so the second gets `None`.
fn idle_attributes(
    network: &Network,
    topology: &Topology,
    plan: &Plan,
    id: LinkId,
) -> Option<String> {
    let link = &network.links[id];
    let mut attributes = vec!["color=gray"];
    if let Some(reverse) = topology.link(link.to, link.from)
        && plan.activations().of(reverse).is_empty()
        && network.links[reverse].enabled == link.enabled
    {
        if reverse < id {
            return None;
        }
        attributes.push("dir=none");
    }
    if !link.enabled {
        attributes.push("style=dashed");
    }
    Some(attributes.join(", "))
}

fn quoted(text: &str) -> String {
    let escaped = printable(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}
