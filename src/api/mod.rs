//! The public library: a few opaque types over the modules beneath, which stay free to change.

mod bounds;
mod network;
mod number;
mod options;
mod outcome;

pub use bounds::{Bounds, FlowBounds};
pub use network::{Error, Network};
pub use number::Number;
pub use options::Options;
pub use outcome::{FlowPlan, Outcome, Plan, Verdict};
