//! `ptss bounds`.

mod text;

use std::path::PathBuf;

use super::outage::Failing;
use super::output::{self, Failure, Status};
use super::plan::Budget;
use super::table::ROW_LIMIT;
use super::{check, input, report};
use crate::formats::bounds_json;
use crate::model::Network;
use crate::planner::calculators::{Findings, applies_to};
use crate::planner::{self, Control, Method, Options, Outcome};
use crate::report::outage;

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// Only this flow, in full and with its feasible region. May be repeated
    #[arg(long, value_name = "NAME")]
    flow: Vec<String>,
    /// Bound this saved plan. Without one, the file's own `schedule`, or else the first plan that
    /// is found
    #[arg(long, value_name = "PLAN.json", group = "which")]
    plan: Option<PathBuf>,
    /// Bound the plan that this method finds
    #[arg(long, value_enum, ignore_case = true, group = "which")]
    method: Option<Method>,
    /// Give only the bounds that need no plan
    #[arg(long, group = "which")]
    no_plan: bool,
    #[command(flatten)]
    failing: Failing,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[arg(long, conflicts_with = "json")]
    #[arg(help = format!("List every flow and link, not only the first {ROW_LIMIT}"))]
    all: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut network = arguments
        .failing
        .applied_to(input::network(&arguments.file)?)?;
    if let Some(outcome) = planner::failures::ruled_out(&network, Method::Auto.name()) {
        return Ok(report::warn_no_plan(&outcome));
    }
    let mut given = None;
    if wants_plan(arguments, &network) && arguments.method.is_none() {
        given = check::given(
            &network,
            arguments.plan.as_deref(),
            &arguments.budget.stop(),
        )?;
    }
    // A standby plan may leave out more flows than are cut off.
    if let Some(outcome) = &given
        && outcome.network.flows.len() < network.flows.len()
    {
        network = outcome.network.clone();
    }
    let named = input::flows(&network, &arguments.flow)?;
    output::warn_each(&outage::notes(&network));
    let findings = arguments.budget.run(|control| {
        let outcome = given.or_else(|| fresh_plan(arguments, &network, control));
        if arguments.no_plan && applies_to(&network) {
            network = planner::with_chosen_routes(&network, &arguments.budget.options(), control);
        }
        Findings::new(&network, outcome, &named, &control.stop)
    });
    if arguments.json {
        output::print_json(&bounds_json::document(&findings))?;
    } else {
        output::print(text::report(&findings, arguments.all).text())?;
    }
    Ok(Status::Done)
}

fn wants_plan(arguments: &Arguments, network: &Network) -> bool {
    !arguments.no_plan && applies_to(network)
}

/// The plan of `--method`, or else the first that the default planner finds.
fn fresh_plan(arguments: &Arguments, network: &Network, control: &Control) -> Option<Outcome> {
    if !wants_plan(arguments, network) {
        return None;
    }
    let options = Options {
        method: arguments.method.unwrap_or_default(),
        first: arguments.method.is_none(),
        ways_out: false,
        ..arguments.budget.options()
    };
    let mut outcome = planner::solve(network, &options, control);
    if options.method == Method::Auto && outcome.verdict.plan().is_none() {
        outcome.network = planner::with_chosen_routes(network, &options, control);
    }
    Some(outcome)
}
