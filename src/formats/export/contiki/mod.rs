//! A folder that builds on Contiki-NG, and runs the plan on its TSCH or in Cooja.
//!
//! The files that are the same for every plan are in `assets/contiki`.

mod clocks;
mod cooja;
mod limits;
mod motes;
mod sizes;
mod tables;

pub use limits::check_file;

use super::error::ExportError;
use super::folder::NamedFile;
use super::radios;
use crate::queues::Plan;
use motes::{Mote, Motes};

macro_rules! fixed_file {
    ($name:literal) => {
        NamedFile::new(
            $name,
            include_str!(concat!("../../../../assets/contiki/", $name)),
        )
    };
}

/// For a network that has passed [`check_file`]. Adds what it assumes to `notes`.
pub fn write(plan: &Plan, notes: &mut Vec<String>) -> Result<Vec<NamedFile>, ExportError> {
    radios::refuse_cables(plan, "the code for Contiki-NG")?;
    limits::check_schedule(plan).map_err(ExportError::new)?;
    let network = plan.network();
    let motes = Motes::new(plan)?;
    if network.units.slot.is_none() {
        notes.push("The file has no `slot`. TSCH's slots take 10 ms.".into());
    }
    let is_given_an_id = |mote: &Mote| network.nodes[mote.node].id != Some(motes.ids[mote.node]);
    if motes.iter().any(is_given_an_id) {
        notes.push("Nodes without an `id` were given one: ptss-plan.c lists them.".into());
    }
    let coordinator = &network.nodes[motes.coordinator].name;
    notes.push(format!(
        "`{coordinator}` is the coordinator, whose clock the others follow."
    ));

    Ok(vec![
        fixed_file!("README.md"),
        fixed_file!("Makefile"),
        fixed_file!("project-conf.h"),
        fixed_file!("node.c"),
        fixed_file!("ptss.h"),
        fixed_file!("ptss.c"),
        fixed_file!("ptss-plan.h"),
        NamedFile::of_plan("ptss-plan.c", tables::write(plan, &motes)?),
        NamedFile::of_plan("ptss-sizes.h", sizes::write(plan, &motes)?),
        NamedFile::new("simulation.csc", cooja::write(plan, &motes)),
    ])
}
