//! Reliabilities and delivery ratios: their steps, and keeping a percentage a percentage.

use super::ladder::Direction;
use crate::model::Rational;

/// A pdr moves in twentieths.
const PDR_STEPS: u32 = 20;
/// The steps of a reliability end at this many nines.
const MOST_NINES: u32 = 9;

pub fn in_style_of(written: &str, chance: &Rational) -> String {
    if is_percentage(written) {
        return format!("{}%", (chance * Rational::from(100)).literal());
    }
    chance.literal()
}

pub fn next_pdr(pdr: &Rational, direction: Direction) -> Rational {
    let rungs = (1..=PDR_STEPS).map(|step| Rational::ratio(step, PDR_STEPS));
    next_rung(rungs.collect(), pdr, direction)
}

/// The losses go 0.5, 0.2, 0.1, 0.05 and so on.
pub fn next_reliability(reliability: &Rational, direction: Direction) -> Rational {
    let mut rungs = Vec::new();
    for nines in 1..=MOST_NINES {
        for lost in [5, 2, 1] {
            rungs.push(Rational::ONE - Rational::ratio(lost, 10_u64.pow(nines)));
        }
    }
    next_rung(rungs, reliability, direction)
}

/// `rungs` rise. Past their end, the value stays.
fn next_rung(rungs: Vec<Rational>, value: &Rational, direction: Direction) -> Rational {
    let next = match direction {
        Direction::Up => rungs.into_iter().find(|rung| rung > value),
        Direction::Down => rungs.into_iter().rfind(|rung| rung < value),
    };
    next.unwrap_or_else(|| value.clone())
}

fn is_percentage(text: &str) -> bool {
    text.trim_end().ends_with('%')
}
