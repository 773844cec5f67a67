//! A configuration and a script that run a plan of cells on TSCH-Sim.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::error::ExportError;
use super::folder::NamedFile;
use super::radios;
use crate::model::text::printable;
use crate::model::{FlowId, Network, PlannedPath, Rational, Service};
use crate::queues::Plan;
use crate::report::cells;

const SCRIPT: &str = include_str!("../../../assets/tsch-sim/script.js");
const README: &str = include_str!("../../../assets/tsch-sim/README.md");

const USUAL_SLOT_MICROSECONDS: u64 = 10_000;
/// IEEE 802.15.4 at 2.4 GHz has 16 channels, counted from 11.
const USUAL_CHANNELS: usize = 16;
const FIRST_CHANNEL: usize = 11;
/// The sources send until the slowest has brought so many batches...
const ENOUGH_BATCHES: u64 = 10_000;
/// ...or for so many slots of all nodes together, which TSCH-Sim plays in about a minute.
const MOST_NODE_SLOTS: u64 = 50_000_000;
/// JavaScript's numbers are exact up to here.
const MOST_EXACT: u64 = 1 << 53;

/// What the script reads.
#[derive(Serialize)]
struct ScriptFlow {
    name: String,
    route: Vec<u32>,
    tries: Vec<u32>,
    /// Of its trips.
    starts: Vec<u64>,
    /// In slots, as a fraction.
    period: [u64; 2],
    packets: u64,
    burst: u64,
    offset: Option<u64>,
    deadline: u64,
    worst_delay: Option<u64>,
    reliability: String,
    loss: f64,
}

pub fn write(plan: &Plan, notes: &mut Vec<String>) -> Result<Vec<NamedFile>, ExportError> {
    let network = plan.network();
    if network.service != Service::Cells {
        return Err(ExportError::new(
            "TSCH-Sim sends one packet a slot, so it needs a plan of `service: cells`",
        ));
    }
    radios::refuse_cables(plan, "TSCH-Sim")?;
    if network.units.slot.is_none() {
        notes.push("The file has no `slot`, so a slot is TSCH's usual 10 ms.".into());
    }
    let ids = radios::node_ids(network, u32::MAX);
    let script = script(plan, &ids)?;
    Ok(vec![
        NamedFile::new("README.md", README),
        NamedFile::new("config.json", format!("{:#}\n", configuration(plan, &ids))),
        NamedFile::of_plan("script.js", script),
    ])
}

fn configuration(plan: &Plan, ids: &[u32]) -> Value {
    let network = plan.network();
    let slot = match &network.units.slot {
        Some(seconds) => (seconds * Rational::from(1_000_000)).ceil_u64(),
        None => USUAL_SLOT_MICROSECONDS,
    };
    let slots = plan.frame() as u64 + sending_slots(plan) + drain_slots(plan);
    let seconds = Rational::from(slots) * Rational::ratio(slot, 1_000_000);
    let channels = plan.channels().needed().max(USUAL_CHANNELS);
    let hopping: Vec<usize> = (FIRST_CHANNEL..).take(channels).collect();
    let errors_only = 1;
    json!({
        "SIMULATION_DURATION_SEC": seconds.ceil_u64(),
        "SIMULATION_SEED": 0,
        "SIMULATION_SCRIPT_FILE": "script.js",
        "SAVE_RESULTS": false,
        "LOG_LEVELS_DEFAULT": {},
        "LOG_LEVEL_DEFAULT_NOTOPIC": errors_only,
        "SCHEDULING_ALGORITHM": "6tischMin",
        "ROUTING_ALGORITHM": "NullRouting",
        "MAC_START_JOINED": true,
        "MAC_KEEPALIVE_TIMEOUT_SEC": 0,
        "MAC_DESYNC_THRESHOLD_SEC": 0,
        "MAC_EB_PERIOD_SEC": 0,
        "MAC_SLOT_DURATION_US": slot,
        "MAC_MAX_RETRIES": network.cells.max_tries - 1,
        "MAC_HOPPING_SEQUENCE": hopping,
        "NODE_TYPES": node_types(ids),
        // These links do not depend on places, but with none TSCH-Sim needs ids without gaps.
        "POSITIONS": [{"ID": ids.first(), "X": 0, "Y": 0}],
        "CONNECTIONS": connections(network, ids),
    })
}

fn sending_slots(plan: &Plan) -> u64 {
    let network = plan.network();
    let periods = network
        .flow_ids()
        .map(|flow| network.flows[flow].source.batch_period());
    let longest = periods.max().unwrap_or_default().ceil_u64();
    let most = MOST_NODE_SLOTS / network.nodes.len().max(1) as u64;
    longest.saturating_mul(ENOUGH_BATCHES).min(most)
}

