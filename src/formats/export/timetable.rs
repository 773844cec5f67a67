//! Each node's timetable and the slices, as one CSV whose first column says which of the two a row
//! belongs to.

use crate::formats::spreadsheet::text_cell;
use crate::model::{Network, NodeId};
use crate::queues::Plan;

const HEADER: [&str; 12] = [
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
];

pub fn write(network: &Network, plan: &Plan) -> csv::Result<String> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(HEADER)?;
    let name = |node: NodeId| text_cell(&network.nodes[node].name);

    let mut duties = Vec::new();
    for (slot, (links, channels)) in plan
        .schedule()
        .slots()
        .iter()
        .zip(&plan.channels().0)
        .enumerate()
    {
        for (&link, &channel) in links.iter().zip(channels) {
            let [from, to] = network.links[link].ends();
            duties.extend([
                (from, slot, "send", to, channel),
                (to, slot, "receive", from, channel),
            ]);
        }
    }
    duties.sort_unstable();
    let frame = plan.frame().to_string();
    for (node, slot, action, peer, channel) in duties {
        let (slot, channel) = (slot.to_string(), channel.to_string());
        table.write_record([
            "timetable",
            &name(node),
            &slot,
            action,
            &name(peer),
            &channel,
            &frame,
            "",
            "",
            "",
            "",
            "",
        ])?;
    }

    for (id, flow) in network.flow_ids().zip(&network.flows) {
        for (hop, (&link, width)) in flow.route.iter().zip(plan.slices(id)).enumerate() {
            let ([from, to], flow) = (network.links[link].ends().map(name), text_cell(&flow.name));
            // Not `8/3`, which a spreadsheet takes for a date.
            let (above, below) = (
                width.numerator().to_string(),
                width.denominator().to_string(),
            );
            let (hop, width) = ((hop + 1).to_string(), width.to_f64().to_string());
            table.write_record([
                "slices", &from, "", "", &to, "", "", &flow, &hop, &width, &above, &below,
            ])?;
        }
    }
    table.flush()?;
    Ok(String::from_utf8_lossy(table.get_ref()).into_owned())
}
