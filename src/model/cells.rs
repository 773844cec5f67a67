//! The service for radios that send one packet a slot, and lose some.

use super::Rational;

/// How the links serve the flows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Service {
    /// Each flow has a queue of its own at each hop, and a part of the link's capacity.
    #[default]
    Slices,
    /// A link in a slot carries one try of one packet.
    Cells,
}

impl Service {
    /// As in the file and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Slices => "slices",
            Self::Cells => "cells",
        }
    }
}

impl std::str::FromStr for Service {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().as_str() {
            "slices" => Ok(Self::Slices),
            "cells" => Ok(Self::Cells),
            _ => Err("write slices, or cells for radios that send one packet a slot"),
        }
    }
}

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

/// For each hop, the slots of its tries. The first is within the frame, and the others count on
/// past its end.
pub type Trip = Vec<Vec<u64>>;

/// The cells of one flow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trips {
    /// The slot of the first batch, for a flow that has an offset.
    pub offset: Option<u64>,
    pub trips: Vec<Trip>,
}

impl Trips {
    /// For each hop, as the first trip has them.
    pub fn tries(&self) -> Vec<u32> {
        let first = self.trips.first().map_or(&[][..], Vec::as_slice);
        first.iter().map(|slots| slots.len() as u32).collect()
    }

    pub fn cell_count(&self) -> usize {
        self.trips.iter().flatten().map(Vec::len).sum()
    }
}

/// The chance that a packet crosses a link in so many tries, if they fail independently.
pub fn hop_reliability(pdr: &Rational, tries: u32) -> Rational {
    let loss = Rational::ONE - pdr;
    let mut all_lost = Rational::ONE;
    for _ in 0..tries {
        all_lost = all_lost * &loss;
    }
    Rational::ONE - all_lost
}
