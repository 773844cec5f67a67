//! Each node's timetable and forwarding table, and the slices or tries, as one CSV whose first
//! column says which part a row belongs to.

use super::cell_table;
use super::duties::{Table, duties, node_cell, write_forwarding, write_reserved};
use crate::formats::spreadsheet::text_cell;
use crate::model::text::count;
use crate::model::{FlowId, Network, Service};
use crate::queues::Plan;

const HEADER: [&str; 13] = [
    "table",
    "node",
    "slot",
    "action",
    "peer",
    "channel",
    "frame",
    "flow",
    "hop",
    "width",
    "numerator",
    "denominator",
    "buffer",
];

/// Adds to `notes` if some buffers are larger than they need be.
pub fn write(network: &Network, plan: &Plan, notes: &mut Vec<String>) -> csv::Result<String> {
    let is_bound = |&flow: &FlowId| plan.buffers(flow).is_some_and(|buffers| !buffers.is_exact);
    let bounded = network.flow_ids().filter(is_bound).count();
    if bounded > 0 {
        let flows = count(bounded, "flow");
        notes.push(format!(
            "The buffers of {flows} are safe upper bounds, not exact."
        ));
    }

    let mut table = Table::from_writer(Vec::new());
    match network.service {
        Service::Slices => {
            table.write_record(HEADER)?;
            write_duties(&mut table, network, plan)?;
            write_forwarding(&mut table, &HEADER, network)?;
            write_slices(&mut table, network, plan)?;
            write_reserved(&mut table, &HEADER, plan)?;
        }
        Service::Cells => cell_table::write(&mut table, plan)?,
    }
    table.flush()?;
    Ok(String::from_utf8_lossy(table.get_ref()).into_owned())
}

fn write_duties(table: &mut Table, network: &Network, plan: &Plan) -> csv::Result<()> {
    let frame = plan.frame().to_string();
    for duty in duties(network, plan) {
        let node = node_cell(network, duty.node);
        let slot = duty.slot.to_string();
        let peer = node_cell(network, duty.peer);
        let channel = duty.channel_cell();
        table.write_record([
            "timetable",
            &node,
            &slot,
            duty.action,
            &peer,
            &channel,
            &frame,
            "",
            "",
            "",
            "",
            "",
            "",
        ])?;
    }
    Ok(())
}

fn write_slices(table: &mut Table, network: &Network, plan: &Plan) -> csv::Result<()> {
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let name = text_cell(&flow.name);
        for (index, (&link, width)) in flow.route.iter().zip(plan.slices(id)).enumerate() {
            let [from, to] = network.end_names(link).map(text_cell);
            let hop = (index + 1).to_string();
            let decimal = width.to_f64().to_string();
            // Not `8/3`, which a spreadsheet takes for a date.
            let above = width.numerator().to_string();
            let below = width.denominator().to_string();
            let buffer = match plan.buffers(id) {
                Some(buffers) => buffers.by_hop[index].to_f64().to_string(),
                None => String::new(),
            };
            table.write_record([
                "slices", &from, "", "", &to, "", "", &name, &hop, &decimal, &above, &below,
                &buffer,
            ])?;
        }
    }
    Ok(())
}
