//! A plan written into the file that it was made for.

use super::draft::Draft;
use super::error::EditError;
use crate::config::load::load;
use crate::config::write::cells;
use crate::config::yaml::lookup::field;
use crate::config::yaml::{inline_list, scalar};
use crate::model::{Network, Offset, PlannedPath, Rational, Schedule, Service};
use crate::queues::Plan;

/// Writes the plan as `schedule`, and as `slices` or as `trips` and offsets. A flow gets a `route`
/// where the text would take another, or leaves it to the planner. `check` then judges it.
pub fn with_plan(text: &str, network: &Network, plan: &Plan) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    let as_written = load(text, "")?;
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let item = draft.flow(&flow.name)?;
        let stops = network.route_names(plan.path(id).route());
        let goes_that_way = as_written.flows.get(id.index()).is_some_and(|written| {
            !as_written.is_free_to_route(written) && as_written.route_names(&written.route) == stops
        });
        if !goes_that_way {
            draft.set(item, "route", inline_list(stops.into_iter().map(scalar)));
        }
        match plan.path(id) {
            PlannedPath::Slices { widths, .. } => {
                draft.set(
                    item,
                    "slices",
                    inline_list(widths.iter().map(Rational::literal)),
                );
            }
            PlannedPath::Trips { trips, .. } => {
                if let (Offset::Auto, Some(chosen)) = (flow.cells.offset, trips.offset) {
                    draft.set(item, "offset", chosen.to_string());
                }
                draft.set(item, "trips", cells::trips(&trips.trips));
            }
        }
    }
    // These belong to the plan before.
    for name in &as_written.disabled_flows {
        draft.clear(draft.flow(name)?, "trips");
    }
    set_schedule(&mut draft, network, plan.schedule());
    draft.finish()
}

/// `changed`, with a `schedule` that follows the trips that came and went, if that of `text` was
/// just the cells of its trips.
pub fn with_schedule_in_step(text: &str, changed: String) -> Result<String, EditError> {
    // Most files have no schedule, or are not of cells, and a large one takes time to load.
    let mut draft = Draft::new(&changed)?;
    let root = &draft.source.root;
    if field(root, "service").is_none() || field(root, "schedule").is_none() {
        return Ok(changed);
    }
    let was_in_step = load(text, "").is_ok_and(|old| old.schedule == cells_of_trips(&old));
    let network = load(&changed, "")?;
    match cells_of_trips(&network) {
        Some(cells) if was_in_step && network.schedule.as_ref() != Some(&cells) => {
            set_schedule(&mut draft, &network, &cells);
            draft.finish()
        }
        _ => Ok(changed),
    }
}

/// The cells of the file's own trips, in the frame of its own schedule.
fn cells_of_trips(network: &Network) -> Option<Schedule> {
    if network.service != Service::Cells {
        return None;
    }
    Some(network.cells_of_own_trips(network.schedule.as_ref()?.frame()))
}

fn set_schedule(draft: &mut Draft, network: &Network, schedule: &Schedule) {
    let mut slots = Vec::new();
    for slot in schedule.slots() {
        let links = slot.iter().map(|&link| activation(network.end_names(link)));
        slots.push(inline_list(links));
    }
    draft.splice(draft.source.set_list("schedule", &slots));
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
