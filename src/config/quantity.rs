//! Positive numbers with optional units, turned exactly into slots and packets.

use crate::model::{NumberError, Rational, Units};

pub const BITS_IN_BYTE: u64 = 8;

/// What a value measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// In seconds. It needs a unit.
    SlotLength,
    /// In seconds. It needs a unit, unless it is zero, or else is a percentage of the slot.
    Guard,
    /// In bits. It needs a unit.
    PacketSize,
    /// In packets a slot.
    Rate,
    /// In slots.
    Duration,
    /// In packets.
    Batch,
    /// In packets. It may be zero.
    Burst,
    /// In slots from the start of a frame. It may be zero.
    Moment,
    /// A share of at most 1, or a percentage.
    Chance,
}

/// A message, and how to mend it.
type Problem = (String, String);

fn problem(message: impl Into<String>, help: impl Into<String>) -> Problem {
    (message.into(), help.into())
}

/// The number that a value starts with, and the unit after it.
pub fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (number, unit) = text.split_at(unit_start(text));
    if number.contains(|c: char| c.is_ascii_digit()) {
        (number.trim_end(), unit)
    } else {
        (text, "")
    }
}

/// The first letter that is not the `e` of an exponent, or else the end.
fn unit_start(text: &str) -> usize {
    let starts_power = |c: char| c.is_ascii_digit() || "+-".contains(c);
    for (at, character) in text.char_indices() {
        let is_exponent =
            matches!(character, 'e' | 'E') && text[at + 1..].starts_with(starts_power);
        if character.is_alphabetic() && !is_exponent {
            return at;
        }
    }
    text.len()
}

/// A positive number with any unit, in the terms of its measure.
pub fn read(text: &str, measure: Measure, units: &Units) -> Result<Rational, Problem> {
    if measure == Measure::Chance {
        return chance(text);
    }
    if measure == Measure::Guard
        && let Some(percent) = text.trim().strip_suffix('%')
    {
        let slot = units
            .slot
            .as_ref()
            .ok_or_else(|| needs_key("slot", "2 ms"))?;
        return Ok(read(percent, Measure::Burst, units)? / Rational::from(100) * slot);
    }
    let (number, unit) = split_unit(text);
    let may_be_zero = matches!(measure, Measure::Burst | Measure::Moment | Measure::Guard);
    let number = match number.parse::<Rational>() {
        Ok(number) if measure == Measure::Guard && number.is_zero() && unit.is_empty() => {
            return Ok(number);
        }
        Ok(number) if may_be_zero && number.is_zero() => number,
        Ok(number) if may_be_zero && number.is_negative() => {
            return Err(problem("is below zero", "write 0 or more"));
        }
        Err(NumberError::Malformed) if measure == Measure::Moment => {
            return Err(problem(
                "is not a slot",
                "write a slot from 0 on, a time, or `auto`",
            ));
        }
        _ => positive_number(number)?,
    };
    Ok(number * worth(unit, measure, units)?)
}

/// Such as `200 B`, and not a number of packets.
pub fn is_size(text: &str) -> bool {
    read(text, Measure::PacketSize, &Units::default()).is_ok()
}

/// `0.999` or `99.9%`.
fn chance(text: &str) -> Result<Rational, Problem> {
    const HELP: &str = "write a share such as 0.95, or a percentage such as 95%";
    let (number, whole) = match text.trim().strip_suffix('%') {
        Some(percent) => (percent, Rational::from(100)),
        None => (text, Rational::ONE),
    };
    let chance = match number.parse::<Rational>() {
        Ok(number) => number / whole,
        Err(error) => return Err(problem(error.to_string(), HELP)),
    };
    if chance.is_zero() {
        let help = "write more than 0; `enabled: false` takes a link or flow out";
        return Err(problem("is not above zero", help));
    }
    if chance.is_negative() || chance > Rational::ONE {
        return Err(problem("is not between 0 and 1", HELP));
    }
    Ok(chance)
}

