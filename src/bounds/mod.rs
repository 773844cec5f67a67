//! What is possible at all: the paper's bounds, and the sums that the proofs rest on.

pub mod alone;
pub mod bottleneck;
mod colouring;
pub mod conflict_graph;
mod cuts;
mod denominator;
mod first_fit;
mod graph;
pub mod odd_sets;
mod rate_limit;
pub mod shares;
pub mod under_plan;
pub mod width;
pub mod work;

pub use rate_limit::{RateLimit, rate_scale_limit};
pub use shares::least_shares;
