//! The proof that some flows have no path at all.

use super::{Argument, Assumptions, Proof, ProofKind};
use crate::model::text::{count, list};
use crate::model::{Network, Place, Router};

/// Flows named in the message.
const NAMED: usize = 12;

/// Searches the enabled links from each flow's source, whatever its route says.
pub fn cut_off(network: &Network) -> Option<Proof> {
    let assumptions = Assumptions::on_any_routes(network.service);
    assumptions
        .prove(network, || Vec::from_iter(flows_without_a_path(network)))
        .pop()
}

fn flows_without_a_path(network: &Network) -> Option<Argument> {
    let mut router = Router::new(network);
    let mut flows = Vec::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let [from, to] = flow.ends;
        if router.shortest_path(from, to).is_none() {
            flows.push(id);
        }
    }
    if flows.is_empty() {
        return None;
    }
    let names = flows.iter().map(|&flow| &network.flows[flow].name);
    let message = format!(
        "no path is left for {}: {}",
        count(flows.len(), "flow"),
        list(names, NAMED)
    );
    let place = Place {
        flows,
        ..Place::default()
    };
    Some(Argument::new(ProofKind::CutOff, message, place))
}
