//! How far `--method exact` got.

use serde::Serialize;

/// What the solver found out. It works in floating point, so none of this is a proof.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Optimality {
    pub status: Status,
    /// The paper's K̂.
    pub frames_up_to: usize,
    /// The file allows only that length, so nothing is known of shorter ones.
    #[serde(skip)]
    pub frame_is_fixed: bool,
    /// No plan within those frames has a total slice width that the solver can tell to be smaller.
    /// `None` without a plan.
    pub lower_bound: Option<f64>,
    /// The share of the plan's total that lies above that.
    pub gap: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// The solver finds no narrower plan within the frames.
    Optimal,
    /// There is a plan, and the solver did not finish.
    BestFound,
    /// The solver finds no plan within the frames.
    None,
    /// No plan was found, and the solver did not finish.
    Unfinished,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ProgramSize {
    pub binaries: usize,
    /// The binaries too.
    pub variables: usize,
}
