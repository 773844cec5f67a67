//! Scaling periods under cells, so that timed flows still share a short frame.

use crate::model::{Flow, FlowId, Network, Offset, Rational};

/// In slots. A flow that has a rate brings single packets.
pub fn of(flow: &Flow) -> Rational {
    let source = &flow.source;
    source
        .period()
        .unwrap_or_else(|| Rational::ONE / &source.rate)
}

/// There is at least one flow.
pub fn shortest(network: &Network, flows: &[FlowId]) -> Rational {
    let periods = flows.iter().map(|&flow| of(&network.flows[flow]));
    periods.min().unwrap_or(Rational::ONE)
}

/// The longest period of which those of the timed flows are all multiples, or the shortest period
/// if none is timed. A scale that makes this whole makes the timed periods whole.
pub fn base(network: &Network, flows: &[FlowId]) -> Rational {
    let mut common = Rational::ZERO;
    for &id in flows {
        let flow = &network.flows[id];
        if flow.cells.offset != Offset::AnyMoment {
            common = greatest_common_divisor(common, of(flow));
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
