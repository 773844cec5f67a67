//! A deadline that its route cannot meet, even with no other traffic.

use super::{Argument, ProofKind};
use crate::model::demand::activations_for_burst;
use crate::model::resources::least_delay;
use crate::model::text::count;
use crate::model::{Flow, FlowId, LinkId, Network, Place};

/// The slots by which the flow's deadline is too short for its route, or 0. Costs the route.
pub fn slots_short(network: &Network, id: FlowId) -> u64 {
    let flow = &network.flows[id];
    let least = least_delay(network, &flow.route).max(passage_of_burst(network, flow).slots);
    least.saturating_sub(flow.deadline)
}

/// Assumes that [`slots_short`] is positive.
pub fn too_short(network: &Network, id: FlowId) -> Argument {
    let flow = &network.flows[id];
    let in_words = |slots| network.units.slots_in_words(slots);
    let least = least_delay(network, &flow.route);
    let burst = passage_of_burst(network, flow);
    let opening = format!(
        "flow {} has a deadline of {}",
        flow.name,
        in_words(flow.deadline)
    );
    let mut place = Place {
        flows: vec![id],
        ..Place::default()
    };
    if burst.slots > least {
        let message = format!(
            "{opening}, but {} packets may come at once, and link {} passes {} a slot, so they \
             take at least {}",
            flow.source.at_once().rounded(),
            network.link_name(burst.narrowest),
            network.usable_capacity(burst.narrowest).rounded(),
            in_words(burst.slots),
        );
        place.links.push(burst.narrowest);
        return Argument::new(ProofKind::BurstTooLarge, message, place);
    }
    let message = format!(
        "{opening}, but its route of {} takes at least {} under {}, even with no other traffic",
        count(flow.route.len(), "hop"),
        in_words(least),
        network.interference
    );
    place.links.clone_from(&flow.route);
    Argument::new(ProofKind::DeadlineTooShort, message, place)
}

struct Passage {
    narrowest: LinkId,
    slots: u64,
}

/// What comes at once needs its activations of the narrowest link, and a slot for each other hop.
fn passage_of_burst(network: &Network, flow: &Flow) -> Passage {
    let mut narrowest = flow.route[0];
    if flow.source.is_fluid() {
        return Passage {
            narrowest,
            slots: 0,
        };
    }
    for &link in &flow.route {
        if network.links[link].capacity < network.links[narrowest].capacity {
            narrowest = link;
        }
    }
    let activations = activations_for_burst(flow, &network.usable_capacity(narrowest));
    Passage {
        narrowest,
        slots: activations + flow.route.len() as u64 - 1,
    }
}
