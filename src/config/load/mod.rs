//! The tree of a network file, read into the model.
//!
//! Each map of the file has a list of its keys and a function that reads them, one statement a key:
//! in `settings`, `nodes`, `links` and `flows`, and in `cells` for that service. A new key goes
//! into both, and then into `config/write`, `assets/network.schema.json` and
//! `docs/network-file.md`. `values` has a reader for each kind of value.

mod cells;
mod errors;
mod fields;
mod flows;
mod links;
mod loader;
mod nodes;
mod routes;
mod schedule;
mod settings;
mod sources;
mod values;

pub use settings::KEYS;
#[cfg(test)]
pub use {flows::FLOW_KEYS, links::LINK_KEYS, nodes::NODE_KEYS};

use self::loader::Loader;
use super::error::LoadError;
use super::yaml::{self, Value};
use crate::model::{Network, Rational, Topology};

/// Reads a network file, or reports all its errors. `file` names it in the report.
pub fn load(text: &str, file: &str) -> Result<Network, LoadError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let root = yaml::parse(text).map_err(|error| LoadError::new(file, text, vec![error]))?;
    let mut loader = Loader::default();
    read_file(&mut loader, &root);
    let diagnostics = loader.errors.into_diagnostics();
    if diagnostics.is_empty() {
        Ok(loader.network)
    } else {
        Err(LoadError::new(file, text, diagnostics))
    }
}

/// Each section needs those before it. This stops at an error that makes nonsense of the rest.
fn read_file<'t>(loader: &mut Loader<'t>, root: &'t Value<'t>) {
    let errors = &mut loader.errors;
    if root.is_empty() {
        let help = "`ptss init` writes one to start from";
        errors.add(root.span, "the file is empty", help);
        return;
    }
    let Some(fields) = errors.fields(root, "the file", "links: [[a, b]]", KEYS) else {
        return;
    };
    if !settings::is_known_version(&fields, errors) {
        return;
    }
    settings::read(&fields, &mut loader.network, errors);
    loader.read_cell_settings(&fields);
    let mut default_capacity = loader.capacity(&fields);
    if loader.has_cells() {
        default_capacity.get_or_insert(Rational::ONE);
    }
    loader.read_nodes(fields.get("nodes"));

    let example = "[[a, b], [b, c]]";
    let Some(links) = loader
        .errors
        .required(&fields, "links", "the file", example)
    else {
        return;
    };
    loader.read_links(links, &fields, default_capacity);
    let topology = Topology::new(&loader.network);
    loader.read_flows(fields.get("flows"), &topology);
    loader.read_schedule(fields.get("schedule"), &topology);
    loader.require_frame_for_trips();
}
