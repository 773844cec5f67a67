//! Scaling periods under cells, so that timed flows still share a short frame.

use crate::model::{FlowId, Network, Offset, Rational};

/// There is at least one flow.
pub fn shortest(network: &Network, flows: &[FlowId]) -> Rational {
    let periods = flows
        .iter()
        .map(|&flow| network.flows[flow].source.batch_period());
    periods.min().unwrap_or(Rational::ONE)
}

/// The longest period of which those of the timed flows are all multiples, or the shortest period
/// if none is timed. A scale that makes this whole makes the timed periods whole.
pub fn base(network: &Network, flows: &[FlowId]) -> Rational {
    let mut common = Rational::ZERO;
    for &id in flows {
        let flow = &network.flows[id];
        if flow.cells.offset != Offset::AnyMoment {
            common = greatest_common_divisor(common, flow.source.batch_period());
        }
    }
    if common.is_zero() {
        return shortest(network, flows);
    }
    common
}

fn greatest_common_divisor(mut one: Rational, mut other: Rational) -> Rational {
    while !other.is_zero() {
        let remainder = &one - (&one / &other).floor() * &other;
        one = other;
        other = remainder;
    }
    one
}
