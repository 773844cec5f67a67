//! A guaranteed plan in the form that radios, spreadsheets and readers need. One file a target.

mod dot;
mod emane;
mod svg;
mod timetable;

use crate::config::{self, edit};
use crate::model::text::count;
use crate::model::{Network, Stop};
use crate::planner;
use crate::queues::Guaranteed;

/// What a plan can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// Each node's timetable, and the slices
    Csv,
    /// EMANE's TDMA schedule
    Emane,
    /// The topology with each link's slots, for Graphviz
    Dot,
    /// A picture of the frame
    Svg,
    /// The network file with its `schedule` and `slices` filled in
    Yaml,
}

pub struct Export {
    pub text: String,
    /// What the user must know: the channels needed, what was assumed, and what the target does not enforce.
    pub notes: Vec<String>,
}

/// Why a target cannot hold a plan.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ExportError(String);

/// Writes the plan of `network`, which was loaded from the text `source`.
pub fn render(target: Target, source: &str, network: &Network, plan: &Guaranteed) -> Result<Export, ExportError> {
    let channels = format!("The plan needs {}.", count(plan.channels().needed(), "channel"));
    let mut notes = vec![channels, not_enforced(target).to_owned()];
    let text = match target {
        Target::Csv => timetable::write(network, plan).map_err(|error| ExportError(error.to_string()))?,
        Target::Emane => emane::write(network, plan, &mut notes)?,
        Target::Dot => dot::write(network, plan, &notes),
        Target::Svg => svg::write(network, plan, &notes),
        Target::Yaml => filled_in(source, network, plan)?,
    };
    Ok(Export { text, notes })
}

fn not_enforced(target: Target) -> &'static str {
    match target {
        Target::Csv => {
            "A table does not enforce anything: the radios must keep to its slots and channels, and give each flow \
             its own queue, served up to its slice."
        }
        Target::Emane => {
            "EMANE does not enforce slices: it has four traffic classes and no queue for each flow. The deadlines \
             hold only if each node limits each flow to its slice, which the csv export lists."
        }
        Target::Dot => "A drawing does not enforce the schedule, and this one leaves out channels and slices.",
        Target::Svg => "A picture does not enforce the schedule, and this one leaves out slices.",
        Target::Yaml => {
            "The file does not enforce the plan after an edit: run `ptss check` on it. It holds no channels, which \
             `check` assigns again."
        }
    }
}

/// The file holds no channels and only numbers of limited length, so it is judged again as `check` will read it.
fn filled_in(source: &str, network: &Network, plan: &Guaranteed) -> Result<String, ExportError> {
    let text = edit::with_plan(source, network, plan).map_err(|error| ExportError(error.to_string()))?;
    let problem = match config::load(&text, "") {
        Ok(written) => planner::check_own(&written, &Stop::default())
            .and_then(|outcome| Some(outcome.verdict.reasons().first()?.message.clone())),
        Err(error) => error.diagnostics.into_iter().next().map(|diagnostic| diagnostic.message),
    };
    match problem {
        Some(problem) => {
            Err(ExportError(format!("`check` would not accept it ({problem}): keep `plan --json` instead")))
        }
        None => Ok(text),
    }
}