/// Time enough for the last packets to arrive, even if they are late.
fn drain_slots(plan: &Plan) -> u64 {
    let flows = plan.network().flow_ids();
    let worst = flows.filter_map(|flow| plan.worst_delay(flow)).max();
    2 * worst.unwrap_or(0) + plan.frame() as u64
}

/// A type has consecutive ids, so each run of them is one.
fn node_types(ids: &[u32]) -> Vec<Value> {
    let mut sorted = ids.to_vec();
    sorted.sort_unstable();
    let mut types = Vec::new();
    for run in sorted.chunk_by(|one, next| next - one == 1) {
        let name = format!("from {}", run[0]);
        types.push(json!({"NAME": name, "START_ID": run[0], "COUNT": run.len()}));
    }
    types
}

/// Idle links too, since collisions travel over them.
fn connections(network: &Network, ids: &[u32]) -> Vec<Value> {
    let mut qualities = BTreeMap::new();
    for link in network.links.iter().filter(|link| link.is_working_radio()) {
        let [from, to] = link.ends().map(|node| ids[node]);
        qualities.insert((from, to), link.losses.pdr().to_f64());
        // Acknowledgements need a way back.
        qualities
            .entry((to, from))
            .or_insert(link.losses.pdr().to_f64());
    }
    let connection =
        |((from, to), quality)| json!({"FROM_ID": from, "TO_ID": to, "LINK_QUALITY": quality});
    qualities.into_iter().map(connection).collect()
}

/// The plan as data, and then the fixed code. Names are only ever inside JSON strings.
fn script(plan: &Plan, ids: &[u32]) -> Result<String, ExportError> {
    let network = plan.network();
    let names = network.nodes.iter().map(|node| printable(&node.name));
    let nodes = rows(ids.iter().zip(names))?;
    let cells = rows(cell_table(plan, ids)?)?;
    let flows = rows(
        network
            .flow_ids()
            .filter_map(|flow| script_flow(plan, ids, flow)),
    )?;
    let frame = plan.frame();
    let drain = drain_slots(plan);
    Ok(format!(
        "// Written by `ptss export --to tsch-sim`. See README.md.
const plan = {{
  frame: {frame},
  drain_slots: {drain},
  // Id and name.
  nodes: [\n{nodes}  ],
  // Slot, channel offset, sender and receiver.
  cells: [\n{cells}  ],
  flows: [\n{flows}  ],
}};

{SCRIPT}"
    ))
}

/// JSON, an item to a line.
fn rows(items: impl IntoIterator<Item = impl Serialize>) -> Result<String, ExportError> {
    let mut text = String::new();
    for item in items {
        let line = serde_json::to_string(&item).map_err(ExportError::new)?;
        text += &format!("    {line},\n");
    }
    Ok(text)
}

fn cell_table(plan: &Plan, ids: &[u32]) -> Result<Vec<[u32; 4]>, ExportError> {
    let network = plan.network();
    if let Some((slot, node)) = radios::node_on_two_links(plan) {
        return Err(ExportError::new(format!(
            "node {} is on two links in slot {slot}, and a TSCH radio serves one. Plan with \
             `interference: primary` or more",
            network.nodes[node].name
        )));
    }
    let mut table = Vec::new();
    for cell in plan.cells() {
        let [from, to] = network.links[cell.link].ends().map(|node| ids[node]);
        table.push([cell.slot as u32, cell.channel.unwrap_or(0), from, to]);
    }
    Ok(table)
}

/// `None` for a flow that has slices.
fn script_flow(plan: &Plan, ids: &[u32], id: FlowId) -> Option<ScriptFlow> {
    let network = plan.network();
    let flow = &network.flows[id];
    let PlannedPath::Trips { route, trips } = plan.path(id) else {
        return None;
    };
    let nodes = network.route_nodes(route);
    Some(ScriptFlow {
        name: printable(&flow.name).into_owned(),
        route: nodes.map(|node| ids[node]).collect(),
        tries: trips.tries(),
        starts: trips.trips.iter().map(|trip| trip[0][0]).collect(),
        period: as_fraction(&network.flows[id].source.batch_period()),
        packets: flow.source.batch.as_ref().map_or(1, Rational::ceil_u64),
        burst: flow.source.burst.floor_u64(),
        offset: trips.offset,
        deadline: flow.deadline,
        worst_delay: plan.worst_delay(id),
        reliability: cells::delivered(plan, id),
        loss: (Rational::ONE - plan.reliability(id).unwrap_or_default()).to_f64(),
    })
}

/// One with too many digits is rounded up to a millionth, which keeps to the flow's limits.
fn as_fraction(period: &Rational) -> [u64; 2] {
    let denominator = Rational::from(period.denominator().clone());
    let denominator = denominator.min(1_000_000.into());
    let numerator = (period * &denominator).ceil_u64().min(MOST_EXACT);
    [numerator, denominator.floor_u64()]
}
