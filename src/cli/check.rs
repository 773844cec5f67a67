//! `ptss check`.

use std::path::{Path, PathBuf};

use super::output::{Failure, Status};
use super::{input, report};
use crate::model::{Network, Stop};
use crate::planner::{self, Outcome};

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// A plan saved from `plan --json`. Without one, the file's own `schedule` is judged
    #[arg(value_name = "PLAN.json")]
    plan: Option<PathBuf>,
    #[command(flatten)]
    style: report::Style,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut network = input::network(&arguments.file)?;
    let outcome = given(&mut network, arguments.plan.as_deref())?;
    let nothing = || {
        Failure::cannot(
            "check",
            &arguments.file,
            "it has no `schedule`: add one, or name a saved PLAN.json after it",
        )
    };
    report::print(&network, &outcome.ok_or_else(nothing)?, &arguments.style)
}

/// The verdict on the saved plan, or else on the file's own schedule, if it has one.
pub fn given(network: &mut Network, saved: Option<&Path>) -> Result<Option<Outcome>, Failure> {
    Ok(match saved {
        Some(saved) => Some(planner::check_saved(network, &input::saved_plan(saved)?)),
        None => planner::check_own(network, &Stop::default()),
    })
}
