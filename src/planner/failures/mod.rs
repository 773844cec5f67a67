//! What happens when a node or a link fails: the plan for the rest, and a survey of all failures.

mod impact;
mod kept;
mod outcomes;
mod shed;
mod standby;
mod survey;
#[cfg(test)]
mod tests;
mod weakest;

pub use impact::{Impact, RestVerdict};
pub use outcomes::{check_own, check_saved, plan_in_use, ruled_out, solve};
pub use survey::{Survey, survey};
pub use weakest::worst_cut;
