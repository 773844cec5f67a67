//! Exact numbers of any size.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::str::FromStr;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::limits;

/// An exact fraction that cannot overflow. It displays as `8/3`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(RBig);

/// Why a text is not a usable number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("is not a number")]
    Malformed,
    #[error("is not finite")]
    NotFinite,
    #[error("has more than {0} digits")]
    TooLong(usize),
    #[error("has an exponent beyond ±{}", limits::EXPONENT)]
    Exponent,
}

impl Rational {
    pub const ZERO: Self = Self(RBig::ZERO);
    pub const ONE: Self = Self(RBig::ONE);

    /// `numerator / denominator`, where the caller knows that the denominator is not zero.
    pub fn ratio(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Self {
        numerator.into() / denominator.into()
    }

    /// Reads `3`, `0.25`, `1/4` or `2.5e-3`, with at most `max_digits` digits on each side of the
    /// `/`.
    pub fn parse(text: &str, max_digits: usize) -> Result<Self, NumberError> {
        let Some((numerator, denominator)) = text.split_once('/') else {
            return parse_decimal(text.trim(), max_digits);
        };
        let numerator = parse_decimal(numerator.trim(), max_digits)?;
        let denominator = parse_decimal(denominator.trim(), max_digits)?;
        if denominator.is_zero() {
            return Err(NumberError::NotFinite);
        }
        Ok(numerator / denominator)
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Self> {
        RBig::try_from(value).ok().map(Self)
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        const EXACT_IN_F64: u64 = 1 << 53;
        match (
            i64::try_from(self.numerator()),
            u64::try_from(self.denominator()),
        ) {
            (Ok(numerator), Ok(denominator))
                if numerator.unsigned_abs().max(denominator) < EXACT_IN_F64 =>
            {
                numerator as f64 / denominator as f64
            }
            _ => self.0.to_f64().value(),
        }
    }

    /// The value, if it is a whole number that fits.
    pub fn to_u64(&self) -> Option<u64> {
        if !self.is_integer() {
            return None;
        }
        u64::try_from(self.numerator()).ok()
    }

    /// The value rounded down, and clamped to the range of `u64`.
    pub fn floor_u64(&self) -> u64 {
        if self.is_positive() {
            self.floor().to_u64().unwrap_or(u64::MAX)
        } else {
            0
        }
    }

    /// The value rounded up, and clamped to the range of `u64`.
    pub fn ceil_u64(&self) -> u64 {
        self.ceil().floor_u64()
    }

    pub fn numerator(&self) -> &IBig {
        self.0.numerator()
    }

    pub fn denominator(&self) -> &UBig {
        self.0.denominator()
    }

    /// The least number that makes all these values whole, when they are multiplied by it.
    pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Self>) -> UBig {
        let mut common = UBig::ONE;
        for value in values {
            let denominator = value.denominator();
            common = denominator / (&common).gcd(denominator) * common;
        }
        common
    }

    /// The value times `common`, which must be a multiple of its denominator.
    pub fn in_parts_of(&self, common: &UBig) -> IBig {
        self.numerator() * (common / self.denominator())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn is_positive(&self) -> bool {
        *self.numerator() > IBig::ZERO
    }

    pub fn is_negative(&self) -> bool {
        *self.numerator() < IBig::ZERO
    }

    pub fn is_integer(&self) -> bool {
        self.denominator().is_one()
    }

    pub fn floor(&self) -> Self {
        self.0.floor().into()
    }

    pub fn ceil(&self) -> Self {
        self.0.ceil().into()
    }

    /// A positive value rounded down to this many significant decimal digits.
    pub fn floor_to_digits(&self, digits: i32) -> Self {
        let unit = self.last_digit(digits);
        (self / &unit).floor() * unit
    }

    /// A positive value rounded up to this many significant decimal digits.
    pub fn ceil_to_digits(&self, digits: i32) -> Self {
        let unit = self.last_digit(digits);
        (self / &unit).ceil() * unit
    }

    /// What the last of so many significant digits is worth.
    fn last_digit(&self, digits: i32) -> Self {
        let logarithm = libm::log10(self.to_f64().abs());
        let mut magnitude = logarithm.floor().clamp(-400.0, 400.0) as i32;
        // A value just under a power of ten rounds up to it as a float.
        if *self < power_of_ten(magnitude) {
            magnitude -= 1;
        }
        power_of_ten(magnitude + 1 - digits)
    }

    /// The exact value as a person would type it: a decimal where one ends, and otherwise a
    /// fraction.
    pub fn literal(&self) -> String {
        if self.is_integer() {
            return self.to_string();
        }
        for places in 1..=limits::DIGITS / 2 {
            let scaled = self * power_of_ten(places as i32);
            if scaled.is_integer() {
                let sign = if self.is_negative() { "-" } else { "" };
                let digits = scaled.to_string();
                let digits = format!("{:0>1$}", digits.trim_start_matches('-'), places + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places);
                return format!("{sign}{whole}.{fraction}");
            }
        }
        self.to_string()
    }

    /// About four significant digits, for tables and messages.
    pub fn rounded(&self) -> String {
        super::digits::rounded(self.to_f64())
    }
}

fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 {
        Rational::ONE / power
    } else {
        power
    }
}

fn parse_decimal(text: &str, max_digits: usize) -> Result<Rational, NumberError> {
    if text.len() <= max_digits
        && let Ok(whole) = text.parse::<u64>()
    {
        return Ok(whole.into());
    }
    let unsigned = without_sign(text);
    let word = unsigned.trim_start_matches('.');
    if ["inf", "infinity", "nan"]
        .iter()
        .any(|name| word.eq_ignore_ascii_case(name))
    {
        return Err(NumberError::NotFinite);
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(without_sign(exponent)) {
        return Err(NumberError::Malformed);
    }
    if digits.len() > max_digits {
        return Err(NumberError::TooLong(max_digits));
    }
    let exponent: i32 = exponent.parse().map_err(|_| NumberError::Exponent)?;
    if exponent.unsigned_abs() > limits::EXPONENT {
        return Err(NumberError::Exponent);
    }
    let digits: UBig = digits.parse().map_err(|_| NumberError::Malformed)?;
    let value = Rational::from(digits) * power_of_ten(exponent - fraction.len() as i32);
    Ok(if text.starts_with('-') { -value } else { value })
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl FromStr for Rational {
    type Err = NumberError;
    fn from_str(text: &str) -> Result<Self, NumberError> {
        Self::parse(text, limits::DIGITS)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The JSON form: `{"value": 2.6666666666666665, "exact": "8/3"}`.
impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Rational", 2)?;
        match self.to_u64() {
            Some(whole) => fields.serialize_field("value", &whole)?,
            None => fields.serialize_field("value", &self.to_f64())?,
        }
        fields.serialize_field("exact", &self.to_string())?;
        fields.end()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            fn from(value: $integer) -> Self {
                Self(RBig::from(value))
            }
        }
    )*};
}
from_integers!(i32, i64, u32, u64, usize, IBig, UBig);

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        operators!(@one $name $method, Rational, Rational);
        operators!(@one $name $method, Rational, &Rational);
        operators!(@one $name $method, &Rational, Rational);
        operators!(@one $name $method, &Rational, &Rational);
    )*};
    (@one $name:ident $method:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Rational;
            fn $method(self, other: $right) -> Rational {
                Rational($name::$method(&self.0, &other.0))
            }
        }
    };
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign<&Self> for Rational {
    fn add_assign(&mut self, other: &Self) {
        self.0 += &other.0;
    }
}

