//! The interference models, as the library names them.

use crate::model;

/// Which links cannot be active in the same slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interference {
    /// No link interferes with another.
    None,
    /// Links that share a node.
    #[default]
    Primary,
    /// An end of one link is fewer than this many hops from an end of the other. A network gives
    /// 0 back as `None`, and 1 as `Primary`.
    Hops(u32),
    /// All: one link a slot.
    Total,
}

impl Interference {
    pub(super) fn of(model: model::Interference) -> Self {
        match model {
            model::Interference::NONE => Self::None,
            model::Interference::PRIMARY => Self::Primary,
            model::Interference::Hops(hops) => Self::Hops(hops),
            model::Interference::Total => Self::Total,
        }
    }

    pub(super) fn to_yaml(self) -> String {
        match self {
            Self::None => "none".into(),
            Self::Primary => "primary".into(),
            Self::Hops(hops) => hops.to_string(),
            Self::Total => "total".into(),
        }
    }
}
