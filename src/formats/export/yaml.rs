//! The network file with its `schedule`, and its `slices` or `trips`, filled in.

use super::error::ExportError;
use crate::config::{self, edit};
use crate::model::text::count;
use crate::model::{Network, Stop};
use crate::planner::{self, Changes};
use crate::queues::Guaranteed;
use crate::report;

/// The file holds no channels and only numbers of limited length, so it is judged again as `check`
/// will read it.
pub fn write(
    source: &str,
    network: &Network,
    plan: &Guaranteed,
    notes: &mut Vec<String>,
) -> Result<String, ExportError> {
    let standby = standby_file(network);
    let source = standby.as_deref().unwrap_or(source);
    let text = edit::with_plan(source, network, plan).map_err(ExportError::new)?;
    let again = judged_again(&text).map_err(|problem| {
        ExportError::new(format!(
            "`check` would not accept it ({problem}): keep the plan in a file of its own"
        ))
    })?;
    let retuned = again.map_or(0, |again| Changes::between(&plan.saved(), &again).retuned);
    if retuned > 0 {
        notes.push(format!(
            "Warning: `check` gives other channels than this plan has to {}. To keep them, keep \
             the plan's JSON.",
            count(retuned, "cell")
        ));
    }
    Ok(text)
}

/// After failures the source no longer describes the network, so a tidy file takes its place. The
/// failed links and the lost flows are switched off in it.
fn standby_file(network: &Network) -> Option<String> {
    let outage = network.outage.as_ref()?;
    let mut bare = network.without_own_plan();
    let dropped = outage.dropped(&network.flows).into_iter().map(String::from);
    bare.disabled_flows.extend(outage.cut_off.iter().cloned());
    bare.disabled_flows.extend(dropped);
    Some(config::write(&bare, &report::outage::notes(network)))
}

/// The plan that `check` finds in this file, or the first thing that it would say against it.
fn judged_again(text: &str) -> Result<Option<Guaranteed>, String> {
    let written = config::load(text, "").map_err(|error| {
        let first = error.diagnostics.first();
        first.map(|fault| fault.message.clone()).unwrap_or_default()
    })?;
    let Some(outcome) = planner::check_own(&written, &Stop::default()) else {
        return Ok(None);
    };
    match report::reasons(&outcome).first() {
        Some(reason) => Err(reason.message.clone()),
        None => Ok(outcome.verdict.guaranteed().cloned()),
    }
}
