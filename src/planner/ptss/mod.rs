//! The paper's Algorithm 3 (PTSS), one file a stage. The stages work on the conflict graph.

mod arsc;
mod frame;
mod matchings;
mod method;
mod periods;
mod stages;
mod step_down;
#[cfg(test)]
mod tests;

pub use frame::{Guarantee, guarantees, judge};
pub use matchings::{Member, Packing, SuperMatching, fill, pack, total_rate};
pub use method::{run, run_from};
pub use periods::{Periods, initial_periods};
pub use stages::Stages;
