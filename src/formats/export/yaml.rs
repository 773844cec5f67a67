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
    let standby = standby_file(network);
    let source = standby.as_deref().unwrap_or(source);
    let text = edit::with_plan(source, network, plan).map_err(ExportError::new)?;
    if let Some(problem) = first_problem(&text) {
        return Err(ExportError::new(format!(
            "`check` would not accept it ({problem}): keep the plan in a file of its own"
        )));
    }
    Ok(text)
}

/// After failures the source no longer describes the network, so a tidy file takes its place. The
/// failed links and the lost flows are switched off in it.
fn standby_file(network: &Network) -> Option<String> {
    let outage = network.outage.as_ref()?;
    let mut bare = network.clone();
    bare.schedule = None;
    for flow in &mut bare.flows {
        flow.slices = None;
        flow.cells.trips = None;
    }
    let dropped = outage.dropped(&network.flows).into_iter().map(String::from);
    bare.disabled_flows.extend(outage.cut_off.iter().cloned());
    bare.disabled_flows.extend(dropped);
    Some(config::write(&bare, &report::outage::notes(network)))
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
