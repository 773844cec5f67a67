//! The nodes that take part: their ids, their time sources and their beacons.

use std::cmp::Reverse;

use super::{clocks, limits};
use crate::formats::export::error::ExportError;
use crate::formats::export::radios;
use crate::model::{Network, NodeId};
use crate::queues::Plan;

/// An id is the node's address. All zeros is no address, and all ones is the broadcast.
const HIGHEST_ID: u32 = 65_534;

pub struct Mote {
    pub node: NodeId,
    pub time_source: NodeId,
    /// In a frame, to send or to receive.
    pub cells: usize,
}

pub struct Motes {
    /// Those that have cells, and those that pass the time on to them.
    motes: Vec<Mote>,
    /// The busiest node.
    pub coordinator: NodeId,
    /// For each node of the network.
    pub ids: Vec<u32>,
    /// For each node, the channel offset of its beacons. Only time sources send any.
    pub beacons: Vec<Option<usize>>,
}

impl Motes {
    pub fn new(plan: &Plan) -> Result<Self, ExportError> {
        let network = plan.network();
        let cells = cells_by_node(plan);
        let busiest = network.node_ids().min_by_key(|&node| Reverse(cells[node]));
        let coordinator = busiest.ok_or_else(|| ExportError::new("there are no nodes"))?;
        let time_sources = clocks::time_sources(network, coordinator);

        let mut motes = Vec::new();
        let mut takes_part: Vec<bool> = cells.iter().map(|&cells| cells > 0).collect();
        let mut to_visit: Vec<NodeId> = network
            .node_ids()
            .filter(|&node| takes_part[node])
            .collect();
        while let Some(node) = to_visit.pop() {
            let Some(time_source) = time_sources[node] else {
                return Err(out_of_reach(network, coordinator, node));
            };
            motes.push(Mote {
                node,
                time_source,
                cells: cells[node],
            });
            if !takes_part[time_source] {
                takes_part[time_source] = true;
                to_visit.push(time_source);
            }
        }
        motes.sort_by_key(|mote| mote.node);

        Ok(Self {
            beacons: beacon_offsets(network, &motes),
            ids: ids(network)?,
            motes,
            coordinator,
        })
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Mote> {
        self.motes.iter()
    }
}

fn cells_by_node(plan: &Plan) -> Vec<usize> {
    let network = plan.network();
    let mut cells = vec![0; network.nodes.len()];
    for link in network.link_ids() {
        for end in network.links[link].ends() {
            cells[end] += plan.activations().of(link).len();
        }
    }
    cells
}

fn out_of_reach(network: &Network, coordinator: NodeId, node: NodeId) -> ExportError {
    ExportError::new(format!(
        "no radio links lead from `{}` to `{}`, and TSCH's nodes share one clock by beacons: add \
         the \
         links that carry them, or export each part from a file of its own",
        network.nodes[coordinator].name, network.nodes[node].name
    ))
}

/// Time sources take the channels in turn, so that their beacons seldom collide.
fn beacon_offsets(network: &Network, motes: &[Mote]) -> Vec<Option<usize>> {
    let channels = limits::hopping_sequence(network).len();
    let mut offsets = vec![None; network.nodes.len()];
    let mut taken = 0;
    for mote in motes {
        if offsets[mote.time_source].is_none() {
            offsets[mote.time_source] = Some(taken % channels);
            taken += 1;
        }
    }
    offsets
}

fn ids(network: &Network) -> Result<Vec<u32>, ExportError> {
    let ids = radios::node_ids(network, u32::MAX);
    if let Some(node) = network.node_ids().find(|&node| ids[node] > HIGHEST_ID) {
        return Err(ExportError::new(format!(
            "an id is a node's address: give `{}` an `id` from 1 to {HIGHEST_ID}",
            network.nodes[node].name
        )));
    }
    Ok(ids)
}
