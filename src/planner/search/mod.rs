//! The default planner's search: annealing on true worst delays, over many frame lengths.
//!
//! Work is counted in steps, one of which is about the cost of following a flow through one
//! activation. All choices depend on steps and seeds alone, so a run repeats on any machine and any
//! number of cores.

mod airtime;
mod attempt;
mod baseline;
mod budget;
mod burst_delay;
mod burst_shares;
mod delay;
mod frames;
mod moves;
mod narrow;
mod portfolio;
mod problem;
mod replan;
mod score;
mod start;
#[cfg(test)]
mod tests;
mod timetable;
mod widths;

pub use airtime::thin;
pub use budget::{Halt, budget};
pub use narrow::narrow;
pub use portfolio::Portfolio;
pub use problem::Problem;
pub use replan::replan;
