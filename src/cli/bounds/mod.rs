//! `ptss bounds`.

mod json;
mod text;

use std::path::PathBuf;

use rayon::prelude::*;

use super::output::{self, Failure, Status};
use super::plan::Budget;
use super::{check, input};
use crate::bounds::alone::{Alone, Routes};
use crate::bounds::under_plan::FlowBounds;
use crate::model::{FlowId, Network, Stop};
use crate::planner::calculators::NetworkBounds;
use crate::planner::exact::Region;
use crate::planner::{self, Method, Options, Outcome};
use crate::queues::Plan;

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// Only this flow, in full and with its feasible region. May be repeated
    #[arg(long, value_name = "NAME")]
    flow: Vec<String>,
    /// Bound this saved plan. Without one, the file's own `schedule`, or else the first plan that is found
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

/// All that the command found.
struct Findings<'a> {
    network: &'a Network,
    /// Where the plan comes from. `None` if none was asked for.
    outcome: Option<Outcome>,
    whole: NetworkBounds,
    flows: Vec<FlowFindings>,
    cut_short: bool,
}

struct FlowFindings {
    id: FlowId,
    alone: Alone,
    under_plan: Option<FlowBounds>,
    /// Only for the flows that `--flow` names.
    region: Option<Region>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut network = input::network(&arguments.file)?;
    let named: Vec<FlowId> = arguments.flow.iter().map(|name| input::flow(&network, name)).collect::<Result<_, _>>()?;
    let takes_given = !arguments.no_plan && arguments.method.is_none();
    let given = if takes_given { check::given(&mut network, arguments.plan.as_deref())? } else { None };
    let findings = arguments.budget.run(|control| {
        let (method, first) = (arguments.method.unwrap_or_default(), arguments.method.is_none());
        let options = Options { method, first, ways_out: false, ..arguments.budget.options() };
        let outcome = given.or_else(|| (!arguments.no_plan).then(|| planner::solve(&network, &options, control)));
        Findings::new(&network, outcome, &named, &control.stop)
    });
    if arguments.json {
        output::print_json(&json::document(&findings))?;
    } else {
        output::print(text::report(&findings, arguments.all).text())?;
    }
    Ok(Status::Done)
}

impl<'a> Findings<'a> {
    fn new(network: &'a Network, outcome: Option<Outcome>, named: &[FlowId], stop: &Stop) -> Self {
        let (plan, routes) = (outcome.as_ref().and_then(|outcome| outcome.verdict.plan()), Routes::new(network));
        let whole = match outcome {
            Some(_) => NetworkBounds::new(network, plan, stop),
            None => NetworkBounds::without_planners(network, stop),
        };
        let flow = |id: FlowId| {
            let alone = routes.alone(id);
            let region = (!named.is_empty()).then(|| Region::new(network, id, &alone, stop));
            FlowFindings { id, alone, under_plan: plan.and_then(|plan| FlowBounds::new(network, plan, id)), region }
        };
        let flows: Vec<FlowId> = if named.is_empty() { network.flow_ids().collect() } else { named.to_vec() };
        let flows = flows.into_par_iter().map(flow).collect();
        Self { network, outcome, whole, flows, cut_short: stop.cut_short() }
    }

    fn plan(&self) -> Option<&Plan> {
        self.outcome.as_ref()?.verdict.plan()
    }
}
