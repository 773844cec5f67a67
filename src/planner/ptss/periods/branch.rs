//! Branch and bound over all whole periods, for small networks.

use std::cmp::Ordering;

use super::prices::Prices;
use super::program::{Program, exact_total};
use crate::model::LinkId;

const MOST_LINKS: usize = 40;
/// Floating point cannot be trusted to order two totals that are closer than this.
const TOO_CLOSE: f64 = 1e-12;

/// Tries all periods whose regrets fit between the bound and the best total, and leaves the best in
/// `program`, whose periods must meet (42). Returns whether it finished, which proves them optimal.
///
/// Exponential at worst, so it gives up when the program's steps run out.
pub fn optimise(program: &mut Program, prices: &Prices) -> bool {
    if program.links.len() > MOST_LINKS {
        return false;
    }
    let mut best = Best::of(program);
    let links = program.links.clone();
    for &link in &links {
        program.set(link, 1);
    }
    program.steps = 0;
    descend(program, prices, &links, prices.lower_bound, &mut best);
    let finished = !program.is_out_of_steps();
    for link in links {
        program.set(link, best.periods[link]);
    }
    finished
}

/// Tries the periods of the `open` links, which are at 1 before and after. `bound` includes the
/// regrets of all other links.
fn descend(program: &mut Program, prices: &Prices, open: &[LinkId], bound: f64, best: &mut Best) {
    let Some((&link, rest)) = open.split_first() else {
        if best.is_beaten_by(program) {
            *best = Best::of(program);
        }
        return;
    };
    let mut longest = program.longest[link];
    for hop in &program.hops[link] {
        longest = longest.min(program.slack[hop.flow] as u64 + 1);
    }
    for period in (1..=longest).rev() {
        program.steps += 1;
        if program.is_out_of_steps() {
            break;
        }
        let bound = bound + prices.regret(link, period);
        if bound <= best.total {
            program.set(link, period);
            descend(program, prices, rest, bound, best);
        }
    }
    program.set(link, 1);
}

/// The periods with the least total so far.
struct Best {
    periods: Vec<u64>,
    sorted_periods: Vec<u64>,
    total: f64,
}

impl Best {
    fn of(program: &Program) -> Self {
        Self {
            periods: program.periods.clone(),
            sorted_periods: program.sorted_periods(),
            total: program.total(),
        }
    }

    /// Floating point decides where it is clear, and between totals that are exactly equal.
    fn is_beaten_by(&self, program: &Program) -> bool {
        let total = program.total();
        let seems_better = total < self.total;
        if (total - self.total).abs() > TOO_CLOSE {
            return seems_better;
        }
        let sorted_periods = program.sorted_periods();
        if sorted_periods == self.sorted_periods {
            return seems_better;
        }
        match exact_total(&sorted_periods).cmp(&exact_total(&self.sorted_periods)) {
            Ordering::Less => true,
            Ordering::Equal => seems_better,
            Ordering::Greater => false,
        }
    }
}
