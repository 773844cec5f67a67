//! `ptss trace`.

use std::path::PathBuf;

use super::output::{self, Failure, Status};
use super::plan::Planning;
use super::{check, input, report};
use crate::formats::trace;
use crate::model::FlowId;
use crate::queues::Plan;
use crate::report::WorstCase;

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// Trace this saved plan. Without one, the file's own `schedule`, or else a fresh plan
    #[arg(long, value_name = "PLAN.json")]
    plan: Option<PathBuf>,
    /// Plan afresh even if the file has a `schedule`. --method does so too
    #[arg(long, conflicts_with = "plan")]
    replan: bool,
    /// Only this flow. May be repeated
    #[arg(long, value_name = "NAME")]
    flow: Vec<String>,
    /// How many slots [default: the worst journey and two frames]
    #[arg(long, value_name = "N")]
    slots: Option<u64>,
    #[command(flatten)]
    planning: Planning,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut network = input::network(&arguments.file)?;
    let flows = if arguments.flow.is_empty() {
        network.flow_ids().collect()
    } else {
        input::flows(&network, &arguments.flow)?
    };
    if arguments.replan || arguments.planning.names_a_method() {
        network.schedule = None;
    }
    let outcome = match check::given(&network, arguments.plan.as_deref())? {
        Some(outcome) => outcome,
        None => arguments.planning.solve(&network)?,
    };
    // A schedule that fails is still traced, since the trace shows how it fails.
    if let Some(plan) = outcome.verdict.plan() {
        let slots = arguments
            .slots
            .unwrap_or_else(|| usual_length(plan, &flows));
        output::stream_csv(|out| trace::write(out, plan, &flows, slots))?;
    }
    if outcome.verdict.guaranteed().is_none() {
        return Ok(report::warn_no_plan(&outcome));
    }
    Ok(Status::Done)
}

/// The worst journey and two frames: enough for a fluid's queues to fill, and be seen to repeat.
fn usual_length(plan: &Plan, flows: &[FlowId]) -> u64 {
    let journeys = flows.iter().map(|&flow| WorstCase::new(plan, flow).slots);
    journeys
        .max()
        .unwrap_or(0)
        .saturating_add(2 * plan.frame() as u64)
}
