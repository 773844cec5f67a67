//! `ptss export`.

use std::path::{Path, PathBuf};

use super::outage::Failing;
use super::output::{self, Failure, Status};
use super::plan::Planning;
use super::{input, report};
use crate::formats::export::{self, Export, Target};
use crate::model::Network;
use crate::model::Resources;
use crate::planner::{Method, Outcome, Verdict, failures, on_earlier_routes, with_chosen_routes};
use crate::proofs;

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// What to write
    #[arg(long, value_name = "FORMAT", value_enum, ignore_case = true)]
    to: Target,
    /// Export this saved plan, if it holds for the file as it is now. Without one, a fresh plan
    #[arg(long, value_name = "PLAN.json", conflicts_with_all = ["method", "from", "fill", "first"])]
    plan: Option<PathBuf>,
    /// Write to this file, whole or not at all. For a format of several files, their folder
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    failing: Failing,
    #[command(flatten)]
    planning: Planning,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let destination = arguments.output.as_deref();
    if arguments.to.is_folder() && destination.is_none_or(output::is_standard_stream) {
        let why = "this format is several files, so it needs a folder: add -o DIR";
        return Err(Failure::Other(why.into()));
    }
    if let Some(saved) = &arguments.plan {
        output::refuse_to_replace(destination, saved)?;
    }
    // Only `yaml` keeps all that the network file holds, and only with nothing failed.
    if arguments.to != Target::Yaml || arguments.failing.is_given() {
        output::refuse_to_replace(destination, &arguments.file)?;
    }

    let (source, network) = input::source_and_network(&arguments.file)?;
    let network = arguments.failing.applied_to(network)?;
    arguments
        .to
        .check_holds(&network)
        .map_err(|error| Failure::cannot("export", &arguments.file, error))?;
    if arguments.to == Target::Lp {
        export_program(arguments, &network)
    } else {
        export_plan(arguments, &source.content, &network)
    }
}

fn export_plan(arguments: &Arguments, source: &str, network: &Network) -> Result<Status, Failure> {
    let outcome = match &arguments.plan {
        Some(saved) => failures::check_saved(network, &input::saved_plan(saved)?),
        None => arguments.planning.solve(network)?,
    };
    let Some(guaranteed) = outcome.verdict.guaranteed() else {
        return Ok(report::warn_no_plan(&outcome));
    };
    let written = export::render(arguments.to, source, guaranteed).map_err(|error| {
        let why = match arguments.to {
            Target::Yaml => format!("{error}. `ptss plan --json` writes the plan alone."),
            _ => error.to_string(),
        };
        Failure::cannot("export", &arguments.file, why)
    })?;
    let notes = deliver(arguments.output.as_deref(), written)?;
    let has_trips = network.flows.iter().any(|flow| flow.cells.trips.is_some());
    if arguments.plan.is_none() && (network.schedule.is_some() || has_trips) {
        output::warn(
            "This is a fresh plan. For the file's own `schedule`, save `ptss check --json` and \
             give it to --plan.",
        );
    }
    output::warn_each(&notes);
    if arguments.to == Target::Emane {
        output::warn("`ptss simulate --queues shared` shows what happens without slices.");
    }
    Ok(Status::Done)
}

/// `--to lp`, which writes the problem and not a plan.
fn export_program(arguments: &Arguments, network: &Network) -> Result<Status, Failure> {
    if arguments.plan.is_some() {
        let why = "--to lp writes the problem and not a plan, so it takes no --plan";
        return Err(Failure::Other(why.into()));
    }
    if let Some(outcome) = failures::ruled_out(network, Method::Exact.name()) {
        return Ok(report::warn_no_plan(&outcome));
    }
    let before = arguments.planning.saved_plan()?;
    let kept = before.and_then(|before| on_earlier_routes(network, &before));
    let network = kept.as_ref().unwrap_or(network);
    let resources = Resources::new(network);
    let proofs = proofs::quick(network, &resources);
    if !proofs.is_empty() {
        let outcome = Outcome::new(network, Verdict::Impossible(proofs), Method::Exact.name());
        return Ok(report::warn_no_plan(&outcome));
    }
    let budget = arguments.planning.budget();
    let routed = budget.run(|control| with_chosen_routes(network, &budget.options(), control));
    let written = export::program(&routed)
        .map_err(|error| Failure::cannot("export", &arguments.file, error))?;
    let notes = deliver(arguments.output.as_deref(), written)?;
    output::warn_each(&notes);
    Ok(Status::Done)
}

/// Saves the export at the path of `-o`, or else prints it. Returns its notes.
fn deliver(destination: Option<&Path>, written: Export) -> Result<Vec<String>, Failure> {
    if let Some(path) = destination
        && !output::is_standard_stream(path)
    {
        return written
            .save(path)
            .map_err(|error| Failure::cannot("write", path, error));
    }
    output::print(written.text().unwrap_or_default())?;
    Ok(written.notes)
}
