//! The paper's two mixed-integer programs, each solved for one frame length after another.

mod deadline;
mod method;
pub mod program;
mod region;
mod solver;
#[cfg(test)]
mod tests;
mod traffic;
mod widths;

pub use method::{Optimality, run};
pub use region::Region;
pub use widths::Widths;
