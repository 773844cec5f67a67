//! How far `--method exact` got.

use serde::Serialize;

use crate::model::text::{count, rounded};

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

impl Optimality {
    pub fn describe(&self) -> String {
        let slots = count(self.frames_up_to, "slot");
        let frames = if self.frame_is_fixed {
            format!("a frame of {slots}")
        } else {
            format!("frames of up to {slots}")
        };
        match self.status {
            Status::Optimal => format!("optimal for {frames}, by a floating-point solver"),
            Status::BestFound => {
                let gap = self.gap.unwrap_or(0.0);
                let percent = rounded(100.0 * gap / (1.0 - gap));
                format!(
                    "the best found, at most about {percent}% over the optimum for {frames}; \
                     --effort buys more"
                )
            }
            Status::None => format!(
                "the solver finds no plan for {frames}; it works in floating point, so that is no \
                 proof"
            ),
            Status::Unfinished => {
                format!("the solver ended before it had settled {frames}; --effort buys more")
            }
        }
    }
}
