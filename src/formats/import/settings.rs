//! What the user can choose for an import.

use crate::model::{Service, Units};

/// The formats that a topology can come in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// NetJSON NetworkGraph or NetworkCollection
    Netjson,
    /// Freifunk's meshviewer.json
    Meshviewer,
    /// The JSON of batadv-vis
    #[cfg_attr(feature = "cli", value(alias = "batadv-vis"))]
    Batadv,
    /// Node-link JSON, as NetworkX and D3 write it
    #[cfg_attr(feature = "cli", value(alias = "nodelink"))]
    NodeLink,
    /// GraphML
    Graphml,
    /// Graphviz DOT, also from olsrd and batadv-vis
    Dot,
    /// A table with a link in each row
    Csv,
    /// A k7 connectivity trace
    K7,
    /// TSNKit's topology. Give its streams to --flows
    Tsnkit,
}

impl Format {
    /// As a sentence has it.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Netjson => "NetJSON",
            Self::Meshviewer => "meshviewer JSON",
            Self::Batadv => "batadv-vis JSON",
            Self::NodeLink => "node-link JSON",
            Self::Graphml => "GraphML",
            Self::Dot => "DOT",
            Self::Csv => "a CSV edge list",
            Self::K7 => "a k7 trace",
            Self::Tsnkit => "a TSNKit topology",
        }
    }
}

/// The user's choices. The default needs none.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Without one, the content tells.
    pub format: Option<Format>,
    pub service: Service,
    /// The columns that hold a link's ends, by heading or by number.
    pub ends: Option<[String; 2]>,
    /// Of a perfect link, where the source gives none. As in a network file.
    pub capacity: Option<String>,
    pub units: Units,
    /// Links of a lower quality, from 0 to 1, are dropped.
    pub min_quality: f64,
    /// Keep tunnels and cables beside the radio links, as wired ones.
    pub all_links: bool,
    /// Let a link that the source gives in one direction serve both.
    pub two_way: bool,
    /// Drop all other islands.
    pub largest_island: bool,
}

impl Settings {
    pub(super) fn has_cells(&self) -> bool {
        self.service == Service::Cells
    }
}
