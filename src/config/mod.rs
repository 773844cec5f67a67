//! Network files: bytes to text, text to model, and errors that point at their place.
//!
//! A file passes through `file` (bytes), `text` (encodings), `yaml` (a tree with positions) and
//! `load` (the model). `write` makes a new file, and `edit` changes one.

mod backup;
pub mod edit;
mod error;
mod failures;
mod file;
mod file_error;
mod hints;
mod load;
mod quantity;
mod schema;
mod span;
mod text;
mod write;
mod yaml;

pub use backup::write_with_backup;
pub use error::{Diagnostic, LoadError};
pub use failures::FailureNames;
pub use file::{StagedFile, read_bytes, read_text, write_atomically};
pub use file_error::FileError;
pub use hints::{nearest, shortened};
pub use load::{KEYS, load};
pub use quantity::{Measure, read as quantity, split_unit};
pub use schema::SCHEMA;
pub use span::Point;
pub use text::{GZIP, Text, TextStyle};
pub use write::amounts::{duration, source_fits};
pub use write::cells::trips as written_trips;
pub use write::write;
pub use yaml::{inline_list, scalar};

use crate::model::Service;

/// The network that the console opens when it is given no file.
pub const EXAMPLE: &str = include_str!("../../configs/yard.yaml");

/// A small file to start from, with comments that explain its keys.
pub fn starter(service: Service) -> &'static str {
    match service {
        Service::Slices => include_str!("../../configs/starter.yaml"),
        Service::Cells => include_str!("../../configs/starter-cells.yaml"),
    }
}

#[cfg(test)]
mod tests;
