//! A reader for each kind of value. Each notes an error where the value is of another kind.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::errors::Errors;
use super::fields::Fields;
use crate::config::hints::shortened;
use crate::config::quantity::{self, Measure};
use crate::config::yaml::Value;
use crate::model::{Rational, Units, limits};

impl Errors {
    /// A scalar that is not empty. `what` names it in errors.
    pub fn text<'t>(&mut self, value: &'t Value<'t>, what: &str) -> Option<&'t str> {
        match value.text() {
            Some(text) if !text.is_empty() => return Some(text),
            None if !value.is_empty() => self.add(
                value.span,
                format!("{what} must be a single value"),
                "put it in quotes if the brackets belong to it",
            ),
            _ => self.add(value.span, format!("{what} is empty"), "give it a value"),
        }
        None
    }

    /// A key that is missing, or has nothing after it, is an empty list.
    pub fn list<'t>(
        &mut self,
        value: Option<&'t Value<'t>>,
        key: &str,
        most: usize,
    ) -> &'t [Value<'t>] {
        let Some(value) = value else {
            return &[];
        };
        if value.is_empty() {
            return &[];
        }
        let Some(items) = value.list() else {
            self.add(
                value.span,
                format!("`{key}` must be a list"),
                "start each entry with `- `, or write `[a, b]`",
            );
            return &[];
        };
        if let Some(excess) = items.get(most) {
            self.over_limit(excess.span, format!("`{key}` has more than {most} entries"));
            return &[];
        }
        items
    }

    /// True or false, and `default` where the key is missing.
    pub fn switch(&mut self, fields: &Fields, key: &str, default: bool) -> bool {
        let Some(value) = fields.get(key) else {
            return default;
        };
        let word = value.text().unwrap_or_default().to_ascii_lowercase();
        match word.as_str() {
            "true" | "yes" | "on" => true,
            "false" | "no" | "off" => false,
            _ => {
                self.add(
                    value.span,
                    format!("`{key}` must be true or false"),
                    format!("write `{key}: {}`", !default),
                );
                default
            }
        }
    }

    /// One of a few words, and the default where the key is missing. The error of `T::from_str` is
    /// the mend.
    pub fn choice<T>(&mut self, fields: &Fields, key: &str) -> T
    where
        T: Default + FromStr<Err = &'static str>,
    {
        let Some(value) = fields.get(key) else {
            return T::default();
        };
        let Some(text) = self.text(value, &format!("`{key}`")) else {
            return T::default();
        };
        match text.parse() {
            Ok(choice) => choice,
            Err(help) => {
                let message = format!("unknown {key} `{}`", shortened(text));
                self.add(value.span, message, help);
                T::default()
            }
        }
    }

    /// A whole number within `range`. `10.0` is one.
    pub fn integer(&mut self, value: &Value, key: &str, range: RangeInclusive<i64>) -> Option<i64> {
        if let Some(number) = number(value)
            && number.is_integer()
            && let Ok(integer) = i64::try_from(number.numerator())
            && range.contains(&integer)
        {
            return Some(integer);
        }
        let written = shortened(value.text().unwrap_or("this"));
        let least = range.start();
        let most = range.end();
        self.add(
            value.span,
            format!("`{key}` cannot be `{written}`"),
            format!("write a whole number from {least} to {most}"),
        );
        None
    }

    /// A whole number within `range`, if the map has the key.
    pub fn optional_integer(
        &mut self,
        fields: &Fields,
        key: &str,
        range: RangeInclusive<i64>,
    ) -> Option<i64> {
        self.integer(fields.get(key)?, key, range)
    }

    /// A positive number with any unit, in the terms of its measure.
    pub fn quantity(
        &mut self,
        value: &Value,
        key: &str,
        measure: Measure,
        units: &Units,
    ) -> Option<Rational> {
        let text = self.text(value, &format!("`{key}`"))?;
        match quantity::read(text, measure, units) {
            Ok(quantity) => Some(quantity),
            Err((problem, help)) => {
                let message = format!("{key} `{}` {problem}", shortened(text));
                self.add(value.span, message, help);
                None
            }
        }
    }

    /// A quantity, if the map has the key. After an error it is 1, so that the key does not also
    /// count as missing.
    pub fn optional_quantity(
        &mut self,
        fields: &Fields,
        key: &str,
        measure: Measure,
        units: &Units,
    ) -> Option<Rational> {
        let quantity = self.quantity(fields.get(key)?, key, measure, units);
        Some(quantity.unwrap_or(Rational::ONE))
    }

    /// Rounded down to whole slots, which is the safe side.
    pub fn deadline(&mut self, value: &Value, units: &Units) -> Option<u64> {
        let exact = self.quantity(value, "deadline", Measure::Duration, units)?;
        let slots = exact.floor_u64();
        if slots == 0 {
            self.add(
                value.span,
                "this deadline is shorter than one slot",
                "a packet needs a slot for each hop",
            );
            return None;
        }
        if slots > limits::DEADLINE {
            self.add(
                value.span,
                "this deadline is too long",
                format!("the limit is {} slots", limits::DEADLINE),
            );
            return None;
        }
        Some(slots)
    }
}

/// The value as a number without a unit, if it is one.
pub fn number(value: &Value) -> Option<Rational> {
    value.text()?.parse().ok()
}
