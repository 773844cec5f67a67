//! `ptss bounds`.

mod text;

use std::path::PathBuf;

use super::output::{self, Failure, Status};
use super::plan::Budget;
use super::{check, input};
use crate::formats::bounds_json;
use crate::model::FlowId;
use crate::planner::calculators::Findings;
use crate::planner::{self, Method, Options};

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
    /// Give only the bounds that need no planner
    #[arg(long, group = "which")]
    no_plan: bool,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    /// List every flow and link, not only the first 40
    #[arg(long, conflicts_with = "json")]
    all: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut network = input::network(&arguments.file)?;
    let named: Vec<FlowId> = arguments
        .flow
        .iter()
        .map(|name| input::flow(&network, name))
        .collect::<Result<_, _>>()?;
    let takes_given = !arguments.no_plan && arguments.method.is_none();
    let given = if takes_given {
        check::given(&mut network, arguments.plan.as_deref())?
    } else {
        None
    };
    let findings = arguments.budget.run(|control| {
        let (method, first) = (
            arguments.method.unwrap_or_default(),
            arguments.method.is_none(),
        );
        let options = Options {
            method,
            first,
            ways_out: false,
            ..arguments.budget.options()
        };
        let outcome = given
            .or_else(|| (!arguments.no_plan).then(|| planner::solve(&network, &options, control)));
        Findings::new(&network, outcome, &named, &control.stop)
    });
    if arguments.json {
        output::print_json(&bounds_json::document(&network, &findings))?;
    } else {
        output::print(text::report(&network, &findings, arguments.all).text())?;
    }
    Ok(Status::Done)
}
