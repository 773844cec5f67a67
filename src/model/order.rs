//! Sorting by floats.

/// A key that sorts as the float does. It must not be negative.
pub fn float_key(value: f64) -> u64 {
    // Floats of one sign are in the order of their bits.
    value.to_bits()
}