impl SubAssign<&Self> for Rational {
    fn sub_assign(&mut self, other: &Self) {
        self.0 -= &other.0;
    }
}

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<T: std::borrow::Borrow<Self>> Sum<T> for Rational {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term.borrow())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact() {
        for (text, numerator, denominator) in [
            ("0.1", 1, 10),
            ("1/4", 1, 4),
            ("2.5e-3", 1, 400),
            ("010", 10, 1),
            ("-.5", -1, 2),
        ] {
            assert_eq!(
                text.parse(),
                Ok(Rational::ratio(numerator, denominator)),
                "{text}"
            );
        }
    }

    #[test]
    fn what_is_no_number_is_refused() {
        use NumberError::*;
        let cases = [
            ("", Malformed),
            ("1,5", Malformed),
            ("1e", Malformed),
            ("0x10", Malformed),
            (".inf", NotFinite),
        ];
        for (text, error) in cases
            .into_iter()
            .chain([("1/0", NotFinite), ("1e99999999999", Exponent)])
        {
            assert_eq!(text.parse::<Rational>(), Err(error), "{text}");
        }
    }

    #[test]
    fn literals_keep_the_value() {
        assert_eq!(Rational::ratio(1, 400).literal(), "0.0025");
        assert_eq!(Rational::ratio(-5, 2).literal(), "-2.5");
        assert_eq!(Rational::ratio(8, 3).literal(), "8/3");
        assert_eq!(Rational::ratio(8, 3).floor_to_digits(3).literal(), "2.66");
        assert_eq!(
            (Rational::ONE - power_of_ten(-30))
                .floor_to_digits(1)
                .literal(),
            "0.9"
        );
        assert_eq!(Rational::ratio(8, 300).ceil_to_digits(2).literal(), "0.027");
    }
}
