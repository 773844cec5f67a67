//! Exact numbers, as the library hands them out.

use std::fmt;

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
