//! Plans as JSON: what `plan --json` and `check --json` print, and what `check` and `--from` read
//! back.

mod read;
mod relief;
mod rendered;
mod stages;
#[cfg(test)]
mod tests;
mod trips;
mod version;
mod write;

pub use read::read;
pub use version::FORMAT;
pub use write::document;
