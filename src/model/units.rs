//! Real time and size, for files that say how long a slot is and how large a packet.

use super::Rational;
use super::text::{count, rounded};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Units {
    /// Seconds in a slot.
    pub slot: Option<Rational>,
    /// Bits in a packet.
    pub packet: Option<Rational>,
}

impl Units {
    /// 1 ms, for where real time is needed and the user gives none.
    pub fn usual_slot() -> Rational {
        Rational::ratio(1, 1000)
    }

    /// 1,500 bytes, for where a real size is needed and the user gives none.
    pub fn usual_packet() -> Rational {
        Rational::from(12_000)
    }

    /// Slots as time, such as `40 ms`, if the file says how long one is.
    pub fn time(&self, slots: u64) -> Option<String> {
        self.time_of(&slots.into())
    }

    /// As [`Self::time`], where the slots need not be whole.
    pub fn time_of(&self, slots: &Rational) -> Option<String> {
        let seconds = self.slot.as_ref()? * slots;
        let milliseconds = seconds.to_f64() * 1e3;
        if milliseconds >= 1e4 {
            return Some(format!("{} s", rounded(milliseconds / 1e3)));
        }
        Some(format!("{} ms", rounded(milliseconds)))
    }

    /// Packets a slot as a bit rate, such as `2 Mbit/s`, if the file gives both units.
    pub fn bit_rate(&self, rate: &Rational) -> Option<String> {
        let bits = (rate * self.packet.as_ref()? / self.slot.as_ref()?).to_f64();
        for (scale, prefix) in [(1e9, "G"), (1e6, "M"), (1e3, "k")] {
            if bits >= scale {
                return Some(format!("{} {prefix}bit/s", rounded(bits / scale)));
            }
        }
        Some(format!("{} bit/s", rounded(bits)))
    }

    /// For a sentence: `20 slots`, or `20 slots (40 ms)`.
    pub fn slots_in_words(&self, slots: u64) -> String {
        match self.time(slots) {
            Some(time) => format!("{} ({time})", count(slots, "slot")),
            None => count(slots, "slot"),
        }
    }

    /// For a table: `40 ms`, or else the bare number of slots.
    pub fn show_slots(&self, slots: u64) -> String {
        self.time(slots).unwrap_or_else(|| slots.to_string())
    }

    /// For a table: `2 Mbit/s`, or else the bare packets a slot.
    pub fn show_rate(&self, rate: &Rational) -> String {
        self.bit_rate(rate).unwrap_or_else(|| rate.rounded())
    }
}
