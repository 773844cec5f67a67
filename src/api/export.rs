//! Plans and programs as files for other tools.

use super::{Error, ErrorKind, Network, Plan};
use crate::formats::export::{self, Target};
use crate::model::{self, Resources};
use crate::{config, proofs};

/// The files of an export. Nothing is written to disk.
#[derive(Clone, Debug)]
pub struct Export {
    files: Vec<ExportFile>,
    notes: Vec<String>,
}

/// One file of an [`Export`].
#[derive(Clone, Debug)]
pub struct ExportFile {
    name: String,
    text: String,
}

impl Export {
    fn new(written: export::Export) -> Self {
        let public = |file: export::NamedFile| ExportFile {
            name: file.name.into(),
            text: file.text,
        };
        Self {
            files: written.files.into_iter().map(public).collect(),
            notes: written.notes,
        }
    }

    /// At least one.
    pub fn files(&self) -> &[ExportFile] {
        &self.files
    }

    /// What the user must know: the channels needed, what was assumed, and what the format does
    /// not enforce.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl ExportFile {
    /// A name for it within the export's folder, such as `schedule.csv`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Plan {
    /// Writes the plan as `ptss export` does, or says why the format cannot hold it. YAML is that
    /// of [`Network::to_yaml`], with the plan filled in.
    pub fn export(&self, format: Target) -> Result<Export, Error> {
        let source = match format {
            Target::Yaml => without_own_plan(self.plan.network()),
            _ => String::new(),
        };
        let written = export::render(format, &source, &self.plan)
            .map_err(|error| Error::cannot(ErrorKind::Unsupported, "export the plan", error))?;
        Ok(Export::new(written))
    }
}

/// The file to fill in. A flow's own slices may not fit the route that the file alone gives it.
fn without_own_plan(network: &model::Network) -> String {
    let mut bare = network.clone();
    bare.schedule = None;
    for flow in &mut bare.flows {
        flow.slices = None;
    }
    config::write(&bare, &[])
}

impl Network {
    /// Writes the exact program for another solver, as `ptss export --to lp` does. It needs no
    /// plan, and fails if a quick proof shows that there is none. Free routes are fixed as the
    /// default planner chooses them.
    pub fn export_program(&self) -> Result<Export, Error> {
        const ACTION: &str = "export the program";
        Target::Lp
            .check_holds(&self.0)
            .map_err(|error| Error::cannot(ErrorKind::Unsupported, ACTION, error))?;
        let resources = Resources::new(&self.0);
        if let Some(proof) = proofs::quick(&self.0, &resources).first() {
            return Err(Error::cannot(
                ErrorKind::Unsupported,
                ACTION,
                proof.reason().message,
            ));
        }
        let routed = self.with_chosen_routes();
        let written = export::program(&routed)
            .map_err(|error| Error::cannot(ErrorKind::Unsupported, ACTION, error))?;
        Ok(Export::new(written))
    }
}
