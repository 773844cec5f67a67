//! What PTSS has to show for each of its stages.

use super::matchings::{SuperMatching, total_rate};
use super::periods::Periods;
use crate::model::Rational;

/// The result of each stage, as far as PTSS got.
#[derive(Clone, Debug, Default)]
pub struct Stages {
    /// Program (43).
    pub periods: Option<Periods>,
    /// Fastest first.
    pub matchings: Vec<SuperMatching>,
    /// The step-down rate of each matching.
    pub step_down: Vec<Rational>,
    /// The ARSC cycle, as indices into `matchings`.
    pub cycle: Vec<usize>,
}

impl Stages {
    /// The objective of (44) or (45).
    pub fn matching_total(&self) -> Rational {
        total_rate(&self.matchings)
    }

    pub fn step_down_total(&self) -> Rational {
        self.step_down.iter().sum()
    }
}
