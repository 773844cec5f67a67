//! `ptss-plan.c`: the nodes and the flows' trips, in the form of `ptss-plan.h`.

use super::motes::Motes;
use super::sizes;
use crate::formats::export::error::ExportError;
use crate::model::{FlowId, LinkId, PlannedPath, Trips, Try};
use crate::queues::{Cell, Plan};

pub fn write(plan: &Plan, motes: &Motes) -> Result<String, ExportError> {
    let network = plan.network();
    if u16::try_from(network.flows.len()).is_err() {
        return Err(ExportError::new(
            "a packet names its flow in 16 bits: plan fewer flows",
        ));
    }
    let mut text = "/* The plan. Each export writes this file anew. */\n\
                    #include \"ptss-plan.h\"\n\n"
        .to_owned();
    text += &nodes(plan, motes);
    let mut entries = Vec::new();
    let mut cells_by_flow = vec![Vec::new(); network.flows.len()];
    for cell in plan.cells() {
        if let Some(carried) = cell.carries {
            cells_by_flow[carried.flow].push((carried, cell));
        }
    }
    for (id, cells) in network.flow_ids().zip(&mut cells_by_flow) {
        let flow = &network.flows[id];
        let PlannedPath::Trips { route, trips } = plan.path(id) else {
            return Err(ExportError::new("it is not a plan of cells"));
        };
        cells.sort_unstable_by_key(|&(carried, _)| carried);
        let too_large = |key| {
            ExportError::new(format!(
                "`{}` does not fit the tables: give it a smaller or rounder `{key}`",
                flow.name
            ))
        };
        text += &hops(plan, motes, id, route, trips);
        text += &trip_tables(plan, id, cells);
        entries.push(flow_entry(plan, id, trips).map_err(too_large)?);
    }
    text += &array(
        "const struct ptss_flow ptss_flows[PTSS_FLOW_COUNT]",
        &entries,
    );
    Ok(text)
}

fn array(declaration: &str, entries: &[String]) -> String {
    format!("{declaration} = {{\n  {},\n}};\n\n", entries.join(",\n  "))
}

fn nodes(plan: &Plan, motes: &Motes) -> String {
    let mut entries = Vec::new();
    for mote in motes.iter() {
        let own_beacons = motes.beacons[mote.node];
        entries.push(format!(
            "{{ .id = {}, .name = {}, .time_source = {},\n    \
             .sends_beacons = {}, .beacons_out = {}, .beacons_in = {} }}",
            motes.ids[mote.node],
            literal(&plan.network().nodes[mote.node].name),
            motes.ids[mote.time_source],
            own_beacons.is_some(),
            own_beacons.unwrap_or(0),
            motes.beacons[mote.time_source].unwrap_or(0),
        ));
    }
    array(
        "const struct ptss_node ptss_nodes[PTSS_NODE_COUNT]",
        &entries,
    )
}

fn hops(plan: &Plan, motes: &Motes, id: FlowId, route: &[LinkId], trips: &Trips) -> String {
    let network = plan.network();
    let mut entries = Vec::new();
    for (&link, tries) in route.iter().zip(trips.tries()) {
        let [from, to] = network.links[link].ends().map(|node| motes.ids[node]);
        entries.push(format!(
            "{{ .from = {from}, .to = {to}, .tries = {tries} }}"
        ));
    }
    array(
        &format!("static const struct ptss_hop hops_{}[]", id.index()),
        &entries,
    )
}

/// The flow's cells, with a line for each hop of each trip, and then its trips.
fn trip_tables(plan: &Plan, id: FlowId, cells: &[(Try, Cell)]) -> String {
    let index = id.index();
    let mut cell_lines = Vec::new();
    let mut entries = Vec::new();
    let mut cells_before = 0;
    for trip in cells.chunk_by(|(one, _), (other, _)| one.trip == other.trip) {
        let (_, first) = trip[0];
        let lead = lead(plan, first);
        entries.push(format!(
            "{{ .cells = cells_{index} + {cells_before}, .lead = {lead} }}"
        ));
        for hop in trip.chunk_by(|(one, _), (other, _)| one.hop == other.hop) {
            let mut line = Vec::new();
            for (carried, cell) in hop {
                let channel = cell.channel.unwrap_or(0);
                line.push(format!("{{ {}, {channel} }}", carried.slot));
            }
            cell_lines.push(line.join(", "));
        }
        cells_before += trip.len();
    }
    let cells = array(
        &format!("static const struct ptss_cell cells_{index}[]"),
        &cell_lines,
    );
    cells
        + &array(
            &format!("static const struct ptss_trip trips_{index}[]"),
            &entries,
        )
}

/// The slots between a trip's first cell and the cell of its link before that. A packet that is
/// queued any sooner would leave in another's cell.
fn lead(plan: &Plan, first: Cell) -> usize {
    let frame = plan.frame();
    let slots_between = |&slot: &u32| (first.slot + frame - slot as usize - 1) % frame;
    let slots = plan.activations().of(first.link);
    slots.iter().map(slots_between).min().unwrap_or(0)
}

/// Fails with the key whose value is too large for its field.
fn flow_entry(plan: &Plan, id: FlowId, trips: &Trips) -> Result<String, &'static str> {
    let flow = &plan.network().flows[id];
    let batch = flow.source.batch_size();
    let period = flow.source.batch_period();
    let numerator = u32::try_from(period.numerator()).or(Err("period"))?;
    let denominator = u32::try_from(period.denominator()).or(Err("period"))?;
    let packets = u16::try_from(batch.floor_u64()).or(Err("packets"))?;
    let burst = u16::try_from(flow.source.burst.floor_u64()).or(Err("burst"))?;
    let offset = u32::try_from(trips.offset.unwrap_or(0)).or(Err("offset"))?;
    let index = id.index();
    let lines = [
        format!(".name = {}", literal(&flow.name)),
        format!(
            ".hops = hops_{index}, .hop_count = {}",
            plan.path(id).route().len()
        ),
        format!(
            ".trips = trips_{index}, .trip_count = {}",
            trips.trips.len()
        ),
        format!(".period_numerator = {numerator}, .period_denominator = {denominator}"),
        format!(".packets = {packets}, .burst = {burst}"),
        format!(".most_held = {}", sizes::most_held(plan, id)),
        format!(".is_timed = {}, .offset = {offset}", trips.offset.is_some()),
    ];
    Ok(format!("{{ {} }}", lines.join(",\n    ")))
}

/// A C string of the text's bytes. `?` is escaped too, as it could start a trigraph.
fn literal(text: &str) -> String {
    let mut literal = String::from('"');
    for byte in text.bytes() {
        if matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\' | b'?') {
            literal.push(byte.into());
        } else {
            literal += &format!("\\{byte:03o}");
        }
    }
    literal + "\""
}
