//! Changes to a network file's text that leave its comments, layout and units as the user wrote
//! them.
//!
//! `source` knows where things are written, `splice` changes YAML, `draft` sets keys of flows and
//! links, and `amounts`, `rates`, `switches`, `topology`, `route`, `service` and `plan` speak of
//! networks.

mod amounts;
mod chances;
mod draft;
mod entry;
mod error;
mod ladder;
mod plan;
mod rates;
mod route;
mod service;
mod source;
mod splice;
mod switches;
#[cfg(test)]
mod tests;
mod topology;

pub use amounts::{
    Amount, Quantity, as_packets, is_rate, is_time, set_amount, with_deadlines, with_periods,
    with_reliabilities,
};
pub use entry::Entry;
pub use error::EditError;
pub use plan::with_plan;
pub use rates::{with_rates, with_rates_scaled, written_rate};
pub use route::with_route;
pub use service::as_cells;
pub use switches::{
    Detours, NewFlow, switch_flows, switch_link, typed_batch, with_failures, with_flow,
    with_planned_routes,
};
pub use topology::{NewLink, NewNode, with_link, with_node};

use self::draft::Draft;

/// The line on which a flow or link starts, counted from 0.
pub fn line_of(text: &str, entry: &Entry) -> Result<usize, EditError> {
    let draft = Draft::new(text)?;
    Ok(draft.line(draft.find(entry)?))
}
