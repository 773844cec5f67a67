//! The planners that a sweep compares.

use crate::planner::Method;

/// A way to plan that a sweep can compare.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Contender {
    Auto,
    Ptss,
    PtssFill,
    PtssGm,
    PtssGmFill,
    RoundRobin,
}

impl Contender {
    /// As in the paper's figures.
    pub fn label(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ptss => "PTSS (GSM)",
            Self::PtssFill => "GSM Fill",
            Self::PtssGm => "GM",
            Self::PtssGmFill => "GM Fill",
            Self::RoundRobin => "round-robin",
        }
    }

    pub fn fills(self) -> bool {
        matches!(self, Self::PtssFill | Self::PtssGmFill)
    }

    pub(super) fn method(self) -> Method {
        match self {
            Self::Auto => Method::Auto,
            Self::Ptss | Self::PtssFill => Method::Ptss,
            Self::PtssGm | Self::PtssGmFill => Method::PtssGm,
            Self::RoundRobin => Method::RoundRobin,
        }
    }
}
