//! The step-down rates of reference [24] (Li et al., INFOCOM 2021, Algorithm 2).
//!
//! Rates are raised as little as possible so that each is a whole multiple of the next. Some
//! optimum leaves one rate at its bound, so each is tried as the anchor, and a dynamic programme
//! finds the cheapest chain of divisors on each side.

use crate::model::Rational;

/// Beyond this much work only doublings are tried. They still succeed up to a total of ln 2.
const MOST_WORK: u64 = 40_000_000;

/// Equal bounds, which an optimum can give equal rates.
struct Level {
    bound: Rational,
    count: usize,
}

impl Level {
    /// The share of the slots that its matchings take at this rate.
    fn total_at(&self, rate: &Rational) -> Rational {
        rate * Rational::from(self.count)
    }
}

/// Which multiples of one number of a chain the next may be.
#[derive(Clone, Copy)]
enum Multiples {
    All,
    Doublings,
}

impl Multiples {
    /// The multiple of `base` that comes after `number`.
    fn next(self, base: u64, number: u64) -> u64 {
        match self {
            Self::All => number + base,
            Self::Doublings => 2 * number,
        }
    }

    /// The place of a positive number in a table of all that can occur.
    fn place(self, number: u64) -> usize {
        match self {
            Self::All => number as usize,
            Self::Doublings => number.ilog2() as usize,
        }
    }
}

/// `bounds` are in (0, 1] and falling. So is the result, in which each rate is at least its bound.
///
/// It costs about levels² × the ratio of the first bound to the last. Within [`MOST_WORK`] the
/// result has the least sum, as far as floating point tells chains apart.
pub fn step_down(bounds: &[Rational]) -> Vec<Rational> {
    let (Some(fastest), Some(slowest)) = (bounds.first(), bounds.last()) else {
        return Vec::new();
    };
    let level = |same: &[Rational]| Level {
        bound: same[0].clone(),
        count: same.len(),
    };
    let levels: Vec<Level> = bounds.chunk_by(Rational::eq).map(level).collect();
    let spread = (fastest / slowest).ceil_u64();
    let work = spread.saturating_mul((levels.len() as u64).pow(2) * 8);
    let multiples = if work > MOST_WORK {
        Multiples::Doublings
    } else {
        Multiples::All
    };
    let total = |rates: &Vec<Rational>| -> Rational {
        levels
            .iter()
            .zip(rates)
            .map(|(level, rate)| level.total_at(rate))
            .sum()
    };
    let best = (0..levels.len())
        .filter_map(|anchor| anchored(&levels, anchor, multiples))
        .min_by_key(total)
        .unwrap_or_default();
    let mut rates = Vec::with_capacity(bounds.len());
    for (rate, level) in best.into_iter().zip(&levels) {
        rates.extend(std::iter::repeat_n(rate, level.count));
    }
    rates
}

/// The cheapest rates, one for each level, in which level `at` keeps its bound. `None` if a faster
/// level would then go over 1.
fn anchored(levels: &[Level], at: usize, multiples: Multiples) -> Option<Vec<Rational>> {
    let anchor = &levels[at].bound;
    let faster = &levels[..at];
    let slower = &levels[at + 1..];
    // Doublings reach the first bound within twice its size, and a higher rate for it alone would
    // cost more than they all do.
    let faster_total: Rational = faster
        .iter()
        .map(|level| level.total_at(&level.bound))
        .sum();
    let ceiling = (faster_total * Rational::from(2)).min(Rational::ONE);
    let greatest_factor = (ceiling / anchor).floor_u64();
    let factor_stages = faster.iter().rev().map(|level| Stage {
        count: level.count,
        least: (&level.bound / anchor).ceil_u64(),
        most: greatest_factor,
    });
    let divisor_stages = slower.iter().map(|level| Stage {
        count: level.count,
        least: 1,
        most: (anchor / &level.bound).floor_u64(),
    });
    let factors = cheapest_chain(factor_stages, multiples, |factor| factor)?;
    let divisors = cheapest_chain(divisor_stages, multiples, |divisor| 1.0 / divisor)?;

    let mut rates = Vec::with_capacity(levels.len());
    for factor in factors.into_iter().rev() {
        rates.push(anchor * Rational::from(factor));
    }
    rates.push(anchor.clone());
    for divisor in divisors {
        rates.push(anchor / Rational::from(divisor));
    }
    Some(rates)
}

/// The numbers that one level may take.
struct Stage {
    count: usize,
    least: u64,
    most: u64,
}

/// The cheapest chain so far that ends in this number.
#[derive(Clone, Copy)]
struct State {
    number: u64,
    cost: f64,
    /// Among the states of the stage before.
    parent: usize,
}

/// One number for each stage, each a multiple of the one before, with the least summed cost. `None`
/// if there is no such chain.
fn cheapest_chain(
    stages: impl Iterator<Item = Stage>,
    multiples: Multiples,
    cost: fn(f64) -> f64,
) -> Option<Vec<u64>> {
    let start = State {
        number: 1,
        cost: 0.0,
        parent: 0,
    };
    let mut table = vec![vec![start]];
    for stage in stages {
        table.push(next_states(table.last()?, &stage, multiples, cost));
    }
    let ends = table.last()?;
    let by_cost = |&one: &usize, &other: &usize| ends[one].cost.total_cmp(&ends[other].cost);
    let mut at = (0..ends.len()).min_by(by_cost)?;
    let mut chain = Vec::new();
    for states in table[1..].iter().rev() {
        chain.push(states[at].number);
        at = states[at].parent;
    }
    chain.reverse();
    Some(chain)
}

/// One step of the dynamic programme. Like a sieve, it costs O(n log n) for numbers up to n.
fn next_states(
    before: &[State],
    stage: &Stage,
    multiples: Multiples,
    cost: fn(f64) -> f64,
) -> Vec<State> {
    let mut reached: Vec<Option<State>> = vec![None; multiples.place(stage.most.max(1)) + 1];
    for (parent, from) in before.iter().enumerate() {
        let mut number = from.number;
        while number < stage.least {
            number = multiples.next(from.number, number);
        }
        while number <= stage.most {
            let cost = from.cost + stage.count as f64 * cost(number as f64);
            let known = &mut reached[multiples.place(number)];
            if known.is_none_or(|known| cost < known.cost) {
                *known = Some(State {
                    number,
                    cost,
                    parent,
                });
            }
            number = multiples.next(from.number, number);
        }
    }
    reached.into_iter().flatten().collect()
}
