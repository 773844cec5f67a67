//! The least share of the slots that a link needs, in any schedule at all.

use std::collections::BinaryHeap;

use super::{Flow, Network, Rational};

/// What the flows ask of one link.
#[derive(Clone, Debug)]
pub struct Demand {
    /// Packets a slot, with what it takes to pass the bursts in time.
    pub load: Rational,
    /// The longest gap that the deadlines allow. `None` if the link carries no flow.
    pub allowed_gap: Option<u64>,
}

impl Demand {
    /// For each link of the network.
    pub fn by_link(network: &Network) -> Vec<Self> {
        let mut demands = Vec::with_capacity(network.links.len());
        for (load, allowed_gap) in network
            .service_loads()
            .into_iter()
            .zip(network.allowed_gaps())
        {
            demands.push(Self { load, allowed_gap });
        }
        demands
    }

    /// The greater of the shares for the load and for the deadlines, in floating point.
    pub fn rough_share(&self, capacity: &Rational) -> f64 {
        if self.allowed_gap.is_none() {
            return 0.0;
        }
        let for_load = share_for_load(&self.load, capacity).to_f64();
        for_load.max(self.rough_share_for_deadlines())
    }

    pub fn rough_share_for_deadlines(&self) -> f64 {
        match self.allowed_gap {
            Some(gap) => 1.0 / gap.max(1) as f64,
            None => 0.0,
        }
    }
}

/// `load / capacity`. More than all slots if there is no capacity.
pub fn share_for_load(load: &Rational, capacity: &Rational) -> Rational {
    if capacity.is_zero() {
        return Rational::from(2);
    }
    load / capacity
}

/// For a link that must be active once in every `gap` slots.
pub fn share_for_gap(gap: u64) -> Rational {
    Rational::ratio(1, gap.max(1))
}

/// The activations in which a link of this capacity passes what the flow may bring at once.
pub fn activations_for_burst(flow: &Flow, capacity: &Rational) -> u64 {
    if flow.source.is_fluid() || capacity.is_zero() {
        return 1;
    }
    (flow.source.at_once() / capacity)
        .ceil_u64()
        .clamp(1, u64::MAX / 4)
}

/// The least that the greatest `rate / width` can be, where each width is whole packets.
///
/// Assumes a whole `capacity` of at least a packet for each flow. Costs O(n log n) for n flows.
pub fn share_in_whole_packets(rates: &[&Rational], capacity: &Rational) -> Rational {
    let load: Rational = rates.iter().copied().sum();
    if load.is_zero() {
        return Rational::ZERO;
    }
    // Each width starts at or under its final value, and at most one packet a flow is left over.
    let per_rate = (capacity - Rational::from(rates.len())) / load;
    let mut left = capacity.clone();
    let mut neediest_first = BinaryHeap::new();
    for &rate in rates {
        let width = (rate * &per_rate).ceil().max(Rational::ONE);
        left -= &width;
        neediest_first.push((rate / &width, width, rate));
    }
    for _ in 0..left.floor_u64() {
        if let Some((_, width, rate)) = neediest_first.pop() {
            let wider = width + Rational::ONE;
            neediest_first.push((rate / &wider, wider, rate));
        }
    }
    match neediest_first.pop() {
        Some((share, ..)) => share,
        None => Rational::ZERO,
    }
}
