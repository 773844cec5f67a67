//! What is possible at all: the paper's bounds, and the proofs that a network has no plan.

pub mod alone;
mod colouring;
mod crowd;
mod cuts;
mod denominator;
mod first_fit;
mod graph;
mod odd_sets;
pub mod proofs;
mod rate_limit;
pub mod report;
mod rivals;
mod shares;
pub mod under_plan;
pub mod width;
mod work;

pub use rate_limit::{RateLimit, rate_scale_limit};
pub use shares::least_shares;
