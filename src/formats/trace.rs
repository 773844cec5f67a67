//! Queue sizes slot by slot, as CSV.

use std::io::Write;

use super::spreadsheet::text_cell;
use crate::model::{FlowId, Rational};
use crate::queues::{Plan, Replay};
use crate::report::WorstCase;

const HEADER: [&str; 9] = [
    "slot",
    "flow",
    "hop",
    "from",
    "to",
    "active",
    "queue",
    "flow_queue",
    "limit",
];

/// One row for each slot, flow and hop, from empty queues. Sizes are packets, after the slot's
/// arrivals. `slots` counts up from 0.
pub fn write(
    out: impl Write,
    plan: &Plan,
    flows: &[FlowId],
    slots: impl Iterator<Item = u64>,
) -> csv::Result<()> {
    let network = plan.network();
    let mut table = csv::Writer::from_writer(out);
    table.write_record(HEADER)?;
    let mut replays = Vec::new();
    for &flow in flows {
        if let Some(replay) = Replay::new(plan, flow) {
            replays.push((flow, WorstCase::new(plan, flow), replay));
        }
    }

    for slot in slots {
        let slot_of_frame = (slot % plan.frame() as u64) as usize;
        let active = &plan.schedule().slots()[slot_of_frame];
        for (id, case, replay) in &mut replays {
            let flow = &network.flows[*id];
            let queues = replay.next().unwrap_or_default();
            let total = decimal(&queues.iter().sum());
            let limit = decimal(&case.limit(slot));
            for (hop, (link, queue)) in flow.route.iter().zip(&queues).enumerate() {
                let [from, to] = network.end_names(*link).map(text_cell);
                let is_active = active.binary_search(link).is_ok();
                table.write_record([
                    slot.to_string().as_str(),
                    &text_cell(&flow.name),
                    &(hop + 1).to_string(),
                    &from,
                    &to,
                    if is_active { "1" } else { "0" },
                    &decimal(queue),
                    &total,
                    &limit,
                ])?;
            }
        }
    }
    table.flush()?;
    Ok(())
}

fn decimal(number: &Rational) -> String {
    number.to_f64().to_string()
}
