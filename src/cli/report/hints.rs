//! The flags that may help an outcome. The words of `report` name none, since the console shows
//! them too.

use crate::planner::optimality::{Optimality, Status};
use crate::planner::{Outcome, Shortfall, Verdict};

const MORE_EFFORT: &str = "--effort raises the budget.";

/// To follow the reasons why there is no plan.
pub fn for_no_plan(outcome: &Outcome) -> Option<&'static str> {
    let Verdict::NotFound { shortfall, .. } = &outcome.verdict else {
        return None;
    };
    match shortfall {
        Shortfall::Budget => Some(MORE_EFFORT),
        Shortfall::Exact(found) => for_solver(found),
        Shortfall::ExactTooLarge { .. } => Some("See --method auto, and `ptss export --to lp`."),
        _ => None,
    }
}

/// To follow what the exact method's solver found out.
pub fn for_solver(found: &Optimality) -> Option<&'static str> {
    match found.status {
        Status::BestFound | Status::Unfinished => Some(MORE_EFFORT),
        Status::Optimal | Status::None => None,
    }
}
