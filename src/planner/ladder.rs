//! Ever easier versions of a network, in round figures, and the hardest of them that has a plan.

use super::probe::{Miss, Prober};
use crate::model::bisect::{Bracket, Trial, first_true};
use crate::model::{Network, Resources};
use crate::proofs;
use crate::queues::Guaranteed;

/// Probes that may fail on the way to a first plan, and again on the way back from it.
const FAILURES: usize = 5;
/// The first stride towards a plan is this part of the ladder, and each is so many times the last.
const FIRST_STRIDE: usize = 64;
const STRIDE_GROWTH: usize = 3;

pub struct Ladder<'a, T> {
    /// The hardest first.
    pub rungs: Vec<T>,
    /// The network at a rung.
    pub changed: &'a dyn Fn(&T) -> Network,
    pub prober: &'a Prober<'a>,
}

pub struct Found<T> {
    pub rung: T,
    pub plan: Guaranteed,
}

impl<T: Clone + PartialEq> Ladder<'_, T> {
    /// The easiest rung against which there is a proof. Costs a bisection of quick proofs.
    pub fn easiest_refuted(&self) -> Option<&T> {
        self.rungs[..self.first_open()].last()
    }

    /// Starts from `likely` if that is a rung and is not refuted, and otherwise from the hardest
    /// that is not.
    pub fn hardest_planned(&self, likely: Option<&T>) -> Option<Found<T>> {
        let open = self.first_open();
        let likely = self.rungs.iter().position(|rung| Some(rung) == likely);
        let (mut bracket, mut plan) = self.first_plan(open, likely.unwrap_or(0).max(open))?;
        let mut failures = 0;
        let midpoint = |&Bracket { holds, fails }: &Bracket<usize>| {
            (fails < holds).then(|| fails.midpoint(holds))
        };
        bracket.bisect(midpoint, |index| {
            if failures == FAILURES {
                return Trial::Abandoned;
            }
            match self.probe(index) {
                Ok(found) => {
                    plan = found;
                    Trial::Holds(index)
                }
                Err(_) => {
                    failures += 1;
                    Trial::Fails(index + 1)
                }
            }
        });
        Some(Found {
            rung: self.rungs[bracket.holds].clone(),
            plan,
        })
    }

    /// The rung just before this one, if there is any, was itself refuted.
    fn first_open(&self) -> usize {
        let is_open = |index: u64| {
            if self.prober.control.stop.is_due() {
                return true;
            }
            let network = (self.changed)(&self.rungs[index as usize]);
            proofs::quick_until(
                &network,
                &Resources::new(&network),
                &self.prober.control.stop,
            )
            .is_empty()
        };
        first_true(0..self.rungs.len() as u64, is_open) as usize
    }

    /// Takes ever longer strides from `start`. In the bracket, `fails` is one past the last rung
    /// that failed.
    fn first_plan(&self, open: usize, start: usize) -> Option<(Bracket<usize>, Guaranteed)> {
        let last = self.rungs.len().checked_sub(1)?;
        let mut stride = (self.rungs.len() / FIRST_STRIDE).max(1);
        let mut fails = open;
        let mut index = start;
        for _ in 0..=FAILURES {
            if fails > last {
                break;
            }
            if let Ok(plan) = self.probe(index) {
                return Some((
                    Bracket {
                        holds: index,
                        fails,
                    },
                    plan,
                ));
            }
            fails = index + 1;
            index = last.min(index + stride);
            stride *= STRIDE_GROWTH;
        }
        None
    }

    fn probe(&self, index: usize) -> Result<Guaranteed, Miss> {
        self.prober.plan(&(self.changed)(&self.rungs[index]))
    }
}

/// The whole numbers from `least` to `most` that have at most so many significant digits. `least`
/// is positive.
pub fn round_numbers(least: u64, most: u64, digits: u32) -> Vec<u64> {
    let mut numbers = Vec::new();
    let mut number = rounded_up(least, digits);
    while number <= most && number < u64::MAX {
        numbers.push(number);
        number = rounded_up(number + 1, digits);
    }
    numbers
}

/// A positive number, to so many significant digits.
pub fn rounded_up(number: u64, digits: u32) -> u64 {
    let unit = 10_u64.pow((number.ilog10() + 1).saturating_sub(digits));
    number.div_ceil(unit).saturating_mul(unit)
}
