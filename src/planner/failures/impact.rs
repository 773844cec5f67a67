//! What one failure does.

use std::cmp::Reverse;

use crate::model::{Failure, Reason};
use crate::planner::{Changes, Verdict};

/// It holds names and no plan, so a survey of thousands stays small.
#[derive(Clone, Debug)]
pub struct Impact {
    pub failure: Failure,
    /// The flows with no path left. `None` if the survey was stopped before it got that far.
    pub cut_off: Option<Vec<String>>,
    /// `None` if the survey was stopped first.
    pub judgement: Option<Judgement>,
}

/// How the flows that are not cut off fare.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// For all of them together.
    pub verdict: RestVerdict,
    /// The first proof, if there is one. Its place is left empty.
    pub proof: Option<Reason>,
    /// Those that the standby plan serves on another route. With no such plan, those that lost
    /// theirs.
    pub rerouted: Vec<String>,
    /// Those that the standby plan leaves out, lowest priority first. `None` if there is no plan in
    /// use to fall back on, and none was found.
    pub dropped: Option<Vec<String>>,
    /// From the plan in use to the standby plan, where there are both.
    pub changes: Option<Changes>,
    /// Of the standby plan.
    pub frame: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RestVerdict {
    Guaranteed,
    Impossible,
    NotFound,
}

impl RestVerdict {
    /// A given plan that fails says nothing of other plans.
    pub fn of(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Guaranteed(_) => Self::Guaranteed,
            Verdict::Impossible(_) => Self::Impossible,
            Verdict::NotFound { .. } | Verdict::Violated(_) => Self::NotFound,
        }
    }

    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Guaranteed => "guaranteed",
            Self::Impossible => "impossible",
            Self::NotFound => "not-found",
        }
    }
}

impl Impact {
    pub fn cut_off(&self) -> &[String] {
        self.cut_off.as_deref().unwrap_or_default()
    }

    pub fn dropped(&self) -> &[String] {
        let dropped = self
            .judgement
            .as_ref()
            .and_then(|rest| rest.dropped.as_deref());
        dropped.unwrap_or_default()
    }

    pub fn rerouted(&self) -> &[String] {
        self.judgement.as_ref().map_or(&[], |rest| &rest.rerouted)
    }

    pub fn changes(&self) -> Option<Changes> {
        self.judgement.as_ref()?.changes
    }

    /// `None` if it was not judged.
    pub fn verdict(&self) -> Option<RestVerdict> {
        Some(self.judgement.as_ref()?.verdict)
    }

    /// The plan in use goes on as it is.
    pub fn is_harmless(&self) -> bool {
        let is_unchanged = self.changes().is_some_and(|changes| changes.is_none());
        is_unchanged && self.flows_lost() == 0 && self.rerouted().is_empty()
    }

    /// As far as is known.
    pub fn flows_lost(&self) -> usize {
        self.cut_off().len() + self.dropped().len()
    }

    /// Sorts the worst first.
    pub fn rank(&self) -> impl Ord + use<> {
        Reverse((
            self.flows_lost(),
            self.cut_off().len(),
            self.verdict() != Some(RestVerdict::Guaranteed),
            self.rerouted().len(),
            self.changes().map(|changes| changes.slots),
        ))
    }
}
