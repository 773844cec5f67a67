//! The two ways in which links serve flows.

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
