//! Rates and times in a source, with their unit in the value or in its column's heading.

use super::facts::is_one_of;
use crate::config::{self, Measure, shortened};
use crate::formats::error::{ReadError, Result};
use crate::model::{Rational, Units};

/// A rate or a time as a network file would have it, such as `54 Mbit/s`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amount {
    text: String,
    measure: Measure,
}

impl Amount {
    /// `unit` is for a value that has none of its own, and `what` names it in the error.
    pub fn rate(value: &str, unit: &str, what: &str) -> Result<Self> {
        Self::new(value, unit, what, Measure::Rate)
    }

    pub fn duration(value: &str, unit: &str, what: &str) -> Result<Self> {
        Self::new(value, unit, what, Measure::Duration)
    }

    fn new(value: &str, unit: &str, what: &str, measure: Measure) -> Result<Self> {
        let is_bare = value.parse::<Rational>().is_ok();
        let text = if is_bare && !unit.is_empty() {
            format!("{value} {unit}")
        } else {
            value.to_owned()
        };
        let any_units = Units {
            slot: Some(Rational::ONE),
            packet: Some(Rational::ONE),
        };
        match config::quantity(&text, measure, &any_units) {
            Ok(_) => Ok(Self { text, measure }),
            Err((problem, help)) => Err(ReadError::new(format!(
                "{what} `{}` {problem}: {help}",
                shortened(&text)
            ))),
        }
    }

    pub fn has_unit(&self) -> bool {
        !config::split_unit(&self.text).1.is_empty()
    }
}

/// Turns amounts into slots and packets, and remembers whether that took real units.
pub struct Scale {
    /// The user's, or else the usual ones.
    units: Units,
    is_needed: bool,
    is_assumed: bool,
}

impl Scale {
    pub fn new(given: &Units, suited_slot: Option<Rational>) -> Self {
        let slot = given
            .slot
            .clone()
            .or(suited_slot)
            .unwrap_or_else(Units::usual_slot);
        let packet = given.packet.clone().unwrap_or_else(Units::usual_packet);
        Self {
            units: Units {
                slot: Some(slot),
                packet: Some(packet),
            },
            is_needed: *given != Units::default(),
            is_assumed: given.slot.is_none() || given.packet.is_none(),
        }
    }

    /// In packets a slot, or in slots.
    pub fn value(&mut self, amount: &Amount) -> Rational {
        let in_units = |units| config::quantity(&amount.text, amount.measure, units);
        in_units(&Units::default()).unwrap_or_else(|_| {
            self.is_needed = true;
            // It was read once already, when it was made.
            in_units(&self.units).unwrap_or(Rational::ONE)
        })
    }

    /// What the network file has to state.
    pub fn units(&self) -> Units {
        if self.is_needed {
            self.units.clone()
        } else {
            Units::default()
        }
    }

    /// Says so if the user did not choose the units that were needed.
    pub fn assumption(&self) -> Option<String> {
        let (slot, bytes) = (
            self.units.time(1)?,
            self.units.packet.as_ref()? / Rational::from(8),
        );
        let note = format!(
            "A slot is taken as {slot}, and a packet as {} B: see --slot and --packet.",
            bytes.literal()
        );
        (self.is_needed && self.is_assumed).then_some(note)
    }
}

/// A heading as a name in lower case with `_` between its words, and the unit that it ends in, if
/// any.
///
/// `Rate (Mbit/s)`, `rate [Mbit/s]` and `rate_mbps` are all `rate` and `Mbit/s`.
pub fn heading(text: &str) -> (String, String) {
    let (name, bracketed) = text.split_once(['(', '[', '（']).unwrap_or((text, ""));
    let words = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let mut words: Vec<&str> = words.take(8).collect();
    let suffix = match words[..] {
        // A capital B may mean bytes, which the reader of units will ask about.
        [_, .., last] if last.ends_with("Bps") => Some(last.to_owned()),
        [_, .., last] => unit_of_suffix(&last.to_lowercase()).map(String::from),
        _ => None,
    };
    words.truncate(words.len() - usize::from(suffix.is_some()));
    let bracketed = bracketed.trim().trim_end_matches([')', ']', '）']).trim();
    (
        words.join("_").to_lowercase(),
        suffix.unwrap_or_else(|| shortened(bracketed)),
    )
}

fn unit_of_suffix(suffix: &str) -> Option<&'static str> {
    Some(match suffix {
        "bps" => "bit/s",
        "kbps" | "kbit" => "kbit/s",
        "mbps" | "mbit" => "Mbit/s",
        "gbps" | "gbit" => "Gbit/s",
        "pps" => "packets/s",
        _ => {
            return ["ns", "us", "ms", "s", "slots"]
                .into_iter()
                .find(|&unit| unit == suffix);
        }
    })
}

/// The ways in which tables say that a value is missing.
pub fn is_blank(value: &str) -> bool {
    is_one_of(
        value,
        &["", "-", "na", "n/a", "#n/a", "nan", "null", "none"],
    )
}
