//! A file of slices turned into one of cells.

use super::draft::{Draft, EMPTY_LIST};
use super::error::EditError;
use crate::config::yaml::lookup::{field, merged};
use crate::model::Service;

/// Sets `service: cells`. The schedule goes, as it was made for slices.
pub fn as_cells(text: &str) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    let service = field(&draft.source.root, "service").and_then(|value| value.text());
    if service.is_some_and(|name| name.parse() == Ok(Service::Cells)) {
        return draft.finish();
    }
    draft.splice(draft.source.set_at_top("service", Service::Cells.name()));
    drop_schedule(&mut draft);
    draft.finish()
}

fn drop_schedule(draft: &mut Draft) {
    let source = &draft.source;
    let root = &source.root;
    if field(root, "schedule").is_none() {
        return;
    }
    let splices = match source.remove(root, "schedule") {
        Some(removal) if merged(root, "schedule").is_none() => vec![removal],
        _ => source.set(root, "schedule", EMPTY_LIST),
    };
    draft.splice(splices);
}
