//! Pinning a flow to a route, and freeing it.

use super::draft::{Draft, Item};
use super::error::EditError;
use super::plan::with_schedule_in_step;
use crate::config::load::load;
use crate::config::yaml::lookup::{field, merged, own};
use crate::config::yaml::{inline_list, scalar};
use crate::model::{Flow, Network, Router};

/// Writes the flow's `route` or, without `stops`, takes it out. `network` is the text's.
pub fn with_route(
    text: &str,
    network: &Network,
    name: &str,
    stops: Option<&[String]>,
) -> Result<String, EditError> {
    let Some(flow) = network.flow_named(name).map(|id| &network.flows[id]) else {
        return Err(EditError::Missing(name.into()));
    };
    let mut draft = Draft::new(text)?;
    let item = draft.flow(name)?;
    let new_stops = match stops {
        Some(stops) => {
            let written = stops.iter().map(|stop| scalar(stop));
            draft.set(item, "route", inline_list(written));
            stops.iter().map(String::as_str).collect()
        }
        None => free(&mut draft, item, network, flow)?,
    };
    // Trips serve no other route, and widths none of another length.
    if new_stops != network.route_names(&flow.route) {
        draft.clear(item, "trips");
    }
    if new_stops.len() != flow.route.len() + 1
        && let Some(widest) = flow.slices.iter().flatten().max()
    {
        draft.set(item, "slices", widest.literal());
    }
    let changed = draft.finish()?;
    if text.contains('&') {
        refuse_to_move_others(network, &load(&changed, "")?, name)?;
    }
    with_schedule_in_step(text, changed)
}

/// Puts `from` and `to` in the place of `route`. Returns the nodes of the shortest path.
fn free<'n>(
    draft: &mut Draft,
    item: Item,
    network: &'n Network,
    flow: &Flow,
) -> Result<Vec<&'n str>, EditError> {
    let source = &draft.source;
    let map = draft.value(item);
    if merged(map, "route").is_some() || source.is_alias(map) {
        let why = "its `route` comes from an anchor: take it out there, in the text";
        return Err(EditError::Invalid(why.into()));
    }
    let ends = flow.ends;
    let mut missing = Vec::new();
    for (key, end) in ["from", "to"].into_iter().zip(ends) {
        if field(map, key).is_none() {
            missing.push((key, scalar(&network.nodes[end].name)));
        }
    }
    let mut splices = Vec::new();
    match (own(map, "route"), missing.split_first()) {
        (None, _) => {}
        (Some(route), Some(((key, node), others))) => {
            splices.extend(source.rename(map, "route", key));
            splices.extend(source.set(map, "route", node));
            for (key, node) in others {
                splices.push(source.add_after(map, route, &format!("{key}: {node}")));
            }
        }
        // Where a comment or an anchor is in the way, it stays as a note.
        (Some(_), None) => {
            let removal = source.remove(map, "route");
            splices.extend(removal.or_else(|| source.rename(map, "route", "x-route")));
        }
    }
    draft.splice(splices);
    let shortest = Router::new(network).shortest_path(ends[0], ends[1]);
    Ok(network.route_names(&shortest.unwrap_or_default()))
}

fn refuse_to_move_others(before: &Network, after: &Network, name: &str) -> Result<(), EditError> {
    for (old, new) in before.flows.iter().zip(&after.flows) {
        let has_changed = old.route != new.route || old.route_is_given != new.route_is_given;
        if has_changed && old.name != name {
            return Err(EditError::Invalid(format!(
                "`{}` would change with it, through an anchor: part them in the text",
                old.name
            )));
        }
    }
    Ok(())
}
