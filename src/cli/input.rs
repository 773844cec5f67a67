//! Files and values named on the command line.

use std::path::Path;
use std::time::Duration;

use super::output::{self, Failure};
use crate::config::{self, FileError, Text};
use crate::formats::{import, plan_json};
use crate::model::{FlowId, Network, Rational, SavedPlan};
use crate::planner::EFFORTS;

pub fn text(path: &Path) -> Result<Text, Failure> {
    decoded(path, config::read_text(path))
}

/// Says so where the encoding had to be guessed.
pub fn decoded(path: &Path, text: Result<Text, FileError>) -> Result<Text, Failure> {
    let text = text.map_err(|error| Failure::cannot("read", path, error))?;
    if text.style.is_guessed() {
        output::warn(&format!(
            "{} is read as Windows-1252. If its names look wrong, save it as UTF-8.",
            path.display()
        ));
    }
    Ok(text)
}

pub fn network(path: &Path) -> Result<Network, Failure> {
    let (_, network) = source_and_network(path)?;
    Ok(network)
}

pub fn source_and_network(path: &Path) -> Result<(Text, Network), Failure> {
    let source = text(path)?;
    if import::looks_foreign(&source.content)
        && let Some(advice) = import_advice(path, &source)
    {
        return Err(advice);
    }
    let name = if output::is_standard_stream(path) {
        "<stdin>".into()
    } else {
        path.to_string_lossy()
    };
    match config::load(&source.content, &name) {
        Ok(network) => Ok((source, network)),
        Err(error) => Err(import_advice(path, &source).unwrap_or(error.into())),
    }
}

/// How to import the file, if it is another tool's and no network file.
pub fn import_advice(path: &Path, source: &Text) -> Option<Failure> {
    let advice = import::advice(&source.content, &path.to_string_lossy())?;
    Some(Failure::cannot("open", path, advice))
}

pub fn saved_plan(path: &Path) -> Result<SavedPlan, Failure> {
    let json = text(path)?.content;
    plan_json::read(&json).map_err(|error| Failure::cannot("read", path, error))
}

/// The flow that `--flow` names.
pub fn flow(network: &Network, name: &str) -> Result<FlowId, Failure> {
    if let Some(flow) = network.flow_named(name) {
        return Ok(flow);
    }
    if let Some(outage) = &network.outage
        && outage.all_flows.iter().any(|flow| flow.name == name)
    {
        let message = format!("flow `{name}` is cut off or dropped after the failures");
        return Err(Failure::Other(message));
    }
    let mut message = format!("the file has no enabled flow `{name}`");
    let names = network.flows.iter().map(|flow| flow.name.as_str());
    if let Some(nearest) = config::nearest(name, names) {
        message += &format!(": did you mean `{nearest}`?");
    }
    Err(Failure::Other(message))
}

/// The flows that a repeated `--flow` names.
pub fn flows(network: &Network, names: &[String]) -> Result<Vec<FlowId>, Failure> {
    names.iter().map(|name| flow(network, name)).collect()
}

/// Parses `--time-limit`.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    const HELP: &str = "give a number of seconds, such as 2.5";
    let seconds = text.parse().map_err(|_| HELP)?;
    Duration::try_from_secs_f64(seconds).map_err(|_| HELP)
}

/// Parses `--effort`.
pub fn effort(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(effort) if EFFORTS.contains(&effort) => Ok(effort),
        _ => Err("give a number from 0.001 to 1000000"),
    }
}

/// Parses an exact number above zero.
pub fn positive(text: &str) -> Result<Rational, &'static str> {
    match text.parse::<Rational>() {
        Ok(number) if number.is_positive() => Ok(number),
        _ => Err("give a number above zero, such as 3, 0.25 or 1/4"),
    }
}
