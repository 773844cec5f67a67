//! The CSV of a plan of cells: the try that each cell is for, and each hop's tries.

use super::duties::{Table, duties, node_cell, write_forwarding, write_reserved};
use crate::formats::spreadsheet::text_cell;
use crate::model::FlowId;
use crate::queues::Plan;
use crate::report::cells::Owners;

/// Up to `hop`, the columns are those of a plan of slices.
const HEADER: [&str; 14] = [
    "table", "node", "slot", "action", "peer", "channel", "frame", "flow", "hop", "trip", "try",
    "tries", "offset", "buffer",
];

pub fn write(table: &mut Table, plan: &Plan) -> csv::Result<()> {
    table.write_record(HEADER)?;
    write_duties(table, plan)?;
    write_forwarding(table, &HEADER, plan.network())?;
    for flow in plan.network().flow_ids() {
        write_tries(table, plan, flow)?;
    }
    write_reserved(table, &HEADER, plan)
}

fn write_duties(table: &mut Table, plan: &Plan) -> csv::Result<()> {
    let network = plan.network();
    let owners = Owners::new(plan);
    let frame = plan.frame().to_string();
    for duty in duties(network, plan) {
        // In a guaranteed plan, every cell has one.
        let Some(owner) = owners.of(duty.slot, duty.link) else {
            continue;
        };
        let node = node_cell(network, duty.node);
        let slot = duty.slot.to_string();
        let peer = node_cell(network, duty.peer);
        let channel = duty.channel_cell();
        let flow = text_cell(&network.flows[owner.flow].name);
        let [hop, trip, attempt] = [owner.hop, owner.trip, owner.attempt].map(counted_from_1);
        table.write_record([
            "timetable",
            &node,
            &slot,
            duty.action,
            &peer,
            &channel,
            &frame,
            &flow,
            &hop,
            &trip,
            &attempt,
            "",
            "",
            "",
        ])?;
    }
    Ok(())
}

fn write_tries(table: &mut Table, plan: &Plan, id: FlowId) -> csv::Result<()> {
    let network = plan.network();
    let flow = &network.flows[id];
    let Some(trips) = plan.trips(id) else {
        return Ok(());
    };
    let name = text_cell(&flow.name);
    let offset = trips
        .offset
        .map(|slot| slot.to_string())
        .unwrap_or_default();
    for (index, (&link, tries)) in flow.route.iter().zip(trips.tries()).enumerate() {
        let [from, to] = network.end_names(link).map(text_cell);
        let hop = counted_from_1(index);
        let tries = tries.to_string();
        let buffer = match plan.buffers(id) {
            Some(buffers) => buffers.by_hop[index].to_string(),
            None => String::new(),
        };
        table.write_record([
            "tries", &from, "", "", &to, "", "", &name, &hop, "", "", &tries, &offset, &buffer,
        ])?;
    }
    Ok(())
}

fn counted_from_1(index: usize) -> String {
    (index + 1).to_string()
}