fn positive_number(text: &str) -> Result<Rational, Problem> {
    match text.parse::<Rational>() {
        Ok(number) if number.is_positive() => Ok(number),
        Ok(_) => Err(problem(
            "is not above zero",
            "write a positive number; `enabled: false` takes a link or flow out",
        )),
        Err(NumberError::Malformed) if text.contains(',') => Err(problem(
            "has a comma, which could mark decimals or thousands",
            "write 9.5 or 9500",
        )),
        Err(error) => Err(problem(
            error.to_string(),
            "write a positive number such as 3, 0.25, 1/4 or 2.5e-3",
        )),
    }
}

/// One `unit`, in the measure's own terms.
fn worth(unit: &str, measure: Measure, units: &Units) -> Result<Rational, Problem> {
    match (measure, unit) {
        (Measure::SlotLength, "") => Err(problem("has no unit", "write for example `2 ms`")),
        (Measure::Guard, "") => Err(problem("has no unit", "write for example `50 us` or `5%`")),
        (Measure::PacketSize, "") => Err(problem(
            "has no unit: bits or bytes?",
            "write for example `1500 B`",
        )),
        (_, "") | (Measure::Chance, _) => Ok(Rational::ONE),
        (Measure::SlotLength | Measure::Guard, _) => seconds(&unspaced(unit)),
        (Measure::PacketSize, _) => bits(&unspaced(unit)),
        (Measure::Duration | Measure::Moment, _) => slots(&unspaced(unit), units),
        (Measure::Batch | Measure::Burst, _) if unit.contains('/') => Err(problem(
            "is a rate, and not an amount",
            "write packets, such as `3`, or a size, such as `1500 B`",
        )),
        (Measure::Batch | Measure::Burst, _) => packets(&unspaced(unit), units),
        (Measure::Rate, _) => {
            let (amount, time) = split_rate(unit)?;
            Ok(packets(&unspaced(amount), units)? / interval(time, units)?)
        }
    }
}

fn unspaced(unit: &str) -> String {
    unit.split_whitespace().collect()
}

/// The slots in what follows the stroke of a rate: `s`, or `10 ms`.
fn interval(text: &str, units: &Units) -> Result<Rational, Problem> {
    let text = text.trim();
    if text.is_empty() || text.starts_with(char::is_alphabetic) {
        return slots(&unspaced(text), units);
    }
    let (number, unit) = split_unit(text);
    match number.parse::<Rational>() {
        Ok(number) if number.is_positive() && !unit.is_empty() => {
            Ok(number * slots(&unspaced(unit), units)?)
        }
        _ => Err(problem(
            "has no time above zero after its `/`",
            "write for example `1 packet/5 s` or `127 B/10 ms`",
        )),
    }
}

fn slots(unit: &str, units: &Units) -> Result<Rational, Problem> {
    if matches!(unit.to_lowercase().as_str(), "slot" | "slots") {
        return Ok(Rational::ONE);
    }
    let seconds = seconds(unit)?;
    match &units.slot {
        Some(slot_length) => Ok(seconds / slot_length),
        None => Err(needs_key("slot", "2 ms")),
    }
}

fn packets(unit: &str, units: &Units) -> Result<Rational, Problem> {
    let lowered = unit.to_lowercase();
    if matches!(
        lowered.as_str(),
        "packet" | "packets" | "pkt" | "pkts" | "p"
    ) {
        return Ok(Rational::ONE);
    }
    let bits = bits(unit)?;
    match &units.packet {
        Some(packet_size) => Ok(bits / packet_size),
        None => Err(needs_key("packet", "1500 B")),
    }
}

fn needs_key(key: &str, example: &str) -> Problem {
    problem(
        format!("needs to know the {key}"),
        format!("add `{key}: {example}` at the top"),
    )
}

/// `Mbit/s` as `Mbit` and `s`.
fn split_rate(unit: &str) -> Result<(&str, &str), Problem> {
    if let Some((amount, time)) = unit.split_once('/') {
        let amount = amount.trim_end();
        if matches!(amount, "b" | "kb" | "Kb" | "Mb" | "Gb") {
            return Ok((in_bits(amount), time));
        }
        return Ok((amount, time));
    }
    if matches!(unit, "bps" | "kbps" | "Kbps" | "Mbps" | "Gbps") {
        return Ok((in_bits(unit), "s"));
    }
    if unit.eq_ignore_ascii_case("pps") {
        return Ok(("packets", "s"));
    }
    if seconds(unit).is_ok() {
        return Err(problem(
            "is a time, and not a rate",
            "write a flow's `period` instead, or a rate such as `1 packet/5 s`",
        ));
    }
    if unit.to_lowercase().ends_with("bps") {
        return Err(bits_or_bytes(unit));
    }
    Err(problem(
        format!("has `{unit}`, which is no rate"),
        "use bit/s, kbit/s, Mbit/s, B/s, kB/s or packets/s, or write as in `1 packet/5 s`",
    ))
}

