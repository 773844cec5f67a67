//! `ptss simulate`.

use std::path::PathBuf;

use super::outage::Failing;
use super::output::{self, Failure, Status};
use super::plan::Planning;
use super::table::{Report, padded};
use super::{input, report};
use crate::formats::simulation_json;
use crate::model::{FlowId, Network};
use crate::queues::Plan;
use crate::report::outage;
use crate::report::simulation::{self as words, Simulated};
use crate::report::tables::RunColumn;
use crate::simulate::{self, FlowRun, MOST_SLOTS, Queueing, Settings, Simulation};

const MOST_BARS: usize = 12;
const LONGEST_BAR: usize = 40;

#[derive(clap::Args)]
#[command(mut_arg("seed", |seed| {
    seed.help("Seed of the traffic and the losses, and of the search for a fresh plan")
}))]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// Run this saved plan. Without one, the file's own `schedule`, or else a fresh plan
    #[arg(long, value_name = "PLAN.json")]
    plan: Option<PathBuf>,
    /// Plan afresh even if the file has a `schedule`. --method does so too
    #[arg(long, conflicts_with = "plan")]
    replan: bool,
    /// How links keep the packets that wait
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    queues: Queueing,
    /// Report only this flow, with its histogram. May be repeated
    #[arg(long, value_name = "NAME")]
    flow: Vec<String>,
    /// For how many slots the sources send [default: 10,000 packets a flow, or about a second]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_SLOTS))]
    slots: Option<u64>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    /// List every flow, each with its histogram
    #[arg(long)]
    all: bool,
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
    let is_guaranteed = outcome.verdict.guaranteed().is_some();
    // A schedule that fails is still run, since the run shows how often it fails.
    if let Some(plan) = outcome.verdict.plan() {
        let flows = chosen_flows(arguments, plan.network())?;
        output::warn_each(&outage::notes(plan.network()));
        let mut simulation = send_traffic(arguments, plan, &flows)?;
        simulation.cut_short |= outcome.cut_short;
        let simulated = Simulated {
            plan,
            is_guaranteed,
            simulation: &simulation,
        };
        if arguments.json {
            let verdict = outcome.verdict.name();
            output::print_json(&simulation_json::document(verdict, simulated))?;
        } else {
            output::print(text(arguments, simulated).text())?;
        }
    }
    if !is_guaranteed {
        return Ok(report::warn_no_plan(&outcome));
    }
    Ok(Status::Done)
}

fn chosen_flows(arguments: &Arguments, network: &Network) -> Result<Vec<FlowId>, Failure> {
    let mut flows = input::flows(network, &arguments.flow)?;
    flows.sort_unstable();
    flows.dedup();
    if flows.is_empty() {
        flows.extend(network.flow_ids());
    }
    Ok(flows)
}

fn send_traffic(
    arguments: &Arguments,
    plan: &Plan,
    flows: &[FlowId],
) -> Result<Simulation, Failure> {
    let budget = arguments.planning.budget();
    let settings = Settings {
        queueing: arguments.queues,
        seed: budget.options().seed,
        slots: arguments.slots,
    };
    let service = words::service(plan);
    let simulation = budget.run(|control| {
        let on_progress = |done| control.observer.progress("simulating", done);
        simulate::simulate(&service, flows, &settings, &control.stop, &on_progress)
    });
    simulation.map_err(|error| Failure::cannot("simulate", &arguments.file, error))
}

fn text(arguments: &Arguments, simulated: Simulated) -> Report {
    let simulation = simulated.simulation;
    let runs = &simulation.flows;
    let mut report = Report::new(arguments.all);
    report.line(format!("simulated: {}", simulated.summary()));
    let queues = simulated.queues();
    report.item(format!("{queues}, seed {}", simulation.seed));
    if simulation.cut_short {
        report.note_cut_short();
    }

    let columns = RunColumn::all(simulated);
    let row = |run| columns.map(|column| column.text(simulated, run));
    let headings = columns.map(|column| column.heading(simulated));
    report.table(simulated.title(), headings, runs.iter().map(row));
    let notes = simulated.notes(runs);
    if !notes.is_empty() {
        report.section("Notes");
    }
    for note in notes {
        report.item(note);
    }
    if runs.iter().any(words::has_few_packets) {
        report.item("--slots sets a longer run.");
    }

    if arguments.all || !arguments.flow.is_empty() || runs.len() == 1 {
        for run in runs {
            histogram(&mut report, simulated, run, "");
        }
    } else if let Some(run) = simulated.tightest() {
        let remark = ", the tightest flow (--flow or --all shows others)";
        histogram(&mut report, simulated, run, remark);
    }
    report
}

fn histogram(report: &mut Report, simulated: Simulated, run: &FlowRun, remark: &str) {
    let bars = simulated.histogram(run, MOST_BARS);
    let Some(label_width) = bars.iter().map(|bar| bar.delays.len()).max() else {
        return;
    };
    report.section(format!("Delays of {}{remark}", simulated.flow(run).name));
    for bar in bars {
        let label = padded(&bar.delays, label_width);
        let drawn = padded(&"#".repeat(bar.cells(LONGEST_BAR)), LONGEST_BAR);
        let late = if bar.is_late { "  late" } else { "" };
        report.item(format!("{label}  {drawn}  {:>5}{late}", bar.share));
    }
}
