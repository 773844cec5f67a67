//! The numbers of flows and links, changed in the units that they are written in.

use super::chances;
use super::draft::{Draft, Item, default_of, plain};
use super::entry::Entry;
use super::error::EditError;
use super::ladder::{Direction, next_round};
use crate::config::load::load;
use crate::config::quantity::{self, Measure, split_unit};
use crate::config::write::amounts::duration;
use crate::model::{FlowId, Network, Rational, Units};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// That of a periodic flow is read and changed through its period.
    Rate,
    /// Typed for a flow that has a rate, it takes the rate's place.
    Period,
    Deadline,
    Capacity,
    /// Of a flow, under cells.
    Reliability,
    /// Of a link.
    Pdr,
}

impl Quantity {
    /// As in the file.
    pub fn key(self) -> &'static str {
        match self {
            Self::Rate => "rate",
            Self::Period => "period",
            Self::Deadline => "deadline",
            Self::Capacity => "capacity",
            Self::Reliability => "reliability",
            Self::Pdr => "pdr",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    /// The next round number above: 5 to 10% more, and at least a slot. For a reliability it is
    /// about half the losses, and for a pdr 0.05 more.
    Up,
    Down,
    /// As in the file, where a bare number counts slots and packets.
    Typed(String),
}

/// The new text, and the change in words, such as `rate 2 Mbit/s → 3 Mbit/s`.
pub fn set_amount(
    text: &str,
    units: &Units,
    entry: &Entry,
    quantity: Quantity,
    amount: &Amount,
) -> Result<(String, String), EditError> {
    let mut draft = Draft::new(text)?;
    let item = draft.find(entry)?;
    let old_kind = held_as(&draft, item, quantity);
    let old = written(&draft, item, old_kind)?;
    // A rate rises as its period falls.
    let [up, down] = if old_kind == quantity {
        [Direction::Up, Direction::Down]
    } else {
        [Direction::Down, Direction::Up]
    };
    let (new_kind, new) = match amount {
        Amount::Up => (old_kind, stepped(&old, old_kind, up, units)?),
        Amount::Down => (old_kind, stepped(&old, old_kind, down, units)?),
        Amount::Typed(typed) => as_typed(&draft, item, quantity, typed.trim(), units)?,
    };
    if old_kind == Quantity::Rate && new_kind == Quantity::Period {
        set_first_period(&mut draft, item, &new);
    } else {
        draft.set(item, new_kind.key(), plain(&new));
    }
    let change = if new_kind == old_kind {
        format!("{} {old} → {new}", old_kind.key())
    } else {
        format!("{} {old} → {} {new}", old_kind.key(), new_kind.key())
    };
    Ok((draft.finish()?, change))
}

/// The key to set for a typed value, and its text. Where a rate or a period is asked for, a unit
/// tells which was given, and a periodic flow stays periodic.
fn as_typed(
    draft: &Draft,
    item: Item,
    asked: Quantity,
    typed: &str,
    units: &Units,
) -> Result<(Quantity, String), EditError> {
    let held_as = held_as(draft, item, asked);
    let old = &written(draft, item, held_as)?;
    let given = match asked {
        Quantity::Rate if is_time(typed) => Quantity::Period,
        Quantity::Period if is_rate(typed) => Quantity::Rate,
        _ => asked,
    };
    if given == Quantity::Rate && held_as == Quantity::Period {
        let packets = draft.written(item, "packets").unwrap_or("1");
        let slots = read(packets, Measure::Batch, units)? / read(typed, Measure::Rate, units)?;
        let period = slots / slots_in_unit(old, units)?;
        return Ok((held_as, in_unit_of(old, &period.literal())));
    }
    Ok((given, typed.into()))
}

/// Replaces the `rate` of these flows by the `period` of single packets at that rate. A flow that
/// has a period already stays as it is.
pub fn as_packets<'n>(
    text: &str,
    flows: impl IntoIterator<Item = &'n str>,
) -> Result<String, EditError> {
    let units = load(text, "")?.units;
    let mut draft = Draft::new(text)?;
    for name in flows {
        let item = draft.flow(name)?;
        if let Some(rate) = draft.written(item, "rate") {
            let period = Rational::ONE / read(rate, Measure::Rate, &units)?;
            set_first_period(&mut draft, item, &duration(&period, &units));
        }
    }
    draft.finish()
}

