//! `ptss-sizes.h`: the room that the busiest node needs, from which `project-conf.h` sets TSCH's.

use super::limits::{self, SLOTS_A_SECOND};
use super::motes::Motes;
use crate::formats::export::error::ExportError;
use crate::model::FlowId;
use crate::queues::Plan;

/// One to send beacons in, and one to hear them.
const BEACON_CELLS: usize = 2;
/// The queues of beacons and of broadcasts, the time source, and the node that was heard first.
const OTHER_NEIGHBOURS: usize = 4;
/// A beacon, and a packet that has left and is not yet freed.
const OTHER_QUEUED: usize = 2;
/// TSCH's rings hold a power of two, and count in 8 bits.
const LEAST_QUEUED: usize = 8;
const MOST_QUEUED: usize = 128;
/// A node that sends a beacon cannot hear one, so it sends in only some of the frames.
const FRAMES_A_BEACON: usize = 3;
const LEAST_BEACON_SECONDS: usize = 2;

pub fn write(plan: &Plan, motes: &Motes) -> Result<String, ExportError> {
    let network = plan.network();
    let next_hops = most_next_hops(plan);
    let queued = (next_hops + OTHER_QUEUED).next_power_of_two();
    if queued > MOST_QUEUED {
        return Err(ExportError::new(format!(
            "a node sends to {next_hops} neighbours, and TSCH has buffers for {}: route some \
             flows through relays",
            MOST_QUEUED - OTHER_QUEUED
        )));
    }
    let cells = motes.iter().map(|mote| mote.cells).max().unwrap_or(0);
    let beacon_seconds = (FRAMES_A_BEACON * plan.frame()).div_ceil(SLOTS_A_SECOND);
    let sizes = [
        ("FRAME", plan.frame()),
        ("NODE_COUNT", motes.iter().len()),
        ("FLOW_COUNT", network.flows.len()),
        ("MOST_CELLS", cells + BEACON_CELLS),
        ("MOST_NEIGHBORS", next_hops + OTHER_NEIGHBOURS),
        ("MOST_QUEUED", queued.max(LEAST_QUEUED)),
        ("MOST_HELD", most_held_at_a_node(plan)?),
        ("BEACON_SECONDS", beacon_seconds.max(LEAST_BEACON_SECONDS)),
    ];

    let mut text = "/* The sizes of this plan. Each export writes this file anew. */\n\
                    #ifndef PTSS_SIZES_H_\n#define PTSS_SIZES_H_\n\n"
        .to_owned();
    for (name, size) in sizes {
        text += &format!("#define PTSS_{name} {size}\n");
    }
    let channels: Vec<String> = limits::hopping_sequence(network)
        .iter()
        .map(u8::to_string)
        .collect();
    text += &format!("#define PTSS_CHANNELS {}\n\n#endif\n", channels.join(", "));
    Ok(text)
}

/// The most packets of the flow that wait at its source.
pub fn most_held(plan: &Plan, flow: FlowId) -> u64 {
    plan.buffers(flow)
        .map_or(1, |buffers| buffers.by_hop[0].ceil_u64())
}

fn most_held_at_a_node(plan: &Plan) -> Result<usize, ExportError> {
    let network = plan.network();
    let mut held = vec![0_u64; network.nodes.len()];
    for flow in network.flow_ids() {
        let [source, _] = network.flows[flow].ends;
        held[source] = held[source].saturating_add(most_held(plan, flow));
    }
    let most = held.into_iter().max().unwrap_or(1);
    u16::try_from(most).map(usize::from).map_err(|_| {
        ExportError::new(format!(
            "a node would hold {most} packets: plan with smaller bursts or shorter deadlines"
        ))
    })
}

fn most_next_hops(plan: &Plan) -> usize {
    let network = plan.network();
    let mut next_hops = vec![0; network.nodes.len()];
    for link in network.used_links() {
        next_hops[network.links[link].from] += 1;
    }
    next_hops.into_iter().max().unwrap_or(0)
}
