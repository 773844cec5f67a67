//! What a caller can ask of the planners, and how it watches and stops them.

use super::Verdict;
use crate::model::{SavedPlan, Stop};
use crate::queues::Guaranteed;

/// How to plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// A search scored by true worst delays, never worse than PTSS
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Goal {
    /// The least total slice width
    #[default]
    Width,
    /// The widest margin for the flow that is closest to its deadline
    Margin,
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
    pub seed: u64,
    /// Multiplies the search's budget of steps.
    pub effort: f64,
    /// Look for ways out when there is no plan.
    pub ways_out: bool,
}

impl Default for Options {
    fn default() -> Self {
        let (method, goal) = Default::default();
        Self {
            method,
            goal,
            fill: false,
            first: false,
            from: None,
            seed: 0,
            effort: 1.0,
            ways_out: true,
        }
    }
}

/// Hears of a run while it lasts.
pub trait Observer: Sync {
    /// A guaranteed plan that is better than any before it.
    fn better_plan(&self, _plan: &Guaranteed) {}

    /// There is no plan, and ways out are sought next.
    fn no_plan(&self, _verdict: &Verdict) {}

    /// What is being done, and the share of its budget that is spent, from 0 to 1.
    fn progress(&self, _activity: &str, _spent: f64) {}
}

impl Observer for () {}

/// The caller's hold on a run.
#[derive(Clone)]
pub struct Control<'a> {
    pub stop: Stop,
    pub observer: &'a dyn Observer,
}

impl Control<'_> {
    /// Stopped by the same switch, with nobody watching.
    pub fn unobserved(&self) -> Control<'static> {
        Control {
            stop: self.stop.clone(),
            observer: &(),
        }
    }
}

impl Default for Control<'_> {
    fn default() -> Self {
        Self {
            stop: Stop::default(),
            observer: &(),
        }
    }
}
