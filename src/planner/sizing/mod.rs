//! Slice widths for a fixed schedule.
//!
//! The least widths are a linear programme. It splits by flow, except where flows compete for a
//! full link.

mod by_rule;
mod joint;
mod least;
mod one_by_one;
mod overfull;
mod programme;
#[cfg(test)]
mod tests;

pub use by_rule::{by_greatest_gap, narrowest, serve};
pub use least::{Fixed, least, least_for, serving, tightened};
pub use overfull::cut_to_capacity;
