//! `ptss headroom`.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::input;
use super::outage::Failing;
use super::output::{self, Failure, Status};
use super::plan::Budget;
use super::table::Report;
use crate::formats::failures_json;
use crate::model::Network;
use crate::planner::headroom::Headroom;
use crate::planner::{self, Method, Outcome, failures};
use crate::report;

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
    failing: Failing,
    #[command(flatten)]
    budget: Budget,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let network = arguments
        .failing
        .applied_to(input::network(&arguments.file)?)?;
    let flow = match &arguments.flow {
        Some(name) => Some(input::flow(&network, name)?),
        None => None,
    };
    let budget = &arguments.budget;
    let room = budget.run(|control| planner::headroom(&network, flow, &budget.options(), control));
    let ruled_out = failures::ruled_out(&network, Method::Auto.name());
    if arguments.json {
        output::print_json(&document(arguments, &network, &room, ruled_out.as_ref()))?;
    } else {
        output::print(text(&network, &room, ruled_out.as_ref()).text())?;
    }
    Ok(ruled_out.map_or(Status::Done, |outcome| Status::from(&outcome.verdict)))
}

/// With flows cut off no scale has a plan, so the figures move to `rest`.
fn document(
    arguments: &Arguments,
    network: &Network,
    room: &Headroom,
    ruled_out: Option<&Outcome>,
) -> Value {
    let mut document = figures(room);
    if let Some(outcome) = ruled_out {
        let rest = document.clone();
        for figure in document
            .as_object_mut()
            .into_iter()
            .flat_map(Map::values_mut)
        {
            *figure = Value::Null;
        }
        document["verdict"] = json!(outcome.verdict.name());
        document["reasons"] = json!(report::reasons(outcome));
        document["rest"] = rest;
    }
    document["format"] = json!(1);
    document["flow"] = json!(arguments.flow);
    document["cut_short"] = json!(room.cut_short);
    document["outage"] = json!(failures_json::outage(network));
    document
}

fn figures(room: &Headroom) -> Value {
    let reliability = room.reliability.clone().unwrap_or_default();
    json!({
        "rate_scale": room.rate.found,
        "rate_scale_limit": room.rate.limit,
        "deadline_scale": room.deadline.found,
        "deadline_scale_limit": room.deadline.limit,
        "reliability": reliability.found,
        "reliability_limit": reliability.refuted,
    })
}

fn text(network: &Network, room: &Headroom, ruled_out: Option<&Outcome>) -> Report {
    let mut report = Report::default();
    if let Some(outcome) = ruled_out {
        let verdict = report::headline(outcome);
        report.line(format!("{verdict}: {}", report::meaning(outcome)));
    }
    for line in report::outage::notes(network) {
        report.line(line);
    }
    for line in report::headroom::lines(network, room) {
        report.line(line);
    }
    report
}
