//! Common denominators, which let a search count in whole numbers.

use dashu_base::Gcd;
use dashu_int::UBig;

use crate::model::Rational;

/// The least common denominator, if it is at most 2 to the power of `bits`. The limit keeps the
/// cost linear in the number of values.
pub fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
    bits: usize,
) -> Option<UBig> {
    let most = UBig::ONE << bits;
    let mut common = UBig::ONE;
    for value in values {
        let new_factors = value.denominator() / (&common).gcd(value.denominator());
        common *= new_factors;
        if common > most {
            return None;
        }
    }
    Some(common)
}
