//! A run of cells slot by slot, as CSV: who waits, and what came of each try.

use std::io::Write;

use super::spreadsheet::text_cell;
use crate::model::FlowId;
use crate::queues::Plan;
use crate::simulate::{Fate, HopState, Playback};

const HEADER: [&str; 11] = [
    "slot",
    "flow",
    "hop",
    "from",
    "to",
    "active",
    "queue",
    "flow_queue",
    "try",
    "outcome",
    "delay",
];
/// The default length waits no longer for a slow flow's first packet.
const MOST_FRAMES_WAITED: u64 = 10;

/// Enough for each flow's first packet to come and to arrive, and two frames more.
pub fn usual_length(plan: &Plan, flows: &[FlowId]) -> u64 {
    let frame = plan.frame() as u64;
    let mut longest = 0;
    for &id in flows {
        let flow = &plan.network().flows[id];
        let period = flow.source.batch_period();
        let wait = period.ceil_u64().min(MOST_FRAMES_WAITED * frame);
        let delay = plan.worst_delay(id).unwrap_or(0).min(flow.deadline);
        longest = longest.max(wait + delay);
    }
    longest + 2 * frame
}

/// One row for each slot, flow and hop. `playback` watches `flows`, and `slots` counts up from 0.
pub fn write(
    out: impl Write,
    plan: &Plan,
    flows: &[FlowId],
    playback: Playback,
    slots: impl Iterator<Item = u64>,
) -> csv::Result<()> {
    let network = plan.network();
    let mut table = csv::Writer::from_writer(out);
    table.write_record(HEADER)?;
    for (slot, states) in slots.zip(playback) {
        let active = &plan.schedule().slots()[(slot % plan.frame() as u64) as usize];
        for (&id, hops) in flows.iter().zip(states) {
            let flow = &network.flows[id];
            let total: u64 = hops.iter().map(|hop| hop.waiting).sum();
            for (hop, (link, state)) in flow.route.iter().zip(hops).enumerate() {
                let [from, to] = network.end_names(*link).map(text_cell);
                let is_active = active.binary_search(link).is_ok();
                let [number, outcome, delay] = attempt(state);
                table.write_record([
                    slot.to_string().as_str(),
                    &text_cell(&flow.name),
                    &(hop + 1).to_string(),
                    &from,
                    &to,
                    if is_active { "1" } else { "0" },
                    &state.waiting.to_string(),
                    &total.to_string(),
                    &number,
                    &outcome,
                    &delay,
                ])?;
            }
        }
    }
    table.flush()?;
    Ok(())
}

/// The last three columns.
fn attempt(state: HopState) -> [String; 3] {
    let Some((number, fate)) = state.attempt else {
        return Default::default();
    };
    let (outcome, delay) = match fate {
        Fate::Crossed => ("crossed", String::new()),
        Fate::Delivered(delay) => ("delivered", delay.to_string()),
        Fate::Failed => ("failed", String::new()),
        Fate::Dropped => ("dropped", String::new()),
    };
    [number.to_string(), outcome.into(), delay]
}
