//! `ptss-plan.c`: the nodes and the flows' trips, in the form of `ptss-plan.h`.

use super::motes::Motes;
use super::sizes;
use crate::formats::export::error::ExportError;
use crate::model::{Flow, FlowId, LinkId, Rational, Trip, Trips};
use crate::queues::Plan;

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
    for id in network.flow_ids() {
        let flow = &network.flows[id];
        let trips = plan.trips(id).cloned().unwrap_or_default();
        let too_large = |key| {
            ExportError::new(format!(
                "`{}` does not fit the tables: give it a smaller or rounder `{key}`",
                flow.name
            ))
        };
        text += &hops(plan, motes, id, &trips);
        text += &trip_tables(plan, id, &trips);
        entries.push(flow_entry(plan, id, &trips).map_err(too_large)?);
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

fn hops(plan: &Plan, motes: &Motes, id: FlowId, trips: &Trips) -> String {
    let network = plan.network();
    let mut entries = Vec::new();
    for (&link, tries) in network.flows[id].route.iter().zip(trips.tries()) {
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
fn trip_tables(plan: &Plan, id: FlowId, trips: &Trips) -> String {
    let flow = &plan.network().flows[id];
    let index = id.index();
    let mut cell_lines = Vec::new();
    let mut entries = Vec::new();
    let mut cells_before = 0;
    for trip in &trips.trips {
        let lead = lead(plan, flow, trip);
        entries.push(format!(
            "{{ .cells = cells_{index} + {cells_before}, .lead = {lead} }}"
        ));
        for (&link, slots) in flow.route.iter().zip(trip) {
            let cell = |&slot: &u64| format!("{{ {slot}, {} }}", channel(plan, link, slot));
            cell_lines.push(slots.iter().map(cell).collect::<Vec<_>>().join(", "));
            cells_before += slots.len();
        }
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

fn channel(plan: &Plan, link: LinkId, slot: u64) -> u32 {
    let slot = (slot % plan.frame() as u64) as usize;
    let place = plan.schedule().slots()[slot]
        .iter()
        .position(|&active| active == link);
    place
        .and_then(|place| plan.channels().get(slot, place))
        .unwrap_or(0)
}

/// The slots between the trip's start and the cell of its first link before that. A packet that
/// is queued any sooner would leave in another's cell.
fn lead(plan: &Plan, flow: &Flow, trip: &Trip) -> u64 {
    let start = trip[0][0];
    let frame = plan.frame() as u64;
    let slots_between = |&cell: &u32| (start + frame - u64::from(cell) - 1) % frame;
    let cells = plan.activations().of(flow.route[0]);
    cells.iter().map(slots_between).min().unwrap_or(0)
}

/// Fails with the key whose value is too large for its field.
fn flow_entry(plan: &Plan, id: FlowId, trips: &Trips) -> Result<String, &'static str> {
    let flow = &plan.network().flows[id];
    let batch = flow.source.batch.clone().unwrap_or(Rational::ONE);
    let period = &batch / &flow.source.rate;
    let numerator = u32::try_from(period.numerator()).or(Err("period"))?;
    let denominator = u32::try_from(period.denominator()).or(Err("period"))?;
    let packets = u16::try_from(batch.floor_u64()).or(Err("packets"))?;
    let burst = u16::try_from(flow.source.burst.floor_u64()).or(Err("burst"))?;
    let offset = u32::try_from(trips.offset.unwrap_or(0)).or(Err("offset"))?;
    let index = id.index();
    let lines = [
        format!(".name = {}", literal(&flow.name)),
        format!(".hops = hops_{index}, .hop_count = {}", flow.route.len()),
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
