//! A deadline that its route cannot meet, even with no other traffic (Theorem 2).

use super::{Assumptions, Proof, ProofKind};
use crate::model::resources::least_delay;
use crate::model::text::count;
use crate::model::{FlowId, Network, Place};

/// The slots by which the flow's deadline is too short for its route, or 0. Costs the route.
pub fn slots_short(network: &Network, id: FlowId) -> u64 {
    let flow = &network.flows[id];
    least_delay(network, &flow.route).saturating_sub(flow.deadline)
}

/// Assumes that [`slots_short`] is positive.
pub fn too_short(network: &Network, id: FlowId) -> Proof {
    let flow = &network.flows[id];
    let message = format!(
        "flow {} has a deadline of {}, but its route of {} takes at least {} under {}, even with \
         no other traffic",
        flow.name,
        network.units.slots_in_words(flow.deadline),
        count(flow.route.len(), "hop"),
        network
            .units
            .slots_in_words(least_delay(network, &flow.route)),
        network.interference
    );
    let place = Place {
        nodes: Vec::new(),
        links: flow.route.clone(),
        flows: vec![id],
    };
    Proof::new(
        ProofKind::DeadlineTooShort,
        Assumptions::SLICES_ON_FIXED_ROUTES,
        message,
        place,
    )
}
