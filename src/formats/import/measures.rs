//! Rates, times and sizes in a source, with their unit in the value or in its column's heading.

mod mean;

pub use self::mean::{Mean, Sum};
use crate::config::{self, Measure, shortened};
use crate::formats::error::{ReadError, Result};
use crate::model::{Rational, Units};

const BITS_A_BYTE: u32 = 8;

/// A rate, a time or a size as a network file would have it, such as `54 Mbit/s`.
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

    /// In bits or bytes, which it must say.
    pub fn size(value: &str, unit: &str, what: &str) -> Result<Self> {
        let size = Self::new(value, unit, what, Measure::PacketSize)?;
        Ok(Self {
            measure: Measure::Batch,
            ..size
        })
    }

    pub fn new(value: &str, unit: &str, what: &str, measure: Measure) -> Result<Self> {
        let is_bare = value.parse::<Rational>().is_ok();
        let text = if is_bare && !unit.is_empty() {
            format!("{value} {unit}")
        } else {
            value.to_owned()
        };
        // The real units are not known yet, and any will show whether the text can be read.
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

    /// Whether it takes the slot's length or the packet's size to read.
    pub fn needs_units(&self) -> bool {
        config::quantity(&self.text, self.measure, &Units::default()).is_err()
    }

    pub fn has_unit(&self) -> bool {
        let (_, unit) = config::split_unit(&self.text);
        !unit.is_empty()
    }
}

/// Turns amounts into slots and packets, and remembers whether that took real units.
pub struct Scale {
    /// The user's, or else the usual ones.
    units: Units,
    /// The user gave a unit, or an amount has one.
    is_needed: bool,
    /// The user left the slot or the packet open.
    is_assumed: bool,
}

impl Scale {
    /// `suited` has the units that fit the source better than the usual ones.
    pub fn new(given: &Units, suited: Units) -> Self {
        let slot = given
            .slot
            .clone()
            .or(suited.slot)
            .unwrap_or_else(Units::usual_slot);
        let packet = given
            .packet
            .clone()
            .or(suited.packet)
            .unwrap_or_else(Units::usual_packet);
        Self {
            units: Units {
                slot: Some(slot),
                packet: Some(packet),
            },
            is_needed: *given != Units::default(),
            is_assumed: given.slot.is_none() || given.packet.is_none(),
        }
    }

    /// In packets a slot, slots or packets.
    pub fn value(&mut self, amount: &Amount) -> Rational {
        if let Ok(value) = config::quantity(&amount.text, amount.measure, &Units::default()) {
            return value;
        }
        self.is_needed = true;
        // It was read once already, when it was made.
        config::quantity(&amount.text, amount.measure, &self.units).unwrap_or(Rational::ONE)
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
        if !self.is_needed || !self.is_assumed {
            return None;
        }
        let slot = self.units.time(1)?;
        let bytes = self.units.packet.as_ref()? / Rational::from(BITS_A_BYTE);
        Some(format!(
            "A slot is taken as {slot}, and a packet as {} B: see --slot and --packet.",
            bytes.literal()
        ))
    }
}
