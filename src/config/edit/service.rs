//! A file of slices turned into one of cells.

use super::draft::{Draft, EMPTY_LIST, Item};
use super::error::EditError;
use crate::config::quantity::{self, Measure};
use crate::config::yaml::lookup::{field, merged};
use crate::model::{Service, Units};

/// Sets `service: cells`. The slices and their schedule go, and fractions of packets round up.
pub fn as_cells(text: &str) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    let service = field(&draft.source.root, "service").and_then(|value| value.text());
    if service.is_some_and(|name| name.parse() == Ok(Service::Cells)) {
        return draft.finish();
    }
    for flow in draft.flows() {
        draft.clear(flow, "slices");
        round_up(&mut draft, flow, "packets");
        round_up(&mut draft, flow, "burst");
    }
    draft.splice(draft.source.set_at_top("service", Service::Cells.name()));
    drop_schedule(&mut draft);
    draft.finish()
}

/// A size stays as it is written, since the loader rounds that.
fn round_up(draft: &mut Draft, flow: Item, key: &'static str) {
    // A rate that is written over a merge's batches leaves them without effect.
    if key == "packets" && draft.written(flow, "rate").is_some() {
        return;
    }
    if let Some(written) = draft.written(flow, key)
        && let Ok(packets) = quantity::read(written, Measure::Burst, &Units::default())
        && !packets.is_integer()
    {
        draft.set(flow, key, packets.ceil().literal());
    }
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
