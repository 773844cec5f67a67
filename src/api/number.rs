//! Exact numbers, as the library hands them out.

use std::fmt;
use std::str::FromStr;

use super::{Error, ErrorKind};
use crate::model::Rational;

/// An exact fraction. It displays as `8/3`, or `80` if it is whole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Rational);

impl Number {
    pub(super) fn of(value: &Rational) -> Self {
        Self(value.clone())
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl From<u64> for Number {
    fn from(whole: u64) -> Self {
        Self(whole.into())
    }
}

/// Reads `3`, `0.25`, `1/4` or `2.5e-3`, exactly.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(value) => Ok(Self(value)),
            Err(error) => Err(Error::cannot(
                ErrorKind::InvalidArgument,
                "read a number",
                format!("`{text}` {error}"),
            )),
        }
    }
}
