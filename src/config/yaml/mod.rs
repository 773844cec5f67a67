//! YAML as a tree of text with source positions, and text as YAML.
//!
//! Every scalar stays text, so that `1e3` and `no` can be names. Aliases share their anchor's node
//! and count towards the size limits as if they were written out.

mod dry_run;
pub mod lookup;
mod parse;
mod scalar;
mod syntax;
mod tally;
mod value;

pub use parse::parse;
pub use scalar::{inline_list, scalar};
pub use value::{Content, Value};

#[cfg(test)]
mod tests;
