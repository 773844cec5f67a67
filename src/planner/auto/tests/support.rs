//! What these tests share.

use crate::model::Network;
use crate::planner::{Control, Options, Outcome, solve};

pub const GRID: &str = include_str!("../../../../configs/grid.yaml");

/// Options that look for no ways out.
pub fn at_effort(effort: f64) -> Options {
    Options {
        effort,
        ways_out: false,
        ..Options::default()
    }
}

pub fn quick() -> Options {
    at_effort(0.01)
}

pub fn plan(network: &Network, options: Options) -> Outcome {
    solve(network, &options, &Control::default())
}
