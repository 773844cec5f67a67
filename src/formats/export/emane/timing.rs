//! A slot and a packet, as EMANE measures them.

use crate::formats::export::error::ExportError;
use crate::model::{Network, Rational, Units};

const MICROSECONDS_A_SECOND: u32 = 1_000_000;
const BITS_A_BYTE: u32 = 8;
/// In microseconds. EMANE drops what ends in the next slot, and light takes this long for 10 km.
const USUAL_OVERHEAD: u32 = 34;
const METRES_A_MICROSECOND: u32 = 299;

pub struct Timing {
    /// Whole microseconds, as is the overhead, which is less.
    pub slot: Rational,
    pub overhead: Rational,
    pub packet_bytes: Rational,
}

impl Timing {
    /// Adds what it assumes to `notes`.
    pub fn new(network: &Network, notes: &mut Vec<String>) -> Result<Self, ExportError> {
        let units = &network.units;
        if units.slot.is_none() {
            notes.push("The file has no `slot`, so a slot is taken as 1 ms.".into());
        }
        if units.packet.is_none() {
            notes.push("The file has no `packet`, so a packet is taken as 1500 B.".into());
        }
        let seconds = units.slot.clone().unwrap_or_else(Units::usual_slot);
        let packet_bits = units.packet.clone().unwrap_or_else(Units::usual_packet);

        let exact = seconds * Rational::from(MICROSECONDS_A_SECOND);
        // A shorter slot that carries as many packets keeps every deadline.
        let slot = exact.floor();
        if slot != exact && slot.is_positive() {
            notes.push(format!(
                "The slot is rounded down to {slot} us, and the data rates are raised to match."
            ));
        }
        let overhead = overhead(network, notes);
        if slot <= overhead {
            return Err(ExportError::new(format!(
                "EMANE counts whole microseconds, and a slot of {slot} us has none left after an \
                 overhead of {overhead} us: write a longer `slot`, or a shorter `guard`"
            )));
        }
        Ok(Self {
            slot,
            overhead,
            packet_bytes: packet_bits / Rational::from(BITS_A_BYTE),
        })
    }

    /// A whole data rate, in bit/s, at which a slot holds so many whole bytes. It aims half a byte
    /// over, since EMANE truncates a floating-point product.
    pub fn data_rate(&self, bytes: &Rational) -> Rational {
        let bits = (bytes + Rational::ratio(1, 2)) * Rational::from(BITS_A_BYTE);
        (bits * Rational::from(MICROSECONDS_A_SECOND) / (&self.slot - &self.overhead)).ceil()
    }
}

fn overhead(network: &Network, notes: &mut Vec<String>) -> Rational {
    let Some(guard) = &network.guard else {
        notes.push(format!(
            "The file has no `guard`, so `slotoverhead` is taken as {USUAL_OVERHEAD} us, which \
             covers links of up to 10 km."
        ));
        return USUAL_OVERHEAD.into();
    };
    let overhead = (guard * Rational::from(MICROSECONDS_A_SECOND)).ceil();
    if overhead.is_zero() {
        notes.push(
            "With a `guard` of 0, EMANE drops a full slot between nodes that are 150 m apart or \
             more. 34 us covers 10 km."
                .into(),
        );
    } else if overhead < USUAL_OVERHEAD.into() {
        let metres = &overhead * Rational::from(METRES_A_MICROSECOND);
        notes.push(format!(
            "The `guard` covers links of up to {metres} m. On a longer one EMANE drops a full slot."
        ));
    }
    overhead
}
