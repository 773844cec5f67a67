//! Network files: bytes to text, text to model, and errors that point at their place.

mod census;
pub mod edit;
mod error;
mod fields;
mod file;
mod flows;
mod links;
mod load;
mod quantity;
mod schedule;
mod schema;
mod text;
mod tree;
mod write;

pub use error::{Diagnostic, LoadError};
pub use fields::{nearest, shortened};
pub use file::{FileError, read_bytes, read_text, write_atomically};
pub use load::{KEYS, load};
pub use quantity::{Measure, read as quantity, split_unit};
pub use schema::SCHEMA;
pub use text::{GZIP, Text, TextStyle};
pub use tree::Point;
pub use write::{scalar, write};

/// The network that the console opens when it is given no file.
pub const EXAMPLE: &str = include_str!("../../configs/site.yaml");

#[cfg(test)]
mod tests;
