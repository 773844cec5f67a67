//! Numbers as forms take them. A bare one has the unit that the console shows for it.

use crate::config::{self, Measure, edit, split_unit};
use crate::model::text::count;
use crate::model::{Network, Rational, Service, Units, limits};
use crate::report::traffic::amount;

const PACKETS_A_SLOT: &str = "packets/slot";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AmountKind {
    /// Of a flow. With a unit of time it is a period.
    Rate,
    /// With a unit of a rate it is a rate.
    Period,
    Capacity,
    Deadline,
    Packets,
    Burst,
    Offset,
    /// A reliability or a pdr.
    Chance,
}

impl AmountKind {
    pub fn units(self, network: &Network) -> Units {
        match self {
            Self::Capacity => network.capacity_units(),
            _ => network.units.clone(),
        }
    }
}

/// What a field made of its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Understood {
    /// As the file is to have it.
    pub value: String,
    /// For the preview.
    pub words: String,
}

pub struct TypedAmount {
    kind: AmountKind,
    units: Units,
    has_whole_packets: bool,
    /// That of the figure shown. Empty where the console counts in slots and packets.
    shown_unit: String,
}

impl TypedAmount {
    /// `shown` is a figure of this kind as the console shows it, such as `2.4 Mbit/s`.
    pub fn new(kind: AmountKind, network: &Network, shown: &str) -> Self {
        Self {
            kind,
            units: kind.units(network),
            has_whole_packets: network.service == Service::Cells,
            shown_unit: split_unit(shown).1.into(),
        }
    }

    /// The unit that this text takes, if it is empty or a bare number.
    pub fn unit_for(&self, typed: &str) -> Option<&str> {
        let number = typed.parse::<Rational>().ok();
        if number.is_none() && !typed.is_empty() {
            return None;
        }
        if !self.shown_unit.is_empty() {
            return Some(&self.shown_unit);
        }
        Some(match self.kind {
            AmountKind::Rate | AmountKind::Capacity => PACKETS_A_SLOT,
            AmountKind::Period | AmountKind::Deadline | AmountKind::Offset => "slots",
            AmountKind::Packets | AmountKind::Burst => "packets",
            // Who types 0.9 does not ask that under one packet in a hundred arrives.
            AmountKind::Chance if number.is_some_and(|share| share <= Rational::ONE) => "of 1",
            AmountKind::Chance => "%",
        })
    }

    pub fn read(&self, typed: &str) -> Result<Understood, String> {
        let value = match self.unit_for(typed) {
            Some("%") => format!("{typed}%"),
            Some(unit) if !self.shown_unit.is_empty() => format!("{typed} {unit}"),
            _ => typed.to_owned(),
        };
        let words = match self.kind {
            AmountKind::Rate if edit::is_time(&value) => self.period(&value),
            AmountKind::Period if edit::is_rate(&value) => self.rate(&value),
            AmountKind::Rate | AmountKind::Capacity => self.rate(&value),
            AmountKind::Period => self.period(&value),
            AmountKind::Deadline => self.deadline(&value),
            AmountKind::Packets => self.packets(&value, Measure::Batch),
            AmountKind::Burst => self.packets(&value, Measure::Burst),
            AmountKind::Offset => self.offset(&value),
            AmountKind::Chance => self.chance(&value),
        }?;
        Ok(Understood { value, words })
    }

    fn number(&self, value: &str, measure: Measure) -> Result<Rational, String> {
        config::quantity(value, measure, &self.units)
            .map_err(|(problem, help)| format!("`{value}` {problem}: {help}"))
    }

    fn rate(&self, value: &str) -> Result<String, String> {
        let rate = self.number(value, Measure::Rate)?;
        let in_packets = format!("{} a slot", amount(&rate, "packet"));
        Ok(match self.units.bit_rate(&rate) {
            Some(bit_rate) => format!("{bit_rate} = {in_packets}"),
            None => in_packets,
        })
    }

    fn period(&self, value: &str) -> Result<String, String> {
        let slots = self.number(value, Measure::Duration)?;
        Ok(format!("every {}", self.time(&slots)))
    }

    fn deadline(&self, value: &str) -> Result<String, String> {
        let slots = self.number(value, Measure::Duration)?;
        if slots < Rational::ONE {
            return Err(format!("`{value}` is less than a slot"));
        }
        if slots.floor() > Rational::from(limits::DEADLINE) {
            let limit = count(limits::DEADLINE, "slot");
            return Err(format!("`{value}` is over the limit of {limit}"));
        }
        let rounding = if slots.is_integer() {
            ""
        } else {
            ", rounded down"
        };
        Ok(self.time(&slots.floor()) + rounding)
    }

    fn time(&self, slots: &Rational) -> String {
        match self.units.time_of(slots) {
            Some(time) => format!("{time} = {}", amount(slots, "slot")),
            None => amount(slots, "slot"),
        }
    }

    fn packets(&self, value: &str, measure: Measure) -> Result<String, String> {
        let packets = self.number(value, measure)?;
        if !self.has_whole_packets || packets.is_integer() {
            return Ok(amount(&packets, "packet"));
        }
        if self.number(value, Measure::PacketSize).is_err() {
            return Err(format!("`{value}` is not whole, as cells need"));
        }
        Ok(amount(&packets.ceil(), "packet") + ", rounded up")
    }

    fn offset(&self, value: &str) -> Result<String, String> {
        if value.eq_ignore_ascii_case("auto") {
            return Ok("the planner chooses the slot".into());
        }
        let slot = self.number(value, Measure::Moment)?;
        if !slot.is_integer() {
            return Err(format!("`{value}` is not a whole number of slots"));
        }
        Ok(format!("in slot {slot}"))
    }

    fn chance(&self, value: &str) -> Result<String, String> {
        let chance = self.number(value, Measure::Chance)?;
        // Exactly, so that it is never rounded up.
        Ok(format!(
            "{}% arrive",
            (chance * Rational::from(100)).literal()
        ))
    }
}
