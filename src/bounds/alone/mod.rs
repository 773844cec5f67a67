//! Sections 3 and 4 of the paper: what one flow could get with its route to itself, for given
//! slices.
//!
//! As in the paper, frames may have any length and channels never run out.

mod limits;
mod route;
mod route_schedule;
#[cfg(test)]
mod tests;

pub use limits::Alone;
pub use route::{Route, Routes};
pub use route_schedule::{Point, RouteSchedule};
