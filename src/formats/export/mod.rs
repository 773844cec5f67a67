//! A guaranteed plan in the form that radios, spreadsheets and readers need. One file a target.

mod contiki;
mod dot;
mod emane;
mod error;
mod folder;
mod radios;
mod svg;
mod timetable;
mod tsch_sim;
mod yaml;

pub use error::ExportError;
pub use folder::NamedFile;

use std::path::Path;

use super::lp;
use crate::config;
use crate::model::text::count;
use crate::model::{Network, Resources, Service};
use crate::proofs;
use crate::queues::Guaranteed;
use crate::report::{cells, outage, packets, traffic};

/// For radios that might otherwise route by themselves.
const FIXED_FORWARDING: &str = "The planner chose routes. Each node must forward each flow as the \
    `forwarding` rows say, and not as a routing protocol would.";

/// What a plan can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// Each node's timetable and forwarding table, the slices or tries, and the buffers
    Csv,
    /// EMANE's TDMA schedule
    Emane,
    /// The topology with each link's slots, for Graphviz
    Dot,
    /// A picture of the frame
    Svg,
    /// The network file with its `schedule`, and `slices` or `trips`, filled in
    Yaml,
    /// The program of `--method exact`, for Gurobi, CPLEX or HiGHS. It needs no plan
    Lp,
    /// A folder with a configuration and a script that run a plan of cells on TSCH-Sim
    TschSim,
    /// A folder of C that runs a plan of cells on Contiki-NG's TSCH, or in Cooja
    Contiki,
}

impl Target {
    /// The name of its one file. `None` for a folder of several.
    fn file_name(self) -> Option<&'static str> {
        match self {
            Self::Csv => Some("schedule.csv"),
            Self::Emane => Some("schedule.xml"),
            Self::Dot => Some("schedule.dot"),
            Self::Svg => Some("schedule.svg"),
            Self::Yaml => Some("network.yaml"),
            Self::Lp => Some("program.lp"),
            Self::TschSim | Self::Contiki => None,
        }
    }

    /// Whether it is several files, which need a folder.
    pub fn is_folder(self) -> bool {
        self.file_name().is_none()
    }

    /// Fails if no plan of this network could be written so. It needs no planning.
    pub fn check_holds(self, network: &Network) -> Result<(), ExportError> {
        let has_cells = network.service == Service::Cells;
        let why = match self {
            Self::Emane if has_cells => {
                "EMANE's TDMA radio neither tries a packet again nor holds it for its trip, so it \
                 cannot keep a plan of cells: export to tsch-sim or contiki, or plan with \
                 `service: slices`"
            }
            Self::Lp if has_cells => {
                "the program is about slices, and knows no tries or trips: use `ptss plan`, or \
                 write `service: slices`"
            }
            Self::Contiki => return contiki::check_file(network).map_err(ExportError::new),
            _ => return Ok(()),
        };
        Err(ExportError::new(why))
    }
}

pub struct Export {
    /// One, unless the target is a folder.
    pub files: Vec<NamedFile>,
    /// What the user must know: the channels needed, what was assumed, and what the target does not
    /// enforce.
    pub notes: Vec<String>,
}

impl Export {
    fn of_one_file(target: Target, text: String, notes: Vec<String>) -> Self {
        let name = target.file_name().unwrap_or_default();
        let files = vec![NamedFile::new(name, text)];
        Self { files, notes }
    }

    /// `None` for a folder.
    pub fn text(&self) -> Option<&str> {
        match &self.files[..] {
            [file] => Some(&file.text),
            _ => None,
        }
    }

    /// Writes the file or the folder at this path, and returns the notes.
    pub fn save(mut self, path: &Path) -> Result<Vec<String>, ExportError> {
        match self.text() {
            Some(text) => {
                let note = config::write_with_backup(path, text.as_bytes());
                self.notes.extend(note.map_err(ExportError::new)?);
            }
            None => self.notes.extend(folder::write(path, &self.files)?),
        }
        Ok(self.notes)
    }
}

