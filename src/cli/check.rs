//! `ptss check`.

use std::path::{Path, PathBuf};

use super::outage::Failing;
use super::output::{Failure, Status};
use super::{input, report};
use crate::model::{Network, Service, Stop};
use crate::planner::{Outcome, failures};

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// A plan saved from `plan --json`. Without one, the file's own `schedule` or `trips`
    #[arg(value_name = "PLAN.json")]
    plan: Option<PathBuf>,
    #[command(flatten)]
    failing: Failing,
    #[command(flatten)]
    style: report::Style,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let network = arguments
        .failing
        .applied_to(input::network(&arguments.file)?)?;
    let Some(outcome) = given(&network, arguments.plan.as_deref(), &Stop::default())? else {
        let why = match network.service {
            Service::Slices => "it has no `schedule`: add one, or name a saved PLAN.json after it",
            Service::Cells => {
                "it has no `schedule` or `trips`: add either, or name a saved PLAN.json after it"
            }
        };
        return Err(Failure::cannot("check", &arguments.file, why));
    };
    report::print(&outcome, &arguments.style)
}

/// The verdict on the saved plan, or else on the file's own schedule, if it has one.
pub fn given(
    network: &Network,
    saved: Option<&Path>,
    stop: &Stop,
) -> Result<Option<Outcome>, Failure> {
    let Some(path) = saved else {
        return Ok(failures::check_own(network, stop));
    };
    let saved = input::saved_plan(path)?;
    Ok(Some(failures::check_saved(network, &saved)))
}
