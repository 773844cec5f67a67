//! Proofs that a network has no plan. Each is whole by itself, and in exact arithmetic: floating
//! point only chooses where to look. Nothing outside this folder can construct one.

mod cells;
mod cut_off;
mod deadlines;
pub mod exhaustive;
mod frames;
mod overload;
mod proof;
mod provers;
#[cfg(test)]
mod tests;

pub use cut_off::cut_off;
pub use proof::{Assumptions, Proof, ProofKind};
pub use provers::{quick, thorough};