/// Writes the plan, whose network was loaded from the text `source`.
pub fn render(target: Target, source: &str, plan: &Guaranteed) -> Result<Export, ExportError> {
    let network = plan.network();
    target.check_holds(network)?;
    let channels = count(plan.channels().needed(), "channel");
    let mut notes = outage::notes(network);
    notes.push(format!("The plan needs {channels}."));
    notes.push(not_enforced(target, network.service).to_owned());
    if network.has_free_routes() && target == Target::Csv {
        notes.push(FIXED_FORWARDING.to_owned());
    }
    notes.extend(packets::notes(plan));
    notes.extend(cells::pdr_note(network));
    if network.service == Service::Cells {
        notes.push(cells::CAVEAT.to_owned());
    }
    let text = match target {
        Target::Csv => timetable::write(network, plan, &mut notes).map_err(ExportError::new)?,
        Target::Emane => emane::write(network, plan, &mut notes)?,
        Target::Dot => dot::write(network, plan, &notes),
        Target::Svg => svg::write(network, plan, &notes),
        Target::Yaml => yaml::write(source, network, plan, &mut notes)?,
        Target::Lp => return program(network),
        Target::Contiki => {
            let files = contiki::write(plan, &mut notes)?;
            return Ok(Export { files, notes });
        }
        Target::TschSim => {
            let files = tsch_sim::write(plan, &mut notes)?;
            return Ok(Export { files, notes });
        }
    };
    Ok(Export::of_one_file(target, text, notes))
}

/// The `lp` target, for a network that it holds and against which the quick proofs have nothing.
/// The program keeps each flow on its route in force.
pub fn program(network: &Network) -> Result<Export, ExportError> {
    let resources = Resources::among(network, network.used_links());
    if network.has_free_routes() {
        // The proofs for any routes may have nothing against routes that cannot serve.
        let fixed = network.with_routes_fixed();
        if let Some(proof) = proofs::quick(&fixed, &resources).first() {
            return Err(ExportError::new(format!(
                "the program chooses no routes, and has no solution on the best that were found: \
                 {}",
                proof.reason().message
            )));
        }
    }
    let file = lp::write(network, &resources).map_err(ExportError::new)?;
    let covers = format!(
        "The program covers {}. The file's `frame` or `max_frame` sets that.",
        file.frames
    );
    let mut notes = outage::notes(network);
    notes.extend([covers, not_enforced(Target::Lp, network.service).to_owned()]);
    if network.has_free_routes() {
        notes.push(lp::ON_CHOSEN_ROUTES.into());
    }
    if !traffic::is_all_fluid(network) {
        notes.push(format!("The program is {}.", traffic::ABOUT_A_FLUID));
    }
    Ok(Export::of_one_file(Target::Lp, file.text, notes))
}

fn not_enforced(target: Target, service: Service) -> &'static str {
    let has_cells = service == Service::Cells;
    match target {
        Target::Csv if has_cells => {
            "A table does not enforce anything: the radios must keep to its slots and channels, \
             hold each packet at its source until its trip, and drop it after its tries."
        }
        Target::Dot if has_cells => {
            "A drawing does not enforce the schedule, and this one leaves out channels and offsets."
        }
        Target::Svg if has_cells => {
            "A picture does not enforce the schedule, and this one leaves out offsets."
        }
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
        Target::TschSim => {
            "This simulation does not enforce synchronisation: nodes start joined, and send no \
             beacons. Its tries fail independently, where real losses come in runs."
        }
        Target::Contiki => {
            "The code does not enforce the flows' periods and offsets: the application must keep \
             to them. Its README.md says what else the guarantee needs."
        }
        Target::Svg => "A picture does not enforce the schedule, and this one leaves out slices.",
        Target::Yaml => {
            "The file does not enforce the plan after an edit: run `ptss check` on it. It holds no \
             channels, which `check` assigns again."
        }
    }
}
