//! Delays and queues under slices.

mod bursts;
mod fluid;
mod greedy;
mod saturated;
mod scaled;
mod tandem;
#[cfg(test)]
mod tests;

pub use bursts::MOST_STEPS;
pub use fluid::Departures;
pub use tandem::{Buffers, Punctuality, Tandem};
