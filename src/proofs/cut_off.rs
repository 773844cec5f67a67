//! The proof that some flows have no path at all.

use super::{Assumptions, Proof, ProofKind};
use crate::model::text::{count, list};
use crate::model::{Network, Place, Router};

/// Flows named in the message.
const NAMED: usize = 12;

/// Searches the enabled links from each flow's source, whatever its route says.
pub fn cut_off(network: &Network) -> Option<Proof> {
    let mut router = Router::new(network);
    let mut flows = Vec::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let [from, to] = network.flow_ends(flow);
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
    let assumptions = Assumptions {
        fixed_routes: false,
        service: network.service,
    };
    let place = Place {
        flows,
        ..Place::default()
    };
    Some(Proof::new(ProofKind::CutOff, assumptions, message, place))
}