/// For a flow that has had a rate.
fn set_first_period(draft: &mut Draft, item: Item, period: &str) {
    draft.set(item, "period", plain(period));
    // The rate was written over a merge's batches, which must not come back with the period.
    if draft.written(item, "packets").is_some() {
        draft.set(item, "packets", "1".into());
    }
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
        let old = &written(&draft, item, Quantity::Deadline)?;
        let deadline = Rational::from(slots) / slots_in_unit(old, &network.units)?;
        let new = in_unit_of(old, &deadline.literal());
        draft.set(item, "deadline", plain(&new));
    }
    draft.finish()
}

/// Gives flows these periods, in slots. A flow that had a rate then has single packets.
pub fn with_periods(
    text: &str,
    network: &Network,
    periods: &[(FlowId, u64)],
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for &(flow, slots) in periods {
        let item = draft.flow(&network.flows[flow].name)?;
        let slots = Rational::from(slots);
        if let Some(old) = draft.written(item, "period") {
            let period = slots / slots_in_unit(old, &network.units)?;
            let new = in_unit_of(old, &period.literal());
            draft.set(item, "period", plain(&new));
        } else {
            set_first_period(&mut draft, item, &duration(&slots, &network.units));
        }
    }
    draft.finish()
}

/// Gives flows these reliabilities.
pub fn with_reliabilities(
    text: &str,
    network: &Network,
    reliabilities: &[(FlowId, Rational)],
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for (flow, reliability) in reliabilities {
        let item = draft.flow(&network.flows[*flow].name)?;
        let old = written(&draft, item, Quantity::Reliability)?;
        draft.set(item, "reliability", chances::in_style_of(&old, reliability));
    }
    draft.finish()
}

/// A flow has a rate or a period, and either stands for the other.
pub(super) fn held_as(draft: &Draft, item: Item, asked: Quantity) -> Quantity {
    match asked {
        Quantity::Rate if draft.written(item, "period").is_some() => Quantity::Period,
        Quantity::Period if draft.written(item, "rate").is_some() => Quantity::Rate,
        _ => asked,
    }
}

/// Such as `20 ms` or `4 slots`, but not a bare number.
pub fn is_time(text: &str) -> bool {
    has_unit_of(text, Measure::Duration)
}

/// Such as `2 Mbit/s`, but not a bare number.
pub fn is_rate(text: &str) -> bool {
    has_unit_of(text, Measure::Rate)
}

fn has_unit_of(text: &str, measure: Measure) -> bool {
    // Any units will do, so that a file which lacks them is told so by the loader.
    let any_units = Units {
        slot: Some(Rational::ONE),
        packet: Some(Rational::ONE),
    };
    let (_, unit) = split_unit(text);
    !unit.is_empty() && quantity::read(&format!("1 {unit}"), measure, &any_units).is_ok()
}

fn read(text: &str, measure: Measure, units: &Units) -> Result<Rational, EditError> {
    quantity::read(text, measure, units)
        .map_err(|(problem, help)| EditError::Invalid(format!("`{text}` {problem}: {help}")))
}

pub(super) fn written(draft: &Draft, item: Item, quantity: Quantity) -> Result<String, EditError> {
    let key = quantity.key();
    match draft.written(item, key) {
        Some(value) => Ok(value.into()),
        None => default_of(key).ok_or_else(|| EditError::Missing(key.into())),
    }
}

/// The number of a written value, without its unit.
pub(super) fn number(written: &str) -> Result<Rational, EditError> {
    let (digits, _) = split_unit(written);
    match digits.parse::<Rational>() {
        Ok(number) if number.is_positive() => Ok(number),
        _ => Err(EditError::Invalid(format!(
            "`{written}` is not a positive number"
        ))),
    }
}

/// `number`, followed by all that follows the number of `written`.
pub(super) fn in_unit_of(written: &str, number: &str) -> String {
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
    if matches!(quantity, Quantity::Reliability | Quantity::Pdr) {
        let chance = read(written, Measure::Chance, units)?;
        let next = match quantity {
            Quantity::Pdr => chances::next_pdr(&chance, direction),
            _ => chances::next_reliability(&chance, direction),
        };
        return Ok(chances::in_style_of(written, &next));
    }
    let next = if quantity == Quantity::Deadline {
        let unit = slots_in_unit(written, units)?;
        let slots = (number(written)? * &unit).floor();
        next_round(&slots, direction, Rational::ONE) / unit
    } else {
        next_round(&number(written)?, direction, Rational::ZERO)
    };
    Ok(in_unit_of(written, &next.literal()))
}
