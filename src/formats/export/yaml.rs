//! The network file with its `schedule`, and its `slices` or `trips`, filled in.

use super::error::ExportError;
use crate::config::{self, edit};
use crate::model::{Network, Stop};
use crate::planner;
use crate::queues::Guaranteed;
use crate::report;

/// The file holds no channels and only numbers of limited length, so it is judged again as `check`
/// will read it.
pub fn write(source: &str, network: &Network, plan: &Guaranteed) -> Result<String, ExportError> {
    let text = edit::with_plan(source, network, plan).map_err(ExportError::new)?;
    if let Some(problem) = first_problem(&text) {
        return Err(ExportError::new(format!(
            "`check` would not accept it ({problem}): keep `plan --json` instead"
        )));
    }
    Ok(text)
}

/// The first thing that `check` would say against this file.
fn first_problem(text: &str) -> Option<String> {
    match config::load(text, "") {
        Ok(written) => {
            let outcome = planner::check_own(&written, &Stop::default())?;
            Some(report::reasons(&outcome).first()?.message.clone())
        }
        Err(error) => {
            let diagnostic = error.diagnostics.first()?;
            Some(diagnostic.message.clone())
        }
    }
}
