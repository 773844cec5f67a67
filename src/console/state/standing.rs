//! How the traffic stands, in the few words that the header and the last lines give.

use super::census::Census;
use super::plans::Plans;
use crate::planner::Verdict;

/// Of the flows that are left.
pub enum Standing<'a> {
    Planning,
    /// The text has an error, and the panes keep the last result.
    Stale,
    Error,
    Judged(&'a Verdict),
}

impl Standing<'_> {
    pub fn word(&self) -> String {
        match self {
            Self::Planning => "PLANNING".into(),
            Self::Stale => "STALE".into(),
            Self::Error => "ERROR".into(),
            Self::Judged(verdict) => verdict.name().replace('-', " ").to_uppercase(),
        }
    }
}

impl Plans {
    /// Of the last text that loaded.
    pub fn census(&self) -> Census {
        self.network.as_deref().map(Census::of).unwrap_or_default()
    }

    pub fn standing(&self) -> Standing<'_> {
        if self.is_awaited() {
            return Standing::Planning;
        }
        if self.track(self.shown).crash.is_some() {
            return Standing::Error;
        }
        match self.fresh(self.shown) {
            Some(answer) => Standing::Judged(&answer.outcome.verdict),
            None if self.answer().is_some() => Standing::Stale,
            None => Standing::Error,
        }
    }

    /// How the flows that are not cut off fare, to follow the count of those that are.
    pub fn rest_in_words(&self) -> String {
        if self.census().left() == 0 {
            return "none left".into();
        }
        format!("the rest: {}", self.standing().word().to_lowercase())
    }
}
