//! Other tools' topologies as network files.
//!
//! 1. `detect` tells the format from the content, by way of `likeness` for a table of links.
//! 2. A reader, one file a format, only notes what its source says in a [`Survey`].
//! 3. `tidy` alone decides what to keep, by way of `merge`, `islands`, `names`, and `capacities`
//!    or `cells`.
//! 4. `flows` may add flows from a table to the resulting [`Draft`].

mod addresses;
mod batadv;
mod capacities;
mod cells;
mod cooja;
mod detect;
mod dot;
mod dropped_cables;
mod edge_list;
mod eel;
mod facts;
mod flow_adder;
mod flow_sheet;
mod flows;
mod foreign;
mod format;
mod gml;
mod grades;
mod graphml;
mod heading;
mod islands;
mod json_graph;
mod k7;
mod layout;
mod likeness;
mod matrix;
mod measures;
mod merge;
mod meshviewer;
mod names;
mod netjson;
mod node_link;
mod olsr;
mod request;
mod settings;
mod survey;
mod table;
mod tally;
mod tidy;
mod tossim;
mod traffic_columns;
mod tsnkit;
mod words;

use std::io::Read;

pub use detect::{advice, looks_foreign};
pub use format::Format;
pub use settings::Settings;
pub use tidy::Draft;

use self::survey::Survey;
use super::error::{ReadError, Result};
use crate::config::{FileError, GZIP, Text};
use crate::model::limits;

/// The text of a file, whether or not it is packed with gzip.
pub fn unpack(bytes: Vec<u8>) -> Result<Text, FileError> {
    let bytes = if bytes.starts_with(&GZIP) {
        gunzip(bytes)?
    } else {
        bytes
    };
    if let Some(foreign) = foreign::binary(&bytes) {
        return Err(std::io::Error::other(foreign.refusal()).into());
    }
    Text::decode(bytes)
}

/// Stops one byte past the limit, which is enough for the text to be refused as too long.
fn gunzip(packed: Vec<u8>) -> std::io::Result<Vec<u8>> {
    let most = limits::INPUT_BYTES + 1;
    let mut unpacked = Vec::with_capacity(most);
    let decoder = flate2::read::MultiGzDecoder::new(&packed[..]);
    decoder.take(most as u64).read_to_end(&mut unpacked)?;
    Ok(unpacked)
}

/// Reads a topology, and tidies it into a network.
pub fn read(text: &str, settings: &Settings) -> Result<Draft> {
    let format = match settings.format {
        Some(format) => format,
        None if settings.ends.is_some() => Format::Csv,
        None => detect::format(text)?,
    };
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
        Format::K7 => k7::read(text, settings, &mut survey),
        Format::Tsnkit => tsnkit::read(text, &mut survey),
        Format::Matrix => matrix::read(text, settings.format.is_some(), &mut survey),
        Format::Tossim => tossim::read(text, &mut survey),
        Format::Eel => eel::read(text, &mut survey),
        Format::Cooja => cooja::read(text, &mut survey),
        Format::Olsr => olsr::read(text, &mut survey),
        Format::Gml => gml::read(text, &mut survey),
    }?;
    Draft::new(survey, format, settings)
}

#[cfg(test)]
mod tests;
