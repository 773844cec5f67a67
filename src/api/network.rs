//! Loading a network, and the things to ask of it.

use std::path::Path;
use std::str::FromStr;

use super::{Bounds, Options, Outcome};
use crate::config;
use crate::formats::plan_json;
use crate::model::text::printable;
use crate::model::{self, Stop};
use crate::planner::{self, Control};

/// Why a network file or a saved plan cannot be read. It displays as `ptss` reports it, with each
/// line and column.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// Links, flows and the rules of the radios, as a network file describes them. Clones are cheap.
///
/// Use [`Network::load`] for a file, or [`str::parse`] for its text.
#[derive(Clone, Debug)]
pub struct Network(model::Network);

impl Network {
    /// Reads a network file, in any of the encodings that `ptss` takes.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().to_string_lossy();
        let text = config::read_text(path.as_ref())
            .map_err(|error| Error(format!("cannot read {}: {error}", printable(&name))))?;
        Self::read(&text.content, &name)
    }

    fn read(text: &str, name: &str) -> Result<Self, Error> {
        config::load(text, name)
            .map(Self)
            .map_err(|error| Error(error.to_string()))
    }

    /// Finds a schedule and slices, as `ptss plan` does.
    pub fn plan(&self, options: &Options) -> Outcome {
        let control = Control {
            stop: Stop::after(options.time_limit),
            ..Control::default()
        };
        Outcome::new(planner::solve(&self.0, &options.planning, &control))
    }

    /// Judges the file's own `schedule`, as `ptss check` does. `None` if it has none.
    pub fn check(&self) -> Option<Outcome> {
        planner::check_own(&self.0, &Stop::default()).map(Outcome::new)
    }

    /// Judges a plan saved from [`Outcome::to_json`] or `ptss plan --json` against this network.
    pub fn check_saved(&self, json: &str) -> Result<Outcome, Error> {
        let saved = plan_json::read(json).map_err(|error| {
            Error(format!(
                "cannot read the plan: {}",
                printable(&error.to_string())
            ))
        })?;
        Ok(Outcome::new(planner::check_saved(&self.0, &saved)))
    }

    /// The paper's bounds that need no plan: the rate limit, and each flow alone on its route.
    /// [`Plan::bounds`](super::Plan::bounds) has all.
    pub fn bounds(&self) -> Bounds {
        Bounds::new(&self.0, None)
    }
}

impl FromStr for Network {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, "<text>")
    }
}
