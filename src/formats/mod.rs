//! Other tools' files in, and plans out. One file a format.

pub mod bounds_json;
mod error;
pub mod export;
pub mod failures_json;
pub mod import;
mod json;
pub mod lp;
pub mod plan_json;
pub mod simulation_json;
mod spreadsheet;
pub mod trace;
pub mod xml;

pub use error::ReadError;

#[cfg(test)]
pub mod mutation;
