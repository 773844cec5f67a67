//! `ptss headroom`.

use std::path::PathBuf;

use serde_json::json;

use super::input;
use super::output::{self, Failure, Status};
use super::plan::Budget;
use super::table::Report;
use crate::planner;

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// Scale only this flow, and leave the others as they are
    #[arg(long, value_name = "NAME")]
    flow: Option<String>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let network = input::network(&arguments.file)?;
    let flow = match &arguments.flow {
        Some(name) => Some(input::flow(&network, name)?),
        None => None,
    };
    let budget = &arguments.budget;
    let room = budget.run(|control| planner::headroom(&network, flow, &budget.options(), control));
    if arguments.json {
        let reliability = room.reliability.unwrap_or_default();
        output::print_json(&json!({
            "format": 1,
            "flow": arguments.flow,
            "cut_short": room.cut_short,
            "rate_scale": room.rate.found,
            "rate_scale_limit": room.rate.limit,
            "deadline_scale": room.deadline.found,
            "deadline_scale_limit": room.deadline.limit,
            "reliability": reliability.found,
            "reliability_limit": reliability.refuted,
        }))?;
    } else {
        let mut report = Report::default();
        for line in crate::report::headroom::lines(&network, &room) {
            report.line(line);
        }
        output::print(report.text())?;
    }
    Ok(Status::Done)
}
