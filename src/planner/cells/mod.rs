//! The planner of cells: routes and tries by prices, a frame, and then trips by negotiation.
//!
//! Work is counted in the same steps as the search for slices, so a run repeats on any machine and
//! any number of cores.

mod attempt;
mod board;
mod channels;
mod choices;
mod frames;
mod itinerary;
mod method;
mod pace;
mod placement;
mod placer;
mod portfolio;
mod problem;
mod resume;
#[cfg(test)]
mod tests;
mod thrift;

pub use method::{first_plan, run};
