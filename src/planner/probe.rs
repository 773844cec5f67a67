//! Short searches on changed copies of a network, for ways out and headroom.

use std::cell::Cell;

use super::search::{Portfolio, Problem};
use super::{Control, cells, routed};
use crate::model::bisect::{Bracket, Trial};
use crate::model::{Network, Rational, Resources, Service};
use crate::proofs::{self, Proof};
use crate::queues::{Guaranteed, Violated};

/// Successes and proofs are cheap, but not free: a bisection has so many probes for each digit.
const PROBES_PER_DIGIT: i32 = 8;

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
    Impossible(Vec<Proof>),
    /// With the nearest miss, if it was asked for.
    NotFound(Option<Violated>),
}

/// A network that is scaled by a factor, and its plan.
pub struct Scaled {
    pub scale: Rational,
    pub plan: Guaranteed,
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
        let resources = Resources::new(network);
        let proofs = proofs::quick_until(network, &resources, &self.control.stop);
        if !proofs.is_empty() {
            return Err(Miss::Impossible(proofs));
        }
        if self.searches_left.get() == 0 {
            return Err(Miss::NotFound(None));
        }
        self.searches_left.set(self.searches_left.get() - 1);

        let control = self.control.unobserved();
        if network.service == Service::Cells {
            return cells::first_plan(network, &resources, self.seed, self.steps, &control)
                .map_err(Miss::NotFound);
        }
        if network.has_free_routes() {
            return routed::first_plan(network, self.seed, self.steps, wants_nearest, &control)
                .map_err(Miss::NotFound);
        }
        let problem = Problem::new(network, &resources, &control.stop);
        let mut portfolio = Portfolio::new(&problem, self.seed);
        if let Some(plan) = portfolio.find(self.steps, &control) {
            return Ok(plan);
        }
        if wants_nearest
            && !control.stop.is_due()
            && let Some(judged) = portfolio.nearest(&control)
        {
            return judged.map_err(|nearest| Miss::NotFound(Some(nearest)));
        }
        Err(Miss::NotFound(None))
    }

    /// Bisects between a scale that is `easy` and one that is `hard`, trying `hard` first.
    ///
    /// Scales have `digits` significant digits. Stops after so many `failures` of the search, and
    /// returns the hardest success.
    pub fn hardest(
        &self,
        [easy, hard]: [Rational; 2],
        digits: i32,
        mut failures: usize,
        scaled: impl Fn(&Rational) -> Network,
    ) -> Option<Scaled> {
        let round_to_easier = if easy < hard {
            Rational::floor_to_digits
        } else {
            Rational::ceil_to_digits
        };
        let mut best = None;
        let mut probes = PROBES_PER_DIGIT * digits;
        let mut try_scale = |scale: Rational| {
            if probes == 0 || failures == 0 {
                return Trial::Abandoned;
            }
            probes -= 1;
            match self.plan(&scaled(&scale)) {
                Ok(plan) => {
                    best = Some(Scaled {
                        scale: scale.clone(),
                        plan,
                    });
                    Trial::Holds(scale)
                }
                Err(Miss::Impossible(_)) => Trial::Fails(scale),
                Err(Miss::NotFound(_)) => {
                    failures -= 1;
                    Trial::Fails(scale)
                }
            }
        };
        let between = |Bracket { holds, fails }: &Bracket<Rational>| {
            // The answer is mostly near the hard end. Once it is hemmed in, a failure costs more
            // than a success.
            let towards_hard = if *holds == easy {
                Rational::ratio(2, 3)
            } else {
                Rational::ratio(2, 5)
            };
            let scale = round_to_easier(&(holds + (fails - holds) * towards_hard), digits);
            if scale == *holds || scale == *fails {
                None
            } else {
                Some(scale)
            }
        };

        let mut bracket = Bracket {
            holds: easy.clone(),
            fails: hard.clone(),
        };
        bracket.record(try_scale(round_to_easier(&hard, digits)));
        bracket.bisect(between, try_scale);
        best
    }
}
