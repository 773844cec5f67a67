//! Delays and queues under slices.

mod bursts;
mod check;
mod fluid;
mod greedy;
mod saturated;
mod scaled;
mod tandem;
#[cfg(test)]
mod tests;

pub use check::check;
pub use fluid::Departures;
pub use tandem::{Buffers, Punctuality, Tandem};
