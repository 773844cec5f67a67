//! Numbers as a file writes them: exactly, and in real units where it has them.

use crate::config::quantity::{BITS_IN_BYTE, split_unit};
use crate::model::{Rational, Source, Units};

const NANOSECONDS_IN_SECOND: u32 = 1_000_000_000;

/// Units from the largest down, each with its size in the last.
type Scale = [(u32, &'static str); 4];

const BIT_RATES: Scale = [
    (1_000_000_000, "Gbit/s"),
    (1_000_000, "Mbit/s"),
    (1_000, "kbit/s"),
    (1, "bit/s"),
];
const TIMES: Scale = [
    (NANOSECONDS_IN_SECOND, "s"),
    (1_000_000, "ms"),
    (1_000, "us"),
    (1, "ns"),
];

/// Outside this range, a coordinate without an exponent would have too many digits to load.
const PLAIN_COORDINATES: std::ops::Range<f64> = 1e-9..1e15;

/// The keys and values that say what a flow brings.
pub fn source(source: &Source, units: &Units) -> Vec<(&'static str, String)> {
    let mut entries = Vec::new();
    match source.period() {
        Some(period) => entries.push(("period", duration(&period, units))),
        None => entries.push(("rate", rate(&source.rate, units))),
    }
    if let Some(batch) = &source.batch
        && *batch != Rational::ONE
    {
        entries.push(("packets", packets(batch, units)));
    }
    if !source.burst.is_zero() {
        entries.push(("burst", packets(&source.burst, units)));
    }
    entries
}

/// Whether [`source`] writes numbers that are short enough to load.
pub fn source_fits(brought: &Source, units: &Units) -> bool {
    source(brought, units).iter().all(|(_, value)| {
        let (number, _) = split_unit(value);
        number.parse::<Rational>().is_ok()
    })
}

/// As a size where that is whole bits and the packets are not whole.
fn packets(packets: &Rational, units: &Units) -> String {
    if let Some(packet_size) = &units.packet
        && !packets.is_integer()
        && (packets * packet_size).is_integer()
    {
        return size(&(packets * packet_size));
    }
    packets.literal()
}

/// In real units where the file has them and the figure is an exact decimal, and otherwise in
/// packets a slot.
pub fn rate(packets_a_slot: &Rational, units: &Units) -> String {
    let Some(slot_length) = &units.slot else {
        return packets_a_slot.literal();
    };
    let packets_a_second = packets_a_slot / slot_length;
    if let Some(packet_size) = &units.packet {
        let (number, unit) = scaled(&(&packets_a_second * packet_size), BIT_RATES);
        if is_decimal(&number) {
            return format!("{number} {unit}");
        }
    }
    let number = packets_a_second.literal();
    if is_decimal(&number) {
        return format!("{number} packets/s");
    }
    packets_a_slot.literal()
}

/// As a time where the file has a slot length.
pub fn duration(slots: &Rational, units: &Units) -> String {
    match &units.slot {
        Some(slot_length) => time(&(slot_length * slots)),
        None => slots.literal(),
    }
}

pub fn time(seconds: &Rational) -> String {
    let nanoseconds = seconds * Rational::from(NANOSECONDS_IN_SECOND);
    let (number, unit) = scaled(&nanoseconds, TIMES);
    format!("{number} {unit}")
}

pub fn size(bits: &Rational) -> String {
    let bytes = bits / Rational::from(BITS_IN_BYTE);
    if bytes.is_integer() {
        format!("{bytes} B")
    } else {
        format!("{} bit", bits.literal())
    }
}

pub fn coordinate(value: f64) -> String {
    if value == 0.0 || PLAIN_COORDINATES.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// The number and its unit: the first that the value reaches, or else the last.
fn scaled(value: &Rational, scale: Scale) -> (String, &'static str) {
    let [.., smallest] = scale;
    let reached = scale.into_iter().find(|&(size, _)| *value >= size.into());
    let (size, unit) = reached.unwrap_or(smallest);
    ((value / Rational::from(size)).literal(), unit)
}

fn is_decimal(literal: &str) -> bool {
    !literal.contains('/')
}
