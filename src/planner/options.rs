//! What a caller can ask of the planners.

use crate::model::SavedPlan;

/// How to plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// A search scored by true worst delays, with PTSS as a safety net
    #[default]
    Auto,
    /// The paper's algorithm, with Greedy Super-Matching
    Ptss,
    /// The paper's algorithm, with Greedy Matching
    PtssGm,
    /// Each link once a frame: a colouring of the conflict graph
    RoundRobin,
    /// The paper's program (37): the least total slice width, for small networks
    Exact,
}

impl Method {
    /// As on the command line and in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ptss => "ptss",
            Self::PtssGm => "ptss-gm",
            Self::RoundRobin => "round-robin",
            Self::Exact => "exact",
        }
    }
}

/// What the search improves once it has a guaranteed plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Goal {
    /// The least total slice width
    #[default]
    Width,
    /// The widest margin for the flow that is closest to its deadline
    Margin,
    /// The fewest activations a slot, so that radios can sleep
    Airtime,
}

/// What [`Options::effort`] may be.
pub const EFFORTS: std::ops::RangeInclusive<f64> = 0.001..=1e6;

#[derive(Clone, Debug)]
pub struct Options {
    pub method: Method,
    pub goal: Goal,
    /// Make each matching maximal (PTSS and round-robin).
    pub fill: bool,
    /// Stop at the first guaranteed plan.
    pub first: bool,
    /// Start from this plan, and change as few slots as possible.
    pub from: Option<SavedPlan>,
    /// Give up if that plan cannot be mended, and seek no fresh one.
    pub mend_only: bool,
    pub seed: u64,
    /// Multiplies the search's budget of steps.
    pub effort: f64,
    /// Look for ways out when there is no plan.
    pub ways_out: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            goal: Goal::default(),
            fill: false,
            first: false,
            from: None,
            mend_only: false,
            seed: 0,
            effort: 1.0,
            ways_out: true,
        }
    }
}
