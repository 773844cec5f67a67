//! The words and rows that the command line, the console, the JSON and the library all show.
//!
//! The text holds users' names as typed, so whoever shows it makes it printable.

pub mod bounds;
pub mod headroom;
pub mod plan;
mod shortfall;
mod verdict;
mod ways_out;

pub use shortfall::{optimality, reason as shortfall};
pub use verdict::{meaning, reasons};
pub use ways_out::{WAYS_OUT, relief};
