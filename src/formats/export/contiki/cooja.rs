//! `simulation.csc`: the motes, the links with their `pdr`, and the script that counts packets.

use super::motes::Motes;
use crate::model::text::printable;
use crate::model::{Network, Position};
use crate::queues::Plan;

const SIMULATION: &str = include_str!("../../../../assets/contiki/simulation.csc");
const SCRIPT: &str = include_str!("../../../../assets/contiki/script.js");
const RELIABILITY_DIGITS: i32 = 6;
/// For nodes that have no position. It has no bearing on the radio.
const MOTES_A_ROW: usize = 10;

pub fn write(plan: &Plan, motes: &Motes) -> String {
    let network = plan.network();
    let script = SCRIPT.replace("@FLOWS@", &flows(plan));
    SIMULATION
        .replace("@EDGES@", &edges(network, motes))
        .replace("@MOTES@", &mote_elements(network, motes))
        .replace("@SCRIPT@", script.trim_end())
}

/// Also the links that carry no flow, over which nodes disturb each other.
fn edges(network: &Network, motes: &Motes) -> String {
    let mut is_mote = vec![false; network.nodes.len()];
    for mote in motes.iter() {
        is_mote[mote.node] = true;
    }
    let mut lines = Vec::new();
    for link in &network.links {
        if !(link.is_working_radio() && is_mote[link.from] && is_mote[link.to]) {
            continue;
        }
        let [from, to] = link.ends().map(|node| motes.ids[node]);
        let pdr = link.losses.pdr().to_f64();
        lines.push(format!(
            "      <edge>
        <source>{from}</source>
        <dest>
          org.contikios.cooja.radiomediums.DGRMDestinationRadio
          <radio>{to}</radio>
          <ratio>{pdr}</ratio>
        </dest>
      </edge>"
        ));
    }
    lines.join("\n")
}

fn mote_elements(network: &Network, motes: &Motes) -> String {
    let mut lines = Vec::new();
    for (place, mote) in motes.iter().enumerate() {
        let in_rows = Position {
            x: (place % MOTES_A_ROW) as f64,
            y: (place / MOTES_A_ROW) as f64,
        };
        let Position { x, y } = network.nodes[mote.node].position.unwrap_or(in_rows);
        let id = motes.ids[mote.node];
        lines.push(format!(
            "    <mote>
      <interface_config>
        org.contikios.cooja.interfaces.Position
        <x>{x}</x>
        <y>{y}</y>
        <z>0</z>
      </interface_config>
      <interface_config>
        org.contikios.cooja.contikimote.interfaces.ContikiMoteID
        <id>{id}</id>
      </interface_config>
      <motetype_identifier>node</motetype_identifier>
    </mote>"
        ));
    }
    lines.join("\n")
}

fn flows(plan: &Plan) -> String {
    let network = plan.network();
    let mut lines = Vec::new();
    for flow in network.flow_ids() {
        let name = literal(&printable(&network.flows[flow].name));
        let delay = plan.worst_delay(flow).unwrap_or(0);
        let reliability = plan.reliability(flow).map_or(0.0, |exact| {
            exact.floor_to_digits(RELIABILITY_DIGITS).to_f64()
        });
        lines.push(format!(
            "  {{ name: {name}, delay: {delay}, reliability: {reliability} }}"
        ));
    }
    lines.join(",\n")
}

/// A JavaScript string with nearly all punctuation escaped. It stands in XML, and Cooja looks for
/// comments and macros even inside strings.
fn literal(text: &str) -> String {
    let mut literal = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_alphanumeric() || b" -_.:".contains(&byte) => {
                literal.push(byte.into());
            }
            _ => literal += &format!("\\u{unit:04x}"),
        }
    }
    literal + "\""
}
