//! Queues slot by slot, as CSV: one row for each slot, flow and hop, from empty queues. Sizes are
//! packets, after the slot's arrivals.

use std::io::Write;

use super::spreadsheet::text_cell;
use crate::model::{FlowId, PlannedPath, Rational};
use crate::queues::{Plan, Replay};
use crate::report::WorstCase;
use crate::simulate::{Fate, HopState, Playback};

const FIRST_COLUMNS: [&str; 8] = [
    "slot",
    "flow",
    "hop",
    "from",
    "to",
    "active",
    "queue",
    "flow_queue",
];
/// The default length waits no longer for a slow flow's first packet.
const MOST_FRAMES_WAITED: u64 = 10;

/// Each flow's worst journey, or under cells its first packet's, and two frames more: enough for a
/// fluid's queues to fill, and be seen to repeat.
pub fn usual_length(plan: &Plan, flows: &[FlowId]) -> u64 {
    let frame = plan.frame() as u64;
    let journey = |&id: &FlowId| match plan.path(id) {
        PlannedPath::Slices { .. } => WorstCase::new(plan, id).slots,
        PlannedPath::Trips { .. } => {
            let flow = &plan.network().flows[id];
            let wait = flow.source.batch_period().ceil_u64();
            let delay = plan.worst_delay(id).unwrap_or(0).min(flow.deadline);
            wait.min(MOST_FRAMES_WAITED * frame) + delay
        }
    };
    let longest = flows.iter().map(journey).max().unwrap_or(0);
    longest.saturating_add(2 * frame)
}

/// Each flow's worst case. `slots` counts up from 0.
pub fn of_slices(
    out: impl Write,
    plan: &Plan,
    flows: &[FlowId],
    slots: impl Iterator<Item = u64>,
) -> csv::Result<()> {
    let decimal = |number: &Rational| number.to_f64().to_string();
    let mut table = csv::Writer::from_writer(out);
    table.write_record(FIRST_COLUMNS.iter().chain(&["limit"]))?;
    let mut replays = Vec::new();
    for &flow in flows {
        if let Some(replay) = Replay::new(plan, flow) {
            replays.push((flow, WorstCase::new(plan, flow), replay));
        }
    }
    for slot in slots {
        for (flow, case, replay) in &mut replays {
            let queues = replay.next().unwrap_or_default();
            let total = decimal(&queues.iter().sum());
            let limit = decimal(&case.limit(slot));
            for (hop, queue) in queues.iter().enumerate() {
                start_row(&mut table, plan, slot, *flow, hop)?;
                table.write_record([&decimal(queue), &total, &limit])?;
            }
        }
    }
    Ok(table.flush()?)
}

/// A run with losses, and what came of each try. `playback` watches `flows`.
pub fn of_cells(
    out: impl Write,
    plan: &Plan,
    flows: &[FlowId],
    playback: Playback,
    slots: impl Iterator<Item = u64>,
) -> csv::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(FIRST_COLUMNS.iter().chain(&["try", "outcome", "delay"]))?;
    for (slot, states) in slots.zip(playback) {
        for (&flow, hops) in flows.iter().zip(states) {
            let total: u64 = hops.iter().map(|hop| hop.waiting).sum();
            for (hop, state) in hops.into_iter().enumerate() {
                start_row(&mut table, plan, slot, flow, hop)?;
                let queues = [state.waiting, total].map(|packets| packets.to_string());
                table.write_record(queues.iter().chain(&attempt(state)))?;
            }
        }
    }
    Ok(table.flush()?)
}

/// The columns up to `active`.
fn start_row(
    table: &mut csv::Writer<impl Write>,
    plan: &Plan,
    slot: u64,
    flow: FlowId,
    hop: usize,
) -> csv::Result<()> {
    let network = plan.network();
    let link = plan.path(flow).route()[hop];
    let is_active = plan
        .cell((slot % plan.frame() as u64) as usize, link)
        .is_some();
    table.write_field(slot.to_string())?;
    table.write_field(&*text_cell(&network.flows[flow].name))?;
    table.write_field((hop + 1).to_string())?;
    for end in network.end_names(link) {
        table.write_field(&*text_cell(end))?;
    }
    table.write_field(if is_active { "1" } else { "0" })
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
