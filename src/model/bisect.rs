//! Bisection over whole numbers.

use std::ops::Range;

/// The least value in `range` for which `holds` is true, or `range.end` if there is none.
///
/// `holds` must be monotone: false up to some value, and true from there on. It is asked only about
/// values in the range, each the midpoint of what is left, rounded down. For n values that is at
/// most ⌊log₂ n⌋ + 1 calls.
pub fn first_true(range: Range<u64>, mut holds: impl FnMut(u64) -> bool) -> u64 {
    let mut low = range.start;
    let mut high = range.end;
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_each_value() {
        // Some of these ranges are empty, and some end before they start.
        for start in 0..8 {
            for end in 0..8 {
                for threshold in 0..9 {
                    let known = (start..end).find(|&value| value >= threshold);
                    let found = first_true(start..end, |value| {
                        assert!((start..end).contains(&value));
                        value >= threshold
                    });
                    assert_eq!(found, known.unwrap_or(end), "{start}..{end}, {threshold}");
                }
            }
        }
    }

    #[test]
    fn midpoints_are_rounded_down() {
        let mut asked = Vec::new();
        first_true(0..11, |value| {
            asked.push(value);
            value >= 3
        });
        assert_eq!(asked, [5, 2, 4, 3]);
    }

    #[test]
    fn the_widest_range_does_not_overflow() {
        let last = u64::MAX - 1;
        assert_eq!(first_true(0..u64::MAX, |value| value >= last), last);
        assert_eq!(first_true(0..u64::MAX, |_| false), u64::MAX);
    }
}
