//! The topology for Graphviz, with the slots of each link.

use crate::model::text::{list, printable};
use crate::model::{LinkId, Network, Topology};
use crate::queues::Plan;

/// Slots named on one arrow.
const SLOTS_SHOWN: usize = 8;

pub fn write(network: &Network, plan: &Plan, notes: &[String]) -> String {
    let mut lines: Vec<String> = notes.iter().map(|note| format!("// {note}")).collect();
    lines.push(format!(
        "digraph {} {{",
        quoted(network.name.as_deref().unwrap_or("network"))
    ));
    lines.push("  node [shape=box, style=rounded];\n  edge [fontsize=10];".into());
    for node in &network.nodes {
        // Graphviz reads HTML entities in any label.
        let label = node
            .name
            .contains('&')
            .then(|| format!("label={}", quoted(&node.name.replace('&', "&amp;"))));
        let position = node.position.map(|at| format!("pos=\"{},{}\"", at.x, at.y));
        let details: Vec<String> = label.into_iter().chain(position).collect();
        let details = if details.is_empty() {
            String::new()
        } else {
            format!(" [{}]", details.join(", "))
        };
        lines.push(format!("  {}{details};", quoted(&node.name)));
    }

    let topology = Topology::new(network);
    let is_idle = |link: LinkId| plan.activations().of(link).is_empty();
    for (id, link) in network.link_ids().zip(&network.links) {
        let idle_reverse = (topology.link(link.to, link.from))
            .filter(|&reverse| is_idle(reverse) && network.links[reverse].enabled == link.enabled);
        let dashes = if link.enabled { "" } else { ", style=dashed" };
        let details = match (plan.activations().of(id), idle_reverse) {
            ([], Some(reverse)) if reverse < id => continue,
            ([], Some(_)) => format!("color=gray, dir=none{dashes}"),
            ([], None) => format!("color=gray{dashes}"),
            ([slot], _) => format!("label=\"slot {slot}\""),
            (slots, _) => format!(
                "label=\"slots {}\"",
                list(slots.iter().map(u32::to_string), SLOTS_SHOWN)
            ),
        };
        let [from, to] = network.end_names(id).map(quoted);
        lines.push(format!("  {from} -> {to} [{details}];"));
    }
    lines.join("\n") + "\n}\n"
}

fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}
