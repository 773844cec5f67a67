//! Slices for a schedule that is too thin for its flows.

use super::by_rule::spare;
use crate::model::{Activations, Flow, LinkId, Network, Rational};
use crate::queues::Slices;

/// Cuts the slices that the file does not give until each link holds them, so that the delays are
/// those that its radios would see. What keeps a queue bounded goes last.
pub fn cut_to_capacity(network: &Network, activations: &Activations, slices: &mut Slices) {
    let to_keep_up = |flow: &Flow, link: LinkId| match activations.gaps(link) {
        Some(gaps) => network.usable_width(&flow.source.rate * gaps.mean),
        None => Rational::ZERO,
    };
    cut_down_to(network, slices, to_keep_up);
    cut_down_to(network, slices, |_, _| Rational::ZERO);
}

/// On each overfull link, cuts the same share of what each slice has beyond its `floor`.
fn cut_down_to(network: &Network, slices: &mut Slices, floor: impl Fn(&Flow, LinkId) -> Rational) {
    let spare = spare(network, slices);
    for (link, hops) in network.link_ids().zip(network.hops_by_link()) {
        if !spare[link].is_negative() {
            continue;
        }
        let mut excesses = Vec::new();
        for hop in hops {
            let flow = &network.flows[hop.flow];
            let excess = &slices[hop.flow][hop.index] - floor(flow, link);
            if flow.slices.is_none() && excess.is_positive() {
                excesses.push((hop, excess));
            }
        }
        let total: Rational = excesses.iter().map(|(_, excess)| excess).sum();
        for (hop, excess) in excesses {
            let share = (-spare[link].clone() / &total).min(Rational::ONE);
            slices[hop.flow][hop.index] -= &network.usable_width(excess * share);
        }
    }
}
