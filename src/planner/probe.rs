//! Short searches on changed copies of a network, for ways out and headroom.

use std::cell::Cell;

use super::search::{Portfolio, Problem};
use super::{Airspace, Control};
use crate::bounds::proofs;
use crate::model::{Network, Rational, Reason};
use crate::queues::{Guaranteed, Violated};

/// Each probe is the start of the very search that `plan` would run on the changed network, so
/// `plan` finds its plan too.
pub struct Prober<'a> {
    pub seed: u64,
    pub steps: u64,
    /// Once these are used up, only proofs answer.
    pub searches_left: Cell<usize>,
    pub control: &'a Control<'a>,
}

pub enum Miss {
    Impossible(Vec<Reason>),
    /// With the nearest miss, if it was asked for.
    NotFound(Option<Violated>),
}

impl Prober<'_> {
    pub fn plan(&self, network: &Network) -> Result<Guaranteed, Miss> {
        self.probe(network, false)
    }

    pub fn plan_or_nearest(&self, network: &Network) -> Result<Guaranteed, Miss> {
        self.probe(network, true)
    }

    fn probe(&self, network: &Network, wants_nearest: bool) -> Result<Guaranteed, Miss> {
        if self.control.stop.is_due() {
            return Err(Miss::NotFound(None));
        }
        let (airspace, control) = (Airspace::new(network), self.control.unobserved());
        let proofs = proofs::quick(network, airspace.conflicts());
        if !proofs.is_empty() {
            return Err(Miss::Impossible(proofs));
        }
        self.searches_left.set(
            self.searches_left
                .get()
                .checked_sub(1)
                .ok_or(Miss::NotFound(None))?,
        );
        let problem = Problem::new(network, &airspace);
        let mut portfolio = Portfolio::new(&problem, self.seed);
        let found = portfolio.find(self.steps, &control).map(Ok);
        let judged = found.or_else(|| wants_nearest.then(|| portfolio.nearest(&control))?);
        judged
            .ok_or(Miss::NotFound(None))?
            .map_err(|nearest| Miss::NotFound(Some(nearest)))
    }

    /// Bisects between a scale that is `easy` and one that is `hard`, trying `hard` first.
    ///
    /// Scales have `digits` significant digits. Stops after `searches` failed searches, and returns
    /// the hardest success.
    pub fn hardest(
        &self,
        [mut easy, mut hard]: [Rational; 2],
        digits: i32,
        mut searches: usize,
        scaled: impl Fn(&Rational) -> Network,
    ) -> Option<(Rational, Guaranteed)> {
        let round = if easy < hard {
            Rational::floor_to_digits
        } else {
            Rational::ceil_to_digits
        };
        let (mut best, mut scale) = (None, round(&hard, digits));
        // Successes and proofs are cheap, but not free.
        for _ in 0..8 * digits {
            match self.plan(&scaled(&scale)) {
                Ok(plan) => (easy, best) = (scale.clone(), Some((scale, plan))),
                Err(miss) => {
                    (hard, searches) = (
                        scale,
                        searches - usize::from(matches!(miss, Miss::NotFound(_))),
                    )
                }
            }
            // The answer is mostly near the hard end. Once it is hemmed in, a failure costs more
            // than a success.
            let towards_hard = if best.is_some() {
                Rational::ratio(2, 5)
            } else {
                Rational::ratio(2, 3)
            };
            scale = round(&(&easy + (&hard - &easy) * towards_hard), digits);
            if searches == 0 || scale == easy || scale == hard {
                break;
            }
        }
        best
    }
}
