//! Files and values named on the command line.

use std::path::Path;
use std::time::Duration;

use super::output::{self, Failure};
use crate::config::{self, FileError, Text};
use crate::formats::{import, plan_json};
use crate::model::{FlowId, Network, Rational, SavedPlan};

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
    Ok(source_and_network(path)?.1)
}

pub fn source_and_network(path: &Path) -> Result<(Text, Network), Failure> {
    let name = if path == Path::new("-") {
        "<stdin>".into()
    } else {
        path.to_string_lossy()
    };
    let source = text(path)?;
    if let Some(advice) = import::looks_foreign(&source.content)
        .then(|| foreign(path, &source))
        .flatten()
    {
        return Err(advice);
    }
    let network = config::load(&source.content, &name)
        .map_err(|error| foreign(path, &source).unwrap_or(error.into()))?;
    Ok((source, network))
}

/// How to import the file, if it is another tool's and no network file.
pub fn foreign(path: &Path, source: &Text) -> Option<Failure> {
    import::advice(&source.content, &path.to_string_lossy())
        .map(|advice| Failure::cannot("open", path, advice))
}

pub fn saved_plan(path: &Path) -> Result<SavedPlan, Failure> {
    plan_json::read(&text(path)?.content).map_err(|error| Failure::cannot("read", path, error))
}

/// The flow that `--flow` names.
pub fn flow(network: &Network, name: &str) -> Result<FlowId, Failure> {
    network.flow_named(name).ok_or_else(|| {
        let near = config::nearest(name, network.flows.iter().map(|flow| flow.name.as_str()));
        let hint = near
            .map(|near| format!(": did you mean `{near}`?"))
            .unwrap_or_default();
        Failure::Other(format!("the file has no enabled flow `{name}`{hint}"))
    })
}

/// Parses `--time-limit`.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 2.5")
}

/// Parses `--effort`.
pub fn effort(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|effort| crate::planner::EFFORTS.contains(effort))
        .ok_or("give a number from 0.001 to 1000000")
}

/// Parses an exact number above zero.
pub fn positive(text: &str) -> Result<Rational, &'static str> {
    text.parse()
        .ok()
        .filter(Rational::is_positive)
        .ok_or("give a number above zero, such as 3, 0.25 or 1/4")
}
