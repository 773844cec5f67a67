//! The topology for Graphviz, with the slots of each link, and under cells their flows. Cables are
//! thick.

use std::collections::BTreeMap;

use crate::model::text::{list, printable};
use crate::model::{LinkId, Network, Node, Topology};
use crate::queues::Plan;
use crate::report::routes;

/// Slots named on one arrow.
const SLOTS_SHOWN: usize = 8;

pub fn write(network: &Network, plan: &Plan, notes: &[String]) -> String {
    let mut lines: Vec<String> = notes
        .iter()
        .map(|note| format!("// {}", printable(note)))
        .collect();
    for route in routes::chosen(network) {
        lines.push(format!("// Route of {}", printable(&route)));
    }
    let name = network.name.as_deref().unwrap_or("network");
    lines.push(format!("digraph {} {{", quoted(name)));
    lines.push("  node [shape=box, style=rounded];".into());
    lines.push("  edge [fontsize=10];".into());
    if !network.reserved_slots.is_empty() {
        let slots = slots_in_words(&network.reserved_slots);
        lines.push(format!("  label=\"reserved: {slots}\";"));
    }
    for node in &network.nodes {
        lines.push(node_line(node));
    }

    let topology = Topology::new(network);
    for link in network.link_ids() {
        let attributes = match plan.activations().of(link) {
            [] => idle_attributes(network, &topology, plan, link),
            slots => Some(slots_label(plan, link, slots)),
        };
        if let Some(mut attributes) = attributes {
            if network.links[link].wired {
                attributes += ", class=cable, penwidth=3";
            }
            let [from, to] = network.end_names(link).map(quoted);
            lines.push(format!("  {from} -> {to} [{attributes}];"));
        }
    }
    lines.join("\n") + "\n}\n"
}

fn node_line(node: &Node) -> String {
    let mut attributes = Vec::new();
    if node.name.contains('&') {
        attributes.push(format!("label=\"{}\"", label_text(&node.name)));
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

/// Under cells, a line for each flow.
fn slots_label(plan: &Plan, link: LinkId, slots: &[u32]) -> String {
    let mut slots_by_flow: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for &slot in slots {
        let slot = slot as usize;
        let flow = plan.cell(slot, link).and_then(|cell| cell.flow());
        slots_by_flow.entry(flow).or_default().push(slot);
    }
    let mut lines = Vec::new();
    for (flow, slots) in slots_by_flow {
        let mut line = slots_in_words(&slots);
        if let Some(flow) = flow {
            line = format!("{}: {line}", label_text(&plan.network().flows[flow].name));
        }
        lines.push(line);
    }
    format!("label=\"{}\"", lines.join("\\n"))
}

fn slots_in_words(slots: &[usize]) -> String {
    let noun = if slots.len() == 1 { "slot" } else { "slots" };
    let numbers = list(slots.iter().map(usize::to_string), SLOTS_SHOWN);
    format!("{noun} {numbers}")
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
        && network.links[reverse].wired == link.wired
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
    format!("\"{}\"", escaped(text))
}

/// Graphviz reads HTML entities in any label.
fn label_text(text: &str) -> String {
    escaped(&text.replace('&', "&amp;"))
}

fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"")
}
