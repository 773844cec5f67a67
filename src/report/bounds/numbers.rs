//! Exact numbers, at a length that can be read.

use crate::model::{Network, Rational};

/// Longer exact numbers are shown rounded. JSON has them in full.
const LONGEST_EXACT: usize = 13;

/// `12`, `0.25`, `8/3 (2.667)`, or `about 2.667` where the exact number is too long to read.
pub fn number(value: &Rational) -> String {
    let exact = value.literal();
    if exact.len() > LONGEST_EXACT {
        format!("about {}", value.rounded())
    } else if exact.contains('/') {
        format!("{exact} ({})", value.rounded())
    } else {
        exact
    }
}

/// `8/3 (2.667) packets a slot`, with the bit rate if the file gives its units.
pub fn rate(network: &Network, rate: &Rational) -> String {
    let noun = if *rate == Rational::ONE {
        "packet"
    } else {
        "packets"
    };
    let packets = format!("{} {noun} a slot", number(rate));
    match network.units.bit_rate(rate) {
        Some(bits) => format!("{packets} ({bits})"),
        None => packets,
    }
}
