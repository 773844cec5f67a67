//! The paper's two mixed-integer programs, each solved for one frame length after another.

mod deadline;
pub mod program;
mod region;
mod solver;
#[cfg(test)]
mod tests;
mod traffic;

pub use region::Region;
