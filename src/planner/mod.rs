//! Planners propose schedules and slices; the verifier decides.

mod airspace;
pub mod calculators;
mod check;
pub mod exact;
mod options;
mod outcome;
pub mod ptss;
mod round_robin;
pub mod sizing;
mod solve;

pub use airspace::Airspace;
pub use check::{check_own, check_saved};
pub use options::{Control, Goal, Method, Observer, Options};
pub use outcome::{Changes, Outcome, Relief, Verdict, WayOut};
pub use solve::solve;

use crate::model::Reason;

fn cut_short() -> Reason {
    Reason::new("cut-short", "the run was stopped before it found a plan")
}
