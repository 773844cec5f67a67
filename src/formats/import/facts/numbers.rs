//! The values of a link's measures.

use crate::config::{shortened, split_unit};
use crate::formats::error::{ReadError, Result};

/// One that is not negative. `what` names it in the error.
pub fn number(value: &str, what: &str) -> Result<f32> {
    match value.parse::<f32>() {
        Ok(number) if number >= 0.0 => Ok(number),
        _ => Err(ReadError::new(format!(
            "`{}` is not {what}: write a number such as 0.9 or 1",
            shortened(value)
        ))),
    }
}

/// A number, a percentage, or a part of a whole such as `45/70`.
pub fn share(value: &str) -> Result<f32> {
    let what = "a quality";
    if value.ends_with('%') {
        return percent(value, what);
    }
    if let Some((part, whole)) = value.split_once('/')
        && let (Ok(part), Ok(whole)) = (number(part, what), number(whole, what))
        && part <= whole
        && whole > 0.0
    {
        return Ok(part / whole);
    }
    number(value, what)
}

/// As a share of 1, with its `%` or without.
pub fn percent(value: &str, what: &str) -> Result<f32> {
    Ok(number(value.trim_end_matches('%').trim_end(), what)? / 100.0)
}

/// In dB or dBm, with the unit or without.
pub fn decibels(value: &str) -> Result<f32> {
    // Word processors and some spreadsheets write a true minus sign.
    let plain = value.to_ascii_lowercase().replace(['−', '–'], "-");
    let figure = plain.trim_end_matches("dbm").trim_end_matches("db");
    match figure.trim_end().parse::<f32>() {
        Ok(level) if !level.is_nan() => Ok(level),
        _ => Err(ReadError::new(format!(
            "`{}` is not in decibels: write a number such as -70",
            shortened(value)
        ))),
    }
}

/// A received level or a gain. A positive one is on some vendor's own scale, or an antenna's.
pub fn negative_decibels(value: &str) -> Result<f32> {
    let level = decibels(value)?;
    if level > 0.0 {
        return Err(ReadError::new(format!(
            "`{}` is above 0, which no signal in dBm or gain of a path is",
            shortened(value)
        )));
    }
    Ok(level)
}

/// For measurements where 0 stands for one that was not taken.
pub fn unless_zero(measured: f32) -> Option<f32> {
    if measured == 0.0 {
        None
    } else {
        Some(measured)
    }
}

pub fn is_infinite(value: &str) -> bool {
    value.parse::<f64>().is_ok_and(f64::is_infinite)
}

/// With a unit or without.
pub fn is_zero(value: &str) -> bool {
    let (figure, _) = split_unit(value);
    figure.trim().parse::<f64>() == Ok(0.0)
}
