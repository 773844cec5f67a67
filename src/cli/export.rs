//! `ptss export`.

use std::path::PathBuf;

use super::output::{self, Failure, Status};
use super::plan::Planning;
use super::{input, report};
use crate::bounds::proofs;
use crate::formats::export::{self, Target};
use crate::model::Network;
use crate::planner::{self, Airspace, Verdict};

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
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    planning: Planning,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments {
        file,
        to,
        plan,
        output,
        planning,
    } = arguments;
    // Only `yaml` keeps all that the network file holds.
    output::spare(
        output.as_deref(),
        plan.iter().chain((*to != Target::Yaml).then_some(file)),
    )?;
    let (source, mut network) = input::source_and_network(file)?;
    if *to == Target::Lp {
        return program(arguments, &network);
    }
    let outcome = match plan {
        Some(saved) => planner::check_saved(&mut network, &input::saved_plan(saved)?),
        None => planning.solve(&network)?,
    };
    let Some(guaranteed) = outcome.verdict.guaranteed() else {
        return Ok(report::warn_no_plan(&outcome.verdict));
    };
    let written = export::render(*to, &source.content, &network, guaranteed)
        .map_err(|error| Failure::cannot("export", file, error))?;
    output::deliver(output.as_deref(), &written.text)?;
    if plan.is_none() && network.schedule.is_some() {
        output::warn(
            "This is a fresh plan. For the file's own `schedule`, save `ptss check --json` and \
             give it to --plan.",
        );
    }
    written.notes.iter().for_each(|note| output::warn(note));
    Ok(Status::Done)
}

/// `--to lp`, which writes the problem and not a plan.
fn program(
    Arguments {
        file, plan, output, ..
    }: &Arguments,
    network: &Network,
) -> Result<Status, Failure> {
    if plan.is_some() {
        return Err(Failure::Other(
            "--to lp writes the problem and not a plan, so it takes no --plan".into(),
        ));
    }
    let airspace = Airspace::new(network);
    let proofs = proofs::quick(network, airspace.conflicts());
    if !proofs.is_empty() {
        return Ok(report::warn_no_plan(&Verdict::Impossible(proofs)));
    }
    let written = export::program(network, &airspace)
        .map_err(|error| Failure::cannot("export", file, error))?;
    output::deliver(output.as_deref(), &written.text)?;
    written.notes.iter().for_each(|note| output::warn(note));
    Ok(Status::Done)
}
