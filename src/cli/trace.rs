//! `ptss trace`.

use std::path::PathBuf;

use super::outage::Failing;
use super::output::{self, Failure, Status};
use super::plan::Planning;
use super::{input, report};
use crate::formats::trace;
use crate::model::{FlowId, Network, Service};
use crate::queues::Plan;
use crate::report::{outage, simulation};
use crate::simulate::Playback;

/// Of a trace of the default length: about 20 MB.
const MOST_ROWS: usize = 500_000;

#[derive(clap::Args)]
#[command(mut_arg("seed", |seed| {
    seed.help("Seed of the search for a fresh plan, and under cells of the traffic and the losses")
}))]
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
    /// How many slots [default: the worst journey and two frames, up to 500,000 rows]
    #[arg(long, value_name = "N")]
    slots: Option<u64>,
    #[command(flatten)]
    failing: Failing,
    #[command(flatten)]
    planning: Planning,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let network = arguments
        .failing
        .applied_to(input::network(&arguments.file)?)?;
    // A wrong name is reported before the search. A standby plan may then number the flows anew.
    chosen_flows(arguments, &network)?;
    let outcome =
        arguments
            .planning
            .plan_to_run(&network, arguments.plan.as_deref(), arguments.replan)?;
    // A schedule that fails is still traced, since the trace shows how it fails.
    if let Some(plan) = outcome.verdict.plan() {
        let flows = chosen_flows(arguments, plan.network())?;
        output::warn_each(&outage::notes(plan.network()));
        write(arguments, plan, &flows)?;
    }
    if outcome.verdict.guaranteed().is_none() {
        return Ok(report::warn_no_plan(&outcome));
    }
    Ok(Status::Done)
}

fn chosen_flows(arguments: &Arguments, network: &Network) -> Result<Vec<FlowId>, Failure> {
    if arguments.flow.is_empty() {
        return Ok(network.flow_ids().collect());
    }
    input::flows(network, &arguments.flow)
}

fn write(arguments: &Arguments, plan: &Plan, flows: &[FlowId]) -> Result<(), Failure> {
    let budget = arguments.planning.budget();
    // Some of the time is kept for the rows.
    let for_journeys = budget.stop_at(75);
    for &flow in flows {
        if !plan.network().flows[flow].source.is_fluid() {
            plan.worst_journey_until(flow, &for_journeys);
        }
    }
    if for_journeys.cut_short() {
        output::warn("The time limit came first, so some flows may not play their worst case.");
    }
    let stop = budget.stop();
    let length = arguments
        .slots
        .unwrap_or_else(|| default_length(plan, flows));
    let slots = (0..length).take_while(|_| !stop.is_due());
    match plan.network().service {
        Service::Slices => output::stream_csv(|out| trace::of_slices(out, plan, flows, slots))?,
        Service::Cells => {
            let playback = Playback::new(&simulation::service(plan), flows, budget.options().seed)
                .map_err(|error| Failure::cannot("trace", &arguments.file, error))?;
            output::stream_csv(|out| trace::of_cells(out, plan, flows, playback, slots))?;
        }
    }
    if stop.cut_short() {
        output::warn("The time limit cut the trace short.");
    }
    Ok(())
}

/// The usual length, or as much of it as [`MOST_ROWS`] hold, which it then says.
fn default_length(plan: &Plan, flows: &[FlowId]) -> u64 {
    let network = plan.network();
    let usual = trace::usual_length(plan, flows);
    let hops = flows.iter().map(|&flow| network.flows[flow].route.len());
    let most = (MOST_ROWS / hops.sum::<usize>().max(1)).max(1) as u64;
    if usual > most {
        output::warn(&format!(
            "By default a trace has at most {MOST_ROWS} rows, so this one has {most} of the \
             {usual} slots that show the worst journey. --slots sets its length, and --flow its \
             flows."
        ));
    }
    usual.min(most)
}
