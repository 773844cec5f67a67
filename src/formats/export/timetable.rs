//! Each node's timetable and forwarding table, and the slices or tries, as one CSV whose first
//! column says which part a row belongs to.

use crate::formats::spreadsheet::text_cell;
use crate::model::text::count;
use crate::model::{FlowId, Network, PlannedPath, Service};
use crate::queues::Plan;

const FIRST_COLUMNS: [&str; 9] = [
    "table", "node", "slot", "action", "peer", "channel", "frame", "flow", "hop",
];
const COLUMNS_OF_SLICES: [&str; 4] = ["width", "numerator", "denominator", "buffer"];
const COLUMNS_OF_CELLS: [&str; 5] = ["trip", "try", "tries", "offset", "buffer"];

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

    let mut columns = FIRST_COLUMNS.to_vec();
    match network.service {
        Service::Slices => columns.extend(COLUMNS_OF_SLICES),
        Service::Cells => columns.extend(COLUMNS_OF_CELLS),
    }
    let mut table = Table {
        plan,
        columns,
        out: csv::Writer::from_writer(Vec::new()),
    };
    table.out.write_record(&table.columns)?;
    table.timetables()?;
    table.forwarding()?;
    for flow in network.flow_ids() {
        table.hops(flow)?;
    }
    table.reserved_slots()?;
    table.out.flush()?;
    Ok(String::from_utf8_lossy(table.out.get_ref()).into_owned())
}

struct Table<'a> {
    plan: &'a Plan,
    columns: Vec<&'static str>,
    out: csv::Writer<Vec<u8>>,
}

impl Table<'_> {
    /// A row for each end of each cell, node by node.
    fn timetables(&mut self) -> csv::Result<()> {
        let plan = self.plan;
        let network = plan.network();
        let mut duties = Vec::new();
        for cell in plan.cells() {
            let [from, to] = network.links[cell.link].ends();
            duties.push((from, cell.slot, "send", to, cell.link));
            duties.push((to, cell.slot, "receive", from, cell.link));
        }
        duties.sort_unstable();
        let frame = plan.frame().to_string();
        for (node, slot, action, peer, link) in duties {
            let cell = plan.cell(slot, link);
            let mut row = vec![
                ("node", text_cell(&network.nodes[node].name)),
                ("slot", slot.to_string().into()),
                ("action", action.into()),
                ("peer", text_cell(&network.nodes[peer].name)),
                ("frame", frame.as_str().into()),
            ];
            if let Some(channel) = cell.and_then(|cell| cell.channel) {
                row.push(("channel", channel.to_string().into()));
            }
            if let Some(carried) = cell.and_then(|cell| cell.carries) {
                row.extend([
                    ("flow", text_cell(&network.flows[carried.flow].name)),
                    ("hop", counted_from_1(carried.hop).into()),
                    ("trip", counted_from_1(carried.trip).into()),
                    ("try", counted_from_1(carried.attempt).into()),
                ]);
            }
            self.row("timetable", &row)?;
        }
        Ok(())
    }

    /// A row for each flow that a node sends on, node by node.
    fn forwarding(&mut self) -> csv::Result<()> {
        let network = self.plan.network();
        let mut hops = Vec::new();
        for (flow, path) in network.flow_ids().zip(self.plan.paths()) {
            for (hop, &link) in path.route().iter().enumerate() {
                hops.push((network.links[link].from, flow, hop));
            }
        }
        hops.sort_unstable();
        for (_, flow, hop) in hops {
            self.row("forwarding", &self.about_hop(flow, hop))?;
        }
        Ok(())
    }

    /// A row for each hop, with its slice or its tries.
    fn hops(&mut self, flow: FlowId) -> csv::Result<()> {
        let path = self.plan.path(flow);
        let buffers = self.plan.buffers(flow);
        for hop in 0..path.route().len() {
            let mut row = self.about_hop(flow, hop);
            let buffer = buffers.map(|buffers| &buffers.by_hop[hop]);
            match path {
                PlannedPath::Slices { widths, .. } => {
                    // Not `8/3`, which a spreadsheet takes for a date.
                    row.extend([
                        ("width", widths[hop].to_f64().to_string()),
                        ("numerator", widths[hop].numerator().to_string()),
                        ("denominator", widths[hop].denominator().to_string()),
                    ]);
                    row.extend(buffer.map(|packets| ("buffer", packets.to_f64().to_string())));
                    self.row("slices", &row)?;
                }
                PlannedPath::Trips { trips, .. } => {
                    row.push(("tries", trips.tries()[hop].to_string()));
                    row.extend(trips.offset.map(|slot| ("offset", slot.to_string())));
                    row.extend(buffer.map(|packets| ("buffer", packets.to_string())));
                    self.row("tries", &row)?;
                }
            }
        }
        Ok(())
    }

    fn reserved_slots(&mut self) -> csv::Result<()> {
        let frame = self.plan.frame();
        for slot in &self.plan.network().reserved_slots {
            let row = [("slot", slot.to_string()), ("frame", frame.to_string())];
            self.row("reserved", &row)?;
        }
        Ok(())
    }

    fn about_hop(&self, flow: FlowId, hop: usize) -> Vec<(&'static str, String)> {
        let link = self.plan.path(flow).route()[hop];
        let network = self.plan.network();
        let [from, to] = network.end_names(link).map(text_cell);
        vec![
            ("node", from.into()),
            ("peer", to.into()),
            ("flow", text_cell(&network.flows[flow].name).into()),
            ("hop", counted_from_1(hop)),
        ]
    }

    /// `values` are by the names of their columns. The other columns are left empty.
    fn row(&mut self, part: &str, values: &[(&str, impl AsRef<str>)]) -> csv::Result<()> {
        self.out.write_field(part)?;
        for column in &self.columns[1..] {
            let value = values.iter().find(|(name, _)| name == column);
            self.out
                .write_field(value.map_or("", |(_, text)| text.as_ref()))?;
        }
        self.out.write_record(None::<&str>)
    }
}

fn counted_from_1(index: usize) -> String {
    (index + 1).to_string()
}
