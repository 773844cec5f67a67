//! Rates, capacities and deadlines, changed in the units that they are written in.

use super::draft::{Draft, Item, plain};
use super::{EditError, Entry};
use crate::config::fields::Errors;
use crate::config::quantity::{Measure, split_unit};
use crate::config::tree::{Content, Span, Value};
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
        _ if quantity == Quantity::Deadline => {
            let slot = slots_in_unit(&old, units)?;
            let slots = next_round(
                &(number(&old)? * &slot).floor(),
                *amount == Amount::Up,
                &Rational::ONE,
            );
            in_unit_of(&old, &(slots / slot).literal())
        }
        _ => in_unit_of(
            &old,
            &next_round(&number(&old)?, *amount == Amount::Up, &Rational::ZERO).literal(),
        ),
    };
    draft.set(item, quantity.key(), plain(&new));
    Ok((draft.finish()?.0, [old, new]))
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
        let new = in_unit_of(old, &(number(old)? * scale).literal());
        draft.set(item, "rate", plain(&new));
    }
    Ok(draft.finish()?.0)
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
        let new = in_unit_of(
            old,
            &(Rational::from(slots) / slots_in_unit(old, &network.units)?).literal(),
        );
        draft.set(item, "deadline", plain(&new));
    }
    Ok(draft.finish()?.0)
}

fn written<'d>(draft: &'d Draft, item: Item, quantity: Quantity) -> Result<&'d str, EditError> {
    draft
        .written(item, quantity.key())
        .ok_or_else(|| EditError::Missing(quantity.key().into()))
}

fn number(written: &str) -> Result<Rational, EditError> {
    let number = split_unit(written)
        .0
        .parse()
        .ok()
        .filter(Rational::is_positive);
    number.ok_or_else(|| EditError::Invalid(format!("`{written}` is not a positive number")))
}

/// `number`, followed by all that follows the number of `written`.
fn in_unit_of(written: &str, number: &str) -> String {
    format!("{number}{}", &written.trim()[split_unit(written).0.len()..])
}

fn slots_in_unit(written: &str, units: &Units) -> Result<Rational, EditError> {
    let one = Value {
        span: Span::default(),
        content: Content::Text(in_unit_of(written, "1").into()),
    };
    let slots = Errors::default().quantity(&one, "deadline", Measure::Duration, units);
    slots.ok_or_else(|| EditError::Invalid(format!("`{written}` is not a time")))
}

/// The next rung of the ladder 10, 11 ... 20, 22 ... 50, 55 ... 100, so that a step down undoes a
/// step up.
fn next_round(value: &Rational, up: bool, least_step: &Rational) -> Rational {
    let ten = Rational::from(10);
    let reaches = |bound: &Rational| if up { value >= bound } else { value > bound };
    let mut decade = Rational::ONE;
    while !reaches(&decade) && value.is_positive() {
        decade = decade / &ten;
    }
    while reaches(&(&decade * &ten)) {
        decade = decade * &ten;
    }
    let tenths = [5, 2]
        .into_iter()
        .find(|&rung| reaches(&(&decade * Rational::from(rung))))
        .unwrap_or(1);
    let step = (decade * Rational::ratio(tenths, 10)).max(least_step.clone());
    let rungs = value / &step;
    step * if up {
        rungs.floor() + Rational::ONE
    } else {
        rungs.ceil() - Rational::ONE
    }
}
