//! The service for radios that send one packet a slot, and lose some.

use super::{Rational, Trip};

/// What a network of cells sets for all its flows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellSettings {
    /// For flows that give none. Above 0, and at most 1.
    pub reliability: Rational,
    /// The most that the radios try one hop. At least 1.
    pub max_tries: u32,
}

impl Default for CellSettings {
    fn default() -> Self {
        Self {
            reliability: Rational::ratio(999, 1000),
            max_tries: 8,
        }
    }
}

/// What a flow says under cells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CellKeys {
    /// The least share of its packets that must arrive, if not the network's.
    pub reliability: Option<Rational>,
    pub offset: Offset,
    /// The file's own.
    pub trips: Option<Vec<Trip>>,
}

/// When a flow's batches arrive. A flow that has an offset has no burst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Offset {
    /// The flow has no offset.
    #[default]
    AnyMoment,
    /// As [`Offset::At`], and the planner chooses the slot.
    Auto,
    /// In this slot, counted from a frame's start, and once a period from then on.
    At(u64),
}
