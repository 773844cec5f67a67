//! Flows and links that come and go.

use std::collections::BTreeSet;

use super::amounts::is_time;
use super::draft::{Draft, plain};
use super::entry::Entry;
use super::error::EditError;
use super::plan::with_schedule_in_step;
use crate::config::write::amounts;
use crate::config::yaml::lookup::field;
use crate::config::yaml::{inline_list, scalar};
use crate::model::{Failure, Flow, LinkId, Network, Router, Routing, Source, Units};

/// The flows that lost their route with a link.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Detours {
    pub rerouted: Vec<String>,
    /// No path is left for these, so they are switched off too.
    pub stranded: Vec<String>,
}

/// Each value as it would be typed in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewFlow {
    pub name: String,
    pub from: String,
    pub to: String,
    /// A rate, or a time, which is a period.
    pub rate: String,
    pub deadline: String,
    /// Left out if empty.
    pub packets: String,
    /// Left out if empty.
    pub burst: String,
    /// Under cells. Left out if empty.
    pub reliability: String,
    /// Under cells. Left out if empty.
    pub offset: String,
}

pub fn switch_flows<'n>(
    text: &str,
    names: impl IntoIterator<Item = &'n str>,
    on: bool,
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for name in names {
        draft.set(draft.flow(name)?, "enabled", on.to_string());
    }
    with_schedule_in_step(text, draft.finish()?)
}

/// Sets `routing: planned`. Flows that have a `route` keep it.
pub fn with_planned_routes(text: &str) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    draft.splice(draft.source.set_at_top("routing", Routing::Planned.name()));
    draft.finish()
}

/// Switches a link of `network`, which is the text's. Its flows take a shortest path that is left,
/// or are switched off.
pub fn switch_link(
    text: &str,
    network: &Network,
    ends: &[String; 2],
    on: bool,
) -> Result<(String, Detours), EditError> {
    let mut draft = Draft::new(text)?;
    let item = draft.find(&Entry::Link(ends.clone()))?;
    draft.set(item, "enabled", on.to_string());

    let [from, to] = ends.each_ref().map(String::as_str);
    let is_directed = draft.written(item, "directed").is_some_and(is_true);
    let mut changed = network.clone();
    for link in network.link_ids() {
        let names = network.end_names(link);
        if names == [from, to] || (!is_directed && names == [to, from]) {
            changed.links[link].enabled = on;
        }
    }
    let detours = reroute(&mut draft, &changed)?;
    Ok((with_schedule_in_step(text, draft.finish()?)?, detours))
}

/// Switches off each link of `network`, which is the text's, that the failures take down. Its flows
/// take a shortest path that is left, or are switched off.
pub fn with_failures(
    text: &str,
    network: &Network,
    failures: &[Failure],
) -> Result<(String, Detours), EditError> {
    let mut draft = Draft::new(text)?;
    let mut changed = network.clone();
    let mut items = BTreeSet::new();
    for link in network.enabled_links() {
        let ends = network.end_names(link);
        if failures.iter().any(|failure| failure.takes_down(ends)) {
            changed.links[link].enabled = false;
            items.insert(draft.find(&Entry::Link(ends.map(String::from)))?);
        }
    }
    for item in items {
        draft.set(item, "enabled", "false".into());
    }
    let detours = reroute(&mut draft, &changed)?;
    Ok((with_schedule_in_step(text, draft.finish()?)?, detours))
}

fn is_true(switch: &str) -> bool {
    matches!(switch.to_lowercase().as_str(), "true" | "yes" | "on")
}

/// Mends the flows of `network`, whose links have been switched while its routes are as they were.
fn reroute(draft: &mut Draft, network: &Network) -> Result<Detours, EditError> {
    let mut router = Router::new(network);
    let mut detours = Detours::default();
    for flow in &network.flows {
        let (Some(&first), Some(&last)) = (flow.route.first(), flow.route.last()) else {
            continue;
        };
        let is_cut = flow.route.iter().any(|&link| !network.links[link].enabled);
        // A link that comes back may shorten a path that the file leaves open.
        let has_own_plan = flow.slices.is_some() || flow.cells.trips.is_some();
        let plan_may_misfit = !flow.route_is_given && has_own_plan;
        if !is_cut && !plan_may_misfit {
            continue;
        }
        let source = network.links[first].from;
        let destination = network.links[last].to;
        let Some(route) = router.shortest_path(source, destination) else {
            draft.set(draft.flow(&flow.name)?, "enabled", "false".into());
            detours.stranded.push(flow.name.clone());
            continue;
        };
        set_route(draft, network, flow, &route)?;
        if route != flow.route {
            detours.rerouted.push(flow.name.clone());
        }
    }
    Ok(detours)
}

/// Writes the route if the flow gives one. If the number of hops changes, its widest slice serves
/// them all. Its trips serve no other route.
fn set_route(
    draft: &mut Draft,
    network: &Network,
    flow: &Flow,
    route: &[LinkId],
) -> Result<(), EditError> {
    let item = draft.flow(&flow.name)?;
    if flow.route_is_given {
        let stops = network.route_names(route).into_iter().map(scalar);
        draft.set(item, "route", inline_list(stops));
    }
    if route != flow.route {
        draft.clear(item, "trips");
    }
    if route.len() != flow.route.len()
        && let Some(slices) = &flow.slices
        && let Some(widest) = slices.iter().max()
    {
        draft.set(item, "slices", widest.literal());
    }
    Ok(())
}

/// Adds a flow after the others.
pub fn with_flow(text: &str, flow: &NewFlow) -> Result<String, EditError> {
    let rate_key = if is_time(&flow.rate) {
        "period"
    } else {
        "rate"
    };
    let mut source = format!("{rate_key}: {}", plain(flow.rate.trim()));
    for (key, value) in [
        ("packets", flow.packets.trim()),
        ("burst", flow.burst.trim()),
        ("offset", flow.offset.trim()),
        ("reliability", flow.reliability.trim()),
    ] {
        if !value.is_empty() {
            source += &format!(", {key}: {}", plain(value));
        }
    }
    let item = format!(
        "{{name: {}, from: {}, to: {}, {source}, deadline: {}}}",
        scalar(&flow.name),
        scalar(&flow.from),
        scalar(&flow.to),
        plain(flow.deadline.trim()),
    );
    let mut draft = Draft::new(text)?;
    let source = &draft.source;
    let splices = if let Some(flows) = field(&source.root, "flows")
        && let Some(splice) = source.push(flows, &item)
    {
        vec![splice]
    } else {
        source.set_list("flows", &[item])
    };
    draft.splice(splices);
    draft.finish()
}

/// What to type as `packets` and as `burst` for a flow like this one. Each is empty if it has none.
pub fn typed_batch(source: &Source, units: &Units) -> [String; 2] {
    let amounts = amounts::source(source, units);
    ["packets", "burst"].map(|wanted| {
        let amount = amounts.iter().find(|(key, _)| *key == wanted);
        amount.map(|(_, value)| value.clone()).unwrap_or_default()
    })
}
