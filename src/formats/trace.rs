//! Queue sizes slot by slot, as CSV.

use std::io::Write;

use super::spreadsheet::text_cell;
use crate::model::{FlowId, Network, Rational};
use crate::queues::{Plan, Replay};

/// One row for each slot, flow and hop, from empty queues. Sizes are packets, after the slot's
/// arrivals.
pub fn write(
    out: impl Write,
    network: &Network,
    plan: &Plan,
    flows: &[FlowId],
    slots: u64,
) -> csv::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record([
        "slot",
        "flow",
        "hop",
        "from",
        "to",
        "active",
        "queue",
        "flow_queue",
        "limit",
    ])?;
    let mut replays: Vec<Replay> = flows
        .iter()
        .map(|&flow| Replay::new(network, plan, flow))
        .collect();
    let decimal = |number: &Rational| number.to_f64().to_string();
    for slot in 0..slots {
        let active = &plan.schedule().slots()[(slot % plan.frame() as u64) as usize];
        for (flow, replay) in flows
            .iter()
            .map(|&flow| &network.flows[flow])
            .zip(&mut replays)
        {
            let queues = replay.next().unwrap_or_default();
            let (total, limit) = (
                decimal(&queues.iter().sum()),
                decimal(&(&flow.rate * Rational::from(flow.deadline))),
            );
            for (hop, (link, queue)) in flow.route.iter().zip(&queues).enumerate() {
                let [from, to] = network.end_names(*link).map(text_cell);
                let is_active = if active.binary_search(link).is_ok() {
                    "1"
                } else {
                    "0"
                };
                let (slot, hop) = (slot.to_string(), (hop + 1).to_string());
                table.write_record([
                    &slot,
                    &*text_cell(&flow.name),
                    &hop,
                    &from,
                    &to,
                    is_active,
                    &decimal(queue),
                    &total,
                    &limit,
                ])?;
            }
        }
    }
    Ok(table.flush()?)
}
