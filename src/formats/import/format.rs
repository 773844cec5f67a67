//! The formats that can be imported.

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
    /// A matrix of delivery ratios, with a row for each sender
    Matrix,
    /// TOSSIM's table of gains
    Tossim,
    /// EMANE's event log, with path losses
    Eel,
    /// A Cooja simulation (.csc)
    Cooja,
    /// olsrd's txtinfo or jsoninfo
    #[cfg_attr(feature = "cli", value(alias = "txtinfo", alias = "jsoninfo"))]
    Olsr,
    /// GML, the Graph Modelling Language
    Gml,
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
            Self::Matrix => "a matrix",
            Self::Tossim => "a TOSSIM table of gains",
            Self::Eel => "an EEL file of EMANE",
            Self::Cooja => "a Cooja simulation",
            Self::Olsr => "a report of olsrd",
            Self::Gml => "GML",
        }
    }
}
