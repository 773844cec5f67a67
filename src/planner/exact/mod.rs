//! The paper's two mixed-integer programs, each solved for one frame length after another.

mod deadline;
mod method;
pub mod program;
mod region;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod traffic;
mod widths;

pub use method::run;
pub use region::Region;
pub use widths::Widths;
