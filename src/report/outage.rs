//! What a network has lost to failures, in words.

use crate::model::text::{count, list};
use crate::model::{Failure, Network, Outage};

/// Flows or failures named in one line.
const NAMED: usize = 12;

/// `with quay, a - b down`.
pub fn with_failures(outage: &Outage) -> String {
    let in_words = |failure: &Failure| match failure {
        Failure::Direction(_) => format!("{failure} (that direction only)"),
        _ => failure.to_string(),
    };
    let failures = list(outage.failures.iter().map(in_words), NAMED);
    format!("with {failures} down")
}

/// `ONLY 3 OF 7 FLOWS`, if the network has lost some.
pub fn only_some(network: &Network) -> Option<String> {
    let all = network.outage.as_ref()?.all_flows.len();
    let served = network.flows.len();
    (served < all).then(|| format!("ONLY {served} OF {all} FLOWS"))
}

/// A line each for the flows that are cut off, that are dropped, and that left a fixed route.
pub fn losses(network: &Network) -> Vec<String> {
    let Some(outage) = &network.outage else {
        return Vec::new();
    };
    let cut_off = outage.cut_off.iter().map(String::as_str).collect();
    let groups = [
        ("cut off", cut_off),
        ("dropped to make room", outage.dropped(&network.flows)),
        ("rerouted", network.flows_off_fixed_routes()),
    ];
    let mut lines = Vec::new();
    for (fate, flows) in groups {
        if !flows.is_empty() {
            let how_many = count(flows.len(), "flow");
            lines.push(format!("{how_many} {fate}: {}", list(flows, NAMED)));
        }
    }
    lines
}

/// For an output that has no verdict to say it. None without an outage.
pub fn notes(network: &Network) -> Vec<String> {
    let Some(outage) = &network.outage else {
        return Vec::new();
    };
    let flows = only_some(network).unwrap_or_else(|| "all flows".into());
    let mut notes = vec![format!("This is for {flows}, {}.", with_failures(outage))];
    notes.extend(losses(network).into_iter().map(|line| line + "."));
    notes
}
