//! Other tools' topologies as network files.
//!
//! A reader, one file a format, only notes what its source says in a [`Survey`]. `tidy` alone
//! decides what to keep.

mod batadv;
mod detect;
mod dot;
mod edge_list;
mod facts;
mod flows;
mod graphml;
mod k7;
mod measures;
mod merge;
mod meshviewer;
mod netjson;
mod node_link;
mod survey;
mod table;
mod tidy;
mod tsnkit;

use std::io::Read;

pub use detect::{advice, looks_foreign};
pub use tidy::Draft;

use self::survey::Survey;
use super::error::{ReadError, Result};
use crate::config::{FileError, GZIP, Text};
use crate::model::{Units, limits};

/// The formats that a topology can come in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// NetJSON NetworkGraph or NetworkCollection
    Netjson,
    /// Freifunk's meshviewer.json
    Meshviewer,
    /// The JSON of batadv-vis
    #[value(alias = "batadv-vis")]
    Batadv,
    /// Node-link JSON, as NetworkX and D3 write it
    #[value(alias = "nodelink")]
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
    fn name(self) -> &'static str {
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
    /// The columns that hold a link's ends, by heading or by number.
    pub ends: Option<[String; 2]>,
    /// Of a perfect link, where the source gives none. As in a network file.
    pub capacity: Option<String>,
    pub units: Units,
    /// From 0 to 1.
    pub min_quality: f64,
    pub all_links: bool,
    pub two_way: bool,
    pub largest_island: bool,
}

/// The text of a file, whether or not it is packed with gzip.
pub fn unpack(mut bytes: Vec<u8>) -> Result<Text, FileError> {
    if bytes.starts_with(&GZIP) {
        let packed = std::mem::replace(&mut bytes, Vec::with_capacity(limits::INPUT_BYTES + 1));
        flate2::read::MultiGzDecoder::new(&packed[..])
            .take(limits::INPUT_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
    }
    Text::decode(bytes)
}

/// Reads a topology, and tidies it into a network.
pub fn read(text: &str, settings: &Settings) -> Result<Draft> {
    let format = settings
        .format
        .or(settings.ends.as_ref().map(|_| Format::Csv));
    let format = format.map_or_else(|| detect::format(text), Ok)?;
    if settings.ends.is_some() && format != Format::Csv {
        return Err(ReadError::new("--ends is only for CSV edge lists"));
    }
    let mut survey = Survey::default();
    match format {
        Format::Netjson => netjson::read(text, &mut survey),
        Format::Meshviewer => meshviewer::read(text, &mut survey),
        Format::Batadv => batadv::read(text, &mut survey),
        Format::NodeLink => node_link::read(text, &mut survey),
        Format::Graphml => graphml::read(text, &mut survey),
        Format::Dot => dot::read(text, &mut survey),
        Format::Csv => edge_list::read(text, settings.ends.as_ref(), &mut survey),
        Format::K7 => k7::read(text, &mut survey),
        Format::Tsnkit => tsnkit::read(text, &mut survey),
    }?;
    Draft::new(survey, format, settings)
}

#[cfg(test)]
mod tests;
