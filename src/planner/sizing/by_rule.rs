//! Widths that a formula gives, and what any widths come to.

use crate::model::{Activations, FlowId, Network, Rational};
use crate::queues::{Slices, Tandem};

/// `rate × greatest gap` on each hop, as Theorem 6 asks.
pub fn by_greatest_gap(network: &Network, activations: &Activations) -> Slices {
    let mut gaps = Vec::new();
    for link in network.link_ids() {
        gaps.push(Rational::from(
            activations.gaps(link).map_or(0, |gaps| gaps.greatest),
        ));
    }
    let mut slices = Vec::new();
    for flow in &network.flows {
        let widths = flow
            .route
            .iter()
            .map(|&link| network.usable_width(&flow.source.rate * &gaps[link]));
        slices.push(widths.collect());
    }
    slices
}

/// The widths that give the flow its least service rate, so that no narrower ones serve. For a
/// fluid they just keep its queues bounded (Definition 4). Zero on a link that is never active.
pub fn narrowest(network: &Network, activations: &Activations, id: FlowId) -> Vec<Rational> {
    let flow = &network.flows[id];
    let per_frame = flow.least_service_rate() * Rational::from(activations.frame());
    let width = |&link| match activations.of(link).len() {
        0 => Rational::ZERO,
        count => network.usable_width(&per_frame / Rational::from(count)),
    };
    flow.route.iter().map(width).collect()
}

/// Whether the flow meets its deadline with these widths.
pub fn serve(
    network: &Network,
    activations: &Activations,
    id: FlowId,
    widths: &[Rational],
) -> bool {
    let flow = &network.flows[id];
    Tandem::new(activations, flow, widths).meets(flow.deadline)
}

/// The capacity of each link that these slices leave. Negative where they overfill it.
pub fn spare(network: &Network, slices: &Slices) -> Vec<Rational> {
    let mut spare: Vec<Rational> = network
        .link_ids()
        .map(|link| network.usable_capacity(link))
        .collect();
    for (flow, widths) in network.flows.iter().zip(slices) {
        for (&link, width) in flow.route.iter().zip(widths) {
            spare[link] -= width;
        }
    }
    spare
}