/// `Mb` or `Mbps` as `Mbit`.
fn in_bits(abbreviation: &str) -> &'static str {
    match abbreviation.chars().next() {
        Some('k' | 'K') => "kbit",
        Some('M') => "Mbit",
        Some('G') => "Gbit",
        _ => "bit",
    }
}

fn bits_or_bytes(unit: &str) -> Problem {
    problem(
        format!("has the ambiguous unit `{unit}`: bits or bytes?"),
        "write bit, kbit or Mbit, or else B, kB or MB",
    )
}

fn no_size(unit: &str) -> Problem {
    problem(
        format!("has `{unit}`, which is no size"),
        "use bit, kbit, Mbit, Gbit, B, kB, MB or KiB",
    )
}

fn bits(unit: &str) -> Result<Rational, Problem> {
    let lowered = unit.to_lowercase();
    let singular = lowered.strip_suffix('s').unwrap_or(&lowered);
    let (prefix, bits_each) = if let Some(prefix) = singular.strip_suffix("bit") {
        (prefix, 1)
    } else if let Some(prefix) = singular.strip_suffix("byte") {
        (prefix, BITS_IN_BYTE)
    } else if matches!(unit, "B" | "kB" | "MB" | "GB" | "KiB" | "MiB" | "GiB") {
        (lowered.trim_end_matches('b'), BITS_IN_BYTE)
    } else if unit == "KB" {
        return Err(problem(
            "has the ambiguous unit `KB`: 1000 or 1024 bytes?",
            "write kB or KiB",
        ));
    } else if lowered.ends_with('b') {
        return Err(bits_or_bytes(unit));
    } else {
        return Err(no_size(unit));
    };
    let scale: u64 = match prefix {
        "" => 1,
        "k" => 1_000,
        "m" => 1_000_000,
        "g" => 1_000_000_000,
        "ki" => 1 << 10,
        "mi" => 1 << 20,
        "gi" => 1 << 30,
        _ => return Err(no_size(unit)),
    };
    Ok((scale * bits_each).into())
}

fn seconds(unit: &str) -> Result<Rational, Problem> {
    let (numerator, denominator) = match unit.to_lowercase().as_str() {
        "ns" => (1, 1_000_000_000),
        "us" | "µs" | "μs" => (1, 1_000_000),
        "ms" | "msec" => (1, 1_000),
        "s" | "sec" | "second" | "seconds" => (1, 1),
        "min" | "minute" | "minutes" => (60, 1),
        "h" | "hour" | "hours" => (3_600, 1),
        _ => {
            return Err(problem(
                format!("has `{unit}`, which is no time"),
                "use ns, us, ms, s, min or h",
            ));
        }
    };
    Ok(Rational::ratio(numerator, denominator))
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
            "1 packet/6 ms",
            "1 packet / 3 slots",
            "125 B/0.5ms",
            "10000 packets/1 min",
        ] {
            assert_eq!(
                read(text, Measure::Rate, &units()),
                Ok(Rational::ratio(1, 3)),
                "{text}"
            );
        }
    }

    #[test]
    fn a_rate_needs_a_real_time_after_its_stroke() {
        for time in ["0 s", "-5 s", "5", "1,5 s", "5 0 s", "5 kg", ""] {
            let text = format!("1 packet/{time}");
            let (problem, _) = read(&text, Measure::Rate, &units()).unwrap_err();
            assert!(problem.contains("no time"), "{text}: {problem}");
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
        let (problem, _) = read("1500 b", Measure::PacketSize, &units()).unwrap_err();
        assert!(problem.contains("ambiguous"));
    }
}
