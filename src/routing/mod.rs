//! Choosing routes by prices, for both services. The same prices bound what any routes can do.

mod congestion;
pub mod limit;
mod paths;

pub use congestion::{Congestion, Footprint};
pub use paths::PathFinder;
