//! The planner of cells, by negotiated congestion (PathFinder: McMurchie and Ebeling, 1995).
//!
//! It gives each flow a route with its tries, chooses a frame, and places every trip in its
//! cheapest slots, even where trips overlap. Flows that overlap are then ripped up and placed
//! again. A resource costs its present overuse plus its history of overuse, so they move apart.
//! It is a heuristic: to find no plan proves nothing.
//!
//! Work is counted in the same steps as the search for slices, so a run repeats on any machine and
//! any number of cores.

mod airtime;
mod attempt;
mod channels;
mod choices;
mod frames;
mod insertion;
mod itinerary;
mod layout;
mod method;
mod negotiation;
mod occupancy;
mod placement;
mod placer;
mod portfolio;
mod problem;
mod resume;
mod row;
mod spacing;
#[cfg(test)]
mod tests;

pub use method::{first_plan, run};
