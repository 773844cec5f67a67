//! The default planner's search: annealing on true worst delays, over many frame lengths.
//!
//! Work is counted in steps, one of which is about the cost of following a flow through one
//! activation. All choices depend on steps and seeds alone, so a run repeats on any machine and any
//! number of cores.

mod anchor;
mod attempt;
mod delay;
mod frames;
mod moves;
mod narrow;
mod pool;
mod portfolio;
mod problem;
mod replan;
mod score;
mod start;
mod timetable;
mod widths;

pub use narrow::narrow;
pub use portfolio::Portfolio;
pub use problem::Problem;
pub use replan::replan;

use crate::model::Network;

/// Says whether to give up now.
type Halt<'a> = &'a (dyn Fn() -> bool + Sync);

/// The steps of a full search for a first plan. At an effort of 1, about a second on a network of
/// 150 nodes.
pub fn budget(network: &Network, effort: f64) -> u64 {
    let hops = network.hop_count() as f64;
    let for_size = if hops < 60.0 {
        0.1 + 0.9 * hops / 60.0
    } else {
        (hops / 2000.0).sqrt().max(1.0)
    };
    (300e6 * for_size * effort) as u64
}
