//! Planners propose schedules and slices; the verifier decides.

mod auto;
pub mod calculators;
mod cells;
mod changes;
mod check;
mod control;
pub mod exact;
pub mod headroom;
mod idle_slots;
mod ladder;
mod margin;
pub mod optimality;
mod options;
mod outcome;
pub mod periods;
mod pool;
mod probe;
pub mod ptss;
mod relief;
mod round_robin;
mod search;
mod shortfall;
pub mod sizing;
mod solve;
mod verdict;
mod ways_out;

pub use changes::Changes;
pub use check::{check_own, check_saved};
pub use control::{Control, Observer};
pub use headroom::headroom;
pub use options::{EFFORTS, Goal, Method, Options};
pub use outcome::Outcome;
pub use relief::{Relief, WayOut};
pub use shortfall::{Shortfall, ShortfallKind};
pub use solve::solve;
pub use verdict::Verdict;
