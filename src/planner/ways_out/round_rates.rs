//! Lower rates that a person would write: round in the units of the file.

use crate::model::{FlowId, Network, Offset, Rational, Service, Units, limits};
use crate::planner::ladder::rounded_up;

const DIGITS: u32 = 2;

/// What is round for one flow.
pub enum Rounding {
    /// The rate, in a unit of so many packets a slot.
    Rate { unit: Rational },
    /// The period, in a unit of so many slots.
    Period { batch: Rational, unit: Rational },
    /// Under cells, the period in whole slots. That of a timed flow divides the `cycle` of the
    /// other timed flows or is a multiple of it, so that they still share a short frame.
    Slots { batch: Rational, cycle: Option<u64> },
}

impl Rounding {
    pub fn of(network: &Network, id: FlowId) -> Self {
        let flow = &network.flows[id];
        let batch = flow.source.batch_size();
        if network.service == Service::Cells {
            let cycle = match flow.cells.offset {
                Offset::AnyMoment => None,
                _ => cycle_of_others(network, id),
            };
            return Self::Slots { batch, cycle };
        }
        match flow.source.period() {
            Some(period) => Self::Period {
                batch,
                unit: unit_for(&period, time_units(&network.units)),
            },
            None => Self::Rate {
                unit: unit_for(&flow.source.rate, rate_units(&network.units)),
            },
        }
    }

    /// The round rate at or just under a positive one, unless its period would be too long to load.
    pub fn down(&self, rate: &Rational) -> Rational {
        match self {
            Self::Rate { unit } => (rate / unit).floor_to_digits(DIGITS as i32) * unit,
            Self::Period { batch, unit } => {
                batch / ((batch / rate / unit).ceil_to_digits(DIGITS as i32) * unit)
            }
            Self::Slots { batch, cycle } => {
                let least = (batch / rate).ceil_u64().clamp(1, limits::DEADLINE);
                let slots = match *cycle {
                    Some(cycle) => (least..cycle)
                        .find(|&slots| cycle.is_multiple_of(slots))
                        .unwrap_or(least.next_multiple_of(cycle)),
                    None => rounded_up(least, DIGITS),
                };
                batch / Rational::from(slots.min(limits::DEADLINE))
            }
        }
    }
}

/// A bit a second, a packet a second and a packet a slot, as far as the file has them.
fn rate_units(units: &Units) -> Vec<Rational> {
    let mut known = Vec::new();
    if let Some(slot) = &units.slot {
        known.extend(units.packet.as_ref().map(|packet| slot / packet));
        known.push(slot.clone());
    }
    known.push(Rational::ONE);
    known
}

/// A second, if the file has it, and a slot.
fn time_units(units: &Units) -> Vec<Rational> {
    let second = units.slot.as_ref().map(|slot| Rational::ONE / slot);
    second.into_iter().chain([Rational::ONE]).collect()
}

/// The file may have the value in any unit in which it is a decimal. This is the first of those
/// whose round numbers are decimals in them all.
fn unit_for(value: &Rational, mut units: Vec<Rational>) -> Rational {
    let is_decimal = |number: Rational| !number.literal().contains('/');
    units.retain(|unit| is_decimal(value / unit));
    let suits_all = |unit: &&Rational| units.iter().all(|other| is_decimal(*unit / other));
    let chosen = units.iter().find(suits_all).or(units.first());
    chosen.cloned().unwrap_or(Rational::ONE)
}

/// The slots after which all other timed flows repeat, if there are any and a frame can be so long.
fn cycle_of_others(network: &Network, flow: FlowId) -> Option<u64> {
    let mut cycle = None;
    for id in network.flow_ids().filter(|&id| id != flow) {
        let other = &network.flows[id];
        if other.cells.offset == Offset::AnyMoment {
            continue;
        }
        let so_far = Rational::from(cycle.unwrap_or(1));
        let repeats = Rational::from(
            (&so_far / other.source.batch_period())
                .denominator()
                .clone(),
        );
        let longer = (so_far * repeats).ceil_u64();
        if longer > network.frame.longest() as u64 {
            return None;
        }
        cycle = Some(longer);
    }
    cycle
}
