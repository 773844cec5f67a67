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

/// `bounds` are in (0, 1] and falling. So is the result, with the least sum.
pub fn step_down(bounds: &[Rational]) -> Vec<Rational> {
    let levels: Vec<Level> = bounds
        .chunk_by(PartialEq::eq)
        .map(|same| Level {
            bound: same[0].clone(),
            count: same.len(),
        })
        .collect();
    let spread = bounds
        .first()
        .zip(bounds.last())
        .map_or(1, |(first, last)| (first / last).ceil_u64());
    let only_doublings = spread.saturating_mul((levels.len() as u64).pow(2) * 8) > MOST_WORK;
    let total = |rates: &Vec<Rational>| {
        rates
            .iter()
            .zip(&levels)
            .map(|(rate, level)| rate * Rational::from(level.count))
            .sum::<Rational>()
    };
    let best = (0..levels.len())
        .filter_map(|anchor| anchored(&levels, anchor, only_doublings))
        .min_by_key(total);
    best.into_iter()
        .flatten()
        .zip(&levels)
        .flat_map(|(rate, level)| std::iter::repeat_n(rate, level.count))
        .collect()
}

fn anchored(levels: &[Level], at: usize, only_doublings: bool) -> Option<Vec<Rational>> {
    let anchor = &levels[at].bound;
    // Doublings reach the first bound within twice its size, and a higher rate for it alone would
    // cost more than they all do.
    let ceiling = levels[..at]
        .iter()
        .map(|level| &level.bound * Rational::from(2 * level.count))
        .sum::<Rational>()
        .min(Rational::ONE);
    let most = (ceiling / anchor).floor_u64();
    let faster = levels[..at].iter().rev().map(|level| Stage {
        count: level.count,
        least: (&level.bound / anchor).ceil_u64(),
        most,
    });
    let slower = levels[at + 1..].iter().map(|level| Stage {
        count: level.count,
        least: 1,
        most: (anchor / &level.bound).floor_u64(),
    });

    let faster = cheapest_chain(faster, only_doublings, |multiple| multiple)?;
    let slower = cheapest_chain(slower, only_doublings, |divisor| 1.0 / divisor)?;
    let faster = faster
        .into_iter()
        .rev()
        .chain([1])
        .map(|multiple| anchor * Rational::from(multiple));
    Some(
        faster
            .chain(
                slower
                    .into_iter()
                    .map(|divisor| anchor / Rational::from(divisor)),
            )
            .collect(),
    )
}

/// The numbers that one level may take.
struct Stage {
    count: usize,
    least: u64,
    most: u64,
}

#[derive(Clone, Copy)]
struct State {
    number: u64,
    cost: f64,
    /// Among the states of the stage before.
    parent: usize,
}

/// One number for each stage, each a multiple of the one before, with the least summed cost.
fn cheapest_chain(
    stages: impl Iterator<Item = Stage>,
    only_doublings: bool,
    cost: fn(f64) -> f64,
) -> Option<Vec<u64>> {
    let mut table = vec![vec![State {
        number: 1,
        cost: 0.0,
        parent: 0,
    }]];
    for Stage { count, least, most } in stages {
        let place = |number: u64| {
            if only_doublings {
                number.ilog2() as usize
            } else {
                number as usize
            }
        };
        let mut reached: Vec<Option<State>> = vec![None; place(most.max(1)) + 1];
        for (parent, from) in table.last()?.iter().enumerate() {
            let next =
                |&number: &u64| Some(number + if only_doublings { number } else { from.number });
            let multiples =
                std::iter::successors(Some(from.number), next).take_while(|&number| number <= most);
            for number in multiples.filter(|&number| number >= least) {
                let cost = from.cost + count as f64 * cost(number as f64);
                if reached[place(number)].is_none_or(|known| cost < known.cost) {
                    reached[place(number)] = Some(State {
                        number,
                        cost,
                        parent,
                    });
                }
            }
        }
        table.push(reached.into_iter().flatten().collect());
    }
    let (mut at, _) = table
        .last()?
        .iter()
        .enumerate()
        .min_by(|one, other| one.1.cost.total_cmp(&other.1.cost))?;
    let states = table[1..].iter().rev().map(|states| {
        let state = states[at];
        at = state.parent;
        state.number
    });
    let mut chain: Vec<u64> = states.collect();
    chain.reverse();
    Some(chain)
}
