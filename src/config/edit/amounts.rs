//! Rates, capacities and deadlines, changed in the units that they are written in.

use super::draft::{Draft, Item, plain};
use super::entry::Entry;
use super::error::EditError;
use crate::config::quantity::{self, Measure, split_unit};
use crate::model::{FlowId, Network, Rational, Units};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Rate,
    Deadline,
    Capacity,
}

impl Quantity {
    /// As in the file.
    pub fn key(self) -> &'static str {
        match self {
            Self::Rate => "rate",
            Self::Deadline => "deadline",
            Self::Capacity => "capacity",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    /// The next round number above: 5 to 10% more, and at least a slot.
    Up,
    Down,
    /// As in the file. A bare number takes the unit that is written there.
    Typed(String),
}

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
}

/// The value as the file writes it, such as `2 Mbit/s`.
pub fn written_amount(text: &str, entry: &Entry, quantity: Quantity) -> Result<String, EditError> {
    let draft = Draft::new(text)?;
    written(&draft, draft.find(entry)?, quantity).map(String::from)
}

/// The new text, and the value before and after as it is written.
pub fn set_amount(
    text: &str,
    units: &Units,
    entry: &Entry,
    quantity: Quantity,
    amount: &Amount,
) -> Result<(String, [String; 2]), EditError> {
    let mut draft = Draft::new(text)?;
    let item = draft.find(entry)?;
    let old = written(&draft, item, quantity)?.to_owned();
    let new = match amount {
        Amount::Typed(typed) if typed.parse::<Rational>().is_ok() => in_unit_of(&old, typed.trim()),
        Amount::Typed(typed) => typed.trim().into(),
        Amount::Up => stepped(&old, quantity, Direction::Up, units)?,
        Amount::Down => stepped(&old, quantity, Direction::Down, units)?,
    };
    draft.set(item, quantity.key(), plain(&new));
    Ok((draft.finish()?, [old, new]))
}

/// Multiplies the rate of each enabled flow, exactly.
pub fn with_rates_scaled(
    text: &str,
    network: &Network,
    scale: &Rational,
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for flow in &network.flows {
        let item = draft.flow(&flow.name)?;
        let old = written(&draft, item, Quantity::Rate)?;
        let scaled = number(old)? * scale;
        let new = in_unit_of(old, &scaled.literal());
        draft.set(item, "rate", plain(&new));
    }
    draft.finish()
}

/// Gives flows these deadlines, in slots.
pub fn with_deadlines(
    text: &str,
    network: &Network,
    deadlines: &[(FlowId, u64)],
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for &(flow, slots) in deadlines {
        let item = draft.flow(&network.flows[flow].name)?;
        let old = written(&draft, item, Quantity::Deadline)?;
        let deadline = Rational::from(slots) / slots_in_unit(old, &network.units)?;
        let new = in_unit_of(old, &deadline.literal());
        draft.set(item, "deadline", plain(&new));
    }
    draft.finish()
}

fn written<'d>(draft: &'d Draft, item: Item, quantity: Quantity) -> Result<&'d str, EditError> {
    draft
        .written(item, quantity.key())
        .ok_or_else(|| EditError::Missing(quantity.key().into()))
}

/// The number of a written value, without its unit.
fn number(written: &str) -> Result<Rational, EditError> {
    let (digits, _) = split_unit(written);
    match digits.parse::<Rational>() {
        Ok(number) if number.is_positive() => Ok(number),
        _ => Err(EditError::Invalid(format!(
            "`{written}` is not a positive number"
        ))),
    }
}

/// `number`, followed by all that follows the number of `written`.
fn in_unit_of(written: &str, number: &str) -> String {
    let (old_number, _) = split_unit(written);
    let space_and_unit = &written.trim()[old_number.len()..];
    format!("{number}{space_and_unit}")
}

/// The slots in one of the unit that a time is written in.
fn slots_in_unit(written: &str, units: &Units) -> Result<Rational, EditError> {
    quantity::read(&in_unit_of(written, "1"), Measure::Duration, units)
        .map_err(|_| EditError::Invalid(format!("`{written}` is not a time")))
}

/// The next round value after `written`, in its unit. A deadline is round in whole slots.
fn stepped(
    written: &str,
    quantity: Quantity,
    direction: Direction,
    units: &Units,
) -> Result<String, EditError> {
    let next = if quantity == Quantity::Deadline {
        let unit = slots_in_unit(written, units)?;
        let slots = (number(written)? * &unit).floor();
        next_round(&slots, direction, Rational::ONE) / unit
    } else {
        next_round(&number(written)?, direction, Rational::ZERO)
    };
    Ok(in_unit_of(written, &next.literal()))
}

/// The next rung of the ladder 10, 11 ... 20, 22 ... 50, 55 ... 100, so that a step down undoes a
/// step up.
fn next_round(value: &Rational, direction: Direction, least_step: Rational) -> Rational {
    let step = rung_spacing(value, direction).max(least_step);
    let rungs = value / &step;
    let next_rung = match direction {
        Direction::Up => rungs.floor() + Rational::ONE,
        Direction::Down => rungs.ceil() - Rational::ONE,
    };
    step * next_rung
}

/// How far apart the rungs are, just above or just below `value`.
fn rung_spacing(value: &Rational, direction: Direction) -> Rational {
    let reaches = |bound: &Rational| match direction {
        Direction::Up => value >= bound,
        Direction::Down => value > bound,
    };
    let ten = Rational::from(10);
    let mut decade = Rational::ONE;
    while !reaches(&decade) && value.is_positive() {
        decade = decade / &ten;
    }
    while reaches(&(&decade * &ten)) {
        decade = decade * &ten;
    }
    // The spacing widens at 2 and at 5 times the decade, to a tenth of that.
    for multiple in [5, 2] {
        let start = &decade * Rational::from(multiple);
        if reaches(&start) {
            return start / ten;
        }
    }
    decade / ten
}
