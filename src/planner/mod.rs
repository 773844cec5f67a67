//! Planners propose schedules and slices; the verifier decides.

mod airspace;
mod auto;
pub mod calculators;
mod check;
pub mod exact;
mod exhaustive;
mod headroom;
mod options;
mod outcome;
mod probe;
pub mod ptss;
mod round_robin;
mod search;
pub mod sizing;
mod solve;
mod ways_out;

pub use airspace::Airspace;
pub use check::{check_own, check_saved};
pub use headroom::headroom;
pub use options::{Control, EFFORTS, Goal, Method, Observer, Options};
pub use outcome::{Changes, Outcome, Relief, Verdict, WayOut};
pub use solve::solve;

use crate::model::Reason;

fn cut_short() -> Reason {
    Reason::new("cut-short", "the run was stopped before it found a plan")
}
