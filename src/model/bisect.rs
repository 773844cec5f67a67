//! Bisection: the border between the values for which something holds and those for which it fails.

use std::ops::Range;

/// The border lies between these two. Either may be the greater.
pub struct Bracket<T> {
    pub holds: T,
    pub fails: T,
}

/// What came of trying a value. It may name one that is nearer to the border than the one tried.
pub enum Trial<T> {
    Holds(T),
    Fails(T),
    /// It was not tried, and the bisection ends.
    Abandoned,
}

impl<T> Bracket<T> {
    /// Tries the value that `between` chooses, again and again, until it has none to offer.
    pub fn bisect(
        &mut self,
        between: impl Fn(&Self) -> Option<T>,
        mut try_value: impl FnMut(T) -> Trial<T>,
    ) {
        while let Some(value) = between(self) {
            let trial = try_value(value);
            if matches!(trial, Trial::Abandoned) {
                break;
            }
            self.record(trial);
        }
    }

    pub fn record(&mut self, trial: Trial<T>) {
        match trial {
            Trial::Holds(value) => self.holds = value,
            Trial::Fails(value) => self.fails = value,
            Trial::Abandoned => {}
        }
    }
}

/// The least value in `range` for which `holds` is true, or `range.end` if there is none.
///
/// `holds` must be monotone: false up to some value, and true from there on. It is asked only about
/// values in the range, each the midpoint of what is left, rounded down. For n values that is at
/// most ⌊log₂ n⌋ + 1 calls.
pub fn first_true(range: Range<u64>, mut holds: impl FnMut(u64) -> bool) -> u64 {
    // Here `fails` is one past the greatest value that is known to fail.
    let mut bracket = Bracket {
        holds: range.end,
        fails: range.start,
    };
    let midpoint =
        |&Bracket { holds, fails }: &Bracket<u64>| (fails < holds).then(|| fails.midpoint(holds));
    bracket.bisect(midpoint, |value| {
        if holds(value) {
            Trial::Holds(value)
        } else {
            Trial::Fails(value + 1)
        }
    });
    bracket.holds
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
