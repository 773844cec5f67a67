//! Proofs that a network has no plan. Each is whole by itself, and in exact arithmetic: floating
//! point only chooses where to look. Nothing outside this folder can construct one.

mod any_routes;
mod cells;
mod cut_off;
mod deadlines;
mod entrance;
pub mod exhaustive;
mod fixed_routes;
mod frames;
mod overload;
mod proof;
#[cfg(test)]
mod tests;

pub use cut_off::cut_off;
pub use entrance::{quick, quick_until, thorough};
use proof::Argument;
pub use proof::{Assumptions, Proof, ProofKind};
