//! Numbers, as the library takes them in.

use super::Number;
use crate::config;

/// A value as a network file would have it: an integer, a [`Number`], a float, or text such as
/// `"1/4"`, `"40 ms"` or `"2 Mbit/s"`. It is checked where it is used.
///
/// A float stands for the decimal that it prints as, so `0.1` is exactly one tenth.
#[derive(Clone, Debug)]
pub struct Quantity(pub(super) String);

impl Quantity {
    pub(super) fn to_yaml(&self) -> String {
        config::scalar(&self.0)
    }
}

macro_rules! from_displayed {
    ($($source:ty),*) => {$(
        impl From<$source> for Quantity {
            fn from(value: $source) -> Self {
                Self(value.to_string())
            }
        }
    )*};
}

from_displayed!(i32, i64, u32, u64, usize, &str, String, Number, &Number);

impl From<f64> for Quantity {
    fn from(value: f64) -> Self {
        // Unlike `Display`, this gives a very large or small float an exponent, and so few digits.
        Self(format!("{value:?}"))
    }
}
