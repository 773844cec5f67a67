//! Slices on routes that the planner chooses.
//!
//! Each choice of routes is fixed, and handed to the planner for fixed routes. What that proves
//! holds for this choice alone, so no proof of its own leaves this folder.

mod candidate;
mod goal;
mod lessons;
mod method;
mod rerouter;
mod resume;
#[cfg(test)]
mod tests;

pub use goal::is_better;
pub use method::{first_plan, run, with_chosen_routes};
