//! What the paper says of a given plan (Sections 3 to 6). A bound is `None` wherever its conditions
//! do not hold.

mod flow;
mod links;
#[cfg(test)]
mod tests;

pub use flow::{FlowBounds, SliceBounds};
pub use links::{LinkBounds, PlanBounds, Regularity};
