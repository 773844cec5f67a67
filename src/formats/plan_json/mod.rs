//! Plans as JSON: what `plan --json` and `check --json` print, and what `check` and `--from` read
//! back.

mod read;
mod write;

pub use read::read;
pub use write::document;

/// The version of the format. Fields may be added without raising it.
pub const FORMAT: u64 = 1;
