//! Choosing routes by prices, for both services. The same prices bound what any routes can do.

mod balancer;
mod congestion;
mod contention;
mod cut;
mod forced;
pub mod limit;
mod paths;
mod spread;
#[cfg(test)]
mod tests;

pub use balancer::{Aim, Balancer};
pub use congestion::{Congestion, Footprint};
pub use contention::knob;
pub use cut::Cut;
pub use forced::{Forced, least_hops};
pub use paths::PathFinder;
pub use spread::least_loaded;
