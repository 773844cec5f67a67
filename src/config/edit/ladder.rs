//! The round numbers that a value steps through.

use crate::model::Rational;

#[derive(Clone, Copy)]
pub enum Direction {
    Up,
    Down,
}

/// The next rung of the ladder 10, 11 ... 20, 22 ... 50, 55 ... 100, so that a step down undoes a
/// step up.
pub fn next_round(value: &Rational, direction: Direction, least_step: Rational) -> Rational {
    let step = rung_spacing(value, direction).max(least_step);
    let rungs = value / &step;
    let next_rung = match direction {
        Direction::Up => rungs.floor() + Rational::ONE,
        Direction::Down => rungs.ceil() - Rational::ONE,
    };
    step * next_rung
}

/// How far apart the rungs are, just above or just below `value`.
fn rung_spacing(value: &Rational, direction: Direction) -> Rational {
    let reaches = |bound: &Rational| match direction {
        Direction::Up => value >= bound,
        Direction::Down => value > bound,
    };
    let ten = Rational::from(10);
    let mut decade = Rational::ONE;
    while !reaches(&decade) && value.is_positive() {
        decade = decade / &ten;
    }
    while reaches(&(&decade * &ten)) {
        decade = decade * &ten;
    }
    // The spacing widens at 2 and at 5 times the decade, to a tenth of that.
    for multiple in [5, 2] {
        let start = &decade * Rational::from(multiple);
        if reaches(&start) {
            return start / ten;
        }
    }
    decade / ten
}
