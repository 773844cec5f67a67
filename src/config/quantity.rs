//! Positive numbers with optional units, turned exactly into slots and packets.

use super::fields::{Errors, shortened};
use super::tree::Value;
use crate::model::{NumberError, Rational, Units, limits};

/// What a value measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// In seconds. It needs a unit.
    SlotLength,
    /// In bits. It needs a unit.
    PacketSize,
    /// In packets a slot.
    Rate,
    /// In slots.
    Duration,
}

/// A message, and how to mend it.
type Problem = (String, String);

impl Errors {
    pub fn quantity(
        &mut self,
        value: &Value,
        key: &str,
        measure: Measure,
        units: &Units,
    ) -> Option<Rational> {
        let text = self.text(value, &format!("`{key}`"))?;
        match read(text, measure, units) {
            Ok(quantity) => Some(quantity),
            Err((problem, help)) => self.note(
                value.span,
                format!("{key} `{}` {problem}", shortened(text)),
                help,
            ),
        }
    }

    /// Rounded down to whole slots, which is the safe side.
    pub fn deadline(&mut self, value: &Value, units: &Units) -> Option<u64> {
        match self
            .quantity(value, "deadline", Measure::Duration, units)?
            .floor_u64()
        {
            0 => self.note(
                value.span,
                "this deadline is shorter than one slot",
                "a packet needs a slot for each hop",
            ),
            slots @ ..=limits::DEADLINE => Some(slots),
            _ => self.note(
                value.span,
                "this deadline is too long",
                format!("the limit is {} slots", limits::DEADLINE),
            ),
        }
    }
}

/// The number that a value starts with, and the unit after it.
pub fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let starts_unit = |&(at, c): &(usize, char)| match c {
        'e' | 'E' => {
            !text[at + 1..].starts_with(|next: char| next.is_ascii_digit() || "+-".contains(next))
        }
        _ => c.is_alphabetic(),
    };
    let (number, unit) = text.split_at(
        text.char_indices()
            .find(starts_unit)
            .map_or(text.len(), |(at, _)| at),
    );
    if number.contains(|c: char| c.is_ascii_digit()) {
        (number.trim_end(), unit)
    } else {
        (text, "")
    }
}

/// A positive number with any unit, in the terms of its measure.
pub fn read(text: &str, measure: Measure, units: &Units) -> Result<Rational, Problem> {
    let (number, unit) = split_unit(text);
    let number: Rational = number.parse().map_err(|error: NumberError| match error {
        NumberError::Malformed if number.contains(',') => (
            "has a comma, which could mark decimals or thousands".into(),
            "write 9.5 or 9500".into(),
        ),
        _ => (
            error.to_string(),
            "write a positive number such as 3, 0.25, 1/4 or 2.5e-3".into(),
        ),
    })?;
    if !number.is_positive() {
        return Err((
            "is not above zero".into(),
            "write a positive number; `enabled: false` takes a link or flow out".into(),
        ));
    }
    let unit: String = unit.split_whitespace().collect();
    Ok(number * worth(&unit, measure, units)?)
}

/// One `unit`, in the measure's own terms.
fn worth(unit: &str, measure: Measure, units: &Units) -> Result<Rational, Problem> {
    let needs = |key: &str, example: &str| {
        (
            format!("needs to know the {key}"),
            format!("add `{key}: {example}` at the top"),
        )
    };
    let slots_in = |time: &str| match time.to_lowercase().as_str() {
        "slot" | "slots" => Ok(Rational::ONE),
        _ => Ok(seconds(time)? / units.slot.as_ref().ok_or_else(|| needs("slot", "2 ms"))?),
    };
    match (measure, unit) {
        (Measure::SlotLength, "") => Err(("has no unit".into(), "write for example `2 ms`".into())),
        (Measure::PacketSize, "") => Err((
            "has no unit: bits or bytes?".into(),
            "write for example `1500 B`".into(),
        )),
        (_, "") => Ok(Rational::ONE),
        (Measure::SlotLength, _) => seconds(unit),
        (Measure::PacketSize, _) => bits(unit),
        (Measure::Duration, _) => slots_in(unit),
        (Measure::Rate, _) => {
            let (amount, time) = split_rate(unit)?;
            let packets = match amount.to_lowercase().as_str() {
                "packet" | "packets" | "pkt" | "pkts" | "p" => Rational::ONE,
                _ => {
                    bits(amount)?
                        / units
                            .packet
                            .as_ref()
                            .ok_or_else(|| needs("packet", "1500 B"))?
                }
            };
            Ok(packets / slots_in(time)?)
        }
    }
}

