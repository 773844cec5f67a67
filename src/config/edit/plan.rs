//! A plan written into the file that it was made for.

use super::draft::Draft;
use super::error::EditError;
use crate::config::load::load;
use crate::config::yaml::{inline_list, scalar};
use crate::model::{Network, Rational};
use crate::queues::Plan;

/// Writes the plan as `schedule` and `slices`, and as a `route` where the text would take another.
/// `check` then judges it.
pub fn with_plan(text: &str, network: &Network, plan: &Plan) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    let as_written = load(text, "")?;
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let item = draft.flow(&flow.name)?;
        let stops = network.route_names(&flow.route);
        let written_flow = as_written.flows.get(id.index());
        if written_flow.is_none_or(|flow| as_written.route_names(&flow.route) != stops) {
            draft.set(item, "route", inline_list(stops.into_iter().map(scalar)));
        }
        let widths = plan.slices(id).iter().map(Rational::literal);
        draft.set(item, "slices", inline_list(widths));
    }
    let mut slots = Vec::new();
    for slot in plan.schedule().slots() {
        let links = slot.iter().map(|&link| activation(network.end_names(link)));
        slots.push(inline_list(links));
    }
    draft.splice(draft.source.set_list("schedule", &slots));
    draft.finish()
}

/// `a -> b`, or `[a, b]` where a name would not survive beside an arrow.
fn activation(ends: [&str; 2]) -> String {
    if ends.into_iter().all(is_word) {
        ends.join(" -> ")
    } else {
        inline_list(ends.map(scalar))
    }
}

fn is_word(name: &str) -> bool {
    let is_harmless = |c: char| c.is_alphanumeric() || "._-".contains(c);
    name.starts_with(char::is_alphanumeric) && name.chars().all(is_harmless)
}
