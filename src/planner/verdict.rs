//! What is known of a network after a run.

use super::Shortfall;
use crate::proofs::Proof;
use crate::queues::{Guaranteed, Plan, Violated};

#[derive(Clone, Debug)]
pub enum Verdict {
    Guaranteed(Guaranteed),
    /// Each proof is whole by itself.
    Impossible(Vec<Proof>),
    /// Nothing is proved. `nearest` is the plan that came closest.
    NotFound {
        shortfall: Shortfall,
        nearest: Option<Violated>,
    },
    /// A given plan breaks a rule or a deadline.
    Violated(Violated),
}

impl Verdict {
    /// With no nearest miss.
    pub fn not_found(shortfall: Shortfall) -> Self {
        Self::NotFound {
            shortfall,
            nearest: None,
        }
    }

    /// As in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Guaranteed(_) => "guaranteed",
            Self::Impossible(_) => "impossible",
            Self::NotFound { .. } => "not-found",
            Self::Violated(_) => "violated",
        }
    }

    pub fn guaranteed(&self) -> Option<&Guaranteed> {
        match self {
            Self::Guaranteed(plan) => Some(plan),
            _ => None,
        }
    }

    /// The plan that the verdict is about: guaranteed, or violated.
    pub fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Guaranteed(plan) => Some(plan),
            Self::Violated(violated) => Some(&violated.plan),
            Self::Impossible(_) | Self::NotFound { .. } => None,
        }
    }

    /// The plan that came closest, where none was found.
    pub fn nearest_miss(&self) -> Option<&Violated> {
        match self {
            Self::NotFound { nearest, .. } => nearest.as_ref(),
            _ => None,
        }
    }
}