/// `Mbit/s` as `Mbit` and `s`.
fn split_rate(unit: &str) -> Result<(&str, &str), Problem> {
    match (unit.split_once('/'), unit) {
        (Some((amount @ ("b" | "kb" | "Kb" | "Mb" | "Gb"), time)), _) => {
            Ok((in_bits(amount), time))
        }
        (Some(parts), _) => Ok(parts),
        (_, "bps" | "kbps" | "Kbps" | "Mbps" | "Gbps") => Ok((in_bits(unit), "s")),
        _ if unit.eq_ignore_ascii_case("pps") => Ok(("packets", "s")),
        _ if unit.to_lowercase().ends_with("bps") => Err(bits_or_bytes(unit)),
        _ => Err((
            format!("has `{unit}`, which is no rate"),
            "use bit/s, kbit/s, Mbit/s, B/s, kB/s or packets/s".into(),
        )),
    }
}

fn in_bits(abbreviation: &str) -> &'static str {
    match abbreviation.chars().next() {
        Some('k' | 'K') => "kbit",
        Some('M') => "Mbit",
        Some('G') => "Gbit",
        _ => "bit",
    }
}

fn bits_or_bytes(unit: &str) -> Problem {
    (
        format!("has the ambiguous unit `{unit}`: bits or bytes?"),
        "write bit, kbit or Mbit, or else B, kB or MB".into(),
    )
}

fn bits(unit: &str) -> Result<Rational, Problem> {
    let lowered = unit.to_lowercase();
    let spelt_out = |word: &str| {
        lowered
            .strip_suffix('s')
            .unwrap_or(&lowered)
            .strip_suffix(word)
    };
    let (prefix, size) = match (spelt_out("bit"), spelt_out("byte"), unit) {
        (Some(prefix), ..) => (prefix, 1),
        (_, Some(prefix), _) => (prefix, 8),
        (.., "B" | "kB" | "MB" | "GB" | "KiB" | "MiB" | "GiB") => (&lowered[..unit.len() - 1], 8),
        (.., "KB") => {
            return Err((
                "has the ambiguous unit `KB`: 1000 or 1024 bytes?".into(),
                "write kB or KiB".into(),
            ));
        }
        _ if lowered.ends_with('b') => return Err(bits_or_bytes(unit)),
        _ => ("?", 0),
    };
    let scale: u64 = match prefix {
        "" => 1,
        "k" => 1_000,
        "m" => 1_000_000,
        "g" => 1_000_000_000,
        "ki" => 1 << 10,
        "mi" => 1 << 20,
        "gi" => 1 << 30,
        _ => {
            return Err((
                format!("has `{unit}`, which is no size"),
                "use bit, kbit, Mbit, Gbit, B, kB, MB or KiB".into(),
            ));
        }
    };
    Ok((scale * size).into())
}

fn seconds(unit: &str) -> Result<Rational, Problem> {
    let (above, below) = match unit.to_lowercase().as_str() {
        "ns" => (1, 1_000_000_000),
        "us" | "µs" | "μs" => (1, 1_000_000),
        "ms" | "msec" => (1, 1_000),
        "s" | "sec" | "second" | "seconds" => (1, 1),
        "min" | "minute" | "minutes" => (60, 1),
        "h" | "hour" | "hours" => (3_600, 1),
        _ => {
            return Err((
                format!("has `{unit}`, which is no time"),
                "use ns, us, ms, s, min or h".into(),
            ));
        }
    };
    Ok(Rational::ratio(above, below))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units() -> Units {
        Units {
            slot: Some(Rational::ratio(1, 500)),
            packet: Some(12_000.into()),
        }
    }

    #[test]
    fn rates_become_packets_a_slot() {
        // 2 Mbit/s is 4,000 bits in 2 ms, a third of 1,500 bytes.
        for text in [
            "2 Mbit/s",
            "2Mbps",
            "2 Mb/s",
            "250 kB/s",
            "2e3 KBIT/S",
            "500/3 packets/s",
            "1/3",
            "1/3 packets / slot",
        ] {
            assert_eq!(
                read(text, Measure::Rate, &units()),
                Ok(Rational::ratio(1, 3)),
                "{text}"
            );
        }
    }

    #[test]
    fn ambiguous_units_are_refused_by_name() {
        for (text, unit) in [
            ("2 mbps", "mbps"),
            ("2 MBps", "MBps"),
            ("2 mb/s", "mb"),
            ("2 KB/s", "KB"),
        ] {
            let (problem, _) = read(text, Measure::Rate, &units()).unwrap_err();
            assert!(
                problem.contains(&format!("ambiguous unit `{unit}`")),
                "{problem}"
            );
        }
        assert!(
            read("1500 b", Measure::PacketSize, &units())
                .unwrap_err()
                .0
                .contains("ambiguous")
        );
    }
}
