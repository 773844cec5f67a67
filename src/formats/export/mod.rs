//! A guaranteed plan in the form that radios, spreadsheets and readers need. One file a target.

mod dot;
mod emane;
mod error;
mod svg;
mod timetable;
mod yaml;

pub use error::ExportError;

use super::lp;
use crate::model::Network;
use crate::model::Resources;
use crate::model::text::count;
use crate::queues::Guaranteed;
use crate::report::{packets, traffic};

/// What a plan can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// Each node's timetable, the slices and their buffers
    Csv,
    /// EMANE's TDMA schedule
    Emane,
    /// The topology with each link's slots, for Graphviz
    Dot,
    /// A picture of the frame
    Svg,
    /// The network file with its `schedule` and `slices` filled in
    Yaml,
    /// The program of `--method exact`, for Gurobi, CPLEX or HiGHS. It needs no plan
    Lp,
}

pub struct Export {
    pub text: String,
    /// What the user must know: the channels needed, what was assumed, and what the target does not
    /// enforce.
    pub notes: Vec<String>,
}

/// Writes the plan, whose network was loaded from the text `source`.
pub fn render(target: Target, source: &str, plan: &Guaranteed) -> Result<Export, ExportError> {
    let network = plan.network();
    let channels = count(plan.channels().needed(), "channel");
    let mut notes = vec![
        format!("The plan needs {channels}."),
        not_enforced(target).to_owned(),
    ];
    notes.extend(packets::notes(plan));
    let text = match target {
        Target::Csv => timetable::write(network, plan, &mut notes).map_err(ExportError::new)?,
        Target::Emane => emane::write(network, plan, &mut notes)?,
        Target::Dot => dot::write(network, plan, &notes),
        Target::Svg => svg::write(network, plan, &notes),
        Target::Yaml => yaml::write(source, network, plan)?,
        Target::Lp => return program(network, &Resources::new(network)),
    };
    Ok(Export { text, notes })
}

/// The `lp` target, for a network against which the quick proofs have nothing.
pub fn program(network: &Network, resources: &Resources) -> Result<Export, ExportError> {
    let file = lp::write(network, resources).map_err(ExportError::new)?;
    let covers = format!(
        "The program covers {}. The file's `frame` or `max_frame` sets that.",
        file.frames
    );
    let mut notes = vec![covers, not_enforced(Target::Lp).to_owned()];
    if !traffic::is_all_fluid(network) {
        notes.push(format!("The program is {}.", traffic::ABOUT_A_FLUID));
    }
    Ok(Export {
        text: file.text,
        notes,
    })
}

fn not_enforced(target: Target) -> &'static str {
    match target {
        Target::Csv => {
            "A table does not enforce anything: the radios must keep to its slots and channels, \
             and give each flow its own queue, served up to its slice."
        }
        Target::Emane => {
            "EMANE does not enforce slices: it has four traffic classes and no queue for each \
             flow. The deadlines hold only if each node limits each flow to its slice, which the \
             csv export lists."
        }
        Target::Dot => {
            "A drawing does not enforce the schedule, and this one leaves out channels and slices."
        }
        Target::Lp => {
            "A solver's answer guarantees nothing until its schedule has passed `ptss check`."
        }
        Target::Svg => "A picture does not enforce the schedule, and this one leaves out slices.",
        Target::Yaml => {
            "The file does not enforce the plan after an edit: run `ptss check` on it. It holds no \
             channels, which `check` assigns again."
        }
    }
}
