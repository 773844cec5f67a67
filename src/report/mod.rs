//! The words and rows that the command line, the console, the JSON and the library all show.
//!
//! The text holds users' names as typed, so whoever shows it makes it printable.

pub mod bounds;
pub mod cells;
pub mod failures;
pub mod headroom;
pub mod outage;
pub mod packets;
pub mod plan;
pub mod routes;
mod shortfall;
pub mod simulation;
pub mod tables;
pub mod traffic;
mod verdict;
mod ways_out;
mod worst_case;

pub use shortfall::{optimality, reason as shortfall};
pub use verdict::{headline, is_for_flows_cut_off, meaning, reasons};
pub use ways_out::{WAYS_OUT, relief, relief_naming};
pub use worst_case::WorstCase;
