//! The keys of `service: cells`, as a file writes them.

use crate::config::yaml::inline_list;
use crate::model::{CellKeys, CellSettings, Network, Offset, Rational, Service, Trip};

/// Those of the top level. The reliability is there even at its default, since the verdict rests
/// on it.
pub fn settings(network: &Network) -> Vec<(&'static str, String)> {
    if network.service != Service::Cells {
        return Vec::new();
    }
    let mut entries = vec![("reliability", network.cells.reliability.literal())];
    if network.cells.max_tries != CellSettings::default().max_tries {
        entries.push(("max_tries", network.cells.max_tries.to_string()));
    }
    entries
}

/// Under cells, a link that gives no capacity has 1.
pub fn goes_without_saying(network: &Network, capacity: &Rational) -> bool {
    network.service == Service::Cells && *capacity == Rational::ONE
}

pub fn flow_keys(keys: &CellKeys) -> Vec<(&'static str, String)> {
    let mut entries = Vec::new();
    if let Some(reliability) = &keys.reliability {
        entries.push(("reliability", reliability.literal()));
    }
    match keys.offset {
        Offset::AnyMoment => {}
        Offset::Auto => entries.push(("offset", "auto".into())),
        Offset::At(slot) => entries.push(("offset", slot.to_string())),
    }
    if let Some(own) = &keys.trips {
        entries.push(("trips", trips(own)));
    }
    entries
}

pub fn trips(trips: &[Trip]) -> String {
    let hops = |trip: &Trip| inline_list(trip.iter().map(|tries| slots(tries)));
    inline_list(trips.iter().map(hops))
}

pub fn slots(slots: &[impl ToString]) -> String {
    inline_list(slots.iter().map(ToString::to_string))
}
