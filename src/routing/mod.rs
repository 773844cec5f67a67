//! Choosing routes by prices, for both services. The same prices bound what any routes can do.

mod alternatives;
mod balancer;
mod congestion;
mod contention;
mod cut;
mod forced;
pub mod limit;
mod paths;
#[cfg(test)]
pub mod planted;
mod spread;
#[cfg(test)]
mod tests;
mod weights;

pub use alternatives::alternatives;
pub use balancer::Balancer;
pub use congestion::{Congestion, Footprint};
pub use cut::Cut;
pub use forced::{Forced, least_hops};
pub use paths::PathFinder;
pub use spread::least_loaded;
pub use weights::Aim;
