//! Delays and reliability under cells.

mod check;
mod delay;
#[cfg(test)]
mod tests;

pub use check::{check, reliability};
pub use delay::{TripQueue, best_offset};
